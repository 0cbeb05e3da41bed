"""The load combinations that go with ABA's partial factors."""

from solvers.design.asce7 import Recipe, expand
from solvers.model.loads import Combination, LoadCase
from solvers.model.options import DesignOptions

# Those with wind, snow or temperature are recalled from Mabhas 9 (1392), where wind is 1.2 × 1.4 W.
_RECIPES: list[Recipe] = [
    {"dead": 1.25},
    {"dead": 1.25, "live": 1.5, "roof": 1.5},
    {"dead": 1.25, "roof": 1.5},
    {"dead": 1.0, "seismic": 0.84, "live": 1.2, "roof": 1.2},
    {"dead": 0.85, "seismic": 0.84},
    {"dead": 1.0, "wind": 1.68, "live": 1.2, "roof": 1.2},
    {"dead": 0.85, "wind": 1.68},
    {"dead": 1.0, "temperature": 1.0, "live": 1.2, "roof": 1.2},
    {"dead": 1.25, "temperature": 1.5},
]


def combinations(cases: list[LoadCase], options: DesignOptions) -> list[Combination]:
    return expand(_RECIPES, cases)
