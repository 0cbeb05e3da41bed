"""Cholesky factorisation in dense blocks after reverse Cuthill-McKee ordering.

LAPACK's banded solve takes one right-hand side at a time; blocks take all the combinations at once.
"""

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from solvers.arrays import Array

SMALLEST_PIVOT = 1e-11  # of a matrix scaled to a unit diagonal
_LEAST_BLOCK = 48


class NotPositiveDefiniteError(ArithmeticError):
    pass


class Cholesky:
    def __init__(self, matrix: sparse.csr_array) -> None:
        size = matrix.shape[0]
        self._blocks: list[tuple[slice, Array, Array]] = []
        if not size:
            return
        if not (matrix.diagonal() > 0).all():
            raise NotPositiveDefiniteError
        self._order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
        self._scale = 1 / np.sqrt(matrix.diagonal()[self._order])
        scaling = sparse.diags_array(self._scale)
        matrix = (scaling @ matrix[self._order][:, self._order] @ scaling).tocsr()
        reach = np.maximum.accumulate(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1])) + 1
        before, start, stop = 0, 0, min(_LEAST_BLOCK, size)
        while start < size:
            rows = matrix[start:stop]
            own, link = rows[:, start:stop].toarray(order="F"), rows[:, before:start].toarray(order="F")
            if start:
                link = blas.dtrsm(1.0, self._blocks[-1][1], link, side=1, lower=1, trans_a=1, overwrite_b=1)
                own = blas.dsyrk(-1.0, link, beta=1.0, c=own, lower=1, overwrite_c=1)
            own, failed = lapack.dpotrf(own, lower=1, overwrite_a=1)
            if failed or not own.diagonal().min() ** 2 > SMALLEST_PIVOT:
                raise NotPositiveDefiniteError
            self._blocks.append((slice(start, stop), own, link))
            before, start, stop = start, stop, min(max(reach[stop - 1], stop + _LEAST_BLOCK), size)

    def solve(self, loads: Array) -> Array:
        """`loads` is freedom × case."""
        if not loads.size:
            return loads.copy()
        x = np.asfortranarray((loads[self._order] * self._scale[:, None]).T)
        previous = slice(0)
        for here, own, link in self._blocks:
            if link.size:
                x[:, here] = blas.dgemm(-1.0, x[:, previous], link, 1.0, x[:, here], trans_b=1)
            x[:, here] = blas.dtrsm(1.0, own, x[:, here], side=1, lower=1, trans_a=1)
            previous = here
        for here, own, link in reversed(self._blocks):
            x[:, here] = blas.dtrsm(1.0, own, x[:, here], side=1, lower=1)
            if link.size:
                previous = slice(here.start - link.shape[1], here.start)
                x[:, previous] = blas.dgemm(-1.0, x[:, here], link, 1.0, x[:, previous])
        solution = np.empty_like(loads)
        solution[self._order] = x.T * self._scale[:, None]
        return solution
