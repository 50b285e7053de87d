"""The kernel of a plate, tabulated along its ligaments so that any set of cracks is then quick to solve.

The traction of a dislocation is a closed form, which is singular, and a smooth rest. The rest is held as
Chebyshev series in ln[(x - left)/(right - x)], `left` and `right` being the centres of the ligament's holes.
The closed form includes the image in an edge, so only this kernel can take a ligament that is cut to one.
"""

import functools

import numpy as np
from numpy.polynomial import chebyshev
from scipy import linalg

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.circle import dislocation_image
from holecrack_core.k.plane.kernel import LinePoints, Segments
from holecrack_core.k.plane.plate.body import SeriesKernel
from holecrack_core.k.plane.resolution import USUAL
from holecrack_core.k.plane.shapes import REACH, Indices, PlateShape
from holecrack_core.numerics.chebyshev import polynomials

_AT_ONCE = 3  # ligaments of dislocations, whose images must fit in the processor's cache


class TabulatedKernel:
    """Tables are by the ligament and the term of the loaded point; `_rest` first by those of the source."""

    def __init__(self, plate: PlateShape, parity: int) -> None:
        self._plate, self._parity = plate, parity
        self.parities: tuple[int, ...] = (parity,)
        count, walls = len(plate.centres), np.array(plate.spans)
        self._holes = np.arange(-plate.endless, count + plate.endless)
        poles = plate.holes_at(np.arange(-1, count + 1))[0]
        if not plate.endless:
            if plate.width is None:
                walls[0, 0] = walls[0, 1] - 1.01 * REACH * plate.radii[0]
                walls[-1, 1] = walls[-1, 0] + 1.01 * REACH * plate.radii[-1]
            # Beyond an edge, the end hole's mirror image stands for a hole.
            poles[[0, -1]] = 2 * walls[[0, -1], [0, 1]] - poles[[0, -1]]
        self._left, self._right = poles[:-1, None], poles[1:, None]
        ends = np.log((walls - self._left) / (self._right - walls))
        self._middle, self._half = ends.mean(axis=1, keepdims=True), np.diff(ends) / 2
        counts = np.ceil(7 + 3 * self._half[:, 0]).astype(int)
        self._terms = int(counts.max()) + 1
        self._tabulate(counts)
        self._of_amounts = functools.lru_cache(maxsize=4)(self._table_of)
        self._basis = functools.lru_cache(maxsize=2)(self._terms_at)

    def dislocations(
        self, points: LinePoints, sources: LinePoints, holes: Indices
    ) -> tuple[FloatArray, FloatArray]:
        along, (cases, count, nodes) = points.segments, points.x.shape
        at_x, at_t, ligaments = self._basis(points), self._terms_at(sources), along.ligaments.tolist()
        # Segment by segment, so that no table is copied: with many holes, that costs more than the sums.
        span = slice(min(ligaments), max(ligaments) + 1)
        rest = self._rest[:, :, span].reshape(*self._rest.shape[:2], -1)
        by_term = np.empty((cases, count, nodes, rest.shape[-1]))
        for i, j in enumerate(ligaments):
            np.matmul(at_t[:, i], rest[j], out=by_term[:, i])
        by_term = by_term.reshape(cases, count * nodes, -1, self._terms).transpose(0, 2, 3, 1)
        traction = np.empty((cases, count, nodes, count * nodes))
        for i, j in enumerate(ligaments):
            np.matmul(at_x[:, i], by_term[:, j - span.start], out=traction[:, i])
        traction, (loaded, source) = traction.reshape(cases, count, nodes, count, nodes), along.sharing
        t = sources.x[:, source] + (along.centres[source] - along.centres[loaded])
        traction[:, loaded, :, source] += self._singular(along, loaded, points.x[:, loaded], t).swapaxes(0, 1)
        return traction, (at_x @ self._in_holes[along.ligaments]).take(holes - self._holes[0], axis=-1)

    def uncracked(self, points: LinePoints, amounts: FloatArray) -> FloatArray:
        traction = self._basis(points) @ self._of_amounts(amounts.tobytes())[points.segments.ligaments]
        return np.asarray(traction.reshape(len(traction), -1, amounts.shape[1]))

    @functools.cached_property
    def bore_movement(self) -> FloatArray:
        return self._series().bore_movement

    def _series(self) -> SeriesKernel:
        """The kernel that is tabulated. It is too large to keep."""
        return SeriesKernel(self._plate, USUAL, self._parity, (self._holes[0], self._holes[-1]))

    def _table_of(self, amounts: bytes) -> FloatArray:
        """A life asks for the same loads at every step."""
        return self._of_causes @ np.frombuffer(amounts).reshape(self.causes.count, -1)

    def _terms_at(self, points: LinePoints) -> FloatArray:
        x, at = points.x + points.segments.centres, points.segments.ligaments
        stretched = np.log((x - self._left[at]) / (self._right[at] - x))
        return polynomials((stretched - self._middle[at]) / self._half[at], self._terms)

    def _singular(self, along: Segments, which: Indices, x: FloatArray, t: FloatArray) -> FloatArray:
        """The traction at x of a dislocation at t in the same ligament, with its image in each end of that.

        x and t are as in `LinePoints`, for the segments `which`.
        """
        x, t, parity, r = x[..., None], t[..., None, :], self._parity, along.radii[which, None]
        traction = 2 / (x - t) + dislocation_image(x / r, t / r, parity) * (parity / r)
        at = along.to_hole[which]
        centre, r = along.far_centres[which[at], None], along.far_radii[which[at], None]
        traction[:, at] += dislocation_image((x[:, at] - centre) / r, (t[:, at] - centre) / r, parity) * (
            parity / r
        )
        if self._plate.width and not at.all():
            side, edge = along.sides[which[~at], None], (along.radii + along.room)[which[~at], None]
            depth = edge - side * t[:, ~at]
            apart = edge - side * x[:, ~at] + depth
            free = 1 + 2 * depth / apart - 4 * (depth / apart) ** 2
            traction[:, ~at] += 2 * side / apart * np.where(side == self._plate.held, parity, free)
        return np.asarray(traction)

    def _points(self, counts: Indices) -> tuple[list[FloatArray], FloatArray]:
        """Chebyshev points in each ligament, and the matrix from the values at all of them to the terms."""
        points, fits = [], []
        for j, count in enumerate(counts.tolist()):
            nodes = chebyshev.chebpts1(count)
            ratio = np.exp(self._middle[j] + self._half[j] * nodes)
            points.append((self._left[j] + ratio * self._right[j]) / (1 + ratio))
            fit = np.linalg.inv(chebyshev.chebvander(nodes, count - 1))
            fits.append(np.pad(fit, ((0, self._terms - count), (0, 0))))
        return points, linalg.block_diag(*fits)

    def _tabulate(self, counts: Indices) -> None:
        # One more dislocation than loaded points, so that no two coincide.
        (xs, fit_x), (ts, fit_t), series = self._points(counts), self._points(counts + 1), self._series()
        places = [(0, -1), *((hole, 1) for hole in range(counts.size - 1))]
        ligaments = Segments(self._plate, places)
        each = Segments(self._plate, [place for place, x in zip(places, xs, strict=True) for _ in x])
        points = LinePoints(each, np.concatenate(xs)[None, :, None] - each.centres)
        parts = [np.concatenate(ts[j : j + _AT_ONCE]) - series.origin for j in range(0, len(ts), _AT_ONCE)]
        rest = np.hstack([series.of_dislocations(points, part[None])[0] for part in parts])
        own = [
            self._singular(ligaments, np.array([j]), x[None, None] - centre, t[None, None] - centre)[0, 0]
            for j, (x, t, centre) in enumerate(zip(xs, ts, ligaments.centres, strict=True))
        ]
        in_holes = series.of_dislocations(points, np.zeros((1, 0)), self._holes)[0]
        shape, self.causes = (counts.size, self._terms), series.causes
        self._rest = (fit_t @ (rest - linalg.block_diag(*own)).T @ fit_x.T).reshape(*shape, *shape)
        self._in_holes = (fit_x @ in_holes).reshape(*shape, -1)
        self._of_causes = (fit_x @ series.of_causes(points)[0]).reshape(*shape, -1)


tabulated_kernel = functools.lru_cache(maxsize=8)(TabulatedKernel)
