"""Member end forces that the analysis program left in the file."""

import numpy as np

from mappers.ifc.actions import ActionReader, acted_on
from mappers.ifc.file import IfcFile, related
from mappers.ifc.load_groups import LoadReader
from mappers.ifc.members import MemberReader
from solvers.model.structure import TOLERANCE, StoredForces


def read_stored_forces(model: IfcFile, members: MemberReader, loads: LoadReader) -> StoredForces:
    stored, actions, theories = StoredForces(), ActionReader(members), set()
    scale = members.units.scale("length")
    for group in model.by_type("IfcStructuralResultGroup"):
        if group.ResultForLoadGroup is None:
            continue
        for reaction in (
            r for rel in related(group, "IsGroupedBy", "IfcRelAssignsToGroup") for r in rel.RelatedObjects
        ):
            target = acted_on(reaction) if reaction.is_a() == "IfcStructuralCurveReaction" else None
            drawn = members.drawn.get(target.id()) if target is not None else None
            if drawn is None or not reaction.AppliedLoad.is_a("IfcStructuralLoadConfiguration"):
                continue
            values, places = reaction.AppliedLoad.Values, reaction.AppliedLoad.Locations or ()
            if not all(value.is_a("IfcStructuralLoadSingleForce") for value in values):
                continue
            theories.add(group.TheoryType)
            by_piece = stored.end_forces.setdefault(loads.name_of(group.ResultForLoadGroup), {})
            piece = members.structure.pieces[drawn.index]
            at_ends = len(values) == len(places) == 2 and np.allclose(
                [place[0] * scale for place in places], [0, piece.length], atol=10 * TOLERANCE
            )
            if at_ends and np.allclose(piece.axes, drawn.axes):
                by_piece[drawn.index] = np.array([actions.components(value) for value in values])
    stored.second_order = bool(theories) and theories <= {
        "SECOND_ORDER_THEORY",
        "THIRD_ORDER_THEORY",
        "FULL_NONLINEAR_THEORY",
    }
    return stored
