"""What a record cannot show about a member."""

import numpy as np

from solvers.design.analysed import Analysed
from solvers.design.members import Member
from solvers.model.record import Record
from solvers.model.results import MemberResult, not_checked

_BENDING = ("flexure", "interaction")


def doubt_the_record(analysed: Analysed, record: Record, member_results: list[MemberResult]) -> None:
    results, frame = dict(zip(analysed.members, member_results)), analysed.lines.frame
    braces = [member for member in analysed.members if member.role == "brace"]
    for member, result in results.items():
        pieces = frame.piece[member.elements].tolist()
        if record.missing & set(pieces):
            result.checks, result.reinforcement, result.schedule = [], {}, []
            result.add(not_checked("analysis.member", "", "No forces were recorded for it. See --forces."))
            continue
        if _point_load_would_fail(member, result, record, pieces):
            why = 'It passes if its span load is uniform, but not if it is at one point. Set `span_load = "uniform"`.'
            result.add(not_checked("analysis.span_load", "", why))
        if member.role == "beam" and not result.capacity_design and _strut_without_force(member, braces, results):
            why = "It ends at a brace but has no axial force, as on a tied floor. Give a `system`, or untie it."
            result.add(not_checked("analysis.axial_force", "", why))
    if frame.structure.ties:
        message = "Constraints tie nodes of a floor together, so beams between them have no axial force in the record."
        frame.structure.notices.add("tied-floors", message)


def _point_load_would_fail(member: Member, result: MemberResult, record: Record, pieces: list[int]) -> bool:
    """At midspan it adds WL/8 to the moment of a uniform one."""
    if member.pieces[0].options.span_load != "unknown":
        return False
    added = max(
        float(np.abs(record.end_forces[index, ..., 1:3].sum(axis=1)).max()) * piece.length / 8e6
        for index, piece in zip(pieces, member.pieces)
    )
    bending = [check for check in result.checks if check.id.endswith(_BENDING) and check.ratio is not None]
    strength = min((c.capacity for c in bending if c.capacity and c.unit), default=np.inf)
    return any(check.ratio is not None and check.ratio <= 1 < check.ratio + added / strength for check in bending)


def _strut_without_force(beam: Member, braces: list[Member], results: dict[Member, MemberResult]) -> bool:
    def axial(member: Member) -> float:
        return max(results[member].forces["tension"], results[member].forces["compression"])

    along, ends = beam.pieces[0].axes[0], {beam.nodes[0], beam.nodes[-1]}
    pushes = (axial(b) * abs(b.pieces[0].axes[0] @ along) for b in braces if ends & {b.nodes[0], b.nodes[-1]})
    return bool(1.0 + 1e3 * axial(beam) < max(pushes, default=0.0))
