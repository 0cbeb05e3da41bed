"""`bridge check`, and tables as people save them."""

import json

import openpyxl
import pytest
from pytest import approx

import bridge
from bridge.components import KINDS

CLEAN = "name,section,fy [ksi],lx [ft],ly [ft],lb [ft],cb,axial [kip],moment [kip-ft]\n"
CLEAN += "C1,W14X99,50,14,14,14,1.0,-400.5,250\n"


def checked(tmp_path, content):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return bridge.check("steel-member", path)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_template_passes_its_own_check(run, tmp_path, kind, suffix):
    path = tmp_path / f"example{suffix}"
    assert run("check", kind, path, "--template").exit_code == 0
    assert run("check", kind, path, "--template").exit_code == 2
    assert run("check", kind, path, "--json", tmp_path / "r.json").exit_code == 0
    assert len(json.loads((tmp_path / "r.json").read_text())["members"]) == len(KINDS[kind].template) - 1


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").upper(),
        "Project 12, columns\n\n" + CLEAN.replace("\n", "\n,,,\n"),
        "sep=,\n" + CLEAN.replace(",", " , ").replace("[", "(").replace("]", ")"),
        CLEAN.replace("-400.5", "−۴۰۰٫۵"),
    ],
)
def test_ways_to_save_a_table(tmp_path, content):
    """AISC Design Example H.1B: Pc = 1130 kips and Mcx = 642 kip-ft."""
    (member,) = checked(tmp_path, content).members
    assert member.utilisation == approx(400.5 / 1130 + 8 / 9 * 250 / 642, rel=0.005)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no header"),
        (CLEAN.splitlines()[0], "no rows"),
        (CLEAN.replace("moment", "momnet"), 'Did you mean "moment"'),
        (CLEAN.replace("fy [ksi]", "fy"), "needs a unit"),
        (CLEAN.replace("[ksi]", "[ft]"), "not a unit of stress"),
        (CLEAN.replace("[ksi]", "[MPa]"), "not plausible"),
        (CLEAN.replace("250", "nan"), 'Row 2, column "moment"'),
        (CLEAN.replace("-400.5", "-400,5"), "under no header"),
        (CLEAN.replace(",", ";").replace("1.0", "1").replace("-400.5", "-1,400"), "thousands or a decimal"),
        (CLEAN.replace("W14X99", "W14X98"), r"Row 2 \(C1\).*Did you mean"),
        (CLEAN.replace(",14,", ",-14,", 1), "negative"),
    ],
)
def test_faults_name_their_place(tmp_path, content, words):
    with pytest.raises(bridge.InputError, match=words):
        checked(tmp_path, content)


def test_a_formula_with_no_value_is_not_read_as_no_demand(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "section", "fy [MPa]", "shear [kN]"])
    book.active.append(["B", "IPE300", 235, "=1000*2"])
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(bridge.InputError, match="not a number"):
        bridge.check("steel-member", tmp_path / "t.xlsx")


def test_a_row_with_no_demand_does_not_pass(tmp_path):
    assert checked(tmp_path, "name,section,fy [MPa]\nB,IPE300,235\n").exit_code == 3
