"""The contact round some cracks, solved at the sizes and the loads that are asked for, and remembered."""

import functools
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem, UnloadedHole
from holecrack_core.k.curves.through import NODES
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_holes import FilledHoles
from holecrack_core.k.plane.filled_store import filled_holes_of_each
from holecrack_core.k.plane.resolution import with_nodes
from holecrack_core.k.plane.ring import ForceRing
from holecrack_core.k.plane.shapes import REACH
from holecrack_core.numerics.chebyshev import ChebyshevBasis

TERMS = 24
_SERIES = ChebyshevBasis(TERMS, 0.0, 1.0)  # of a stress along a ligament

Sizes = tuple[float, ...]  # by crack, in radii of its hole


class PlaneContact(NamedTuple):
    """By through crack, and point of the lattice of loads. Each K is over the root of its crack's length."""

    overlapping: FloatArray  # K if the faces could pass through each other
    touching: FloatArray  # K with faces that touch
    propped: FloatArray  # what their touching adds to an open tip
    open_hole: FloatArray  # K per unit tension, without the pins
    # The 3D solution of a lone hole takes both of its cracks. In a row it takes one, and the rest is added.
    own_share: FloatArray  # how much of `open_hole` comes from the stress on what that solution takes
    of_own: FloatArray  # K from the stress there of fitted pins, and the residual stress
    of_others: FloatArray  # K from those stresses on the rest
    added: FloatArray  # `overlapping` less the K of an open hole, for a hole that is taken out of a row
    pin_stress: FloatArray  # on the uncracked line, if it is asked for: by crack, term and point

    @classmethod
    def of(cls, values: FloatArray) -> "PlaneContact":
        """From values by crack, field and point."""
        count = len(cls._fields) - 1
        return cls._make([*values[:, :count].swapaxes(0, 1), values[:, count:]])


def terms_at(ligament: float | FloatArray, x: FloatArray) -> FloatArray:
    """The matrix from the terms of a `pin_stress` to the stress at x from the edge of the hole."""
    return _SERIES.terms(np.sqrt(np.log1p(x) / _reach(ligament)))


def line_points(ligament: float) -> FloatArray:
    """The distances from the edge of the hole at which a stress fixes those terms."""
    return np.asarray(np.expm1(_reach(ligament) * _SERIES.nodes**2))


def terms_of(stress: FloatArray) -> FloatArray:
    """The terms of a stress that is given at `line_points`."""
    return _SERIES.fit @ stress


def _reach(ligament: float | FloatArray) -> FloatArray:
    return np.asarray(np.log1p(np.minimum(ligament, REACH)))


class SolvedCracks:
    """Only as much of a row is solved as is near the cracks: that is `problem`."""

    def __init__(self, whole: ContactProblem, cracked: CrackedPlane, pin_stress: bool) -> None:
        problem, first = whole.near(cracked.tips, cracked.cut)
        tips = tuple((hole - first, side) for hole, side in cracked.tips)
        self.problem, self._whole_row = problem, None if problem is whole else cracked
        self._plane = CrackedPlane(problem.shape, tips, frozenset(j - first for j in cracked.cut))
        self._radii, self._pin_stress = np.array([problem.shape.radii[hole] for hole, _ in tips]), pin_stress
        self._alone = len(problem.holes) == 1 and not cracked.cut and problem.passing is None
        self._given = [hole.pressure if hole.softness is None else None for hole in problem.holes]
        self._nodes = round(NODES * whole.lattice.fineness)
        self._solved: dict[Sizes, dict[int, FloatArray]] = {}
        self._touched: dict[int, tuple[ForceRing, NDArray[np.bool_]]] = {}  # last, round a lone pin; by load
        self._terms: dict[Hashable, FloatArray] = {}

    def at(self, sizes: Sequence[Sizes], points: Sequence[int], ahead: Sequence[Sizes] = ()) -> FloatArray:
        """By size, crack, value and point of the lattice. The values are in the order of `PlaneContact`.

        The sizes `ahead` are likely to be asked for next.
        """
        problem, known = self.problem, [self._solved.setdefault(each, {}) for each in sizes]
        new = {each: [x for x in points if x not in own] for each, own in zip(sizes, known, strict=True)}
        if wanted := [each for each in new if new[each]]:
            softness = tuple(hole.softness or 0.0 for hole in problem.holes)
            resolution = None if self._alone else with_nodes(self._nodes)
            now, later = ([tuple((self._radii * x).tolist()) for x in some] for some in (wanted, ahead))
            found = filled_holes_of_each(
                self._plane, now, softness, problem.shares, resolution, problem.angle, later
            )
            for each, holes in zip(wanted, found, strict=True):
                self._solved[each].update(
                    zip(new[each], self._solve(each, holes, tuple(new[each])), strict=True)
                )
        return np.array([[own[point] for point in points] for own in known]).transpose(0, 2, 3, 1)

    def _solve(self, sizes: Sizes, holes: FilledHoles, points: tuple[int, ...]) -> FloatArray:
        """By point, crack and value."""
        problem, (gross, bearing) = self.problem, self.problem.lattice.loads(points)
        tension, transverse = (gross * share for share in problem.gross)
        tension += (problem.passing or 0.0) * bearing
        residual = (
            holes.residual_stress(problem.residual_load(self._plane.cut)) if problem.has_residual else 0.0
        )
        gaps = list(map(_gaps_round, problem.holes, holes.rings))
        start = self._start(holes.rings[0], points)
        found = holes.solve_each(tension, bearing, gaps, residual, transverse, self._given, start)
        if self._given == [None]:
            self._touched |= {
                x: (holes.rings[0], own) for x, own in zip(points, found.forces[0] > 0, strict=True)
            }
        values = np.zeros((len(PlaneContact._fields) - 1, *found.k.shape))
        values[:3] = found.overlapping, found.k, found.k - np.maximum(found.overlapping, 0)
        values[3] = holes.open_k
        if not self._alone:
            of_gross = (
                tension[:, None] * holes.tension_on_faces + transverse[:, None] * holes.transverse_on_faces
            )
            values[5:7] = holes.k_by_source(found.on_faces - of_gross if problem.filled else residual)
        if problem.passing is not None:
            values[7] = (
                found.overlapping - tension[:, None] * holes.open_k - holes.k_by_source(residual).sum(axis=0)
            )
            values[7] -= np.abs(bearing)[:, None] * holes.k_of_pressure(problem.added_pressure)
        values *= self._scale(self._radii * sizes, holes)
        values[4] = 1.0 if self._alone else holes.k_by_source(holes.tension_on_faces)[0] / holes.open_k
        if not self._pin_stress:
            return values.transpose(1, 2, 0)
        terms = self._line_terms(holes) @ np.column_stack([*found.forces, bearing]).T
        return np.concatenate([values.transpose(1, 2, 0), terms.transpose(2, 0, 1)], axis=2)

    def _start(self, ring: ForceRing, points: tuple[int, ...]) -> list[FloatArray] | None:
        """Where a lone pin touched when these loads were last solved."""
        if any(point not in self._touched for point in points):
            return None
        return [
            np.array([own[ring.nearest_in(other)] for other, own in map(self._touched.__getitem__, points)])
        ]

    def _scale(self, lengths: FloatArray, holes: FilledHoles) -> FloatArray:
        scale = 1 / np.sqrt(lengths)
        if self._whole_row:  # the rest of the row acts on every K as it does on that of open holes
            scale *= self._whole_row.quick(lengths, ["tension"], self._nodes)[:, 0] / holes.open_k
        return np.asarray(scale)

    def _line_terms(self, holes: FilledHoles) -> FloatArray:
        """The stress of each force of the pins, and of their reaction: by tip, term and cause."""
        if (key := (*holes.rings, holes.faces.resolution)) not in self._terms:
            along = holes.faces.segments
            x = [
                r * line_points(room / r) for room, r in zip(along.room[:, 0], along.radii[:, 0], strict=True)
            ]
            self._terms[key] = terms_of(holes.line_stress(np.array(x))[: holes.faces.tips])
        return self._terms[key]


@functools.lru_cache(maxsize=256)
def _gaps_round(hole: UnloadedHole, ring: ForceRing) -> FloatArray | float:
    return hole.gaps(ring.angle)
