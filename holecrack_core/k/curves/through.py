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
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.loads import PinLoad, PlaneLoad, ResidualLoad
from holecrack_core.k.plane.resolution import RESOLUTIONS, Resolution
from holecrack_core.k.plane.shapes import REACH, Place, PlateShape, Shape, ligament_at, unit_strip
from holecrack_core.k.response import BEARING, BENDING, RESIDUAL, REVERSED, TENSION
from holecrack_core.numerics.interpolation import Ahead, Axis, Grid, Stretch

LIGAMENT_END = 0.98  # of the way to an edge, or to the next hole
ROOMY = 2.0, 30.0  # radii: the ligaments of a strip whose solution needs no refining

_SHORTEST = 1e-3  # of the radius or ligament: the first point, below which beta is all but constant
_FINE_BELOW = 0.05  # of the same: the length below which the points stop crowding
_AHEAD = {1: 8, 2: 2}  # cells of the grid, for one crack and for two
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


def _needs_no_refining(problem: PlaneProblem) -> bool:
    """Whether the first two resolutions are known to agree, for one crack of any length on a curve."""
    shape, turned = problem.shape, problem.pins and problem.pins.angle
    if problem.residual or problem.transverse or turned or problem.method in PUBLISHED:
        return False
    lone = isinstance(shape, PlateShape) and len(shape.radii) == 1
    return lone and all(ROOMY[0] <= x / shape.radii[0] <= ROOMY[1] for x in shape.ligaments)


class _Unrefined(CrackedPlane):
    """Cracks that are solved at the second resolution alone."""

    @property
    def resolutions(self) -> Sequence[Resolution]:
        return RESOLUTIONS[1:2]


@functools.lru_cache(maxsize=128)
def curves_k(problem: PlaneProblem, tips: tuple[Place, ...], mirrored: bool = False) -> KOfLengths:
    """From the lengths of one or two cracks at one hole to their rows. A `mirrored` one has its image too."""
    shape, (hole, side) = problem.shape, tips[0]
    step = _STEP[len(tips), problem.residual is not None] / problem.fineness
    along = [length_axis(shape.ligaments[ligament_at(*tip)], shape.radii[hole], step) for tip in tips]
    stretches, axes = zip(*along, strict=True)
    cracked, unit = CrackedPlane(shape, (*tips, (hole, -side)) if mirrored else tips), 1.0
    if roomy := len(cracked.tips) == 1 and _needs_no_refining(problem):
        unit = shape.radii[0]
        cracked = _Unrefined(unit_strip(shape.centres[0] / unit, sum(shape.ligaments) / unit + 2), tips)

    def solve(points: FloatArray) -> FloatArray:
        lengths = np.column_stack([stretch.length(points[:, i]) for i, stretch in enumerate(stretches)])
        lengths /= unit
        rows = _solved(problem, cracked, lengths.repeat(2, axis=1) if mirrored else lengths)
        return rows[:, : len(tips)] / np.sqrt(lengths)[..., None]

    def quick(points: FloatArray) -> NDArray[np.bool_]:
        """Close to a boundary, a solution needs refining, and a life seldom gets there."""
        left = [1 - each.length(x) / each.end for each, x in zip(stretches, points.T, strict=True)]
        return np.asarray(np.min(left, axis=0) > (0 if roomy else _QUICK_LIGAMENT))

    grid = Grid(solve, *axes, ahead=Ahead(_AHEAD[len(tips)], (1.0,) * len(tips), quick))

    def k(lengths: Sequence[float]) -> FloatArray:
        scaled = grid.at(*map(Stretch.of, stretches, lengths))
        return scaled * np.array([[math.sqrt(c)] for c in lengths])

    return k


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
