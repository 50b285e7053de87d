"""K of through cracks against their lengths, for a life: from cached curves, or solved at every step.

A row of K has the columns of `response.Superposed`. Bending counts as a uniform stress equal to that of the
outer fibre.
"""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.published import PUBLISHED, with_published_k
from holecrack_core.k.plane.cracked import CrackedPlane, UnrefinedPlane
from holecrack_core.k.plane.loads import PinLoad, PlaneLoad, ResidualLoad, is_contact
from holecrack_core.k.plane.shapes import REACH, Place, PlateShape, Shape, ligament_at
from holecrack_core.k.plane.strips import CENTRED, is_centred, is_roomy, unit_strip
from holecrack_core.k.response import BEARING, BENDING, RESIDUAL, REVERSED, TENSION
from holecrack_core.numerics.interpolation import Ahead, Axis, Grid, Stretch

LIGAMENT_END = 0.98  # of the way to an edge, or to the next hole

_SHORTEST = 1e-3  # of the radius or ligament: the first point, below which beta is all but constant
_FINE_BELOW = 0.05  # of the same: the length below which the points stop crowding
_AHEAD = {1: 7, 2: 2}  # cells of the grid, for one crack and for two
_ANY_STRIP = unit_strip(1.0, 1.0)  # stands for every width in the key of a grid
_QUICK_LIGAMENT = 0.2  # the share of it that is left
# Steps of the stretched length. Residual stress has kinks, and a pair has many more points.
_STEP = {(1, False): 0.3, (1, True): 0.1, (2, False): 0.45, (2, True): 0.2}
NODES = 8  # on each crack that is solved at every step, which gives K to 0.2%
NEAREST = 0.995  # of a ligament: the trial cracks of a step that pass this have the K of cracks this long

KOfLengths = Callable[[Sequence[float]], FloatArray]


@dataclass(frozen=True)
class PlaneProblem:
    """All that the K of through cracks depends on, but the cracks and the size of the loads.

    The pins push both ways if the load `reverses`. `fineness` divides the spacing of the curves' points.
    A `transverse` stress takes the place, and the column, of the pins.
    """

    shape: Shape
    pins: PinLoad | None = None
    reverses: bool = False
    residual: ResidualLoad | None = None
    method: str = "best"
    fineness: float = 1.0
    transverse: bool = False

    @functools.cached_property
    def loads(self) -> dict[int, PlaneLoad]:
        """The loads to solve, by their columns in a row of K."""
        if self.transverse:
            return {TENSION: "tension", BEARING: "transverse"}
        pushed = replace(self.pins, reversed=True) if self.pins and self.reverses else None
        given = {BEARING: self.pins, RESIDUAL: self.residual, REVERSED: pushed}
        return {TENSION: "tension", **{column: load for column, load in given.items() if load}}

    @property
    def is_plain(self) -> bool:
        """Whether the solver answers for all the loads, and they are tension and pins along the strip."""
        turned = self.pins and self.pins.angle
        return not (self.residual or self.transverse or turned or self.method in PUBLISHED)

    def as_rows(self, solved: FloatArray) -> FloatArray:
        """Rows of K, from the K under each of `loads` (last axis)."""
        rows = np.zeros((*solved.shape[:-1], REVERSED + self.reverses))
        rows[..., list(self.loads)] = solved
        rows[..., BENDING] = rows[..., TENSION]
        return rows


def longest_in(ligament: float, radius: float) -> float:
    """The longest crack that is grown in a ligament, which may be infinite, beside a hole of this radius."""
    return LIGAMENT_END * ligament if ligament < math.inf else REACH * radius


def length_axis(ligament: float, radius: float, step: float) -> tuple[Stretch, Axis]:
    """The coordinate in which K is smooth along a ligament, and the points at which it is solved."""
    scale = min(radius, ligament)
    stretch = Stretch(_FINE_BELOW * scale, ligament)
    ends = stretch.of(_SHORTEST * scale), stretch.of(longest_in(ligament, radius))
    return stretch, Axis.between(*ends, step)


@functools.lru_cache(maxsize=128)
def curves_k(problem: PlaneProblem, tips: tuple[Place, ...], mirrored: bool = False) -> KOfLengths:
    """From the lengths of one or two cracks at one hole to their rows. A `mirrored` one has its image too."""
    shape, (hole, side) = problem.shape, tips[0]
    step = _STEP[len(tips), problem.residual is not None] / problem.fineness
    along = [length_axis(shape.ligaments[ligament_at(*tip)], shape.radii[hole], step) for tip in tips]
    stretches, axes = zip(*along, strict=True)
    cracked = CrackedPlane(shape, (*tips, (hole, -side)) if mirrored else tips)
    if len(cracked.tips) == 1 and is_roomy(shape) and problem.is_plain:
        return _in_roomy_strip(problem, tips[0], *along[0])

    def solve(points: FloatArray) -> FloatArray:
        lengths = np.column_stack([stretch.length(points[:, i]) for i, stretch in enumerate(stretches)])
        rows = _solved(problem, cracked, lengths.repeat(2, axis=1) if mirrored else lengths)
        return rows[:, : len(tips)] / np.sqrt(lengths)[..., None]

    def quick(points: FloatArray) -> NDArray[np.bool_]:
        """Close to a boundary, a solution needs refining, and a life seldom gets there."""
        left = [1 - each.length(x) / each.end for each, x in zip(stretches, points.T, strict=True)]
        return np.asarray(np.min(left, axis=0) > _QUICK_LIGAMENT)

    grid = Grid(solve, *axes, ahead=Ahead(_AHEAD[len(tips)], (1.0,) * len(tips), quick))

    def k(lengths: Sequence[float]) -> FloatArray:
        scaled = grid.at(*map(Stretch.of, stretches, lengths))
        return scaled * np.array([[math.sqrt(c)] for c in lengths])

    return k


def _in_roomy_strip(problem: PlaneProblem, tip: Place, stretch: Stretch, axis: Axis) -> KOfLengths:
    """The same for one crack that needs no refining.

    Centred strips share one grid, but not for a contact pin: three widths would slow its first life.
    """
    left, right = (ligament / problem.shape.radii[0] for ligament in problem.shape.ligaments)
    at: Callable[[float], FloatArray]
    if is_centred(problem.shape) and not (problem.pins and is_contact(problem.pins)):
        grid = _centred_grid(replace(problem, shape=_ANY_STRIP), tip, axis.last)
        at = functools.partial(grid.at, math.log(right))
    else:
        solve = functools.partial(_unrefined, problem, unit_strip(right, left), tip, axis.last)
        at = Grid(solve, Axis(0.0, 1.0, 0, axis.last), ahead=Ahead(_AHEAD[1], (1.0,))).at
    return lambda lengths: at((stretch.of(lengths[0]) - axis.origin) / axis.step) * math.sqrt(lengths[0])


@functools.lru_cache(maxsize=128)
def _centred_grid(problem: PlaneProblem, tip: Place, last: float) -> Grid:
    """Over ln(ligament), and the number of the point along it."""

    def solve(points: FloatArray) -> FloatArray:
        found = np.empty((len(points), 1, REVERSED + problem.reverses))
        for place in np.unique(points[:, 0]).tolist():
            own, strip = points[:, 0] == place, unit_strip(math.exp(place), math.exp(place))
            found[own] = _unrefined(problem, strip, tip, last, points[own, 1:])
        return found

    return Grid(solve, CENTRED, Axis(0.0, 1.0, 0, last), ahead=Ahead(_AHEAD[1], (0.0, 1.0)))


def _unrefined(
    problem: PlaneProblem, strip: PlateShape, tip: Place, last: float, points: FloatArray
) -> FloatArray:
    """K over the root of the length, at these points of a ligament whose points run from 0 to `last`."""
    stretch, axis = length_axis(strip.ligaments[ligament_at(*tip)], 1.0, 1.0)
    lengths = stretch.length(axis.origin + axis.step * axis.last * points / last)
    return _solved(problem, UnrefinedPlane(strip, (tip,)), lengths) / np.sqrt(lengths)[..., None]


def _solved(problem: PlaneProblem, cracked: CrackedPlane, lengths: FloatArray) -> FloatArray:
    """K by case, tip and load. No published method has a residual stress or a reversed pin."""
    published = problem.method in PUBLISHED
    if published and not (problem.residual or problem.reverses):
        solved = np.zeros((*lengths.shape, len(problem.loads)))
    else:
        solved = cracked.refined(lengths, list(problem.loads.values()))
    rows = problem.as_rows(solved)
    return with_published_k(rows, problem.method, cracked, lengths, bool(problem.pins)) if published else rows


def stepwise_k(problem: PlaneProblem, tips: tuple[Place, ...], cut: frozenset[int]) -> KOfLengths:
    """The same for any cracks at any holes, with the ligaments `cut`. Every call is solved afresh."""
    shape, loads = problem.shape, tuple(problem.loads.values())
    cracked, nodes = CrackedPlane(shape, tips, cut), round(NODES * problem.fineness)
    within = within_room(shape, tips)
    return lambda lengths: problem.as_rows(cracked.quick(within(np.asarray(lengths)), loads, nodes))


def within_room(shape: Shape, tips: tuple[Place, ...]) -> Callable[[FloatArray], FloatArray]:
    """The function that shortens the trial cracks of a step, where they would meet or leave the metal."""
    ligaments = np.array([ligament_at(*tip) for tip in tips])
    room = np.array(shape.ligaments)[ligaments]
    room = np.where(room < np.inf, NEAREST * room, [REACH * shape.radii[hole] for hole, _ in tips])
    return lambda lengths: np.minimum(room / np.bincount(ligaments, lengths)[ligaments], 1) * lengths
