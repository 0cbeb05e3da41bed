"""Diagrams along the elements, from a record's end forces and the loads on each span."""

from dataclasses import replace

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT, SHEAR, Forces, internal_forces
from solvers.analysis.linear import Loading
from solvers.arrays import Array, ranges
from solvers.model.record import Record

_COMPONENTS = [0, 3, 2, 1, 4, 5]  # of an end force, in the order of the internal forces
_SIGNS = np.array([[-1, -1, 1, 1, 1, -1], [1, 1, -1, -1, -1, 1]])


class RecordedDiagrams:
    """A long record is too large to hold at every station, so its diagrams are made a few elements at a time."""

    def __init__(self, loading: Loading, record: Record) -> None:
        frame, steps = loading.frame, len(record.names)
        self._frame, self._stations, self._record = frame, loading.stations, record
        self._factors = np.array([record.factors.get(case.name, np.zeros(steps)) for case in loading.cases])
        unheld = np.zeros((6, len(frame), len(loading.cases)))
        self._spans = internal_forces(frame, loading.stations, loading.spans, unheld).transpose(2, 0, 1)
        self._peaked = frame.per_element([1 + (p.options.span_load == "point") for p in frame.structure.pieces])

    def axial_range(self) -> tuple[Array, Array]:
        axial = self._record.end_forces[..., 0] * _SIGNS[:, 0].astype(np.float32)
        return axial.min(axis=(1, 2))[self._frame.piece], axial.max(axis=(1, 2))[self._frame.piece]

    def _ends(self, elements: Array) -> Array:
        """Component × end × element × step."""
        own = self._record.end_forces[self._frame.piece[elements]]
        return np.ascontiguousarray((own[..., _COMPONENTS] * _SIGNS).transpose(3, 2, 0, 1), dtype=float)

    def on(self, elements: Array, bowed: bool = False) -> Forces:
        """Only these elements have stations. `bowed` adds the P-δ between each one's ends."""
        whole, frame, elements = self._stations, self._frame, np.unique(elements)
        counts = np.diff(whole.first)[elements]
        rows, own, last = ranges(whole.first[elements], counts), np.repeat(range(len(counts)), counts), counts.cumsum()
        first = np.searchsorted(whole.element[rows], np.arange(len(frame) + 1))
        stations = replace(whole, element=whole.element[rows], x=whole.x[rows], after=whole.after[rows], first=first)
        values, xi = self._spans[:, rows] @ self._factors, whole.xi[rows, None]
        rest = self._ends(elements) - values[:, [last - counts, last - 1]]
        # Shear that the known loads do not explain comes from one that is not known. A point load doubles the bound.
        unknown = (rest[SHEAR:MOMENT, 0] - rest[SHEAR:MOMENT, 1]) * (frame.length * self._peaked)[elements, None]
        for component in np.flatnonzero(rest.any(axis=(1, 2, 3))):
            start, end = rest[component]
            values[component] += start[own] + (end - start)[own] * xi
        values[MOMENT:] += unknown[:, own] * (xi * (1 - xi) / 2)
        if bowed:
            compression = np.maximum(-np.minimum(values[AXIAL, last - counts], values[AXIAL, last - 1]), 0.0)
            ratio = np.minimum(compression * (frame.length**2 / (np.pi**2 * frame.ei))[:, elements, None], 0.9)
            # The moment's first sine wave grows by 1/(1 − P/Pe). The sine is zero where two elements meet.
            sine = np.sin(np.pi * xi)
            wave = 2 * np.add.reduceat(values[MOMENT:] * sine * np.gradient(xi, axis=0), last - counts, axis=1)
            values[MOMENT:] += (wave * ratio / (1 - ratio))[:, own] * sine
        return Forces(stations, values.transpose(1, 2, 0))
