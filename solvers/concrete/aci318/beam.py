"""Flexure and shear of beams, with one set of bars along each member."""

from dataclasses import replace
from math import ceil

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT, MOMENT_MINOR, SHEAR, SHEAR_MINOR, TORSION
from solvers.arrays import Array
from solvers.concrete.aci318.clauses import PHI_SHEAR, Aci
from solvers.concrete.bars import Face, bar_area, lay_bars
from solvers.concrete.strain import CRUSHING_STRAIN, Outline, bending_strength
from solvers.design.demands import Demands, MemberDesign, Strength
from solvers.model.errors import InputError
from solvers.model.options import Bars, DesignOptions, Stirrups
from solvers.model.results import Check, not_checked, rated
from solvers.sections.section import Shape

NAME = "ACI 318-19"


def check_members(demands: Demands, options: DesignOptions) -> list[MemberDesign]:
    material, why = demands.material, ""
    if demands.role != "beam":
        why = f"Concrete members of role {demands.role} are not designed."
    elif demands.section.shape not in (Shape.RECTANGLE, Shape.TEE):
        why = "Only rectangular and T beams are designed."
    elif options.method != "LRFD":
        why = 'Concrete needs strength combinations. Run again with `method = "LRFD"`.'
    if why or not material.fc:
        why = why or f'The concrete strength is unknown. Set `fc` under [materials."{material.name}"].'
        return [MemberDesign([not_checked("concrete.strength", NAME, why)]) for _ in range(len(demands))]
    code = Aci(material.fc, options.concrete.fy, options.concrete.fyt, options.concrete.inch_pound)
    return [_Beam(demands.member(i), code, options).design() for i in range(len(demands))]


class _Beam:
    def __init__(self, demands: Demands, code: Aci, options: DesignOptions) -> None:
        section = demands.section
        self.demands, self.code, self.supply = demands, code, options.concrete
        self.h, self.bw = section.depth, section.tw or section.width
        self.cover = demands.options.cover or options.concrete.cover
        self.outlines = {1: Outline(self.h, self.bw, section.width, section.tf), -1: Outline(self.h, self.bw)}
        self.tension = np.maximum(demands.forces[..., AXIAL], 0.0)

    def design(self) -> MemberDesign:
        given = self.demands.options
        for diameter in [given.stirrups.diameter] if given.stirrups else self.supply.stirrup_diameters:
            faces = self._faces(self.cover + diameter)
            if faces is None:
                why = f"Two bars do not fit in {self.bw:g} × {self.h:g} mm with this cover. Enlarge the section."
                return MemberDesign([Check("concrete.flexure", f"{NAME} 25.2", "fail", note=why)])
            d = self.h - max(face.centroid for face in faces.values())
            stirrups = given.stirrups or self._stirrups(diameter, d)
            if stirrups.spacing >= 100:
                break
        assert faces
        checks = [*self._flexure(faces), *self._shear(stirrups, faces, d), *self._scope()]
        proposed = not (given.top_bars and given.bottom_bars and given.stirrups)
        named = {"bottom": faces[1], "top": faces[-1]}
        required = {f"as_required_{side}": self._required(sign, faces) for side, sign in (("bottom", 1), ("top", -1))}
        message = f"Bars are proposed, with fy = {self.code.fy:g} MPa and {self.cover:g} mm cover; see [concrete]."
        return MemberDesign(
            [check for check in checks if check],
            {"d": d, "as_required": max(required.values()), **required},
            {
                "proposed": proposed,
                **{side: f"{face.bars.count}Ø{face.bars.diameter:g}" for side, face in named.items()},
                **{f"{side}_area": face.area for side, face in named.items()},
                "stirrups": f"{stirrups.legs}Ø{stirrups.diameter:g}@{stirrups.spacing:g}",
            },
            [("bars-proposed", message)] if proposed else [],
        )

    def _moments(self, sign: int) -> Array:
        return np.asarray(np.maximum(sign * self.demands.forces[..., MOMENT], 0.0))

    def _required(self, sign: int, faces: dict[int, Face]) -> float:
        d, mu = self.h - faces[sign].centroid, self._moments(sign).max()
        flexure = self.code.required_steel(self.outlines[sign], d, faces[-sign].centroid, mu)[0]
        return flexure + float(self.tension.max()) / (2 * 0.9 * self.code.fy)

    def _strength(self, sign: int, faces: dict[int, Face], tension: Array) -> tuple[Array, Array]:
        """φMn and the strain in the outermost bars."""
        depths = np.array([*(self.h - x for x in faces[sign].distances), *faces[-sign].distances])
        areas = np.array([*faces[sign].areas, *faces[-sign].areas])
        mn, c = bending_strength(self.outlines[sign], self.code.block, depths, areas, -tension / 0.9)
        strain = CRUSHING_STRAIN * (depths[0] - c) / c
        return self.code.flexure_phi(strain) * mn * (tension < 0.9 * self.code.fy * areas.sum()), strain

    def _faces(self, edge: float) -> dict[int, Face] | None:
        """The given bars, or the lightest that pass; where none do, the heaviest that fit."""
        choices = {}
        for sign, given in ((1, self.demands.options.bottom_bars), (-1, self.demands.options.top_bars)):
            least = max(2, ceil((self.bw - 2 * edge) / 250) + 1)
            offered = [Bars(n, size) for size in self.supply.bar_diameters for n in range(least, least + 14)]
            laid = [lay_bars(bars, self.bw, edge, self.supply.aggregate) for bars in ([given] if given else offered)]
            fit = [f for f in laid if f and f.distances[-1] < 0.45 * self.h and (given or len(f.areas) <= 2)]
            if given and not fit:
                raise InputError(
                    f"{given.count} bars of {given.diameter:g} mm do not fit a {self.bw:g} × {self.h:g} mm beam."
                )
            if not fit:
                return None
            choices[sign] = sorted(
                fit, key=lambda face: face.area * (1 + 0.02 * face.bars.count) * (1 + 0.1 * len(face.areas))
            )
        at = {1: 0, -1: 0}
        while True:
            faces = {sign: choices[sign][at[sign]] for sign in at}
            short = [sign for sign in (self._shortfall(1, faces), self._shortfall(-1, faces)) if sign]
            short = [sign for sign in short if at[sign] + 1 < len(choices[sign])]
            if not short:
                return faces
            at[short[0]] += 1

    def _shortfall(self, sign: int, faces: dict[int, Face]) -> int:
        """The face that needs more steel for the moment of this sign, or 0."""
        mu, d = self._moments(sign).max(), self.h - faces[sign].centroid
        needed = self._required(sign, faces)
        if faces[sign].area < max(needed, min(self.code.minimum_steel(self.bw, d), 4 / 3 * needed)):
            return sign
        strength, strain = self._strength(sign, faces, np.array([self.tension.max(), 0.0]))
        if mu and strain[1] < self.code.tension_controlled_strain:
            return -sign
        return sign if strength.min() < mu else 0

    def _flexure(self, faces: dict[int, Face]) -> list[Check | None]:
        demands, code = self.demands, self.code
        sagging = demands.forces[..., MOMENT] >= 0
        strength = np.where(sagging, *(self._strength(sign, faces, self.tension)[0] for sign in (1, -1)))
        checks = demands.worst(
            "concrete.flexure", NAME, demands.forces[..., MOMENT], Strength({"22.3": strength}), "kN·m"
        )
        steel = Strength({"22.4.3": 0.9 * code.fy * (faces[1].area + faces[-1].area)})
        checks += demands.worst("concrete.tension", NAME, self.tension, steel, "kN")
        for sign in (sign for sign in faces if self._moments(sign).any()):
            least = min(code.minimum_steel(self.bw, self.h - faces[sign].centroid), 4 / 3 * self._required(sign, faces))
            strain = float(self._strength(sign, faces, np.array(0.0))[1])
            checks += [
                _rule("concrete.minimum_steel", "9.6.1", least, faces[sign].area, "mm²"),
                _rule("concrete.maximum_steel", "9.3.3.1", code.tension_controlled_strain, strain, ""),
            ]
        return checks

    def _concrete_shear(self, d: float, rho: float | None = None) -> Array:
        return np.asarray(self.code.concrete_shear(self.bw, d, -self.tension / self.demands.section.area, rho))

    def _stirrup_shear(self, d: float) -> float:
        return float((np.abs(self.demands.forces[..., SHEAR]) / PHI_SHEAR - self._concrete_shear(d)).max())

    def _stirrups(self, diameter: float, d: float) -> Stirrups:
        vs = self._stirrup_shear(d)
        along, across = self.code.stirrup_spacings(self.bw, d, vs)
        legs = max(2, ceil((self.bw - 2 * self.cover - diameter) / across) + 1)
        needed = max(vs / (self.code.stirrup_yield * d), self.code.minimum_stirrups(self.bw))
        return Stirrups(diameter, max(min(legs * bar_area(diameter) / needed, along) // 25 * 25, 50.0), legs)

    def _shear(self, stirrups: Stirrups, faces: dict[int, Face], d: float) -> list[Check | None]:
        code, vu = self.code, np.abs(self.demands.forces[..., SHEAR])
        provided, least = (
            stirrups.legs * bar_area(stirrups.diameter) / stirrups.spacing,
            code.minimum_stirrups(self.bw),
        )
        rho = min(face.area for face in faces.values()) / (self.bw * d)
        vc = self._concrete_shear(d, None if provided >= least else rho)
        limits = {
            "22.5.1.1": vc + provided * code.stirrup_yield * d,
            "22.5.1.2": vc + code.greatest_stirrup_shear(self.bw, d),
        }
        checks = self.demands.worst("concrete.shear", NAME, vu, Strength(limits).times(PHI_SHEAR), "kN")
        along, across = code.stirrup_spacings(self.bw, d, self._stirrup_shear(d))
        between_legs = (self.bw - 2 * self.cover - stirrups.diameter) / max(stirrups.legs - 1, 1)
        checks.append(_rule("concrete.stirrup_spacing", "9.7.6.2.2", stirrups.spacing, along, "mm"))
        checks.append(_rule("concrete.leg_spacing", "9.7.6.2.2", between_legs, across, "mm"))
        if vu.max() > PHI_SHEAR * code.shear_needing_stirrups(self.bw, d):
            checks.append(_rule("concrete.minimum_stirrups", "9.6.3.4", least, provided, "mm²/mm"))
        return checks

    def _scope(self) -> list[Check]:
        """What takes a beam beyond flexure and shear."""
        demands, code, section = self.demands, self.code, self.demands.section
        forces, web = np.abs(demands.forces), self.bw * self.h
        threshold = PHI_SHEAR * code.threshold_torsion(web, 2 * (self.bw + self.h), -self.tension / section.area)
        hogging = demands.forces[[0, -1], :, MOMENT].min(axis=1) < -0.2 * forces[..., MOMENT].max()
        divisor = np.where(demands.cantilever, 8, (16, 18.5, 21)[hogging.sum()])
        beyond = {
            ("torsion", "22.7.4", "Torsion is above the threshold"): forces[..., TORSION] > threshold,
            ("axial", "9.5.2", "Compression is above 0.1 f′c Ag"): -demands.forces[..., AXIAL]
            > 0.1 * code.fc * section.area,
            ("flexure_minor", "22.3", "Sideways bending is significant"): (
                forces[..., MOMENT_MINOR] > 0.25 * code.rupture_modulus() * section.sy
            )
            | (forces[..., SHEAR_MINOR] > PHI_SHEAR * code.shear_needing_stirrups(self.h, 0.8 * self.bw)),
            ("deep_beam", "9.9", "The span is at most four times the depth"): demands.span * (1 + demands.cantilever)
            <= 4 * self.h,
            ("deflection", "9.3.1.1", "The beam is shallower than the minimum depth"): code.minimum_depth(
                demands.span, divisor
            )
            > self.h,
        }
        return [
            not_checked(f"concrete.{name}", f"{NAME} {clause}", f"{why}, which is not designed for.")
            for (name, clause, why), found in beyond.items()
            if found.any()
        ]


def _rule(id: str, clause: str, demand: float, capacity: float, unit: str) -> Check | None:
    """A detailing rule is no utilisation, so it is reported only where it is broken."""
    check = rated(id, f"{NAME} {clause}", demand, capacity, unit)
    return replace(check, note="A detailing rule.") if check.status != "pass" else None
