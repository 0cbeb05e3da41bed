"""Gathers the forces and lengths of like members into the arrays that an engine takes."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT_MINOR, SHEAR, Forces
from solvers.arrays import Array, ranges
from solvers.design.analysed import Analysed
from solvers.design.codes import STEEL_CODES
from solvers.design.demands import NEGLIGIBLE, Demands
from solvers.design.members import Member
from solvers.design.unbraced import UnbracedLengths
from solvers.model.options import DesignOptions
from solvers.model.results import Diagram

_BATCH = 200


def batches(members: list[Member]) -> Iterator[list[Member]]:
    alike = defaultdict(list)
    for member in members:
        piece = member.pieces[0]
        alike[piece.section, piece.material, piece.options, member.role, piece.acts_only_in].append(member)
    for group in alike.values():
        yield from (group[start : start + _BATCH] for start in range(0, len(group), _BATCH))


class DemandSource:
    """One set of combinations, for some of the members."""

    def __init__(
        self,
        analysed: Analysed,
        forces: Forces,
        names: list[str],
        options: DesignOptions,
        members: list[Member],
        lengths: UnbracedLengths | None = None,
    ) -> None:
        self._analysed, self._stations, self._names = analysed, forces.stations, names
        self._lengths = lengths or analysed.lengths
        self._forces = forces
        gradient = STEEL_CODES[options.steel_code].moment_gradient
        assert gradient
        elements = np.concatenate([member.elements for member in members])
        self._cb = np.empty((len(analysed.lines.frame), len(names)))
        self._cb[elements] = self._lengths.moment_gradients(analysed.lines, forces, elements, gradient)

    def along_members(self, forces: Array, rows: Array) -> Array:
        """In place: shear stays the slope of the moment where a piece runs against its member."""
        backwards = self._analysed.lines.sense[self._stations.element[rows]] < 0
        forces[backwards, :, SHEAR] *= -1
        forces[backwards, :, MOMENT_MINOR] *= -1
        return forces

    def demands(self, members: list[Member]) -> tuple[Array, Demands]:
        """Also the station of each row."""
        lines, spans, lengths, stations = self._analysed.lines, self._analysed.spans, self._lengths, self._stations
        elements = np.concatenate([member.elements for member in members])
        counts = np.diff(stations.first)[elements]
        rows = ranges(stations.first[elements], counts)
        owner = stations.element[rows]
        backwards = lines.sense[owner] < 0
        rows = np.where(backwards, stations.first[owner] + stations.first[owner + 1] - 1 - rows, rows)
        first = np.concatenate([[0], np.cumsum(counts)])[np.cumsum([0, *(len(m.elements) for m in members)])]
        at = lines.origin[owner] + lines.sense[owner] * stations.x[rows]
        forces = self.along_members(self._forces.with_peaks(rows), rows)
        forces[np.abs(forces) < NEGLIGIBLE] = 0.0
        piece, span = members[0].pieces[0], spans.of_element[owner, 0]
        assert piece.section and piece.material
        forces[lines.cast_in_wall[owner]] = 0.0
        if piece.acts_only_in == "tension":  # a rod goes slack or sags; it neither pushes nor bends
            forces = np.maximum(forces, 0.0) * np.eye(6)[AXIAL]
        return rows, Demands(
            piece.section,
            piece.material,
            piece.options,
            members[0].role,
            self._names,
            forces,
            first,
            position=at - np.repeat(at[first[:-1]], np.diff(first)),
            lx=lengths.lx[owner, None],
            ly=lengths.ly[owner, None],
            lz=lengths.lz[owner, None],
            lb=lengths.lb[owner, None],
            cb=np.full((len(rows), 1), piece.options.cb) if piece.options.cb else self._cb[owner],
            span=np.where(lines.in_wall[owner] != "", np.inf, spans.length[span])[:, None],
            cantilever=spans.open_ended[span, None],
            asked=frozenset({"steel.interaction"}),
        )


def diagrams(forces: Array, demands: Demands) -> list[Diagram]:
    """By member."""
    rows = np.column_stack([demands.position, forces.min(axis=1), forces.max(axis=1)])
    return [Diagram(rows[start:stop]) for start, stop in pairwise(demands.first.tolist())]
