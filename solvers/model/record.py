"""Member forces that another program found, step by step. They are checked as they are."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from solvers.arrays import Array
from solvers.model.loads import Combination

MOST_RAISED_STEPS = 50


@dataclass(frozen=True)
class Record:
    """`order` is "first" where the built-in solver can add the second-order effects, and "unraised" where it cannot."""

    names: list[str]
    end_forces: Array  # piece × step × end × 6: what the nodes exert, in the piece's axes
    factors: dict[str, Array] = field(default_factory=dict)  # by load case, at each step
    order: Literal["first", "second", "unraised"] = "second"
    missing: frozenset[int] = frozenset()  # pieces whose forces are not known
    load_cases: bool = False  # each step is a load case, still to be combined

    def loads_at(self, step: int) -> Combination:
        return Combination(self.names[step], {name: float(f[step]) for name, f in self.factors.items() if f[step]})

    def combined(self, combinations: list[Combination]) -> "Record":
        factors = np.array([[c.factors.get(name, 0.0) for c in combinations] for name in self.names])
        return replace(
            self,
            names=[combination.name for combination in combinations],
            end_forces=np.einsum("psnk,sc->pcnk", self.end_forces, factors),
            factors=dict(zip(self.names, factors)),
            load_cases=False,
        )
