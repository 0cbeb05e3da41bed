"""Everything that the checks need from the analysis of a structure."""

from collections.abc import Callable
from dataclasses import dataclass

from solvers.analysis.frame import build_frame
from solvers.analysis.linear import LinearResults, Loading, solve_cases, stable_system
from solvers.analysis.mechanisms import direction_name
from solvers.design.beam_spans import BeamSpans, beam_spans
from solvers.design.combinations import service_combinations
from solvers.design.design_forces import DesignForces, design_forces, of_kind, service_rigidity, strength_cases
from solvers.design.lines import Lines
from solvers.design.members import Member, design_members
from solvers.design.unbraced import UnbracedLengths, unbraced_lengths
from solvers.model.options import DesignOptions
from solvers.model.structure import Structure
from solvers.seismic.frames import Bracing, find_bracing

_CRACKED_IN_TORSION = 0.01  # so that the neighbours take a compatibility torque
Progress = Callable[[str, float], None]  # a stage, and the share of it that is done


@dataclass(frozen=True)
class Analysed:
    lines: Lines
    members: list[Member]
    lengths: UnbracedLengths
    spans: BeamSpans
    service: LinearResults
    design: DesignForces
    bracing: Bracing


def analyse(structure: Structure, options: DesignOptions, progress: Progress) -> Analysed:
    progress("Analysing load cases", 0.0)
    frame = build_frame(structure, options.shear_deformation)
    frame.gj[frame.per_element([piece.options.compatibility_torsion for piece in structure.pieces])] *= (
        _CRACKED_IN_TORSION
    )
    lines = Lines(frame)
    bracing = find_bracing(lines, design_members(lines), options.seismic)
    members = bracing.members
    system = stable_system(Loading(frame, structure.cases), service_rigidity(frame, members))
    service = solve_cases(system)
    spans = beam_spans(lines, service, service_combinations(structure)[1])
    overhanging = spans.open_ended[spans.of_element[:, 0]]
    lengths = unbraced_lengths(lines, system.plane, options.second_order, overhanging)
    cases = strength_cases(service, lengths, options)
    design = design_forces(
        cases, structure.combinations, options, lambda done: progress("Analysing combinations", done)
    )
    _state_method(service, options)
    return Analysed(lines, members, lengths, spans, service, design, bracing)


def _state_method(service: LinearResults, options: DesignOptions) -> None:
    frame, plane = service.system.loading.frame, service.system.plane
    notices = frame.structure.notices
    if plane is not None:
        notices.add(
            "planar-model",
            f"The model and its loads lie in one plane, so it was held along {direction_name(plane)}. The building "
            "must brace it that way at its supports, floor levels and members' ends; that sway is not checked.",
        )
    if not options.second_order:
        notices.add("first-order", "The analysis is first-order, as the settings ask.")
    elif of_kind(frame, "steel").any():
        notices.add(
            "direct-analysis",
            "Direct analysis method (AISC 360-22 C2): P-Δ and P-δ, stiffness 0.8·τb, notional loads of 0.002, K = 1.",
        )
    if of_kind(frame, "concrete").any():
        notices.add("cracked-stiffness", "Concrete has 0.35 Ig in beams and 0.70 Ig in columns (ACI 318-19 6.6.3.1.1).")
        if any(case.kind == "seismic" for case in frame.structure.cases):
            notices.add(
                "concrete-seismic-detailing",
                "The seismic detailing of concrete (ACI 318-19 chapter 18) is not checked.",
            )
    if (abs(frame.arms) > 1).any():
        notices.add("rigid-offsets", "Member end offsets are rigid; checks cover the length between them.")
