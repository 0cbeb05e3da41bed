"""The solver against the textbook solutions for beams and frames."""

from math import inf

import numpy as np
import pytest
from pytest import approx

from solvers.analysis.forces import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, TORSION
from solvers.model.loads import LineLoad, NodeLoad, SelfWeight, TemperatureLoad
from solvers.model.structure import local_axes
from solvers.sections.names import named_section
from tests.frames import FIXED, PIN, ROLLER, STEEL, E, Model, beam, six

L, W, P = 6000.0, 10.0, 50e3
IPE = named_section("IPE300")
EI = E * IPE.ix


def along(results, component):
    return results.forces.with_peaks()[:, 0, component]


@pytest.mark.parametrize(
    ("left", "right", "hogging", "sagging", "shear", "sag"),
    [
        (PIN, ROLLER, 0, 1 / 8, 1 / 2, 5 / 384),
        (FIXED, FIXED, 1 / 12, 1 / 24, 1 / 2, 1 / 384),
        (FIXED, ROLLER, 1 / 8, 9 / 128, 5 / 8, 1 / 185),
        (FIXED, None, 1 / 2, 0, 1, 1 / 8),
    ],
)
def test_uniform_load(left, right, hogging, sagging, shear, sag):
    model = beam(L, left, right)
    model.uniform(0, (0, 0, -W))
    results = model.solve()
    assert along(results, MOMENT).min() == approx(-hogging * W * L**2, abs=1)
    assert along(results, MOMENT).max() == approx(sagging * W * L**2, abs=1)
    assert along(results, SHEAR).max() == approx(shear * W * L)
    assert results.displacements[:, 2].min() == approx(-sag * W * L**4 / EI, rel=0.015)
    assert results.reactions[0] == approx([0, 0, W * L], abs=1e-6)


def test_peak_of_a_triangular_load_falls_between_stations():
    model = beam(L)
    model.case().loads.append(LineLoad(0, 0, L, six((0, 0, 0)), six((0, 0, -W))))
    assert along(model.solve(), MOMENT).max() == approx(W * L**2 / (9 * 3**0.5), rel=1e-9)


def test_partial_load_on_a_fixed_beam():
    model = beam(L, FIXED, FIXED)
    model.case().loads.append(LineLoad(0, 0, L / 2, six((0, 0, -W)), six((0, 0, -W))))
    assert along(model.solve(), MOMENT)[[0, -1]] == approx([-11 * W * L**2 / 192, -5 * W * L**2 / 192])


def test_point_load_off_centre():
    a, b = 1700.0, L - 1700.0
    model = beam(L, FIXED, FIXED)
    model.point(0, a, (P, 0, -P))
    results = model.solve()
    moments = along(results, MOMENT)
    assert moments[[0, -1]] == approx([-P * a * b**2 / L**2, -P * a**2 * b / L**2])
    assert moments.max() == approx(2 * P * a**2 * b**2 / L**3)
    assert along(results, AXIAL)[[0, -1]] == approx([P * b / L, -P * a / L])


@pytest.mark.parametrize(("axis", "component"), [(4, MOMENT), (5, MOMENT_MINOR)])
def test_couple_at_midspan_of_a_fixed_beam(axis, component):
    model = beam(L, FIXED, FIXED)
    model.point(0, L / 2, 1e6 * np.eye(6)[axis])
    on_node = beam(L, FIXED, FIXED)
    on_node.force((L / 2, 0, 0), 1e6 * np.eye(6)[axis])
    moments = along(model.solve(), component)
    assert abs(moments[0]) == approx(0.25e6) and moments.max() == approx(0.5e6)
    assert moments[0] == approx(along(on_node.solve(), component)[0])


def test_torque_and_minor_bending_of_a_cantilever():
    model = beam(L, FIXED, None)
    model.force((L, 0, 0), (0, P, 0, 1e6))
    results = model.solve()
    assert along(results, TORSION) == approx(1e6)
    assert along(results, MOMENT_MINOR)[0] == approx(P * L)
    assert results.nodal[[7, 9], 0] == approx([P * L**3 / (3 * E * IPE.iy), 1e6 * L / (STEEL.g * IPE.j)])


def test_shear_deformation_of_a_simple_beam():
    model = beam(L)
    model.uniform(0, (0, 0, -W))
    expected = 5 * W * L**4 / (384 * EI) + W * L**2 / (8 * STEEL.g * 300 * 7.1)
    assert model.solve(shear_deformation=True).displacements[:, 2].min() == approx(-expected)


def test_end_springs_of_2ei_over_l_halve_the_fixed_end_moment():
    model = beam(L, FIXED, FIXED)
    piece = model.structure.pieces[0]
    piece.start_fixity = piece.end_fixity = (inf, inf, inf, inf, 2 * EI / L, inf)
    model.uniform(0, (0, 0, -W))
    assert along(model.solve(), MOMENT)[[0, -1]] == approx(-W * L**2 / 24)


def test_shear_release_makes_a_guided_end():
    model = beam(L, FIXED, FIXED)
    model.structure.pieces[0].end_fixity = (0, inf, 0, inf, inf, inf)
    model.uniform(0, (W, 0, -W))
    results = model.solve()
    assert along(results, MOMENT)[[0, -1]] == approx([-W * L**2 / 3, W * L**2 / 6])
    assert along(results, AXIAL)[[0, -1]] == approx([W * L, 0], abs=1e-6)


def test_a_spring_as_stiff_as_the_cantilever_takes_half_the_load():
    model = beam(L, FIXED, (0, 0, 3 * EI / L**3, 0, 0, 0))
    model.force((L, 0, 0), (0, 0, -P))
    results = model.solve()
    assert along(results, MOMENT)[0] == approx(-P * L / 2)
    assert results.reactions[0, 2] == approx(P)


def test_roller_on_a_45_degree_slope_squeezes_the_beam():
    model = beam(L, PIN, ROLLER)
    model.structure.nodes[1].support_axes = local_axes(np.array([1.0, 0, 1]))
    model.point(0, L / 2, (0, 0, -P))
    assert along(model.solve(), AXIAL) == approx(-P / 2)


def test_rigid_arm_turns_an_axial_load_into_a_moment():
    model = beam(L, FIXED, None)
    model.structure.nodes[1].xyz = np.array([L + 300, 0, 200.0])
    model.point(0, L + 100, (0, 0, -P))
    model.structure.cases[0].loads.append(LineLoad(0, L, L + 200, six((0, 0, -W)), six((0, 0, -W))))
    model.structure.cases[0].loads.append(NodeLoad(1, six((P, 0, 0))))
    expected = -P * 200 - P * (L + 100) - W * 200 * (L + 100)
    assert along(model.solve(), MOMENT)[0] == approx(expected)


def test_temperature_in_a_fixed_beam_and_a_free_one():
    fixed, free = beam(L, FIXED, FIXED), beam(L)
    for model in (fixed, free):
        model.case().loads.append(TemperatureLoad(0, 20, across_z=30))
    held, loose = fixed.solve(), free.solve()
    curvature = 1.2e-5 * 30 / 300
    assert along(held, AXIAL) == approx(-E * IPE.area * 1.2e-5 * 20)
    assert along(held, MOMENT) == approx(EI * curvature)  # the hot top is held in compression
    assert loose.displacements[:, 2].max() == approx(curvature * L**2 / 8)
    assert np.abs(loose.forces.values).max() < 1e-3


def test_self_weight_is_the_catalogue_mass():
    model = beam(L)
    model.case().loads.append(SelfWeight(np.array([0, 0, -1.0])))
    assert model.solve().applied[0, 2] == approx(-42.2 * 9.81 * 6, rel=0.002)


def test_an_equal_angle_deflects_along_its_principal_axes():
    angle = named_section("L4X4X1/4")
    model = beam(2000, FIXED, None, section=angle)
    model.force((2000, 0, 0), (0, 0, -100))
    results = model.solve()
    determinant = angle.ix * angle.iy - angle.ixy**2
    expected = 100 * 2000**3 / (3 * E * determinant) * np.array([angle.ixy, -angle.iy])
    assert results.nodal[7:9, 0] == approx(expected)
    assert results.forces.values[0, 0, MOMENT:] == approx([-2e5, 0], abs=1e-3)


def test_two_hinged_portal():
    """Kleinlogel: H = wL² / (4h (2k + 3)), with k = h/L for equal sections."""
    h = 4000.0
    model = Model()
    model.bar("B", (0, 0, h), (L, 0, h))
    for x in (0, L):
        model.bar("C", (x, 0, 0), (x, 0, h))
        model.support((x, 0, 0), PIN)
    model.uniform(0, (0, 0, -W))
    assert along(model.solve(), AXIAL)[0] == approx(-W * L**2 / (4 * h * (2 * h / L + 3)), rel=1e-3)


def test_a_node_on_a_span_splits_it():
    model = beam(2 * L)
    model.support((L, 0, 0), ROLLER)
    model.uniform(0, (0, 0, -W))
    assert along(model.solve(), MOMENT).min() == approx(-W * L**2 / 8)
