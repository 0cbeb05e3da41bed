"""A section from a bare outline. One that is really a standard shape is checked as that shape."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import pi

import numpy as np
import shapely
from shapely import affinity

from solvers.model.errors import InputError
from solvers.sections import shapes
from solvers.sections.built_up import can_pair, pair
from solvers.sections.geometry import Figure, area_properties, centred
from solvers.sections.section import Section, Shape

_FILLETS = 0.12  # the share of a rolled shape's area that fillets and tapers may account for
_EXACT = 0.02


def section_from_outline(name: str, figure: Figure) -> tuple[Section, float]:
    """The section, and the angle by which it lies turned (anticlockwise) in the outline."""
    if figure.is_empty or figure.area <= 0:
        raise InputError(f'The outline of section "{name}" encloses no area. Correct it in the model.')
    skew = _skew(figure)
    for quarter in (0, 2, 1, 3):
        upright = _at_origin(affinity.rotate(figure, -skew - quarter * pi / 2, use_radians=True))
        if section := _standard_pair(name, upright) or _standard(name, upright):
            return section, skew + quarter * pi / 2
    found = area_properties(figure)
    # Saint-Venant's estimate suits solid figures; the thin-strip value caps it for open ones.
    j = min(figure.area**4 / (40 * (found["ix"] + found["iy"])), 2.25 * figure.area**3 / figure.length**2)
    return Section(name, Shape.OUTLINE, **found, j=j, strips=_strips(_at_origin(figure))), 0.0


def _strips(figure: Figure) -> tuple[tuple[float, float], ...]:
    levels = np.unique(shapely.get_coordinates(figure)[:, 1].round(3)).tolist()
    cuts = (
        [(_cut(figure, 1, (low + high) / 2), high - low) for low, high in pairwise(levels)] if len(levels) <= 4 else []
    )
    stepped = all(len(widths) == 1 for widths, _ in cuts)
    rectangles = stepped and abs(sum(widths[0] * height for widths, height in cuts) / figure.area - 1) < 1e-6
    square = (np.abs(np.diff(shapely.get_coordinates(figure), axis=0)).min(axis=1) < 1e-3).all()
    return tuple((widths[0], height) for widths, height in cuts) if rectangles and square else ()


def _skew(figure: Figure) -> float:
    """How far the longest straight edge lies from the nearest axis."""
    steps = np.diff(shapely.get_coordinates(shapely.get_parts(figure)[0].exterior), axis=0)
    lengths = np.hypot(*steps.T)
    if lengths.max() < 0.06 * lengths.sum():  # a circle has no direction
        return 0.0
    dx, dy = steps[lengths.argmax()]
    return round(float((np.arctan2(dy, dx) + pi / 4) % (pi / 2) - pi / 4), 9)


def _at_origin(figure: Figure) -> Figure:
    return affinity.translate(figure, -figure.bounds[0], -figure.bounds[1])


def _cut(figure: Figure, axis: int, at: float) -> list[float]:
    """The lengths of material along the line where coordinate `axis` is `at`, in order."""
    reach = max(figure.bounds) + 1
    line = [(at, -1), (at, reach)] if axis == 0 else [(-1, at), (reach, at)]
    parts = sorted(shapely.get_parts(figure.intersection(shapely.LineString(line))), key=lambda p: p.bounds)
    return [round(part.length, 6) for part in parts if part.length > 0]


def _standard(name: str, figure: Figure) -> Section | None:
    if figure.geom_type != "Polygon":
        return None
    try:
        for section, ideal, tolerance in _candidates(name, figure):
            if figure.symmetric_difference(_at_origin(ideal)).area <= tolerance * figure.area:
                found = area_properties(figure)
                del found["depth"], found["width"]
                found["ixy"] *= bool(section.ixy)
                return replace(section, **found)
    except InputError:  # the measured thicknesses make no standard shape
        pass
    return None


def _candidates(name: str, figure: Figure) -> Iterator[tuple[Section, Figure, float]]:
    """The standard shapes that have this outline's measured thicknesses."""
    b, d = (round(size, 6) for size in figure.bounds[2:])
    webs, middle = _cut(figure, 1, d / 2), _cut(figure, 0, b / 2)
    disc = shapely.Point(0, 0).buffer(d / 2, quad_segs=64)
    if figure.interiors:
        if len(webs) == len(middle) == 2:
            tw, tf = min(webs), min(middle)
            yield shapes.box(name, d, b, tw, tf), shapes.hollow_figure(d, b, tw, tf), _EXACT
            yield shapes.pipe(name, d, tw), disc.difference(disc.buffer(-tw)), _FILLETS
            for radius in (1.5 * tw, 2 * tw, 3 * tw):
                yield shapes.tube(name, d, b, tw, radius), shapes.hollow_figure(d, b, tw, tw, radius), 0.05
        return
    yield shapes.rectangle(name, d, b), shapely.box(0, 0, b, d), _EXACT
    yield shapes.round_bar(name, d), disc, 0.03
    if len(webs) != 1:
        return
    tw = webs[0]
    top, bottom = (sum(_cut(figure, 1, y)) for y in (d * 0.9999, d * 0.0001))
    on_the_left = figure.contains(shapely.Point(min(tw / 2, b / 100), d / 2))
    outstand = _cut(figure, 0, (b + tw) / 2 if on_the_left else b / 2 + (min(top, bottom) + tw) / 4)
    if on_the_left and len(outstand) == 2:
        tf = min(outstand)
        yield shapes.channel(name, d, b, tw, tf), shapes.channel_figure(d, b, tw, tf), _FILLETS
    elif on_the_left and len(outstand) == 1:
        yield shapes.angle(name, d, b, min(tw, outstand[0])), shapes.angle_figure(d, b, tw), _FILLETS
    elif len(outstand) == 2 and min(top, bottom) > 2 * tw:
        tb, tf = outstand
        equal = abs(top - bottom) < 0.01 * b and abs(tb - tf) < 0.02 * tf
        top, (bottom, tb) = (b, (b, tf)) if equal else (top, (bottom, tb))
        section = shapes.i_section(name, d, top, tw, tf, bottom=None if equal else (bottom, tb))
        yield section, shapes.i_figure(d, top, tw, tf, 0, bottom, tb), _FILLETS
    elif len(flange := _cut(figure, 0, (3 * b + tw) / 4)) == 1:
        yield shapes.tee(name, d, b, tw, flange[0]), shapes.tee_figure(d, b, tw, flange[0]), _FILLETS


def _standard_pair(name: str, figure: Figure) -> Section | None:
    """Two mirrored halves, apart or touching, of which each is an angle, a channel or an I."""
    _, _, b, d = figure.bounds
    half = figure.intersection(shapely.box(b / 2 + 1e-6, -1, b + 1, d + 1))
    mirror = affinity.scale(centred(figure), -1, 1, origin=(0, 0))
    if centred(figure).symmetric_difference(mirror).area > _EXACT * figure.area or half.is_empty:
        return None
    if figure.geom_type == "Polygon" and (not figure.interiors or _standard(name, figure)):
        return None
    gap = round(2 * half.bounds[0] - b, 3)
    for flip_x, flip_y in ((1, -1), (-1, 1)):
        part = _standard(name, _at_origin(affinity.scale(half, flip_x, flip_y)))
        if part and can_pair(part) and (flip_x == 1 or part.shape is Shape.CHANNEL):
            return pair(name, part, gap, back_to_back=flip_x == 1 and part.shape is not Shape.I)
    return None
