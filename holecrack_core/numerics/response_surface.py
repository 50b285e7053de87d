"""A costly life that falls with two arguments, x and y, at very many points, from few evaluations.

It is found along x at a few y. Such a curve may rise to infinity, or fall to 0, at an x that moves from one
curve to the next. So the curves are joined along slanting lines: at one x where they are flat, and at one
life where they are steep. Along x and along y, a space is halved where the rest fails to foretell its middle.
Values are ln(1 + life).
"""

import heapq
import math
from collections.abc import Callable

import numpy as np

from holecrack_core.checks import FloatArray

_TOLERANCE = 0.001  # of a space's error times the root of its share of the points
_NEGLIGIBLE = 5e-5  # of that error times the share
_HALVING_GAIN = 6  # by which the error falls when a space is halved
_STRAY = 0.15  # the least error of a space, over the square of the share of the points that an edge passes
_ROUGH = 0.1  # an error past which the lesser end of a space is taken, as a bound
_STEEP = 0.5  # a change within a cell of the final table, past which its least corner is taken
_MOST_CURVES = 33
_MOST_IN_CURVE = 19  # lives
_SLANT = 0.15  # of the range of x, for each unit of the value
_ROOT = 4  # one over this root of a life is nearly straight as the life rises to infinity
_ENDLESS = 50.0  # the value that stands for infinity; no finite one comes near it
_AT_ONCE = 100_000  # points, to bound the memory
_ALONG, _ACROSS = np.linspace(0, 1, 2049), np.linspace(0, 1, 513)

_Space = tuple[float, float]


def interpolated(
    life: Callable[[float, float], float], points: FloatArray, most: int
) -> tuple[FloatArray, float]:
    """The life at each column of `points`, and the share of them that could only be bounded.

    No new curve is begun once `most` lives are spent.
    """
    if not (spread := np.ptp(points, axis=1)).any():
        return np.full(points.shape[1], life(*points[:, 0])), 0.0
    if not spread[0]:
        return interpolated(lambda y, x: life(x, y), points[::-1], most)
    start, (x, y) = points.min(axis=1), _fractions(points)
    ordered, lives, shares = np.sort(x), [], {}

    def curve(at: float) -> FloatArray:
        def value(along: float) -> float:
            lives.append(life(*(start + spread * (along, at)).tolist()))
            return min(math.log1p(lives[-1]), _ENDLESS)

        values, shares[at] = _sampled(value, ordered, _MOST_IN_CURVE if spread[1] else most)
        return values

    found, bounded = _surface(curve, x, y, lambda: len(lives) >= most)
    return found, min(bounded + float(np.interp(y, *np.array(sorted(shares.items())).T).mean()), 1.0)


def from_curves(
    lives: Callable[[FloatArray, float], FloatArray], points: FloatArray
) -> tuple[FloatArray, float]:
    """The same, where the `lives` at very many x cost little more than one. The points must differ in x."""
    (x, y), (width, height) = points.min(axis=1), np.ptp(points, axis=1)

    def curve(at: float) -> FloatArray:
        return np.minimum(np.log1p(lives(x + width * _ALONG, y + height * at)), _ENDLESS)

    return _surface(curve, *_fractions(points), lambda: False)


def _fractions(points: FloatArray) -> tuple[FloatArray, FloatArray]:
    x, y = ((along - along.min()) / (np.ptp(along) or 1.0) for along in points)
    return x, y


def _halve(
    errors: Callable[[float, float], tuple[float, float]], ordered: FloatArray, spent: Callable[[], bool]
) -> list[_Space]:
    """Halve the spaces that matter most to the `ordered` points, and return those that are left rough.

    0, 0.5 and 1 are known. `errors` takes the middle of a space, and estimates the error in each half.
    """
    waiting, rough = [(-math.inf, math.inf, 0.0, 0.5), (-math.inf, math.inf, 0.5, 1.0)], []
    while waiting:
        weight, error, low, high = heapq.heappop(waiting)
        if -weight * error <= _TOLERANCE**2 or -weight < _NEGLIGIBLE or high - low <= _ALONG[1] or spent():
            rough += [(low, high)] if error >= _ROUGH else []
            continue
        ends = low, (low + high) / 2, high
        for i, error in enumerate(errors(low, high)):
            share = np.ptp(np.searchsorted(ordered, ends[i : i + 2])) / ordered.size
            heapq.heappush(waiting, (-error * share, error, ends[i], ends[i + 1]))
    return rough


def _sampled(value: Callable[[float], float], ordered: FloatArray, most: int) -> tuple[FloatArray, float]:
    """One curve, from at most so many values; and the share of the points at which it is only a bound."""
    known = {x: value(x) for x in (0.5, 1.0, 0.0)}

    def errors(low: float, high: float) -> tuple[float, float]:
        foretold = _along(known, np.array([middle := (low + high) / 2]))[0]
        known[middle] = value(middle)
        missed = min(abs(known[middle] - foretold), 1.0) / _HALVING_GAIN

        def error(*ends: float) -> float:
            return missed if 0 < min(ends) <= max(ends) < _ENDLESS else float(ends[0] != ends[1])

        return error(known[low], known[middle]), error(known[middle], known[high])

    rough = _halve(errors, ordered, lambda: len(known) >= most)
    rough = [ends for ends in rough if not all(0 < known[x] < _ENDLESS for x in ends)]
    return _along(known, _ALONG), sum(np.ptp(np.searchsorted(ordered, ends)) for ends in rough) / ordered.size


def _along(known: dict[float, float], places: FloatArray) -> FloatArray:
    """A curve at these places. Next to a value that is 0 or infinite, it is the lesser of the two."""
    x, values = np.array(sorted(known.items())).T
    after = np.searchsorted(x, places).clip(1)
    found, inside = np.minimum(values[after - 1], values[after]), (values > 0) & (values < _ENDLESS)
    if (smooth := inside[after - 1] & inside[after]).any():
        # The floor keeps the curve nearly straight as the life falls to 0, too.
        floor = 0.1 * math.exp(next(each for each in known.values() if 0 < each < _ENDLESS))
        roots = (np.exp(values[inside]) + floor) ** (-1 / _ROOT)
        read = _smooth(x[inside], roots)(places[smooth]).clip(roots.min(), roots.max())
        found[smooth] = np.log(read**-_ROOT - floor)
    return np.asarray(found)


def _smooth(x: FloatArray, values: FloatArray) -> Callable[[FloatArray], FloatArray]:
    """An interpolation that does not overshoot beside a kink."""
    from scipy.interpolate import PchipInterpolator  # slow to import

    return PchipInterpolator(x, values)


def _surface(
    curve: Callable[[float], FloatArray], x: FloatArray, y: FloatArray, spent: Callable[[], bool]
) -> tuple[FloatArray, float]:
    if not y.any():
        return _read(np.array([curve(0.0)] * 2), np.zeros(2, bool), x, y)
    curves = {at: curve(at) for at in (0.0, 0.5, 1.0)}
    usual = np.rint(x[:2000] * (_ALONG.size - 1)).astype(int)

    def errors(low: float, high: float) -> tuple[float, float]:
        foretold = _across(curves, np.array([middle := (low + high) / 2]))[0]
        curves[middle] = curve(middle)
        error = float(np.minimum(np.abs(curves[middle] - foretold)[usual], 1).mean()) / _HALVING_GAIN
        return max(error, doubt(low, middle)), max(error, doubt(middle, high))

    def doubt(*ends: float) -> float:
        """An edge of endless lives, or of none, may stray far between two places that are well foretold."""
        one, other = (curves[at][usual] for at in ends)
        passed = ((one < _ENDLESS) != (other < _ENDLESS)) | ((one > 0) != (other > 0))
        return _STRAY * float(passed.mean()) ** 2

    rough = _halve(errors, np.sort(y), lambda: len(curves) >= _MOST_CURVES or spent())
    table, bounded = _across(curves, _ACROSS), np.zeros(_ACROSS.size, bool)
    for low, high in rough:
        bounded |= (rows := (low < _ACROSS) & (high > _ACROSS))
        table[rows] = np.minimum(curves[low], curves[high])
    return _read(table, bounded, x, y)


def _across(curves: dict[float, FloatArray], places: FloatArray) -> FloatArray:
    """The curves at these places."""
    if any(((values[:-1] == 0) & (values[1:] > 0)).any() for values in curves.values()):
        return _straight_across(curves, places)
    lines, known = np.arange(-_SLANT * _ENDLESS, 1.002, 0.004), sorted(curves)
    crossings = _smooth(np.array(known), np.array([_crossings(curves[at], lines) for at in known]))
    rows = np.maximum.accumulate(crossings(places), axis=1)
    return np.array([np.interp(_ALONG, x, (x - lines) / _SLANT, left=_ENDLESS, right=0) for x in rows])


def _straight_across(curves: dict[float, FloatArray], places: FloatArray) -> FloatArray:
    """The same at each x, for curves that rise again from 0, and so cross a slanting line more than once."""
    y, values = np.array(sorted(curves)), np.array([curves[at] for at in sorted(curves)])
    after, inside = np.searchsorted(y, places).clip(1), (values > 0) & (values < _ENDLESS)
    lesser = np.minimum(values[after - 1], values[after])
    return np.where(inside[after - 1] & inside[after], _smooth(y, values)(places), lesser)


def _crossings(values: FloatArray, lines: FloatArray) -> FloatArray:
    """The x at which a curve crosses each slanting line. It runs straight on past its ends."""
    lasting = np.logical_and.accumulate(values > 0)
    if (inside := np.flatnonzero(lasting & (values < _ENDLESS))).size < 2:
        return np.full_like(lines, (np.count_nonzero(lasting) - 1 + 2 * lasting[-1]) * _ALONG[1])
    x, z = _ALONG[inside], values[inside]
    before = (x[0] - _ALONG[1], _ENDLESS) if inside[0] else (-10.0, z[0] + 10 * (z[0] - z[1]) / _ALONG[1])
    after = (x[-1], -_ENDLESS) if not lasting[-1] else (11.0, z[-1] + 10 * (z[-1] - z[-2]) / _ALONG[1])
    x, z = np.array([before[0], *x, after[0]]), np.array([before[1], *z, after[1]])
    return np.asarray(np.interp(lines, np.maximum.accumulate(x - _SLANT * z), x))


def _read(table: FloatArray, rough: FloatArray, x: FloatArray, y: FloatArray) -> tuple[FloatArray, float]:
    """The lives at the points, from values by y and x whose `rough` rows are bounds."""
    if x.size > _AT_ONCE:
        parts = [
            _read(table, rough, x[i : i + _AT_ONCE], y[i : i + _AT_ONCE]) for i in range(0, x.size, _AT_ONCE)
        ]
        return np.concatenate([lives for lives, _ in parts]), sum(
            n.size * share for n, share in parts
        ) / x.size
    rows, columns = table.shape
    y, x = y * (rows - 1), x * (columns - 1)
    i, j = np.minimum(y.astype(int), rows - 2), np.minimum(x.astype(int), columns - 2)
    most, least, up, on = table[i, j], table[i + 1, j + 1], y - i, x - j
    found = (1 - up) * (most + on * (table[i, j + 1] - most))
    found += up * (least + (1 - on) * (table[i + 1, j] - least))
    found = np.where(steep := most - least > _STEEP, least, found)
    lives = np.where(found > _ENDLESS - 1, math.inf, np.maximum(np.expm1(found), 0))
    return lives, float(np.mean(steep | rough[i] | rough[i + 1]))
