"""Supports, springs, and the plane that a 2D model is held in."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import sparse

from solvers.analysis.frame import Frame
from solvers.analysis.load_terms import LoadTerms
from solvers.arrays import Array, unit
from solvers.model.structure import TOLERANCE


@dataclass(frozen=True)
class Restraints:
    free: sparse.csc_array  # global freedom × free freedom; each column is a unit direction at one node
    springs: sparse.csr_array
    turns: Array  # which free freedoms are rotations


def restraints(frame: Frame, plane: Array | None = None) -> Restraints:
    """`plane` is the normal of the plane that the model is held in."""
    count = len(frame.xyz)
    held = np.zeros((count, 2, 3, 3))  # Σ d dᵀ of the held directions, for translation and rotation
    springs = np.zeros_like(held)
    for index, node in enumerate(frame.structure.nodes):
        if any(node.support):
            axes = np.eye(3) if node.support_axes is None else node.support_axes
            for kind, stiffness in enumerate(np.reshape(node.support, (2, 3))):
                held[index, kind] = axes.T @ (np.isinf(stiffness)[:, None] * axes)
                springs[index, kind] = axes.T @ (np.nan_to_num(stiffness, posinf=0.0)[:, None] * axes)
    if plane is not None:
        held += [np.outer(plane, plane), np.eye(3) - np.outer(plane, plane)]
    held[~frame.used] = np.eye(3)
    amount, directions = np.linalg.eigh(held.reshape(-1, 3, 3))
    free = np.flatnonzero(amount.ravel() < 1e-6)
    return Restraints(_block_diagonal(directions).tocsc()[:, free], _block_diagonal(springs), free % 6 >= 3)


def _block_diagonal(blocks: Array) -> sparse.csr_array:
    blocks = blocks.reshape(-1, 3, 3)
    matrix = sparse.bsr_array((blocks, np.arange(len(blocks)), np.arange(len(blocks) + 1))).tocsr()
    matrix.eliminate_zeros()
    return matrix


def model_plane(frame: Frame, terms: LoadTerms) -> tuple[Array | None, bool]:
    """The normal of the upright plane that holds every member and load, and whether all lie on one line."""
    points = np.vstack([frame.xyz[frame.used], frame.ends.reshape(-1, 3)])
    points = points - points.mean(axis=0)
    spread = np.linalg.svd(points, full_matrices=False)[2]
    straight = bool(np.abs(points @ spread[1:].T).max() <= 2 * TOLERANCE)
    on_spans = np.einsum("tji,tkj->tki", frame.axes[terms.element], terms.value.reshape(-1, 2, 3))
    loads = np.vstack([on_spans, terms.on_nodes.transpose(0, 2, 1).reshape(-1, 2, 3)])
    bends = np.einsum("pec,epi->eci", terms.thermal[1:], frame.axes[:, (2, 1)]).reshape(-1, 3)
    forces, moments = (unit(v[np.abs(v).max(axis=1) > 0]) for v in (np.vstack([loads[:, 0], bends]), loads[:, 1]))

    in_plan = points[:, :2] if np.abs(points[:, :2]).max() > 2 * TOLERANCE else forces[:, :2]
    along = np.linalg.svd(in_plan, full_matrices=False)[2][0] if in_plan.any() else np.array([1.0, 0.0])
    normal = unit(np.array([-along[1], along[0], 0.0]).round(12))
    flat = (
        np.abs(points @ normal).max() <= 2 * TOLERANCE
        and np.abs(forces @ normal).max(initial=0) < 1e-3
        and np.abs(np.cross(moments, normal)).max(initial=0) < 1e-3
    )
    return (normal if flat else None), straight


def tie_stiffness(frame: Frame) -> sparse.csr_array:
    """For each N/mm of the ties; a rotation counts as the movement at 1 m."""
    entries, count = [], 0
    for tie in frame.structure.ties:
        for node, freedom in product(tie.nodes[1:], tie.freedoms):
            size, first = 1.0 if freedom < 3 else 1e3, tie.nodes[0]
            entries += [(count, 6 * node + freedom, size), (count, 6 * first + freedom, -size)]
            for turn in (turn for turn in tie.freedoms if turn >= 3 > freedom):
                lever = np.cross(np.eye(3)[turn - 3], frame.xyz[node] - frame.xyz[first])[freedom]
                entries.append((count, 6 * first + turn, -lever))
            count += 1
    rows, columns, values = np.reshape(entries, (-1, 3)).T
    gaps = sparse.csr_array((values, (rows.astype(int), columns.astype(int))), shape=(count, 6 * len(frame.xyz)))
    return (gaps.T @ gaps).tocsr()
