"""Each concentric layout by hand statics, in kN and m."""

from dataclasses import replace
from math import hypot, inf

import pytest
from pytest import approx

from solvers.model.errors import InputError
from tests.frames import PIN, check, codes
from tests.seismic.braced import BEAM, BRACE, COLUMN, MATERIAL, Braced, H, L, T, axial, buckling, design

DIAGONAL = hypot(L, H)
SIN, COS = H / DIAGONAL, L / DIAGONAL  # of an X; a chevron's are 0.8 and 0.6
C_X, C_V = buckling(DIAGONAL), buckling(5000)


def close(*values):
    return approx(values if len(values) > 1 else values[0], rel=0.003, abs=0.5)


def crossed(model, bay=0, level=1, node=False):
    left, right, low, high = bay * L, bay * L + L, level * H - H, level * H
    middle = [((left + right) / 2, (low + high) / 2)] if node else []
    return model.brace((left, low), *middle, (right, high)).brace((right, low), *middle, (left, high))


@pytest.mark.parametrize("node", [False, True])
def test_x(node):
    members, c = design(crossed(Braced(), node=node)), buckling(DIAGONAL / (1 + node))
    brace = next(member for member in members.values() if member.role == "brace")
    assert (brace.labels["layout"], brace.status) == ("X", "pass")
    assert brace.expected == approx({"tension": T, "compression": c, "post_buckling": 0.3 * c})
    assert axial(members["C1.0"]) == close(c * SIN, T * SIN)
    # Half the storey shear enters at each end, so the beam is squeezed by the difference.
    assert axial(members["B1.0"]) == close(0, (T - 0.3 * c) * COS / 2)


def test_inverted_v():
    members = design(Braced().chevron())
    beam, pull = members["B1.0"], (T - 0.3 * C_V) * 0.8
    assert (beam.capacity_design["moment"], beam.capacity_design["shear"]) == close(pull * 1.5, pull / 2)
    assert axial(beam) == close(*[(T + C_V) * 0.6 / 2] * 2)
    assert axial(members["C1.0"]) == close(0, pull / 2) and set(beam.caused_by) == {"R1", "R2"}
    # Gravity is added with no support from the braces, then B1 for the axial force over the whole span.
    euler = 9.8696 * 0.8 * 200e3 * 3344.8e6 / L**2 / 1e3
    flexure = check(beam, "steel.flexure")
    assert flexure.demand == close((pull * 1.5 + 1.2 * 10 * 4.5) / (1 - (T + 0.3 * C_V) * 0.3 / euler))
    assert flexure.values["elastic_demand"] == approx(beam.forces["moment"]) and "post-buckling" in flexure.combination


def test_column_bases_and_splices():
    column = design(Braced().chevron())["C1.0"].values
    beam_end = (T - C_V) * 0.4
    assert (column["base_compression"], column["base_shear"]) == close(beam_end + 0.8 * C_V + 1.2 * 30, 0.6 * T)
    assert column["base_tension"] == close(0.8 * T - beam_end - 0.9 * 30)
    assert (column["splice_compression"], column["splice_moment"]) == close(
        (T - 0.3 * C_V) * 0.4 + 36, 345 * 5.2749 / 2
    )


def test_v_lifts_the_beam_below():
    members = design(crossed(Braced(2)).brace((0, 2 * H), (L / 2, H), (L, 2 * H)))
    assert members["R3"].labels["layout"] == "V"
    assert members["B1.0"].capacity_design["moment"] == close((T - 0.3 * C_V) * 0.8 * 1.5)
    assert axial(members["C2.0"]) == close(0.8 * C_V, 0.8 * T)


@pytest.mark.parametrize("through", [False, True])
def test_two_storey_x_balances_at_its_beam(through):
    model = Braced(2)
    if through:
        model.brace((0, 0), (L, 2 * H)).brace((L, 0), (0, 2 * H)).force((L / 2, 0, H), (0,), "D")
    else:
        model.chevron().brace((0, 2 * H), (L / 2, H), (L, 2 * H))
    members = design(model)
    assert members["R1"].labels["layout"] == "two-storey X" and members["R1"].expected["compression"] == approx(C_V)
    assert members["B1.0"].capacity_design["moment"] == close(0)
    assert axial(members["C1.0"]) == close(0.8 * C_V, 0.8 * T)


def test_a_zipper_shares_the_pull_between_the_beams():
    model = Braced(2).chevron(1).chevron(2, section="CHS168.3x5")
    model.bar("Zip", (L / 2, 0, H), (L / 2, 0, 2 * H), COLUMN, MATERIAL, pins=(0, 1))
    members = design(model)
    both = [members[name].expected for name in ("R1", "R3")]
    lower, upper = ((e["tension"] - e["post_buckling"]) * 0.8 for e in both)
    # Equal beams take equal shares, less what the strut and the upper columns give.
    beam, strut = L**3 / (48 * 3344.8e6), H / 32320
    assert members["R1"].labels["layout"] == "zipper"
    assert members["Zip"].capacity_design["tension"] == approx(
        ((lower - upper) * beam - upper * strut / 2) / (2 * beam + 1.5 * strut), rel=0.005
    )
    assert axial(members["C1.0"])[1] == close((lower + upper) / 2 + 0.8 * both[1]["post_buckling"])


def test_a_lone_diagonal_fails_an_scbf_but_not_an_ocbf():
    members = design(Braced().brace((0, 0), (L, H)))
    assert (members["R1"].labels["layout"], check(members["R1"], "seismic.configuration").status) == (
        "single diagonal",
        "fail",
    )
    assert axial(members["C1.1"]) == close(C_X * SIN, T * SIN) and axial(members["C1.0"]) == close(0, 0)
    assert design(Braced().brace((0, 0), (L, H)), "OCBF")["R1"].status == "pass"
    assert design(Braced().brace((0, 0), (L, H)), overstrength_exception=True)["R1"].status == "pass"
    assert design(Braced(quake=150e3).brace((0, 0), (L, H)), overstrength_exception=True)["R1"].status == "fail"


def test_opposite_diagonals_on_one_line_pass():
    members = design(Braced(bays=3).brace((0, 0), (L, H)).brace((3 * L, 0), (2 * L, H)))
    assert (members["R1"].status, members["R1"].values["tension_share"]) == ("pass", approx(0.5))


def test_the_middle_column_of_a_two_bay_x():
    middle = design(crossed(crossed(Braced(bays=2)), bay=1))["C1.1"]
    assert middle.forces["compression"] < 1.4 * 60  # gravity alone
    assert axial(middle) == close(0, (T - 0.3 * C_X) * SIN)


def test_x_over_two_bays_is_no_k():
    middle = (L, H / 2)
    members = design(Braced(bays=2).brace((0, 0), middle, (2 * L, H)).brace((2 * L, 0), middle, (0, H)))
    half = hypot(L, H / 2)
    assert (members["R1"].labels["layout"], check(members["R1"], "seismic.configuration").status) == (
        "X over two bays",
        "pass",
    )
    assert axial(members["C1.0"]) == close(buckling(half) * H / 2 / half, T * H / 2 / half)
    assert axial(members["C1.1"]) == close(0, 0)


@pytest.mark.parametrize("system", ["SCBF", "OCBF"])
def test_k_bracing_fails(system):
    members = design(Braced().brace((0, 0), (L, H / 2), (0, H)), system)
    assert members["R1"].labels["layout"] == "K" and check(members["R1"], "seismic.configuration").status == "fail"


@pytest.mark.parametrize("main", [False, True])
def test_knee_bracing_is_checked_elastically_only(main):
    model = Braced().brace((L - 1000, H), (L, H - 1000))
    members = design(model.brace((0, 0), (L - 500, H - 500)) if main else model)
    assert members["R1"].labels["layout"] == "knee" and members["R1"].utilisation > 0
    assert {member.status for member in members.values()} == {"incomplete"}


def test_a_corner_column_takes_both_frames_at_once():
    model = crossed(Braced())
    model.bar("Far", (0, L, 0), (0, L, H), COLUMN, MATERIAL)
    model.bar("BY", (0, 0, H), (0, L, H), BEAM, MATERIAL, pins=(0, 1))
    model.bar("Plan", (L, 0, H), (0, L, H), BRACE, MATERIAL, pins=(0, 1))
    for a, b in ((0, L), (L, 0)):
        model.bar(f"Y{a}", (0, a, 0), (0, b, H), BRACE, MATERIAL, pins=(0, 1))
    for point in ((0, L, 0), (L, 0, 0)):
        model.support(point, (inf,) * 4 + (0, 0) if point[0] else (inf, inf, inf, 0, inf, 0))
    members = design(model)
    assert axial(members["C1.0"]) == close(2 * C_X * SIN, 2 * T * SIN)
    assert axial(members["Far"]) == close(C_X * SIN, T * SIN)
    assert members["C1.0"].labels["frame"] == "X1, Y1" and not members["Plan"].expected


def test_an_end_bay_collects_its_floor_from_one_side():
    members = design(Braced(bays=4).chevron())
    assert axial(members["B1.0"]) == close(*[(T + C_V) * 0.6 * 7 / 8] * 2)
    assert not members["B1.2"].capacity_design


def test_a_girder_under_a_frame_that_stops_takes_its_column():
    model = Braced(1)
    model.brace((-L, 0), (0, H), seismic=False).support((-L, 0, 0), PIN)
    for name, x in (("Post", L / 2), ("Upper", L)):
        model.bar(name, (x, 0, H), (x, 0, 2 * H), COLUMN, MATERIAL, pins=(0,))
    model.bar("Roof", (L / 2, 0, 2 * H), (L, 0, 2 * H), BEAM, MATERIAL, pins=(0, 1))
    model.brace((L / 2, H), (L, 2 * H), seismic=True).brace((L, H), (L / 2, 2 * H), seismic=True)
    assert design(model)["B1.0"].capacity_design["moment"] == close((T + C_V) * 0.8 * 1.5)


def test_a_roof_truss_is_no_braced_bay():
    model = Braced().chevron()
    for x in (0, L):
        model.bar(f"Stub{x}", (x, 0, H), (x, 0, H + 1200), COLUMN, MATERIAL)
    model.bar("Chord", (0, 0, H + 1200), (L, 0, H + 1200), BEAM, MATERIAL)
    members = design(model.brace(*[(1500 * i, H + 1200 * (1 - i % 2)) for i in range(5)]))
    assert [name for name, member in members.items() if member.expected] == ["R1", "R2"]
    assert "not-seismic-braces" in codes(model)


def test_a_raker_that_resists_earthquake_does_not_pass_unseen():
    model = Braced().brace((-L, 0), (0, H))
    model.support((-L, 0, 0), PIN)
    assert check(design(model)["R1"], "seismic.configuration").status == "not_checked"


def test_ocbf_v_beam_and_overstrength_column():
    members = design(Braced().chevron(), "OCBF")
    tension, nominal = 2 * 50 / 0.6, buckling(5000, 345, 1) / 1.14
    assert members["B1.0"].capacity_design["moment"] == close(abs(tension - 0.3 * nominal) * 0.8 * 1.5)
    assert not members["C1.0"].capacity_design
    crossing = design(crossed(Braced(quake=200e3)), "OCBF")["C1.0"]
    found = check(crossing, "steel.compression")
    assert found.demand == approx(2 * 200 * H / L + 1.2 * 30, rel=0.01) and "2·(E)" in found.combination


def test_brbf():
    assert design(Braced().chevron(), "BRBF", brb_omega=1.4, brb_beta=1.2)["R1"].status == "incomplete"
    assert design(Braced().chevron(), "BRBF")["B1.0"].status == "incomplete"
    members = design(Braced().chevron(core_area=1000), "BRBF", brb_omega=1.4, brb_beta=1.2)
    tension = 1.4 * 1.1 * 345
    assert members["R1"].expected == approx({"tension": tension, "compression": 1.2 * tension})
    assert check(members["R1"], "brace.core").capacity == approx(0.9 * 345)
    assert members["B1.0"].capacity_design["moment"] == close(0.2 * tension * 0.8 * 1.5)
    assert axial(members["C1.0"]) == close(0.1 * tension * 0.8, 0)


def test_who_decides_the_system():
    def system(given=None, **seismic):
        return design(Braced().chevron(**(given or {})), **{"system": None} | seismic)["R1"].labels.get("system")

    assert system({"model_system": "OCBF"}) == "OCBF"
    assert system({"model_system": "OCBF"}, system="BRBF") == "BRBF"
    assert system(system="BRBF", system_x="OCBF", system_y="EBF") == "OCBF"
    assert system(system_x="OCBF", frames={"X1": "BRBF"}) == "BRBF"
    assert system({"system": "none"}, frames={"X1": "BRBF"}) is None
    with pytest.raises(InputError, match='Did you mean "X1"'):
        system(frames={"X2": "SCBF"})


def test_with_no_system_and_no_earthquake_it_says_so():
    model = Braced(quake=0).chevron()
    assert design(model, None)["B1.0"].status == "pass" and "capacity-design-not-run" in codes(model)
    told = design(Braced(quake=0).chevron())
    assert told["B1.0"].capacity_design and check(told["R1"], "seismic.load").status == "not_checked"


def test_gravity_of_unknown_kind_leaves_the_frame_incomplete():
    model = Braced().chevron()
    model.structure.cases = [
        replace(case, kind="factored") if case.name == "D" else case for case in model.structure.cases
    ]
    assert design(model)["C1.0"].status == "incomplete"


def test_the_iranian_profile_limits_the_height():
    def tower():
        return Braced(4).chevron(1).chevron(2).chevron(3).chevron(4)

    assert check(design(tower(), "OCBF", code="Mabhas 10")["R1"], "seismic.configuration").ratio == approx(16 / 15)
    american = tower()
    assert design(american, "OCBF")["R1"].status == "pass" and "height-limit" in codes(american)


def test_the_beam_of_a_v_needs_lateral_braces():
    model = Braced().chevron()
    model.structure.pieces[2].options = replace(model.structure.pieces[2].options, lb=None)
    assert check(design(model)["B1.0"], "seismic.beam_bracing").capacity == approx(
        0.17 * 64.3 * 200e3 / 379.5, rel=0.005
    )
