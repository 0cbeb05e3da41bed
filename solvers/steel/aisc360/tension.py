"""Chapter D."""

from math import asin, pi, sin

from solvers.arrays import Real


def tensile_yielding(fy: Real, gross_area: Real) -> Real:
    """Pn, D2-1."""
    return fy * gross_area


def tensile_rupture(fu: Real, net_area: Real, shear_lag: Real) -> Real:
    """Pn, D2-2 with Ae of D3-1."""
    return fu * net_area * shear_lag


def net_area(gross_area: float, thickness: float, holes: int, hole_diameter: float) -> float:
    """An, B4.3b: a hole counts 1/16 in wider than it is."""
    return gross_area - holes * (hole_diameter + 25.4 / 16) * thickness


def shear_lag(eccentricity: float, length: float, weld_spacing: float = 0.0) -> float:
    """U, Table D3.1 cases 2 and 5; case 4 where two longitudinal welds lie `weld_spacing` apart."""
    return 3 * length**2 / (3 * length**2 + weld_spacing**2) * (1 - eccentricity / length)


def slotted_tube_eccentricity(depth: float, width: float, wall: float, gusset: float) -> float:
    """x̄, Table D3.1 case 5, for a rectangular tube whose `depth` lies in the gusset's plane."""
    b = (width - gusset) / 2
    return b - (2 * b**2 + wall * depth - 2 * wall**2) / (2 * depth + 4 * b - 4 * wall)


def slotted_pipe_shear_lag(diameter: float, gusset: float, length: float) -> float:
    """U, Table D3.1 case 5, for a round tube on one concentric gusset."""
    half_angle = pi / 2 - asin(gusset / diameter)
    eccentricity = diameter / 2 * sin(half_angle) / half_angle - gusset / 2
    return float((1 + (eccentricity / length) ** 3.2) ** -10)
