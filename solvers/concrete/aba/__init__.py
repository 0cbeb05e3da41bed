"""ABA, the Iranian concrete code with partial factors."""

from solvers.concrete.aba.clauses import Aba
from solvers.concrete.aba.loads import combinations

__all__ = ["Aba", "combinations"]
