"""From a stress over a crack to its coefficients in the table's stress terms."""

import functools

import numpy as np
from numpy.polynomial import legendre

from holecrack_core.checks import FloatArray
from holecrack_core.k.solid.tables.cracks import TableCracks
from holecrack_core.k.solid.tables.layout import TERMS
from holecrack_core.k.solid.tables.reader import look_up


@functools.cache
def _rule(points: int, pieces: int, degree: int) -> tuple[FloatArray, FloatArray]:
    """Gauss points from -1 to 1, and the matrix from values there to Legendre coefficients."""
    at, weights = legendre.leggauss(points)
    at = ((at + 1 + 2 * np.arange(pieces)[:, None]) / pieces - 1).ravel()
    norms = np.arange(degree + 1)[:, None] + 0.5
    return at, norms * legendre.legvander(at, degree).T * np.tile(weights, pieces) / pieces


def _in_pairs(matrix: FloatArray) -> FloatArray:
    """The Kronecker product of a matrix with itself, in a fifth of the time that numpy takes."""
    return (matrix[:, None, :, None] * matrix[:, None]).reshape(len(matrix) ** 2, -1)


class StressSamples:
    """Points over the rectangle that bounds each crack: `x` (x/r) and `z` (z/t) have a row for each crack.

    One piece in each direction suits a smooth stress; a stress with kinks needs more.
    """

    def __init__(self, cracks: TableCracks, pieces: tuple[int, int] = (1, 1)) -> None:
        along, self._along = _rule(9, pieces[0], int(TERMS[:, 0].max()))
        height, self._height = _rule(4, pieces[1], int(TERMS[:, 1].max()))
        self.t, self.x, self.z = cracks.t, cracks.x_at(along), cracks.z_at(height)

    @functools.cached_property
    def plate_stress(self) -> FloatArray:
        """The 3D stress of the uncracked wide plate, by crack, x, z and load."""
        radius, x, z = 1 / self.t[:, None, None], self.x[:, :, None], self.z[:, None, :]
        return look_up("plate", "stress", ("radius", radius), ("x", x), ("z", z))

    @functools.cached_property
    def weights(self) -> FloatArray:
        """The matrix from values at all points to the coefficients of the terms."""
        i, j = TERMS.T
        return (self._along[i, :, None] * self._height[j, None, :]).reshape(len(TERMS), -1)

    def terms(self, stress: FloatArray) -> FloatArray:
        """Coefficients (crack, term, load) of a stress given by crack, x, z and load."""
        return self.weights @ stress.reshape(len(stress), -1, stress.shape[-1])

    def terms_between(self, kernel: FloatArray) -> FloatArray:
        """Coefficients (crack, term, term) of a kernel given by crack, pair of x and pair of z."""
        i, j = TERMS.T
        found = _in_pairs(self._along) @ (kernel @ _in_pairs(self._height).T)
        return np.asarray(found[:, i[:, None] * len(self._along) + i, j[:, None] * len(self._height) + j])

    def along_x(self, term_k: FloatArray, above: FloatArray | None = None) -> FloatArray:
        """The weights of a stress at `x` that is the same at every z, from K by crack, angle and term.

        With `above`, a place from -1 to 1 over the height of each crack, it acts only above that.
        """
        i, j = TERMS.T
        if above is None:
            return np.asarray(term_k[..., j == 0] @ self._along[i[j == 0]])
        values = legendre.legvander(above, j.max() + 1)
        step = (values[:, np.maximum(j - 1, 0)] - values[:, j + 1]) / 2
        return np.asarray((term_k * step[:, None]) @ self._along[i])

    def products(self, along: FloatArray, through: FloatArray) -> FloatArray:
        """Coefficients (crack, term, product) of all products of functions of x and of z."""
        i, j = TERMS.T
        products = (self._along[i] @ along)[..., :, None] * (self._height[j] @ through)[..., None, :]
        return products.reshape(*products.shape[:2], -1)
