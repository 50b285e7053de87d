"""The contact at filled or cold-worked holes against crack length and load, from cached solutions."""

import functools
import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem
from holecrack_core.k.curves.solved_cracks import PlaneContact, Sizes, SolvedCracks
from holecrack_core.k.curves.through import NEAREST, length_axis
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.shapes import Place
from holecrack_core.numerics.interpolation import Axis, Grid, Stretch

_STEP = {(1, False): 0.25, (1, True): 0.15, (2, False): 0.4, (2, True): 0.3}  # by cracks, and with kinks
_IN_ROW = 1.6  # times the step, for a hole that only corrects the K of a row
_AHEAD = 7  # lengths of a lone crack that are set up before they are needed


class Contact(Protocol):
    """The contact round some cracks, of any lengths."""

    def at(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """For cracks of these lengths, each in radii of its hole, at these points of the lattice."""

    def is_propped(self, lengths: Sequence[float], points: tuple[int, ...]) -> bool:
        """Whether the faces of any of them may touch behind an open tip. It is quicker to ask than `at`."""


class ContactSurface:
    """For one through crack, which may be `mirrored`, or two at one hole. It gives `pin_stress` if asked."""

    def __init__(
        self, problem: ContactProblem, tips: tuple[Place, ...], mirrored: bool, pin_stress: bool
    ) -> None:
        cracked = CrackedPlane(problem.shape, (*tips, (tips[0][0], -tips[0][1])) if mirrored else tips)
        self._problem, self._copies, self._solved = (
            problem,
            1 + mirrored,
            SolvedCracks(problem, cracked, pin_stress),
        )
        step = _STEP[len(tips), problem.has_residual] / problem.lattice.fineness
        step *= 1.0 if problem.passing is None else _IN_ROW
        self._stretches, self._axes = zip(*(self._along(tip, step) for tip in tips), strict=True)
        self._grid = functools.lru_cache(maxsize=8)(self._new_grid)

    def _along(self, tip: Place, step: float) -> tuple[Stretch, Axis]:
        stretch, axis = length_axis(ligament := self._problem.ligament(tip), 1.0, step)
        if len(self._problem.holes) > 1 and ligament < math.inf:  # in a row, cracks grow further
            axis = Axis.between(axis.origin, stretch.of(NEAREST * ligament), step)
        return stretch, axis

    def at(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """For cracks of these lengths, at these points of the lattice."""
        return PlaneContact.of(self.values(lengths, points))

    def is_propped(self, lengths: Sequence[float], points: tuple[int, ...]) -> bool:
        """Whether the faces may touch behind an open tip."""
        return bool(self.at(lengths, points).propped.any())

    def values(self, lengths: Sequence[float], points: tuple[int, ...]) -> FloatArray:
        """The same as one array, by crack, field and point."""
        places = map(max, map(Stretch.of, self._stretches, lengths), (axis.origin for axis in self._axes))
        return self._grid(points).at(*places)[: len(lengths)]

    def _new_grid(self, points: tuple[int, ...]) -> Grid:
        return Grid(functools.partial(self._solve, points), *self._axes)

    def _solve(self, points: tuple[int, ...], places: FloatArray) -> FloatArray:
        axis, *others = self._axes
        following = round((places[:, 0].max() - axis.origin) / axis.step) + 1
        ahead = np.arange(following, min(following + _AHEAD, axis.last + 1))
        coming = [] if others else self._sizes(axis.origin + ahead[:, None] * axis.step)
        return self._solved.at(self._sizes(places), points, coming)

    def _sizes(self, places: FloatArray) -> list[Sizes]:
        lengths = [stretch.length(x).tolist() for stretch, x in zip(self._stretches, places.T, strict=True)]
        return [sizes * self._copies for sizes in zip(*lengths, strict=True)]


contact_surface = functools.lru_cache(maxsize=32)(ContactSurface)
