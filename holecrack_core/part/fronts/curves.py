"""K at the points of corner and bore cracks that drive their growth, from cached 3D solutions."""

import functools
import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.published.xu_zhang_wu.slices import ASPECT
from holecrack_core.k.solid.site import Site, Strip
from holecrack_core.k.solid.unit_k import are_batched, truncated_front_k, whole_front_k
from holecrack_core.numerics.interpolation import Ahead, Axis, Grid, SimplexGrid, Stretch
from holecrack_core.part.crack import BOTH, BREAK_THROUGH, LEFT, Cracks, Flaw
from holecrack_core.part.fronts.truncated_flaw import TruncatedFlaw
from holecrack_core.part.fronts.whole import Rows

# Ten degrees in from a free surface, where K is not defined.
ANGLES = {"corner": np.array([10.0, 80.0]), "bore": np.array([0.0, 80.0, -80.0])}
_FLIP = np.array([1.0, -1.0, 1.0, 1.0])  # bending has the other sign on the face z = t
_DEPTH = Stretch(0.0, 1.15)  # of a over the distance to the face: closer points toward break-through
_STEP = {False: 0.3, True: 0.2}  # without and with residual stress
_HEIGHT_STEP = 0.15
_AHEAD = 5  # cells of a grid


def solid_k(site: Site, cracks: Cracks, fineness: float) -> Rows:
    """The K of one part-through crack, or of a pair that `solved_together`, with no other crack near."""
    first = cracks[0]
    site, copies = site.seen_from(first.side), 1 + (first.side == BOTH)
    if len(cracks) == 2:
        return _pair_k(site, (first.kind, cracks[1].kind), fineness)
    curve = _single_k(site, first.kind, copies, fineness)

    def k(now: Cracks) -> FloatArray:
        (crack,) = now
        if isinstance(crack, TruncatedFlaw):
            rows = truncated_front_k(site, now * copies, crack.angles)
        else:
            rows = curve(crack)
        return rows * _FLIP if crack.flipped else rows

    return k


def solved_together(cracks: Cracks) -> bool:
    """Whether these are two cracks at one hole that the 3D solutions take as a pair."""
    whole = [type(crack) is Flaw and crack.kind != "through" and not crack.flipped for crack in cracks]
    return whole == [True, True] and cracks[0].hole == cracks[1].hole


class _Shapes:
    """Coordinates for the cracks of one kind, in which every point of a grid lies inside the part.

    They are the aspect, the depth, and for a bore crack the height of its centre.
    """

    def __init__(self, site: Site, kind: str, fineness: float) -> None:
        self.heading = (0.0, 1.0, 0.0)[: 2 + (kind == "bore")]  # of growth: the same shape, but deeper
        self._site, self._t, self._kind = site, site.t, kind
        self._length = Stretch(0.0, _ligament(site))
        step = _STEP[site.residual is not None] / fineness
        self.axes = [Axis(0.0, step), Axis(_DEPTH.of(BREAK_THROUGH), step, last=0)]
        if kind == "bore":
            self.axes.append(Axis(0.0, _HEIGHT_STEP / fineness, cubic=False))

    def place(self, flaw: Flaw) -> list[float]:
        depth = min(flaw.a / min(flaw.room(self._t)), BREAK_THROUGH)
        place = [math.log(flaw.a) - self._length.of(flaw.c), _DEPTH.of(depth)]
        return [*place, math.log(flaw.z / (self._t - flaw.z))] if flaw.z else place

    def flaw(self, place: Sequence[float]) -> Flaw:
        z = self._t / (1 + math.exp(-place[2])) if self._kind == "bore" else 0.0
        a = float(_DEPTH.length(place[1])) * (min(z, self._t - z) if z else self._t)
        c = float(self._length.length(math.log(a) - place[0]))
        # A point past the solver's shapes has the nearest one, by shortening its longer axis.
        return Flaw(self._kind, min(c, a / ASPECT[0]), min(a, c * ASPECT[1]), z)

    def batched(self, points: FloatArray) -> NDArray[np.bool_]:
        """Which points can be solved together."""
        return are_batched(self._site, [self.flaw(point) for point in points.tolist()])


def _ligament(site: Site) -> float:
    if site.edges is None:
        return math.inf
    to_edge = site.edges.b if isinstance(site.edges, Strip) else site.edges.head.half_width * site.d / 2
    return to_edge - site.d / 2


@functools.lru_cache(maxsize=128)
def _single_k(site: Site, kind: str, copies: int, fineness: float) -> Callable[[Flaw], FloatArray]:
    """The function from a crack of this kind to its rows of K. With 2 `copies`, it has its image opposite."""
    if site.method == "newman-raju":  # needs no grid, whose points would reach past its range
        return lambda flaw: whole_front_k(site, [(flaw,) * copies], ANGLES[kind])[0]
    shapes = _Shapes(site, kind, fineness)

    def solve(points: FloatArray) -> FloatArray:
        flaws = list(map(shapes.flaw, points.tolist()))
        rows = whole_front_k(site, [(flaw,) * copies for flaw in flaws], ANGLES[kind])
        return rows / np.array(list(map(_scale, flaws)))[:, None, None]

    grid = Grid(solve, *shapes.axes, ahead=Ahead(_AHEAD, shapes.heading, shapes.batched))
    return lambda flaw: grid.at(*shapes.place(flaw)) * _scale(flaw)


def _scale(flaw: Flaw) -> float:
    return math.sqrt(flaw.a * flaw.c / math.hypot(flaw.a, flaw.c))


@functools.lru_cache(maxsize=32)
def _pair_k(site: Site, kinds: tuple[str, str], fineness: float) -> Rows:
    """The function from two unequal cracks to their rows: each as if alone, plus what the other adds.

    Only the addition, which is small, is interpolated over the sizes of both.
    """
    sides = list(zip([site, site.seen_from(LEFT)], kinds, strict=True))
    shapes = [_Shapes(*side, fineness) for side in sides]
    curves = [_single_k(*side, 1, fineness) for side in sides]

    def alone_and_scale(first: Flaw, second: Flaw) -> tuple[FloatArray, FloatArray]:
        """The addition goes about as the front's K in tension, and the volume that the other crack opens."""
        rows = [curves[0](first), curves[1](second)]
        volumes = [flaw.a * flaw.c * _scale(flaw) ** 2 for flaw in (second, first)]
        shares = [volume / (volume + site.t * site.d**2 / 8) for volume in volumes]
        return np.concatenate(rows), np.concatenate([rows[0][:, :1] * shares[0], rows[1][:, :1] * shares[1]])

    def added(side: int, pairs: Sequence[tuple[Flaw, ...]]) -> FloatArray:
        seen, angles = sides[side][0], ANGLES[kinds[side]]
        return whole_front_k(seen, pairs, angles) - whole_front_k(seen, [pair[:1] for pair in pairs], angles)

    split = len(shapes[0].axes)

    def solve(points: FloatArray) -> FloatArray:
        pairs = [(shapes[0].flaw(point[:split]), shapes[1].flaw(point[split:])) for point in points.tolist()]
        both = np.concatenate([added(0, pairs), added(1, [pair[::-1] for pair in pairs])], axis=1)
        return both / np.array([alone_and_scale(*pair)[1] for pair in pairs])

    def batched(points: FloatArray) -> NDArray[np.bool_]:
        return shapes[0].batched(points[:, :split]) & shapes[1].batched(points[:, split:])

    ahead = Ahead(_AHEAD, shapes[0].heading + shapes[1].heading, batched)
    grid = SimplexGrid(solve, *shapes[0].axes, *shapes[1].axes, ahead=ahead)

    def k(flaws: Cracks) -> FloatArray:
        alone, scale = alone_and_scale(*flaws)
        return alone + scale * grid.at(*shapes[0].place(flaws[0]), *shapes[1].place(flaws[1]))

    return k
