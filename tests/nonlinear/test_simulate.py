"""Nonlinear runs, against the code's strengths, statics and tests."""

import json
from pathlib import Path

import pytest
from pytest import approx

import bridge
from bridge.console import progress_bar
from solvers.model.material import concrete_modulus
from solvers.model.results import MemberResult
from solvers.nonlinear.brace import BraceRun
from solvers.nonlinear.plane_stress import BeamRun, todeschini
from solvers.nonlinear.results import simulated_beam, simulated_brace
from solvers.nonlinear.stepping import NOT_CONVERGED
from solvers.sections.figures import fibres
from solvers.sections.names import named_section
from tests.deep.specimens import table, ten_tests

FRAMES = next((Path(__file__).parents[1] / "data").rglob("scbf_chevron.ifc")).parent


def test_todeschinis_curve_starts_at_the_modulus_and_peaks_at_nine_tenths():
    e = concrete_modulus(30)
    assert (todeschini(1e-7, 30) / 1e-7, todeschini(1.8 * 30 / e, 30)) == approx((e, 27))


@pytest.mark.parametrize("name", ["W10X49", "CHS168.3x10", "2UNP140", "2L100x100x10+15"])
def test_fibres_give_the_sections_plastic_modulus(name):
    s = named_section(name)
    distances, areas = fibres(s, about_x=False, count=40)
    assert (areas.sum(), (abs(distances) * areas).sum() * s.ry) == approx((s.area, s.zy), rel=0.03)


def test_a_run_that_stops_short_keeps_its_curve_and_reports_no_strength():
    run = BeamRun([0, 1, 2], [0, 5e4, 9e4], [0, 1e5, 1.8e5], NOT_CONVERGED, None, None, None, 100.0, True)
    found = simulated_beam(MemberResult("D"), run)
    assert (found.complete, found.values["peak_shear"], found.values["reached"]) == (False, None, 90)
    assert found.curves[""]["shear"] == [0, 50, 90]
    rising = simulated_brace(MemberResult("R"), BraceRun([0, -1, -2], [0, -1e5, -2e5], NOT_CONVERGED))
    assert (rising.values["buckling"], rising.values["post_buckling"]) == (None, None)


@pytest.mark.usefixtures("opensees")
def test_deep_beams(run, tmp_path):
    """One tested beam; and one whose light tie must yield, under a uniform load, at the moment that statics gives."""
    tested = ten_tests()[2]
    light = tested | {"name": "Light", "as": 400, "a": None, "shear": None, "uniform": 100, "rho_v": 0}
    done = run("simulate", "deep-beam", table(tmp_path / "beams.csv", [tested, light]))
    assert done.exit_code == 0 and "Running OpenSees: 50 %" in done.output
    one, other = json.loads((tmp_path / "beams.simulated" / "results.json").read_text())["runs"]
    assert (one["ending"], one["values"]["peak_shear"]) == ("failed", approx(427, rel=0.15))
    assert (
        1.0 < other["values"]["peak_load"] * 2.1 / 8 / (400 * 0.522 * 0.615) < 1.45
    )  # hardening and cracks' tension add
    assert (tmp_path / "beams.simulated" / "Zhang_700.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("opensees")
def test_a_brace_first_buckles_near_1_14_pn(tmp_path):
    rows = [
        ("HSS6.000X0.375", 2.5),
        ("HSS6X6X1/2", 4.5),
        ("W10X49", 6),
        ("2UNP120", 4),
        ("CHS88.9x6", 5),
        ("CHS60.3x4", 5),
    ]
    lines = (f"R{n},{section},A500 C,{length},{length}" for n, (section, length) in enumerate(rows))
    (tmp_path / "b.csv").write_text("\n".join(["name,section,grade,length [m],brace_length [m]", *lines]))
    for found in bridge.simulate("brace", tmp_path / "b.csv").runs:
        assert found.complete
        assert found.values["buckling"] == approx(found.values["expected_compression"], rel=0.15), found.name
        assert found.values["tension"] == approx(found.values["expected_tension"], rel=0.05)
        assert found.values["post_buckling"] < 1.1 * found.values["buckling"]
        assert min(found.curves[""]["force"]) > -1.3 * found.values["buckling"]


@pytest.mark.usefixtures("opensees")
@pytest.mark.parametrize(("name", "first"), [("scbf_chevron", "buckles"), ("ebf_centre_link", "link yields")])
def test_a_pushover_gives_the_mechanisms_column_forces(name, first, tmp_path):
    found = bridge.simulate("pushover", FRAMES / f"{name}.ifc")
    (frame,) = found.runs
    assert (found.exit_code, frame.events[0]["what"]) == (0, first)
    for column in (member for member in frame.members if member["role"] == "column"):
        assert column["drifts"]["compression"] == approx(column["mechanism"]["compression"], rel=0.2)
        assert column["forces"]["compression"] < 1.2 * column["mechanism"]["compression"]
    found.write(folder=tmp_path)
    assert {file.name for file in tmp_path.iterdir()} == {"results.json", "X1.csv", "X1.png"}


def test_what_cannot_be_simulated_says_so(run):
    examples = Path(bridge.__file__).parents[1] / "examples"
    for arguments, words in (
        (("pushover", examples / "transfer_girder.ifc"), "no braced frame"),
        (("pushover", examples / "x_brace.ifc", "--frame", "X7"), "Found: X1"),
        (("pushover", examples / "x_brace.ifc", "--drift", "2.5"), "as a fraction"),
        (("beam", "x.csv"), "deep-beam"),
    ):
        done = run("simulate", *arguments)
        assert (done.exit_code, words in done.output) == (2, True)


def test_a_log_has_each_tenth_once_even_if_progress_jumps(capsys):
    with progress_bar(in_logs=True) as progress:
        for done in (0.05, 0.42, 0.45, 0.71, 1.0):
            progress("Running", done)
    assert capsys.readouterr().err.splitlines() == [f"Running: {percent} %" for percent in range(0, 101, 10)]
