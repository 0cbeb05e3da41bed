"""Area properties of plane figures, by Green's theorem."""

from typing import Any

import numpy as np
import shapely

from solvers.arrays import Array, unit

Figure = Any  # a shapely polygon or multipolygon


def rounded(corners: list[tuple[float, float, float]]) -> Figure:
    """A polygon from (x, y, fillet radius) corners."""
    points = np.array(corners, dtype=float)
    outline: list[Array] = []
    for before, (x, y, radius), after in zip(np.roll(points, 1, 0), points, np.roll(points, -1, 0)):
        here = np.array([x, y])
        if radius <= 0:
            outline.append(here)
            continue
        back, on = unit(before[:2] - here), unit(after[:2] - here)
        half = np.arccos(back @ on) / 2
        centre = here + unit(back + on) * radius / np.sin(half)
        first, last = (here + side * radius / np.tan(half) - centre for side in (back, on))
        outline.extend(centre + radius * unit(first + t * (last - first)) for t in np.linspace(0, 1, 17))
    return shapely.Polygon(outline).buffer(0)


def _edges(figure: Figure) -> tuple[Array, Array]:
    """The start and end of every edge, with the material on its left."""
    rings = []
    for part in shapely.get_parts(figure):
        if part.geom_type == "Polygon" and not part.is_empty:
            rings += [np.array(r.coords) for r in shapely.get_rings(shapely.geometry.polygon.orient(part))]
    return np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])


def integral(figure: Figure, p: int, q: int) -> float:
    """∫ xᵖ yᵠ dA, exact to p + q = 4."""
    start, end = _edges(figure)
    points, weights = np.polynomial.legendre.leggauss(3)
    x, y = (start + (end - start) * (points[:, None, None] + 1) / 2).T
    return float((x ** (p + 1) * y**q) @ weights @ (end - start)[:, 1] / (2 * (p + 1)))


def centred(figure: Figure) -> Figure:
    centre = np.array(figure.centroid.coords[0])
    return shapely.transform(figure, lambda points: points - centre)


def plastic_modulus(figure: Figure, axis: int) -> float:
    """About the equal-area line across coordinate `axis`; the figure is centred."""
    bounds = list(figure.bounds)
    low, high = bounds[axis], bounds[axis + 2]
    for _ in range(32):
        bounds[axis] = (low + high) / 2
        half = figure.intersection(shapely.box(*bounds))
        excess = half.area / figure.area - 0.5
        if abs(excess) < 1e-9:
            break
        low, high = (bounds[axis], high) if excess > 0 else (low, bounds[axis])
    return float(2 * half.area * half.centroid.coords[0][axis])


def area_properties(figure: Figure) -> dict[str, Any]:
    """The fields of a `Section` that follow from its outline alone."""
    figure = centred(figure)
    left, bottom, right, top = figure.bounds
    ix, iy, ixy = integral(figure, 0, 2), integral(figure, 2, 0), integral(figure, 1, 1)
    return {
        "depth": round(top - bottom, 9),
        "width": round(right - left, 9),
        "area": figure.area,
        "ix": ix,
        "iy": iy,
        "ixy": ixy if abs(ixy) > 1e-6 * (ix + iy) else 0.0,
        "sx_top": ix / top,
        "sx_bottom": ix / -bottom,
        "sy": iy / max(right, -left),
        "zx": plastic_modulus(figure, 1),
        "zy": plastic_modulus(figure, 0),
    }
