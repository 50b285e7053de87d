"""The K of all the cracks of a part under a unit of each stress, where those K add.

Through cracks have the plane solution of the outline and its holes. A corner or bore crack has its own 3D
solution, in as much of the part as the 3D solutions take: one hole, under a cos2 pin, in a strip or a lug or
else a wide plate. All the rest is compounded: it adds to that crack what it adds to the through crack of the
same area. The addition is not a factor on each load, as a crack that one load holds shut is still opened by
its neighbours. What the plane lacks, of bending and of countersinks, comes from `Neighbours`.
"""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.curves.published import PUBLISHED
from holecrack_core.k.curves.through import KOfLengths, PlaneProblem, curves_k, stepwise_k
from holecrack_core.k.plane.circle import open_hole_stress
from holecrack_core.k.plane.cracked import uncracked_stress
from holecrack_core.k.plane.loads import PinLoad, ResidualLoad
from holecrack_core.k.plane.shapes import REACH, Place, PlateShape, Shape, ligament_at
from holecrack_core.k.response import BEARING, BENDING, RESIDUAL, REVERSED, TENSION
from holecrack_core.k.solid.accuracy import source_of
from holecrack_core.k.solid.edges.neighbours import FELT_AT, Neighbours
from holecrack_core.k.solid.site import LugRim, Site
from holecrack_core.k.solid.straight import straight_front_k
from holecrack_core.k.solid.unit_k import lone_corner_k
from holecrack_core.part.crack import BOTH, RIGHT, CrackPath, Cracks, Flaw, cut_ligaments, each_crack
from holecrack_core.part.fronts.bending import ShedBending
from holecrack_core.part.fronts.curves import solid_k, solved_together
from holecrack_core.part.fronts.truncated_flaw import TruncatedFlaw
from holecrack_core.part.fronts.whole import KByCrack, Rows, WholeFronts
from holecrack_core.part.holes.holes import Holes
from holecrack_core.part.outlines.outline import Outline

_SOLID_METHODS = {"handbook": "newman-raju", "newman-raju": "newman-raju", "slice": "slice"}
_SAME_BOTH_WAYS = [TENSION, BENDING, BEARING, RESIDUAL, BEARING]  # columns, for a pin that also reverses


class _Alone(NamedTuple):
    """Part-through cracks without the rest of the part: their K in 3D, and in the plane by area."""

    cracks: slice
    solid: Rows
    plane: KOfLengths


class UnitK:
    """Gives rows of K, as `Superposed` takes them, at the `Flaw.points` of each crack."""

    def __init__(self, inputs: LifeInputs, outline: Outline, holes: Holes, fronts: WholeFronts) -> None:
        self._outline, self._holes, self._fronts, self._method = outline, holes, fronts, inputs.case.method
        # In bending, the face whose stress counts as a tension on through cracks, or 0 where none does.
        self._face = inputs.loading.worse_face() * (not fronts.oblique) if inputs.case.bending else None
        self._problem = PlaneProblem(
            outline.shape,
            holes.pins,
            bool(holes.pins and inputs.loading.extremes[BEARING].min() < 0),
            holes.residual,
            self._method if self._method in PUBLISHED else "best",
            inputs.fineness,
        )
        self._site = functools.cache(self._new_site)
        self._rise = functools.cache(functools.partial(_rise_along, outline.shape))

    def site(self, hole: int, cracks: Cracks, reversed_pin: bool = False) -> Site:
        """What the 3D solutions take of the part round a hole."""
        is_cut = len(self._outline.numbers) == 1 and any(crack.behind for crack in cracks)
        return self._site(hole, is_cut, reversed_pin)  # only a lone hole has edges to lose

    def _new_site(self, hole: int, is_cut: bool, reversed_pin: bool) -> Site:
        shape, edges = self._outline.shape, None if is_cut else self._outline.edges(reversed_pin)
        sinks, neighbours = list(map(self._fronts.countersink, range(len(shape.radii)))), None
        if edges is None and isinstance(shape, PlateShape) and (shape.width or len(sinks) > 1):
            neighbours = Neighbours(shape, hole, self._fronts.t, sinks, self._outline.shares)
        return Site(
            d=2 * self._outline.shape.radii[hole],
            t=self._fronts.t,
            edges=edges,
            countersink=self._fronts.countersink(hole),
            residual=self._holes.residual.profiles[hole][0] if self._holes.residual else None,
            method=_SOLID_METHODS.get(self._method, "best"),
            neighbours=neighbours,
        )

    def at_points(self, cracks: Cracks) -> Rows:
        """The function from cracks like these, of any sizes within their limits, to their rows."""
        plane, t = self._plane_k(cracks), self._fronts.t
        if not (groups := _part_through(cracks)):
            return lambda now: plane([crack.c for crack in now])
        alone = [self._alone(cracks, group) for group in groups]
        if not self._is_compounded(cracks) and self._alone_problem(cracks, groups[0]) == self._problem:
            return alone[0].solid
        crack_of_point = np.repeat(np.arange(len(cracks)), [crack.points for crack in cracks])
        solid_cracks = [i for group in groups for i in range(len(cracks))[group]]
        solid_points = np.isin(crack_of_point, solid_cracks)
        repeats = [cracks[i].points for i in solid_cracks]
        shares = np.ones((sum(repeats), REVERSED + 1))
        shares[:, [BEARING, REVERSED]] = np.repeat(
            [[self._outline.shares[cracks[i].hole] * bool(self._holes.pins)] for i in solid_cracks],
            repeats,
            0,
        )

        sites, solid = [self.site(cracks[i].hole, cracks) for i in solid_cracks], self._solid(cracks, alone)
        ends = np.cumsum([0, *repeats])
        shed = None if self._face is None else ShedBending(self._outline.shape, cracks, self._face)

        def k(now: Cracks) -> FloatArray:
            lengths = [crack.equivalent_length(t) for crack in now]
            rows = plane(lengths)[crack_of_point]
            own = solid(now)
            through = np.concatenate([each.plane(lengths[each.cracks]) for each in alone]).repeat(repeats, 0)
            if own.shape[1] < rows.shape[1]:
                own, through = own[:, _SAME_BOTH_WAYS], through[:, _SAME_BOTH_WAYS]
            scale, ratio = shares[:, : rows.shape[1]], own[:, :1] / through[:, :1]
            rises = rows[solid_points, TENSION] / through[:, TENSION] - 1
            found = scale * own + (rows[solid_points] - scale * through) * ratio
            if shed:
                openings, sums = np.zeros(len(now)), np.add.reduceat(own, ends[:-1])
                openings[solid_cracks] = sums[:, BENDING] / sums[:, TENSION]
                felt = shed.shares(np.array(lengths), openings)
            for i, site, first, last in zip(solid_cracks, sites, ends, ends[1:], strict=False):
                lone, place = own[first:last, :BEARING], now[i].place
                if shed:
                    of_cracks = rises[first] - self._uncracked_rise(site, place, lengths[i])
                    found[first:last, BENDING] = lone[:, BENDING] + of_cracks * lone @ felt[i]
                if site.neighbours and (shed or self._fronts.feels_thickness):
                    found[first:last] += self._of_neighbours(site, place, lengths[i], lone, found.shape[1])
            rows[solid_points] = found
            return rows

        return k

    def _solid(self, cracks: Cracks, alone: list[_Alone]) -> Rows:
        """The 3D rows of the part-through cracks. Truncated fronts cost little more together than alone."""
        batches: dict[bool, list[int]] = {}
        sites = [self.site(crack.hole, cracks) for crack in cracks]
        for i, (crack, site) in enumerate(zip(cracks, sites, strict=True)):
            plain = not (site.edges or site.residual or crack.flipped or crack.z or crack.side == BOTH)
            if plain and isinstance(crack, TruncatedFlaw):
                batches.setdefault(bool(site.countersink), []).append(i)

        def k(now: Cracks) -> FloatArray:
            found: dict[int, FloatArray] = {}
            for batch in batches.values():
                own = cast(list[TruncatedFlaw], [now[i] for i in batch])
                rows = lone_corner_k([sites[i] for i in batch], own, np.array([x.angles for x in own]))
                found.update(zip(batch, rows, strict=True))
            return np.concatenate(
                [found[x.cracks.start] if x.cracks.start in found else x.solid(now[x.cracks]) for x in alone]
            )

        return k

    def _uncracked_rise(self, site: Site, place: Place, length: float) -> float:
        """The share by which the holes and edges that a site lacks raise the K of this crack in tension."""
        if not site.neighbours:
            return 0.0
        x, rise = self._rise(place)
        return float(np.interp(FELT_AT * length, x, rise))

    def _of_neighbours(
        self, site: Site, place: Place, length: float, k: FloatArray, columns: int
    ) -> FloatArray:
        """What they add to rows of this many columns, given those of tension and bending."""
        assert site.neighbours
        added = np.zeros((len(k), REVERSED + 1))
        added[:, :RESIDUAL] = k @ site.neighbours.added(place[1], length)
        added[:, BEARING] = added[:, REVERSED] = added[:, BEARING] * bool(self._holes.pins)
        return added[:, :columns]

    def by_crack(self, cracks: Cracks) -> KByCrack:
        """The same for each crack apart. A through crack has a row near each face, z = 0 and z = t."""
        at_points, ends = self.at_points(cracks), itertools.accumulate((x.points for x in cracks), initial=0)
        own = list(itertools.starmap(slice, itertools.pairwise(ends)))

        def k(now: Cracks) -> list[FloatArray]:
            apart = zip(now, map(at_points(now).__getitem__, own), strict=True)
            return [rows if crack.a else self._near_faces(rows[0], crack, now) for crack, rows in apart]

        return k

    def _plane_k(self, cracks: Cracks) -> KOfLengths:
        tips = tuple(crack.place for crack in cracks)
        if self._outline.has_curves(cracks):
            return curves_k(self._problem, tips, cracks[0].side == BOTH)
        return stepwise_k(self._problem, tips, cut_ligaments(cracks))

    def _is_compounded(self, cracks: Cracks) -> bool:
        """Whether a part-through crack has neighbours, holes or cracks, that its 3D solution lacks."""
        groups, lone = _part_through(cracks), len(self._outline.numbers) == 1 and not cut_ligaments(cracks)
        return bool(groups) and not (lone and cracks[groups[0]] == cracks)

    def _alone_problem(self, cracks: Cracks, group: slice) -> PlaneProblem:
        """The plane problem of what the 3D solution of these cracks takes."""
        problem, hole = self._problem, cracks[group][0].hole
        edges = self.site(hole, cracks).edges
        return PlaneProblem(
            self._outline.solid_shape if edges else PlateShape((0.0,), problem.shape.radii[hole : hole + 1]),
            problem.pins and PinLoad("cos2", (1.0,), problem.pins.restraint),
            problem.reverses and edges != self.site(hole, cracks, reversed_pin=True).edges,
            problem.residual and ResidualLoad(problem.residual.profiles[hole : hole + 1]),
            problem.method if len(problem.shape.radii) == 1 else "best",
            problem.fineness,
        )

    def _alone(self, cracks: Cracks, group: slice) -> _Alone:
        own, problem = cracks[group], self._alone_problem(cracks, group)
        site = self.site(own[0].hole, cracks)
        # In a wide plate both sides are alike, and share their curves.
        sides = [crack.place[1] * (1 if site.edges else own[0].place[1]) for crack in own]
        plane = curves_k(problem, tuple((0, side) for side in sides), own[0].side == BOTH)
        pulled = solid_k(site, own, problem.fineness)
        if not problem.reverses:
            return _Alone(group, pulled, plane)
        pushed = solid_k(replace(self.site(own[0].hole, cracks, True), residual=None), own, problem.fineness)
        return _Alone(group, lambda now: np.column_stack([pulled(now), pushed(now)[:, BEARING]]), plane)

    def _near_faces(self, row: FloatArray, crack: Flaw, cracks: Cracks) -> FloatArray:
        site, pair = self.site(crack.hole, cracks).seen_from(crack.side), crack.side == BOTH
        across = [x for x in each_crack(cracks) if x.place == (crack.hole, -crack.place[1])]

        def in_wide_plate(load: int) -> float:
            pins = PinLoad("cos2", (1.0,)) if load == BEARING else None
            wide = PlaneProblem(PlateShape((0.0,), (site.d / 2,)), pins, fineness=self._problem.fineness)
            return float(curves_k(wide, ((0, RIGHT),), pair)([crack.c])[0, load])

        share = self._outline.shares[crack.hole]
        other = across[0].equivalent_length(site.t) if across else 0.0
        rows = straight_front_k(site, crack.c, other, pair, row[:REVERSED], in_wide_plate, share)
        if site.neighbours and self._fronts.feels_thickness:
            lone = rows[:, :BEARING] / (1 + self._uncracked_rise(site, crack.place, crack.c))
            rows[:, BENDING] = lone[:, BENDING]
            rows += self._of_neighbours(site, crack.place, crack.c, lone, REVERSED)
        if len(row) == REVERSED:
            return rows
        # A reversed pin has the same pressure, so its K differs by that of a tension.
        pushed = rows[:, BEARING] - (row[BEARING] - row[REVERSED]) * rows[:, TENSION] / row[TENSION]
        if site.countersink and isinstance(site.edges, LugRim):  # but for the moment that the ligaments carry
            site, row = (
                self.site(crack.hole, cracks, reversed_pin=True),
                row[[TENSION, BENDING, REVERSED, RESIDUAL]],
            )
            pushed = straight_front_k(site, crack.c, other, pair, row, in_wide_plate, share)[:, BEARING]
        return np.column_stack([rows, pushed])

    def methods(self, path: CrackPath) -> Iterator[tuple[str, str]]:
        """The name and the accuracy of each solution that is used as cracks grow along this path."""
        cracks, pressure = path[0], self._holes.pins.pressure if self._holes.pins else ""
        compounded = self._is_compounded(cracks)
        if compounded or not all(crack.a for crack in cracks):
            name, accuracy = self._outline.k_method(self._problem.method, pressure)
            yield f"through: {name}", f"through: {accuracy}"
        # Only near an edge can the method differ along the path from that at its ends.
        along = path if self.site(cracks[0].hole, cracks).edges else (path[0], path[-1])
        for group, now in itertools.product(_part_through(cracks), along):
            for first, *others in itertools.permutations(now[group]):
                site = self.site(first.hole, cracks).seen_from(first.side)
                seen = [first, *others] * (2 if first.side == BOTH else 1)
                source = source_of(site, seen, isinstance(first, TruncatedFlaw))
                pin = f", {pressure} pin" if pressure else ""
                yield f"{first.kind}: {source.method}{pin}", f"{first.kind}: {source.accuracy}"
        if compounded:
            yield "neighbours compounded by crack area", f"compounding: {self._outline.compounding_error}"


@functools.lru_cache(maxsize=256)
def _rise_along(shape: Shape, place: Place) -> tuple[FloatArray, FloatArray]:
    """Distances from a hole, and the uncracked stress there in tension over that of a lone hole, less 1."""
    r = shape.radii[place[0]]
    x = np.expm1(np.linspace(0, np.log1p(FELT_AT * min(shape.ligaments[ligament_at(*place)] / r, REACH)), 24))
    return r * x, uncracked_stress(shape, place, r * x, "tension") / open_hole_stress(1 + x) - 1


def _part_through(cracks: Cracks) -> list[slice]:
    """The part-through cracks, in the groups that have one 3D solution."""
    if solved_together(cracks):
        return [slice(0, 2)]
    return [slice(i, i + 1) for i, crack in enumerate(cracks) if crack.kind != "through"]
