"""Each way of saying a thing in IFC, against statics."""

import pytest
from pytest import approx

import bridge
from examples.ifc_model import FIXED, PIN, ROLLER, UNITS
from examples.make import moment_frame
from mappers.ifc.reader import read_ifc
from tests.frames import check, codes
from tests.ifc.models import END, simple_beam


@pytest.fixture
def design(tmp_path):
    return lambda model, **settings: bridge.design(model.write(tmp_path / "model.ifc"), settings)


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
@pytest.mark.parametrize("units", UNITS)
def test_units_and_schema_change_nothing(design, units, schema):
    spring = (False, True, 5e3, False, False, False)
    model, member, case = simple_beam(units=units, schema=schema, supports=(FIXED, spring))
    model.force(case, (2000, 0, 0), (0, 0, -1e4, 0, 1e6, 0), member)
    (found,) = design(model).members
    ei = 200e3 * 8356e4
    tip = 10 * 6000**4 / 8 + 1e4 * 2000**2 * 16000 / 6 + 1e6 * 2000 * 5000
    reaction = tip / (6000**3 / 3 + ei / 5e3)
    assert found.section == "IPE300"
    assert design(model, analysis={"second_order": False}).members[0].forces["moment"] == approx(
        201 - 6e-3 * reaction, rel=1e-3
    )


def test_an_undeclared_force_unit_blocks_until_it_is_given(design, tmp_path):
    model, _, _ = simple_beam(units="kN,m")
    assignment = model.file.by_type("IfcUnitAssignment")[0]
    assignment.Units = assignment.Units[:1]
    assert design(model).members[0].status == "incomplete"
    told = bridge.design(tmp_path / "model.ifc", {"model": {"force_unit": "kN"}})
    assert (told.members[0].status, told.members[0].forces["moment"]) == ("pass", approx(45))


def test_an_implausible_modulus_is_replaced_with_a_notice(design):
    model, _, _ = simple_beam()
    value = model.new("IfcPropertySingleValue", "YoungModulus", None, model.new("IfcModulusOfElasticityMeasure", 29.0))
    model.new("IfcMaterialProperties", "Any", None, [value], model.material("S355"))
    results = design(model)
    assert "implausible-material" in codes(results)
    assert check(results.members[0], "steel.deflection_total").demand == approx(10.1, rel=0.005)


@pytest.mark.parametrize(
    ("how", "total"),
    [
        ({}, [0, 0, -50]),
        ({"ProjectedOrTrue": "PROJECTED_LENGTH"}, [0, 0, -40]),
        ({"GlobalOrLocal": "LOCAL_COORDS"}, [30, 0, -40]),
    ],
)
def test_true_projected_and_local_loads(design, how, total):
    model, member, case = simple_beam(0, end=(4000, 0, 3000))
    model.uniform(case, member, (0, 0, -10), **how)
    assert design(model).load_cases[0].applied == approx(total)


def test_a_varying_load_on_part_of_a_span(design):
    model, member, case = simple_beam(0)
    values = [model.line_force((0, 0, -w)) for w in (0, 12, 0)]
    load = model.new("IfcStructuralLoadConfiguration", None, values, [[1500.0], [3000.0], [4500.0]])
    model.act(case, member, "IfcStructuralCurveAction", load, PredefinedType="POLYGONAL")
    assert design(model).members[0].forces["moment"] == approx(9 * 3 - 9 * 0.5)


def test_temperature(design):
    model, member, case = simple_beam(0, supports=(FIXED, FIXED))
    model.act(
        case,
        member,
        "IfcStructuralLinearAction",
        model.new("IfcStructuralLoadTemperature", None, 10.0),
        PredefinedType="CONST",
    )
    (found,) = design(model, analysis={"second_order": False}).members
    assert found.forces["compression"] == approx(200 * 5381 * 1.2e-5 * 10, rel=1e-3)


def test_nested_groups_multiply_their_factors(design):
    model, member, case = simple_beam(0)
    kinds = {"ActionType": "NOTDEFINED", "ActionSource": "NOTDEFINED"}
    group = model.root("IfcStructuralLoadGroup", "Inner", PredefinedType="LOAD_GROUP", Coefficient=2.0, **kinds)
    model.uniform(group, member, (0, 0, -1))
    model.assign(case, group)
    model.combination("Outer", {model.combination("Middle", {case: 1.5}): 2.0})
    assert design(model).members[0].forces["moment"] == approx(4.5 * 2 * 1.5 * 2)


@pytest.mark.parametrize("fault", ["settlement", "no case", "off the member", "loose node"])
def test_a_load_that_cannot_be_applied_lets_nothing_pass(design, fault):
    model, member, case = simple_beam(1)
    if fault == "settlement":
        load = model.new("IfcStructuralLoadSingleDisplacement", None, 0.0, 0.0, -10.0)
        model.act(case, model.node(END), "IfcStructuralPointAction", load)
    else:
        where = {"no case": (None, (10, 0, 0), member), "off the member": (case, (7000, 0, 0), member)}
        group, point, on = where.get(fault, (case, (0, 900, 0), None))
        model.force(group, point, (0, 0, -1), on)
    results = design(model)
    assert results.exit_code == 3 and "load-not-applied" in codes(results)


def test_releases_by_relation_and_by_type(design):
    by_relation, _, _ = simple_beam(supports=(FIXED, FIXED), pinned=(False, True))
    assert design(by_relation).members[0].forces["shear"] == approx(37.5)
    by_type, member, _ = simple_beam(supports=(FIXED, FIXED))
    member.PredefinedType = "PIN_JOINED_MEMBER"
    assert design(by_type).members[0].forces["moment"] == approx(45)


def test_a_turned_axis_or_a_turned_profile_bends_the_weak_way(design):
    def turned(model):
        profile = model.profile("IPE300")
        profile.Position = model.new("IfcAxis2Placement2D", model.point((0, 0)), model.direction((0, 1)))
        return profile

    for how in ({"z": (0, 1, 0)}, {"section": turned}):
        forces = design(simple_beam(**how)[0]).members[0].forces
        assert (forces["moment"], forces["moment_minor"]) == approx((0, 45), abs=1e-6)


def test_an_edge_that_stops_short_is_joined_by_its_relations(design):
    model, member, _ = simple_beam(supports=(FIXED, FIXED))
    edge = member.Representation.Representations[0].Items[0]
    edge.EdgeStart, edge.EdgeEnd = (model.new("IfcVertexPoint", model.point((x, 0, 0))) for x in (500, 5500))
    (found,) = design(model).members
    assert (found.length, found.forces["moment"]) == (6000, approx(10 * 25 / 12))


def test_a_placement_moves_the_whole_model(design, tmp_path):
    model, _, _ = simple_beam()
    axes = model.direction((0, 0, 1)), model.direction((3, 4, 0))
    model.placement.RelativePlacement = model.new("IfcAxis2Placement3D", model.point((1e8, 2e8, 0)), *axes)
    assert design(model).members[0].forces["moment"] == approx(45)
    assert read_ifc(tmp_path / "model.ifc")[0].pieces[0].end == approx([1e8 + 3600, 2e8 + 4800, 0], abs=1e-3)


def polyline(model, points):
    return model.new("IfcPolyline", [model.point(p) for p in [*points, points[0]]])


def test_outlines_composites_and_arcs(tmp_path):
    def welded(model):
        right = [(75, -150), (75, -140), (4, -140), (4, 140), (75, 140), (75, 150)]
        return model.new(
            "IfcArbitraryClosedProfileDef", "AREA", None, polyline(model, right + [(-x, -y) for x, y in right])
        )

    def channels(model):
        parts = [model.profile("UPN140") for _ in range(2)]
        for part, side in zip(parts, (-1, 1)):
            part.Position = model.new("IfcAxis2Placement2D", model.point((35 * side, 0)), model.direction((-side, 0)))
        return model.new("IfcCompositeProfileDef", "AREA", "Pair", parts)

    def disc(model):
        points = model.new("IfcCartesianPointList2D", [(50.0, 0.0), (0.0, 50.0), (-50.0, 0.0), (0.0, -50.0)])
        arcs = [model.new("IfcArcIndex", indices) for indices in ((1, 2, 3), (3, 4, 1))]
        return model.new("IfcArbitraryClosedProfileDef", "AREA", None, model.new("IfcIndexedPolyCurve", points, arcs))

    for profile, shape, area, width in (
        (welded, "I", 5240, 150),
        (channels, "double channel", 4080, 130),
        (disc, "round", 7854, 100),
    ):
        section = read_ifc(simple_beam(section=profile)[0].write(tmp_path / "m.ifc"))[0].pieces[0].section
        assert (section.shape, section.area, section.width) == (shape, approx(area, rel=0.002), approx(width, rel=1e-3))


def test_bridge_input_is_read_and_settings_win(design, tmp_path):
    model, member, _ = simple_beam(units="kN,m")
    model.properties(member, "Bridge_Input", UnbracedLength=model.new("IfcLengthMeasure", 1.5), Section="IPE 400")
    (found,) = design(model).members
    assert (found.values["lb"], found.section) == (1500, "IPE400")
    overruled = bridge.design(tmp_path / "model.ifc", {"members": [{"match": "B1", "lb": "2 m"}]})
    assert (overruled.members[0].values["lb"], overruled.members[0].values["ly"]) == (2000, 1500)


def test_a_mistyped_bridge_input_is_refused(design):
    model, member, _ = simple_beam()
    model.properties(member, "Bridge_Input", UnbracedLenght="1 m")
    with pytest.raises(bridge.InputError, match=r'Bridge_Input of B1.*Did you mean "unbraced_length"'):
        design(model)


def test_two_analysis_models_need_a_choice(design, tmp_path):
    model, _, case = simple_beam()
    model.model = model.root("IfcStructuralAnalysisModel", "Option B", PredefinedType="LOADING_3D")
    model.uniform(case, model.member("B2", (0, 5000, 0), (3000, 5000, 0), "IPE300"), (0, 0, -1))
    model.node((0, 5000, 0), FIXED)
    with pytest.raises(bridge.InputError, match="several analysis models"):
        design(model)
    chosen = bridge.design(tmp_path / "model.ifc", {"model": {"analysis_model": "Option B"}})
    assert [(m.name, m.status) for m in chosen.members] == [("B2", "pass")]


def test_the_reactions_of_a_building_equal_its_loads(design):
    cases = {case.name: case for case in design(moment_frame((2, 1), 2)[0]).load_cases}
    assert cases["Live"].reactions == approx([0, 0, 14 * 6 * 7 * 2], abs=1e-6)
    assert cases["Wind X"].reactions == approx([-25 * 2 * 2, 0, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: "", "not an IFC file"),
        (lambda text: text[: len(text) // 2], "cut off"),
        (lambda text: text.replace("'IFC4'", "'IFC9'"), "schema IFC9"),
        (lambda text: text.replace(",-10.,", ",NAN,"), "damaged"),
        (lambda text: "\n".join(x for x in text.splitlines() if "LOADLINEARFORCE" not in x), "damaged"),
        (lambda text: "\n".join(x for x in text.splitlines() if "LINEARACTION" not in x), "damaged"),
        (lambda text: "\n".join(x for x in text.splitlines() if "ASSOCIATESMAT" not in x), "No usable section"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, spoil, words):
    path = simple_beam()[0].write(tmp_path / "model.ifc")
    path.write_text(spoil(path.read_text()))
    with pytest.raises(bridge.InputError, match=words):
        bridge.design(path)


def test_a_point_load_placed_in_model_axes(design):
    model, member, case = simple_beam(0)
    load = model.new("IfcStructuralLoadSingleForce", None, 0.0, 0.0, -1e4)
    model.placement.RelativePlacement = model.new("IfcAxis2Placement3D", model.point((2500, 0, 0)))
    placed = model.new("IfcLocalPlacement", None, model.new("IfcAxis2Placement3D", model.point((5500, 0, 0))))
    model.act(case, member, "IfcStructuralPointAction", load, ObjectPlacement=placed)
    assert design(model).members[0].forces["moment"] == approx(15)


def test_two_bearings_at_one_point_stay_apart(design):
    model, _, case = simple_beam()
    model._nodes = {(-x, y, z): node for (x, y, z), node in model._nodes.items()}  # so that new nodes are made
    model.uniform(case, model.member("B2", END, (12000, 0, 0), "IPE300", "S355"), (0, 0, -10))
    model.node(END, PIN)
    model.node((12000, 0, 0), ROLLER)
    assert [m.forces["shear"] for m in design(model).members] == approx([30, 30])


@pytest.mark.parametrize(("nodal", "used"), [(5e3, True), (2e5, False)])
def test_stored_forces_must_carry_the_nodal_loads(design, nodal, used):
    model, member, case = simple_beam(0, supports=(FIXED, None))
    model.force(case, END, (0, 0, -nodal))
    ends = [model.new("IfcStructuralLoadSingleForce", None, 0.0, 0.0, v, 0.0, m) for v, m in ((5e3, -3e7), (-5e3, 0.0))]
    group = model.root(
        "IfcStructuralResultGroup", TheoryType="FIRST_ORDER_THEORY", ResultForLoadGroup=case, IsLinear=True
    )
    load = model.new("IfcStructuralLoadConfiguration", None, ends, [[0.0], [6000.0]])
    model.act(group, member, "IfcStructuralCurveReaction", load, PredefinedType="DISCRETE")
    results = design(model)
    assert ("stored-forces" in codes(results), results.members[0].forces["moment"]) == (used, approx(6e-3 * nodal))
