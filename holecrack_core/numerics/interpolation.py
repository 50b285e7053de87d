"""Interpolation in a regular grid whose points are solved only when a growing crack comes near them.

The points do not depend on the loads, so a second life costs no solve, and no result depends on what was
calculated before it.
"""

import contextlib
import itertools
import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.deadline import Deadline
from holecrack_core.errors import HolecrackError

_ON_POINT = 1e-6  # of a step
_FARTHEST_STEP = 2.0  # cells; a look-up that is further from the last is of another life

_Index = tuple[int, ...]


@dataclass(frozen=True)
class Axis:
    """Points at origin + i step, for i from `first` to `last`; cubic between them, or linear."""

    origin: float
    step: float
    first: float = -math.inf
    last: float = math.inf
    cubic: bool = True

    @classmethod
    def between(cls, low: float, high: float, step: float) -> "Axis":
        """The axis with a point at each end, and at most `step` between points."""
        count = max(math.ceil((high - low) / step), 3)
        return cls(low, (high - low) / count, 0, count)

    def stencil(self, value: float) -> tuple[int, list[float]]:
        """The first of the points that `value` is interpolated from, and their weights."""
        place = (value - self.origin) / self.step
        if not self.cubic:
            start = math.floor(place + _ON_POINT)
            x = place - start
            return start, [1.0] if x < _ON_POINT else [1 - x, x]
        start = int(min(max(math.floor(place) - 1, self.first), self.last - 3))
        x = place - start
        near, far = x * (x - 1), (x - 2) * (x - 3)
        return start, [(1 - x) * far / 6, x * far / 2, near * (3 - x) / 2, near * (x - 2) / 6]


class QuadraticAxis(Axis):
    """A parabola through each three points, where a fourth would cost too much. Neighbours share an end."""

    def stencil(self, value: float) -> tuple[int, list[float]]:
        pairs, x = divmod((value - self.origin) / self.step, 2)
        return 2 * int(pairs), [(x - 1) * (x - 2) / 2, x * (2 - x), x * (x - 1) / 2]


@dataclass(frozen=True)
class Ahead:
    """Points that are solved together cost less. So those in the next `cells` of the way are solved too.

    The way is that from the last look-up, or at first `heading`. `wanted` picks among rows of coordinates.
    """

    cells: int
    heading: tuple[float, ...]
    wanted: Callable[[FloatArray], NDArray[np.bool_]] | None = None


class Grid:
    """`solve` takes rows of coordinates and returns one array of values for each."""

    def __init__(
        self, solve: Callable[[FloatArray], FloatArray], *axes: Axis, ahead: Ahead | None = None
    ) -> None:
        self._solve, self._axes, self._ahead = solve, axes, ahead
        self._origins, self._steps = np.array([(axis.origin, axis.step) for axis in axes]).T
        self._points: dict[_Index, FloatArray] = {}
        self._stencils: dict[Hashable, FloatArray] = {}
        self._last: Sequence[float] | None = None

    def at(self, *coordinates: float) -> FloatArray:
        """The interpolated values."""
        key, weights = self._stencil(coordinates)
        if key not in self._stencils:
            indices = self._indices(key)
            self._fill([index for index in indices if index not in self._points], coordinates)
            values = np.array([self._points[index] for index in indices])
            self._stencils[key] = values.transpose(*range(1, values.ndim), 0)
        self._last = coordinates
        return self._stencils[key] @ np.array(weights)

    def _stencil(self, coordinates: Sequence[float]) -> tuple[tuple[Any, ...], list[float]]:
        """What names the points that these coordinates are interpolated from, and their weights."""
        spans, weights = [], [1.0]
        for axis, value in zip(self._axes, coordinates, strict=True):
            start, along = axis.stencil(value)
            spans.append(range(start, start + len(along)))
            weights = [one * other for one in weights for other in along]
        return tuple(spans), weights

    def _indices(self, key: tuple[Any, ...]) -> list[_Index]:
        return list(itertools.product(*key))

    def _fill(self, missing: list[_Index], coordinates: Sequence[float]) -> None:
        if missing and (more := self._coming(missing, coordinates)):
            with contextlib.suppress(HolecrackError):  # a point that may never be needed refuses nothing
                return self._solve_at(missing + more)
        return self._solve_at(missing) if missing else None

    def _solve_at(self, indices: list[_Index]) -> None:
        Deadline().check()
        solved = self._solve(self._origins + np.array(indices) * self._steps)
        self._points.update(zip(indices, solved, strict=True))

    def _coming(self, missing: list[_Index], coordinates: Sequence[float]) -> list[_Index]:
        if self._ahead is None:
            return []
        way = np.subtract(coordinates, self._last or coordinates) / self._steps
        if not 0 < np.abs(way).max() < _FARTHEST_STEP:
            way = np.array(self._ahead.heading)
        cells = np.arange(1, self._ahead.cells + 1)[:, None]
        path = coordinates + cells * self._steps * way / np.abs(way).max()
        keys = {self._stencil(place)[0] for place in path.tolist()} - self._stencils.keys()
        found = {index for key in keys for index in self._indices(key) if index not in self._points} - {
            *missing
        }
        inside = (i for i in found if all(a.first <= n <= a.last for a, n in zip(self._axes, i, strict=True)))
        if not (new := sorted(inside)) or self._ahead.wanted is None:
            return new
        return list(itertools.compress(new, self._ahead.wanted(self._origins + np.array(new) * self._steps)))


class SimplexGrid(Grid):
    """Linear within the simplices of each cell, so that n dimensions take n + 1 points and not 4^n."""

    def _stencil(self, coordinates: Sequence[float]) -> tuple[tuple[Any, ...], list[float]]:
        places = [(x - axis.origin) / axis.step for axis, x in zip(self._axes, coordinates, strict=True)]
        corner = [math.floor(place + _ON_POINT) for place in places]
        rises = sorted(((place - corner[i], i) for i, place in enumerate(places)), reverse=True)
        indices, fractions = [tuple(corner)], [1.0]
        for fraction, axis in rises:
            if fraction > _ON_POINT:
                corner[axis] += 1
                indices.append(tuple(corner))
                fractions.append(fraction)
        return tuple(indices), [a - b for a, b in itertools.pairwise([*fractions, 0.0])]

    def _indices(self, key: tuple[Any, ...]) -> list[_Index]:
        return list(key)


@dataclass(frozen=True)
class Stretch:
    """ln((x + offset)/(1 - x/end)): a coordinate in which K is smooth, at a hole and near an edge alike."""

    offset: float
    end: float

    def of(self, x: float) -> float:
        """The coordinate of the length `x`."""
        return math.log((x + self.offset) / (1 - x / self.end))

    def length(self, coordinate: ArrayLike) -> FloatArray:
        """The lengths that have these coordinates."""
        stretched = np.exp(coordinate)
        return (stretched - self.offset) / (1 + stretched / self.end)
