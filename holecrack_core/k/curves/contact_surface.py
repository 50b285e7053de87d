"""The contact at filled or cold-worked holes against crack length and load, from cached solutions."""

import functools
import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem
from holecrack_core.k.curves.through import NEAREST, NODES, length_axis
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_holes import FilledHoles, filled_holes_of_each, is_roomy
from holecrack_core.k.plane.resolution import with_nodes
from holecrack_core.k.plane.shapes import REACH, Place
from holecrack_core.numerics.interpolation import Axis, Grid, Stretch

_STEP = {(1, False): 0.25, (1, True): 0.15, (2, False): 0.4, (2, True): 0.3}  # by cracks, and with kinks
_IN_ROW = 1.6  # times the step, for a hole that only corrects the K of a row
_AHEAD = 7  # lengths of a lone crack that are set up before they are needed
TERMS = 24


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


class Contact(Protocol):
    """The contact round some cracks, of any lengths."""

    def at(self, lengths: Sequence[float], points: tuple[int, ...]) -> PlaneContact:
        """For cracks of these lengths, each in radii of its hole, at these points of the lattice."""

    def is_propped(self, lengths: Sequence[float], points: tuple[int, ...]) -> bool:
        """Whether the faces of any of them may touch behind an open tip. It is quicker to ask than `at`."""


def terms_at(ligament: float | FloatArray, x: FloatArray) -> FloatArray:
    """The matrix from the terms of a `pin_stress` to the stress at x from the edge of the hole."""
    return chebyshev.chebvander(2 * np.sqrt(np.log1p(x) / _reach(ligament)) - 1, TERMS - 1)


def line_points(ligament: float) -> FloatArray:
    """The distances from the edge of the hole at which a stress fixes those terms."""
    return np.asarray(np.expm1(_reach(ligament) * (chebyshev.chebpts1(TERMS) + 1) ** 2 / 4))


def terms_of(stress: FloatArray) -> FloatArray:
    """The terms of a stress that is given at `line_points`."""
    return np.asarray(np.linalg.solve(chebyshev.chebvander(chebyshev.chebpts1(TERMS), TERMS - 1), stress))


def _reach(ligament: float | FloatArray) -> FloatArray:
    return np.asarray(np.log1p(np.minimum(ligament, REACH)))


def _line_terms(holes: FilledHoles) -> FloatArray:
    """The stress of each force of the pins, and of their reaction: by tip, term and cause."""
    along = holes.faces.segments
    x = np.array(
        [r * line_points(room / r) for room, r in zip(along.room[:, 0], along.radii[:, 0], strict=True)]
    )
    return terms_of(holes.line_stress(x)[: holes.faces.tips])


class Cracking:
    """Some cracks in a contact problem, of any sizes. Only as much of a row is solved as is near them."""

    def __init__(self, whole: ContactProblem, cracked: CrackedPlane, pin_stress: bool) -> None:
        self.problem, first = problem, _ = whole.near(cracked.tips, cracked.cut)
        tips = tuple((hole - first, side) for hole, side in cracked.tips)
        self.plane = CrackedPlane(problem.shape, tips, frozenset(j - first for j in cracked.cut))
        self.pin_stress, self._in_whole_row = pin_stress, None if problem is whole else cracked
        self.alone = len(problem.holes) == 1 and not cracked.cut and problem.passing is None
        self.given = [hole.pressure if hole.softness is None else None for hole in problem.holes]
        self._nodes, self._radii = (
            round(NODES * whole.lattice.fineness),
            [problem.shape.radii[i] for i, _ in tips],
        )
        self._of_rings: dict[Hashable, FloatArray] = {}
        self._gaps: dict[Hashable, list[FloatArray | float]] = {}

    def solved(self, sizes: Sequence[Sequence[float]]) -> list["SolvedCracks"]:
        """For each of these sizes, which are in radii of their holes."""
        problem, lengths = self.problem, [self._lengths(each) for each in sizes]
        softness = tuple(hole.softness or 0.0 for hole in problem.holes)
        resolution = None if self.alone else with_nodes(self._nodes)
        found = filled_holes_of_each(self.plane, lengths, softness, problem.shares, resolution, problem.angle)
        return [
            SolvedCracks(self, holes, self._scale(each, holes))
            for each, holes in zip(lengths, found, strict=True)
        ]

    def is_quick(self, sizes: Sequence[float]) -> bool:
        """Whether cracks of these sizes cost little if they are solved with others."""
        return self.alone and is_roomy(self.plane, self._lengths(sizes), self.problem.angle)

    def _lengths(self, sizes: Sequence[float]) -> tuple[float, ...]:
        return tuple(size * radius for size, radius in zip(sizes, self._radii, strict=True))

    def _scale(self, lengths: tuple[float, ...], holes: FilledHoles) -> FloatArray:
        scale = 1 / np.sqrt(lengths)
        if self._in_whole_row:  # the rest of the row acts on every K as it does on that of open holes
            scale *= self._in_whole_row.quick(lengths, ["tension"], self._nodes)[:, 0] / holes.open_k
        return np.asarray(scale)

    def gaps(self, holes: FilledHoles) -> list[FloatArray | float]:
        """Round each pin, before any load."""
        if (rings := tuple(holes.rings)) not in self._gaps:
            self._gaps[rings] = [
                hole.gaps(ring.angle) for hole, ring in zip(self.problem.holes, rings, strict=True)
            ]
        return self._gaps[rings]

    def line_terms(self, holes: FilledHoles) -> FloatArray:
        """Those of `_line_terms`. The cracks bear on them only through the rings."""
        if (key := (*holes.rings, holes.faces.resolution)) not in self._of_rings:
            self._of_rings[key] = _line_terms(holes)
        return self._of_rings[key]


class SolvedCracks:
    """Cracks of one size, and the loads that have been solved for them. Each K is multiplied by `scale`."""

    def __init__(self, cracking: Cracking, holes: FilledHoles, scale: FloatArray) -> None:
        self._cracking, self._problem, self._holes, self._scale = cracking, cracking.problem, holes, scale
        self._solved: dict[int, FloatArray] = {}
        self._touching: dict[int, NDArray[np.bool_]] = {}  # round a lone pin

    def at(self, points: Sequence[int], like: "SolvedCracks | None" = None) -> FloatArray:
        """By crack, value and point of the lattice. The values are in the order of `PlaneContact`.

        The search starts from where the pin touches beside cracks `like` these.
        """
        if new := tuple(point for point in points if point not in self._solved):
            self._solved.update(zip(new, self._solve(new, like), strict=True))
        return np.array([self._solved[point] for point in points]).transpose(1, 2, 0)

    def _solve(self, points: tuple[int, ...], like: "SolvedCracks | None") -> FloatArray:
        cracking, holes, problem, start = self._cracking, self._holes, self._problem, None
        gross, bearing = problem.lattice.loads(points)
        tension, transverse = (gross * share for share in problem.gross)
        tension += (problem.passing or 0.0) * bearing
        if like and all(point in like._touching for point in points):
            nearest = holes.rings[0].nearest_in(like._holes.rings[0])
            start = [np.array([like._touching[point] for point in points])[:, nearest]]
        gaps, given = cracking.gaps(holes), cracking.given
        found = holes.solve_each(tension, bearing, gaps, self._residual, transverse, given, start)
        if given == [None]:
            self._touching.update(zip(points, found.forces[0] > 0, strict=True))
        values = np.zeros((len(PlaneContact._fields) - 1, *found.k.shape))
        values[:3] = found.overlapping, found.k, found.k - np.maximum(found.overlapping, 0)
        values[3] = holes.open_k
        if not cracking.alone:
            of_gross = np.outer(tension, holes.tension_on_faces) + np.outer(
                transverse, holes.transverse_on_faces
            )
            values[5:7] = holes.k_by_source(found.on_faces - of_gross if problem.filled else self._residual)
        if problem.passing is not None:
            amounts = np.column_stack([tension, np.abs(bearing), np.ones_like(tension)])
            values[7] = found.overlapping - amounts @ self._linear_k
        values *= self._scale
        values[4] = 1.0 if cracking.alone else holes.k_by_source(holes.tension_on_faces)[0] / holes.open_k
        if not cracking.pin_stress:
            return values.transpose(1, 2, 0)
        terms = cracking.line_terms(holes) @ np.column_stack([*found.forces, bearing]).T
        return np.concatenate([values.transpose(1, 2, 0), terms.transpose(2, 0, 1)], axis=2)

    @functools.cached_property
    def _linear_k(self) -> FloatArray:
        """Of an open hole in a wide plate: per unit tension and bearing, and of the residual stress."""
        holes = self._holes
        pinned = holes.solve(0.0, 1.0, [0.0], given=[self._problem.added_pressure]).overlapping
        return np.array([holes.open_k, pinned, holes.k_by_source(self._residual).sum(axis=0)[0]])

    @functools.cached_property
    def _residual(self) -> FloatArray | float:
        problem, cut = self._problem, self._cracking.plane.cut
        return self._holes.residual_stress(problem.residual_load(cut)) if problem.has_residual else 0.0


class ContactSurface:
    """For one through crack, which may be `mirrored`, or two at one hole. It gives `pin_stress` if asked."""

    def __init__(
        self, problem: ContactProblem, tips: tuple[Place, ...], mirrored: bool, pin_stress: bool
    ) -> None:
        cracked = CrackedPlane(problem.shape, (*tips, (tips[0][0], -tips[0][1])) if mirrored else tips)
        self._problem, self._copies, self._cracking = (
            problem,
            1 + mirrored,
            Cracking(problem, cracked, pin_stress),
        )
        step = _STEP[len(tips), problem.has_residual] / problem.lattice.fineness
        step *= 1.0 if problem.passing is None else _IN_ROW
        self._stretches, self._axes = zip(*(self._along(tip, step) for tip in tips), strict=True)
        self._nodes: dict[tuple[float, ...], SolvedCracks] = {}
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
        last: SolvedCracks | None = None

        def solve(places: FloatArray) -> FloatArray:
            nonlocal last
            found = []
            for node in self._nodes_at(places):
                found.append(node.at(points, last))
                last = node
            return np.array(found)

        return Grid(solve, *self._axes)

    def _nodes_at(self, places: FloatArray) -> list[SolvedCracks]:
        wanted = self._sizes(places)
        if new := [sizes for sizes in wanted if sizes not in self._nodes]:
            if len(self._axes) == 1:
                axis = self._axes[0]
                next_one = round((places.max() - axis.origin) / axis.step) + 1
                ahead = np.arange(next_one, min(next_one + _AHEAD, axis.last + 1))
                coming = self._sizes(axis.origin + ahead[:, None] * axis.step)
                new += [
                    sizes for sizes in coming if sizes not in self._nodes and self._cracking.is_quick(sizes)
                ]
            self._nodes.update(zip(new, self._cracking.solved(new), strict=True))
        return [self._nodes[sizes] for sizes in wanted]

    def _sizes(self, places: FloatArray) -> list[tuple[float, ...]]:
        lengths = [stretch.length(x).tolist() for stretch, x in zip(self._stretches, places.T, strict=True)]
        return [sizes * self._copies for sizes in zip(*lengths, strict=True)]


contact_surface = functools.lru_cache(maxsize=64)(ContactSurface)
