"""Each state of a doubly reinforced beam and of a T, against its closed form."""

import numpy as np
import pytest
from pytest import approx

from solvers.concrete.aba import Aba
from solvers.concrete.aci318.clauses import Aci
from solvers.concrete.strain import Outline, bending_strength
from solvers.model.options import ConcreteOptions

B, D, FC, FY = 300, 500, 25, 400
CODES = pytest.mark.parametrize(("rules", "phi_c", "phi_s"), [(Aci, 1.0, 1.0), (Aba, 0.6, 0.85)])


def positive_root(*coefficients):
    return max(np.roots(coefficients))


@CODES
@pytest.mark.parametrize(
    ("steel", "top", "inset", "tension_yields", "compression_yields"),
    [
        (3200, 600, 40, True, True),
        (2400, 1200, 70, True, False),
        (7000, 600, 40, False, True),
        (7000, 600, 160, False, False),
    ],
)
def test_doubly_reinforced(rules, phi_c, phi_s, steel, top, inset, tension_yields, compression_yields):
    concrete = 0.85 * phi_c * FC
    # Each bar's stress is u + v / c, so that equilibrium is a quadratic in c.
    u, v = (FY, 0) if tension_yields else (-600, 600 * D)
    u2, v2 = (FY, 0) if compression_yields else (600, -600 * inset)
    c = positive_root(
        concrete * B * 0.85, top * (phi_s * u2 - concrete) - steel * phi_s * u, phi_s * (top * v2 - steel * v)
    )
    assert (600 * (D - c) / c > FY, 600 * (c - inset) / c > FY) == (tension_yields, compression_yields)
    moment = concrete * B * 0.85 * c * (D - 0.85 * c / 2) + top * (phi_s * (u2 + v2 / c) - concrete) * (D - inset)
    block = rules(FC, ConcreteOptions()).block
    assert bending_strength(Outline(560, B), block, np.array([D, inset]), np.array([steel, top])) == approx((moment, c))


@CODES
@pytest.mark.parametrize(
    ("steel", "hf", "in_flange", "yields"),
    [(2000, 100, True, True), (4000, 80, False, True), (9000, 80, False, False), (12500, 350, True, False)],
)
def test_tee(rules, phi_c, phi_s, steel, hf, in_flange, yields):
    concrete, bf = 0.85 * phi_c * FC, 800
    width, overhang = (bf, 0) if in_flange else (B, concrete * (bf - B) * hf)
    u, v = (FY, 0) if yields else (-600, 600 * D)
    c = positive_root(concrete * width * 0.85, overhang - steel * phi_s * u, -steel * phi_s * v)
    assert (0.85 * c < hf, 600 * (D - c) / c > FY) == (in_flange, yields)
    moment = concrete * width * 0.85 * c * (D - 0.85 * c / 2) + overhang * (D - hf / 2)
    block = rules(FC, ConcreteOptions()).block
    assert bending_strength(Outline(560, B, bf, hf), block, np.array([D]), np.array([steel])) == approx((moment, c))
