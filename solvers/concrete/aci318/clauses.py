"""The clauses for beams, in N and mm. Normal-weight concrete, so λ = 1."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from solvers.arrays import Real
from solvers.concrete.strain import CRUSHING_STRAIN, ES, Outline, StressBlock
from solvers.model.grades import PSI

PHI_SHEAR = 0.75
_ROOT_PSI = sqrt(PSI)


@dataclass(frozen=True)
class Aci:
    """Concrete and bars, under the SI or the inch-pound constants of the code."""

    fc: float
    fy: float
    fyt: float
    inch_pound: bool = False

    def _either(self, si: float, inch_pound: float) -> float:
        return inch_pound if self.inch_pound else si

    def _root(self, si: float, inch_pound: float) -> float:
        """A multiple of √f′c."""
        return self._either(si, inch_pound * _ROOT_PSI) * sqrt(self.fc)

    def _capped_root(self, si: float, inch_pound: float) -> float:
        """22.5.3.1 and 22.7.2.1."""
        return self._root(si, inch_pound) * min(self._either(8.3, 100 * _ROOT_PSI) / sqrt(self.fc), 1.0)

    @property
    def stirrup_yield(self) -> float:
        """Table 20.2.2.4(a)."""
        return min(self.fyt, self._either(420, 60_000 * PSI))

    @property
    def block(self) -> StressBlock:
        """22.2.2.4."""
        steps = (self.fc - self._either(28, 4000 * PSI)) / self._either(7, 1000 * PSI)
        beta1 = min(max(0.85 - 0.05 * steps, 0.65), 0.85) if self.fc < 55 else 0.65
        return StressBlock(0.85 * self.fc, beta1, self.fy, self._either(ES, 29e6 * PSI))

    @property
    def tension_controlled_strain(self) -> float:
        """Table 21.2.2."""
        return self.fy / self.block.es + 0.003

    def flexure_phi(self, strain: Real) -> Real:
        """Table 21.2.2."""
        return np.clip(0.9 + 0.25 * (strain - self.tension_controlled_strain) / 0.003, 0.65, 0.9)

    def minimum_steel(self, bw: float, d: float) -> float:
        """As,min, 9.6.1.2."""
        return max(self._root(0.25, 3), self._either(1.4, 200 * PSI)) * bw * d / min(self.fy, 550)

    def required_steel(self, outline: Outline, d: float, d_compression: float, mu: float) -> tuple[float, float]:
        """Tension and compression steel for a tension-controlled section, 9.3.3.1 and 22.2."""
        block = self.block
        c = d * CRUSHING_STRAIN / (CRUSHING_STRAIN + self.tension_controlled_strain)
        a = np.linspace(0, block.beta1 * c, 400)
        area, first_moment = outline.block(a)
        moments = block.stress * (area * d - first_moment)
        tension = float(np.interp(mu / 0.9, moments, area)) * block.stress / self.fy
        couple = max(mu / 0.9 - moments[-1], 0.0) / (d - d_compression)
        stress = min(block.es * CRUSHING_STRAIN * (1 - d_compression / c), self.fy) - block.stress
        return tension + couple / self.fy, (couple / stress if stress > 0 else np.inf) if couple else 0.0

    def size_effect(self, d: Real) -> Real:
        """λs, 22.5.5.1.3."""
        return np.minimum(np.sqrt(2 / (1 + d / self._either(250, 254))), 1.0)

    def concrete_shear(self, bw: float, d: Real, axial_stress: Real = 0.0, rho: Real = None) -> Real:
        """Vc, Table 22.5.5.1: (a), or (c) with `rho` where stirrups are below the minimum. Compression is positive."""
        basic = (
            self._capped_root(0.17, 2)
            if rho is None
            else self._capped_root(0.66, 8) * self.size_effect(d) * np.cbrt(rho)
        )
        stress = basic + np.minimum(axial_stress / 6, 0.05 * self.fc)
        return np.clip(stress, 0.0, self._capped_root(0.42, 5)) * bw * d

    def greatest_stirrup_shear(self, bw: float, d: Real) -> Real:
        """22.5.1.2."""
        return self._root(0.66, 8) * bw * d

    def shear_needing_stirrups(self, bw: float, d: Real) -> Real:
        """Vu/φ above which the minimum applies, 9.6.3.1."""
        return self._root(0.083, 1) * bw * d

    def minimum_stirrups(self, bw: float) -> float:
        """Av,min/s, Table 9.6.3.4."""
        return max(self._root(0.062, 0.75), self._either(0.35, 50 * PSI)) * bw / self.stirrup_yield

    def stirrup_spacings(self, bw: float, d: Real, vs: Real) -> tuple[Real, Real]:
        """The greatest along and across the beam, Table 9.7.6.2.2."""
        close, cap = np.where(vs > self._root(0.33, 4) * bw * d, 0.5, 1.0), self._either(600, 609.6)
        return close * np.minimum(d / 2, cap), close * np.minimum(d, cap)

    def threshold_torsion(self, area: float, perimeter: float, axial_stress: Real = 0.0) -> Real:
        """Tth, Table 22.7.4.1(a)."""
        axial = np.sqrt(np.maximum(1 + axial_stress / self._capped_root(0.33, 4), 0.0))
        return self._capped_root(0.083, 1) * area**2 / perimeter * axial

    def rupture_modulus(self) -> float:
        """fr, 19.2.3.1."""
        return self._root(0.62, 7.5)

    def minimum_depth(self, span: Real, divisor: Real) -> Real:
        """Table 9.3.1.1."""
        return span / divisor * (0.4 + self.fy / self._either(700, 100_000 * PSI))
