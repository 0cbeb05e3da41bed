"""Running a user's script: how it ends, and what it leaves behind."""

import subprocess
import sys

import pytest
from pytest import approx

import bridge
from solvers.opensees import library
from tests.frames import INCH, KIP, KSI, check
from tests.opensees.conftest import EXAMPLES, S355, START, noticed, ratios

BEAM = """
start(2); node(1, 0, 0); node(2, 6000, 0); fix(1, 1, 1, 0); fix(2, 0, 1, 0)
element("elasticBeamColumn", 1, 1, 2, *IPE300, 1)
pattern("Plain", 1, 1); eleLoad("-ele", 1, "-type", "-beamUniform", -10.0)
"""


@pytest.fixture(scope="module")
def example(opensees):
    return bridge.design(EXAMPLES / "braced_bay.py")


def test_the_example_runs_through_capacity_design(example):
    brace, area = example.member("20"), 3.14159265 * (3**2 - 2.625**2) * INCH**2
    assert example.status == "pass" and example.frames[0].layouts == ["two-storey X"]
    assert brace.sources == [20, 21, 22, 23]
    assert brace.expected["tension"] == approx(1.25 * 50 * KSI * area / 1e3, rel=0.002)
    upper = example.member("40").expected  # the roof column holds down one upper brace, at 45°
    assert example.member("2").capacity_design["compression"] == approx(upper["tension"] / 2**0.5, rel=0.01)
    assert example.load_cases[0].applied[2] == approx(-0.12 * 600 * KIP / 1e3)


def test_the_tcl_example_is_the_same_frame(example):
    pytest.importorskip("tkinter")
    assert ratios(bridge.design(EXAMPLES / "braced_bay.tcl")) == approx(ratios(example), rel=1e-6)
    assert not (EXAMPLES / "roof.out").exists()


@pytest.mark.parametrize(
    "end",
    ["wipe()", "exit()", "import opsvis, matplotlib.pyplot as plt; opsvis.plot_model(); plt.plot([1]); plt.show()"],
)
def test_however_it_ends(script, end):
    found = script(f"{BEAM}run(2); {end}", S355).member("1")
    assert found.forces["moment"] == approx(45) and check(found, "steel.flexure").combination == "Step 2 (time 1)"


def test_it_reads_its_own_files_and_leaves_none(script, tmp_path, capfd):
    (tmp_path / "factor.txt").write_text("0 2 2")
    (tmp_path / "helper.py").write_text("LOAD = float(open('factor.txt').read().split()[1])")
    body = BEAM.replace(
        'pattern("Plain", 1, 1)', 'timeSeries("Path", 2, "-dt", 1.0, "-filePath", "factor.txt"); pattern("Plain", 1, 2)'
    )
    body += """
import helper, pathlib
recorder("Node", "-file", "moves.out", "-node", 2, "-dof", 1, "disp"); run(); print("noise", helper.LOAD)
pathlib.Path(__file__).with_name("log.txt").write_text("x"); open("factor.txt", "w").close()
"""
    assert script(body).member("1").forces["moment"] == approx(90)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["factor.txt", "frame.py", "helper.py"]
    assert (tmp_path / "factor.txt").read_text() and "noise" not in "".join(capfd.readouterr())


@pytest.mark.parametrize(
    ("end", "said"),
    [
        ("run(); print('so far'); 1 / 0", "(?s)so far.*ZeroDivisionError"),
        ("run(); import os; os._exit(0)", "stopped before its end, with status 0"),
        ("node(3, 0, 0); element('elasticBeamColumn', 2, 1, 3, *IPE300, 1); run()", "stopped before its end"),
        ("print('thinking')\nwhile True: pass", "(?s)still running after 3 s.*thinking"),
        ("pass", "finished no analysis step"),
    ],
)
def test_a_crash_or_a_hang_is_reported_with_the_last_output(script, end, said):
    with pytest.raises(bridge.InputError, match=said):
        script(BEAM + end, time_limit=3 if "while" in end else 60)


@pytest.mark.parametrize(
    ("then", "sound"), [("", False), ("; remove('loadPattern', 1); run()", False), ("; run()", True)]
)
def test_an_analysis_that_gives_up_passes_nothing(script, then, sound):
    found = script(f"{BEAM}run(); test('NormDispIncr', 1e-30, 1); analyze(1){then}", S355)
    assert bool(noticed(found, "analysis-unsound")) != sound and (sound or found.status != "pass")


def test_runs_in_another_steel_are_another_model(script):
    assert (
        noticed(script(f"{BEAM}run(); wipe(){BEAM}uniaxialMaterial('Elastic', 2, 1.0); run()"), "other-models") is None
    )
    weak, strong = (f"{BEAM}uniaxialMaterial('Steel01', 2, {fy}, 2e5, 0.0); run(); wipe()" for fy in (235.0, 460.0))
    assert noticed(script(weak + strong), "other-models")


def test_steps_join_across_wipe_for_one_model_only(script):
    other = BEAM.replace("6000", "9000")
    found = script(f"{other}run(); wipe(){BEAM.replace('-10.0', '-20.0')}run(); wipe(){BEAM}run()")
    assert found.member("1").forces["moment"] == approx(90) and noticed(found, "other-models")


def test_tcl_as_people_write_it(opensees, tmp_path):
    pytest.importorskip("tkinter")
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "size.tcl").write_bytes("# طول\r\nset L 6000\r\nreturn\r\nset L 1".encode("utf-8-sig"))
    (tmp_path / "f.txt").write_text("0 2 2")
    text = """
        model basic -ndm 2 -ndf 3; source parts/size.tcl
        node 1 0 0; node 2 $L 0; fix 1 1 1 0; fix 2 0 1 0; geomTransf LinearWithPDelta 1
        section Elastic 1 200e3 5381 83.56e6
        element beamWithHinges 1 1 2 1 300 1 300 200e3 5381 83.56e6 1
        pattern Plain 1 "Series -dt 1 -filePath f.txt" {eleLoad -ele 1 -type -beamUniform -10}
        recorder display frame 10 10 400 400 -wipe; prp 0 0 1; vup 0 1 0; display 1 5 10; print
        recorder Drift -file drift.out -time -iNode 1 -jNode 2 -dof 2 -perpDirn 1
        integrator LoadControl 1; analysis Static
        if {[analyze 1] == 0} {proc done {} {catch {exit}}; done}
        error "after the exit"
    """
    (tmp_path / "beam.tcl").write_text(text)
    assert bridge.design(tmp_path / "beam.tcl", units="N,mm").member("1").forces["moment"] == approx(90)
    (tmp_path / "beam.tcl").write_text(text.replace("geomTransf", "geomTrans"))
    with pytest.raises(bridge.InputError, match='invalid command name "geomTrans"'):
        bridge.design(tmp_path / "beam.tcl", units="N,mm")


def test_the_live_api_combines_load_cases(opensees, tmp_path):
    body = f"""import bridge
capture = bridge.OpenSeesCapture("N,mm"){START}
for name, kind in (("D", "dead"), ("L", "live")):
    wipe(); {BEAM.strip().replace(chr(10), "; ")}; run(); capture.load_case(name, kind)
found = capture.design({S355})
found.write_ifc("beam.ifc")
for results in (found, bridge.design("beam.ifc")):
    print(results.member("1").forces["moment"], *(c.demand for c in results.member("1").checks if "live" in c.id))
test("NormDispIncr", 1e-30, 1); analyze(1); capture.combination("U")
"""
    done = subprocess.run([sys.executable, "-c", body], capture_output=True, text=True, cwd=tmp_path)
    expected = [(1.2 + 1.6) * 45, 5 * 10 * 6000**4 / (384 * 200e3 * 83.56e6)]
    assert list(map(float, done.stdout.split())) == approx(expected * 2, rel=1e-3), done.stderr
    assert "did not converge, so the domain" in done.stderr


def test_where_opensees_cannot_load_the_message_says_why(monkeypatch):
    def refuse(name):
        raise RuntimeError("wrong ELF class")

    monkeypatch.setattr(library, "import_module", refuse)
    with pytest.raises(bridge.InputError, match=r"cannot load on .*wrong ELF class.*work without it"):
        library.load_opensees()
