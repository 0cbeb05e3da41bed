"""Recognises a section from its fibres, or from its area and second moments."""

from dataclasses import replace
from functools import cache
from math import pi, sqrt
from typing import Any

import numpy as np

from mappers.opensees.materials import Units
from solvers.arrays import Array
from solvers.sections import shapes
from solvers.sections.catalogue import catalogue_section, rows
from solvers.sections.section import Section, Shape

Match = tuple[Section, float, str]  # the section, its turn, and a notice
_STATED, _SUMMED = 0.01, 0.04  # tolerances on A and I: as typed, and of fibres, which have no fillets


def solid_section(name: str, y: Array, z: Array, areas: Array) -> Match | None:
    """The fourth moment tells a rectangle (1.8) from a circle (2) and from flanged shapes."""
    second, third, fourth = (np.average(y**power, weights=areas) for power in (2, 3, 4))
    if not second or abs(third) > 0.02 * second**1.5 or not 1.7 <= fourth / second**2 <= 2.05:
        return None
    depth = round(sqrt(12 * second), 1)
    section = shapes.rectangle(name, depth, round(areas.sum() / depth, 1))
    if fourth / second**2 > 1.85:
        section = shapes.round_bar(name, round(sqrt(4 * areas.sum() / pi), 1))
        if abs(section.ix / (second * areas.sum()) - 1) > _SUMMED:
            return None
    elif z.any() and abs(np.average(z**2, weights=areas) / section.ry**2 - 1) > 0.1:
        return None
    size = f"{section.width:g} × {section.depth:g} mm"
    return section, 0.0, f'"{name}" has no outline; its fibres fit a {section.shape} of {size}. `section` overrules it.'


@cache
def _catalogue(as_fibres: bool) -> list[tuple[Section, Section, bool]]:
    """Each section, a form in which it is modelled, and whether it is American."""
    found = []
    for name, row in rows().items():
        if row["shape"] in (Shape.I, Shape.TUBE, Shape.PIPE):
            forms = [s := catalogue_section(name)]
            for wall in (s.tw, s.nominal_wall) if as_fibres and s.nominal_wall else ():  # with square corners
                round = s.shape is Shape.PIPE
                forms.append(shapes.pipe("", s.depth, wall) if round else _square_cornered(s, wall))
            found += [(s, form, row["table"] == "aisc") for form in forms]
    return found


def _square_cornered(s: Section, wall: float) -> Section:
    def hollow(power: int, d: float, b: float) -> float:
        return b * d**power - (b - 2 * wall) * (d - 2 * wall) ** power

    ways = (s.depth, s.width), (s.width, s.depth)
    (ix, iy), (zx, zy) = ([hollow(power, *way) / divisor for way in ways] for power, divisor in ((3, 12), (2, 4)))
    return replace(s, area=hollow(1, *ways[0]), ix=ix, iy=iy, zx=zx, zy=zy)


def catalogue_match(
    area: float, iz: float, iy: float, units: Units, y: Array | None = None, areas: Any = None
) -> Match | None:
    """Fibres must also give its plastic modulus, and lie within its depth."""
    tolerance = _STATED if y is None else _SUMMED
    fits: dict[Section, tuple[float, Section, int]] = {}
    for section, s, american in _catalogue(y is not None):
        if abs(area / s.area - 1) > tolerance or (not iy and s.shape is Shape.TUBE and s.depth != s.width):
            continue  # in 2D, some oblong tube fits nearly anything
        ways = ((s.ix, s.iy, s.zx, s.depth), (s.iy, s.ix, s.zy, s.width))
        for turned, (about_z, about_y, plastic, depth) in enumerate(ways[: 1 + (s.ix != s.iy)]):
            errors = [area / s.area - 1, iz / about_z - 1, iy and iy / about_y - 1]
            if y is not None:
                errors += [np.abs(y) @ areas / plastic - 1, max(np.ptp(y) / depth - 1, 0.0)]
            if (error := max(map(abs, errors))) <= tolerance:
                error += 0.003 * (turned + (american != (round(units.length, 1) in (25.4, 304.8))))
                if error < fits.get(section, (1.0,))[0]:
                    fits[section] = (error, section, turned)
    if not fits:
        return None
    (_, best, turned), *others = sorted(fits.values(), key=lambda fit: fit[0])
    also = f" ({' and '.join(fit[1].name for fit in others[:2])} also fit)" if others else ""
    about = " about its minor axis" * bool(turned and not iy)
    return best, turned * pi / 2, f"A and I match {best.name}{about}{also}. Confirm it, or set `section`."
