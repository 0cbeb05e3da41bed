"""Checks steel members for every limit state that their forces call up."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from solvers.arrays import Array, Real
from solvers.design.demands import Demands, MemberDesign, Strength, outside_scope, ratio_of
from solvers.model.options import DesignOptions, Method
from solvers.model.results import Check, not_checked
from solvers.sections.section import Shape
from solvers.steel.aisc360 import interaction
from solvers.steel.aisc360.compression import (
    STITCH_LIMIT,
    compressive_strength,
    governing_slenderness,
    loaded_through_one_leg,
    single_angle_slenderness,
)
from solvers.steel.aisc360.flexure import flexural_strength
from solvers.steel.aisc360.flexure_angles import principal_angle_flexure, principal_moments
from solvers.steel.aisc360.flexure_i import minor_flexure
from solvers.steel.aisc360.shear import shear_strength, stocky_rolled_web, torsional_strength, warping_stress
from solvers.steel.aisc360.steel import E, Steel
from solvers.steel.aisc360.tension import tensile_rupture, tensile_yielding

NAME = "AISC 360-22"
_OMEGA = {0.9: 1.67, 0.75: 2.00, 1.0: 1.50}  # the safety factor that goes with each resistance factor
_HOLLOW = (Shape.TUBE, Shape.BOX, Shape.PIPE)
_UNITS = {"tension": "kN", "compression": "kN", "shear": "kN", "shear_minor": "kN"}


def available(phi: float, method: Method) -> float:
    """The factor from nominal to available strength, B3.1 and B3.2."""
    return phi if method == "LRFD" else 1 / _OMEGA[phi]


def check_members(demands: Demands, options: DesignOptions) -> list[MemberDesign]:
    material = demands.material
    if not material.fy:
        why = f'The yield stress is unknown. Set `fy` and `fu`, or `grade`, under [materials."{material.name}"].'
        return [MemberDesign([not_checked("steel.strength", NAME, why)]) for _ in range(len(demands))]
    steel = Steel(material.fy, material.fu, min(material.e or E, E))
    states = _limit_states(demands, steel, options.method)
    ratios = {name: ratio_of(demand, strength.value) for name, (demand, strength) in states.items()}
    found = [
        demands.worst(f"steel.{name}", NAME, demand, strength, _UNITS.get(name, "kN·m"))
        for name, (demand, strength) in states.items()
    ]
    found += _combined(demands, steel, states, ratios, options.method)
    designs = [MemberDesign([check for check in checks if check]) for checks in zip(*found)]
    _annotate(demands, designs, ratios)
    return designs


def _limit_states(demands: Demands, steel: Steel, method: Method) -> dict[str, tuple[Array, Strength]]:
    s, options, forces = demands.section, demands.options, demands.forces
    usual = available(0.9, method)
    tension, length = np.maximum(forces[..., AXIAL], 0.0), np.maximum(demands.lx, demands.span)
    cb = demands.cb
    if s.doubly_symmetric:
        cb = cb * interaction.tension_stiffening(tension * (1.6 if method == "ASD" else 1), steel.e, s.iy, demands.lb)
    sagging = forces[..., MOMENT] >= 0
    web = shear_strength(s, steel, length, True, options.stiffener_spacing)
    return {
        "tension": (tension, _tensile_strength(demands, steel, method)),
        "compression": (
            np.maximum(-forces[..., AXIAL], 0.0),
            compressive_strength(s, steel, demands.lx, demands.ly, demands.lz, options).times(usual),
        ),
        "flexure": (
            forces[..., MOMENT],
            flexural_strength(s, steel, demands.lb, cb, sagging, True, options.stitch_spacing).times(usual),
        ),
        "flexure_minor": (
            forces[..., MOMENT_MINOR],
            flexural_strength(s, steel, np.maximum(demands.lx, demands.lb), cb, sagging, False).times(usual),
        ),
        "shear": (
            np.hypot(forces[..., SHEAR], forces[..., SHEAR_MINOR] * (s.shape in (Shape.PIPE, Shape.ROUND))),
            web.times(available(1.0 if stocky_rolled_web(s, steel) else 0.9, method)),
        ),
        "shear_minor": (forces[..., SHEAR_MINOR], shear_strength(s, steel, length, False).times(usual)),
        "torsion": (forces[..., TORSION], torsional_strength(s, steel, length).times(usual)),
    }


def _tensile_strength(demands: Demands, steel: Steel, method: Method) -> Strength:
    area, options = demands.section.area, demands.options
    limits = {"D2(a)": available(0.9, method) * tensile_yielding(steel.fy, area)}
    net, lag = area * (options.net_area_ratio or 1.0), options.shear_lag or 1.0
    if steel.fu:
        limits["D2(b)"] = available(0.75, method) * tensile_rupture(steel.fu, net, lag)
    elif net * lag < area or steel.fy > 420:  # below that, Fu ≥ 1.2 Fy and the whole section yields first
        return outside_scope("D2(b)", f'Rupture needs `fu`, which material "{demands.material.name}" lacks.')
    return Strength(limits, values={"an": net, "u": lag})


def _combined(
    demands: Demands, steel: Steel, states: dict[str, tuple[Array, Strength]], ratios: dict[str, Array], method: Method
) -> Iterator[list[Check | None]]:
    s, forces = demands.section, demands.forces
    axial, flexure = ratios["tension"] + ratios["compression"], ratios["flexure"] + ratios["flexure_minor"]
    shear, torsion = np.maximum(ratios["shear"], ratios["shear_minor"]), ratios["torsion"]
    if s.shape in (Shape.PIPE, Shape.ROUND):
        flexure = np.hypot(ratios["flexure"], ratios["flexure_minor"])
    usual = available(0.9, method)
    warping = warping_stress(s, steel, forces[..., TORSION], np.maximum(demands.lx, demands.span)) / (usual * steel.fy)
    flexure = flexure + np.where(forces[..., TORSION] == 0, 0.0, warping) + _between_battens(demands, steel, usual)
    if s.shape is Shape.ANGLE:
        cb = np.where(forces[..., MOMENT_MINOR] == 0, demands.cb, 1.0)
        about_w, about_z = (
            strength.times(usual).value for strength in principal_angle_flexure(s, steel, demands.lb, cb)
        )
        # Models seldom get right which way an angle faces, so the minor moment takes its worse sign.
        either = [principal_moments(s, forces[..., MOMENT], sign * forces[..., MOMENT_MINOR]) for sign in (1, -1)]
        skew = np.maximum(*(ratio_of(w, about_w) + ratio_of(z, about_z) for w, z in either))
        flexure = np.where((forces[..., (AXIAL, MOMENT, MOMENT_MINOR)] != 0).sum(axis=2) > 1, skew, flexure)
        sums: dict[str, Real] = {"H2": axial + flexure}
    else:
        sums = {"H1": interaction.axial_and_flexure(axial, flexure)}
    twisted = ~(torsion <= interaction.TORSION_MATTERS)
    if twisted.any():
        clause = "H3.2" if s.shape in _HOLLOW else "H3.3"
        sums[clause] = np.where(twisted, interaction.with_torsion(axial, flexure, shear, torsion), 0.0)
    total = np.max(list(sums.values()), axis=0)
    note = " ".join(dict.fromkeys(strength.note for _, strength in states.values() if strength.note))
    parts = {"axial": axial, "flexure": ratios["flexure"], "flexure_minor": ratios["flexure_minor"]}
    limits = {clause: np.where(value < total, np.inf, 1.0) for clause, value in sums.items()}
    if "steel.interaction" in demands.asked:
        yield demands.worst("steel.interaction", NAME, total, Strength(limits, note, parts), "")

    if s.part and demands.options.stitch_spacing:
        allowed = STITCH_LIMIT * governing_slenderness(s, demands.lx, demands.ly) * s.part.r_min
        spacing = demands.options.stitch_spacing * ((forces[..., AXIAL] < 0) & (allowed > 0))
        found = demands.worst("steel.stitches", NAME, spacing, Strength({"E6.2": allowed}), "mm")
        yield [replace(check, ratio=None) if check and check.status == "pass" else check for check in found]


def _between_battens(demands: Demands, steel: Steel, factor: float) -> Real:
    """Shear across a spaced pair bends each half by V·a/4, as in a Vierendeel girder."""
    s = demands.section
    if not s.part or s.shape is Shape.DOUBLE_ANGLE or s.width <= 2 * s.part.width:
        return 0.0
    widest = STITCH_LIMIT * governing_slenderness(s, demands.lx, demands.ly) * s.part.r_min
    shear = demands.forces[..., SHEAR_MINOR]
    moment = np.where(shear == 0, 0.0, shear * (demands.options.stitch_spacing or widest) / 4)
    return ratio_of(moment, factor * minor_flexure(s.part, steel).value)


def _annotate(demands: Demands, designs: list[MemberDesign], ratios: dict[str, Array]) -> None:
    """States each member's lengths, what was assumed for it, and what the clauses leave open."""
    s, options = demands.section, demands.options
    lengths = {key: demands.largest(getattr(demands, key)) for key in ("lx", "ly", "lz", "lb")}
    lengths["slenderness"] = demands.largest(governing_slenderness(s, demands.lx, demands.ly))
    pulled, pushed, bent = (demands.largest(ratios[name]) for name in ("tension", "compression", "flexure"))
    for i, design in enumerate(designs):
        design.values = {key: float(values[i]) for key, values in lengths.items()}
        notices = design.notices
        if pulled[i] > 0.05 and not (options.net_area_ratio or options.shear_lag):
            message = "Tension is checked on the whole section; see `net_area_ratio` and `shear_lag`."
            notices.append(("gross-section", message))
        if pushed[i] > 0.05 and design.values["slenderness"] > 200:
            notices.append(("slender-member", "Lc/r is above the 200 that AISC 360-22 E2 advises."))
        if (pushed[i] or bent[i]) and s.part and not options.stitch_spacing:
            message = "Stitches are taken as welded and as far apart as the code allows. Set `stitch_spacing`."
            notices.append(("stitches-assumed", message))
        if pushed[i] and loaded_through_one_leg(s, options) and not options.angle_connection:
            message = "Single angles are taken as connected by their longer leg (E5). Set `angle_connection`."
            notices.append(("angle-connection-assumed", message))
        length = max(design.values["lx"], design.values["ly"])
        one_leg = pushed[i] > 0.5 and loaded_through_one_leg(s, options)  # below half, the eccentricity is covered
        if one_leg and single_angle_slenderness(s, length, options.angle_connection != "short leg") > 200:
            why = 'Lc/r is above 200, where E5 ends. Model the eccentricity and set `angle_connection = "concentric"`.'
            design.checks.append(not_checked("steel.eccentricity", f"{NAME} E5", why))
