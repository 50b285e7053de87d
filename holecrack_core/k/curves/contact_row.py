"""The contact round cracks at many holes, or beside ligaments that are cut.

To solve all the pins at every step of a life would take minutes. So each hole is taken alone, and what that
misses, mostly the pressure of the other pins, is interpolated between a few solutions of the whole row.
"""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem
from holecrack_core.k.curves.contact_surface import contact_surface
from holecrack_core.k.curves.solved_cracks import (
    PlaneContact,
    Sizes,
    SolvedCracks,
    line_points,
    terms_at,
    terms_of,
)
from holecrack_core.k.curves.through import PlaneProblem, stepwise_k, within_room
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.loads import PinLoad
from holecrack_core.k.plane.shapes import REACH, Place, PlateShape, ligament_at
from holecrack_core.k.response import BEARING, RESIDUAL, REVERSED, TENSION
from holecrack_core.numerics.interpolation import Axis, Grid, SimplexGrid

_BOTH_SIDES = ((0, -1), (0, 1))
_SHORT = 0.3  # radii: the growth of a shorter crack changes little that its neighbours feel
_STEP, _FEW_HOLES = (
    0.4,
    7,
)  # of ln(length + _SHORT) between solutions of the whole row, for up to so many holes
_AS_LONG = 1 - 1e-6  # of equal cracks the first leads, whatever the round-off
_MOST_ROOM = 0.9  # of a ligament, for the cracks of those solutions


class RoughRow:
    """Each crack has the K of the open row, plus what contact adds at its own hole alone in a wide plate."""

    def __init__(self, problem: ContactProblem, cracked: CrackedPlane, pin_stress: bool) -> None:
        self._problem, row = problem, problem.shape
        pins = PinLoad(problem.added_pressure, problem.shares)
        residual = problem.residual_load(cracked.cut) if problem.has_residual else None
        plane = PlaneProblem(row, pins, True, residual, fineness=problem.lattice.fineness)
        self._open_k = functools.lru_cache(maxsize=4)(stepwise_k(plane, cracked.tips, cracked.cut))
        self._radii = np.array([row.radii[hole] for hole, _ in cracked.tips])
        self._within = within_room(row, cracked.tips)
        holes = sorted({hole for hole, _ in cracked.tips})
        self._alone = [contact_surface(_alone(problem, i), _BOTH_SIDES, False, pin_stress) for i in holes]
        self._passing = _alone(problem, 0).passing or 0.0
        self._to_row_terms = _terms_in(tuple(map(problem.ligament, cracked.tips)))
        self._own = np.array([2 * holes.index(hole) + (side > 0) for hole, side in cracked.tips])
        sides = [_crack_on(cracked, (hole, side)) for hole in holes for side in (-1, 1)]
        self._cut, self._tip_beyond = map(np.array, zip(*sides, strict=True))
        self._radius_of_side = np.repeat([row.radii[hole] for hole in holes], 2)

    def within_room(self, sizes: FloatArray) -> FloatArray:
        """These lengths, in radii, shortened where they would meet or leave the metal."""
        return self._within(self._radii * sizes) / self._radii

    def alone(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """Each crack at its own hole in a wide plate, with all that is cut on the other side as one crack."""
        sizes = self._within(self._radii * lengths)
        beside = np.minimum(
            (self._cut + np.append(sizes, 0.0)[self._tip_beyond]) / self._radius_of_side, REACH
        )
        pairs = zip(self._alone, beside.reshape(-1, 2).tolist(), strict=True)
        return PlaneContact.of(np.concatenate([each.values(pair, points) for each, pair in pairs])[self._own])

    def is_propped(self, lengths: Sequence[float], points: tuple[int, ...]) -> bool:
        """Whether the faces of any crack touch behind an open tip."""
        return bool(self.alone(lengths, points).propped.any())

    def at(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """For cracks of these lengths, at these points of the lattice."""
        sizes = self._within(self._radii * lengths)
        rows = self._open_k(tuple(sizes.tolist())) / np.sqrt(sizes)[:, None]
        alone = self.alone(lengths, points)
        open_k = rows[:, TENSION, None]
        raised = open_k / alone.open_hole
        gross, bearing = self._problem.lattice.loads(points)
        tension, residual = gross * self._problem.gross[0], rows[:, RESIDUAL, None]
        of_pins = rows[:, [BEARING, REVERSED]] @ np.maximum([bearing, -bearing], 0) + raised * alone.added
        overlapping = open_k * tension + of_pins + residual
        of_tension = alone.open_hole * (tension + self._passing * bearing)
        of_transverse = alone.overlapping - of_tension - alone.of_own - alone.of_others
        return alone._replace(
            overlapping=overlapping,
            touching=np.maximum(overlapping + raised * (alone.touching - alone.overlapping), 0),
            propped=raised * alone.propped,
            open_hole=open_k + 0 * tension,
            own_share=alone.own_share / raised,
            of_others=(of_pins - raised * of_transverse) * self._problem.filled + residual - alone.of_own,
            pin_stress=self._to_row_terms @ alone.pin_stress if alone.pin_stress.size else alone.pin_stress,
        )


class CorrectedRow:
    """`RoughRow`, corrected by solutions of the whole row for cracks that have grown from `sizes`, in radii.

    The correction is carried as a tension at each crack. It is interpolated over the growth of the longest
    crack, and of the others together, and from one in `every` of the points of the lattice.
    """

    def __init__(
        self,
        problem: ContactProblem,
        cracked: CrackedPlane,
        pin_stress: bool,
        sizes: tuple[float, ...],
        every: int,
    ) -> None:
        self._problem, self._whole, self._every = problem, SolvedCracks(problem, cracked, False), every
        self._rough, self._start = RoughRow(problem, cracked, pin_stress), np.array(sizes)
        self._leads = np.arange(len(sizes)) == np.argmax(self._start >= _AS_LONG * max(sizes))
        holes = len(self._whole.problem.holes)
        self._step = _STEP * math.sqrt(max(holes / _FEW_HOLES, 1)) / problem.lattice.fineness
        self._grid = functools.lru_cache(maxsize=8)(self._new_grid)

    def at(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """For cracks of these lengths, at these points of the lattice."""
        rough, now, start = self._rough.at(lengths, points), np.add(lengths, _SHORT), self._start + _SHORT
        groups = [own for own in (self._leads, ~self._leads) if own.any()]
        grown = [max(math.log(now[own].sum() / start[own].sum()), 0.0) for own in groups]
        overlapping, touching, propped, of_all = _corrected(rough) + rough.open_hole * self._grid(points).at(
            *grown
        )
        return rough._replace(
            overlapping=overlapping,
            touching=np.maximum(touching, 0),
            propped=np.maximum(propped, 0),
            of_others=of_all - rough.of_own,
        )

    def is_propped(self, lengths: Sequence[float], points: tuple[int, ...]) -> bool:
        """Whether the faces of any crack, at its hole alone, touch behind an open tip."""
        return self._rough.is_propped(lengths, points)

    def _new_grid(self, points: tuple[int, ...]) -> Grid:
        few = self._problem.lattice.thinned(points, self._every)

        def missed(grown: FloatArray) -> FloatArray:
            sizes = self._sizes(*grown.tolist())
            rough, whole = (
                self._rough.at(sizes, few.points),
                PlaneContact.of(self._whole.at([sizes], few.points)[0]),
            )
            return few.spread((_corrected(whole) - _corrected(rough)) / rough.open_hole)

        axes = [Axis(0.0, self._step)] * min(self._start.size, 2)
        return SimplexGrid(lambda places: np.array(list(map(missed, places))), *axes)

    def _sizes(self, lead: float, others: float = 0.0) -> Sizes:
        rough, growth = self._rough, np.expm1(np.where(self._leads, lead, others))
        sizes = _MOST_ROOM * rough.within_room((self._start + growth * (self._start + _SHORT)) / _MOST_ROOM)
        return tuple(rough.within_room(np.maximum(sizes, self._start)).tolist())


corrected_row = functools.lru_cache(maxsize=4)(CorrectedRow)


def _corrected(k: PlaneContact) -> FloatArray:
    return np.array([k.overlapping, k.touching, k.propped, k.of_own + k.of_others])


@functools.lru_cache(maxsize=16)
def _terms_in(ligaments: tuple[float, ...]) -> FloatArray:
    """The matrix from the terms of a stress in a wide plate to its terms along each of these ligaments."""
    return terms_of(terms_at(math.inf, np.array(list(map(line_points, ligaments)))))


def _alone(problem: ContactProblem, hole: int) -> ContactProblem:
    """One hole in a wide plate. Half of the load of all the pins acts on it as a tension."""
    row = problem.shape
    assert isinstance(row, PlateShape)
    width = row.pitch * len(row.radii) if row.endless else row.width or math.inf
    passing = float(np.dot(row.radii, problem.shares)) / width
    wide, own = PlateShape((0.0,), (1.0,)), slice(hole, hole + 1)
    return replace(problem, shape=wide, holes=problem.holes[own], shares=problem.shares[own], passing=passing)


def _crack_on(cracked: CrackedPlane, place: Place) -> tuple[float, int]:
    """The length that is cut on one side of a hole, and which tip lies beyond that; -1 for none."""
    (hole, side), row, cut = place, cracked.shape, 0.0
    while ligament_at(hole, side) in cracked.cut:
        cut += row.ligaments[ligament_at(hole, side)]
        if not 0 <= (hole := hole + side) < len(row.radii):
            return cut, -1
        cut += 2 * row.radii[hole]
    return cut, cracked.tips.index((hole, side)) if (hole, side) in cracked.tips else -1
