"""Cross-sections of beams with their steel, and their figures as arrays."""

from dataclasses import dataclass
from math import cos, radians, sin, tan

import numpy as np

from solvers.arrays import Array
from solvers.concrete.bars import MOST_LAYERS, Face
from solvers.concrete.beam_shape import BeamShape
from solvers.model.options import Bars, Stirrups, bar_area


@dataclass(frozen=True)
class Cut:
    """One cross-section of a beam with all its steel."""

    shape: BeamShape
    cover: float
    faces: tuple[Face, Face]
    stirrups: Stirrups
    side_bars: Bars | None = None  # on the two sides together
    bent_bars: float = 0.0  # Av sin α
    determinate: bool = False  # a cantilever

    def figures(self) -> dict[str, float]:
        shape, stirrups, side = self.shape, self.stirrups, self.side_bars
        inset = 2 * self.cover + stirrups.diameter
        found = {
            "h": shape.h,
            "bw": shape.bw,
            "area": shape.area,
            "centroid": shape.centroid,
            "wall": shape.wall or np.inf,
            "outer": shape.outer_width,
            "x0": max(shape.outer_width - inset, 1.0),
            "y0": max(shape.h - inset, 1.0),
            "edge": self.cover + stirrups.diameter,
            "stirrup": stirrups.diameter,
            "leg": bar_area(stirrups.diameter),
            "legs": stirrups.legs,
            "spacing": stirrups.spacing,
            "incline": sin(radians(stirrups.angle)) + cos(radians(stirrups.angle)),
            "upright": stirrups.angle == 90,
            "cotangent": 1 / tan(radians(stirrups.angle)),
            "side_area": side.area if side else 0.0,
            "side_count": side.count // 2 if side else 0,
            "bent": self.bent_bars,
            "determinate": self.determinate,
            "slab": shape.flanges[1][1] * shape.slab,
            "thinnest": min((face.bars.diameter for face in self.faces if face.bars), default=np.inf),
        }
        for i, (face, flange) in enumerate(zip(self.faces, shape.flanges)):
            found |= {f"bf{i}": flange[0], f"hf{i}": flange[1], f"steel{i}": face.area, f"inset{i}": face.centroid}
            found |= {f"across{i}": face.across or np.inf}
            found |= {f"pitch{i}": face.pitch, f"size{i}": face.bars.diameter if face.bars else np.inf}
            for layer in range(MOST_LAYERS):
                here = layer < len(face.areas)
                found[f"at{layer}{i}"], found[f"in{layer}{i}"] = (
                    (face.distances[layer], face.areas[layer]) if here else (1.0, 0.0)
                )
        return found


class Cuts:
    """The figures of many cuts, as columns."""

    def __init__(self, cuts: list[Cut]) -> None:
        distinct: dict[int, tuple[int, Cut]] = {}
        index = [distinct.setdefault(id(cut), (len(distinct), cut))[0] for cut in cuts]
        figures = [cut.figures() for _, cut in distinct.values()]
        table = np.array([list(found.values()) for found in figures], dtype=float)[index]
        self._columns = dict(zip(figures[0], np.ascontiguousarray(table.T)[:, :, None]))

    def __getitem__(self, name: str) -> Array:
        found: Array = self._columns[name]
        return found

    def faces(self, name: str) -> Array:
        return np.stack([self[f"{name}0"], self[f"{name}1"]])
