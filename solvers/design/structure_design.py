"""A whole structure, from its model to its result tree."""

from collections import Counter
from dataclasses import dataclass, field

from solvers.analysis.frame import build_frame
from solvers.arrays import Array
from solvers.design.analysed import Progress, analyse
from solvers.design.combinations import settle_loads
from solvers.design.lines import Lines
from solvers.design.member_checks import member_results
from solvers.design.members import design_members
from solvers.design.record_checks import doubt_the_record
from solvers.model.connect import run_diagonals_through_crossings
from solvers.model.errors import InputError, UnstableStructureError, listing
from solvers.model.options import DesignOptions
from solvers.model.results import CaseSums, FrameResult, MemberResult, ResultTree, not_checked
from solvers.model.seating import seat_loose_members
from solvers.model.structure import Structure
from solvers.seismic.capacity_design import design_frames
from solvers.seismic.frames import find_bracing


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
    if options.reanalyse:
        if structure.analysis_gap:
            raise InputError(f"The model cannot be analysed again. {structure.analysis_gap} Remove `reanalyse`.")
        structure.record = None
    if not structure.record:
        seat_loose_members(structure)
        run_diagonals_through_crossings(structure)
    settle_loads(structure, options)


@dataclass
class Survey:
    missing: list[str]
    roles: Counter[str] = field(default_factory=Counter)
    frames: list[FrameResult] = field(default_factory=list)


def survey(structure: Structure, options: DesignOptions) -> Survey:
    """What can be told of a model without analysing it."""
    found, pieces = Survey(missing_input(structure)), structure.pieces
    if pieces and all(piece.section and piece.material and piece.material.e for piece in pieces):
        _prepare(structure, options)
        lines = Lines(build_frame(structure))
        bracing = find_bracing(lines, design_members(lines), options.seismic)
        found.roles = Counter(member.role for member in bracing.members)
        found.frames = [frame.described([m for d in frame.diagonals for m in d.members]) for frame in bracing.frames]
    return found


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
    progress("Capacity design", 0.0)
    frames = design_frames(analysed, members, options)
    if structure.record:
        doubt_the_record(analysed, structure.record, members)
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
            member.add(doubt)
    sums = [
        CaseSums(case.name, case.kind, _in_kn(applied), _in_kn(reactions))
        for case, applied, reactions in zip(structure.cases, analysed.service.applied, analysed.service.reactions)
        if not structure.analysis_gap
    ]
    return ResultTree(members, sums, structure.combinations, notices, frames)


def _in_kn(forces: Array) -> list[float]:
    return [round(force / 1e3, 9) + 0.0 for force in forces.tolist()]
