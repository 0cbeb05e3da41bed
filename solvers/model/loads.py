"""Loads, load cases and combinations. Forces and moments are in global axes."""

from dataclasses import dataclass, field, replace
from typing import Literal

from solvers.arrays import Array

LoadKind = Literal["dead", "live", "roof_live", "snow", "rain", "wind", "seismic", "temperature", "factored"]
LATERAL_KINDS = ("wind", "seismic")


@dataclass(frozen=True)
class NodeLoad:
    node: int
    force: Array  # three forces, three moments


@dataclass(frozen=True)
class PointLoad:
    piece: int
    at: float  # from the piece's start
    force: Array


@dataclass(frozen=True)
class LineLoad:
    """Varies linearly, per unit of true length."""

    piece: int
    start: float
    end: float
    start_force: Array
    end_force: Array


@dataclass(frozen=True)
class TemperatureLoad:
    """A uniform rise, and the rise of the +y and +z faces over the faces opposite."""

    piece: int
    uniform: float
    across_y: float = 0.0
    across_z: float = 0.0


@dataclass(frozen=True)
class SelfWeight:
    factors: Array  # multiples of gravity; (0, 0, -1) is ordinary weight
    piece: int | None = None  # None is every piece


Load = NodeLoad | PointLoad | LineLoad | TemperatureLoad | SelfWeight


def scaled(load: Load, factor: float) -> Load:
    sizes = ("force", "start_force", "end_force", "factors", "uniform", "across_y", "across_z")
    return replace(load, **{name: getattr(load, name) * factor for name in sizes if hasattr(load, name)})


@dataclass
class LoadCase:
    name: str
    kind: LoadKind | None = None
    loads: list[Load] = field(default_factory=list)
    surface_loads: int = 0  # how many act on slabs and walls, and so do not reach the frame
    waived: bool = False  # the user accepts that it is empty or unused

    @property
    def empty(self) -> bool:
        return not self.loads and not self.surface_loads


@dataclass(frozen=True)
class Combination:
    name: str
    factors: dict[str, float]  # by load case name
