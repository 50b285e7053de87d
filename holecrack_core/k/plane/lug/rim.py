"""What the rim of a lug adds to the fields of an infinite plate. It is solved once for a shape.

Dislocations outside the lug, each of which leaves the hole free, are fitted by least squares so that the rim
is free and the shank carries the load: the method of fundamental solutions.
"""

import functools
import math

import numpy as np
from numpy.polynomial import chebyshev
from scipy import linalg

from holecrack_core.checks import FloatArray
from holecrack_core.errors import OutOfRange
from holecrack_core.k.plane.circle import FORCE
from holecrack_core.k.plane.lug import fields
from holecrack_core.k.plane.lug.outline import REACH, ComplexArray, LugHead, direction
from holecrack_core.numerics.chebyshev import polynomials

_DEGREE = 23  # of the series along a ligament; more where the rim slants across its end
_SPACING = 0.28  # between dislocations, over the distance to the nearest feature
_OFFSET = 0.7  # from the rim to them, over the same
_SHOULDER = 0.04  # of the metal there: the finest detail where the rim's curvature jumps
_DECAY = 9.0  # the pressure's series is cut where its terms have fallen by exp(-this) at the rim
_MISFIT = 2e-3  # the most force that may be left on the rim, over the pin's
_GRAZING = 0.3  # the sine of the least angle between the line and the rim that lengthens the series
_PARITIES = (1, -1)  # even and odd about the axis


class _Ligament:
    """A series along the line, from the hole to its `end`, which meets the rim with this `squareness`."""

    def __init__(self, end: float, squareness: float, fineness: float) -> None:
        self._end = end
        self._ends = self._stretch(np.array([1.0, 1 + REACH * (end - 1)]))
        degree = round(_DEGREE * fineness / squareness**0.75)
        place = chebyshev.chebpts1(degree + 1)
        self.nodes = x = end / (1 + np.exp(-np.interp(place, [-1, 1], self._ends)))
        self._to_series = np.linalg.inv(chebyshev.chebvander(place, degree))
        slopes = chebyshev.chebvander(place, degree - 1) @ chebyshev.chebder(self._to_series)
        self.d_dx = slopes * (2 / np.ptp(self._ends) * (1 / x + 1 / (end - x)))[:, None]

    def _stretch(self, x: FloatArray) -> FloatArray:
        return np.log(x / (self._end - x))

    def from_nodes(self, x: FloatArray) -> FloatArray:
        """The matrix that interpolates to the points x. Those across the hole get nothing."""
        place = np.interp(self._stretch(np.maximum(x, 1.0)), self._ends, [-1, 1])
        along = polynomials(place, len(self._to_series)) @ self._to_series
        return np.asarray(along * (x > 0)[..., None])


class Rim:
    """What the rim adds to the normal and shear stress (first axis) at `nodes`, and to the bore's movement.

    `of_dislocations` is for opening and sliding ones (second axis) at `nodes`, less the same in the hole.
    `of_pressure` and `bore_movement` are for the terms of `Causes` up to `order`. All are in the axes of
    cracks at `crack_angle`, but the rim is freed in the lug's own. `fineness` is for checks.
    """

    def __init__(self, outline: LugHead, fineness: float = 1.0, crack_angle: float = 90.0) -> None:
        self._turn = turn = direction(crack_angle)
        ends = outline.crack_line(crack_angle)
        squareness = [max(outline.to_rim(0j, side * turn)[1], _GRAZING) for side in (1, -1)]
        self._right, self._left = map(_Ligament, ends, squareness, (fineness,) * 2)
        self.nodes = np.concatenate([self._right.nodes, -self._left.nodes])
        self._d_dx = linalg.block_diag(self._right.d_dx, -self._left.d_dx)
        nearest = min(outline.half_width, outline.end, outline.radius)
        self.order = 3 + math.ceil(_DECAY * fineness / math.log(nearest))
        places, distances, weights = _layout(outline, fineness, crack_angle)
        points = outline.at(distances)[0]
        both = np.concatenate([points, -points.conj()])
        answers, loads = fields.dislocations(both, places), turn * self._loads(both / turn)
        # The rim must take away each load's own field, and leave the reaction on the shank.
        line, along = 2 * self.nodes.size, outline.reaction(distances)
        across, moment = outline.side_reaction(distances)
        along, across = (np.concatenate([along, -along.conj()]), np.concatenate([across, across.conj()]))
        resultants = [line + self.order - 1, line + self.order + 1]
        for column, force in zip(resultants, (1j * turn, turn), strict=True):
            loads[:, column] -= (force.real * across + force.imag * along) * np.pi / FORCE
        felt, mirrored = self._felt(places)
        echo = np.zeros((len(felt), loads.shape[1]))
        for parity in _PARITIES:
            # F is free by a constant, and the shank's moment is whatever balances the load.
            free = np.full((len(points), 1), 1j) if parity == 1 else np.column_stack([moment**0, moment])
            matrix = _weighted(np.hstack([_part(answers, parity), free]), weights)
            target = -_weighted(_part(loads, parity), weights) / 2
            strengths = _least_squares(matrix, target)
            echo += (felt + parity * mirrored) @ strengths[: -free.shape[1]]
            misfit = (matrix @ strengths[:, resultants] - target[:, resultants]).T / np.tile(weights, 2)
            # How the far end of the shank bears a side load does not matter.
            checked = np.tile((distances < outline.joints[2] / 2) | (parity == 1), 2)
            if np.abs(misfit[:, checked]).max() * FORCE / np.pi > _MISFIT:
                raise OutOfRange("The solution has not converged for a lug of this shape.")
        self.of_dislocations = echo[:line, :line].reshape(2, self.nodes.size, 2, -1).swapaxes(1, 2)
        self.of_pressure, self.bore_movement = (
            echo[:line, line:].reshape(2, self.nodes.size, -1),
            echo[line:, line:],
        )

    def from_nodes(self, x: FloatArray) -> FloatArray:
        """The matrix that interpolates from `nodes` to the points x of the line."""
        return np.concatenate([self._right.from_nodes(x), self._left.from_nodes(-x)], axis=-1)

    def _loads(self, points: ComplexArray) -> ComplexArray:
        """F at points of the rim, of each dislocation and each term of the pressure."""
        in_hole = np.repeat(fields.central_dislocation(points), self.nodes.size, axis=1)
        pairs = (fields.dislocations(points, self.nodes + 0j) - in_hole) * np.repeat([1, -1], self.nodes.size)
        return np.hstack([pairs, fields.pressures(points, self.order, 1j / self._turn)])

    def _felt(self, places: ComplexArray) -> tuple[FloatArray, FloatArray]:
        """The stresses and the bore's movement, of dislocations at `places` and of their mirror images."""
        count, n = 2 * self.order + 8, np.arange(self.order + 1)[:, None]
        line, bore = self._turn * self.nodes, self._turn * np.exp(2j * np.pi * np.arange(count) / count)

        def felt(gradient: ComplexArray, on_bore: ComplexArray) -> FloatArray:
            stress, moved = self._d_dx @ (gradient / self._turn), fields.bore_movement(on_bore, places)
            terms = np.fft.rfft(moved, axis=0)[: self.order + 1] * np.where(n, 2 / count, 1 / count)
            return np.vstack([stress.real, -stress.imag, -terms.imag[:0:-1], terms.real])

        mirrored = -fields.dislocations(-line.conj(), places).conj()
        return felt(fields.dislocations(line, places), bore), felt(mirrored, -bore.conj())


rim_of = functools.lru_cache(maxsize=64)(Rim)


def _layout(
    outline: LugHead, fineness: float, crack_angle: float
) -> tuple[ComplexArray, FloatArray, FloatArray]:
    """On the right half: the dislocations, the distances along the rim where it is freed, and their weights.

    Both crowd toward the hole, the crack line and the shoulder.
    """
    shoulder, length, turn = outline.shoulder, outline.joints[-1], direction(crack_angle)
    # Each side of the line, mirrored into the right half.
    headings = np.array([[abs(turn.real) + 1j * side * turn.imag] for side in (1, -1)])
    tips = 1 + REACH * (np.array(outline.crack_line(crack_angle))[:, None] - 1)

    def scale(distance: FloatArray) -> FloatArray:
        z = outline.at(distance)[0]
        nearest = tips if crack_angle == 90 else np.clip((z / headings).real, 1, tips)
        at_crack = np.abs(z - nearest * headings).min(axis=0)
        at_shoulder = np.abs(z - shoulder) + _SHOULDER * min(abs(shoulder) - 1, outline.radius)
        across = outline.radius + np.abs(z - shoulder) * math.sin(outline.half_angle)
        return np.asarray(np.min([np.abs(z) - 1, at_crack, at_shoulder, 1.5 * across], axis=0))

    # Halve every step that is long beside the scale, and then count scales along the rim.
    steps = np.linspace(0, length, 200)
    while (coarse := np.diff(steps) > (middle := scale(between := (steps[1:] + steps[:-1]) / 2)) / 5).any():
        steps = np.sort(np.concatenate([steps, between[coarse]]))
    counted = np.append(0, np.cumsum(np.diff(steps) / middle))
    count = math.ceil(counted[-1] * fineness / _SPACING)
    sources, distances = (
        np.interp((np.arange(n) + 0.5) / n * counted[-1], counted, steps) for n in (count, 2 * count)
    )
    z, normal = outline.at(sources)
    return z + _OFFSET * scale(sources) * normal, distances, scale(distances) ** -0.5


def _part(field: ComplexArray, parity: int) -> ComplexArray:
    """From F on the right half and then the left, F on the right plus `parity` times its mirror image."""
    right, left = np.split(field, 2)
    return np.asarray(right - parity * left.conj())


def _weighted(field: ComplexArray, weights: FloatArray) -> FloatArray:
    field = field * weights[:, None]
    return np.vstack([field.real, field.imag])


def _least_squares(matrix: FloatArray, target: FloatArray) -> FloatArray:
    """Slightly damped, as distant dislocations have nearly the same field."""
    damping = np.diag(1e-10 * np.linalg.norm(matrix, axis=0))
    q, r = linalg.qr(np.vstack([matrix, damping]), mode="economic", check_finite=False)
    return np.asarray(linalg.solve_triangular(r, q[: len(matrix)].T @ target, check_finite=False))
