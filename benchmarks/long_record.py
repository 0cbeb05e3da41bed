"""`bridge design` on a recorder's 4,000 steps of a 3D frame of 500 elements."""

import json
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import timed_command

STEPS, ELEMENTS, MODES = 4000, 500, 12
W14X90 = {"E": 29000, "G": 11200, "A": 26.5, "Jx": 4.06, "Iy": 999, "Iz": 362}


def write_model(path):
    """Returns each element's nodes and axes."""
    grid = {point: tag for tag, point in enumerate(product(range(14), range(4), range(4)), start=1)}
    elements, bars = [], []
    for (level, i, j), tag in grid.items():
        for other in ((level - 1, i, j), (level, i - 1, j), (level, i, j - 1)):
            if level and other in grid and len(elements) < ELEMENTS:
                x = np.roll(np.subtract((level, i, j), other), -1)
                z = np.array([1, 0, 0] if x[2] else [0, 0, 1])
                entry = {"name": len(elements) + 1, "type": "ElasticBeam3d", "nodes": [grid[other], tag]}
                elements.append(entry | W14X90 | {"crdTransformation": str(1 + x[2])})
                bars.append((grid[other], tag, np.array([x, np.cross(z, x), z]), 150.0 if x[2] else 240.0))
    nodes = [{"name": tag, "crd": [240 * i, 240 * j, 150 * level]} for (level, i, j), tag in grid.items()]
    ways = [
        {"name": n, "type": "PDeltaCrdTransf3d", "vecInLocXZPlane": v} for n, v in (("1", [0, 0, 1]), ("2", [1, 0, 0]))
    ]
    model = {"properties": {"crdTransformations": ways}, "geometry": {"nodes": nodes, "elements": elements}}
    path.write_text(json.dumps({"StructuralAnalysisModel": model}))
    return bars


def write_forces(path, bars):
    """Random shapes, each in balance, on their own random histories; so the members peak at many different steps."""
    rng = np.random.default_rng(5)
    moments, count = rng.normal(0, 100, (len(bars), 2, 3, MODES)), np.zeros((300, 3))
    moments[:, :, 0], totals = 0, np.zeros((300, 3, MODES))
    for (*nodes, axes, _), own in zip(bars, moments):
        totals[nodes] += axes.T @ own
        count[nodes] += np.abs(axes[1:]).sum(axis=0)
    shapes = np.zeros((len(bars), 2, 6, MODES))
    for (*nodes, axes, length), own, shape in zip(bars, moments, shapes):
        shape[:, 4:] = (own - axes @ (totals[nodes] / np.maximum(count[nodes], 1)[..., None]))[:, 1:]
        shape[0, :3] = rng.normal(0, 10, MODES), shape[:, 5].sum(axis=0) / length, -shape[:, 4].sum(axis=0) / length
        shape[1, :3] = -shape[0, :3]
    time = 0.01 * np.arange(1, STEPS + 1)[:, None]
    histories = np.sin(time * rng.uniform(2, 40, MODES) + rng.uniform(0, 6, MODES))
    np.savetxt(path, np.hstack([time, histories @ shapes.reshape(-1, MODES).T]), fmt="%.6g")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        model, forces = Path(name, "frame.json"), Path(name, "forces.out")
        write_forces(forces, write_model(model))
        model.with_suffix(".toml").write_text('[materials.steel]\ngrade = "A992"\n')
        seconds, memory = timed_command(
            "design", model, "--forces", forces, "--units", "kip,in", "--json", Path(name, "r.json")
        )
        print(f"{forces.stat().st_size / 1e6:.0f} MB of text: {seconds:.1f} s, {memory:.0f} MB")
