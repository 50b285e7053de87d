"""Stresses that rise and fall together, as one spectrum times the stresses of the case."""

import functools

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.response import BEARING, Response, as_uniaxial
from holecrack_core.loading.axes import in_crack_axes
from holecrack_core.loading.block import Block, levels_of
from holecrack_core.loading.loading import LoopCycles, Weight, from_k_cycles
from holecrack_core.spectra.spectrum import Spectrum

_SEARCH = 40  # intervals of the spectrum value, in which the least K of a curved response is sought
_LEVEL = 1e-9  # of K: a smaller fall is round-off


class Proportional:
    """The `Loading` of one spectrum."""

    weight = 1.0

    def __init__(
        self,
        spectrum: Spectrum,
        stresses: tuple[float, ...],
        leading: float,
        limit_load: float | None,
        crack_angle: float = 90.0,
    ) -> None:
        self.spectrum, self.levels = spectrum, levels_of(spectrum)
        self.block: Block = self.levels
        self.unit_load = in_crack_axes(np.array(stresses)[:, None], crack_angle)
        peak, valley = self.levels.peak, self.levels.valley
        self.peak = peak
        checked = np.array([max(peak, limit_load or peak), valley])
        self.service_extremes = self.unit_load * [peak, valley]
        self.extremes, self.leading_stresses = self.unit_load * checked, leading * checked
        self._ends = np.array([self.levels.maximum, self.levels.minimum])[:, None, None]
        self._search = np.append(np.linspace(valley, peak, _SEARCH + 1), 0.0)
        self._pin_reverses = bool(valley < 0 < peak and self.unit_load[BEARING].any())

    @property
    def varies(self) -> bool:
        return bool(self.spectrum.ranges.any())

    @functools.cached_property
    def _cycles_before(self) -> FloatArray:
        """A row of a fraction of a cycle first comes only after so many blocks that it makes a whole one."""
        counts = self.spectrum.cycles
        waiting = np.maximum(1 / np.maximum(counts, 1e-200) - 1, 0) * self.block.total
        return np.asarray(np.cumsum(counts) - counts + waiting)

    def _weighted(self, weight: Weight) -> tuple[float, float]:
        high, low, share = self.spectrum.maximum, self.spectrum.minimum, weight(self._cycles_before)
        if not high.size:
            return self.levels.peak, self.levels.valley
        first = self._cycles_before.argmin()
        high, low = (ends - (1 - share) * (ends - ends[first]) for ends in (high, low))
        return float(high.max()), float(low.min())

    def extremes_by(self, weight: Weight) -> FloatArray:
        return self.unit_load * self._weighted(weight)

    def first_beyond(self, weight: Weight) -> float:
        peak, valley = self._weighted(weight)
        beyond = (self.spectrum.maximum > peak) | (self.spectrum.minimum < valley)
        return float(self._cycles_before[beyond].min(initial=np.inf))

    def k_cycles(self, response: Response) -> tuple[FloatArray, FloatArray]:
        if response.linear:  # the usual case, in the fewest operations
            one, other = response.applied(self.unit_load) * self._ends + response.residual[:, None]
            return np.maximum(one, other), np.minimum(one, other)
        high, low = self._applied(response, self.levels.maximum, self.levels.minimum)
        return high + response.residual[:, None], low + response.residual[:, None]

    def _applied(
        self, response: Response, high: FloatArray, low: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Where K is least within a cycle of the load, as when a pin reverses, each end makes a cycle of K.

        For a K with one such valley, this is exactly the rainflow count of K over the history.
        """
        if not self._pin_reverses:  # if K only rises from the lowest load, there is no valley to search for
            probes = np.append(self._search[:2], max(self._search[0], min(self.peak, 0.0)))
            k = response.applied(self.unit_load * np.concatenate([probes, high, low]))
            if (k[:, :1] - k <= _LEVEL * np.abs(k).max()).all():
                ends = np.array(np.split(k[:, probes.size :], 2, axis=1))
                return ends, np.array([ends.min(axis=0)] * 2)
        k = response.applied(self.unit_load * np.concatenate([high, low, self._search]))
        one, other, searched = np.split(k, [high.size, 2 * high.size], axis=1)
        turn, least = self._search[searched.argmin(axis=1), None], searched.min(axis=1, keepdims=True)
        valley = np.minimum(np.minimum(one, other), np.where((low < turn) & (turn < high), least, np.inf))
        return np.array([one, other]), np.array([valley, valley])

    def loop_cycles(self, start: Response, end: Response) -> LoopCycles:
        rows = self.spectrum.maximum, self.spectrum.minimum
        if start.linear:
            scales = (each.applied(self.unit_load)[:, 0] for each in (start, end))
            return LoopCycles(rows[0][None, None], rows[1][None, None], *scales)
        return from_k_cycles(self._applied(start, *rows), self._applied(end, *rows))

    def worse_face(self) -> float:
        tension, bending, bearing = as_uniaxial(self.unit_load)[:, 0]
        levels = self.levels

        def damage(face: float) -> float:
            # Bearing opens a short crack about a third as much as tension does.
            ends = (tension + bearing / 3 + face * bending) * np.array([levels.maximum, levels.minimum])
            return float(np.ptp(np.maximum(ends, 0), axis=0) ** 3 @ levels.cycles)

        return max((1.0, -1.0) if bending > 0 else (-1.0, 1.0), key=damage)
