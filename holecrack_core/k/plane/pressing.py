"""Frictionless contact: each force is zero where its gap is open, and presses where that is shut.

This is a linear complementarity problem. It is solved exactly at one hole, and hole by hole in a row.
"""

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from holecrack_core.checks import FloatArray
from holecrack_core.deadline import Deadline
from holecrack_core.errors import OutOfRange

_ROUNDING = 1e-9  # of the largest force or gap
_PATIENCE = 6  # rounds without progress, after which contacts are changed one at a time
# The most that the field changes in the last sweep along a row, as a share of itself. It is allowed more as
# the sweeps go on, since very short cracks leave rounding errors, and long shut ones settle slowly.
_SETTLED, _SWEEPS_TO_DOUBLE = 1e-5, 25
_MOST_SWEEPS = 1000
_WORTH_INVERTING = 8  # patterns of contact
_MANY_LOADS, _ROUNDS_TOGETHER = 4, 12  # fewer loads, and those left after so many rounds, are solved singly
_UNSETTLED = "The contact of the pin and the crack faces has not settled."


def pressing(
    compliance: FloatArray, gaps: FloatArray, guess: NDArray[np.bool_]
) -> tuple[FloatArray, FloatArray]:
    """The forces >= 0 that leave no gap below 0, and the gaps that they leave. No result depends on `guess`.

    Block pivoting: release what pulls and add what overlaps.
    """
    touching, fewest, patience = guess.copy(), gaps.size + 1, _PATIENCE
    for _ in range(20 * gaps.size):
        forces, some = np.zeros(gaps.size), touching.nonzero()[0]
        if some.size:
            forces[some] = lapack.dgesv(compliance.take(some, 0).take(some, 1), -gaps[some])[2]
        left = compliance @ forces + gaps
        slack = _ROUNDING * np.abs(forces).max()
        wrong = (np.where(touching, forces, left) < -slack).nonzero()[0]
        if not wrong.size:
            return forces, left
        fewest, patience = (wrong.size, _PATIENCE) if wrong.size < fewest else (fewest, patience - 1)
        touching[wrong if patience > 0 else wrong[-1:]] ^= True
    raise OutOfRange(_UNSETTLED)


class Compliance:
    """The gaps at some points per unit of each force there, to be pressed under many loads at once."""

    def __init__(self, matrix: FloatArray) -> None:
        self.matrix = matrix
        self._factors: dict[tuple[bytes, bool], tuple[Any, ...]] = {}  # each sweep of a row repeats most

    @functools.cached_property
    def _stiffness(self) -> FloatArray:
        return np.asarray(np.linalg.inv(self.matrix))

    def pressed(self, gaps: FloatArray, guess: NDArray[np.bool_]) -> tuple[FloatArray, FloatArray]:
        """`pressing` for each row of `gaps`. Loads under which the same points touch are solved together."""
        forces, left = np.empty((2, *gaps.shape))
        rows, touching = np.arange(len(gaps)), guess
        for _ in range(_ROUNDS_TOGETHER):
            if rows.size < _MANY_LOADS:
                break
            forces[rows], left[rows] = own, rest = self._touching(gaps[rows], touching)
            wrong = np.where(touching, own, rest) < -_ROUNDING * np.abs(own).max(axis=1, keepdims=True)
            again = wrong.any(axis=1)
            rows, touching = rows[again], (touching ^ wrong)[again]
        for row, near in zip(rows.tolist(), touching, strict=True):
            forces[row], left[row] = pressing(self.matrix, gaps[row], near)
        return forces, left

    def _touching(self, gaps: FloatArray, touching: NDArray[np.bool_]) -> tuple[FloatArray, FloatArray]:
        """The forces and the gaps, if these points touch. Where most do, the others' gaps are solved for."""
        alike: dict[bytes, list[int]] = {}
        for row, pattern in enumerate(touching):
            alike.setdefault(pattern.tobytes(), []).append(row)
        mostly = (2 * touching.sum(axis=1) > touching.shape[1]) & (len(alike) > _WORTH_INVERTING)
        unknown, known, found = touching ^ mostly[:, None], -gaps, np.zeros(gaps.shape)
        if mostly.any():
            known[mostly] = gaps[mostly] @ self._stiffness.T
        for pattern, rows in alike.items():
            if (key := (pattern, bool(mostly[first := rows[0]]))) not in self._factors:
                some, matrix = unknown[first].nonzero()[0], self._stiffness if key[1] else self.matrix
                self._factors[key] = some, some.size and lapack.dgetrf(matrix.take(some, 0).take(some, 1))[:2]
            some, factors = self._factors[key]
            if factors:
                place = (first, some) if len(rows) == 1 else (np.array(rows)[:, None], some)
                found[place] = lapack.dgetrs(*factors, known[place].T)[0].T
        forces = found.copy()
        if mostly.any():
            forces[mostly] = (found[mostly] @ self._stiffness.T - known[mostly]) * touching[mostly]
        return forces, np.where(mostly[:, None], found, forces @ self.matrix.T + gaps)


class ContactPoints(NamedTuple):
    """The points at one hole that may touch. Holes feel each other only through one vector, the field."""

    field_per_force: FloatArray
    gap_per_field: FloatArray
    compliance: FloatArray  # the gaps per unit of each of its own forces, in all

    def field_of(self, forces: FloatArray) -> FloatArray:
        """For a row of forces under each load."""
        return forces @ self.field_per_force.T

    def gaps_in(self, field: FloatArray) -> FloatArray:
        """For a row of the field under each load."""
        return field @ self.gap_per_field.T


class WithFaces:
    """The points of a `pin`, which may have none, and then some of the crack faces.

    The force of each of those is one of the `places` of the field, and its gap is a row of `openings` times
    the part `opening` of the field. The pin's arrays are large in a long row, and are not copied.
    """

    def __init__(
        self, pin: ContactPoints, places: NDArray[np.intp], opening: slice, openings: FloatArray
    ) -> None:
        self._pin, self._places, self._opening, self._openings = pin, places, opening, openings
        of_faces = [openings @ pin.field_per_force[opening], openings[:, places - opening.start]]
        self.compliance = np.vstack(
            [np.hstack([pin.compliance, pin.gap_per_field[:, places]]), np.hstack(of_faces)]
        )

    def field_of(self, forces: FloatArray) -> FloatArray:
        """As `ContactPoints.field_of`."""
        count = len(self._pin.compliance)
        field = self._pin.field_of(forces[:, :count])
        field[:, self._places] += forces[:, count:]
        return field

    def gaps_in(self, field: FloatArray) -> FloatArray:
        """As `ContactPoints.gaps_in`."""
        return np.hstack([self._pin.gaps_in(field), field[:, self._opening] @ self._openings.T])


class Settled(NamedTuple):
    """The field, and by hole the forces and the gaps that are left."""

    field: FloatArray
    forces: list[FloatArray]
    gaps: list[FloatArray]


def settle(
    holes: Sequence[ContactPoints | WithFaces],
    applied: FloatArray,
    clearances: Sequence[FloatArray | float],
    start: Sequence[FloatArray],
) -> Settled:
    """Press each hole in turn, in each row of `applied` and the field of the others, until nothing changes.

    This is Gauss and Seidel's method, from the forces `start`. A sweep costs the square of the holes.
    """
    alone = [gap + hole.gaps_in(applied) for gap, hole in zip(clearances, holes, strict=True)]
    compliances = [Compliance(hole.compliance) for hole in holes]
    if len(holes) == 1:
        own, left = compliances[0].pressed(alone[0], start[0] > 0)
        return Settled(applied + holes[0].field_of(own), [own], [left])
    forces, gaps, rows = [own.copy() for own in start], [own.copy() for own in start], np.arange(len(applied))
    sent = np.array([hole.field_of(own) for hole, own in zip(holes, start, strict=True)])
    for sweep in range(_MOST_SWEEPS):
        total = before = sent[:, rows].sum(axis=0)
        for i, hole in enumerate(holes):
            others = total - sent[i, rows]
            unpressed = alone[i][rows] + hole.gaps_in(others)
            own, gaps[i][rows] = compliances[i].pressed(unpressed, forces[i][rows] > 0)
            forces[i][rows], sent[i, rows] = own, hole.field_of(own)
            total = others + sent[i, rows]
        # The field of a crack that is shut is near 0.
        size = np.abs([applied[rows], applied[rows] + total]).max(axis=(0, 2))
        rows = rows[np.abs(total - before).max(axis=1) > _SETTLED * (1 + sweep / _SWEEPS_TO_DOUBLE) * size]
        if not rows.size:
            return Settled(applied + sent.sum(axis=0), forces, gaps)
        Deadline().check()
    raise OutOfRange(_UNSETTLED)
