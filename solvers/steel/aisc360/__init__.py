"""ANSI/AISC 360-22, chapters D to H. Clause functions give nominal strengths."""

from solvers.steel.aisc360.flexure import moment_gradient
from solvers.steel.aisc360.member import NAME, check_members

__all__ = ["NAME", "check_members", "moment_gradient"]
