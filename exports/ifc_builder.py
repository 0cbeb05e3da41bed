"""The parts of a new IFC4 file, in N and mm."""

import uuid
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from solvers.arrays import Array
from solvers.sections.section import Section, Shape

Entity = Any
_DERIVED = {  # powers of force and length
    "LINEARFORCEUNIT": (1, -1),
    "LINEARSTIFFNESSUNIT": (1, -1),
    "TORQUEUNIT": (1, 1),
    "MODULUSOFELASTICITYUNIT": (1, -2),
    "SHEARMODULUSUNIT": (1, -2),
    "MOMENTOFINERTIAUNIT": (0, 4),
}


def parametric_profile(s: Section) -> tuple[str, list[float | None]] | None:
    """The IFC class and its sizes."""
    fillet = max((s.depth - s.web_height) / 2 - s.tf, 0.0) * s.rolled or None
    wall = s.nominal_wall or s.tw
    if s.shape is Shape.I and not s.doubly_symmetric:
        return "IfcAsymmetricIShapeProfileDef", [s.bottom_width, s.depth, s.tw, s.bottom_tf, None, s.top_width, s.tf]
    if s.shape is Shape.BOX and s.tw != s.tf:
        return None
    found: dict[Shape, tuple[str, list[float | None]]] = {
        Shape.I: ("IfcIShapeProfileDef", [s.width, s.depth, s.tw, s.tf, fillet]),
        Shape.CHANNEL: ("IfcUShapeProfileDef", [s.depth, s.width, s.tw, s.tf]),
        Shape.TEE: ("IfcTShapeProfileDef", [s.depth, s.width, s.tw, s.tf]),
        Shape.ANGLE: ("IfcLShapeProfileDef", [s.depth, s.width, s.tw]),
        Shape.TUBE: ("IfcRectangleHollowProfileDef", [s.width, s.depth, wall, wall, 2 * wall]),
        Shape.BOX: ("IfcRectangleHollowProfileDef", [s.width, s.depth, wall]),
        Shape.PIPE: ("IfcCircleHollowProfileDef", [s.depth / 2, wall]),
        Shape.RECTANGLE: ("IfcRectangleProfileDef", [s.width, s.depth]),
        Shape.ROUND: ("IfcCircleProfileDef", [s.depth / 2]),
    }
    return found.get(s.shape)


class IfcBuilder:
    def __init__(self, seed: str) -> None:
        """GlobalIds follow from `seed`, so that a second run writes the same ones."""
        self.file = ifcopenshell.file(schema="IFC4")
        self.new, self._seed, self._serial = self.file.create_entity, seed, count()
        origin = self.new("IfcAxis2Placement3D", self.point(np.zeros(3)))
        self._context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, origin)
        self._body = self.new(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self._context,
            TargetView="MODEL_VIEW",
        )
        self._origin, self.placement = origin, self.new("IfcLocalPlacement", None, origin)
        units = self.new("IfcUnitAssignment", self._units())
        project = self.root(
            "IfcProject", "OpenSees model", RepresentationContexts=[self._context], UnitsInContext=units
        )
        self.building = self.root("IfcBuilding", "Building")
        self.root("IfcRelAggregates", RelatingObject=project, RelatedObjects=[self.building])
        self.model = self.root(
            "IfcStructuralAnalysisModel", "OpenSees model", PredefinedType="LOADING_3D", SharedPlacement=self.placement
        )
        self.root("IfcRelDeclares", RelatingContext=project, RelatedDefinitions=[self.model])
        self.root("IfcRelServicesBuildings", RelatingSystem=self.model, RelatedBuildings=[self.building])

    def _units(self) -> list[Entity]:
        def si(kind: str, prefix: str | None, name: str) -> Entity:
            return self.new("IfcSIUnit", None, kind, prefix, name)

        def derived(kind: str, parts: Iterable[tuple[Entity, int]]) -> Entity:
            return self.new(
                "IfcDerivedUnit", [self.new("IfcDerivedUnitElement", *part) for part in parts if part[1]], kind
            )

        force, length = si("FORCEUNIT", None, "NEWTON"), si("LENGTHUNIT", "MILLI", "METRE")
        angle, mass = si("PLANEANGLEUNIT", None, "RADIAN"), si("MASSUNIT", "KILO", "GRAM")
        return [
            *(
                force,
                length,
                angle,
                mass,
                si("AREAUNIT", "MILLI", "SQUARE_METRE"),
                si("PRESSUREUNIT", "MEGA", "PASCAL"),
            ),
            *(derived(kind, zip((force, length), powers)) for kind, powers in _DERIVED.items()),
            derived("ROTATIONALSTIFFNESSUNIT", ((force, 1), (length, 1), (angle, -1))),
            derived("MASSDENSITYUNIT", ((mass, 1), (si("LENGTHUNIT", None, "METRE"), -3))),
        ]

    def root(self, kind: str, name: str | None = None, **attributes: Any) -> Entity:
        guid = uuid.uuid5(uuid.NAMESPACE_OID, f"{self._seed} {next(self._serial)}")
        return self.new(kind, GlobalId=ifcopenshell.guid.compress(guid.hex), Name=name, **attributes)

    def point(self, xyz: Array) -> Entity:
        return self.new("IfcCartesianPoint", (xyz + 0.0).tolist())

    def direction(self, xyz: Array) -> Entity:
        return self.new("IfcDirection", (xyz.round(12) + 0.0).tolist())

    def topology(self, *points: Array) -> dict[str, Entity]:
        """The attributes of an item at a vertex, or along an edge."""
        vertices = [self.new("IfcVertexPoint", self.point(point)) for point in points]
        form, item = ("Vertex", vertices[0]) if len(points) == 1 else ("Edge", self.new("IfcEdge", *vertices))
        return self._shape(
            self.new("IfcTopologyRepresentation", self._context, "Reference", form, [item]), self.placement
        )

    def body(self, profile: Entity, bars: list[tuple[Array, Array, float]]) -> dict[str, Entity]:
        """Each bar is its start, its axes and its length."""
        solids = []
        for start, axes, length in bars:
            position = self.new("IfcAxis2Placement3D", self.point(start), *map(self.direction, axes[:2]))
            solids.append(self.new("IfcExtrudedAreaSolid", profile, position, self.direction(np.eye(3)[2]), length))
        shown = self.new("IfcShapeRepresentation", self._body, "Body", "SweptSolid", solids)
        return self._shape(shown, self.new("IfcLocalPlacement", None, self._origin))

    def _shape(self, representation: Entity, placement: Entity) -> dict[str, Entity]:
        shape = self.new("IfcProductDefinitionShape", None, None, [representation])
        return {"Representation": shape, "ObjectPlacement": placement}

    def condition(self, stiffness: Sequence[float]) -> Entity:
        kinds = ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
        values = (
            self.new(kind, float(k)) if 0 < k < np.inf else self.new("IfcBoolean", bool(k))
            for k, kind in zip(stiffness, kinds)
        )
        return self.new("IfcBoundaryNodeCondition", None, *values)

    def properties(self, values: dict[str, tuple[str, Any]]) -> list[Entity]:
        """Each value is its IFC type and itself; one that is `None` is left out."""
        given = ((name, kind, value) for name, (kind, value) in values.items() if value is not None)
        return [self.new("IfcPropertySingleValue", name, None, self.new(kind, value)) for name, kind, value in given]

    def group(self, group: Entity, items: list[Entity]) -> None:
        if items:
            self.root("IfcRelAssignsToGroup", RelatedObjects=items, RelatingGroup=group)

    def profiles(self, section: Section) -> tuple[Entity, Entity]:
        """For the analysis and for the body. A section with no outline is named, and drawn as its bounding box."""
        name, b, d = section.name, section.width, section.depth
        if found := parametric_profile(section):
            return (self.new(found[0], "AREA", name, None, *(size and float(size) for size in found[1])),) * 2

        def outline(strips: Sequence[tuple[float, float]]) -> Entity:
            levels = np.cumsum([0, *(height for _, height in strips)])
            right = [(w / 2, z - levels[-1] / 2) for (w, _), *pair in zip(strips, levels, levels[1:]) for z in pair]
            points = [self.point(np.array(p)) for p in dict.fromkeys([*right, *((-x, z) for x, z in right[::-1])])]
            return self.new("IfcPolyline", [*points, points[0]])

        if section.shape is Shape.BOX:
            inside = outline([(b - 2 * section.tw, d - 2 * section.tf)])
            return (self.new("IfcArbitraryProfileDefWithVoids", "AREA", name, outline([(b, d)]), [inside]),) * 2
        if section.strips:
            return (self.new("IfcArbitraryClosedProfileDef", "AREA", name, outline(section.strips)),) * 2
        bare = self.new("IfcProfileDef", "AREA", name)
        inertias = {"MomentOfInertiaY": section.ix, "MomentOfInertiaZ": section.iy, "TorsionalConstantX": section.j}
        values = {key: ("IfcMomentOfInertiaMeasure", float(value)) for key, value in inertias.items()}
        listed = self.properties(values | {"CrossSectionArea": ("IfcAreaMeasure", float(section.area))})
        self.new("IfcProfileProperties", "Pset_ProfileMechanical", None, listed, bare)
        return bare, self.new("IfcRectangleProfileDef", "AREA", name, None, float(b), float(d))
