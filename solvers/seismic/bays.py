"""Braced bays: the diagonals between two columns and two floors, their layout and their links."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Array
from solvers.seismic.diagonals import NEAR, Diagonal, Plane

_LOWEST_STOREY = 1800.0  # two chords closer than this are a truss
V_LAYOUTS = ("V", "inverted V", "two-storey X", "zipper")


@dataclass(eq=False)
class LinkSpan:
    elements: list[int]  # from left to right
    nodes: tuple[int, int]
    length: float  # between centre lines
    column_ends: list[int]
    shear_sign: float  # of the moment's slope along the plane's axis, when the frame sways that way
    deep: bool  # longer than the beam is deep, so more than an eccentric gusset


@dataclass(eq=False)
class Bay:
    plane: Plane
    left: float
    right: float
    bottom: float
    top: float
    diagonals: list[Diagonal] = field(default_factory=list)
    layout: str = ""
    links: list[LinkSpan] = field(default_factory=list)

    @property
    def beams(self) -> Array:
        floors = (self.plane.within(self.plane.beams, self.left, self.right, z, z) for z in (self.bottom, self.top))
        return np.concatenate(list(floors))

    def columns(self, down_to: float) -> Array:
        sides = (self.plane.within(self.plane.columns, s, s, down_to, self.top) for s in (self.left, self.right))
        return np.concatenate(list(sides))

    @property
    def struts(self) -> Array:
        """Upright members inside the bay, such as a zipper."""
        return self.plane.within(self.plane.columns, self.left + 2 * NEAR, self.right - 2 * NEAR, self.bottom, self.top)

    def corners(self, z: float) -> list[int]:
        """The nodes of its two columns at a floor."""
        frame = self.plane.layout.frame
        nodes = np.unique(frame.nodes[self.columns(self.bottom)])
        return [node for node in nodes.tolist() if abs(frame.xyz[node, 2] - z) <= NEAR]


def in_tension(plane: Plane, diagonal: Diagonal) -> float:
    """+1 if sway along the plane's axis stretches it, otherwise -1."""
    return float(np.sign(plane.s[diagonal.nodes[-1]] - plane.s[diagonal.nodes[0]]))


class _Finder:
    def __init__(self, plane: Plane, diagonals: list[Diagonal]) -> None:
        self.plane, self.diagonals = plane, diagonals
        self.frame, self.lines = plane.layout.frame, plane.layout.lines
        self.z = self.frame.xyz[:, 2]
        self.on_beam, self.on_column = (np.zeros(len(self.z), dtype=bool) for _ in range(2))
        beams = np.setdiff1d(plane.beams, [e for diagonal in diagonals for e in diagonal.elements])
        self.on_beam[self.frame.nodes[beams]] = True
        self.on_column[self.frame.nodes[plane.columns]] = True
        self.floor_nodes = np.flatnonzero(self.on_column & (self.on_beam | self.lines.bears))

    def bounds(self, diagonal: Diagonal) -> tuple[int, int, int, int] | None:
        """The nearest columns on each side, and the nearest floors below and above."""
        s, z = self.plane.s[list(diagonal.ends)], self.z[list(diagonal.ends)]
        nodes = self.frame.nodes[self.plane.columns]
        passing = (self.z[nodes].min(axis=1) <= z.mean()) & (self.z[nodes].max(axis=1) >= z.mean())
        places = self.plane.s[nodes[passing & (self.lines.on_column[nodes[:, 0]] | diagonal.forced), 0]]
        left, right = places[places <= s.min() + NEAR], places[places >= s.max() - NEAR]
        if not len(left) or not len(right):
            return None
        at_sides = np.abs(self.plane.s[self.floor_nodes, None] - [left.max(), right.min()]).min(axis=1) <= NEAR
        floors, reach = self.z[self.floor_nodes[at_sides]], self._depth(diagonal.ends, self.plane.columns)
        below, above = floors[floors <= z[0] + reach], floors[floors >= z[1] - reach]
        return round(left.max()), round(right.min()), round(max(below, default=z[0])), round(min(above, default=z[1]))

    def _depth(self, nodes: tuple[int, ...], among: Array) -> float:
        """Of the members at these nodes; a work point may miss a joint by that much."""
        sections = [self.frame.piece_of(e).section for n in nodes for e, _ in self.lines.meeting[n] if e in among]
        return max((section.depth for section in sections if section), default=NEAR)

    def end_kind(self, bay: Bay, node: int) -> str:
        at_side = min(abs(self.plane.s[node] - side) for side in (bay.left, bay.right)) <= NEAR
        off_floor = min(abs(self.z[node] - floor) for floor in (bay.bottom, bay.top))
        if at_side and self.on_column[node]:
            beside = np.abs(self.plane.s[self.floor_nodes] - self.plane.s[node]) <= NEAR
            gaps = np.abs(self.z[self.floor_nodes[beside]] - self.z[node])
            if gaps.min(initial=np.inf) <= self._depth((node,), self.plane.columns):
                return "corner"
            through = [self.frame.axes[d.elements[0], 0] for d in self.diagonals if node in d.ends]
            runs_on = (np.abs(np.array(through) @ np.array(through).T) > 0.999).sum(axis=1) > 1
            return "through" if runs_on.all() else "column"
        if off_floor <= NEAR and (self.on_beam[node] or self.lines.bears[node]):
            return "beam" if self.on_beam[node] else "base"
        return "knee" if any(node in d.nodes[1:-1] for d in bay.diagonals) else "loose"

    def layout_of(self, bay: Bay) -> str:
        """Empty for what is no braced bay."""
        kinds = [tuple(self.end_kind(bay, node) for node in d.ends) for d in bay.diagonals]
        every = {kind for pair in kinds for kind in pair}
        truss = sum("beam" in pair and "column" not in pair for pair in kinds) > 2
        truss |= bay.top - bay.bottom < _LOWEST_STOREY
        if "loose" in every or (truss and not any(d.forced for d in bay.diagonals)):
            return ""
        if "knee" in every or any(set(pair) == {"column", "beam"} for pair in kinds):
            return "knee"
        if "column" in every:  # a sloping roof beam between two columns is no K
            return "K" if all(m.role == "brace" for d in bay.diagonals for m in d.members) else ""
        if "through" in every:
            return "X over two bays"
        if every == {"corner"}:
            return "X" if len({in_tension(self.plane, d) for d in bay.diagonals}) == 2 else "single diagonal"
        return "inverted V" if any(top == "beam" for _, top in kinds) else "V"

    def links_of(self, bay: Bay, known: dict[tuple[int, int], LinkSpan]) -> list[LinkSpan]:
        """A link runs on from a brace's end, the way the brace is heading, to the next brace or column."""
        s, found = self.plane.s, []
        tips = [(d, node) for d in bay.diagonals for node in d.ends if self.end_kind(bay, node) == "beam"]
        for diagonal, node in tips:
            other = diagonal.nodes[0] if node == diagonal.nodes[-1] else diagonal.nodes[-1]
            heading = np.sign(s[node] - s[other])
            stops = [s[n] for d, n in tips if d is not diagonal and abs(self.z[n] - self.z[node]) <= NEAR]
            gaps = [(stop - s[node]) * heading for stop in (*stops, bay.right if heading > 0 else bay.left)]
            far = s[node] + heading * min(gap for gap in gaps if gap >= -NEAR)
            left, right = sorted((s[node], far))
            elements = self.plane.within(self.plane.beams, left, right, self.z[node], self.z[node])
            if abs(far - s[node]) <= NEAR or not len(elements):
                continue
            nodes = sorted(self.frame.nodes[elements].ravel().tolist(), key=lambda n: s[n])
            key = nodes[0], nodes[-1]
            if key not in known:
                # The link's shear balances the vertical part of the brace's force at their common node.
                lift = in_tension(self.plane, diagonal) * np.sign(self.z[other] - self.z[node])
                piece, length = self.frame.piece_of(elements[0]), float(s[key[1]] - s[key[0]])
                assert piece.section
                known[key] = LinkSpan(
                    sorted(elements.tolist(), key=lambda e: s[self.frame.nodes[e]].mean()),
                    key,
                    length,
                    [n for n in key if self.end_kind(bay, n) == "corner"],
                    float(lift * heading),
                    length > piece.section.depth or piece.options.role == "link",
                )
            found.append(known[key])
        return list(dict.fromkeys(found))


def find_bays(plane: Plane, diagonals: list[Diagonal]) -> list[Bay]:
    finder = _Finder(plane, diagonals)
    grouped = defaultdict(list)
    for diagonal in diagonals:
        if bounds := finder.bounds(diagonal):
            grouped[bounds].append(diagonal)
    bays = [Bay(plane, *key, own) for key, own in sorted(grouped.items(), key=lambda item: item[0][2])]
    known: dict[tuple[int, int], LinkSpan] = {}
    for bay in bays:
        bay.layout = finder.layout_of(bay)
        if bay.layout in V_LAYOUTS:
            bay.links = finder.links_of(bay, known)
    bays = [bay for bay in bays if bay.layout]
    _name_stacked_layouts(bays)
    return bays


def _name_stacked_layouts(bays: list[Bay]) -> None:
    chevrons = {d.nodes[-1]: bay for bay in bays if bay.layout == "inverted V" for d in bay.diagonals[:1]}
    for bay in bays:
        frame = bay.plane.layout.frame
        if bay.layout == "V" and (below := chevrons.get(bay.diagonals[0].nodes[0])):
            bay.layout = below.layout = "two-storey X"
        for apex in frame.nodes[bay.struts].ravel().tolist():
            if apex in chevrons and chevrons[apex].layout == "inverted V":
                chevrons[apex].layout = "zipper"


def eccentric_layout(bay: Bay) -> str:
    at_columns = sum(bool(link.column_ends) for link in bay.links)
    return ("centre link", "link at one column", "links at both columns")[min(at_columns, 2)]
