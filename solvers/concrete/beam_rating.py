"""Rates any number of cross-sections at once. Arrays are row × combination, or face × row × combination."""

from functools import cached_property

import numpy as np

from solvers.analysis.forces import AXIAL, MOMENT, SHEAR, TORSION
from solvers.arrays import Array, Real
from solvers.concrete.bars import MOST_LAYERS
from solvers.concrete.code import ConcreteCode, Tube, Web
from solvers.concrete.cuts import Cuts
from solvers.concrete.strain import CRUSHING_STRAIN, Outline, bending_strength
from solvers.design.demands import Strength, ratio_of
from solvers.model.options import bar_area

Limit = tuple[Real, Real, str]  # a value, the most that it may be, and their unit
SIDE_BAR_SPACING, SKIN_DEPTH = 300.0, 900.0
THINNEST_TIE = 9.5  # No. 10, or #3
_SLIGHT = 0.05


class Rating:
    def __init__(self, code: ConcreteCode, cuts: Cuts, forces: Array) -> None:
        """`forces` holds the shear and torque to design for, which near a support are those of the critical section."""
        self.code, self.cuts = code, cuts
        self.moment, self.compression = np.ascontiguousarray(forces[..., MOMENT]), -forces[..., AXIAL]
        self.shear, self.torque = np.abs(forces[..., SHEAR]), np.abs(forces[..., TORSION])
        self.sagging = self.moment >= 0
        self.d = cuts["h"] - cuts.faces("inset")
        self.outlines = Outline(cuts["h"], cuts["bw"], cuts.faces("bf")[::-1], cuts.faces("hf")[::-1])
        outer, h = cuts["outer"], cuts["h"]
        self.tube = Tube(
            outer * h,
            2 * (outer + h),
            cuts["x0"] * cuts["y0"],
            2 * (cuts["x0"] + cuts["y0"]),
            cuts["wall"],
            cuts["area"],
        )

    def in_tension(self, by_face: Array) -> Array:
        return np.asarray(np.where(self.sagging, by_face[0], by_face[1]))

    # Torsion

    @cached_property
    def twisted(self) -> Array:
        if not self.torque.any():
            return np.zeros((len(self.torque), 1), dtype=bool)
        threshold = self.code.threshold_torque(self.tube, self.compression / self.cuts["area"])
        return np.asarray(self.torque > threshold)

    @cached_property
    def leg_steel(self) -> Real:
        """At/s."""
        return self.code.torsion_stirrups(self.tube, self.torque * self.twisted) if self.twisted.any() else 0.0

    @cached_property
    def torsion_bars(self) -> Array:
        """Al."""
        return np.asarray(self.twisted * self.code.torsion_bars(self.tube, self.cuts["bw"], self.leg_steel))

    @cached_property
    def side_share(self) -> Array:
        return np.asarray(2 * self.cuts["y0"] / self.tube.ph * self.torsion_bars)

    # Flexure

    @cached_property
    def axial(self) -> Array:
        """Al that the side bars do not supply is a tension on the top and bottom bars."""
        rest = self.torsion_bars - np.minimum(self.cuts["side_area"], self.side_share)
        return np.asarray(self.compression - self.code.greatest_tension(rest))

    def _bending(self, compression: Real) -> tuple[Array, Array]:
        """By tension face: the design moment, and the strain of the outermost bars."""
        cuts, code = self.cuts, self.code
        used = [layer for layer in range(MOST_LAYERS) if cuts.faces(f"in{layer}").any()] or [0]
        at, areas = (np.array([cuts.faces(f"{name}{layer}") for layer in used]) for name in ("at", "in"))
        depths, areas = np.concatenate([cuts["h"] - at, at[:, ::-1]]), np.concatenate([areas, areas[:, ::-1]])
        centroid, phi = np.stack([cuts["centroid"], cuts["h"] - cuts["centroid"]]), code.flexure_phi(1.0)
        for _ in range(4 if np.any(compression > 0) else 1):  # φ follows from the strain, and scales the force
            mn, c = bending_strength(self.outlines, code.block, depths, areas, compression / phi, centroid)
            strain = CRUSHING_STRAIN * (depths[0] - c) / c
            phi = code.flexure_phi(strain)
        return np.maximum(phi * mn, 0.0) * (-compression < self.face_strength.sum(axis=0)), strain

    @cached_property
    def pull(self) -> Array:
        """By face: its share of an axial tension, less what the moment's compression takes off it (ACI 9.5.4.5)."""
        cuts, tension = self.cuts, np.maximum(-self.axial, 0.0)
        arms = np.stack([cuts["centroid"] - cuts["inset1"], self.d[0] - cuts["centroid"]])
        relief = np.maximum([-self.moment, self.moment], 0.0)
        return np.asarray(np.maximum(tension * arms - relief, 0.0) / arms.sum(axis=0))

    @cached_property
    def face_strength(self) -> Array:
        return np.asarray(self.code.greatest_tension(self.cuts.faces("steel")))

    @cached_property
    def pure_bending(self) -> tuple[Array, Array]:
        return self._bending(0.0)

    @cached_property
    def flexural_strength(self) -> Array:
        """Exact for no axial force and for each row's extremes, and on the safe chord between them."""
        pure = self.in_tension(self.pure_bending[0])
        strength = pure
        for sign in (-1, 1):
            acting = np.maximum(sign * self.axial, 0.0)
            if (most := acting.max(axis=1, keepdims=True)).any():
                extreme = self.in_tension(self._bending(sign * most)[0])
                strength = strength + (extreme - pure) * acting / np.maximum(most, 1e-9)
        return strength

    @cached_property
    def greatest_moments(self) -> Array:
        return np.maximum([self.moment.max(axis=1, keepdims=True), -self.moment.min(axis=1, keepdims=True)], 0.0)

    @cached_property
    def required(self) -> tuple[Array, Array]:
        """By tension face, for the moment alone: tension steel, and compression steel at the other face."""
        return self.code.required_steel(self.outlines, self.d, self.cuts.faces("inset")[::-1], self.greatest_moments)

    @cached_property
    def minimum_steel(self) -> Array:
        """Waived by a third more than is required. A cantilever's flange in tension widens the web (ACI 9.6.1.2)."""
        cuts = self.cuts
        width = np.where(cuts["determinate"] > 0, np.clip(cuts.faces("bf"), cuts["bw"], 2 * cuts["bw"]), cuts["bw"])
        return np.asarray(np.minimum(self.code.minimum_steel(width, self.d), 4 / 3 * self.required[0]))

    @cached_property
    def brittleness(self) -> Array:
        """By tension face: the neutral axis's depth over the greatest allowed."""
        strain = self.pure_bending[1]
        if not self.code.STRAIN_AT_OUTER_BARS:
            strain = (strain + CRUSHING_STRAIN) * self.d / (self.cuts["h"] - self.cuts.faces("at0")) - CRUSHING_STRAIN
        return np.asarray(
            (CRUSHING_STRAIN + self.code.least_strain) / (CRUSHING_STRAIN + strain) * (self.greatest_moments > 0)
        )

    @cached_property
    def doubly_reinforced(self) -> Array:
        singly = self.code.maximum_steel(self.outlines, self.d)
        return np.asarray((self.cuts.faces("steel") > singly) & (self.greatest_moments > 0))

    # Shear

    @cached_property
    def web(self) -> Web:
        """Where there is no moment to name the tension face, the more heavily reinforced one is taken."""
        cuts, steel = self.cuts, self.cuts.faces("steel")
        bottom = np.where(self.moment == 0, steel[0] >= steel[1], self.sagging)
        return Web(cuts["bw"], np.where(bottom, *self.d), cuts["h"], cuts["area"], np.where(bottom, *steel))

    @cached_property
    def provided(self) -> Array:
        """Av/s."""
        return np.asarray(self.cuts["legs"] * self.cuts["leg"] / self.cuts["spacing"])

    @cached_property
    def concrete_shear(self) -> Array:
        enough = self.provided >= self.code.minimum_stirrups(self.cuts["bw"]) * (1 - 1e-9)
        return np.asarray(self.code.concrete_shear(self.web, self.compression, self.shear, np.abs(self.moment), enough))

    @cached_property
    def bent_bar_shear(self) -> Real:
        if not self.cuts["bent"].any():
            return 0.0
        stress = self.code.stirrup_stress * min(self.code.fy / self.code.stirrup_yield, 1.0)
        return np.minimum(stress * self.cuts["bent"], self.code.greatest_bent_bar_shear(self.web))

    @cached_property
    def per_stirrup_steel(self) -> Array:
        """The shear that a unit of Av/s carries."""
        return np.asarray(self.code.stirrup_stress * self.cuts["incline"] * self.web.d)

    @cached_property
    def shear_steel(self) -> Array:
        """The Av/s that the shear needs."""
        return np.asarray(
            np.maximum(self.shear - self.concrete_shear - self.bent_bar_shear, 0.0) / self.per_stirrup_steel
        )

    @cached_property
    def spacings(self) -> tuple[Array, Array]:
        """The widest along the beam and across it."""
        cuts, code = self.cuts, self.code
        along, across = code.stirrup_spacings(self.web, self.shear - self.concrete_shear)
        along = along * np.minimum(1 + cuts["cotangent"], 1.5)  # it still crosses every 45° line (ACI 9.7.6.2.3)
        if self.twisted.any():
            closed = np.minimum(code.hoop_spacing(self.tube), code.CORNER_BAR_SPACINGS * cuts["thinnest"])
            along = np.where(self.twisted, np.minimum(along, closed), along)
        tied = np.where(self.doubly_reinforced, 16 * cuts.faces("size")[::-1], np.inf).min(axis=0)  # ACI 9.7.6.4.3
        return np.minimum(
            along,
            np.where(np.isfinite(tied), np.minimum(tied, np.minimum(48 * cuts["stirrup"], cuts["outer"])), np.inf),
        ), across

    @cached_property
    def needs_stirrups(self) -> Array:
        cuts, code = self.cuts, self.code
        shallow = code.shallow(cuts["bw"], cuts["h"], cuts["slab"])
        threshold = np.where(shallow, self.concrete_shear, code.shear_needing_stirrups(self.web, self.concrete_shear))
        return np.asarray((self.shear > threshold) | self.twisted)

    # The checks

    def strengths(self) -> dict[str, tuple[Array, Strength, str]]:
        """By check: the demand, the strength and their unit."""
        code, cuts, vc = self.code, self.cuts, self.concrete_shear
        steel = self.in_tension(cuts.faces("steel"))
        shear = {
            code.cite("shear"): vc + self.provided * self.per_stirrup_steel + self.bent_bar_shear,
            code.cite("shear_limit"): vc + code.greatest_steel_shear(self.web),
        }
        found = {
            "flexure": (
                self.moment,
                Strength({code.cite("flexure"): self.flexural_strength}, "", {"as": steel, "d": self.web.d}),
                "kN·m",
            ),
            "shear": (self.shear, Strength(shear, "", {"av_s": self.provided, "d": self.web.d}), "kN"),
        }
        if (self.axial < 0).any():  # the face that the moment stretches is rated by flexure too
            ratio = ratio_of(self.pull, self.face_strength)
            pull, held = (np.where(ratio[0] >= ratio[1], *by_face) for by_face in (self.pull, self.face_strength))
            found["tension"] = pull * (ratio.max(axis=0) > _SLIGHT), Strength({code.cite("axial"): held}), "kN"
        if self.torque.any():
            # Only upright, closed outer legs resist torsion, and they share their steel with the shear.
            legs = np.minimum(cuts["leg"] / cuts["spacing"], (self.provided - self.shear_steel) / 2)
            steel = (
                np.maximum(legs, 0.0)
                * (cuts["upright"] > 0)
                * (cuts["legs"] >= 2)
                / code.torsion_stirrups(self.tube, 1.0)
            )
            threshold = code.threshold_torque(self.tube, self.compression / cuts["area"])
            capacity = np.where(self.twisted, steel, np.maximum(steel, threshold))
            values = {"at_s": self.leg_steel, "al": self.torsion_bars}
            found["torsion"] = self.torque, Strength({code.cite("torsion"): capacity}, "", values), "kN·m"
            stress, limit = code.web_stress(self.web, self.tube, self.shear, self.torque, vc)
            found["shear_torsion"] = stress * self.twisted, Strength({code.cite("shear_torsion"): limit}), "MPa"
        return found

    def limits(self) -> list[tuple[str, Limit]]:
        code, cuts = self.code, self.cuts
        along, across = self.spacings
        tied = (self.doubly_reinforced & (cuts.faces("steel")[::-1] > 0)).any(axis=0)
        stirruped = (self.needs_stirrups | tied) & (cuts["leg"] > 0)
        between_legs = np.where(np.isfinite(cuts["wall"]), 0.0, cuts["x0"] / np.maximum(cuts["legs"] - 1, 1))
        bent = self.greatest_moments > 0
        found: list[tuple[str, Limit]] = [
            ("minimum_stirrups", (self.needs_stirrups * code.minimum_stirrups(cuts["bw"]), self.provided, "mm²/mm")),
            ("stirrup_spacing", (stirruped * cuts["spacing"], along, "mm")),
            ("leg_spacing", ((self.shear > self.concrete_shear) * between_legs, across, "mm")),
            ("compression_ties", (tied * THINNEST_TIE, cuts["stirrup"], "mm")),
            ("stirrup_anchorage", ((cuts["leg"] > 0) * cuts["legs"], cuts.faces("across").min(axis=0), "")),
            ("corner_bars", (self.twisted * 2 * bar_area(THINNEST_TIE), cuts.faces("steel").min(axis=0), "mm²")),
        ]
        for face in range(2):
            found.append(("minimum_steel", (self.minimum_steel[face], cuts[f"steel{face}"], "mm²")))
            found.append(("maximum_steel", (self.brittleness[face], 1.0, "")))
            found.append(("bar_spacing", (bent[face] * cuts[f"pitch{face}"], code.bar_spacing(cuts["edge"]), "mm")))
        apart = (cuts["h"] - cuts.faces("at0").sum(axis=0)) / (cuts["side_count"] + 1)
        widest = widest_side_spacing(code, cuts["h"], cuts["edge"], self.twisted)
        found.append(("side_bars", (apart, widest, "mm")))
        inside = np.where(np.isfinite(cuts["wall"]), cuts["wall"] - cuts["edge"] + cuts["stirrup"] / 2, np.inf)
        found.append(("hollow_wall", (self.twisted * 0.5 * self.tube.aoh / self.tube.ph, inside, "mm")))
        return found


def widest_side_spacing(code: ConcreteCode, h: Real, edge: Real, twisted: Real) -> Real:
    """Skin bars in a deep web, and torsion bars all round."""
    return np.minimum(
        np.where(h > SKIN_DEPTH, code.bar_spacing(edge), np.inf), np.where(twisted, SIDE_BAR_SPACING, np.inf)
    )
