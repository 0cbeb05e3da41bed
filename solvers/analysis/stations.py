"""The points along each element at which forces are reported."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from solvers.analysis.load_terms import NEAR, POINT, LoadTerms
from solvers.arrays import Array

_INTERVALS = 8
_BLOCK = 1_000  # elements


@dataclass(frozen=True)
class Stations:
    """Between two stations the load is linear, so the moment is a cubic."""

    element: Array
    x: Array
    after: Array  # a point load has two stations, just before it and just after
    first: Array  # each element's first station, and one past the last

    @cached_property
    def xi(self) -> Array:
        return np.asarray(self.x / self.x[self.first[1:] - 1][self.element])

    def blocks(self) -> list[slice]:
        """Runs of whole elements. Working arrays of this size stay in the processor's cache."""
        return [slice(*ends) for ends in pairwise([*self.first[:-1:_BLOCK], self.first[-1]])]

    def before(self, element: Array, x: Array) -> Array:
        """The station that begins the interval holding each point."""
        length = self.x[self.first[1:] - 1][element]
        found = np.searchsorted(2 * self.element + self.xi, 2 * element + x / length, side="right") - 1
        return np.asarray(np.clip(found, self.first[element], self.first[element + 1] - 2))


def place_stations(length: Array, terms: LoadTerms) -> Stations:
    inside = (terms.at > NEAR) & (terms.at < length[terms.element] - NEAR)
    points = inside & (terms.order == POINT)
    even = np.linspace(0, 1, _INTERVALS + 1)
    element = np.concatenate(
        [np.repeat(np.arange(len(length)), len(even)), terms.element[inside], terms.element[points]]
    )
    x = np.concatenate([np.outer(length, even).ravel(), terms.at[inside], terms.at[points]])
    after = np.concatenate([np.tile(even < 1, len(length)), np.ones(inside.sum()), np.zeros(points.sum())]) > 0
    # Snap near neighbours together first, so that "before" always sorts ahead of "after".
    order = np.lexsort((x, element))
    element, x, after = element[order], x[order], after[order]
    new = np.concatenate([[True], (np.diff(element) > 0) | (np.diff(x) > NEAR)])
    place = np.cumsum(new) - 1
    place, after = np.divmod(np.flatnonzero(np.bincount(2 * place + after)), 2)
    element = element[new][place]
    return Stations(element, x[new][place], after > 0, np.searchsorted(element, np.arange(len(length) + 1)))
