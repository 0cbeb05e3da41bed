"""Beam-columns: the benchmarks of the AISC 360 Commentary, and Timoshenko's closed forms."""

from dataclasses import replace
from math import cos, cosh, inf, pi, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from solvers.analysis.forces import MOMENT
from solvers.analysis.second_order import solve_combinations
from solvers.sections.names import named_section
from tests.frames import FIXED, FOOT, INCH, KIP, KSI, PIN, STEEL, E, Model, beam

L = 28 * FOOT
BENCHMARK_STEEL = replace(STEEL, e=29000 * KSI, g=11200 * KSI)
IN_PLANE = replace(named_section("W14X48"), iy=1e10)  # the benchmarks are braced out of plane
EI = E * IN_PLANE.ix


def second_order(model, shear_deformation=False, tilt=(0, 0, 0)):
    return solve_combinations(model.solve(shear_deformation), np.ones((1, 1)), np.array([tilt], dtype=float))


def peak(results):
    return np.abs(results.forces.with_peaks()[:, 0, MOMENT]).max()


def cantilever(axial, lateral, material=STEEL):
    model = Model()
    model.bar("C", (0, 0, 0), (0, 0, L), IN_PLANE, material)
    model.support((0, 0, 0))
    model.force((0, 0, L), (lateral, 0, -axial))
    return model


@pytest.mark.parametrize(
    ("axial", "shear_deformation", "moment", "sway"),
    [
        *[(p, True, m, d) for p, m, d in [(0, 235, 0.202), (150, 270, 0.230), (300, 316, 0.269), (450, 380, 0.322)]],
        *[(p, False, m, d) for p, m, d in [(0, 235, 0.197), (150, 269, 0.224), (300, 313, 0.261), (450, 375, 0.311)]],
    ],
)
def test_aisc_benchmark_case_1(axial, shear_deformation, moment, sway):
    """Figure C-C2.2: pinned W14x48 under 0.2 kip/ft."""
    for split in (False, True):
        model = beam(L, section=IN_PLANE, material=BENCHMARK_STEEL)
        model.uniform(0, (0, 0, -0.2 * KIP / FOOT))
        model.force((L, 0, 0), (-axial * KIP,))
        if split:
            model.force((L / 2, 0, 0), (0,))
        results = second_order(model, shear_deformation)
        assert peak(results) / (KIP * INCH) == approx(moment, rel=0.005)
    assert -results.nodal[14, 0] / INCH == approx(sway, rel=0.01)


@pytest.mark.parametrize(
    ("axial", "shear_deformation", "moment", "sway"),
    [
        *[(p, True, m, d) for p, m, d in [(0, 336, 0.907), (100, 470, 1.34), (150, 601, 1.77), (200, 856, 2.60)]],
        *[(p, False, m, d) for p, m, d in [(0, 336, 0.901), (100, 469, 1.33), (150, 598, 1.75), (200, 848, 2.56)]],
    ],
)
def test_aisc_benchmark_case_2(axial, shear_deformation, moment, sway):
    """Figure C-C2.3: cantilever W14x48 with 1 kip at its tip."""
    results = second_order(cantilever(axial * KIP, KIP, BENCHMARK_STEEL), shear_deformation)
    assert peak(results) / (KIP * INCH) == approx(moment, rel=0.005)
    assert results.nodal[6, 0] / INCH == approx(sway, rel=0.007)


@pytest.mark.parametrize("ratio", [0.3, 0.9])
def test_timoshenko_beam_columns(ratio):
    axial = ratio * pi**2 * EI / L**2
    u = L / 2 * sqrt(axial / EI)

    def moment(load, left=PIN, right=(0, inf, inf, 0, 0, 0), sign=-1):
        model = beam(L, left, right, section=IN_PLANE)
        load(model)
        model.force((L, 0, 0), (sign * axial,))
        return peak(second_order(model))

    def uniform(model):
        model.uniform(0, (0, 0, -1))

    assert moment(uniform) == approx(L**2 / 8 * 2 * (1 / cos(u) - 1) / u**2, rel=1e-3)
    assert moment(uniform, sign=1) == approx(L**2 / 8 * 2 * (1 - 1 / cosh(u)) / u**2, rel=1e-3)
    assert moment(lambda m: m.point(0, L / 2, (0, 0, -1))) == approx(L / 4 * tan(u) / u, rel=1e-3)
    fixed = moment(uniform, FIXED, (0, *FIXED[1:]))
    assert fixed == approx(L**2 / 12 * 3 * (tan(u) - u) / (u**2 * tan(u)), rel=1e-3)
    one_end = moment(lambda m: m.force((0, 0, 0), (0, 0, 0, 0, 1e6)))
    assert one_end == approx(1e6 / sin(2 * u), rel=2e-3)


def test_out_of_plumbness_acts_as_a_lateral_load():
    axial = 100 * KIP
    k = sqrt(axial / EI)
    results = second_order(cantilever(axial, 0), tilt=(0.002, 0, 0))
    assert peak(results) == approx(0.002 * axial * tan(k * L) / k, rel=1e-3)


def test_a_leaning_column_loads_the_one_that_holds_it():
    model = cantilever(0, KIP)
    model.bar("Lean", (5000, 0, 0), (5000, 0, L), "W14X426", pins=(0, 1))
    model.bar("Tie", (0, 0, L), (5000, 0, L), "W14X426", pins=(0, 1))
    model.support((5000, 0, 0), PIN)
    model.force((5000, 0, L), (0, 0, -150 * KIP))
    assert peak(second_order(model)) == approx(KIP * L / (1 - 150 * KIP * L**2 / (3 * EI)), rel=1e-3)


@pytest.mark.parametrize("lateral", [0, KIP])
@pytest.mark.parametrize(("share", "buckles"), [(0.98, False), (1.02, True), (3.0, True)])
def test_buckling_is_found_even_where_no_load_excites_it(share, buckles, lateral):
    results = second_order(cantilever(share * pi**2 * EI / (2 * L) ** 2, lateral))
    assert bool(results.buckling) == buckles
    if buckles:
        assert results.buckling[0].ratio > 1 and results.buckling[0].node == 1
        assert peak(results) == approx(lateral * L, abs=1e-3)
