"""The forces that column bases, column splices and the connections of EBF braces must take, in kN and kN·m."""

from itertools import product

import numpy as np

from solvers.analysis.linear import LinearResults
from solvers.arrays import Array
from solvers.design.members import Member
from solvers.model.results import MemberResult
from solvers.seismic import factors
from solvers.seismic.mechanism import Mechanisms


def elastic_reactions(service: LinearResults, case_factors: Array) -> Array:
    """Node × xyz × combination."""
    loading = service.system.loading
    by_case = loading.compatibility.T @ service.natural.reshape(-1, len(loading.cases)) - loading.spans.on_nodes
    return np.asarray(by_case @ case_factors).reshape(len(loading.frame.xyz), 6, -1)[:, :3]


def mechanism_reactions(found: Mechanisms, node: int) -> Array:
    """xyz × combination, with the directions alone and together. They include the braces that end there."""
    count, own = len(found.states), found.reactions[node]
    directions = dict.fromkeys(state.direction for state in found.states)
    choices = [[np.zeros(3), *(own[:, i] for i, s in enumerate(found.states) if s.direction == d)] for d in directions]
    return np.array([sum(parts) for parts in product(*choices, own[:, count:].T)]).T


def base_forces(reactions: Array) -> dict[str, float]:
    """D2.6."""
    return {
        "base_tension": max(-reactions[2].min(), 0.0) / 1e3,
        "base_compression": max(reactions[2].max(), 0.0) / 1e3,
        "base_shear": np.hypot(*reactions[:2]).max() / 1e3,
    }


def splice_forces(column: Member, axial: Array, systems: set[str]) -> dict[str, float]:
    """D2.5b, and for the ductile systems half of Mp with the shear ΣMp/Hc (F2.6d, F3.6d, F4.6d)."""
    found = {"splice_tension": axial[0] / 1e3, "splice_compression": axial[1] / 1e3}
    piece = column.pieces[0]
    if systems != {"OCBF"} and piece.section and piece.material and piece.material.fy:
        mp = piece.material.fy * piece.section.zx
        found |= {"splice_moment": mp / 2e6, "splice_shear": 2 * mp / column.length / 1e3}
    return found


def eccentric_brace_connection(brace: Member, result: MemberResult, axial: Array) -> dict[str, float]:
    """F3.6c: the link's force, and 1.1 Ry Pn so that the brace buckles before its connection."""
    piece = brace.pieces[0]
    assert piece.section and piece.material
    ry = factors.expected_ratios(piece.material, piece.section)[0]
    values = next((check.values for check in result.checks if check.id == "steel.compression"), {})
    if not ry or "fn" not in values:
        return {}
    buckling = 1.1 * ry * values["fn"] * values["ae"]
    return {"connection_tension": axial[0] / 1e3, "connection_compression": max(axial[1], buckling) / 1e3}
