"""First-order analysis: every load case on one factorisation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from solvers.analysis.cholesky import Cholesky, NotPositiveDefiniteError
from solvers.analysis.element import ROWS, ElementLaw, Rigidity, compatibility, element_law
from solvers.analysis.forces import Forces, displacements, internal_forces
from solvers.analysis.frame import Frame
from solvers.analysis.load_terms import load_terms
from solvers.analysis.mechanisms import free_motion_error, idle_rotations, mechanism_error
from solvers.analysis.restraints import model_plane, restraints, tie_stiffness
from solvers.analysis.spans import simple_spans
from solvers.analysis.stations import place_stations
from solvers.arrays import Array
from solvers.model.errors import UnstableStructureError
from solvers.model.loads import LoadCase

_TIED = 1e9  # N/mm


def full_rigidity(frame: Frame) -> Rigidity:
    ones = np.ones(len(frame))
    return Rigidity(ones, ones, np.inf * ones, np.stack([ones, ones]))


class Loading:
    """A frame with its load cases, ready for any stiffness."""

    def __init__(self, frame: Frame, cases: list[LoadCase]) -> None:
        self.frame, self.cases = frame, cases
        self.terms = load_terms(frame, cases)
        self.stations = place_stations(frame.length, self.terms)
        self.spans = simple_spans(frame, self.terms, self.stations)
        self.compatibility = compatibility(frame)


class System:
    """The factorised elastic stiffness."""

    def __init__(
        self,
        loading: Loading,
        rigidity: Rigidity,
        plane: Array | None,
        holds: sparse.csr_array | None = None,
        tied: float = _TIED,
    ) -> None:
        """`holds` is stiffness added on the nodes' global freedoms, and `tied` is that of the structure's ties."""
        self.loading, self.rigidity, self.plane = loading, rigidity, plane
        self.law = element_law(loading.frame, loading.spans, rigidity)
        held = restraints(loading.frame, plane)
        self._springs = (
            held.springs + tied * tie_stiffness(loading.frame) + loading.frame.shells.stiffness(rigidity.floors)
        )
        if holds is not None:
            self._springs += holds
        self._set_free(held.free)
        self.idle = held.free[:, :0]
        turns = held.turns
        while True:
            self.stiffness = self.assemble(self.law)
            try:
                self.factors = self.factorised(self.stiffness)
                return
            except NotPositiveDefiniteError:
                idle = idle_rotations(self.stiffness, turns)
                if not len(idle):
                    raise mechanism_error(loading.frame, self.stiffness, self.free) from None
            kept = np.setdiff1d(np.arange(len(turns)), idle)
            self.idle, turns = sparse.hstack([self.idle, self.free[:, idle]]).tocsc(), turns[kept]
            self._set_free(self.free[:, kept])

    def _set_free(self, free: sparse.csc_array) -> None:
        self.free = free
        self.deform = (self.loading.compatibility @ free).tocsr()
        self._lean = (self.loading.frame.shells.lean @ free).tocsr()
        self._gather = self.deform.T.tocsr()
        self._free_springs = (free.T @ self._springs @ free).tocsr()

    def factorised(self, stiffness: sparse.csr_array) -> Cholesky:
        return Cholesky(stiffness, self.free.indices[self.free.indptr[:-1]] // 6, self.loading.frame.xyz)

    def assemble(self, law: ElementLaw) -> sparse.csr_array:
        found = self._gather @ law.matrix() @ self.deform + self._free_springs
        if law.wall_pull is not None and len(law.wall_pull):
            found += self._lean.T @ sparse.diags_array(np.tile(law.wall_pull[:, 0], 2)) @ self._lean
        return found.tocsr()

    def deformations(self, solution: Array) -> Array:
        return np.asarray(self.deform @ solution).reshape(ROWS, len(self.loading.frame), -1)

    def resisted(self, law: ElementLaw, solution: Array) -> Array:
        """The stiffness times a solution, without assembling it."""
        natural = law.resist(self.deformations(solution)).reshape(self.deform.shape[0], -1)
        found: Array = self._gather @ natural + self._free_springs @ solution
        if law.wall_pull is not None and len(law.wall_pull):
            found += self._lean.T @ (np.tile(law.wall_pull, (2, 1)) * (self._lean @ solution))
        return found

    def loads(self, law: ElementLaw, on_nodes: Array) -> Array:
        fixed = law.fixed.reshape(-1, on_nodes.shape[1])
        return np.asarray(self.free.T @ on_nodes - self.deform[: len(fixed)].T @ fixed)


@dataclass(frozen=True)
class LinearResults:
    """By load case."""

    system: System
    nodal: Array  # global freedom × case
    natural: Array
    applied: Array  # case × xyz
    reactions: Array

    @cached_property
    def forces(self) -> Forces:
        loading = self.system.loading
        return Forces(loading.stations, internal_forces(loading.frame, loading.stations, loading.spans, self.natural))

    @cached_property
    def displacements(self) -> Array:
        loading = self.system.loading
        return displacements(loading.frame, loading.stations, loading.spans, self.natural, self.system.law, self.nodal)


def stable_system(loading: Loading, rigidity: Rigidity) -> System:
    """A 2D model is held in its plane; a single line of members only if it would otherwise fall over."""
    plane, straight = model_plane(loading.frame, loading.terms)
    if straight and plane is not None:
        try:
            return System(loading, rigidity, None)
        except UnstableStructureError:
            pass
    return System(loading, rigidity, plane)


def unsolved(loading: Loading, rigidity: Rigidity) -> LinearResults:
    """For a frame that cannot be analysed: every node held, and every span simply supported."""
    count, cases = 6 * len(loading.frame.xyz), len(loading.cases)
    plane, straight = model_plane(loading.frame, loading.terms)
    system = System(loading, rigidity, None if straight else plane, sparse.eye_array(count, format="csr") * _TIED**2)
    none = np.zeros((cases, 3))
    return LinearResults(system, np.zeros((count, cases)), np.zeros((ROWS, len(loading.frame), cases)), none, none)


def solve_cases(system: System) -> LinearResults:
    solution = system.factors.solve(system.loads(system.law, system.loading.spans.on_nodes))
    return balanced_results(system, system.free @ solution, system.law.forces(system.deformations(solution)))


def balanced_results(system: System, nodal: Array, natural: Array, in_shells: Array | None = None) -> LinearResults:
    """Refuses a solution whose reactions miss its loads. `in_shells` are another solver's forces on the nodes."""
    loading = system.loading
    frame, on_nodes = loading.frame, loading.spans.on_nodes
    unbalanced = loading.compatibility.T @ natural.reshape(-1, len(loading.cases)) - on_nodes
    unbalanced += frame.shells.stiffness(system.rigidity.floors) @ nodal if in_shells is None else in_shells

    size = max(float(np.ptp(frame.xyz[frame.used], axis=0).max()), 1.0)
    levers = np.tile([1, 1, 1, size, size, size], len(frame.xyz))[:, None]
    fixed = np.abs(system.law.fixed) / np.array([1, size, size, size, size, size])[:, None, None]
    scale = np.abs(on_nodes / levers).sum(axis=0) + fixed.sum(axis=(0, 1)) + 1e-3
    spinning = system.idle @ (system.idle.T @ unbalanced)
    for index in np.flatnonzero(np.abs(spinning).max(axis=0) > 1e-6 * scale * frame.length.mean()):
        raise free_motion_error(frame, spinning[:, index], f' under load case "{loading.cases[index].name}"')

    supported = frame.used & np.array([any(node.support) for node in frame.structure.nodes])
    reacting = frame.used if system.plane is not None else supported
    reactions = unbalanced.reshape(len(frame.xyz), 6, -1) * reacting[:, None, None]
    if system.plane is not None:  # away from the supports, only the hold across the plane may react
        across = np.outer(system.plane, system.plane)
        reactions[~supported, :3] = across @ reactions[~supported, :3]
        reactions[~supported, 3:] -= across @ reactions[~supported, 3:]
    applied = on_nodes.reshape(reactions.shape) * frame.used[:, None, None]
    _require_equilibrium(loading, applied + reactions, size, scale)
    return LinearResults(system, nodal, natural, applied[:, :3].sum(axis=0).T, reactions[:, :3].sum(axis=0).T)


def _require_equilibrium(loading: Loading, external: Array, size: float, scale: Array) -> None:
    frame = loading.frame
    levers = (frame.xyz - frame.xyz[frame.used].mean(axis=0))[:, :, None]
    moments = (external[:, 3:] + np.cross(levers, external[:, :3], axis=1)).sum(axis=0) / size
    error = np.abs(np.vstack([external[:, :3].sum(axis=0), moments])).max(axis=0) / scale
    for index in np.flatnonzero(~(error < 1e-4)):
        raise UnstableStructureError(
            f'The reactions of load case "{loading.cases[index].name}" miss its loads by {error[index]:.2%}. '
            "The structure is close to a mechanism, or joins very stiff to very soft members: "
            "look for very short members and very soft springs."
        )
