"""Bars laid in layers at the face of a beam, and lines of the bar schedule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import ceil, sqrt

from solvers.concrete.code import ConcreteCode
from solvers.model.options import Bars, Stirrups, bar_area
from solvers.model.results import ScheduleLine

MOST_LAYERS = 3
_KG_PER_MM3 = 7850e-9


@dataclass(frozen=True)
class Face:
    """The distance of each layer from the face, and its area. `bars` is unknown where only an area is given."""

    distances: tuple[float, ...]
    areas: tuple[float, ...]
    bars: Bars | None = None
    pitch: float = 0.0  # of the outer layer
    across: int = 0  # and its bars or bundles

    @cached_property
    def area(self) -> float:
        return sum(self.areas)

    @cached_property
    def centroid(self) -> float:
        return sum(d * a for d, a in zip(self.distances, self.areas)) / self.area if self.area else self.distances[0]


def lay_bars(
    code: ConcreteCode, bars: Bars, width: float, reach: float, edge: float, inset: float = 0.0
) -> Face | None:
    """`None` if they do not fit. `edge` is cover plus stirrup, and the bars lie within `reach` of the face.

    A bundle is spaced as one bar of its area. `inset` is the least distance of the centroid from the face.
    """
    size, groups = bars.diameter, ceil(bars.count / bars.bundle)
    wide, high, spaced = size * min(bars.bundle, 2), size * (1 + (bars.bundle > 2)), size * sqrt(bars.bundle)
    gap = code.clear_gap(spaced)
    per_layer = int((width - 2 * edge + gap) / (wide + gap) + 1e-9)
    if per_layer < min(2, groups) or groups > MOST_LAYERS * per_layer or (bars.bundle > 1 and size > 36):
        return None
    counts = [min(per_layer * bars.bundle, bars.count - laid) for laid in range(0, bars.count, per_layer * bars.bundle)]
    distances = [edge + high / 2 + layer * (high + max(25.0, spaced)) for layer in range(len(counts))]
    shift = max(inset - sum(d * n for d, n in zip(distances, counts)) / bars.count, 0.0)
    if distances[-1] + shift + high / 2 > max(reach, edge + high + shift):
        return None
    across, areas = min(per_layer, groups), tuple(bars.area * n / bars.count for n in counts)
    pitch = (width - 2 * edge - wide) / max(across - 1, 1)
    return Face(tuple(d + shift for d in distances), areas, bars, pitch, across)


def schedule_line(mark: str, count: int, diameter: float, length: float, each: float | None = None) -> ScheduleLine:
    """`each` is one bar's area, where the bars are mixed."""
    length = ceil(length / 10) * 10.0
    return ScheduleLine(mark, count, diameter, length, count * length * (each or bar_area(diameter)) * _KG_PER_MM3)


def stirrup_length(width: float, depth: float, diameter: float, legs: int, cross_ties: int = 0) -> float:
    """A closed stirrup with 135° hooks, its inner legs, and ties across it; sizes are to the outside of the bar."""
    hooks = 2 * max(6 * diameter, 75.0) + 4 * diameter
    return 2 * (width + depth) + hooks + (legs - 2) * (depth + hooks) + cross_ties * (width + hooks)


def stirrup_lines(
    name: str, zones: tuple[Stirrups, ...], whole: float, length_of: Callable[[Stirrups], float]
) -> Iterator[ScheduleLine]:
    middle = max(whole - sum(zone.length or 0.0 for zone in zones), 0.0)
    for index, zone in enumerate(zones):
        count = ceil((middle if zone.length is None else zone.length) / zone.spacing) + (index == 0)
        if zone.diameter and count:
            yield schedule_line(f"{name} @{zone.spacing:g}", count, zone.diameter, length_of(zone))
