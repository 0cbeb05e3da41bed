"""printModel JSON with recorders."""

import json

import numpy as np
import pytest
from pytest import approx

import bridge
from tests.frames import INCH, KIP, check
from tests.opensees.conftest import noticed


def design(folder, name, forces=None, settings=None, **how):
    return bridge.design(folder / f"{name}.model.json", settings, units="kip,in", forces=forces, **how)


@pytest.fixture(scope="module")
def cbf3(data_sets):
    return design(data_sets, "cbf3", data_sets / "cbf3_recorders" / "localForce.out")


def test_cbf3_has_whole_braces_in_a_v(cbf3):
    braces = [member for member in cbf3.members if member.role == "brace"]
    assert [(len(brace.sources), brace.length) for brace in braces] == [(4, approx(180 * 2**0.5 * INCH))] * 6
    assert [frame.layouts for frame in cbf3.frames] == [["V"]]
    assert cbf3.member("1112").section == "W14X176" and "W14X176" in noticed(cbf3, "section-matched").message
    assert cbf3.load_cases[1].applied[0] == approx((30 + 60 + 90) * KIP / 1e3, rel=0.01)


def test_a_member_of_unknown_section_reports_its_forces(cbf3):
    brace = cbf3.member("2112")
    assert brace.forces["compression"] > 500 and check(brace, "section").status == "not_checked"


@pytest.mark.parametrize("name", ["localForce.csv", "localForce.xml", "localForce.bin", "globalForce.out"])
def test_every_recorder_gives_the_same_forces(data_sets, cbf3, name):
    found = design(data_sets, "cbf3", data_sets / "cbf3_recorders" / name)
    near = {"rel": 0.01, "abs": 3.0} if "global" in name else {"rel": 1e-4, "abs": 1e-3}  # P-Δ turns the end forces
    for member, expected in zip(found.members, cbf3.members, strict=True):
        assert member.forces == approx(expected.forces, **near)


@pytest.mark.parametrize("name", ["envelope.out", "envelope_time.out"])
def test_an_envelope_bounds_the_steps(data_sets, name):
    found, cbf3 = (
        design(data_sets, "cbf3", data_sets / "cbf3_recorders" / n, system="none") for n in (name, "localForce.out")
    )
    assert noticed(found, "envelope-forces")
    for member, expected in zip(found.members, cbf3.members, strict=True):
        assert (member.utilisation or 0) >= (expected.utilisation or 0) - 1e-4
        assert member.forces == approx(expected.forces | {"moment": member.forces["moment"]}, rel=1e-4, abs=1e-3)
        assert expected.forces["moment"] - 1e-3 <= member.forces["moment"] <= 1.5 * expected.forces["moment"]


def test_the_span_load_comes_from_the_shears(data_sets):
    roof = design(data_sets, "cbf3", data_sets / "cbf3.localForce.json").member("1424")
    shear = json.loads((data_sets / "cbf3.localForce.json").read_text())["localForce"]["1424"][1]
    assert roof.forces["moment"] == approx(2 * shear * 360 / 8 * KIP * INCH / 1e6, rel=0.01)


def test_elkady_is_read_through_its_joints(data_sets):
    found = design(data_sets, "elkady_scbf3", data_sets / "elkady_scbf3.localForce.json", system="SCBF")
    braces = [member for member in found.members if member.role == "brace"]
    assert [(len(brace.sources), brace.length) for brace in braces] == [(8, approx(6466, abs=2))] * 6
    assert found.frames[0].layouts == ["two-storey X", "inverted V"] and found.member("601300").status == "skipped"
    assert found.member("601100").forces["compression"] == approx(302.8 * KIP / 1e3, rel=1e-3)


def test_rc2d_has_its_bars_from_its_fibres(data_sets):
    found = design(data_sets, "rc2d", data_sets / "rc2d.localForce.json")
    assert found.member("3").reinforcement["bars_area"] == approx(12 * 1.56 * INCH**2, rel=0.005)
    assert check(found.member("3"), "analysis.second_order").status == "not_checked"


def test_a_model_with_no_forces_is_read_and_not_passed(data_sets):
    found = design(data_sets, "steelframe2d_wf")
    assert len(found.members) == 15 and {member.status for member in found.members} == {"incomplete"}


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda table: table[:, :-6], "211 columns"),
        (lambda table: np.hstack([table[:, :1], np.roll(table[:, 1:], 6, axis=1)]), "do not balance"),
        (lambda table: table * np.nan, "not finite"),
        (lambda table: table[:0], "empty"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(data_sets, tmp_path, change, named):
    np.savetxt(tmp_path / "f.out", change(np.loadtxt(data_sets / "cbf3_recorders" / "localForce.out")))
    with pytest.raises(bridge.InputError, match=named):
        design(data_sets, "cbf3", tmp_path / "f.out")


def test_a_recorder_of_some_elements_in_its_own_order(data_sets, tmp_path, cbf3):
    table = np.loadtxt(data_sets / "cbf3_recorders" / "localForce.out")
    np.savetxt(tmp_path / "f.out", np.hstack([table[:, 7:13], table[:, 1:7]]), newline="\r\n")
    found = design(data_sets, "cbf3", tmp_path / "f.out", {"opensees": {"elements": [1213, 1112]}})
    assert found.member("1112").forces == approx(cbf3.member("1112").forces)
    assert check(found.member("1314"), "analysis.member").status == "not_checked"


def test_a_step_with_lateral_load_is_not_taken_for_gravity(data_sets, tmp_path):
    np.savetxt(tmp_path / "f.out", np.loadtxt(data_sets / "cbf3_recorders" / "localForce.out")[[10, 19]])
    found = design(data_sets, "cbf3", tmp_path / "f.out", system="SCBF")
    assert any("gravity_step" in c.note for c in found.member("1112").checks)
    named = design(data_sets, "cbf3", tmp_path / "f.out", {"opensees": {"gravity_step": 1}})
    assert [case.kind for case in named.load_cases] == ["dead", "seismic"]


@pytest.mark.parametrize(
    ("units", "named"), [(None, "never guessed"), ("kip", "FORCE,LENGTH"), ("kN,m", "Check --units")]
)
def test_units_are_never_guessed(data_sets, units, named):
    with pytest.raises(bridge.InputError, match=named):
        bridge.design(data_sets / "cbf3.model.json", units=units)


def test_a_cut_model_is_refused(data_sets, tmp_path):
    (tmp_path / "cut.model.json").write_text((data_sets / "cbf3.model.json").read_text()[:-900])
    with pytest.raises(bridge.InputError, match="not a whole OpenSees model"):
        design(tmp_path, "cut")


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: "Forces\r\n\r\n" + text.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\r"') + '"',
        lambda text: text.replace("-", "−"),
    ],
)
def test_a_table_that_a_spreadsheet_saved_again(data_sets, tmp_path, cbf3, saved):
    text = (data_sets / "cbf3_recorders" / "localForce.csv").read_text()
    (tmp_path / "f.csv").write_bytes(saved(text).encode("utf-16"))
    assert design(data_sets, "cbf3", tmp_path / "f.csv").member("1112").forces == cbf3.member("1112").forces


def test_a_beam_that_a_point_load_would_fail_is_not_passed(data_sets):
    def roof(**own):
        settings = {"members": [{"match": "1424", **own}]}
        return design(data_sets, "cbf3", data_sets / "cbf3.localForce.json", settings).member("1424")

    assert (
        check(roof(section="W18X60"), "analysis.span_load")
        and roof(section="W18X60", span_load="uniform").status == "pass"
    )


def test_settings_from_init_serve_a_later_design(run, data_sets, tmp_path):
    model, config = data_sets / "cbf3.model.json", tmp_path / "cbf3.toml"
    assert run("init", model, "--units", "kip,in", "--output", config).exit_code == 0
    forces = data_sets / "cbf3_recorders" / "localForce.bin"
    assert run("design", model, "--config", config, "--forces", forces, "--output", tmp_path / "o.ifc").exit_code == 3


def test_capacity_design_needs_every_members_forces(data_sets, tmp_path):
    table = np.loadtxt(data_sets / "cbf3_recorders" / "localForce.out")
    np.savetxt(tmp_path / "f.out", table[:, 1:13])
    settings = {
        "opensees": {"elements": [1112, 1213], "gravity_step": 10},
        "materials": {"material 1": {"grade": "A992"}, "material 2": {"grade": "A500 Gr. B"}},
        "members": [{"match": ["2112", "2132", "2213", "2233"], "section": "HSS10X10X5/8"}],
    }
    column = design(data_sets, "cbf3", tmp_path / "f.out", settings, system="SCBF").member("1213")
    assert "every member" in check(column, "seismic.capacity_design").note


def test_a_section_that_cannot_be_read_is_not_matched_by_a_stand_in(tmp_path):
    """Its area of 10,000 mm² would only be a default; with this I, a W12X53 would fit."""
    bar = {"name": 1, "type": "ElasticBeam2d", "nodes": [1, 2], "E": 200e3, "Iz": 177e6}
    geometry = {"nodes": [{"name": 1, "crd": [0, 0]}, {"name": 2, "crd": [0, 3000]}], "elements": [bar]}
    (tmp_path / "m.json").write_text(json.dumps({"StructuralAnalysisModel": {"geometry": geometry}}))
    assert not noticed(bridge.design(tmp_path / "m.json", units="N,mm"), "section-matched")
