"""Braced bays: the diagonals between two columns and two floors, and their layout."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from solvers.arrays import Array
from solvers.seismic.diagonals import NEAR, Diagonal, Plane

LOWEST_STOREY = 1800.0  # two chords closer than this are a truss
_DEEPEST_TRUSS = 2800.0
V_LAYOUTS = ("V", "inverted V", "two-storey X", "zipper")
Pair = tuple[int, int]  # a node on the left column and one on the right


@dataclass(eq=False)
class LinkSpan:
    elements: list[int]  # from left to right
    nodes: Pair
    length: float  # between centre lines
    column_ends: list[int]
    shear_sign: float  # of the moment's slope along the plane's axis, when the frame sways that way
    deep: bool  # longer than the beam is deep, so more than an eccentric gusset


@dataclass(eq=False)
class Bay:
    plane: Plane
    low: Pair
    high: Pair
    diagonals: list[Diagonal]
    layout: str = ""
    links: list[LinkSpan] = field(default_factory=list)

    def __post_init__(self) -> None:
        s, z = self.plane.s, self.plane.z
        self.left, self.right = (float(s[[self.low[side], self.high[side]]].mean()) for side in (0, 1))
        self.bottom, self.top = float(z[list(self.low)].mean()), float(z[list(self.high)].mean())
        self.beams = np.array([*self.plane.beam_between(*self.low), *self.plane.beam_between(*self.high)], dtype=int)

    @property
    def columns(self) -> Array:
        """From its top down to their feet."""
        plane = self.plane
        tops = plane.layout.frame.nodes[plane.columns]
        own = [
            (plane.stack[tops[:, 0]] == plane.stack[n]) & (plane.z[tops].max(axis=1) <= plane.z[n] + NEAR)
            for n in self.high
        ]
        return np.asarray(plane.columns[own[0] | own[1]])

    @property
    def struts(self) -> Array:
        """Upright members inside the bay, such as a zipper."""
        inside = self.plane.within(
            self.plane.columns, self.left + 2 * NEAR, self.right - 2 * NEAR, self.bottom, self.top
        )
        return np.setdiff1d(inside, self.columns)

    def end_kind(self, node: int) -> str:
        plane, lines = self.plane, self.plane.layout.lines
        frame = plane.layout.frame
        if node in frame.nodes[self.columns]:
            at_column = [frame.piece_of(e).section for e, _ in lines.meeting[node] if e in plane.columns]
            reach = max(section.depth for section in at_column if section)  # a work point may miss a joint by this
            corners = [n for n in (*self.low, *self.high) if plane.stack[n] == plane.stack[node]]
            if np.abs(plane.z[corners] - plane.z[node]).min() <= reach:
                return "corner"
            return "through" if plane.runs_through(node) else "column"
        if node in frame.nodes[self.beams]:
            return "beam"
        if lines.bears[node]:
            return "base"
        return "knee" if any(node in diagonal.nodes[1:-1] for diagonal in self.diagonals) else "loose"


def in_tension(plane: Plane, diagonal: Diagonal) -> float:
    """+1 if sway along the plane's axis stretches it, otherwise -1."""
    return float(np.sign(plane.s[diagonal.nodes[-1]] - plane.s[diagonal.nodes[0]]))


def find_bays(plane: Plane) -> list[Bay]:
    clusters = defaultdict(list)  # the two halves of a V stay together, even across a wind post
    for index, diagonal in enumerate(plane.diagonals):
        tips = [(side, n) for side, n in enumerate(diagonal.ends) if plane.under_beam[n]]
        clusters[tips[-1] if tips else (2, index)].append(diagonal)
    grouped: dict[tuple[Pair, Pair], list[Diagonal]] = defaultdict(list)
    for cluster in clusters.values():
        if corners := _corners(plane, cluster):
            grouped[corners] += cluster
    bays = sorted((Bay(plane, low, high, own) for (low, high), own in grouped.items()), key=lambda bay: bay.bottom)
    known: dict[Pair, LinkSpan] = {}
    for bay in bays:
        bay.layout = _layout(bay)
        if bay.layout in V_LAYOUTS:
            bay.links = _links(bay, known)
    bays = [bay for bay in bays if bay.layout]
    _name_stacked_layouts(bays)
    return bays


def _corners(plane: Plane, diagonals: list[Diagonal]) -> tuple[Pair, Pair] | None:
    """On the nearest column each side, the joints nearest to the diagonals' bottom and top."""
    frame, lines = plane.layout.frame, plane.layout.lines
    ends = [node for diagonal in diagonals for node in diagonal.ends]
    bottom, top = plane.z[ends].min(), plane.z[ends].max()
    middle, nodes = (bottom + top) / 2, frame.nodes[plane.columns]
    passing = (plane.z[nodes].min(axis=1) <= middle) & (plane.z[nodes].max(axis=1) >= middle)
    nodes = nodes[passing & (lines.on_column[nodes[:, 0]] | any(diagonal.forced for diagonal in diagonals))]
    left = nodes[plane.s[nodes].min(axis=1) <= plane.s[ends].min() + NEAR]
    right = nodes[plane.s[nodes].max(axis=1) >= plane.s[ends].max() - NEAR]
    if not len(left) or not len(right):
        return None
    found = []
    for side, heading in ((left, 1), (right, -1)):
        column = side[(heading * plane.s[side].mean(axis=1)).argmax(), 0]
        joints = plane.joints(int(column), heading)
        below, above = joints[plane.z[joints] < middle], joints[plane.z[joints] > middle]
        if not len(below) or not len(above):
            return None
        found.append([int(own[np.abs(plane.z[own] - z).argmin()]) for own, z in ((below, bottom), (above, top))])
    return None if found[0] == found[1] else ((found[0][0], found[1][0]), (found[0][1], found[1][1]))


def _layout(bay: Bay) -> str:
    """Empty for what is no braced bay."""
    kinds = [tuple(map(bay.end_kind, diagonal.ends)) for diagonal in bay.diagonals]
    every, height = {kind for pair in kinds for kind in pair}, bay.top - bay.bottom
    many = sum("beam" in pair and "column" not in pair for pair in kinds) > 2
    founded = bay.plane.layout.lines.bears[list(bay.low)].all() or any(d.forced for d in bay.diagonals)
    if (
        "loose" in every
        or every == {"column"}
        or (not founded and height < (_DEEPEST_TRUSS if many else LOWEST_STOREY))
    ):
        return ""
    if "knee" in every or any(set(pair) == {"column", "beam"} for pair in kinds):
        return "knee"
    if "column" in every:
        return "K"
    if "through" in every:
        return "X over two bays"
    if every == {"corner"}:
        return "X" if len({in_tension(bay.plane, d) for d in bay.diagonals}) == 2 else "single diagonal"
    return "inverted V" if any(top == "beam" for _, top in kinds) else "V"


def _links(bay: Bay, known: dict[Pair, LinkSpan]) -> list[LinkSpan]:
    """A link runs on from a brace's end, the way the brace is heading, to the next brace or column."""
    plane, found = bay.plane, []
    s, z, frame = plane.s, plane.z, plane.layout.frame
    tips = [(d, node) for d in bay.diagonals for node in d.ends if bay.end_kind(node) == "beam"]
    for diagonal, node in tips:
        at_top = node == diagonal.nodes[-1]
        other = diagonal.nodes[0] if at_top else diagonal.nodes[-1]
        heading = int(np.sign(s[node] - s[other]))
        column = (bay.high if at_top else bay.low)[heading > 0]
        stops = [n for d, n in tips if d is not diagonal and (n == d.nodes[-1]) == at_top]
        far = min(
            (n for n in (*stops, column) if (s[n] - s[node]) * heading >= -NEAR), key=lambda n: abs(s[n] - s[node])
        )
        key = (node, far) if heading > 0 else (far, node)
        elements = plane.beam_between(*key)
        if abs(s[far] - s[node]) <= NEAR or not elements or plane.runs_through(node, diagonal):
            continue
        if key not in known:
            # The link's shear balances the vertical part of the brace's force at their common node.
            lift = in_tension(plane, diagonal) * np.sign(z[other] - z[node])
            piece, length = frame.piece_of(elements[0]), float(abs(s[far] - s[node]))
            assert piece.section
            deep = length > piece.section.depth or piece.options.role == "link"
            known[key] = LinkSpan(elements, key, length, [far] * (far == column), float(lift * heading), deep)
        found.append(known[key])
    return list(dict.fromkeys(found))


def _name_stacked_layouts(bays: list[Bay]) -> None:
    chevrons = {d.nodes[-1]: bay for bay in bays if bay.layout == "inverted V" for d in bay.diagonals}
    for bay in bays:
        frame, first = bay.plane.layout.frame, bay.diagonals[0]
        if bay.layout == "V" and (below := chevrons.get(first.nodes[0])):
            bay.layout = below.layout = "two-storey X"
        if bay.layout == "single diagonal" and any(bay.plane.runs_through(n) == 2 for n in first.ends):
            bay.layout = "X over two bays"
        for apex in frame.nodes[bay.struts].ravel().tolist():
            if (
                apex in chevrons
                and chevrons[apex].layout == "inverted V"
                and not bay.plane.layout.lines.on_column[apex]
            ):
                chevrons[apex].layout = "zipper"


def eccentric_layout(bay: Bay) -> str:
    at_columns = sum(bool(link.column_ends) for link in bay.links)
    return ("centre link", "link at one column", "links at both columns")[min(at_columns, 2)]
