"""Detailing limits, which are reported only where they are broken."""

from collections import defaultdict

import numpy as np

from solvers.concrete.beam_rating import Limit
from solvers.concrete.code import ConcreteCode
from solvers.design.demands import Demands, Strength
from solvers.model.results import Check


def broken_limits(code: ConcreteCode, demands: Demands, limits: list[tuple[str, Limit]]) -> list[list[Check | None]]:
    """For each kind that some member breaks: each member's worst breach."""
    found = defaultdict(list)
    for name, (value, most, unit) in limits:
        if (broken := ~(value <= np.asarray(most) * (1 + 1e-9))).any():
            found[name].append(
                demands.worst(f"concrete.{name}", code.NAME, value * broken, Strength({code.cite(name): most}), unit)
            )
    return [
        [max(filter(None, own), key=lambda check: check.ratio or np.inf, default=None) for own in zip(*kinds)]
        for kinds in found.values()
    ]
