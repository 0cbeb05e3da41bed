"""Units, and uniaxial materials as the design sees them."""

from dataclasses import dataclass
from math import isfinite
from typing import Any

from mappers.opensees.model import Model
from mappers.quantities import unit_scale
from solvers.model.errors import InputError
from solvers.model.material import Material, MaterialKind


@dataclass(frozen=True)
class Units:
    force: float  # N in one
    length: float  # mm in one

    @property
    def stress(self) -> float:
        return self.force / self.length**2


def parse_units(given: str | None) -> Units:
    way_out = 'Give them as --units FORCE,LENGTH, such as kip,in or kN,m, or as `units = "kip,in"` under [opensees].'
    if not given or given.count(",") != 1:
        raise InputError(f"An OpenSees model has no units, and they are never guessed. {way_out}")
    force, length = (part.strip() for part in given.split(","))
    try:
        return Units(unit_scale(force, "force"), unit_scale(length, "length"))
    except InputError as error:
        raise InputError(f"{error} {way_out}") from None


def number(entry: dict[str, Any], *keys: str) -> float | None:
    """The size of the first of these that the entry has."""
    values = (entry.get(key) for key in keys)
    return next((abs(value) for value in values if isinstance(value, int | float) and isfinite(value) and value), None)


def unwrapped(model: Model, tag: object) -> tuple[str, dict[str, Any]]:
    """Fatigue, MinMax and their like only wrap another material."""
    for _ in range(10):
        entry = model.materials.get(str(tag), {})
        inner = entry.get("material") or entry.get("Material") or next(iter(entry.get("materials") or ()), None)
        if inner is None:
            break
        tag = inner
    return str(tag), entry


def stiffness(model: Model, tag: object) -> float | None:
    return number(unwrapped(model, tag)[1], "E", "Epos", "Ec", "Ke", "E0", "E1p", "K0")


def strengths(entry: dict[str, Any]) -> tuple[float | None, float | None]:
    """Yield and crushing."""
    return number(entry, "fy", "Fy", "s1p"), number(entry, "fc", "fpc")


def kind_of(e: float) -> MaterialKind | None:
    return "steel" if 100e3 <= e <= 250e3 else "concrete" if 8e3 <= e <= 60e3 else None


def elastic_material(e: float, g: float | None = None) -> Material:
    return Material(kind_of(e) or "elastic", kind_of(e) or "other", e=e, g=g)


def uniaxial_material(model: Model, tag: object, units: Units) -> Material:
    name, entry = unwrapped(model, tag)
    e, (fy, fc) = (stiffness(model, tag) or 0.0) * units.stress, strengths(entry)
    if fc:
        return Material(f"material {name}", "concrete", e=e or None, fc=fc * units.stress)
    fy = (fy or 0.0) * units.stress or (number(entry, "epsyp") or 0.0) * e
    return Material(f"material {name}", kind_of(e) or "other", e=e or 200e3, fy=fy or None)
