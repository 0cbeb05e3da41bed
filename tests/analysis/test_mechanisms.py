"""What is refused as a mechanism, and what only looks like one."""

from math import inf

import numpy as np
import pytest
from pytest import approx

from solvers.analysis.forces import AXIAL, MOMENT
from solvers.model.errors import UnstableStructureError
from tests.frames import FIXED, PIN, Model, beam


@pytest.mark.parametrize("degrees", [0, 30, 90])
def test_a_plane_truss_needs_no_out_of_plane_supports(degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    left, right, top = (0, 0, 0), (8000 * c, 8000 * s, 0), (4000 * c, 4000 * s, 3000)
    model = Model()
    for a, b in ((left, top), (right, top), (left, right)):
        model.bar("T", a, b, pins=(0, 1))
    model.support(left, PIN)
    model.support(right, PIN)
    model.force(top, (0, 0, -60e3))
    assert model.solve().forces.values[0, 0, AXIAL] == approx(-50e3)


def test_a_tripod_has_free_rotations_at_every_node():
    model = Model()
    for angle in np.radians([10, 130, 250]):
        foot = (3000 * np.cos(angle), 3000 * np.sin(angle), 0)
        model.bar("Leg", foot, (0, 0, 4000), pins=(0, 1))
        model.support(foot, PIN)
    model.force((0, 0, 4000), (0, 0, -120e3))
    assert model.solve().forces.values[:, 0, AXIAL] == approx(-50e3)


def test_a_skew_beam_on_pins_may_spin_unless_a_torque_acts():
    model = Model()
    model.bar("B", (0, 0, 0), (3000, 4000, 0))
    model.support((0, 0, 0), PIN)
    model.support((3000, 4000, 0), PIN)
    model.force((1500, 2000, 0), (0, 0, -4000))
    assert model.solve().forces.values[:, 0, MOMENT].max() == approx(5e6)
    model.force((1500, 2000, 0), (0, 0, 0, 3e5, 4e5))
    with pytest.raises(UnstableStructureError, match=r'load case "Load".*turn about'):
        model.solve()


def test_a_sway_mechanism_names_its_node_and_direction():
    model = Model()
    model.bar("Beam", (0, 0, 3000), (0, 5000, 3000), pins=(0, 1))
    for y in (0, 5000):
        model.bar("Post", (0, y, 0), (0, y, 3000))
        model.support((0, y, 0), PIN)
    model.uniform(0, (0, 0, -1))
    with pytest.raises(UnstableStructureError, match=r"node N[12] at \(0, [05], 3\) m.*move along Y"):
        model.solve()


def test_a_plane_frame_loaded_across_its_plane_is_not_held():
    model = Model()
    model.bar("Beam", (0, 0, 3000), (5000, 0, 3000))
    for x in (0, 5000):
        model.bar("Post", (x, 0, 0), (x, 0, 3000))
        model.support((x, 0, 0), PIN)
    model.uniform(0, (0, 1, -1))
    with pytest.raises(UnstableStructureError, match="move along Y"):
        model.solve()


def test_a_cantilever_on_a_pin_falls():
    model = beam(left=PIN, right=None)
    model.uniform(0, (0, 0, -1))
    with pytest.raises(UnstableStructureError, match="move along Z"):
        model.solve()


@pytest.mark.parametrize("freedom", [0, 2])
def test_releases_that_let_a_member_slip_out(freedom):
    model = beam(left=FIXED, right=FIXED)
    piece = model.structure.pieces[0]
    piece.start_fixity = piece.end_fixity = tuple(0 if i == freedom else inf for i in range(6))
    model.uniform(0, (0, 0, -1))
    with pytest.raises(UnstableStructureError, match="releases of member B"):
        model.solve()


def test_torsion_released_at_both_ends_is_harmless():
    model = beam(left=FIXED, right=FIXED)
    piece = model.structure.pieces[0]
    piece.start_fixity = piece.end_fixity = (inf, inf, inf, 0, 0, 0)
    model.uniform(0, (0, 0, -8))
    assert model.solve().forces.values[:, 0, MOMENT].max() == approx(36e6)
