"""Second-order analysis of many combinations at once, with the elastic factorisation as preconditioner."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, eigsh

from solvers.analysis.cholesky import NotPositiveDefiniteError
from solvers.analysis.element import ElementLaw, element_law
from solvers.analysis.forces import Forces, internal_forces
from solvers.analysis.linear import LinearResults, System
from solvers.arrays import Array

_BATCH = 60_000  # elements × combinations solved together; bounds the memory
_FEWEST = 8  # combinations, since a pass through the factors costs nearly as much for one
_ROUNDS, _STEPS = 25, 400


@dataclass(frozen=True)
class Buckling:
    """A combination with no stable equilibrium."""

    column: int
    ratio: float  # its load over the elastic buckling load; at least 1
    elements: Array  # those that drive the mode
    node: int


@dataclass(frozen=True)
class SecondOrderResults:
    """A combination that buckles keeps its first-order forces."""

    forces: Forces
    nodal: Array
    euler_ratio: Array  # element × combination
    buckling: list[Buckling]


def solve_combinations(
    cases: LinearResults, factors: Array, tilt: Array, progress: Callable[[float], None] = lambda _: None
) -> SecondOrderResults:
    """`factors` is case × combination; `tilt` (combination × xyz) is the out-of-plumbness of each."""
    system, loading = cases.system, cases.system.loading
    count = factors.shape[1]
    values = np.empty((6, len(loading.stations.x), count)).transpose(1, 2, 0)
    nodal, axial = np.empty((len(cases.nodal), count)), np.empty((len(loading.frame), count))
    euler_ratio, settled = np.empty_like(axial), np.empty(count, dtype=bool)
    batches = np.array_split(np.arange(count), -(-count // max(_BATCH // len(loading.frame), _FEWEST)))
    for batch in batches:
        found = _solve_batch(cases, factors[:, batch], tilt[batch], values[:, batch[0] : batch[-1] + 1])
        nodal[:, batch], axial[:, batch], euler_ratio[:, batch], settled[batch] = found
        progress((batch[-1] + 1) / count)

    first_order = cases.natural[0] @ factors
    axial[:, ~settled] = first_order[:, ~settled]
    axial = np.vstack([axial, loading.frame.shells.pull @ cases.nodal @ factors])  # the walls' rows come last
    unstable = sorted({*np.flatnonzero(~settled).tolist(), *_unstable(system, axial, np.flatnonzero(settled))})
    if unstable:
        values[:, unstable] = np.einsum("skf,kc->scf", cases.forces.values, factors[:, unstable])
        nodal[:, unstable], euler_ratio[:, unstable] = cases.nodal @ factors[:, unstable], 0.0
    buckling = [_buckling(system, axial[:, [column]], column) for column in unstable]
    return SecondOrderResults(Forces(loading.stations, values), nodal, euler_ratio, buckling)


def _solve_batch(cases: LinearResults, factors: Array, tilt: Array, forces: Array) -> tuple[Array, Array, Array, Array]:
    """Fills `forces`."""
    system, loading = cases.system, cases.system.loading
    frame, spans = loading.frame, loading.spans.combined(factors)
    axial = cases.natural[0] @ factors
    on_nodes = spans.on_nodes + _notional_loads(system, axial, tilt)
    solution = system.free.T @ (cases.nodal @ factors)
    wall_pull = frame.shells.pull @ cases.nodal @ factors
    on_nodes -= frame.shells.lean.T @ np.vstack([wall_pull * tilt[:, 0], wall_pull * tilt[:, 1]])
    stable = np.ones(factors.shape[1], dtype=bool)
    for _ in range(_ROUNDS):
        law = replace(element_law(frame, spans, system.rigidity, axial * stable), wall_pull=wall_pull * stable)
        solution, solved = _conjugate_gradients(system, law, system.loads(law, on_nodes), solution)
        natural = law.forces(system.deformations(solution))
        stable &= solved
        steady = np.abs(natural[0] - axial).max(axis=0) <= 1e-4 * np.abs(axial).max(axis=0) + 1.0
        axial = natural[0]
        if steady[stable].all():
            break
    internal_forces(frame, loading.stations, spans, natural, law, out=forces)
    return system.free @ solution, axial, law.euler_ratio.max(axis=0), stable & steady


def _notional_loads(system: System, axial: Array, tilt: Array) -> Array:
    """AISC 360-22 C2.2b: each level is pushed in proportion to the weight it hands to the members below."""
    frame = system.loading.frame
    push = -(axial * frame.axes[:, 0, 2:])[:, None] * tilt.T
    loads = np.zeros((len(frame.xyz), 6, len(tilt)))
    np.add.at(loads[:, :3], frame.nodes[:, 1], push)
    np.add.at(loads[:, :3], frame.nodes[:, 0], -push)
    return loads.reshape(-1, len(tilt))


def _conjugate_gradients(system: System, law: ElementLaw, loads: Array, start: Array) -> tuple[Array, Array]:
    """Each column has its own stiffness. One that shows negative stiffness is given up."""
    solution = start.copy()
    residual = loads - system.resisted(law, solution)
    direction = system.factors.solve(residual)
    error = (residual * direction).sum(axis=0)
    enough = 1e-13 * (np.abs((loads * solution).sum(axis=0)) + error)
    positive = np.ones(len(error), dtype=bool)
    for _ in range(_STEPS):
        active = positive & (error > enough)
        if not active.any():
            break
        resisted = system.resisted(law, direction)
        curvature = (direction * resisted).sum(axis=0)
        positive &= ~active | (curvature > 0)
        active &= positive
        step = active * error / np.where(active, curvature, 1.0)
        solution += step * direction
        residual -= step * resisted
        correction = system.factors.solve(residual)
        error, previous = (residual * correction).sum(axis=0), error
        direction = correction + active * error / np.where(active, previous, 1.0) * direction
    return solution, positive & (error <= enough)


def _tangent_law(system: System, axial: Array) -> ElementLaw:
    loading = system.loading
    unloaded = loading.spans.combined(np.zeros((len(loading.cases), 1)))
    count = len(loading.frame)
    return replace(element_law(loading.frame, unloaded, system.rigidity, axial[:count]), wall_pull=axial[count:])


def _unstable(system: System, axial: Array, columns: Array) -> list[int]:
    """Finds buckling that the loads did not excite. If the worst compressions together are stable, all are."""
    if not len(columns):
        return []
    try:
        system.factorised(system.assemble(_tangent_law(system, axial[:, columns].min(axis=1, keepdims=True))))
    except NotPositiveDefiniteError:
        if len(columns) == 1:
            return [int(columns[0])]
        return [found for half in np.array_split(columns, 2) for found in _unstable(system, axial, half)]
    return []


def _buckling(system: System, axial: Array, column: int) -> Buckling:
    law, elastic = _tangent_law(system, axial), system.stiffness
    softening, size = elastic - system.assemble(law), elastic.shape[0]
    if size < 200:
        ratios, modes = eigh(softening.toarray(), elastic.toarray())
    else:
        inverse = LinearOperator(elastic.shape, lambda v: system.factors.solve(v.reshape(-1, 1)), dtype=float)
        start = np.random.default_rng(0).normal(size=size)
        ratios, modes = eigsh(softening, 1, elastic, Minv=inverse, which="LA", tol=1e-3, v0=start)
    shape = system.deformations(modes[:, -1:])
    released = (shape * (system.law.resist(shape) - law.resist(shape))).sum(axis=0)[:, 0]
    moves = np.linalg.norm((system.free @ modes[:, -1]).reshape(-1, 6), axis=1)
    in_all = (modes[:, -1] @ (softening @ modes[:, -1])).item()  # a wall may buckle by itself
    drivers = np.flatnonzero(released >= max(0.1 * released.max(), 1e-6 * in_all))
    return Buckling(column, max(float(ratios[-1]), 1.001), drivers, int(moves.argmax()))
