"""The user's file comes back whole, with results that a viewer can read."""

import ifcopenshell
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import bridge
from exports import step
from tests.ifc.models import simple_beam
from tests.ifc.written import results_in, schema_errors

REAL = ["a_axisvm12_steel_frame", "a_constructivity_portal_results", "a_etabs17_building_01", "a_blenderbim_cantilever"]


def designed_copy(path, name="out.ifc", folder=None, settings=None):
    output = (folder or path.parent) / name
    bridge.design(path, settings).write_ifc(output)
    return output


def only_inserted(before, after):
    end = before.rindex(b"ENDSEC")
    return after.startswith(before[:end]) and after.endswith(before[end:]) and len(after) > len(before)


@pytest.mark.parametrize("name", REAL)
def test_real_files_keep_their_bytes_and_gain_no_error(exports, tmp_path, name):
    path = exports / f"{name}.ifc"
    first = designed_copy(path, folder=tmp_path)
    assert only_inserted(path.read_bytes(), first.read_bytes())
    assert len(schema_errors(first)) == len(schema_errors(path))
    assert designed_copy(first, "again.ifc").read_bytes() == first.read_bytes()


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_a_valid_file_stays_valid(tmp_path, schema):
    path = simple_beam(schema=schema, body="IfcBeam", storey="L1")[0].write(tmp_path / "model.ifc")
    assert schema_errors(designed_copy(path), rules=True) == schema_errors(path, rules=True) == []


def test_values_are_in_the_files_units_on_both_elements(tmp_path):
    model, member, _ = simple_beam(units="kip,in", body="IfcBeam")
    found = results_in(designed_copy(model.write(tmp_path / "model.ifc")))
    own = found[member.id()]
    assert own == found[model.file.by_type("IfcBeam")[0].id()]
    assert (own["Bridge_Forces"]["Moment"], own["Bridge_Forces"]["Shear"]) == approx((398.28, 6.7443), rel=1e-4)
    assert own["Bridge_Design"] == {
        "Utilisation": own["Bridge_Checks"]["steel.flexure"],
        "Status": "pass",
        "GoverningCheck": "steel.flexure",
        "GoverningCombination": "ULS",
        "Clause": "AISC 360-22 F2.2",
        "DesignCode": "AISC 360-22",
    }


def test_new_results_replace_old_ones_even_after_another_program_saved_the_file(tmp_path):
    model, member, _ = simple_beam()
    model.properties(member, "Bridge_Input", cb="1.1")
    first = designed_copy(model.write(tmp_path / "model.ifc"))
    saved = ifcopenshell.open(first)
    saved.create_entity("IfcCartesianPoint", (1.0, 2.0))
    saved.write(first)
    second = designed_copy(first, "again.ifc", settings={"members": [{"match": "B1", "section": "IPE100"}]})
    found = results_in(second)[member.id()]
    assert (found["Bridge_Design"]["Status"], found["Bridge_Input"]) == ("fail", {"cb": "1.1"})
    assert second.read_bytes().count(b"'Utilisation'") == 1 and b"((1.,2.))" in second.read_bytes()


@pytest.mark.parametrize(
    "resave",
    [
        lambda b: b.replace(b"\n", b"\r\n"),
        lambda b: b"\xef\xbb\xbf" + b,
        lambda b: b.replace(b"'B1'", "'تیر ۱'".encode()),
        lambda b: b.replace(b"'B1'", "'Träger'".encode("cp1252")),
        lambda b: b.replace(b"'B1'", b"'ENDSEC; it''s /* #1=X;'").replace(b"DATA;", b"DATA;\n/* ENDSEC; ' */"),
        lambda b: b.replace(b"'IFC4'", b"'IFC4X1'"),
    ],
)
def test_files_as_people_save_them(tmp_path, resave):
    path = simple_beam()[0].write(tmp_path / "model.ifc")
    clean = bridge.design(path).members[0].utilisation
    path.write_bytes(resave(path.read_bytes()))
    first = designed_copy(path)
    assert bridge.design(path).members[0].utilisation == clean
    assert only_inserted(path.read_bytes(), first.read_bytes())
    assert designed_copy(first, "again.ifc").read_bytes() == first.read_bytes()
    assert (b"\r\n" in path.read_bytes()) == (first.read_bytes().count(b"\r\n") == first.read_bytes().count(b"\n"))


@given(st.text(st.characters(exclude_categories=["Cs", "Cc"]), min_size=1))
def test_any_text_survives_as_a_step_string(text):
    empty = ifcopenshell.file(schema="IFC4").to_string().encode()
    content = step.patched(empty, set(), [f"#1=IFCMATERIAL({step.text(text)},$,$);"])
    assert ifcopenshell.file.from_string(content.decode("ascii")).by_id(1).Name == text
    assert step.patched(content, {1}, []) == empty
