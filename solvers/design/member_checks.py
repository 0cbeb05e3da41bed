"""Hands the analysed members to their engines, in batches of like members."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from solvers.arrays import Array, ranges
from solvers.design.analysed import Analysed, Progress
from solvers.design.codes import STEEL_CODES, check_members, code_for
from solvers.design.demands import NEGLIGIBLE, Demands
from solvers.design.frame_checks import deflection_checks, stability_checks
from solvers.design.members import Member
from solvers.model.options import DesignOptions
from solvers.model.results import MemberResult, not_checked

_BATCH = 200


def member_results(analysed: Analysed, options: DesignOptions, progress: Progress) -> list[MemberResult]:
    design, frame = analysed.design, analysed.lines.frame
    peaks = design.forces.with_peaks()
    reported = design.as_stored.with_peaks() if design.as_stored else peaks
    cb = _moment_gradients(analysed, peaks, options)
    results = [_described(member, options) for member in analysed.members]
    done = 0
    for batch in _batches(analysed.members):
        rows, demands = _demands(analysed, [analysed.members[i] for i in batch], peaks, cb)
        envelopes = force_envelopes(demands.forces if reported is peaks else reported[rows], demands.first)
        for index, found, envelope in zip(batch, check_members(demands, options), envelopes):
            result = results[index]
            result.forces = envelope
            if not result.skipped:
                result.checks, result.values, result.reinforcement = (
                    found.checks,
                    found.values,
                    found.reinforcement,
                )
                if found.reinforcement.get("proposed") and frame.structure.has_drawn_bars:
                    why = "The file has drawn bars, which are not read. Give them as `top_bars` and so on."
                    result.checks.append(not_checked("concrete.drawn_bars", "", why))
                for code, message in found.notices:
                    frame.structure.notices.add(code, message, result.name)
        done += len(batch)
        progress("Checking members", done / len(results))
    for result, *more in zip(results, deflection_checks(analysed, options), stability_checks(analysed, options)):
        if not result.skipped:
            result.checks += [check for checks in more for check in checks]
    return results


def force_envelopes(forces: Array, first: Array) -> list[dict[str, float]]:
    """By member, in kN and kN·m."""
    high = np.maximum.reduceat(forces.max(axis=1), first[:-1]).clip(0)
    low = (-np.minimum.reduceat(forces.min(axis=1), first[:-1])).clip(0)
    either = np.maximum(high, low)
    found = {
        "tension": high[:, AXIAL] / 1e3,
        "compression": low[:, AXIAL] / 1e3,
        "shear": either[:, SHEAR] / 1e3,
        "moment": either[:, MOMENT] / 1e6,
        "shear_minor": either[:, SHEAR_MINOR] / 1e3,
        "moment_minor": either[:, MOMENT_MINOR] / 1e6,
        "torsion": either[:, TORSION] / 1e6,
    }
    return [dict(zip(found, row)) for row in (np.array(list(found.values())).T + 0.0).tolist()]


def _described(member: Member, options: DesignOptions) -> MemberResult:
    piece = member.pieces[0]
    assert piece.section and piece.material
    code = code_for(piece.material.kind, options)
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
    )


def _batches(members: list[Member]) -> Iterator[list[int]]:
    alike = defaultdict(list)
    for index, member in enumerate(members):
        piece = member.pieces[0]
        alike[piece.section, piece.material, piece.options, member.role, piece.acts_only_in].append(index)
    for group in alike.values():
        yield from (group[start : start + _BATCH] for start in range(0, len(group), _BATCH))


def _moment_gradients(analysed: Analysed, peaks: Array, options: DesignOptions) -> Array:
    gradient = STEEL_CODES[options.steel_code].moment_gradient
    assert gradient
    moments = analysed.lengths.quarter_moments(analysed.lines, analysed.design.forces, peaks)
    return analysed.lengths.governing_cb(moments[0], gradient(moments))


def _demands(analysed: Analysed, members: list[Member], peaks: Array, cb: Array) -> tuple[Array, Demands]:
    lines, lengths, stations = analysed.lines, analysed.lengths, analysed.design.forces.stations
    elements = np.concatenate([member.elements for member in members])
    counts = np.diff(stations.first)[elements]
    rows = ranges(stations.first[elements], counts)
    owner = stations.element[rows]
    backwards = lines.sense[owner] < 0
    rows = np.where(backwards, stations.first[owner] + stations.first[owner + 1] - 1 - rows, rows)
    first = np.concatenate([[0], np.cumsum(counts)])[np.cumsum([0, *(len(m.elements) for m in members)])]
    at = lines.origin[owner] + lines.sense[owner] * stations.x[rows]
    forces = peaks[rows]
    forces[backwards, :, SHEAR] *= -1  # shear stays the slope of the moment along the member
    forces[backwards, :, MOMENT_MINOR] *= -1
    forces[np.abs(forces) < NEGLIGIBLE] = 0.0
    piece, span = members[0].pieces[0], analysed.spans.of_element[owner, 0]
    assert piece.section and piece.material
    if piece.acts_only_in == "tension":  # a rod goes slack or sags; it neither pushes nor bends
        forces = np.maximum(forces, 0.0) * np.eye(6)[AXIAL]
    return rows, Demands(
        piece.section,
        piece.material,
        piece.options,
        members[0].role,
        analysed.design.names,
        forces,
        first,
        position=at - np.repeat(at[first[:-1]], np.diff(first)),
        lx=lengths.lx[owner, None],
        ly=lengths.ly[owner, None],
        lz=lengths.lz[owner, None],
        lb=lengths.lb[owner, None],
        cb=np.full((len(rows), 1), piece.options.cb) if piece.options.cb else cb[owner],
        span=analysed.spans.length[span, None],
        cantilever=analysed.spans.open_ended[span, None],
        asked=frozenset({"steel.interaction"}),
    )
