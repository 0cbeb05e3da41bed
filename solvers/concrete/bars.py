"""Bars laid in a beam's web."""

from dataclasses import dataclass
from math import pi

from solvers.model.options import Bars

_LAYER_GAP = 25.0  # ACI 318-19 25.2.2


def bar_area(diameter: float) -> float:
    return pi * diameter**2 / 4


@dataclass(frozen=True)
class Face:
    """The bars at one face: the distance of each layer from that face, and its area."""

    bars: Bars
    distances: tuple[float, ...]
    areas: tuple[float, ...]

    @property
    def area(self) -> float:
        return sum(self.areas)

    @property
    def centroid(self) -> float:
        return sum(d * a for d, a in zip(self.distances, self.areas)) / self.area


def lay_bars(bars: Bars, width: float, edge: float, aggregate: float) -> Face | None:
    """`edge` is cover plus stirrup. `None` if two bars do not fit side by side (ACI 318-19 25.2.1)."""
    gap = max(25.0, bars.diameter, 4 / 3 * aggregate)
    per_layer = int((width - 2 * edge + gap) / (bars.diameter + gap) + 1e-9)
    if per_layer < min(2, bars.count):
        return None
    counts = [min(per_layer, bars.count - laid) for laid in range(0, bars.count, per_layer)]
    distances = (edge + bars.diameter / 2 + i * (bars.diameter + _LAYER_GAP) for i in range(len(counts)))
    return Face(bars, tuple(distances), tuple(count * bar_area(bars.diameter) for count in counts))
