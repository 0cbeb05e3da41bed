"""ACI 318-19."""

from solvers.concrete.aci318.beam import NAME, check_members

__all__ = ["NAME", "check_members"]
