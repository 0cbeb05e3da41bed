"""Bending strength by strain compatibility, with a rectangular stress block."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Real

CRUSHING_STRAIN = 0.003
ES = 200_000.0


@dataclass(frozen=True)
class StressBlock:
    stress: float
    beta1: float
    fy: float
    es: float = ES


@dataclass(frozen=True)
class Outline:
    """A web with a flange at the compressed face; a rectangle has none."""

    h: float
    bw: float
    bf: float = 0.0
    hf: float = 0.0

    def block(self, a: Real) -> tuple[Real, Real]:
        """The area down to depth `a`, and its first moment about the compressed face."""
        a, flange, overhang = np.minimum(a, self.h), np.minimum(a, self.hf), max(self.bf - self.bw, 0.0)
        return self.bw * a + overhang * flange, (self.bw * a**2 + overhang * flange**2) / 2


def resultants(outline: Outline, block: StressBlock, depths: Array, areas: Array, c: Real) -> tuple[Real, Real]:
    """Compression, and the moment about the compressed face, with the neutral axis at depth `c`."""
    c = np.asarray(c)[..., None]
    area, moment = outline.block(block.beta1 * c[..., 0])
    stress = np.clip(block.es * CRUSHING_STRAIN * (c - depths) / c, -block.fy, block.fy)
    force = areas * (stress - block.stress * (depths < block.beta1 * c))  # less the concrete that bars displace
    return block.stress * area + force.sum(axis=-1), -block.stress * moment - (force * depths).sum(axis=-1)


def bending_strength(
    outline: Outline, block: StressBlock, depths: Array, areas: Array, compression: Real = 0.0
) -> tuple[Real, Real]:
    """The nominal moment about the centroid, and the depth of the neutral axis."""
    low = np.zeros(np.broadcast_shapes(np.shape(compression), np.shape(areas)[:-1]))
    high = low + 4 * outline.h
    for _ in range(40):
        c = (low + high) / 2
        force, moment = resultants(outline, block, depths, areas, c)
        low, high = np.where(force < compression, c, low), np.where(force < compression, high, c)
    area, first_moment = outline.block(outline.h)
    return moment + force * first_moment / area, c
