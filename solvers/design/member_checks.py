"""Hands the analysed members to their engines, in batches of like members."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.analysis.frame import Frame
from solvers.arrays import Array
from solvers.design.analysed import Analysed, Progress
from solvers.design.batches import DemandSource, batches, diagrams
from solvers.design.codes import check_members, code_for
from solvers.design.demands import Demands, MemberDesign
from solvers.design.frame_checks import deflection_checks, stability_checks
from solvers.design.members import Member
from solvers.design.surroundings import Surveyor
from solvers.model.errors import InputError, listing
from solvers.model.options import DesignOptions
from solvers.model.results import MemberResult, Placement, not_checked

_POINTS = 20_000  # elements × steps at a time


def member_results(analysed: Analysed, options: DesignOptions, progress: Progress) -> list[MemberResult]:
    design, structure = analysed.design, analysed.lines.frame.structure
    results = {member: _described(member, analysed.lines.frame, options) for member in analysed.members}
    surveyor, done = Surveyor(analysed, options), 0
    for batch, rows, demands in _demands(analysed, options):
        if demands.material.kind == "concrete":
            around = [
                surveyor.around(m, demands.position[a:b]) for m, a, b in zip(batch, demands.first, demands.first[1:])
            ]
            demands = replace(demands, surroundings=around)
        envelopes = diagrams(design.as_stored.with_peaks(rows) if design.as_stored else demands.forces, demands)
        for member, found, envelope in zip(batch, _checked(batch, demands, options), envelopes):
            result = results[member]
            result.forces, result.values, result.reinforcement = envelope.envelope(), found.values, found.reinforcement
            result.diagrams["combinations"] = envelope
            result.add(*found.checks)
            result.schedule, result.details = found.schedule, found.details
            if found.reinforcement.get("proposed") and structure.has_drawn_bars:
                why = "The file has drawn bars, but not all that this member needs. Give them as `top_bars` and so on."
                result.add(not_checked("concrete.drawn_bars", "", why))
            result.add(*(not_checked("section.geometry", "", piece.doubt) for piece in member.pieces if piece.doubt))
            if (cast := analysed.lines.cast_in_wall[member.elements]).all():
                result.checks = []
                result.add(not_checked("surface.design", "", "It lies within a wall, which is not designed."))
            elif cast.any():
                message = (
                    "Where a concrete beam runs on within a concrete wall, it is part of the wall and not checked."
                )
                structure.notices.add("beam-in-wall", message, result.name)
            for code, message in found.notices:
                structure.notices.add(code, message, result.name)
        done += len(batch)
        progress("Checking members", done / len(results))
    for result, sag, stability in zip(
        results.values(), deflection_checks(analysed, options), stability_checks(analysed, options)
    ):
        result.add(*sag, *stability)
    return list(results.values())


def _demands(analysed: Analysed, options: DesignOptions) -> Iterator[tuple[list[Member], Array, Demands]]:
    """A long record goes a few lines at a time; a line is kept whole for its moment gradients."""
    design, lines = analysed.design, analysed.lines
    size = max(_POINTS // len(design.names), 1) if design.record else len(lines.frame)
    parts = defaultdict(list)
    part_of_line = (np.cumsum([len(line.elements) for line in lines.all]) - 1) // size
    for member in analysed.members:
        parts[part_of_line[lines.line_of[member.elements[0]]]].append(member)
    for members in parts.values():
        forces = design.on(np.concatenate([member.elements for member in members]))
        source = DemandSource(analysed, forces, design.names, options, members)
        for batch in batches(members):
            yield batch, *source.demands(batch)


def _checked(batch: list[Member], demands: Demands, options: DesignOptions) -> list[MemberDesign]:
    if demands.options.skip:
        return [MemberDesign() for _ in batch]
    try:
        return check_members(demands, options)
    except InputError as error:
        raise InputError(f"Member {listing(member.name for member in batch)}: {error}") from None


def _described(member: Member, frame: Frame, options: DesignOptions) -> MemberResult:
    piece = member.pieces[0]
    assert piece.section and piece.material
    code = code_for(piece.material.kind, options)
    whole = len(member.nodes) == len(member.elements) + 1  # or a link is cut out of it
    ends = frame.xyz[[[member.nodes[0], member.nodes[-1]]] if whole else frame.nodes[member.elements]]
    bars = np.concatenate([ends, np.broadcast_to(piece.axes[2], (len(ends), 1, 3))], axis=1)
    return MemberResult(
        member.name,
        sources=[p.source for p in member.pieces],
        role=member.role,
        length=member.length,
        section=piece.section.name,
        material=piece.material.name,
        storey=piece.storey,
        code=code[0] if code else "",
        physical=sorted({element.source for p in member.pieces for element in p.physical}),
        skipped=piece.options.skip,
        placement=Placement(piece.section, bars),
    )
