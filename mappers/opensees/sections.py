"""What each bar is made of: from its patches and bars, or matched to the catalogue, or only a stiffness."""

from dataclasses import dataclass, field, replace
from functools import cache
from math import pi, sqrt
from typing import Any

import numpy as np
import shapely

from mappers.opensees.materials import Units, elastic_material, number, stiffness, uniaxial_material
from mappers.opensees.model import Entry, Model
from solvers.arrays import Array
from solvers.model.material import Material
from solvers.sections import shapes
from solvers.sections.catalogue import catalogue_section, rows
from solvers.sections.outline import section_from_outline
from solvers.sections.section import Section, Shape

_STATED, _SUMMED = 0.01, 0.04  # tolerances on A and I: as typed, and of fibres, which have no fillets


@dataclass(frozen=True, eq=False)
class Make:
    """The section's depth lies along OpenSees's local y, turned by `turn` about x."""

    section: Section
    material: Material
    ea: float  # as it was analysed
    ei: float
    turn: float = 0.0
    label: str = ""
    notices: tuple[tuple[str, str], ...] = ()
    bars: Array = field(default_factory=lambda: np.zeros((0, 3)))  # across the width, up the depth, area
    bar_fy: float | None = None


class Makes:
    def __init__(self, model: Model, units: Units) -> None:
        self._model, self._units = model, units
        self._of_section, self._elastic = cache(self._from_section), cache(self._from_stiffness)
        self._truss = cache(self._from_area)

    def of(self, tag: int) -> Make:
        entry = self._model.elements[tag]
        if listed := entry.get("sections") or ([entry["section"]] if "section" in entry else []):
            # Hinges are at the ends, and the member is its middle, unless only the hinges are drawn.
            makes = [self._of_section(str(listed[i])) for i in (len(listed) // 2, 0)]
            return next((make for make in makes if make.material.fy or make.material.fc), makes[0])
        if "material" in entry:
            return self._truss(number(entry, "A") or 1.0, str(entry["material"]))
        if "materials" in entry:
            return self._link(tag, entry)
        return self._elastic(*self._properties(entry), "")

    def _properties(self, entry: Entry) -> tuple[float, ...]:
        units = self._units
        scales = {"E": units.stress, "G": units.stress, "A": units.length**2} | dict.fromkeys(
            ("Iz", "Iy", "Jx"), units.length**4
        )
        return tuple((number(entry, key) or 0.0) * scale for key, scale in scales.items())

    def _from_stiffness(self, e: float, g: float, area: float, iz: float, iy: float, j: float, label: str) -> Make:
        e, area, iz = e or 200e3, area or 1e4, iz or 1e8
        material = elastic_material(e, g or None)
        found = _matched(area, iz, iy, _STATED, self._units) if material.kind == "steel" else None
        return self._made(found, material, area, iz, iy, j, label)

    def _made(
        self, found: Any, material: Material, area: float, iz: float, iy: float, j: float, label: str = ""
    ) -> Make:
        e = material.e or 25e3
        if found:
            section, turn, message = found
            return Make(section, material, e * area, e * iz, turn, label, (("section-matched", message),))
        # A rigid bar is cut to a stiffness that a second analysis can work with.
        area, iz, iy, j = min(area, 1e11 / e), *(min(value or iz, 1e17 / e) for value in (iz, iy, j))
        section = shapes.unknown(label or f"A {area:.4g} I {iz:.4g}", area, iz, iy, j)
        return Make(section, material, e * area, e * iz, label=label)

    def _from_area(self, area: float, tag: str) -> Make:
        area *= self._units.length**2
        material = uniaxial_material(self._model, tag, self._units)
        return self._made(None, material, area, area**2, area**2, area**2)

    def _link(self, tag: int, entry: Entry) -> Make:
        length = float(np.linalg.norm(np.diff(self._model.ends(tag), axis=0))) * self._units.length
        springs = dict(zip(entry.get("dof", ()), entry["materials"]))
        axial, shear = (
            (stiffness(self._model, springs.get(key)) or 0.0) * self._units.force / self._units.length
            for key in ("P", "Vy")
        )
        area, inertia = max(axial * length / 200e3, 1.0), max(shear * length**3 / 12 / 200e3, 1.0)
        return self._made(None, elastic_material(200e3), area, inertia, inertia, inertia)

    def _from_section(self, tag: str) -> Make:
        entry, label, scale = self._model.sections.get(tag, {}), f"section {tag}", self._units.length
        if "section" in entry:  # an aggregator
            return self._of_section(str(entry["section"]))
        drawn = self._model.drawings.get(tag, [("",)])
        listed = entry.get("fibers") or ()
        fibres = np.array([[*(f.get("coord") or (0, 0)), f.get("area") or 0.0] for f in listed], dtype=float)
        materials = [uniaxial_material(self._model, fibre.get("material"), self._units) for fibre in listed]
        if drawn[0][0] == "WFSection2d":
            d, tw, bf, tf = (size * scale for size in drawn[0][3:7])
            section, material = shapes.i_section(label, d, bf, tw, tf), materials[0]
            return Make(section, material, 200e3 * section.area, 200e3 * section.ix, label=label)
        if not materials:
            return self._elastic(*self._properties(entry), label)
        concrete = np.array([material.kind == "concrete" for material in materials])
        body = concrete if concrete.any() else ~concrete
        material = min((m for m, own in zip(materials, body) if own), key=lambda m: m.fc or m.fy or np.inf)
        if not ((np.abs(fibres) < 1e7).all() and (fibres[:, 2] > 1e-30).all()):  # WFSection2d prints memory
            return self._made(None, material, 1e4, 1e8, 0.0, 0.0, label)
        fibres *= (scale, scale, scale**2)
        y, z, areas = (fibres - [*np.average(fibres[body, :2], 0, fibres[body, 2]), 0]).T
        area, iz, iy = areas[body].sum(), (areas * y**2)[body].sum(), (areas * z**2)[body].sum()
        iz, iy = iz or area**2, iy * (self._model.ndm == 3)
        outline = _outline(label, drawn, scale, area)
        if outline and (outline[0].shape is not Shape.OUTLINE or (concrete.any() and outline[0].strips)):
            e = material.e or 25e3
            make = Make(outline[0], material, e * area, e * iz, outline[1], label)
        elif concrete.any():
            make = self._made(_solid(label, y[body], z[body], areas[body]), material, area, iz, iy, 0.0, label)
        else:
            found = _matched(area, iz, iy, _SUMMED, self._units, y, areas) if material.kind == "steel" else None
            make = self._made(found, material, area, iz, iy, 0.0, label)
        if body.all():
            return make
        cos, sin = np.cos(make.turn), np.sin(make.turn)
        bars = np.stack([sin * y - cos * z, cos * y + sin * z, areas], axis=1)[~body]
        return replace(make, bars=bars, bar_fy=min(m.fy or 400.0 for m, own in zip(materials, body) if not own))


def _outline(name: str, commands: list[tuple[Any, ...]], scale: float, area: float) -> tuple[Section, float] | None:
    """`None` unless the patches account for the whole area."""
    parts = []
    for _, kind, _, _, _, *sizes in (command for command in commands if command[0] == "patch"):
        if kind.startswith("circ"):
            y, z, inner, outer, start, end = [*sizes, 0.0, 360.0][:6]
            arc = np.radians(np.linspace(start, end, 1 + max(round(abs(end - start)), 4)))
            ring = np.stack([np.cos(arc), np.sin(arc)], axis=1)
            points = np.vstack([outer * ring, inner * ring[::-1]]) + np.array([y, z])
        else:
            points = np.reshape(sizes, (-1, 2))
            points = (
                np.array([points[0], (points[1, 0], points[0, 1]), points[1], (points[0, 0], points[1, 1])])
                if len(points) == 2
                else points
            )
        parts.append(shapely.Polygon((points[:, ::-1] * (-scale, scale)).round(4)).buffer(1e-3, join_style="mitre"))
    figure = shapely.union_all(parts).buffer(-1e-3, join_style="mitre").simplify(1e-3)
    return section_from_outline(name, figure) if abs(figure.area / area - 1) < 0.05 else None


def _solid(name: str, y: Array, z: Array, areas: Array) -> tuple[Section, float, str] | None:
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


def _matched(
    area: float, iz: float, iy: float, tolerance: float, units: Units, y: Array | None = None, areas: Any = None
) -> tuple[Section, float, str] | None:
    """Fibres must also give its plastic modulus, and lie within its depth."""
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


def bar_settings(make: Make, upside_down: bool) -> dict[str, object]:
    """The fibres of steel in a concrete section, as the settings would give them."""
    if not len(make.bars) or make.section.shape is Shape.UNKNOWN:
        return {}
    section, (_, up, areas) = make.section, make.bars.T
    faces = {"top_bars": up > section.depth / 4, "bottom_bars": up < -section.depth / 4}
    if upside_down:
        faces = dict(zip(faces, reversed(faces.values())))
    sizes = np.sqrt(4 * areas / pi).round(2)

    def text(own: Array) -> str:
        return "+".join(f"{n}D{size:g}" for size, n in zip(*np.unique(sizes[own], return_counts=True)))

    if not all(own.any() for own in faces.values()) or not 4 <= sizes.min() <= sizes.max() <= 60 or len(up) > 99:
        return {}
    found: dict[str, object] = {key: text(own) for key, own in faces.items()}
    outer = [np.abs(up * sign - (up * sign).max()) < 5 for sign in (1, -1)]
    reach = (section.ix / section.sx_top, section.ix / section.sx_bottom)
    inset = max(face - np.abs(up[own]).mean() for face, own in zip(reach, outer))
    if section.shape is Shape.ROUND or (len(up) >= 4 and not len(up) % 2 and text(outer[0]) == text(outer[1])):
        found["bars"] = text(sizes > 0)
        if section.shape is not Shape.ROUND and outer[0].sum() >= 2:
            found["bars_across"] = int(outer[0].sum())
    cover = min(max(inset - sizes.max() / 2 - 10, 15.0), 150.0)  # inside a 10 mm stirrup
    return found | {"cover": f"{cover:.1f} mm", "bar_fy": f"{make.bar_fy} MPa"}
