"""A beam's concrete, the right way up. Face 0 is the bottom, in tension under sagging; face 1 is the top."""

from dataclasses import dataclass, replace
from math import inf

from solvers.concrete.code import ConcreteCode
from solvers.concrete.strain import Outline
from solvers.sections.section import Section, Shape

Flange = tuple[float, float]  # width and thickness


@dataclass(frozen=True)
class BeamShape:
    h: float
    bw: float  # both webs of a box
    flanges: tuple[Flange, Flange]
    area: float
    centroid: float  # of the analysed section, below the top
    wall: float | None = None  # of a box
    slab: bool = False  # the top flange is a slab, and holds none of the beam's bars

    def outline(self, tension_face: int) -> Outline:
        return Outline(self.h, self.bw, *self.flanges[1 - tension_face])

    @property
    def outer_width(self) -> float:
        """Of the closed stirrup's concrete."""
        return self.flanges[0][0] if self.wall else self.bw

    def room(self, face: int) -> tuple[float, float]:
        """The width that a face's bars may use, and how far from the face they may lie."""
        width, thickness = self.flanges[face]
        both = min(flange[0] for flange in self.flanges) > self.bw
        if self.wall or (both and not (face and self.slab)):
            return width, thickness
        return self.bw, 0.42 * self.h


def beam_shape(s: Section, up: tuple[float, float]) -> BeamShape | None:
    """`None` for a shape that is not a web with flanges, or one that lies tilted."""
    if s.shape is Shape.RECTANGLE:
        h, b = (s.width, s.depth) if abs(up[0]) > abs(up[1]) else (s.depth, s.width)
        return BeamShape(h, b, ((0.0, 0.0),) * 2, s.area, h / 2)
    none, flange = (0.0, 0.0), (s.width, s.tf)
    found = {
        Shape.TEE: (s.tw, none, flange),
        Shape.ANGLE: (s.tw, flange, none),
        Shape.CHANNEL: (s.tw, flange, flange),
        Shape.I: (s.tw, (s.bottom_width, s.bottom_tf), (s.top_width, s.tf)),
        Shape.BOX: (2 * s.tw, flange, flange),
    }.get(s.shape)
    if s.strips:
        web = min(width for width, _ in s.strips)
        if all(width == web for width, _ in s.strips[1:-1]):
            bottom, top = (strip if strip[0] > web else none for strip in (s.strips[0], s.strips[-1]))
            found = (web, bottom, top)
    if found is None or abs(up[0]) > abs(up[1]):
        return None
    web, bottom, top = found
    wall = min(s.tw, s.tf) if s.shape is Shape.BOX else None
    if up[1] < 0:
        return BeamShape(s.depth, web, (top, bottom), s.area, s.ix / s.sx_bottom, wall)
    return BeamShape(s.depth, web, (bottom, top), s.area, s.ix / s.sx_top, wall)


def with_effective_flange(
    code: ConcreteCode,
    shape: BeamShape,
    slab: float,
    gaps: list[float],
    span: float,
    continuous: bool,
    given: float | None,
) -> BeamShape:
    bottom, (width, thickness) = shape.flanges
    if slab and (gaps or given):
        width = min(given or inf, code.flange_width(shape.bw, slab, span, [inf, inf] if given else gaps, continuous))
        return replace(shape, flanges=(bottom, (width, slab)), slab=True)
    if given and thickness:
        return replace(shape, flanges=(bottom, (min(given, width), thickness)))
    if thickness and not shape.wall:  # an isolated T (ACI 6.3.2.2)
        width = min(width, 4 * shape.bw if thickness >= shape.bw / 2 else shape.bw)
        return replace(shape, flanges=(bottom, (width, thickness)))
    return shape
