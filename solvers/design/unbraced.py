"""Unbraced lengths from what really holds each line, and the moment diagram between those points."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.analysis.forces import Forces
from solvers.arrays import Array, ranges, unit
from solvers.design.lines import UPRIGHT, Line, Lines

_STUB_DEPTHS = 1.5  # a purlin on a post this short still braces the member below


@dataclass(frozen=True)
class UnbracedLengths:
    """By element. Segments are the stretches between lateral braces; an element may lie in several."""

    lx: Array
    ly: Array
    lz: Array
    lb: Array
    segment_first: Array  # each element's first segment, and one past the last
    segments: Array  # segment × (low, high) on the lines' coordinate
    uniform: Array  # by element: the braces' places are unknown or an end is free, so Cb = 1

    def moment_gradients(
        self, lines: Lines, forces: Forces, elements: Array, gradient: Callable[[Array], Array]
    ) -> Array:
        """Element × combination: Cb of the segment that is nearest to buckling.

        `gradient` takes the largest moment and those at the quarter points, as magnitudes.
        """
        counts = np.diff(self.segment_first)[elements]
        distinct, back = np.unique(
            self.segments[ranges(self.segment_first[elements], counts)], axis=0, return_inverse=True
        )
        low, high = distinct.T
        points = low + np.array([1e-6, 0.25, 0.5, 0.75, 1 - 1e-6])[:, None] * (high - low)
        sampled = np.abs([forces.moment_at(*lines.locate(row)) for row in points])
        rows, first = lines.stations_within(forces.stations, low, high)
        largest = np.maximum(sampled.max(axis=0), np.maximum.reduceat(np.abs(forces.peak_moments[0, rows]), first[:-1]))
        cb = gradient(np.stack([largest, *sampled[1:4]]))[back.ravel()]
        need, starts = largest[back.ravel()] / cb, np.cumsum(counts) - counts
        worst = np.repeat(np.maximum.reduceat(need, starts), counts, axis=0)
        found = np.minimum.reduceat(np.where(need >= worst * (1 - 1e-9), cb, np.inf), starts)
        return np.where(self.uniform[elements, None], 1.0, found)


def unbraced_lengths(lines: Lines, plane: Array | None, sway_analysed: bool, overhanging: Array) -> UnbracedLengths:
    """`overhanging` marks the elements of spans whose end nothing carries."""
    frame = lines.frame
    lengths = np.zeros((len(frame), 4))
    uniform = np.zeros(len(frame), dtype=bool)
    segments: list[list[tuple[float, float]]] = [[] for _ in range(len(frame))]
    for number, line in enumerate(lines.all):
        holds = [_holding_directions(lines, number, i, plane) for i in range(1, len(line.elements))]
        free = lines.free_ends(line)
        for i, element in enumerate(line.elements):
            piece = frame.piece_of(element)
            major, minor = (_stretch(line, holds, i, piece.axes[axis], free) for axis in (2, 1))
            # The direct analysis method finds a flagpole's sway itself; otherwise a free end has K = 2.
            k = 1.0 if sway_analysed and lines.upright[element] else 2.0
            lx, ly = ((high - low) * (k if open_ended else 1.0) for low, high, open_ended in (major, minor))
            low, high, cantilever = minor
            options, between = piece.options, high - low
            found = (lx, ly, ly, between)
            given = (options.lx, options.ly, options.lz, options.lb)
            lengths[element] = [auto if value is None else value for auto, value in zip(found, given)]
            bays = between / options.lb if options.lb else 1.0
            even = 1 <= round(bays) <= 50 and abs(bays / round(bays) - 1) < 0.02
            uniform[element] = cantilever or overhanging[element] or not even
            steel = piece.made_of("steel")
            if steel and options.lb is None and between < line.at[-1] - line.at[0] and not lines.upright[element]:
                _note_framing(lines, line, (low, high), piece.name)
            braces = np.linspace(low, high, round(bays) + 1) if even and bays > 1.5 else (low, high)
            segments[element] = [(a, b) for a, b in itertools.pairwise(braces) if b > line.at[i] and a < line.at[i + 1]]
    first = np.concatenate([[0], np.cumsum([len(own) for own in segments])])
    lx_all, ly_all, lz_all, lb_all = lengths.T
    stretches = np.array([segment for own in segments for segment in own])
    return UnbracedLengths(lx_all, ly_all, lz_all, lb_all, first, stretches, uniform)


def _note_framing(lines: Lines, line: Line, stretch: tuple[float, float], name: str) -> None:
    ends = [node for node, at in zip(line.nodes[1:-1], line.at[1:-1]) if at in stretch]
    if any(not lines.on_column[node] and not lines.bears[node] for node in ends):
        lines.frame.structure.notices.add(
            "braced-by-framing",
            "Members and restraints along these count as lateral braces. A deck or plan bracing must anchor them; "
            "if none does, set `unbraced_length`.",
            name,
        )


def _stretch(
    line: Line, holds: list[Array], i: int, direction: Array, free: tuple[bool, bool]
) -> tuple[float, float, bool]:
    """Between the nearest nodes each side of element `i` that are held in `direction`."""

    def held(node: int) -> bool:
        return bool(direction @ holds[node - 1] @ direction > UPRIGHT**2)

    last = len(line.elements)
    low = next((node for node in range(i, 0, -1) if held(node)), 0)
    high = next((node for node in range(i + 1, last) if held(node)), last)
    return line.at[low], line.at[high], (low == 0 and free[0]) or (high == last and free[1])


def _holding_directions(lines: Lines, number: int, i: int, plane: Array | None) -> Array:
    """The projector onto the directions across the line in which its node `i` is held."""
    frame, line = lines.frame, lines.all[number]
    node, element = line.nodes[i], line.elements[i]
    along_wall = all(lines.in_wall[line.elements[i - 1 : i + 1]])
    if lines.in_slab[node] if lines.upright[element] else lines.on_column[node] and not along_wall:
        return np.eye(3)
    others = [e for e in lines.others(node, number) if frame.piece_of(element).seated or not frame.piece_of(e).seated]
    section = frame.piece_of(element).section
    assert section
    for stub in [e for e in others if frame.length[e] <= _STUB_DEPTHS * section.depth]:
        others += [e for far in frame.nodes[stub] if far != node for e in lines.others(far, number)]
    subdivision = lines.plane_frame and len(lines.meeting[node]) == 2 and not lines.bears[node]
    directions = [frame.axes[others, 0], lines.restrained(node)[: 0 if subdivision else 3]]
    if plane is not None and (lines.bears[node] or (others and lines.on_column[node])):
        directions.append(plane[None])
    along = frame.axes[element, 0]
    across = np.vstack(directions) @ (np.eye(3) - np.outer(along, along))
    across = unit(across[np.linalg.norm(across, axis=1) > 0.25])
    amount, axes = np.linalg.eigh(across.T @ across)
    return np.asarray(axes[:, amount > 0.15] @ axes[:, amount > 0.15].T)
