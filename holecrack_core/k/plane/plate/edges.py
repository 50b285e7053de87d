"""The two edges of a strip, as Fourier integrals along them.

At each wavenumber k an edge at x = e sends the waves f = A exp(k side (z - e)) and
2 f + 2 (z - e) f' - g = B exp(k side (z - e)), which die away from it. The second is what the traction on the
edge holds beside f. Amplitudes run over wavenumber, then edge (right, left), then A and B.
"""

import functools
import math

import numpy as np
from scipy import special

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.plate.series import HoleSeries
from holecrack_core.k.plane.shapes import CLOSEST, PlateShape

_SIDES = np.array([1.0, -1.0])[:, None]
_DEEP = 100.0  # a wave is nothing at this depth, and exponentials that underflow are slow
_SPENT = 40.0  # at this depth it is lost in rounding
_gauss = functools.cache(np.polynomial.legendre.leggauss)


class StripEdges:
    """How the edges of `strip` answer to what lies between them, with x from `origin`."""

    def __init__(self, strip: PlateShape, origin: float, panel: int, parity: int) -> None:
        assert strip.width is not None
        width, thinnest = strip.width, min(strip.ligaments[0], strip.ligaments[-1])
        self._parity, self._distances = parity, width / 2 - _SIDES * origin
        k, weights = _wavenumbers(4 / width, 10 / (CLOSEST * thinnest), panel)
        self._k = k[:, None, None]
        bounce = np.zeros((4, 4))
        for block, side in ((slice(0, 2), 1), (slice(2, 4), -1)):
            # A free edge has no traction; a held one has no shear and does not turn.
            bounce[block, block] = parity * (np.eye(2) if side == strip.held else -np.eye(2)[::-1])
        cross = np.zeros((k.size, 4, 4))
        cross[:, [0, 1, 2, 3], [2, 3, 0, 1]] = np.exp(-k * width)[:, None]
        cross[:, [1, 3], [2, 0]] = (2 * k * width * np.exp(-k * width))[:, None]
        self._answer = np.linalg.solve(np.eye(4) - bounce @ cross, bounce[None]) * weights[:, None, None]

    def _depth(self, x: FloatArray) -> FloatArray:
        """k times the distance from x to each edge."""
        return self._k * (self._distances - _SIDES * x)

    def _reaching(self, x: FloatArray) -> FloatArray:
        """The same for the waves that reach any x. The amplitudes of the shorter ones are left off."""
        nearest = np.min(self._distances - _SIDES * x, initial=np.inf)
        k = self._k[: max(np.count_nonzero(self._k * nearest < _SPENT), 1)]
        return np.minimum(k * (self._distances - _SIDES * x), _DEEP)

    def _answered(self, first: FloatArray, second: FloatArray) -> FloatArray:
        count = len(first)
        return (self._answer[:count] @ _paired(first, second).reshape(count, 4, -1)).reshape(4 * count, -1)

    def of_dislocations(self, t: FloatArray) -> FloatArray:
        """The first amplitudes that answer unit dislocations at t; the rest are nothing."""
        depth = self._reaching(t)
        wave = _SIDES * np.exp(-depth)
        return self._answered(wave, (2 * depth - self._parity) * wave)

    def of_series(self, series: HoleSeries) -> FloatArray:
        """The amplitudes that answer each term that the holes send."""
        n, depth = series.power, self._depth(series.centre)
        wave = self._terms(series, depth) * n / self._k
        return np.concatenate(
            [self._answered(wave, (2 - 2 * n + 2 * depth) * wave), self._answered(0 * wave, -wave)], axis=1
        )

    def on_line(self, x: FloatArray) -> FloatArray:
        """Traction at the points x of the line, per unit of each amplitude that reaches them."""
        depth = self._reaching(x)
        wave = np.exp(-depth)
        return _paired((self._parity + 2 - 2 * depth) * wave, -wave).T

    def at_holes(self, series: HoleSeries) -> FloatArray:
        """The terms that arrive at the holes, per unit of each amplitude."""
        n, depth = series.power, self._depth(series.centre)
        wave = self._terms(series, depth)
        return np.concatenate([_paired(wave, 0 * wave).T, _paired((2 + 2 * n - 2 * depth) * wave, -wave).T])

    def _terms(self, series: HoleSeries, depth: FloatArray) -> FloatArray:
        """(side k r)^n exp(-depth) / n!, which belongs to both directions between a wave and a series."""
        n = series.power
        return _SIDES**n * np.exp(n * np.log(self._k * series.radius) - special.gammaln(n + 1) - depth)


def _paired(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.concatenate([first, second], axis=-1).reshape(-1, first.shape[-1])


def _wavenumbers(low: float, high: float, panel: int) -> tuple[FloatArray, FloatArray]:
    """Gauss points on (0, low), and on panels that each reach three times further until past `high`."""
    ends = np.concatenate([[0], low * 3.0 ** np.arange(math.ceil(math.log(high / low, 3)) + 1)])
    points, weights = _gauss(panel)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
