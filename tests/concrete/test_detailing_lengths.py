"""Lengths and limits, against the figures that ACI 318's tables and commentary give."""

import pytest
from pytest import approx

from solvers.concrete.aba import Aba
from solvers.concrete.aci318.clauses import Aci
from solvers.concrete.code import Tube, Web
from solvers.model.options import ConcreteOptions
from tests.frames import INCH, KSI

GRADE_60 = Aci(4 * KSI, ConcreteOptions(fy=60 * KSI, inch_pound=True))


@pytest.mark.parametrize(("size", "top", "diameters"), [(19.1, False, 37.9), (25.4, False, 47.4), (25.4, True, 61.7)])
def test_development_length(size, top, diameters):
    """Table 25.4.2.3 in inch-pound: 60000 / (25 or 20 × √4000). Its SI constants give up to 2.4 % less."""
    assert GRADE_60.development_length(size, top) == approx(diameters * size, rel=0.025)


def test_hook_length():
    """25.4.3.1 for a #8 bar: 60000 × 0.867 / (55 √4000) = 14.95 in."""
    assert GRADE_60.hook_length(INCH) == approx(14.95 * INCH, rel=0.01)


def test_bar_spacing():
    """R24.3.2: Grade 60 under 2 in of cover may be 10 in apart."""
    assert GRADE_60.bar_spacing(2 * INCH) == approx(10 * INCH, rel=0.02)


@pytest.mark.parametrize(
    ("code", "depth"), [(GRADE_60, 500), (Aba(25, ConcreteOptions()), 500), (Aba(25, ConcreteOptions(fy=300)), 423.9)]
)
def test_minimum_depth_of_a_simple_8_m_span(code, depth):
    assert code.minimum_depth(8000, 16) == approx(depth, rel=1e-3)


def test_shear_and_torsion_add_in_the_wall_of_a_box():
    """22.7.7.1(b), and 22.7.7.2 for a wall thinner than Aoh/ph = 125 mm."""
    for wall, twisting in ((150, 1e8 * 2000 / (1.7 * 250e3**2)), (100, 1e8 / (1.7 * 250e3 * 100))):
        stress, _ = GRADE_60.web_stress(Web(200, 500, 600, 2e5), Tube(36e4, 2400, 250e3, 2000, wall), 1e5, 1e8, 0.0)
        assert stress == approx(1.0 + twisting)
