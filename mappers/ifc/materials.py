"""IFC materials, with the values that the file gives and no others."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from mappers.ifc.file import Entity, IfcFile, unwrapped
from mappers.ifc.units import Units
from solvers.model.grades import grade_in_name, kind_in_words
from solvers.model.material import Material

# By property name, since ETABS names each property set after its material: the field and its kind of unit.
_PROPERTIES = {
    "youngmodulus": ("e", "modulus"),
    "youngsmodulus": ("e", "modulus"),
    "shearmodulus": ("g", "shear_modulus"),
    "poissonratio": ("poisson", None),
    "massdensity": ("density", "density"),
    "thermalexpansioncoefficient": ("expansion", "expansion"),
    "yieldstress": ("fy", "stress"),
    "ultimatestress": ("fu", "stress"),
    "compressivestrength": ("fc", "stress"),
    "ry": ("ry", None),
    "rt": ("rt", None),
}


class Materials:
    def __init__(self, model: IfcFile, units: Units) -> None:
        self._units = units
        self._sets = defaultdict(list)
        for found in model.by_type("IfcMaterialProperties"):
            if found.Material is not None:
                self._sets[found.Material.id()].append(found)
        self._read: dict[int, Material] = {}

    def material(self, entity: Entity) -> Material:
        if entity.id() not in self._read:
            values: dict[str, Any] = {}
            for name, value, unit in self._properties(entity):
                field, kind = _PROPERTIES.get(re.sub(r"[^a-z]", "", name.lower()), (None, None))
                if field and isinstance(value, int | float) and value > 0:  # 0 means unknown
                    values.setdefault(field, value * (self._scale(kind, unit) if kind else 1.0))
                elif name == "Grade" and isinstance(value, str) and grade_in_name(value).grade:
                    values["grade"] = value
            category = getattr(entity, "Category", None) or ""
            name = entity.Name or f"material #{entity.id()}"
            self._read[entity.id()] = Material(name, kind_in_words(name) or kind_in_words(category), **values)
        return self._read[entity.id()]

    def _scale(self, kind: str, unit: Entity | None) -> float:
        if kind == "density" and unit is not None and not unit.is_a("IfcDerivedUnit"):
            unit = None  # ETABS and others sometimes point at the unit of mass
        # Material values are tested for plausibility, so they do not count as relying on an assumed unit.
        return self._units.scale(kind, unit, checked=True)

    def _properties(self, material: Entity) -> Iterator[tuple[str, Any, Entity | None]]:
        for found in self._sets[material.id()]:
            attributes = found.get_info(include_identifier=False)
            listed = attributes.get("Properties") or attributes.get("ExtendedProperties") or ()
            for one in listed:
                if one.is_a("IfcPropertySingleValue"):
                    yield one.Name or "", unwrapped(one.NominalValue), one.Unit
            yield from ((name, value, None) for name, value in attributes.items())  # IFC2X3 has attributes
