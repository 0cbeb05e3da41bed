"""Diagrams rebuilt from the end forces that a file holds and the loads on each span."""

import numpy as np

from solvers.analysis.forces import internal_forces
from solvers.analysis.frame import Frame
from solvers.analysis.linear import Loading
from solvers.analysis.restraints import restraints
from solvers.analysis.spans import SimpleSpans
from solvers.arrays import Array


def stored_forces(loading: Loading, end_forces: dict[int, Array], factors: Array) -> Array | None:
    """Station × component for one case or combination; `None` if a piece lacks forces that balance its loads.

    Files label local forces as global, and may turn a column's axes half round, so statics picks the reading.
    """
    frame = loading.frame
    if len(frame) != len(frame.structure.pieces) or any(p not in end_forces for p in range(len(frame))):
        return None
    spans = loading.spans.combined(factors[:, None])
    as_written = np.array([end_forces[p] for p in range(len(frame))]).reshape(-1, 2, 2, 3)
    piece_axes = np.array([piece.axes for piece in frame.structure.pieces])
    reversed_upright = np.where(np.abs(piece_axes[:, :1, 2:]) > 0.9999, piece_axes * [[1], [-1], [-1]], piece_axes)
    local = [np.einsum("eji,enkj->enki", axes, as_written) for axes in (piece_axes, reversed_upright)]
    for in_global in (*local, as_written):
        f = np.einsum("eij,enkj->nkie", frame.axes, in_global).reshape(2, 6, -1, 1)
        natural = natural_forces(f, spans)
        shear = (natural[3:6:2] - natural[2:6:2]) / frame.length[:, None]
        misfit = np.concatenate(
            [
                natural[:2] + spans.end_axial[:, 1] - f[1, (0, 3)],
                shear + spans.end_shear[:, 0] - f[0, (2, 1)],
                shear + spans.end_shear[:, 1] + f[1, (2, 1)],
            ]
        )
        if _balanced(frame, f, misfit) and _nodes_balance(loading, natural, spans.on_nodes):
            return np.asarray(internal_forces(frame, loading.stations, spans, natural)[:, 0])
    return None


def natural_forces(f: Array, spans: SimpleSpans) -> Array:
    """From what the nodes exert on the elements: end × 6 × element × case."""
    return np.concatenate([-f[0, (0, 3)] - spans.end_axial[:, 0], np.stack([f[0, 4], -f[1, 4], -f[0, 5], f[1, 5]])])


def _balanced(frame: Frame, forces: Array, misfit: Array) -> bool:
    length = frame.length[:, None]
    misfit[1] /= length
    size = np.maximum(np.abs(forces[:, :3]).max(axis=(0, 1)), np.abs(forces[:, 3:]).max(axis=(0, 1)) / length)
    return bool((np.abs(misfit) <= 0.01 * size + 1e-4 * size.max()).all())


def _nodes_balance(loading: Loading, natural: Array, on_nodes: Array) -> bool:
    """Wherever no support acts, the members must carry the node's loads."""
    frame, held = loading.frame, restraints(loading.frame)
    to_nodes, forces = loading.compatibility[: natural.size].T, natural.reshape(-1, 1)
    free = held.free[:, np.flatnonzero((held.free.T @ held.springs @ held.free).diagonal() == 0)]
    levers = np.tile(np.repeat([1.0, frame.length.mean()], 3), len(frame.xyz))[:, None]
    size = (abs(to_nodes) @ np.abs(forces) + np.abs(on_nodes)) / levers
    misfit = free.T @ ((to_nodes @ forces - on_nodes) / levers)
    return bool((np.abs(misfit) <= 0.01 * abs(free).T @ size + 1e-3 * size.max()).all())
