"""Chebyshev series: for a smooth function that can be solved at any point, over a range that is known."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from holecrack_core.checks import FloatArray

_TRIALS = 100  # points at which a series of several variables is checked


@dataclass(frozen=True)
class ChebyshevBasis:
    """The first `count` polynomials from `low` to `high`. Past either end they keep their value there.

    >>> basis = ChebyshevBasis(3, 0, 4)
    >>> (basis.weights(np.array([3.0])) @ basis.nodes**2).round(9).tolist()
    [9.0]
    """

    count: int
    low: float = -1.0
    high: float = 1.0

    @property
    def nodes(self) -> FloatArray:
        """The points at which a function is solved."""
        return np.interp(chebpts1(self.count), [-1, 1], [self.low, self.high])

    @property
    def fit(self) -> FloatArray:
        """The matrix from the values at the nodes to the coefficients of the polynomials."""
        return _fit(self.count)

    def terms(self, x: FloatArray) -> FloatArray:
        """The polynomials at x, along a new last axis."""
        return polynomials(np.interp(x, [self.low, self.high], [-1, 1]), self.count)

    def weights(self, x: FloatArray) -> FloatArray:
        """The weight, at x, of the value at each node."""
        return self.terms(x) @ self.fit


def polynomials(place: FloatArray, count: int) -> FloatArray:
    """The first `count` at places from -1 to 1, along a new last axis. Past an end they keep its value."""
    return np.asarray(np.cos(np.arccos(np.clip(place, -1, 1))[..., None] * np.arange(count)))


@functools.cache
def _fit(count: int) -> FloatArray:
    return np.asarray(np.linalg.inv(chebvander(chebpts1(count), count - 1)), dtype=float)


def checked_series(
    solve: Callable[[FloatArray, FloatArray], FloatArray],
    points: FloatArray,
    counts: Sequence[int],
    tolerance: float,
) -> FloatArray | None:
    """A function at each column of `points`, by point and output, from a series with `counts` terms each way.

    `solve` takes columns of all the coordinates but the last and, for each column, a row of values of the
    last. The series is tried on points from all over, the most extreme among them: None if it misses any.
    """
    *bases, last = (
        ChebyshevBasis(count if np.ptp(row) else 1, row.min(), row.max())
        for count, row in zip(counts, points, strict=True)
    )
    nodes = np.reshape(np.meshgrid(*(basis.nodes for basis in bases), indexing="ij"), (len(bases), -1))
    solved = solve(nodes, np.tile(last.nodes, (nodes.shape[1], 1)))
    weights = np.ones((points.shape[1], 1))
    for basis, row in zip(bases, points, strict=False):
        weights = (weights[:, :, None] * basis.weights(row)[:, None, :]).reshape(row.size, -1)
    found = (last.weights(points[-1])[:, None] @ np.tensordot(weights, solved, 1))[:, 0]
    largest = np.argsort(np.abs(found).max(axis=1))[-_TRIALS // 4 :]
    spread = np.arange(0, len(found), max(len(found) // _TRIALS, 1))
    at = np.concatenate([largest, points.argmin(axis=1), points.argmax(axis=1), spread])
    missed = np.abs(solve(points[:-1, at], points[-1, at, None])[:, 0] - found[at]).max()
    return np.asarray(found) if missed <= tolerance else None
