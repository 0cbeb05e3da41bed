"""Internal forces along the elements: station × combination × component, in each piece's own axes."""

from dataclasses import dataclass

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

    def at(self, element: Array, x: Array) -> Array:
        """Point × combination × component; exact between stations in a first-order analysis."""
        left = self.stations.before(element, x)
        step = np.maximum(self.stations.x[left + 1] - self.stations.x[left], 1e-9)[:, None, None]
        t = (x - self.stations.x[left])[:, None, None] / step
        near, far = self.values[left], self.values[left + 1]
        found: Array = near + t * (far - near)
        b, c, d = _cubic(near[..., MOMENT:], far[..., MOMENT:], step * near[..., 2:4], step * far[..., 2:4])
        found[..., MOMENT:] = near[..., MOMENT:] + t * (b + t * (c + t * d))
        return found

    def with_peaks(self) -> Array:
        """The values, with each moment peak that falls between stations moved onto the nearer one."""
        values = self.values.copy(order="K")
        within = np.diff(self.stations.element) == 0
        steps = np.diff(self.stations.x)
        for shear, moment in ((SHEAR, MOMENT), (SHEAR_MINOR, MOMENT_MINOR)):
            v, m = self.values[..., shear], self.values[..., moment]
            left, column = np.nonzero((v[:-1] * v[1:] < 0) & (within & (steps > 0))[:, None])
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
            values[station[larger], column[larger], moment] = peak[larger]
        return values


def _cubic(start: Array, end: Array, start_slope: Array, end_slope: Array) -> tuple[Array, Array, Array]:
    rise = end - start
    return start_slope, 3 * rise - 2 * start_slope - end_slope, start_slope + end_slope - 2 * rise


def internal_forces(
    frame: Frame, stations: Stations, spans: SimpleSpans, natural: Array, law: ElementLaw | None = None
) -> Array:
    """`natural` holds the element forces by row; `law` adds the second-order bow."""
    owner, xi = stations.element, stations.xi[:, None]
    length = frame.length[owner, None]
    start, end = natural[2:6:2], natural[3:6:2]
    values = np.empty((6, len(owner), natural.shape[2]))
    values[:2] = natural[:2, owner] + spans.axial
    values[SHEAR:MOMENT] = (end - start)[:, owner] / length + spans.shear
    values[MOMENT:] = start[:, owner] * (1 - xi) + end[:, owner] * xi + spans.moment
    if law and law.gain is not None and law.waves is not None:
        unbuckled = law.euler_ratio <= EULER_LIMIT  # a buckled member has no bow worth reporting
        for mode in range(MODES):
            wave = law.waves[:, mode] + 2 * (END_WAVES[0, mode] * start + END_WAVES[1, mode] * end)
            added, angle = (law.gain[:, mode] * wave * unbuckled)[:, owner], (mode + 1) * np.pi
            values[MOMENT:] += added * np.sin(angle * xi)
            values[SHEAR:MOMENT] += added * (np.cos(angle * xi) * angle / length)
    twisted = np.flatnonzero(frame.twist[owner])
    cos, sin = (f(frame.twist[owner[twisted], None]) for f in (np.cos, np.sin))
    for major in (SHEAR, MOMENT):
        z, y = values[major, twisted], values[major + 1, twisted]
        values[major, twisted], values[major + 1, twisted] = cos * z + sin * y, cos * y - sin * z
    return values.transpose(1, 2, 0)


def displacements(
    frame: Frame, stations: Stations, spans: SimpleSpans, natural: Array, law: ElementLaw, nodal: Array
) -> Array:
    """First-order translations in global axes: station × xyz × case."""
    owner, xi = stations.element, stations.xi[:, None]
    length = frame.length[owner, None]
    at_nodes = nodal.reshape(len(frame.xyz), 6, -1)[frame.nodes]
    ends = at_nodes[:, :, :3] + np.cross(at_nodes[:, :, 3:], frame.arms[..., None], axis=2)
    start, end = natural[2:6:2, owner], natural[3:6:2, owner]
    by_moments = -(length**2) * xi * (1 - xi) * (start * (2 - xi) + end * (1 + xi)) / 6
    sag = (spans.bending_sag + by_moments) / law.ei[:, owner] + spans.shear_sag / law.ga[:, owner]
    sag -= spans.thermal[1:, owner] * length**2 * xi * (1 - xi) / 2
    chord = ends[owner, 0] * (1 - xi[:, None]) + ends[owner, 1] * xi[:, None]
    return np.asarray(chord + np.einsum("psc,spi->sic", sag, frame.axes[owner][:, (2, 1)]))
