"""Load combinations of ASCE 7-16 2.3 and 2.4; the strength set is also ACI 318-19 Table 5.3.1.

ASCE 7-22 lowers the snow factors because its snow loads are higher, so these are safe for both editions.
"""

from collections.abc import Iterator
from itertools import product

from solvers.model.loads import Combination, LoadCase
from solvers.model.options import DesignOptions

Recipe = dict[str, float]  # by kind of load; "roof" is roof live, snow or rain


def _strength(vertical: float, rho: float) -> list[Recipe]:
    return [
        {"dead": 1.4},
        {"dead": 1.2, "live": 1.6, "roof": 0.5},
        {"dead": 1.2, "roof": 1.6, "live": 1.0},
        {"dead": 1.2, "roof": 1.6, "wind": 0.5},
        {"dead": 1.2, "wind": 1.0, "live": 1.0, "roof": 0.5},
        {"dead": 0.9, "wind": 1.0},
        {"dead": 1.2 + vertical, "seismic": rho, "live": 1.0, "snow": 0.2},
        {"dead": 0.9 - vertical, "seismic": rho},
        {"dead": 1.2, "temperature": 1.2, "live": 0.5},  # commentary C2.3.4
        {"dead": 1.2, "temperature": 1.0, "live": 1.6},
    ]


def _allowable(vertical: float, rho: float) -> list[Recipe]:
    return [
        {"dead": 1.0},
        {"dead": 1.0, "live": 1.0},
        {"dead": 1.0, "roof": 1.0},
        {"dead": 1.0, "roof": 0.75, "live": 0.75},
        {"dead": 1.0, "wind": 0.6},
        {"dead": 1.0, "wind": 0.45, "live": 0.75, "roof": 0.75},
        {"dead": 0.6, "wind": 0.6},
        {"dead": 1.0 + 0.7 * vertical, "seismic": 0.7 * rho},
        {"dead": 1.0 + 0.525 * vertical, "seismic": 0.525 * rho, "live": 0.75, "snow": 0.75},
        {"dead": 0.6 - 0.7 * vertical, "seismic": 0.7 * rho},
        {"dead": 1.0, "temperature": 1.0},
        {"dead": 1.0, "temperature": 0.75, "live": 0.75},
    ]


def combinations(cases: list[LoadCase], options: DesignOptions) -> list[Combination]:
    recipes = _strength if options.method == "LRFD" else _allowable
    return expand(recipes(0.2 * options.sds, options.redundancy), cases)


def expand(recipes: list[Recipe], cases: list[LoadCase]) -> list[Combination]:
    """A recipe applies if the model has its leading load, the one after dead. Factored cases stand alone."""
    found: dict[str, Combination] = {}
    for recipe in recipes:
        choices = [list(_choices(kind, factor, cases, i == 1)) for i, (kind, factor) in enumerate(recipe.items())]
        if choices[min(1, len(choices) - 1)]:
            for parts in product(*(choice for choice in choices if choice)):
                factors = {name: round(factor, 4) for part in parts for name, factor in part.items()}
                found.setdefault(combination_name(factors), Combination(combination_name(factors), factors))
    alone = [Combination(case.name, {case.name: 1.0}) for case in cases if case.kind in (None, "factored")]
    return [*found.values(), *alone]


def _choices(kind: str, factor: float, cases: list[LoadCase], leads: bool) -> Iterator[dict[str, float]]:
    kinds = ("roof_live", "snow", "rain") if kind == "roof" else (kind,)
    names = [case.name for case in cases if case.kind in kinds]
    if kind in ("wind", "seismic"):
        yield from ({name: sign * factor} for name in names for sign in (1, -1))
    elif kind == "temperature":
        yield from ({name: factor} for name in names)
    else:
        for one in kinds:
            together = [case.name for case in cases if case.kind == one]
            if together:
                yield dict.fromkeys(together, factor)
            # Several cases of one kind may be patterns, of which one alone can be the worst.
            if leads and len(together) > 1:
                yield from ({name: factor} for name in together)


def combination_name(factors: dict[str, float]) -> str:
    text = " ".join(f"{'+' if factor >= 0 else '-'} {abs(factor):g} {name}" for name, factor in factors.items())
    return text.removeprefix("+ ")
