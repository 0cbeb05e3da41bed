"""`bridge check concrete-column`, against hand calculations. The usual column is 400 × 400, fc 30, fy 400."""

from math import pi, sqrt

import pytest
from pytest import approx

import bridge
from tests.concrete.test_beam_table import failing
from tests.frames import check

GIVEN = {"bars": "8D20", "stirrups": "3D10@150"}
STEEL = 800 * pi


@pytest.mark.parametrize(("code", "concrete", "steel"), [("ACI", 0.65, 0.65), ("ABA", 0.6, 0.85)])
def test_axial_strength(column_row, code, concrete, steel):
    found = column_row(code=code, axial=-1000, length=0, **GIVEN)
    squash = concrete * 0.85 * 30 * (160e3 - STEEL) + steel * 400 * STEEL
    assert check(found, "concrete.compression").capacity == approx(0.8 * squash / 1e3)
    assert check(found, "concrete.interaction").ratio == approx(1e6 / squash, rel=0.01)
    assert found.status == "pass"


def test_tension_is_on_the_bars_alone(column_row):
    found = column_row(axial=950, **GIVEN)
    assert check(found, "concrete.tension").capacity == approx(0.9 * 0.4 * STEEL) and found.status == "fail"


@pytest.mark.parametrize(("other_end", "cm"), [(100, 1.0), (50, 0.8)])
def test_slenderness_magnifies_the_moment(column_row, other_end, cm):
    stiffness = (0.2 * 4700 * sqrt(30) * 400**4 / 12 + 200e3 * STEEL * 0.75 * 140**2) / 1.6
    delta = cm / (1 - 1e6 / (0.75 * pi**2 * stiffness / 5000**2))
    found = column_row(axial=-1000, moment=100, moment_other_end=other_end, length=5000, length_minor=0, **GIVEN)
    short = column_row(axial=-1000, moment=100 * delta, length=0, **GIVEN)
    assert delta > 1 and found.values["magnifier"] == approx(delta)
    assert check(found, "concrete.interaction").ratio == approx(check(short, "concrete.interaction").ratio)


def test_a_very_slender_column_fails_with_no_moment(column_row):
    assert {"slenderness", "interaction"} <= failing(column_row(axial=-1000, length=9000, **GIVEN))


def test_slenderness_needs_a_length(column_row):
    assert column_row(axial=-1000, **GIVEN).status == "incomplete"


@pytest.mark.parametrize("legs", [2, 3])
def test_shear_counts_the_legs_that_are_given(column_row, legs):
    found = column_row(axial=-480, shear=100, length=0, bars="12D20", stirrups=f"{legs}D10@150")
    vn = (0.17 * sqrt(30) + 3 / 6) * 400 * 340 + legs * 25 * pi * 400 * 340 / 150
    assert check(found, "concrete.shear").capacity == approx(0.75 * vn / 1e3)


@pytest.mark.parametrize(
    ("how", "broken"),
    [
        ({"bars": "4D20"}, {"column_steel"}),
        ({"stirrups": "D10@330"}, {"ties"}),
        ({"stirrups": "D8@150"}, {"ties"}),
        ({"bars": "4D28+4D12", "stirrups": "3D10@250"}, {"ties"}),
        ({"bars": "16D20", "stirrups": "D10@150"}, {"tie_legs"}),
        ({"b": None, "h": None, "diameter": 500, "bars": "7D20"}, set()),
        ({"shear": 240, "shear_minor": 250}, {"shear_biaxial"}),
        # ρs = 0.45 (500² / 420² - 1) 30 / 400 = 0.01408 allows a pitch of 51.9 mm.
        ({"b": None, "h": None, "diameter": 500, "spiral": "yes", "stirrups": "D10@50"}, set()),
        ({"b": None, "h": None, "diameter": 500, "spiral": "yes", "stirrups": "D10@55"}, {"spiral"}),
    ],
)
def test_limits(column_row, how, broken):
    assert failing(column_row(axial=-500, length=0, **(GIVEN | how))) == broken


def test_where_no_bars_work_a_size_is_suggested_that_does(column_row):
    forces = {"axial": -5000, "moment": 300, "length": 3000}
    found = column_row(**forces)
    assert found.status == "fail"
    assert column_row(b=found.values["suggested_width"], h=found.values["suggested_depth"], **forces).status == "pass"


@pytest.mark.parametrize(
    ("how", "named"),
    [
        ({"bars": "40D25"}, "do not fit"),
        ({"bars": "7D20"}, "even"),
        ({"bars": "12D25 in 3s"}, "bundles"),
        ({"diameter": 400}, "or diameter"),
    ],
)
def test_impossible_input_is_refused_by_name(column_row, how, named):
    with pytest.raises(bridge.InputError, match=named):
        column_row(axial=-100, **how)
