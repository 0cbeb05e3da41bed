"""Bending strength by strain compatibility, with a rectangular stress block. Every argument may be an array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Array, Real
from solvers.calculation.term import at_least, plain, step

CRUSHING_STRAIN = 0.003
ES = 200_000.0


@dataclass(frozen=True)
class StressBlock:
    """A code with partial factors puts them into `stress` and `steel_factor`."""

    stress: float
    beta1: float
    fy: float
    es: float = ES
    steel_factor: float = 1.0

    def bar_stress(self, depth: Real, c: Real) -> Real:
        """Compression is positive, less the concrete that the bar displaces."""
        stress = np.minimum(np.maximum(self.es * CRUSHING_STRAIN * (1 - depth / c), -self.fy), self.fy)
        return self.steel_factor * stress - self.stress * (depth < self.beta1 * c)


@dataclass(frozen=True)
class Outline:
    """A web with a flange at the compressed face; a rectangle has none."""

    h: Real
    bw: Real
    bf: Real = 0.0
    hf: Real = 0.0

    @cached_property
    def _overhang(self) -> Real:
        return at_least(self.bf - self.bw, 0.0)

    def area(self, a: Real) -> Real:
        return self.bw * np.minimum(a, self.h) + self._overhang * np.minimum(a, self.hf)

    def block(self, a: Real) -> tuple[Real, Real]:
        """The area down to depth `a`, and its first moment about the compressed face."""
        return self.area(a), (self.bw * np.minimum(a, self.h) ** 2 + self._overhang * np.minimum(a, self.hf) ** 2) / 2

    def depth_for(self, first_moment: Real, d: Real) -> Real:
        """The block whose area has this first moment about the depth `d`; `d` itself if none has."""
        overhang = np.maximum(self.bf - self.bw, 0.0)
        in_flange = d - np.sqrt(np.maximum(d**2 - 2 * first_moment / (self.bw + overhang), 0.0))
        rest = first_moment - overhang * self.hf * (d - self.hf / 2)
        return np.where(in_flange <= self.hf, in_flange, d - np.sqrt(np.maximum(d**2 - 2 * rest / self.bw, 0.0)))


def bending_strength(
    outline: Outline, block: StressBlock, depths: Array, areas: Array, compression: Real = 0.0, centroid: Real = None
) -> tuple[Real, Real]:
    """The moment about the centroid and the depth of the neutral axis. The layers of bars are on the first axis."""
    c = stride = 2.0 * outline.h + 0.0 * (areas[0] + compression)
    for _ in range(26):
        force = block.stress * outline.area(block.beta1 * c) + (areas * block.bar_stress(depths, c)).sum(axis=0)
        stride = stride / 2
        c = c + np.where(force < compression, stride, -stride)
    centroid = outline.h / 2 if centroid is None else centroid
    return moment_at(outline, block, list(zip(depths, areas)), c, compression, centroid), c


def moment_at(
    outline: Outline, block: StressBlock, layers: list[tuple[Real, Real]], c: Real, compression: Real, centroid: Real
) -> Real:
    """Taken about the block's own centroid, so that the small step of a displaced bar cannot unbalance it."""
    a = step("a", block.beta1 * c, "mm", "of the stress block")
    area, first_moment = outline.block(a)
    arm = step(
        "ȳ",
        np.where(plain(outline.bf) > plain(outline.bw), first_moment / area, np.minimum(a, outline.h) / 2),
        "mm",
        "its centroid",
    )
    moment = np.where(plain(compression) == 0, 0.0, compression * (centroid - arm))
    for number, (depth, steel) in enumerate(layers, 1):
        stress = step(f"f_s{number}", block.bar_stress(depth, c), "MPa", "compression is positive")
        moment = moment + np.where(plain(steel) > 0, steel * stress * (arm - depth), 0.0)
    return moment
