"""Rainflow counting that keeps the order of the peaks.

The loop is our own. The `rainflow` library is pure Python; pyLife's cycles must be sorted back into order,
which is slower, and it would load pandas into the first cell.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from holecrack_core.checks import FloatArray, finite
from holecrack_core.errors import BadInput
from holecrack_core.spectra.spectrum import SAME_LOAD, Spectrum, joined

# Up to this many turning points, the plain loop is done before numba would have been imported.
COMPILE_ABOVE = 500_000
_FEW_POINTS, _WORTH_A_PASS = 100, 0.02  # the second is in cycles closed, per point
_RECOUNTS = 200  # about how often a life counts the K of separate histories

_Columns = tuple[FloatArray, FloatArray, FloatArray]  # max, min, cycles


def turning_points(history: ArrayLike) -> FloatArray:
    """The peaks and valleys of a history, with its first and last values. A plateau is one point.

    >>> turning_points([0, 1, 2, 2, -1, 0]).tolist()
    [0.0, 2.0, -1.0, 0.0]
    """
    values = finite("history", history)
    if values.ndim > 1 and values.size not in values.shape:
        raise BadInput("history must be one list of values.")
    values = values.ravel()
    keep = np.ones(values.size, dtype=bool)
    np.not_equal(values[1:], values[:-1], out=keep[1:])
    if not keep.all():
        values = values[keep]
    rising = values[1:] > values[:-1]
    keep = np.ones(values.size, dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=keep[1:-1])
    return values.compress(keep)


def rainflow(history: ArrayLike, repeating: bool = False) -> Spectrum:
    """The cycles of a history, each in the place of its peak; equal neighbours share a row.

    Counts are those of ASTM E1049: what does not close is half cycles. With `repeating`, the history is a
    block that follows itself, so every cycle closes. A history that never changes has no rows.

    >>> rainflow([0, 5, 2, 4, 1], repeating=True).rows().tolist()
    [[5.0, 0.0, 1.0], [4.0, 2.0, 1.0]]
    >>> rainflow([1, 2, 3]).rows().tolist()
    [[3.0, 1.0, 0.5]]
    """
    points = turning_points(history)
    if points.size < 2:
        return Spectrum([], [], [])
    columns = _count_repeating(points) if repeating else _count_once(points)
    del points  # a long history's are large, and the spectrum is about to copy its columns
    maximum, minimum, _ = columns
    real = maximum - minimum > SAME_LOAD * max(maximum.max(), -minimum.min())  # not round-off on a plateau
    return joined(*(columns if real.all() else (column[real] for column in columns)))


def cycles_at_peaks(history: FloatArray) -> tuple[NDArray[np.intp], FloatArray, FloatArray]:
    """The place of each peak of a repeating history, and the max and min of its cycle.

    >>> [each.tolist() for each in cycles_at_peaks(np.array([0.0, 3, 5, 2, 4, 4]))]
    [[2, 4], [5.0, 4.0], [0.0, 2.0]]
    """
    history = _without_round_off(history)
    places = np.flatnonzero(history != np.roll(history, 1))
    if not places.size:
        return places, history[:0], history[:0]
    values = history[places]
    rises = np.roll(values, -1) > values
    places = places[rises != np.roll(rises, 1)]
    points = history[places]
    high, low, _ = _count_repeating(points, _RECOUNTS)
    return places[int(points[0] < points[1]) :: 2], high, low


def _without_round_off(history: FloatArray) -> FloatArray:
    """Values that differ only by round-off, all made the highest of them."""
    ordered = np.sort(history)
    gaps = ordered[1:] - ordered[:-1]
    apart = gaps > SAME_LOAD * max(ordered[-1], -ordered[0])
    if not gaps[~apart].any():
        return history
    levels, history = ordered[np.append(apart, True)], history.copy()
    moved = np.isin(history, ordered[:-1][~apart & (gaps > 0)])
    history[moved] = levels[np.searchsorted(levels, history[moved])]
    return history


def _count_once(points: FloatArray) -> _Columns:
    valleys, residue = _pair(points)
    first_peak = int(points[0] < points[1])
    # A peak of the residue has a half cycle on its way up and another on its way down, unless it is an end.
    half_peaks = np.where(residue[:-1] % 2 == first_peak, residue[:-1], residue[1:])
    half_valleys = points[residue[:-1] + residue[1:] - half_peaks]
    again = np.diff(half_peaks, prepend=-1) == 0
    place = half_peaks // 2
    maximum = points[first_peak::2]
    minimum, cycles = valleys[: maximum.size], np.ones(maximum.size)
    minimum[place[~again]], cycles[place] = half_valleys[~again], 0.5
    after = place[again] + 1
    return (
        np.insert(maximum, after, points[half_peaks[again]]),
        np.insert(minimum, after, half_valleys[again]),
        np.insert(cycles, after, 0.5),
    )


def _count_repeating(points: FloatArray, counts: int = 1) -> _Columns:
    # An end stays only if it is still a reversal where one block meets the next. Of equal ends, one stays.
    if points[0] == points[-1]:
        points = points[:-1]
    start = int((points[-1] < points[0]) == (points[0] < points[1]))
    stop = points.size - int((points[-2] < points[-1]) == (points[-1] < points[0]))
    points = points[start:stop]
    # From the highest peak round to itself, all closes but the largest cycle.
    top = int(points.argmax())
    valleys, residue = _pair(np.concatenate([points[top:], points[: top + 1]]), counts)
    valleys[0] = points[(residue[1] + top) % points.size]
    maximum = points[top % 2 :: 2].copy()
    return maximum, np.roll(valleys[: maximum.size], top // 2), np.broadcast_to(1.0, maximum.size)


def _pair(points: FloatArray, counts: int = 1) -> tuple[FloatArray, NDArray[np.integer]]:
    """For the n-th peak, the valley that it closes a cycle with; and the places of the points left open."""
    valleys = np.empty((points.size + 1) // 2)
    left = None if points.size > COMPILE_ABOVE and _compiled() else _without_inner_cycles(points, valleys)
    if (left is None or left.size * counts > COMPILE_ABOVE) and (compiled := _compiled()):
        stack = np.empty(points.size, dtype=np.int32)
        return valleys, stack[: compiled(points, valleys, stack)]
    assert left is not None
    valley_list, stack_list = [0.0] * ((left.size + 1) // 2), [0] * left.size
    depth = _close_cycles(points[left].tolist(), valley_list, stack_list)
    peaks = left[int(points[0] < points[1]) :: 2]
    valleys[peaks // 2] = valley_list[: peaks.size]
    return valleys, left[stack_list[:depth]]


def _without_inner_cycles(points: FloatArray, valleys: FloatArray) -> NDArray[np.intp]:
    """Close at once every cycle that lies within its two neighbours, again and again while that gains much.

    The places of the points that are left come back. A tie with the point before is left to the loop.
    """
    left, is_peak = np.arange(points.size), np.arange(points.size) % 2 == (points[0] < points[1])
    height = np.where(is_peak, points, -points)  # so that a further peak or valley is the higher
    while left.size > _FEW_POINTS:
        first = 1 + np.flatnonzero((height[2:-1] < height[:-3]) & (height[1:-2] <= height[3:]))
        if first.size < _WORTH_A_PASS * left.size:
            break
        one, other = left[first], left[first + 1]
        valleys[np.where(is_peak[one], one, other) // 2] = np.minimum(points[one], points[other])
        kept = np.ones(left.size, dtype=bool)
        kept[first] = kept[first + 1] = False
        left, height = left[kept], height[kept]
    return left


def _close_cycles(points: Any, valleys: Any, stack: Any) -> int:
    """The four-point rule: b to c is a cycle when it lies within a to d. Takes lists, or arrays if compiled.

    Values are compared, never subtracted, so rounding cannot decide a tie.
    """
    depth = 0
    for i in range(len(points)):
        d = points[i]
        while depth >= 3:
            a, b, c = points[stack[depth - 3]], points[stack[depth - 2]], points[stack[depth - 1]]
            if b > c and c >= a and d >= b:
                valleys[stack[depth - 2] // 2] = c
            elif b < c and c <= a and d <= b:
                valleys[stack[depth - 1] // 2] = b
            else:
                break
            depth -= 2
        stack[depth] = i
        depth += 1
    return depth


@functools.cache
def _compiled() -> Callable[[Any, Any, Any], int] | None:
    """The loop compiled, which is only quicker; None where numba cannot be loaded."""
    try:
        import numba
    except (ImportError, OSError):
        return None
    try:
        return numba.njit(cache=True)(_close_cycles)
    except RuntimeError:  # no folder for the cache is writable
        return numba.njit(_close_cycles)
