"""A banded stiffness of which only the last unknowns change: the rest is factorised once."""

import functools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cholesky_banded, lapack

from holecrack_core.checks import FloatArray

Pieces = Sequence[tuple[NDArray[np.intp], FloatArray]]  # rows of unknowns, and a matrix on each row


class BandedStiffness:
    """The sum of `pieces`. Unknowns that are not `free` stay 0. What changes is found in steps of `ring`.

    A band has a row for each unknown: its column of the matrix, from the diagonal down.
    """

    def __init__(self, pieces: Pieces, free: FloatArray, ring: int) -> None:
        self._free, self._ring = free, ring
        self._width = max(int(np.ptp(unknowns, axis=1).max()) for unknowns, _ in pieces) + 1
        self._band = self._assembled(pieces, 0)
        self._band[:, 0] += 1 - free
        self._factor = _factorised(self._band)
        self._corners: dict[int, FloatArray] = {}
        self._last: tuple[bytes, FloatArray] = (
            b"",
            self._factor,
        )  # elastic steps repeat while the contact holds

    def solve(self, added: Pieces, forces: FloatArray) -> FloatArray:
        """The displacements, with more pieces `added`."""
        last = self._last
        if added and last[0] != (key := b"".join(array.tobytes() for piece in added for array in piece)):
            first = min(int(unknowns.min()) for unknowns, _ in added) // self._ring * self._ring
            changed, taken = self._assembled(added, first), self._taken_by_those_before(first)
            changed += self._band[first:]
            changed[: len(taken)] -= taken
            self._last = last = key, np.concatenate([self._factor[:first], _factorised(changed)])
        return np.asarray(lapack.dpbtrs((last[1] if added else self._factor).T, forces, lower=1)[0])

    def _assembled(self, pieces: Pieces, first: int) -> FloatArray:
        """The band from the unknown `first` on."""
        band = np.zeros((self._free.size - first) * self._width)
        for unknowns, matrices in pieces:
            one, other = _upper(unknowns.shape[1])
            row, column = unknowns[:, one], unknowns[:, other]
            places = (np.minimum(row, column) - first) * self._width + np.abs(row - column)
            values = matrices[:, one, other] * self._free[row] * self._free[column]
            band += np.bincount(places.ravel(), values.ravel(), band.size)
        return band.reshape(-1, self._width)

    def _taken_by_those_before(self, first: int) -> FloatArray:
        """What eliminating the unknowns before `first` takes from the rows of the band that follow."""
        if first not in self._corners:
            width, steps = self._width, np.arange(self._width)
            before = np.arange(max(first - width, 0), first)
            below = np.zeros(
                (before.size, 3 * width)
            )  # their columns of the factor, from `width` above `first`
            np.put_along_axis(below, (before - first + width)[:, None] + steps, self._factor[before], axis=1)
            product = below[:, width : 2 * width].T @ below[:, width:]
            self._corners[first] = np.take_along_axis(product, steps[:, None] + steps, axis=1)[
                : self._free.size - first
            ]
        return self._corners[first]


_upper = functools.cache(np.triu_indices)


def _factorised(band: FloatArray) -> FloatArray:
    return np.asarray(cholesky_banded(band.T, lower=True, check_finite=False).T)
