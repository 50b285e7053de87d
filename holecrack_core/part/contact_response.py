"""From the contact in the plane to the K of each front, at a filled or cold-worked hole.

A through crack has the plane solution. A part-through crack takes the pin's pressure from the contact round
the through crack of the same area. See docs/methods/fastener.md.
"""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem
from holecrack_core.k.curves.contact_surface import Contact
from holecrack_core.k.curves.load_lattice import NO_LOAD
from holecrack_core.k.curves.solved_cracks import TERMS
from holecrack_core.k.response import BEARING, BENDING, SHEAR, TENSION, TRANSVERSE, Superposed
from holecrack_core.k.solid.site import Site
from holecrack_core.part.crack import Cracks
from holecrack_core.part.fronts.pressed import pressed_fronts, states

_FACE_OVER_K = 1.5  # bending stress at a crack over that which its K implies; a hole concentrates it less
_FEW_LOADS = 12  # whose K is remembered
_STATES = 4  # that `states` gives
_MOST_PROPPING = 4.0  # see `_with_touching_faces`


class _Solved(NamedTuple):
    """K by front and load, as the contact gives it.

    `overlapping` is the front's own K if the faces could overlap, less that of any load that is added as at
    an open hole. The others are of a through crack in the plane: with overlap, with faces that touch, and
    what touching adds to an open tip. For the c of a part-through crack, they are those of the through crack
    of that length, scaled as K is in tension.
    """

    overlapping: FloatArray
    plane_overlapping: FloatArray
    plane_touching: FloatArray
    plane_propped: FloatArray


class _Pressed(NamedTuple):
    """Every `PressedFront`, with a row for each point. A through crack at a straight hole is not `solid`."""

    of_pressure: FloatArray
    locked_in: FloatArray
    missed: FloatArray
    solid: NDArray[np.bool_]


class ContactPhase(NamedTuple):
    """What stays the same as cracks grow: the contact, its `surface` for their tips, and the site of each.

    With `overlap`, their faces may pass through each other.
    """

    problem: ContactProblem
    surface: Contact
    sites: Sequence[Site]
    overlap: bool


class OpenHole(NamedTuple):
    """K without the contact, and the number of its rows for each crack."""

    k: Superposed
    points: Sequence[int]


class ContactResponse:
    """The `Response` of these cracks, at the points for which the `open_hole` has rows."""

    linear = False

    def __init__(self, phase: ContactPhase, cracks: Cracks, open_hole: OpenHole) -> None:
        k, points = open_hole
        rows, self._transverse = k.rows, k.transverse
        self._problem, self._surface, sites, self._overlap = phase
        self._cracks, self._rows, self._filled = cracks, rows, phase.problem.filled
        self.scalable = not phase.problem.lattice.even_below
        placed = list(zip(cracks, sites, strict=True))
        self._lengths = [2 * crack.c / site.d for crack, site in placed]
        self._by_area = [2 * crack.equivalent_length(site.t) / site.d for crack, site in placed]
        self._firsts = np.cumsum([0, *points])
        self._sites, self._crack_of = sites, np.repeat(np.arange(len(cracks)), points)
        self._part_through = np.array([[crack.a > 0] for crack in cracks])[self._crack_of]
        self._known: dict[int, FloatArray] = {}  # `_Solved`, by point of the lattice
        self._own_share: FloatArray | None = None
        self._by_load: dict[tuple[float, ...], FloatArray] = {}

    @functools.cached_property
    def _pressed(self) -> _Pressed | None:
        """For the stress on the cracks of each one's own hole; None if the plane solution is all there is."""
        if not (self._part_through.any() or any(site.countersink for site in self._sites)):
            return None
        assert self._own_share is not None
        of_own = self._rows[:, TENSION] * self._own_share[self._crack_of]
        in_tension = [of_own[first:last] for first, last in itertools.pairwise(self._firsts.tolist())]
        fronts = pressed_fronts(self._problem, self._cracks, self._sites, in_tension)
        count = len(self._rows)
        found = _Pressed(
            np.zeros((count, TERMS)),
            np.zeros((count, 1)),
            np.zeros((count, _STATES)),
            np.zeros((count, 1), bool),
        )
        for crack, front, first, last in zip(
            self._cracks, fronts, self._firsts, self._firsts[1:], strict=False
        ):
            if front:
                found.locked_in[first:last, 0], found.solid[first:last] = front.locked_in, True
                found.missed[first:last] = front.missed if self._filled or not crack.a else 0.0
                found.of_pressure[first:last] = front.of_pressure if crack.a else 0.0
        return found

    @functools.cached_property
    def _at_rest(self) -> _Solved:
        return self._by_point((NO_LOAD,))

    @functools.cached_property
    def residual(self) -> FloatArray:
        """K with no load applied, by front."""
        return self._k(self._at_rest, self._overlapping_at_rest)[:, 0]

    def applied(self, loads: FloatArray) -> FloatArray:
        """The K that the loads add, by front and load."""
        if loads.shape[1] > _FEW_LOADS:
            return self._applied(loads)
        keys = list(map(tuple, loads.T.tolist()))  # the rates and each check ask in turn for the extremes
        if any(key not in self._by_load for key in keys):
            self._by_load.update(zip(keys, self._applied(loads).T, strict=True))
        return np.array([self._by_load[key] for key in keys]).reshape(len(keys), len(self._rows)).T

    def _applied(self, loads: FloatArray) -> FloatArray:
        on_pin = self._tension_on_pin(loads)
        stencil = self._problem.lattice.stencil(on_pin, loads[BEARING])
        solved = _Solved(*stencil.spread(np.array(self._by_point(stencil.points))))
        overlapping = self._overlapping(solved, loads, on_pin)
        return self._k(solved, overlapping) - self.residual[:, None]

    def _tension_on_pin(self, loads: FloatArray) -> FloatArray:
        """The gross stress of the contact solution. The rest of it, and bending, act as at an open hole.

        Bending that opposes the tension where a crack is comes off it first. Otherwise the pin would be
        credited with relieving a stress that is not there.
        """
        (across, along), bending = self._problem.gross, loads[BENDING]
        gross = loads[TENSION if across == 1 else TRANSVERSE]
        if not bending.any():
            return np.asarray(gross)
        at_bore = across - along / 3 or 1.0  # as a tension would stress it
        tension = at_bore * gross
        at_c = self._rows[self._firsts[:-1]]
        felt = np.clip(_FACE_OVER_K * at_c[:, BENDING] / at_c[:, TENSION], -1, 1)[:, None] * bending
        return np.asarray(
            np.sign(tension)
            * np.clip(abs(tension) + (np.sign(tension) * felt).min(axis=0), 0, abs(tension))
            / at_bore
        )

    def _by_point(self, points: tuple[int, ...]) -> _Solved:
        """At these points of the lattice of loads."""
        if any(point not in self._known for point in points):
            solved = self._solved(points)
            self._known.update(zip(points, solved.transpose(2, 0, 1), strict=True))
            return _Solved(*solved)
        return _Solved(*np.array([self._known[point] for point in points]).transpose(1, 2, 0))

    def _solved(self, points: tuple[int, ...]) -> FloatArray:
        plane, of, deep = self._surface.at(self._by_area, points), self._crack_of, self._part_through
        self._own_share, roots = plane.own_share[:, 0], np.sqrt([[crack.c] for crack in self._cracks])[of]
        through = np.array([plane.overlapping, *plane[:3]])[:, of]
        if (pressed := self._pressed) is None:
            return np.asarray(roots * through)
        ratio = self._rows[:, TENSION, None] / plane.open_hole[of]
        solved = np.where(pressed.solid, ratio, roots) * ~deep * through
        solved[0] += pressed.locked_in + deep * ratio * plane.of_others[of]
        if self._filled and deep.any():
            solved[0] += (pressed.of_pressure[:, None] @ plane.pin_stress[of])[:, 0]
        if self._problem.has_residual and deep.any() and self._surface.is_propped(self._lengths, points):
            plane, own = self._surface.at(self._lengths, points), np.flatnonzero(deep[self._firsts[:-1]])
            at_c = self._firsts[own]
            solved[1:, at_c] = (
                np.array(plane[:3])[:, own] * self._rows[at_c, TENSION, None] / plane.open_hole[own]
            )
        return np.asarray(solved)

    def _overlapping(self, solved: _Solved, loads: FloatArray, on_pin: FloatArray) -> FloatArray:
        """What the plane solution has not taken acts as at an open hole."""
        problem, rows, deep = self._problem, self._rows, self._part_through
        (across, along), bearing = problem.gross, loads[BEARING]
        overlapping = solved.overlapping + rows[:, BENDING, None] * loads[BENDING]
        overlapping += rows[:, TENSION, None] * (loads[TENSION] - ~deep * across * on_pin)
        if self._transverse is not None:
            overlapping += self._transverse[:, None] * (loads[TRANSVERSE] - ~deep * along * on_pin)
        if not self._filled and deep.any():
            overlapping += deep * Superposed(rows).applied(np.array([0 * bearing, 0 * bearing, bearing]))
        if pressed := self._pressed:
            kinds = problem.first_alike[[crack.hole for crack in self._cracks]][self._crack_of]
            for i in set(kinds.tolist()):
                amounts = states(problem.holes[i], problem.shares[i], (across - along / 3) * on_pin, bearing)
                overlapping[kinds == i] += pressed.missed[kinds == i] @ amounts
        return np.asarray(overlapping)

    @functools.cached_property
    def _overlapping_at_rest(self) -> FloatArray:
        return self._overlapping(self._at_rest, np.zeros((SHEAR + 1, 1)), np.zeros(1))

    def _k(self, solved: _Solved, overlapping: FloatArray) -> FloatArray:
        if self._overlap:
            return np.asarray(overlapping)
        # A growth law may feel compression. So K goes below 0 by as much as compressive loads take it.
        pressed = np.minimum(np.maximum(overlapping, overlapping - self._overlapping_at_rest), 0)
        return np.asarray(_with_touching_faces(overlapping, solved) + pressed)


def _with_touching_faces(overlapping: FloatArray, solved: _Solved) -> FloatArray:
    """K, raised as touching faces raise it in the plane, but not past that K; and never below 0."""
    # Interpolation leaves a small K on a closed crack. It is set to zero, unless contact behind the tip
    # props it open.
    most = np.maximum(solved.plane_overlapping, 0) + _MOST_PROPPING * np.maximum(solved.plane_propped, 0)
    touching = np.minimum(solved.plane_touching, most) + np.minimum(overlapping - solved.plane_overlapping, 0)
    return np.asarray(np.maximum(np.maximum(overlapping, 0), touching))
