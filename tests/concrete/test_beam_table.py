"""`bridge check concrete-beam`, against hand calculations. The usual beam is 300 × 560, fc 25, fy 400."""

from math import sqrt

import pytest
from pytest import approx

import bridge
from tests.frames import check

REFERENCE = {"d": 500, "as_": 1473, "av": 157, "s": 150}
BD = 300 * 500 / 1e3  # kN for each MPa


def failing(member):
    return {c.id.partition(".")[2] for c in member.checks if c.status == "fail"}


def test_the_aba_reference_beam(beam_row):
    found = beam_row(code="ABA", moment=200, shear=150, **REFERENCE)
    assert found.status == "pass" and not found.reinforcement["proposed"]
    assert check(found, "concrete.flexure").capacity == approx(217.6, abs=0.05)
    assert check(found, "concrete.shear").capacity == approx(90.0 + 177.9, abs=0.1)


def test_an_over_reinforced_beam_fails_though_it_is_strong(beam_row):
    found = beam_row(code="ABA", moment=200, d=500, as_=4000)
    assert check(found, "concrete.flexure").capacity == approx(384.7, abs=0.1) and failing(found) == {"maximum_steel"}
    assert not failing(beam_row(code="ABA", moment=200, d=500, as_=4000, as_comp=2000, d_comp=50))


def test_a_flange_helps_only_in_sagging(beam_row):
    tee = {"code": "ABA", "bf": 800, "hf": 100, "d": 500}
    assert check(beam_row(moment=1, as_=3500, **tee), "concrete.flexure").capacity == approx(523.2, abs=0.1)
    assert check(beam_row(moment=-1, as_=1473, **tee), "concrete.flexure").capacity == approx(217.6, abs=0.1)


def test_a_third_more_than_required_waives_the_minimum(beam_row):
    # The minimum is 1.4 / 400 × 300 × 500 = 525; 50 kN·m needs 283 and 60 kN·m needs 340.
    assert failing(beam_row(moment=50, d=500, as_=400)) == set()
    assert failing(beam_row(moment=60, d=500, as_=400)) == {"minimum_steel"}


@pytest.mark.parametrize("axial", [200, -300])
def test_axial_force_in_flexure(beam_row, axial):
    compression = 1473 * 400 - axial * 1e3 / 0.9
    mn = compression * (280 - compression / (0.85 * 25 * 300) / 2) + 1473 * 400 * 220
    found = beam_row(moment=100, axial=axial, as_comp=0, **REFERENCE)
    assert check(found, "concrete.flexure").capacity == approx(0.9 * mn / 1e6, rel=1e-4)


def test_heavy_compression_is_left_to_the_column_engine(beam_row):
    assert beam_row(moment=100, axial=-500, **REFERENCE).status == "incomplete"


@pytest.mark.parametrize(
    ("how", "vc"),
    [
        ({"axial": -336}, 0.6 * (1 + 2 / 12)),
        ({"axial": 168}, 0.6 * (1 - 1 / 3)),
        ({"axial": 600}, 0.0),
        ({"shear_method": "detailed", "moment": 150}, 0.57 + 12 * 1473 / 150e3 * 0.5),
        ({"shear_method": "detailed", "moment": 10}, 0.57 + 12 * 1473 / 150e3),
        ({"shear_method": "detailed", "moment": 150, "axial": -168}, 0.57 + 12 * 1473 / 150e3 * 75 / (150 - 36.54)),
        ({"shear_method": "detailed", "moment": 10, "axial": -168}, 1.75 * 0.6 * sqrt(1 + 1 / 3)),
    ],
)
def test_aba_concrete_shear(beam_row, how, vc):
    found = beam_row(code="ABA", shear=150, **REFERENCE, **how)
    assert check(found, "concrete.shear").capacity == approx(vc * BD + 177.93, abs=0.02)


@pytest.mark.parametrize(
    ("how", "vs"),
    [
        ({"stirrup_angle": 45}, 177.93 * sqrt(2)),
        ({"bent_bars": "1D20"}, 177.93 + 0.85 * 314.16 * 0.4 / sqrt(2)),
        ({"bent_bars": "3D25"}, 177.93 + 1.5 * 0.6 * BD),
        ({"fyt": 500}, 177.93),
        ({"s": 50}, 4 * 0.6 * BD),
    ],
)
def test_aba_steel_shear_and_its_caps(beam_row, how, vs):
    found = beam_row(code="ABA", shear=150, **(REFERENCE | how))
    assert check(found, "concrete.shear").capacity == approx(90 + vs, abs=0.05)


@pytest.mark.parametrize(
    ("how", "vn"),
    [
        ({"fyt": 550}, 0.17 * 5 * BD + 157 * 0.42 * 500 / 150),
        ({"fc": 90}, 0.17 * 8.3 * BD + 157 * 0.4 * 500 / 150),
        ({"av": 0, "s": None}, 0.66 * sqrt(2 / 3) * (1473 / 150e3) ** (1 / 3) * 5 * BD),
        ({"av": 0, "s": None, "h": 250, "d": 200, "as_": 600}, 0.66 * 0.01 ** (1 / 3) * 5 * 60),  # λs would be 1.05
        ({"axial": -1680}, (0.17 * 5 + 0.05 * 25) * BD + 157 * 0.4 * 500 / 150),
        ({"s": 40}, (0.17 + 0.66) * 5 * BD),
    ],
)
def test_aci_shear_caps(beam_row, how, vn):
    assert check(beam_row(shear=50, **(REFERENCE | how)), "concrete.shear").capacity == approx(0.75 * vn, rel=1e-4)


@pytest.mark.parametrize(
    ("how", "broken"),
    [
        ({"shear": 40, "av": 0, "s": None}, set()),
        ({"shear": 50, "av": 0, "s": None}, {"minimum_stirrups"}),
        ({"shear": 100, "s": 260}, {"stirrup_spacing"}),
        ({"shear": 260}, set()),
        ({"shear": 280, "av": 226}, {"stirrup_spacing"}),  # Vs is over 2 vc bw d, so d / 4
    ],
)
def test_aba_stirrup_limits(beam_row, how, broken):
    assert failing(beam_row(code="ABA", **(REFERENCE | how))) == broken


def test_aba_torsion_with_shear(beam_row):
    how = {"code": "ABA", "d": 500, "as_": 1473, "stirrups": "D10@100", "shear": 120}
    aoh, ph = 200 * 460, 1320
    found = beam_row(torsion=15, **how)
    at = 15e6 / (1.7 * 0.85 * aoh * 400)
    assert (found.values["at_s_required"], found.values["al_required"]) == approx((at, at * ph))
    left = 78.54 / 100 - 30e3 / (0.85 * 400 * 500) / 2
    assert check(found, "concrete.torsion").ratio == approx(at / left, rel=1e-4)
    web = check(found, "concrete.shear_torsion")
    assert (web.demand, web.capacity) == approx((0.8 + 15e6 * ph / aoh**2, 3.75))
    assert "al_required" not in beam_row(torsion=4.9, **how).values  # Tcr / 4 is 4.92
    capped = beam_row(torsion=40, torsion_kind="compatibility", **how)
    assert check(capped, "concrete.torsion").demand == approx(0.67 * 19.69, rel=1e-3)


def test_torsion_takes_bars_from_flexure_and_needs_closed_stirrups(beam_row):
    how = {"bars": "3D22", "compression_bars": "2D16", "side_bars": "2D12", "stirrups": "D10@125", "moment": 175}
    assert failing(beam_row(**how)) == set() and failing(beam_row(torsion=20, **how)) == {"flexure"}
    assert "torsion" in failing(beam_row(torsion=20, stirrup_angle=45, **how))


def test_where_no_bars_work_a_size_is_suggested_that_does(beam_row):
    found = beam_row(moment=400, shear=700)
    assert found.status == "fail" and "Try" in check(found, "concrete.shear").note
    size = {"b": found.values["suggested_width"], "h": found.values["suggested_depth"]}
    assert beam_row(moment=400, shear=700, **size).status == "pass"


@pytest.mark.parametrize(("span", "id"), [(2200, "deep_beam"), (9500, "deflection")])
def test_a_deep_or_shallow_beam_is_not_passed(beam_row, span, id):
    found = beam_row(moment=50, span=span)
    assert found.status == "incomplete" and check(found, f"concrete.{id}").status == "not_checked"


@pytest.mark.parametrize(
    ("how", "named"),
    [
        ({"d": 600}, "d and hf must be less than h"),
        ({"d": 50}, "half of h"),
        ({"bars": "20D32"}, "20Ø32 do not fit"),
        ({"fc": 4000}, "fc"),
        ({"fy": 60}, "fy = 60 MPa"),
        ({"as_": 1000}, "Give as with d"),
        ({"bf": 800}, "both bf and hf"),
        ({"av": 157}, "av and s"),
        ({"bars": "three"}, "not a set of bars"),
        ({"cover": 4}, "cover = 4 mm"),
        ({"d": 558}, "no cover"),
        ({"stirrups": "D10@100", "av": 157, "s": 150}, "not both"),
        ({"stirrup_angle": 45}, "needs stirrups"),
        ({"code": "EC2"}, "ACI 318-19 or ABA"),
    ],
)
def test_impossible_input_is_refused_by_name(beam_row, how, named):
    with pytest.raises(bridge.InputError, match=named):
        beam_row(moment=100, **how)


def test_an_american_grade_selects_the_inch_pound_rules(beam_row):
    """CSI's ACI 318-19 Example 001: φVc = 12.807 kip, and Av/s = 0.041 in²/in."""
    row = {"b": 254, "h": 406.4, "d": 342.9, "fc": 27.579, "fy": 413.685, "moment": 165, "shear": 167.82}
    found = beam_row(**row)
    assert found.values["av_s_required"] == approx(0.041 * 25.4, rel=0.002) and "#" in found.reinforcement["bottom"]
    assert "Ø" in beam_row({"inch_pound": False}, **row).reinforcement["bottom"]


def test_axial_tension_loads_the_weaker_face_too(beam_row):
    how = {"as_": 2000, "d": 500, "as_comp": 226, "d_comp": 60, "axial": 600}
    for moment in (0, 44):  # the bars are 220 mm each side of the centroid
        pull = check(beam_row(moment=moment, **how), "concrete.tension")
        assert (pull.demand, pull.capacity) == approx((300 - moment / 0.44, 0.9 * 226 * 0.4))
    proposed = beam_row(moment=20, axial=600)
    assert proposed.status == "pass" and proposed.reinforcement["top_area"] * 0.9 * 0.4 > 300 - 20 / 0.4


@pytest.mark.parametrize(
    ("how", "broken"),
    [
        ({"bars": "4D25", "as_comp": 0, "stirrups": "D12@100", "side_bars": "2D12", "torsion": 20}, "corner_bars"),
        ({"bars": "8D25", "compression_bars": "4D25", "stirrups": "none"}, "compression_ties"),
        ({"bars": "8D25", "compression_bars": "4D25", "stirrups": "D10@900"}, "stirrup_spacing"),
        ({"bars": "4D25", "stirrups": "D12@350", "stirrup_angle": 85, "shear": 150}, "stirrup_spacing"),
        ({"bars": "2D25", "stirrups": "4D10@125"}, "stirrup_anchorage"),
        ({"h": 1400, "d": 1330, "as_": 2000, "stirrups": "D10@200"}, "side_bars"),
    ],
)
def test_detailing(beam_row, how, broken):
    assert broken in failing(beam_row(moment=100, **how))


def test_every_proposed_leg_has_a_bar(beam_row):
    found = beam_row(b=900, h=400, moment=150, shear=700)
    legs, top = (int(found.reinforcement[key].partition("Ø")[0]) for key in ("stirrups", "top"))
    assert found.status == "pass" and 2 < legs <= top


@pytest.mark.parametrize(("span", "width"), [(None, 300 + 16 * 60), (2400, 300 + 2400 / 4)])
def test_a_flange_is_cut_to_its_effective_width(beam_row, span, width):
    assert beam_row(moment=100, bf=3000, hf=60, span=span).values["flange_width"] == approx(width)
