"""ACI 318-19."""

from solvers.concrete.aci318.clauses import Aci

__all__ = ["Aci"]
