"""Internal forces along the elements: station × combination × component, in each piece's own axes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.analysis.element import END_WAVES, EULER_LIMIT, ElementLaw
from solvers.analysis.frame import Frame
from solvers.analysis.spans import MODES, SimpleSpans
from solvers.analysis.stations import Stations
from solvers.arrays import Array

# Tension is positive. A positive moment compresses the +z (minor: +y) face, and its shear is its slope.
AXIAL, TORSION, SHEAR, SHEAR_MINOR, MOMENT, MOMENT_MINOR = range(6)


@dataclass(frozen=True)
class Forces:
    stations: Stations
    values: Array

    def moment_at(self, element: Array, x: Array) -> Array:
        """Point × combination, about the major axis; exact between stations in a first-order analysis."""
        left = self.stations.before(element, x)
        step = np.maximum(self.stations.x[left + 1] - self.stations.x[left], 1e-9)[:, None]
        t = (x - self.stations.x[left])[:, None] / step
        v, m = self.values[..., SHEAR], self.values[..., MOMENT]
        b, c, d = _cubic(m[left], m[left + 1], step * v[left], step * v[left + 1])
        return np.asarray(m[left] + t * (b + t * (c + t * d)))

    def with_peaks(self, rows: Array | None = None) -> Array:
        """The values at these stations, or at all, with `peak_moments` for their moments."""
        rows = np.arange(len(self.values)) if rows is None else rows
        values: Array = self.values[rows]
        values[..., MOMENT], values[..., MOMENT_MINOR] = self.peak_moments[:, rows]
        return values

    @cached_property
    def peak_moments(self) -> Array:
        """Plane × station × combination: each peak that falls between stations is moved onto the nearer one."""
        moments = self.values[..., MOMENT:].transpose(2, 0, 1).copy()
        for rows in self.stations.blocks():
            steps = np.diff(self.stations.x[rows]) * (np.diff(self.stations.element[rows]) == 0)
            for plane in range(2):
                _raise_to_peaks(moments[plane, rows], self.values[rows, :, SHEAR + plane], steps)
        return moments


def _raise_to_peaks(m: Array, v: Array, steps: Array) -> None:
    left, column = np.nonzero((v[:-1] * v[1:] < 0) & (steps > 0)[:, None])
    near, far = (left, column), (left + 1, column)
    b, c, d = _cubic(m[near], m[far], steps[left] * v[near], steps[left] * v[far])
    low, high = np.zeros(len(b)), np.ones(len(b))
    for _ in range(20):
        t = (low + high) / 2
        ahead = (b + t * (2 * c + 3 * t * d)) * b > 0
        low, high = np.where(ahead, t, low), np.where(ahead, high, t)
    peak = m[near] + t * (b + t * (c + t * d))
    station = left + (t > 0.5)
    larger = np.abs(peak) > np.abs(m[station, column])
    m[station[larger], column[larger]] = peak[larger]


def _cubic(start: Array, end: Array, start_slope: Array, end_slope: Array) -> tuple[Array, Array, Array]:
    rise = end - start
    return start_slope, 3 * rise - 2 * start_slope - end_slope, start_slope + end_slope - 2 * rise


def internal_forces(
    frame: Frame,
    stations: Stations,
    spans: SimpleSpans,
    natural: Array,
    law: ElementLaw | None = None,
    out: Array | None = None,
) -> Array:
    """`natural` holds the element forces by row; `law` adds the second-order bow. `out` is filled, if given."""
    start, end = natural[2:6:2], natural[3:6:2]
    bows = []
    if law and law.gain is not None and law.waves is not None:
        unbuckled = law.euler_ratio <= EULER_LIMIT  # a buckled member has no bow worth reporting
        for mode in range(MODES):
            wave = law.waves[:, mode] + 2 * (END_WAVES[0, mode] * start + END_WAVES[1, mode] * end)
            bows.append(law.gain[:, mode] * wave * unbuckled)
    found = np.empty((6, len(stations.x), natural.shape[2])) if out is None else out.transpose(2, 0, 1)
    for rows in stations.blocks():
        owner, xi, values = stations.element[rows], stations.xi[rows, None], spans.forces_at(rows)
        length, near, far = frame.length[owner, None], start[:, owner], end[:, owner]
        values[:2] += natural[:2, owner]
        values[SHEAR:MOMENT] += (far - near) / length
        values[MOMENT:] += near * (1 - xi) + far * xi
        for half_waves, bow in enumerate(bows, 1):
            added, angle = bow[:, owner], half_waves * np.pi
            values[MOMENT:] += added * np.sin(angle * xi)
            values[SHEAR:MOMENT] += added * (np.cos(angle * xi) * angle / length)
        twisted = np.flatnonzero(frame.twist[owner])
        cos, sin = (f(frame.twist[owner[twisted], None]) for f in (np.cos, np.sin))
        for major in (SHEAR, MOMENT):
            z, y = values[major, twisted], values[major + 1, twisted]
            values[major, twisted], values[major + 1, twisted] = cos * z + sin * y, cos * y - sin * z
        found[:, rows] = values
    return found.transpose(1, 2, 0)


def displacements(
    frame: Frame, stations: Stations, spans: SimpleSpans, natural: Array, law: ElementLaw, nodal: Array
) -> Array:
    """First-order translations in global axes: station × xyz × case."""
    at_nodes = nodal.reshape(len(frame.xyz), 6, -1)[frame.nodes]
    ends = at_nodes[:, :, :3] + np.cross(at_nodes[:, :, 3:], frame.arms[..., None], axis=2)
    found = np.empty((len(stations.x), 3, nodal.shape[1]))
    for rows in stations.blocks():
        owner, xi = stations.element[rows], stations.xi[rows, None]
        length = frame.length[owner, None]
        start, end = natural[2:6:2, owner], natural[3:6:2, owner]
        by_moments = -(length**2) * xi * (1 - xi) * (start * (2 - xi) + end * (1 + xi)) / 6
        bending, shear = spans.case_sags[:, :, rows]
        sag = (bending + by_moments) / law.ei[:, owner] + shear / law.ga[:, owner]
        sag -= spans.thermal[1:, owner] * length**2 * xi * (1 - xi) / 2
        chord = ends[owner, 0] * (1 - xi[:, None]) + ends[owner, 1] * xi[:, None]
        found[rows] = chord + np.einsum("psc,spi->sic", sag, frame.axes[owner][:, (2, 1)])
    return found
