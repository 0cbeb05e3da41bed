"""What must hold for any frame."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from scipy.spatial.transform import Rotation

from solvers.analysis.cholesky import Cholesky
from solvers.analysis.forces import MOMENT
from solvers.analysis.second_order import solve_combinations
from solvers.model.loads import LineLoad
from tests.frames import Model, six


def random_frame(seed, turn=None, split=False, across=False):
    """A skew tower with random loads; also returns their sum."""
    rng = np.random.default_rng(seed)
    turn = np.eye(3) if turn is None else turn
    corners = np.array([[(x, y, z) for x, y in ((0, 0), (5, 0), (5, 4), (0, 4))] for z in (0, 3, 6)]) * 1000.0
    corners = (corners + rng.normal(0, 200, corners.shape)) @ turn.T
    model, total = Model(), np.zeros(3)
    for level in (1, 2):
        for i in range(4):
            model.support(corners[0, i])
            for other, pins in ((corners[level - 1, i], ()), (corners[level, i - 1], rng.choice(3, 1).tolist())):
                section = str(rng.choice(["HEB240", "BOX200x10", "L200x200x24"]))
                start = corners[level, i]
                piece = model.bar("M", start, other, section, pins=pins, z=list(turn @ rng.normal(size=3)))
                a, b = np.sort(rng.uniform(0, model.structure.pieces[piece].length, 2))
                first, last, point = rng.normal(0, [[5], [5], [2e4]], (3, 3)) @ turn.T
                if across:  # P-δ uses each element's mean axial force
                    x = model.structure.pieces[piece].axes[0]
                    first, last, point = (f - (f @ x) * x for f in (first, last, point))
                model.case().loads.append(LineLoad(piece, a, b, six(first), six(last)))
                model.point(piece, a / 2, [*point, *(turn @ rng.normal(0, 1e5, 3))])
                total += (first + last) / 2 * (b - a) + point
                if split:
                    model.force(start + 0.37 * (other - start), (0,))
            model.force(corners[level, i], turn @ [0, 0, -1e5])
            total += turn @ [0, 0, -1e5]
    return model, total


@pytest.mark.parametrize("seed", range(5))
def test_reactions_balance_the_loads(seed):
    model, total = random_frame(seed)
    assert model.solve().reactions[0] == approx(-total, rel=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_turning_the_whole_model_changes_no_force(seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    plain, turned = (random_frame(seed, t)[0].solve().forces.values for t in (None, turn))
    assert turned == approx(plain, rel=1e-6, abs=1)


@pytest.mark.parametrize("seed", range(5))
def test_subdividing_members_changes_no_moment(seed):
    def peaks(split):
        cases = random_frame(seed, split=split, across=True)[0].solve()
        frame, found = cases.system.loading.frame, []
        for forces in (cases.forces, solve_combinations(cases, np.ones((1, 1)), np.zeros((1, 3))).forces):
            moments = np.abs(forces.with_peaks()[:, 0, MOMENT])
            found.append(np.maximum.reduceat(moments, forces.stations.first[frame.first[:-1]]))
        return found

    whole, split = peaks(False), peaks(True)
    assert split[0] == approx(whole[0], rel=1e-6)
    assert split[1] == approx(whole[1], rel=1e-3)


def test_the_block_factorisation_agrees_with_a_dense_solve():
    rng = np.random.default_rng(1)
    root = sparse.random_array((400, 400), density=0.004, random_state=rng)
    matrix, loads = (root @ root.T + sparse.eye_array(400)).tocsr(), rng.normal(size=(400, 3))
    assert Cholesky(matrix, np.arange(400) // 2, rng.normal(size=(200, 3))).solve(loads) == approx(
        np.linalg.solve(matrix.toarray(), loads)
    )


def test_working_in_blocks_of_elements_changes_nothing(monkeypatch):
    def solved():
        cases = random_frame(0)[0].solve()
        bowed = solve_combinations(cases, np.ones((1, 1)), np.zeros((1, 3))).forces
        return cases.displacements, cases.forces.with_peaks(), bowed.with_peaks()

    at_once = solved()
    monkeypatch.setattr("solvers.analysis.stations._BLOCK", 3)
    for in_blocks, expected in zip(solved(), at_once):
        assert in_blocks == approx(expected, rel=1e-9, abs=1e-6)
