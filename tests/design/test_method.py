"""The direct analysis method, the combinations, and what stops a member from passing."""

from dataclasses import replace
from math import pi, sqrt, tan

import pytest
from pytest import approx

from solvers.design import asce7
from solvers.model.loads import LoadCase
from solvers.model.options import DesignOptions
from solvers.model.results import MemberResult, rated
from solvers.sections.names import named_section
from tests.frames import CONCRETE, FIXED, PIN, STEEL, E, Model, beam, check, codes, designed

TUBE = named_section("BOX200x10")


def flagpole(axial, lateral=0, length=3000, kind="factored"):
    model = Model()
    model.bar("C", (0, 0, 0), (0, 0, length), TUBE)
    model.support((0, 0, 0))
    model.force((0, 0, length), (lateral, 0, -axial), "P", kind)
    return model


@pytest.mark.parametrize(("share", "tau"), [(0.3, 1.0), (0.7, 4 * 0.7 * 0.3)])
@pytest.mark.parametrize("lateral", [0, 1e4])
def test_reduced_stiffness_and_notional_load(share, tau, lateral):
    axial = share * 345 * TUBE.area
    k = sqrt(axial / (0.8 * tau * E * TUBE.ix))
    expected = (lateral + 0.002 * axial) * tan(k * 2000) / k
    assert designed(flagpole(axial, lateral, 2000))["C"].forces["moment"] * 1e6 == approx(expected, rel=1e-3)


def test_asd_is_analysed_at_1_6_times_its_loads():
    k = sqrt(1.6 * 5e5 / (0.8 * E * TUBE.ix))
    found = designed(flagpole(5e5, 1e4, kind="dead"), method="ASD")["C"]
    assert found.forces["moment"] * 1e6 == approx((1e4 + 1e3) * tan(k * 3000) / k, rel=1e-3)


def test_a_frame_that_buckles_fails_and_lets_nothing_pass():
    model = flagpole(1.5 * pi**2 * 0.8 * E * TUBE.ix / 16000**2, length=8000)
    model.bar("Other", (5000, 2000, 0), (5000, 2000, 3000), TUBE)
    model.support((5000, 2000, 0))
    members = designed(model)
    assert check(members["C"], "analysis.stability").ratio > 1.3
    assert members["Other"].status == "incomplete" and "frame-buckles" in codes(model)


def test_a_strut_past_its_euler_load_fails_alone():
    model = beam(6000, section="IPE200")
    model.force((6000, 0, 0), (-3e5,))
    member = designed(model)["B"]
    assert member.status == "fail" and check(member, "steel.compression").ratio > 4
    assert "frame-buckles" not in codes(model)


def test_first_order_leaves_a_compressed_member_incomplete():
    assert designed(flagpole(1e4), second_order=False)["C"].status == "incomplete"


def test_cracked_stiffness_shares_the_moment():
    """A fixed-base portal: the knee takes wL²/12 × 2/(2 + k), with k = (0.35/6)/(0.70/3)."""
    model = Model()
    model.uniform(model.bar("B", (0, 0, 3000), (6000, 0, 3000), "RECT400x300", CONCRETE), (0, 0, -10))
    for x in (0, 6000):
        model.bar(f"C{x}", (x, 0, 0), (x, 0, 3000), "RECT400x300", CONCRETE)
        model.support((x, 0, 0), FIXED)
    assert designed(model)["B"].forces["moment"] == approx(30 * 2 / 2.25, rel=0.005)


def test_strength_combinations_of_asce_7():
    cases = [LoadCase(name, kind) for name, kind in zip("DLSWE", ("dead", "live", "snow", "wind", "seismic"))]
    found = {c.name for c in asce7.combinations(cases, DesignOptions(sds=1.0, redundancy=1.3))}
    both_ways = ["1.2 D + 1.6 S ± 0.5 W", "1.2 D ± 1 W + 1 L + 0.5 S", "0.9 D ± 1 W"]
    both_ways += ["1.4 D ± 1.3 E + 1 L + 0.2 S", "0.7 D ± 1.3 E"]
    gravity = {"1.4 D", "1.2 D + 1.6 L + 0.5 S", "1.2 D + 1.6 S + 1 L"}
    assert found == gravity | {name.replace("±", sign) for name in both_ways for sign in "+-"}


def loaded_beam():
    model = beam(3000)
    model.uniform(0, (0, 0, -1), "D", "dead")
    return model


def test_an_empty_lateral_case_blocks_until_waived():
    for waived, status in ((False, "incomplete"), (True, "pass")):
        model = loaded_beam()
        model.case("EQX", "seismic").waived = waived
        assert designed(model)["B"].status == status and "empty-load-case" in codes(model)


def test_a_kind_of_load_that_no_combination_holds_blocks():
    model = loaded_beam()
    model.uniform(0, (0, 0, -1), "L", "live")
    model.combine("Only dead", D=1.4)
    assert designed(model)["B"].status == "incomplete" and "unused-load-case" in codes(model)


def test_a_case_of_unknown_kind_is_not_factored_and_does_not_pass():
    model = beam(4000)
    model.uniform(0, (0, 0, -1), "Case 1", None)
    member = designed(model)["B"]
    assert (member.status, member.forces["moment"]) == ("incomplete", approx(2))


def test_self_weight_alone_does_not_pass():
    member = designed(beam(6000))["B"]
    assert (member.status, member.forces["moment"]) == ("incomplete", approx(1.4 * 0.414 * 4.5, rel=0.005))


def test_a_cable_in_compression_blocks():
    model = beam(3000, PIN)
    model.structure.pieces[0].acts_only_in = "tension"
    model.force((3000, 0, 0), (-5e3,))
    assert designed(model)["B"].status == "incomplete"


def test_steel_of_unknown_strength_names_the_setting():
    model = beam(3000, material=replace(STEEL, fy=None))
    model.uniform(0, (0, 0, -1))
    assert '[materials."A992"]' in check(designed(model)["B"], "steel.strength").note


@pytest.mark.parametrize(("demand", "capacity"), [(float("nan"), 1), (1, float("nan")), (1, 0), (1, -5), (1.001, 1)])
def test_no_doubtful_number_passes(demand, capacity):
    assert MemberResult("M", checks=[rated("id", "", demand, capacity)]).status != "pass"


def test_a_dead_case_in_no_combination_blocks():
    model = loaded_beam()
    model.uniform(0, (0, 0, -1), "Finishes", "dead")
    model.combine("ULS", D=1.4)
    assert designed(model)["B"].status == "incomplete"


@pytest.mark.parametrize("method", ["LRFD", "ASD"])
def test_each_live_case_also_acts_alone(method):
    cases = [LoadCase("D", "dead"), LoadCase("Span", "live"), LoadCase("Overhang", "live")]
    assert {"D", "Span"} in [set(c.factors) for c in asce7.combinations(cases, DesignOptions(method=method))]


def test_a_buckled_strut_reports_its_first_order_moment():
    model = beam(6000, section="CHS60x3")
    model.uniform(0, (0, 0, -0.1))
    model.force((6000, 0, 0), (-1e5,))
    assert designed(model)["B"].forces["moment"] == approx(0.45)
