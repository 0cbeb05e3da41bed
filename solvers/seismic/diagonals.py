"""Diagonals: sloping members from one joint of a frame to the next, and the upright planes that they lie in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Array, unit
from solvers.design.lines import Lines
from solvers.design.members import Member

NEAR = 50.0  # mm: work points this close are at one place
_FLATTEST, _STEEPEST = 0.17, 0.985  # sines of 10° and 80°


@dataclass(eq=False)
class Diagonal:
    """It runs through a crossing with another diagonal, and stops at every beam, column or support."""

    elements: list[int]
    nodes: list[int]  # from the bottom up
    members: list[Member]

    @property
    def ends(self) -> tuple[int, int]:
        return self.nodes[0], self.nodes[-1]

    @property
    def name(self) -> str:
        return "+".join(member.name for member in self.members)

    @property
    def forced(self) -> bool:
        return any(member.pieces[0].options.seismic for member in self.members)


class Layout:
    """The members of a model, by element."""

    def __init__(self, lines: Lines, members: list[Member]) -> None:
        self.lines, self.frame, self.members = lines, lines.frame, members
        self.owner = np.zeros(len(lines.frame), dtype=int)
        for index, member in enumerate(members):
            self.owner[member.elements] = index
        self.role = np.array([member.role for member in members])[self.owner]

    def members_of(self, elements: Array | list[int]) -> list[Member]:
        return [self.members[index] for index in dict.fromkeys(self.owner[elements].tolist())]


@dataclass(eq=False)
class Plane:
    layout: Layout
    axis: Array  # level, and towards +X or else +Y
    offset: float

    @cached_property
    def normal(self) -> Array:
        return np.array([-self.axis[1], self.axis[0], 0.0])

    @cached_property
    def s(self) -> Array:
        """By node, along the axis."""
        return np.asarray(self.layout.frame.xyz @ self.axis)

    @cached_property
    def holds(self) -> Array:
        """By element."""
        frame = self.layout.frame
        return np.asarray((np.abs(frame.xyz @ self.normal - self.offset) <= NEAR)[frame.nodes].all(axis=1))

    @cached_property
    def beams(self) -> Array:
        return np.flatnonzero(self.holds & np.isin(self.layout.role, ("beam", "link")))

    @cached_property
    def columns(self) -> Array:
        return np.flatnonzero(self.holds & (self.layout.role == "column"))

    def within(self, elements: Array, left: float, right: float, bottom: float, top: float) -> Array:
        """Those of the elements that lie wholly in a rectangle."""
        nodes = self.layout.frame.nodes[elements]
        s, z = self.s[nodes], self.layout.frame.xyz[nodes, 2]
        inside = (s >= left - NEAR) & (s <= right + NEAR) & (z >= bottom - NEAR) & (z <= top + NEAR)
        return np.asarray(elements[inside.all(axis=1)])


def _may_brace(member: Member, slope: float) -> bool:
    options = member.pieces[0].options
    return _FLATTEST < slope < _STEEPEST and options.seismic is not False and options.role in (None, "brace")


def find_diagonals(layout: Layout) -> dict[Plane, list[Diagonal]]:
    frame, lines = layout.frame, layout.lines
    sloping = np.zeros(len(frame), dtype=bool)
    for member in layout.members:
        sloping[member.elements] = _may_brace(member, abs(frame.axes[member.elements[0], 0, 2]))
    upward = frame.axes[:, 0] * np.sign(frame.axes[:, 0, 2:])
    ends = np.where(frame.axes[:, 0, 2:] > 0, frame.nodes, frame.nodes[:, ::-1])  # bottom, top
    level = np.abs(frame.axes[:, 0, 2]) < _FLATTEST

    def above(element: int) -> int | None:
        node = ends[element, 1]
        others = [e for e, _ in lines.meeting[node] if not sloping[e]]
        across = unit(np.array([-upward[element, 1], upward[element, 0], 0.0]))
        if lines.bears[node] or any(not level[e] or abs(frame.axes[e, 0] @ across) < 0.5 for e in others):
            return None
        onward = (e for e, _ in lines.meeting[node] if sloping[e] and ends[e, 0] == node)
        return next((e for e in onward if upward[e] @ upward[element] > 0.999), None)

    following = {element: above(element) for element in np.flatnonzero(sloping).tolist()}
    planes: dict[Plane, list[Diagonal]] = {}
    for start in sorted(following.keys() - set(following.values())):
        chain = [start]
        while (onward := following[chain[-1]]) is not None:
            chain.append(onward)
        diagonal = Diagonal(chain, [int(ends[start, 0]), *ends[chain, 1].tolist()], layout.members_of(chain))
        points = frame.xyz[list(diagonal.ends)]
        plane = next((p for p in planes if (np.abs(points @ p.normal - p.offset) <= NEAR).all()), None)
        if plane is None:
            axis = unit((points[1] - points[0]) * [1, 1, 0])
            axis *= np.sign(axis[0] if abs(axis[0]) > 0.02 else axis[1])
            plane = Plane(layout, axis, float(points[0] @ [-axis[1], axis[0], 0.0]))
        planes.setdefault(plane, []).append(diagonal)
    return planes
