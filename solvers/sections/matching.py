"""Reconciles a profile's name with its geometry, and a hollow section's wall with its steel."""

from dataclasses import replace

from solvers.model.errors import InputError
from solvers.model.notices import Notices
from solvers.sections import shapes
from solvers.sections.built_up import legs_swapped
from solvers.sections.catalogue import rows
from solvers.sections.names import find_section
from solvers.sections.section import Section, Shape

_THIN_WALLED_GRADES = ("A500", "A53")


def reconcile(name: str, drawn: Section | None, notices: Notices) -> Section | None:
    """Catalogue properties where the name and the geometry agree; otherwise the geometry."""
    try:
        named = find_section(name)
    except InputError:
        named = None
    if named is None:
        return drawn
    if drawn is None:
        notices.add("section-from-name", f'Section "{name}" has no usable geometry; its name was used.')
        return named
    if named.shape is Shape.ANGLE and (named.depth - named.width) * (drawn.depth - drawn.width) < 0:
        named = legs_swapped(named)
    if _agree(named, drawn):
        square_cornered = (named.shape, drawn.shape) == (Shape.TUBE, Shape.BOX)
        return named if named.name in rows() or square_cornered else drawn
    if not (named.part and named.shape is drawn.shape and abs(named.area / drawn.area - 1) < 0.06):
        notices.add(
            "section-name-conflict",
            f'Section "{name}" is drawn as {drawn.shape} {drawn.depth:.4g} × {drawn.width:.4g} mm of '
            f"{drawn.area:.0f} mm², but its name means {named.shape} {named.depth:.4g} × {named.width:.4g} mm "
            f"of {named.area:.0f} mm². The geometry was used; `section` in [[members]] overrules it.",
        )
    return drawn


def _agree(named: Section, drawn: Section) -> bool:
    def near(a: float, b: float, tolerance: float) -> bool:
        return abs(a - b) <= tolerance * max(a, b)

    hollow = {Shape.TUBE, Shape.BOX}
    walls = any(
        near(tw, drawn.tw, 0.04) and near(tf, drawn.tf, 0.04)
        for tw, tf in ((named.tw, named.tf), (named.nominal_wall, named.nominal_wall))
    )
    return (
        (named.shape is drawn.shape or {named.shape, drawn.shape} == hollow)
        and named.doubly_symmetric == drawn.doubly_symmetric
        and near(named.depth, drawn.depth, 0.015)
        and near(named.width, drawn.width, 0.015)
        and walls
    )


def with_design_wall(section: Section, grade: str, notices: Notices) -> Section:
    """AISC 360-22 B4.2: the nominal wall for A1085, and 0.93 of it for A500 and A53."""
    if section.shape not in (Shape.TUBE, Shape.BOX, Shape.PIPE) or section.tw != section.tf:
        return section
    if grade == "A1085" and section.nominal_wall:
        nominal = wall = section.nominal_wall
    elif grade.startswith(_THIN_WALLED_GRADES) and not section.nominal_wall:
        nominal, wall = section.tw, 0.93 * section.tw
    else:
        return section
    notices.add("design-wall", f'Section "{section.name}" in {grade} has a design wall of {wall:.3g} mm (B4.2).')
    if section.shape is Shape.PIPE:
        return replace(shapes.pipe(section.name, section.depth, wall), nominal_wall=nominal)
    return replace(shapes.tube(section.name, section.depth, section.width, wall), nominal_wall=nominal)
