"""Two equal shapes side by side, stitched together."""

from dataclasses import replace

from solvers.sections.section import Section, Shape

_PAIRED = {Shape.ANGLE: Shape.DOUBLE_ANGLE, Shape.CHANNEL: Shape.DOUBLE_CHANNEL, Shape.I: Shape.DOUBLE_I}


def can_pair(part: Section) -> bool:
    return part.shape in (Shape.ANGLE, Shape.CHANNEL) or (part.shape is Shape.I and part.doubly_symmetric)


def pair(name: str, part: Section, gap: float, back_to_back: bool) -> Section:
    """`gap` is the clear distance. Angles are always back to back. The pair twists as two open shapes."""
    angles = part.shape is Shape.ANGLE
    to_toes = part.iy / part.sy
    arm = gap / 2 + (part.width - to_toes if back_to_back or angles else to_toes)
    iy = 2 * (part.iy + part.area * arm**2)
    to_shear_centre = 0.0 if angles else arm + (part.x0 if back_to_back else -part.x0)
    width = 2 * part.width + gap
    top, bottom = (part.sx_bottom, part.sx_top) if angles else (part.sx_top, part.sx_bottom)
    return replace(
        part,
        name=name,
        shape=_PAIRED[part.shape],
        width=width,
        area=2 * part.area,
        ix=2 * part.ix,
        iy=iy,
        ixy=0.0,
        sx_top=2 * top,
        sx_bottom=2 * bottom,
        sy=iy / (width / 2),
        zx=2 * part.zx,
        zy=2 * part.area * arm,
        j=2 * part.j,
        cw=2 * (part.cw + part.ix * to_shear_centre**2),
        x0=0.0,
        y0=-part.y0,
        part=part,
        back_to_back=back_to_back or angles,
    )


def legs_swapped(angle: Section) -> Section:
    """The same angle with its other leg upright."""
    return replace(
        angle,
        depth=angle.width,
        width=angle.depth,
        web_height=angle.width,
        ix=angle.iy,
        iy=angle.ix,
        sx_top=angle.sy,
        sx_bottom=angle.iy / (angle.width - angle.iy / angle.sy),
        sy=angle.sx_top,
        zx=angle.zy,
        zy=angle.zx,
        x0=angle.y0,
        y0=angle.x0,
    )
