"""What follows when a ligament fails: the cracks in it join, and go on from the holes at its ends."""

import itertools
import math
from collections.abc import Collection, Iterator
from dataclasses import replace

from holecrack_core.errors import BadInput
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.plane.shapes import Place, ligament_at
from holecrack_core.part.crack import LEFT, RIGHT, SIDES, Cracks, Flaw, cut_ligaments, each_crack
from holecrack_core.part.event import Assumption, Gap
from holecrack_core.part.fronts.whole import WholeFronts
from holecrack_core.part.outlines.outline import Outline

CONTINUING_FLAW = 0.005 * 0.0254  # metres: USAF Damage Tolerant Design Handbook, 1.3.7.2.2
LIGAMENT_FAILURES = ("end of ligament", "fracture", "ligament yield", "end of growth law")


def small_flaw(kind_of_case: str, size: float, place: Place) -> Flaw:
    """A quarter circle, unless the crack of the case is through."""
    flaw = Flaw("corner", size, size, hole=place[0], side=place[1])
    return flaw.through() if kind_of_case == "through" else flaw


class LinkUp:
    """A life goes on past a cut ligament only if the case asks for it. `most` is how many a crack may cut."""

    def __init__(self, inputs: LifeInputs, outline: Outline, fronts: WholeFronts) -> None:
        self._inputs, self._outline, self._fronts, case = inputs, outline, fronts, inputs.case
        self._ligaments = outline.shape.ligaments
        self.most: float = case.ligaments or 0
        if case.ligaments is None:
            many = inputs.holes is not None or case.secondary_flaw
            self.most = math.inf if many else 1 if case.continuing_flaw else 0
        for name in ("ligaments", "continuing_flaw"):
            if getattr(case, name) and min(self._ligaments) == math.inf:
                raise BadInput(f"{name} does not apply without a ligament to cut; give w or pitch.")
        # At one hole the net section and the toughness end a life, as a ligament that yields sheds its load.
        self._is_checked = bool(self.most) or inputs.edge_yields or len(outline.numbers) > 1
        self._last_gaps: tuple[Cracks, list[Gap]] = (), []  # several checks ask in turn of the same cracks

    def gaps(self, cracks: Cracks) -> list[Gap]:
        """The metal that is left of each cracked ligament, with its longer crack first.

        A part-through crack counts with its length along the face.
        """
        last, found = self._last_gaps
        if cracks is not last:
            within: dict[int, tuple[int, ...]] = {}
            for index, crack in enumerate(cracks if self._is_checked else ()):
                other = within.get(j := crack.ligament, ())
                within[j] = (index, *other) if other and crack.c > cracks[other[0]].c else (*other, index)
            found = [
                Gap(self._metal_left(j, cracks, indices), indices)
                for j, indices in within.items()
                if self._ligaments[j] < math.inf
            ]
            self._last_gaps = cracks, found
        return found

    def _metal_left(self, ligament: int, cracks: Cracks, within: tuple[int, ...]) -> float:
        """A countersink ahead of a crack counts as a crack of the same area."""
        first, facing = cracks[within[0]], cracks[within[1]].c if within[1:] else 0.0
        if 0 <= (ahead := first.hole + first.place[1]) < len(self._outline.numbers):
            facing = max(facing, self._fronts.lost_to_cone(ahead))
        return self._ligaments[ligament] - first.c - facing

    def after_failure(self, cracks: Cracks, ligament: int, initial: Cracks) -> Cracks | None:
        """The cracks once this ligament is cut; None if the life ends there."""
        cut = cut_ligaments(cracks) | {ligament}
        run = {*range(_next_whole(cut, ligament, LEFT) + 1, _next_whole(cut, ligament, RIGHT))}
        run -= self._outline.tabled_cuts
        if len(holes := {crack.hole for crack in initial}) == 1:  # then each side of that hole has its count
            right = ligament > min(holes)
            run = {j for j in run if (j > min(holes)) == right}
        if len(run) > self.most or len(cut) == len(self._ligaments) or not self._outline.may_cut(ligament):
            return None
        return self.with_cut(each_crack(cracks), cut)

    def with_cut(self, cracks: Cracks, cut: Collection[int]) -> Cracks:
        """The cracks outside these ligaments, with at least the continuing flaw at each end of each cut."""
        found = {crack.place: crack for crack in cracks if crack.ligament not in cut}
        for j, side in itertools.product(sorted(cut), SIDES):
            if j + side not in cut and 0 <= j + side < len(self._ligaments):
                place = j - (side == LEFT), side
                crack = found.get(place, flaw := self.continuing_flaw(place))
                if self._fronts.lost_length(crack) < self._fronts.lost_length(flaw):
                    crack = replace(flaw, c=max(flaw.c, crack.c))
                found[place] = replace(crack, behind=abs(_next_whole(cut, j, -side) - j))
        return tuple(found.values())

    def continuing_flaw(self, place: Place) -> Flaw:
        """The least crack at the end of a cut."""
        case = self._inputs.case
        if case.continuing_flaw:
            return small_flaw("through", case.continuing_flaw, place)
        return self._fronts.settled(small_flaw(case.crack, CONTINUING_FLAW / self._inputs.metres, place))

    def length(self, crack: Flaw) -> float:
        """A joined crack is measured from the farthest hole that it has joined, or from the edge."""
        if not crack.behind:
            return crack.c
        spans, behind = self._outline.shape.spans, crack.cut_behind
        if crack.side == RIGHT:
            return crack.c + spans[crack.ligament][0] - spans[behind[0]][0]
        return crack.c + spans[behind[-1]][1] - spans[crack.ligament][1]

    def followed(self, cracks: Cracks, place: Place) -> int | None:
        """The crack at a place, or the end that it has become; past an edge, that is the opposite end."""
        cut, start, side = cut_ligaments(cracks), ligament_at(*place), place[1]
        if not 0 <= _next_whole(cut, start, side) < len(self._ligaments):
            side = -side
        found = _next_whole(cut, start, side), side
        every = enumerate(each_crack(cracks))
        return next((min(i, len(cracks) - 1) for i, x in every if (x.ligament, x.side) == found), None)

    def warnings(self, initial: Cracks) -> Iterator[str]:
        """Of a flaw that the case does not give."""
        case, cracked = self._inputs.case, {crack.place for crack in initial}
        if not case.secondary_flaw and self._outline.tabled_cuts and cracked - self._outline.tabled.keys():
            size = "continuing_flaw" if case.continuing_flaw else "0.005 in"
            yield f"A cut ligament in holes ends at an uncracked hole, which is given a flaw of {size}."

    def assumptions(self) -> Iterator[Assumption]:
        """That a life goes on past a cut ligament, if it may."""
        words = "Growth goes on past a cut ligament, which no test backs. Up to the first cut, {figure}."
        if not (case := self._inputs.case).secondary_flaw:
            flaw = "continuing_flaw" if case.continuing_flaw else "A flaw of 0.005 in"
            words += f" {flaw} starts only at the cut, which is not conservative: give secondary_flaw."
        if self.most:
            yield Assumption(words, lambda inputs: inputs.changed(ligaments=0), "cuts_ligament")
        if not self._is_checked and self._outline.may_cut(0):
            words = "The ligament to the edge yields, and is taken to hold. If it fails then, {figure}."
            yield Assumption(
                words, lambda inputs: replace(inputs, edge_yields=True), much=0.25, is_static=True
            )


def _next_whole(cut: Collection[int], ligament: int, side: int) -> int:
    """The first ligament from this one, going to `side`, that is not cut. It may lie off the row."""
    while ligament in cut:
        ligament += side
    return ligament
