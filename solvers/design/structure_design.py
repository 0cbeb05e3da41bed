"""A whole structure, from its model to its result tree."""

from collections import Counter

from solvers.analysis.frame import build_frame
from solvers.arrays import Array
from solvers.design.analysed import Progress, analyse
from solvers.design.combinations import settle_loads
from solvers.design.lines import Lines
from solvers.design.member_checks import member_results
from solvers.design.members import design_members
from solvers.model.connect import run_diagonals_through_crossings
from solvers.model.errors import InputError, UnstableStructureError, listing
from solvers.model.options import DesignOptions
from solvers.model.results import CaseSums, MemberResult, ResultTree, not_checked
from solvers.model.seating import seat_loose_members
from solvers.model.structure import Structure


def missing_input(structure: Structure) -> list[str]:
    """What stops any analysis."""
    pieces, missing = structure.pieces, []
    if not pieces:
        others = " ".join(dict.fromkeys(item.reason for item in structure.unanalysed[:5]))
        return [f"The model has no usable frame members. {others} Export it with its beams and columns."]
    if names := [piece.name for piece in pieces if piece.section is None]:
        missing.append(f"No usable section is given for {listing(names)}. Set `section` in [[members]].")
    if names := [piece.name for piece in pieces if piece.material is None]:
        missing.append(f"No material is given for {listing(names)}. Set `material` in [[members]].")
    for name in dict.fromkeys(p.material.name for p in pieces if p.material and not p.material.e):
        missing.append(
            f'Material "{name}" has no stiffness. Set `grade`, or `kind` and `e`, under [materials."{name}"].'
        )
    if not any(any(structure.nodes[node].support) for piece in pieces for _, node in piece.joints):
        missing.append("No member has a support. Add the supports in the modelling program and export again.")
    return missing


def _prepare(structure: Structure, options: DesignOptions) -> None:
    seat_loose_members(structure)
    run_diagonals_through_crossings(structure)
    settle_loads(structure, options)


def survey(structure: Structure, options: DesignOptions) -> tuple[Counter[str], list[str]]:
    """Without analysing: how many members have each role, and what is missing."""
    missing, pieces = missing_input(structure), structure.pieces
    if not pieces or not all(piece.section and piece.material and piece.material.e for piece in pieces):
        return Counter(), missing
    _prepare(structure, options)
    return Counter(member.role for member in design_members(Lines(build_frame(structure)))), missing


def design_structure(structure: Structure, options: DesignOptions, progress: Progress = lambda *_: None) -> ResultTree:
    if missing := missing_input(structure):
        raise InputError("\n".join(missing))
    _prepare(structure, options)
    try:
        analysed = analyse(structure, options, progress)
    except UnstableStructureError as error:
        if not structure.unanalysed:
            raise
        left_out = listing(item.name for item in structure.unanalysed)
        raise UnstableStructureError(f"{error} It may rely on items that are not analysed: {left_out}.") from None
    members = member_results(analysed, options, progress)
    taken = {member.name for member in members}
    for item in structure.unanalysed:
        members.append(
            MemberResult(
                f"{item.name} #{item.source}" if item.name in taken else item.name,
                [item.source],
                storey=item.storey,
                physical=[element.source for element in item.physical],
                checks=[not_checked("analysis.member", "", item.reason)],
            )
        )
        taken.add(item.name)

    renamed = {piece.name: member.name for member in analysed.members for piece in member.pieces}
    notices = structure.notices.collected(renamed)
    if blocking := list(dict.fromkeys(notice.code for notice in notices if notice.blocking)):
        doubt = not_checked("analysis.complete", "", f"The forces are not final; see: {', '.join(blocking)}.")
        for member in members[: len(analysed.members)]:
            if not member.skipped:
                member.checks.append(doubt)
    sums = [
        CaseSums(case.name, case.kind, _in_kn(applied), _in_kn(reactions))
        for case, applied, reactions in zip(structure.cases, analysed.service.applied, analysed.service.reactions)
    ]
    return ResultTree(members, sums, structure.combinations, notices)


def _in_kn(forces: Array) -> list[float]:
    return [round(force / 1e3, 9) + 0.0 for force in forces.tolist()]
