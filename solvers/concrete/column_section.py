"""A column's cross-section and its P-M-M surface. x runs across the width and y along the depth."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, pi, sqrt

import numpy as np
from scipy.ndimage import map_coordinates

from solvers.arrays import Array, Real
from solvers.concrete.code import ConcreteCode
from solvers.concrete.strain import CRUSHING_STRAIN
from solvers.model.options import Bars

_MERIDIANS, _LATITUDES = 19, 361
_TIE_REACH = 150.0  # an untied bar is at most this far, clear, from a tied one (ACI 25.7.2.3)


@dataclass(frozen=True)
class ColumnSection:
    code: ConcreteCode
    width: float
    depth: float
    round: bool
    bars: Bars
    inset: float  # from the surface to the bars' centres
    spiral: bool = False
    across: int | None = None  # bars along the width, corners included

    @property
    def area(self) -> float:
        return self.width * self.depth * (pi / 4 if self.round else 1.0)

    @cached_property
    def rows(self) -> tuple[int, int]:
        """Bars along the width and along the depth, spaced as evenly as they can be."""
        gaps, sides = self.bars.count // 2, np.array([self.width, self.depth]) - 2 * self.inset
        across = self.across - 1 if self.across else min(max(round(gaps * sides[0] / sides.sum()), 1), gaps - 1)
        return across + 1, gaps - across + 1

    @cached_property
    def places(self) -> Array:
        """Bar × (x, y)."""
        half = np.array([self.width, self.depth]) / 2 - self.inset
        if self.round:
            angles = 2 * pi * np.arange(self.bars.count) / self.bars.count
            return np.asarray(half * np.stack([np.sin(angles), np.cos(angles)], axis=1))
        x, y = (np.linspace(-1, 1, count) for count in self.rows)
        return np.asarray(half * np.array([(a, b) for a in x for b in y if max(abs(a), abs(b)) == 1]))

    @property
    def clear_gaps(self) -> Array:
        """Between neighbouring bars, along the width and along the depth."""
        if self.round:
            return np.full(2, (self.width - 2 * self.inset) * np.sin(pi / self.bars.count) - self.bars.diameter)
        return np.asarray(
            (np.array([self.width, self.depth]) - 2 * self.inset) / (np.array(self.rows) - 1) - self.bars.diameter
        )

    @property
    def fits(self) -> bool:
        """ACI 25.2.3 and 10.7.3.1."""
        least = max(40.0, 1.5 * self.bars.diameter, 4 / 3 * self.code.options.aggregate)
        even = self.round or (self.bars.count % 2 == 0 and min(self.rows) >= 2)
        return bool(even and self.bars.count >= (6 if self.spiral else 4) and self.clear_gaps.min() >= least - 1e-6)

    @property
    def legs(self) -> tuple[int, int]:
        """Tie legs along the depth and along the width: every other bar is held, or every bar if they are far apart."""
        if self.round:
            return 2, 2
        along_depth, along_width = (
            n if gap > _TIE_REACH else ceil((n + 1) / 2) for n, gap in zip(self.rows, self.clear_gaps)
        )
        return max(along_depth, 2), max(along_width, 2)

    def widest_ties(self, diameter: float) -> float:
        """Their spacing, ACI 25.7.2.1."""
        return min(16 * self.bars.thinnest, 48 * diameter, self.width, self.depth)

    def tie_legs(self, given: int) -> tuple[int, ...]:
        """Each leg needs a bar at its ends."""
        return tuple(min(given, 2 if self.round else bars) for bars in self.rows)

    def _concrete(self, nx: Real, ny: Real, a: Real) -> tuple[Real, Real, Real]:
        """The area within `a` of the most compressed point, and its first moments about y and about x."""
        if self.round:
            radius = self.width / 2
            angle = np.arccos(np.clip(1 - a / radius, -1, 1))
            moment = 2 / 3 * (radius * np.sin(angle)) ** 3
            return radius**2 * (angle - np.sin(angle) * np.cos(angle)), moment * nx, moment * ny
        # The corner's triangle, less the parts of it that lie beyond each side.
        area = about_y = about_x = 0.0
        for u, v, sign in ((0, 0, 1), (self.width, 0, -1), (0, self.depth, -1), (self.width, self.depth, 1)):
            reach = np.maximum(np.minimum(a, self.width * nx + self.depth * ny) - u * nx - v * ny, 0.0)
            part = sign * reach**2 / (2 * nx * ny)
            area, about_y = area + part, about_y + part * (self.width / 2 - u - reach / (3 * nx))
            about_x = about_x + part * (self.depth / 2 - v - reach / (3 * ny))
        return area, about_y, about_x

    def strength_at(self, angle: Real, c: Real) -> tuple[Real, Real, Real, Real]:
        """P, Mx, My and φ, with the neutral axis at `angle` from x and depth `c`."""
        block, angle = self.code.block, np.clip(angle, 1e-4, pi / 2 - 1e-4)
        nx, ny = np.sin(angle), np.cos(angle)
        top = self.width / 2 if self.round else (self.width * nx + self.depth * ny) / 2
        x, y = self.places.T.reshape(2, -1, *[1] * np.ndim(angle * c))
        depths = top - x * nx - y * ny
        bars = block.bar_stress(depths, c) * self.bars.area / self.bars.count
        area, about_y, about_x = self._concrete(nx, ny, block.beta1 * c)
        phi = self.code.flexure_phi(CRUSHING_STRAIN * (depths.max(axis=0) - c) / c, self.spiral)
        concrete = block.stress
        return (
            concrete * area + bars.sum(axis=0),
            concrete * about_x + (bars * y).sum(axis=0),
            concrete * about_y + (bars * x).sum(axis=0),
            phi,
        )

    @cached_property
    def _scales(self) -> Array:
        force = self.code.block.stress * self.area
        return np.array([force, force * self.depth / 6, force * self.width / 6])

    @cached_property
    def _surface(self) -> Array:
        """The design surface's distance from the origin, by latitude and by the moment's direction."""
        # A quarter turn takes in half the gap between bars, and so every different position of them.
        angles = np.linspace(0, pi / 2, _MERIDIANS)[:, None]
        if not self.round:  # turn the neutral axis evenly in the section's own proportions
            angles = np.arctan2(np.sin(angles) * self.depth, np.cos(angles) * self.width)
        size = self.width * np.sin(angles) + self.depth * np.cos(angles)
        *forces, phi = self.strength_at(
            angles, size * np.concatenate([np.linspace(1e-4, 1.3, 130), np.geomspace(1.35, 100, 20)])
        )
        p, mx, my = (phi * force / scale for force, scale in zip(forces, self._scales))
        latitudes, meridians = np.linspace(-pi / 2, pi / 2, _LATITUDES), np.linspace(0, pi / 2, _MERIDIANS)
        moment = np.hypot(mx, my)
        rising = np.maximum.accumulate(np.arctan2(p, moment), axis=1)
        radius, heading = (
            np.array([np.interp(latitudes, own, row) for own, row in zip(rising, values)]).T
            for values in (1 / np.hypot(p, moment), np.arctan2(np.abs(my), np.abs(mx)))
        )
        if self.round:  # the bars may lie at any turn
            return np.asarray(np.repeat(1 / radius.max(axis=1, keepdims=True), _MERIDIANS, axis=1))
        return np.array([1 / np.interp(meridians, np.maximum.accumulate(own), r) for own, r in zip(heading, radius)])

    def utilisation(self, compression: Real, mx: Real, my: Real) -> Array:
        """How far the forces lie towards the surface, along the line from the origin."""
        p, x, y = np.broadcast_arrays(*(force / scale for force, scale in zip((compression, mx, my), self._scales)))
        moment = np.hypot(x, y)
        at = [
            (np.arctan2(p, moment) / pi + 0.5) * (_LATITUDES - 1),
            np.arctan2(abs(y), abs(x)) / (pi / 2) * (_MERIDIANS - 1),
        ]
        reach = map_coordinates(self._surface, np.reshape(at, (2, -1)), order=1, mode="nearest")
        return np.asarray(np.hypot(p, moment) / reach.reshape(p.shape))

    def radius(self, about_x: bool) -> float:
        """Of gyration, ACI 6.2.5.2(a)."""
        return (self.depth if about_x else self.width) / (4 if self.round else sqrt(12))

    def stiffness(self, about_x: bool, sustained: float) -> float:
        """(EI)eff, ACI 6.6.4.4.4(b)."""
        gross = self.area * self.radius(about_x) ** 2
        steel = self.bars.area * float((self.places[:, int(about_x)] ** 2).mean())
        return (0.2 * self.code.elastic_modulus * gross + self.code.block.es * steel) / (1 + sustained)
