"""Which pieces are one member, what role it has, and what braces it."""

import itertools
from math import inf

import pytest
from pytest import approx

from solvers.sections.names import named_section
from tests.frames import FIXED, FOOT, KIP, PIN, ROLLER, E, Model, beam, check, codes, designed


def floor(pieces=((0, 3000), (3000, 6000), (6000, 9000)), joists=(3000,)):
    """A girder on two supports, with pinned joists to one side."""
    model = Model()
    for number, (a, b) in enumerate(pieces):
        model.uniform(model.bar(f"G{number}", (a, 0, 0), (b, 0, 0), "IPE400"), (0, 0, -5))
    model.support((0, 0, 0), (inf, inf, inf, inf, 0, 0))
    model.support((9000, 0, 0), ROLLER)
    for x in joists:
        model.bar(f"J{x}", (x, 0, 0), (x, 4000, 0), pins=(0, 1))
        model.support((x, 4000, 0), PIN)
    return model


def test_pieces_of_a_girder_are_one_member_braced_only_by_its_joists():
    girder = designed(floor())["G0+G1+G2"]
    assert (girder.sources, girder.length, girder.role) == ([1, 2, 3], 9000, "beam")
    assert (girder.values["lx"], girder.values["lb"]) == (9000, 6000)
    assert girder.forces["moment"] == approx(5 * 81 / 8)


def test_splitting_or_reversing_pieces_changes_no_ratio():
    whole = designed(floor([(0, 9000)]))["G0"]
    split = next(iter(designed(floor([(0, 700), (5100, 700), (5100, 9000)])).values()))
    assert [c.ratio for c in split.checks] == approx([c.ratio for c in whole.checks], rel=1e-3, abs=1e-9)


def test_a_splice_to_another_section_braces_nothing():
    model = floor(joists=())
    model.structure.pieces[1].section = named_section("IPE450")
    assert [member.values["lb"] for member in designed(model).values()] == [9000] * 3


def test_a_cantilevered_stub_braces_nothing():
    model = floor(joists=())
    model.bar("Stub", (3000, 0, 0), (3000, 1500, 0))
    assert designed(model)["G0+G1+G2"].values["lb"] == 9000


@pytest.mark.parametrize(
    ("left", "right", "point", "lb", "cb"),
    [  # AISC Manual Table 3-1
        (PIN, ROLLER, False, None, 1.14),
        (PIN, ROLLER, True, None, 1.32),
        (PIN, ROLLER, True, 3000, 1.67),
        (PIN, ROLLER, False, 3000, 1.30),
        (PIN, ROLLER, False, 2000, 1.01),
        (FIXED, FIXED, False, None, 2.38),
        (FIXED, None, False, None, 1.0),
        (PIN, ROLLER, False, 2500, 1.0),  # the braces' places are unknown
    ],
)
def test_cb_from_the_moment_diagram(left, right, point, lb, cb):
    model = beam(6000, left, right, lb=lb)
    model.point(0, 3000, (0, 0, -1e4)) if point else model.uniform(0, (0, 0, -5))
    assert check(designed(model)["B"], "steel.flexure").values["cb"] == approx(cb, abs=0.006)


def test_design_example_f1_3_from_its_loads():
    """AISC Design Example F.1-3: W18×50, 35 ft, braced at midspan. Mu = 266, φMn = 288 kip-ft."""
    model = beam(35 * FOOT, section="W18X50", lb=17.5 * FOOT, ly=17.5 * FOOT)
    model.uniform(0, (0, 0, -0.45 * KIP / FOOT), "D", "dead")
    model.uniform(0, (0, 0, -0.75 * KIP / FOOT), "L", "live")
    member = designed(model)["B"]
    assert check(member, "steel.flexure").ratio == approx(266 / 288, rel=0.005)
    assert check(member, "steel.flexure").combination == "1.2 D + 1.6 L"
    live = check(member, "steel.deflection_live")
    assert (live.demand, live.capacity) == approx((1.17 * 25.4 * 746 / 800, 35 * FOOT / 360), rel=0.01)  # F.1-1


def test_deflection_of_a_propped_cantilever_and_of_a_cantilever():
    ei = E * named_section("IPE300").ix
    for right, sag, span in ((ROLLER, 1 / 184.6, 6000), (None, 1 / 8, 12000)):
        model = beam(6000, FIXED, right)
        model.uniform(0, (0, 0, -2), "D", "dead")
        found = check(designed(model)["B"], "steel.deflection_total")
        assert (found.demand, found.capacity) == approx((sag * 2 * 6000**4 / ei, span / 240), rel=0.003)


def test_a_joist_continuous_over_a_girder_has_two_spans():
    model = Model()
    model.uniform(model.bar("Joist", (0, 0, 0), (8000, 0, 0), "IPE160"), (0, 0, -5), "D", "dead")
    model.bar("Girder", (4000, -1000, 0), (4000, 1000, 0), "HEB600")
    model.force((4000, 0, 0), (0,), "D")
    for point in ((0, 0, 0), (8000, 0, 0), (4000, -1000, 0), (4000, 1000, 0)):
        model.support(point, PIN)
    assert check(designed(model)["Joist"], "steel.deflection_total").values["span"] == 4000


def test_a_column_is_braced_only_where_beams_come_in():
    model = Model()
    model.bar("C", (0, 0, 0), (0, 0, 8000), "HEB200")
    model.support((0, 0, 0), FIXED)
    for name, far in (("X1", (5000, 0, 4000)), ("X2", (5000, 0, 8000)), ("Y2", (0, 5000, 8000))):
        model.bar(name, (0, 0, far[2]), far, pins=(0, 1))
        model.support(far, PIN)
    model.force((0, 0, 8000), (0, 0, -1e5))
    assert {key: designed(model)["C"].values[key] for key in ("lx", "ly")} == {"lx": 4000, "ly": 8000}


@pytest.mark.parametrize("pins", [(), (0, 1)])
def test_the_chord_of_a_plane_truss_is_not_braced_across_its_plane(pins):
    model = Model()
    for x in (0, 4000):
        model.bar("Bottom" if not x or not pins else "Other", (x, 0, 0), (x + 4000, 0, 0), pins=pins)
    model.bar("Top", (2000, 0, 1500), (6000, 0, 1500))
    points = [(2000 * i, 0, 1500 * (i % 2)) for i in range(5)]
    for number, (a, b) in enumerate(itertools.pairwise(points)):
        model.bar(f"D{number}", a, b, pins=(0, 1))
    model.support(points[0], PIN)
    model.support(points[-1], ROLLER)
    model.force(points[2], (0, 0, -1e4))
    members = designed(model)
    assert (members["Bottom"].values["lx"], members["Bottom"].values["ly"]) == (4000, 8000)
    assert members["D1"].role == "brace" and "planar-model" in codes(model)


def test_roles_in_a_pitched_portal_with_a_brace():
    model = Model()
    for side, x in (("L", 0), ("R", 12000)):
        model.bar(f"Column{side}", (x, 0, 0), (x, 0, 5000))
        model.bar(f"Rafter{side}", (x, 0, 5000), (6000, 0, 8000))
        model.support((x, 0, 0), PIN)
    model.bar("Brace", (-3000, 0, 0), (0, 0, 5000), pins=(0, 1))
    model.support((-3000, 0, 0), PIN)
    model.force((6000, 0, 8000), (0, 0, -1e4))
    roles = {name: member.role for name, member in designed(model).items()}
    assert roles == {"ColumnL": "column", "ColumnR": "column", "RafterL": "beam", "RafterR": "beam", "Brace": "brace"}


def test_columns_of_two_storeys_stay_two_members():
    model = Model()
    for level in (1, 2):
        for x in (0, 6000):
            model.bar(f"C{level}.{x}", (x, 0, 3000 * level - 3000), (x, 0, 3000 * level))
            model.support((x, 0, 0))
        model.uniform(model.bar(f"B{level}", (0, 0, 3000 * level), (6000, 0, 3000 * level)), (0, 0, -5))
    assert len(designed(model)) == 6


def test_a_purlin_with_no_joint_is_seated_and_its_load_arrives():
    model = Model()
    for y in (0, 3000):
        model.bar(f"G{y}", (0, y, 0), (6000, y, 0), "IPE300")
        model.support((0, y, 0), FIXED)
        model.support((6000, y, 0), FIXED)
    model.uniform(model.bar("Purlin", (3000, 0, 200), (3000, 3000, 200), "IPE100"), (0, 0, -2))
    girder = designed(model)["G0"]
    assert girder.forces["moment"] == approx(3 * 6 / 8) and girder.values["lb"] == 6000
    assert "member-seated" in codes(model)


def test_an_edge_beam_does_not_carry_the_cantilevers_that_it_ties():
    model = Model()
    for y in (0, 3000):
        model.uniform(model.bar(f"K{y}", (0, y, 0), (3000, y, 0), "IPE200"), (0, 0, -4), "D", "dead")
        model.support((0, y, 0))
    model.bar("Edge", (3000, 0, 0), (3000, 3000, 0), "IPE100", pins=(0, 1))
    found = designed(model)["K0"]
    assert check(found, "steel.flexure").values["cb"] == 1
    assert check(found, "steel.deflection_total").demand == approx(4 * 3000**4 / (8 * E * 1943e4), rel=0.002)


def test_a_crank_neither_braces_nor_carries_a_stringer():
    model = Model()
    points = [(0, 0, 0), (3000, 0, 0), (7000, 0, 3000)]
    for name, a, b in zip("AB", points, points[1:]):
        model.uniform(model.bar(name, a, b), (0, 0, -1), "D", "dead")
    model.support(points[0], PIN)
    model.support(points[2], ROLLER)
    landing = designed(model)["A"]
    assert landing.values["lb"] == check(landing, "steel.deflection_total").values["span"] == 8000


@pytest.mark.parametrize(
    ("held", "lb"), [((0, inf, 0, inf, 0, inf), 6000), ((0, inf, 0, 0, 0, 0), 3000), ((0, 1e3, 0, 0, 0, 0), 6000)]
)
def test_a_restraint_braces_unless_it_is_soft_or_only_keeps_the_model_plane(held, lb):
    model = beam(6000, (inf, inf, inf, inf, 0, inf), (0, inf, inf, inf, 0, inf))
    model.support((3000, 0, 0), held)
    model.uniform(0, (0, 0, -1))
    assert designed(model)["B"].values["lb"] == lb


def test_a_beam_laid_flat_on_a_roller_is_no_cantilever():
    model = beam(4000, (inf, inf, inf, inf, 0, inf), (0, 0, inf, 0, 0, 0), z=(0, 1, 0))
    model.uniform(0, (0, 0, -1), "D", "dead")
    assert check(designed(model)["B"], "steel.deflection_total").capacity == approx(4000 / 240)


def test_an_x_of_four_pinned_halves_stands_and_is_unbraced_across_its_plane():
    model = Model()
    for x in (0, 4000):
        model.bar(f"C{x}", (x, 0, 0), (x, 0, 3000), "HEB200")
        model.support((x, 0, 0))
        for z in (0, 3000):
            model.bar(f"X{x}.{z}", (x, 0, z), (2000, 0, 1500), "SHS100x5", pins=(0, 1))
    model.force((0, 0, 3000), (1e4, 1e2, 0))
    halves = [member for member in designed(model).values() if member.role == "brace"]
    assert {(member.values["lx"], member.values["ly"]) for member in halves} == {(2500, 5000)}
