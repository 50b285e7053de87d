"""Fronts at a countersunk hole, and the oblique front that a corner crack has after it breaks through."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.errors import BadInput
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.plane.shapes import Indices, Shape
from holecrack_core.k.response import BEARING, BENDING, TENSION, Response, Superposed
from holecrack_core.k.solid import ranges
from holecrack_core.k.solid.kt import kt_hole
from holecrack_core.k.solid.site import Site, Strip
from holecrack_core.k.solid.straight import shortest_straight
from holecrack_core.k.solid.truncation import FLARE, knee_depth
from holecrack_core.part.crack import BREAK_THROUGH, CrackPath, Cracks, Flaw
from holecrack_core.part.event import Event, Limit, Usage
from holecrack_core.part.fronts.truncated_flaw import UPRIGHT, TruncatedFlaw
from holecrack_core.part.fronts.whole import KByCrack, Rows, WholeFronts

STRAIGHT = 0.99  # the length on the far face over c, at which an oblique front counts as straight
_MARGIN = 1e-3  # by which a shape may pass the end of a table, in the last step of a phase

_ONTO_CONE = Event("knee", front=1, words="The front passes the knee and runs onto the cone")
_STRAIGHT = Event("straight", words="The oblique front is straight")
_OFF_TABLE = Event("off table", words="The front leaves the tabulated shapes, and is taken as straight")
_OFF_KNEE = Event("off knee", words="The crack at the knee is taken as the corner crack that holds it")


class TruncatedFronts(WholeFronts):
    """A crack is a `TruncatedFlaw` wherever a cone or the far face can end its front early.

    An oblique crack is still of the kind "corner": it keeps that toughness, and can pop through.
    """

    feels_thickness = True

    def __init__(
        self, inputs: LifeInputs, holes: Sequence[Site], shape: Shape, shares: Sequence[float]
    ) -> None:
        super().__init__(inputs)
        self._shares = np.abs(shares)
        self._shape, self._holes, self.oblique = shape, holes, self.case.transition == "oblique"
        if self.case.t is None:
            raise BadInput(f"{'transition' if self.oblique else 'countersink'} needs t, the thickness.")
        for hole in set(holes):
            edges = (hole.edges.w, hole.edges.b) if isinstance(hole.edges, Strip) else ()
            ranges.require_hole(self.t, hole.d, hole.countersink, *edges)
        ranges.require_room_for_cones(shape, [hole.countersink for hole in holes])

    def countersink(self, hole: int) -> float:
        return self._holes[hole].countersink

    def _shortest(self, crack: Flaw) -> float:
        """The shortest through crack that passes the rim of its countersink."""
        sink = self.countersink(crack.hole)
        return shortest_straight(self.t, sink) if sink else 0.0

    def placed(self, crack: Flaw, z0: float | None) -> Flaw:
        """At a countersink, a bore crack must be on the knee, and is put there if it has no z0."""
        if crack.kind == "bore" and (sink := self.countersink(crack.hole)):
            ranges.require_knee(crack.a, crack.c, z0 or self.t - sink, self.t, sink)
            return replace(crack, z=self.t - sink)
        return super().placed(crack, z0)

    def _is_truncated(self, crack: Flaw) -> bool:
        if crack.kind == "through":
            return False
        deep = crack.kind == "corner" and crack.a >= BREAK_THROUGH * self.t * (1 - 1e-5)
        return bool(self.countersink(crack.hole)) or (self.oblique and deep)

    def _truncated(self, crack: Flaw) -> TruncatedFlaw:
        return TruncatedFlaw.of(crack, self.t, self.countersink(crack.hole))

    def _straight(self, crack: Flaw) -> Flaw:
        return replace(crack.through(), c=max(crack.c, self._shortest(crack)))

    def _within_rim(self, crack: Flaw) -> Flaw:
        """The most upright corner crack that holds a through crack whose front ends on the cone."""
        height = min(self.t - self.countersink(crack.hole) + crack.c / FLARE, self.t)
        c = math.hypot(crack.c, height / UPRIGHT)
        if c >= self._shortest(crack):
            return self._straight(crack)
        return self.settled(replace(crack, kind="corner", c=c, a=UPRIGHT * c))

    def settled(self, crack: Flaw) -> Flaw:
        if crack.kind == "through":
            return self._within_rim(crack) if crack.c < self._shortest(crack) else crack
        if not self._is_truncated(crack):
            if crack.kind == "bore" and self.oblique:
                for front, room in enumerate(crack.room(self.t), 1):
                    if crack.a >= BREAK_THROUGH * room:
                        return self._going_on(self.broken_through(crack, front))
            return super().settled(crack)
        crack = self._truncated(crack)
        if not self.oblique and crack.kind == "corner" and crack.end_point[1] >= BREAK_THROUGH * self.t:
            return self._straight(crack)
        if crack.surface == "face" and crack.end_point[0] >= STRAIGHT * crack.c:
            return self._straight(crack)
        if _share_of_table(crack) > 1 + 3 * _MARGIN:
            if crack.surface == "knee":
                ranges.require_knee(crack.a, crack.c, crack.z, self.t, crack.sink)
            ranges.require_corner(crack.a, crack.c, self.t, crack.sink)
        return crack

    def _going_on(self, crack: Flaw) -> Flaw:
        """A crack that has grown to this shape: off the table, it goes on as a straight one."""
        if self._is_truncated(crack) and _share_of_table(self._truncated(crack)) > 1:
            return self._straight(crack)
        return self.settled(crack)

    def depth_limits(self, crack: Flaw, longest: float) -> list[Limit]:
        a_final = self.case.a_final or 0.0
        if not isinstance(crack, TruncatedFlaw):
            if self.oblique and crack.kind == "corner" and a_final > BREAK_THROUGH * self.t:
                return [Limit(BREAK_THROUGH * self.t, Event("break-through", front=1))]
            return super().depth_limits(crack, longest)
        if crack.surface in ("knee", "face"):
            return [Limit(longest + 2 * self.t, _OFF_TABLE._replace(front=1))]
        far, knee = self.t * (1 if self.oblique else BREAK_THROUGH), self.t - crack.sink
        if crack.surface == "bore" and knee < far:
            return [Limit(knee, _ONTO_CONE)]
        return [Limit(crack.way_to(far), Event("final size" if a_final else "break-through", front=1))]

    def shape_usages(self, crack: Flaw, length_limit: Callable[[Flaw], Limit]) -> Iterator[Usage]:
        if not isinstance(crack, TruncatedFlaw):
            yield from super().shape_usages(crack, length_limit)
            return
        yield Usage(
            _share_of_table(crack) / (1 + _MARGIN), _OFF_KNEE if crack.surface == "knee" else _OFF_TABLE
        )
        if crack.surface == "cone":  # there c can be more than the size that grows
            size, event = length_limit(replace(crack, c=0.0))
            yield Usage(crack.c / size, event)
        if crack.surface == "face":
            yield Usage(crack.end_point[0] / crack.c / STRAIGHT, _STRAIGHT)
        if (a_final := self.case.a_final) and a_final < self.t:
            yield Usage(crack.a / a_final, Event("final size", front=1))

    def after(self, crack: Flaw, event: Event) -> Flaw | None:
        if event.name in (_STRAIGHT.name, _OFF_TABLE.name):
            following = self._straight(crack)
        elif isinstance(crack, TruncatedFlaw) and event.name == _OFF_KNEE.name:
            following = self._going_on(_holding(crack))
        elif isinstance(crack, TruncatedFlaw) and event.name in (_ONTO_CONE.name, "break-through"):
            past = crack.way_to(self.t - crack.sink if event.name == _ONTO_CONE.name else self.t)
            if event.name == "break-through" and not self.oblique:
                following = self._straight(crack)
            else:
                moved = replace(crack, surface="cone").grown_to((crack.c, past + 1e-5 * self.t))
                following = self._going_on(moved)
        elif self.oblique and event.name == "break-through" and event.front:
            whole = crack.kind == "corner"
            following = self._going_on(crack if whole else self.broken_through(crack, event.front))
        else:
            changed = super().after(crack, event)
            return self._straight(changed) if changed and changed.kind == "through" else changed
        return None if following.kind == "through" and self.case.a_final else following

    def pace(self, cracks: Cracks) -> FloatArray | None:
        paces = [(1.0, x.pace) if isinstance(x, TruncatedFlaw) else (1.0,) * len(x.sizes) for x in cracks]
        return np.concatenate(paces)

    def lost_length(self, crack: Flaw) -> float:
        if not (sink := self.countersink(crack.hole)):
            return super().lost_length(crack)
        if crack.kind == "through":
            return crack.c + max(FLARE * sink - crack.c, 0.0) ** 2 / (2 * FLARE * self.t)
        truncated = crack if isinstance(crack, TruncatedFlaw) else self._truncated(crack)
        return truncated.equivalent_length(self.t) + self.lost_to_cone(crack.hole)

    def lost_to_cone(self, hole: int) -> float:
        return FLARE * self.countersink(hole) ** 2 / (2 * self.t)

    def concentration(self, hole: int) -> FloatArray:
        d, sink = self._holes[hole].d, self.countersink(hole)
        tension, bearing = (
            float(kt_hole(d, load=load, t=self.t, countersink=sink) / kt_hole(d, load=load))
            for load in ("tension", "cos2")
        )
        return np.maximum([[tension], [1.0], [bearing]], 1.0)

    def points(self, cracks: Cracks) -> list[int]:
        """A straight front has a K at each face, and a crack on the knee two for its c."""
        return [crack.points if crack.a else 2 for crack in cracks]

    def point_k(self, cracks: Cracks, at_points: Rows, by_crack: KByCrack) -> Rows:
        face = self.inputs.loading.worse_face() if self.case.bending else 0.0

        def k(now: Cracks) -> FloatArray:
            found = by_crack(now)
            for crack, points in zip(now, found, strict=True):
                if crack.kind == "through" and not self.oblique:
                    points[:, BENDING] = face * points[:, TENSION]
            return np.concatenate(found)

        return k

    def driving(self, cracks: Cracks, response: Response) -> Response:
        """Where two points grow one size, that with the larger Kmax times range drives the growth."""
        choices: list[tuple[int, int]] = []
        first = 0
        for crack, count in zip(cracks, self.points(cracks), strict=True):
            own = [(0, 0), (1, 1), (2, 2)][:count]
            if count > len(crack.sizes):
                own = [(0, 2), (1, 1)] if crack.a else [(0, 1)]
            choices, first = [*choices, *((first + i, first + j) for i, j in own)], first + count
        if len(choices) == first:
            return response
        k = response.applied(self.inputs.loading.service_extremes) + response.residual[:, None]
        peak, pairs = k.max(axis=1), np.array(choices)
        damage = peak * (1e-3 * np.abs(peak) + np.ptp(np.maximum(k, 0), axis=1))
        chosen = np.where(damage[pairs[:, 1]] > damage[pairs[:, 0]], pairs[:, 1], pairs[:, 0])
        return (
            Superposed(
                response.rows[chosen], None if response.transverse is None else response.transverse[chosen]
            )
            if isinstance(response, Superposed)
            else _Chosen(response, chosen)
        )

    def _is_under_next_cone(self, crack: Flaw) -> bool:
        if not 0 <= (ahead := crack.hole + crack.place[1]) < len(self._holes) or not self.countersink(ahead):
            return False
        return crack.c > self._shape.ligaments[crack.ligament] - FLARE * self.countersink(ahead)

    def start_warnings(self, initial: Cracks) -> Iterator[str]:
        for crack in initial:
            if crack.kind == "through" and (c := self.settled(crack).c) > 1.1 * crack.c:
                yield (
                    f"A through flaw of {crack.c:.4g} {self.case.length_unit} at the countersink is taken as "
                    f"the nearest tabulated crack that holds it, with c = {c:.4g}: conservative."
                )
                return

    def k_methods(self, cracks: Cracks) -> Iterator[tuple[str, str]]:
        bent = self.oblique and self.case.bending
        if any(x.kind == "through" and (bent or self.countersink(x.hole)) for x in cracks):
            yield (
                "through: times 3D ratios at the worse face",
                "through: with those ratios, about 5%; 10% with a fit or in a narrow strip",
            )

    def warnings(self, paths: Sequence[CrackPath], by_crack: KByCrack) -> Iterator[str]:
        yield from super().warnings(paths, by_crack)
        case = self.case
        bearing = np.abs(self.inputs.loading.extremes[BEARING]).max() * self._shares
        on_bore = (bearing * [self.t / (self.t - hole.countersink) for hole in self._holes]).max()
        if bearing.max() <= (self.inputs.yield_stress or math.inf) < on_bore:
            yield (
                f"The bearing stress on the straight bore, {on_bore:.4g} {case.stress_unit}, is above yield, "
                "but the analysis is elastic."
            )
        cracked = {crack.hole for path in paths for crack in path[0]}
        if any(ranges.is_near_edge(self._shape, hole, self.countersink(hole)) for hole in cracked):
            yield (
                f"A cracked hole is within {ranges.EDGE:g} times the radius of its countersink from an edge. "
                "K has not been checked there, and may be low."
            )
        if any(self._is_under_next_cone(crack) for path in paths for crack in path[-1]):
            yield "A crack runs under the countersink of the next hole. K lacks that thinning, and is low."
        for path, following in itertools.pairwise(paths):
            before = {crack.place: crack.c for crack in path[-1] if crack.kind != "through"}
            for crack in following[0]:
                if crack.kind == "through" and crack.c > 1.1 * before.get(crack.place, math.inf):
                    yield (
                        f"The crack is taken as straight while it is still on the cone, so c jumps from "
                        f"{before[crack.place]:.4g} to {crack.c:.4g} {case.length_unit}: conservative."
                    )
        starts_through = set(case.kinds) == {"through"} and not any(x.a for path in paths for x in path[0])
        if self.oblique and starts_through and not case.bending:
            yield "transition has no effect here: the crack starts through, and there is no bending."


class _Chosen:
    """The `Response` at some of the points of another."""

    def __init__(self, response: Response, chosen: Indices) -> None:
        self.linear, self.scalable, self.residual = (
            response.linear,
            response.scalable,
            response.residual[chosen],
        )
        self._response, self._chosen = response, chosen

    def applied(self, loads: FloatArray) -> FloatArray:
        return self._response.applied(loads)[self._chosen]


def _share_of_table(crack: TruncatedFlaw) -> float:
    """How near the shape is to the end of its table, which is at 1."""
    if crack.surface == "knee":
        (low, high), aspect = ranges.KNEE_ASPECT, crack.a / crack.c
        depth = float(knee_depth(crack.a, crack.c, crack.t, crack.sink))
        return max(low / aspect, aspect / high, depth / ranges.KNEE_DEPTH)
    low, high = ranges.ASPECT[bool(crack.sink)]
    aspect = float(ranges.aspect_of(crack.a, crack.c, crack.t, crack.sink))
    return max(low / aspect, aspect / high)


def _holding(crack: TruncatedFlaw) -> Flaw:
    """The corner crack whose front passes through the deepest point and the end of one on the knee."""
    x, z = crack.end_point
    over_c, over_a = np.linalg.solve(np.square([[crack.c, crack.z], [x, z]]), np.ones(2))
    return replace(crack.through(), kind="corner", c=float(over_c**-0.5), a=float(over_a**-0.5))
