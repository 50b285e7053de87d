"""A cracked part, as growth and failure see it: K, limits, net sections, and what follows an event."""

import functools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.k.curves.published import PUBLISHED
from holecrack_core.k.plane.shapes import Place
from holecrack_core.k.response import REVERSED, TRANSVERSE, Response, Superposed
from holecrack_core.part import mode_two, other_places
from holecrack_core.part.contact_k import ContactK
from holecrack_core.part.contact_response import OpenHole
from holecrack_core.part.crack import (
    LEFT,
    RIGHT,
    SIDES,
    CrackPath,
    Cracks,
    Flaw,
    cut_ligaments,
    each_crack,
    with_crack,
)
from holecrack_core.part.direction_k import ACCURACY, DirectionK
from holecrack_core.part.event import TABLE_ROUNDING, Assumption, Event, Gap, Limit, Usage, table_end
from holecrack_core.part.fronts.whole import Rows, WholeFronts
from holecrack_core.part.holes.holes import Holes
from holecrack_core.part.initial import initial_cracks
from holecrack_core.part.link_up import LIGAMENT_FAILURES, LinkUp
from holecrack_core.part.outlines.outline import Load, Outline
from holecrack_core.part.unit_k import UnitK
from holecrack_core.part.user_beta import UserBeta
from holecrack_core.profile import Profile

_EDGE_CRACK = 1e-3  # radii: so short that its K is that of an edge crack under the stress at the bore
# The longest step of ln(size) in the integration. A user's table may have narrow features.
_STEP, _STEP_IN_CONTACT, _STEP_OF_MANY, _STEP_OF_TABLE = 0.1, 0.16, 0.13, 0.03
_STEPS_A_ROW = 30  # between the rows of a user's beta table, where they are far apart and K is costly
_NEARLY = 1.005  # a crack that would break through if this much deeper is about to
_GENERAL_YIELD = Event("ligament yield", words="The ligament ahead of {where} yields, as do those beside it.")

Solution = Callable[[Cracks], Response]


class Part:
    """An `outline`, what is in its `holes`, and the `fronts` of its cracks."""

    def __init__(
        self,
        inputs: LifeInputs,
        outline: Outline,
        holes: Holes,
        fronts: WholeFronts,
        beta: UserBeta | None,
        plain: Callable[[], "Part"] | None = None,
    ) -> None:
        self._plain = plain  # the part with open holes, where its K is costly and serves this one too
        self._at_open_holes = functools.lru_cache(maxsize=2)(self._new_at_open_holes)
        self.inputs, self.case = inputs, inputs.case
        self.outline, self.holes, self.fronts = outline, holes, fronts
        self.link_up, self._unit_k = LinkUp(inputs, outline, fronts), UnitK(inputs, outline, holes, fronts)
        self._direction_k = DirectionK(outline, holes.pins, fronts, inputs.fineness)
        self._beta = beta and beta.read_at(self.link_up.length)
        self._unbounded = self.case.d is None and inputs.holes is None  # a user's beta is all that there is
        self._cones = {
            (hole, side): lost
            for hole in range(len(outline.numbers))
            for side in SIDES
            if (lost := fronts.lost_to_cone(hole))
        }
        self.contact = ContactK(inputs, outline, holes, self._uncracked_stress) if holes.has_contact else None

    @functools.cached_property
    def initial_cracks(self) -> Cracks:
        """The cracks that a life starts with, the lead crack first."""
        return initial_cracks(self.inputs, self.outline, self.fronts, self.link_up, self.require_room)

    @property
    def changes_shape(self) -> bool:
        """Whether more changes with growth than the length of the first crack."""
        first, *others = self.initial_cracks
        return self.case.kinds != ("through",) or bool(
            others or self.link_up.most or self.fronts.settled(first).a
        )

    @property
    def initial_cuts(self) -> frozenset[int]:
        """The ligaments that are cut from the start."""
        return self.outline.tabled_cuts

    @property
    def is_costly(self) -> bool:
        """Whether a second life costs as much as the first, as K is solved at every step."""
        return not self.outline.has_curves(self.initial_cracks)

    @property
    def residual(self) -> Profile | None:
        """The residual stress that is given."""
        return self.holes.bores[self.outline.main_hole].residual

    @functools.cached_property
    def residual_compression(self) -> float:
        """The size of the largest compressive stress that is locked in beside a hole; 0 for none."""
        given = [-float(bore.residual.stress.min()) for bore in set(self.holes.bores) if bore.residual]
        return max(0.0, *given, self.contact.residual_compression if self.contact else 0.0)

    @property
    def late_yield(self) -> float:
        """The cycles until a late load may first change a hole; infinite if none does."""
        return self.contact.late_yield if self.contact and not self.inputs.before_late_loads else math.inf

    # K

    def solution(self, cracks: Cracks, once: bool = False) -> Solution:
        """The function from cracks like these, of any sizes within their limits, to K at their fronts.

        If it is wanted only `once`, for these very cracks, nothing is simplified for speed.
        """
        respond = self._in_contact(cracks, once) if self.contact else self._at_open_holes(cracks)
        if not self.fronts.feels_thickness:
            return respond
        return lambda now: self.fronts.driving(now, respond(now))

    def _new_at_open_holes(self, cracks: Cracks) -> Callable[[Cracks], Superposed]:
        by_crack = self._unit_k.by_crack(cracks) if self.fronts.feels_thickness else lambda now: []
        by_crack = self._beta.applied_by_crack(by_crack) if self._beta else by_crack
        rows = self.fronts.point_k(cracks, self._k_at_points(cracks), by_crack)
        added = self._superposed(cracks, rows)
        return added if self.outline.has_curves(cracks) else functools.lru_cache(maxsize=2)(added)

    def _superposed(
        self, cracks: Cracks, rows: Rows, points: Sequence[int] = ()
    ) -> Callable[[Cracks], Superposed]:
        if len(self.inputs.loading.unit_load) <= TRANSVERSE:
            return lambda now: Superposed(rows(now))
        transverse = self._direction_k.transverse(cracks, points or self.fronts.points(cracks))
        return lambda now: Superposed(found := rows(now), transverse(now, found))

    def _in_contact(self, cracks: Cracks, once: bool) -> Solution:
        assert self.contact
        points, beta, unit_k = self.fronts.points(cracks), self._beta, self._unit_k
        added: Callable[[Cracks], Superposed] = _not_needed
        if self.case.bending or self.fronts.feels_thickness or any(crack.a for crack in cracks):
            at_points = self._direction_k.with_turned_pin(cracks, unit_k.at_points(cracks))
            added = self._superposed(cracks, self.fronts.point_k(cracks, at_points, unit_k.by_crack(cracks)))
            added = self._plain()._at_open_holes(cracks) if self._plain else added

        def open_hole(now: Cracks) -> OpenHole:
            return OpenHole(added(now), points)

        sites = [unit_k.site(crack.hole, cracks) for crack in cracks]
        respond = self.contact.solution(cracks, sites, open_hole, None if once else self.initial_cracks)
        return (lambda now: beta.applied_in_contact(respond(now), now, points)) if beta else respond

    def _k_at_points(self, cracks: Cracks) -> Rows:
        built_in = functools.partial(self._unit_k.at_points, cracks)
        return (
            self._beta.applied_to(built_in)
            if self._beta
            else self._direction_k.with_turned_pin(cracks, built_in())
        )

    def bore_stresses(self, loads: FloatArray) -> FloatArray:
        """The elastic stress that each load puts on the uncracked bore, at the mouth of each crack."""
        return self._at_bore.applied(loads * self._concentration[[0, 1, 2, 0, 0][: len(loads)]])

    @functools.cached_property
    def _concentration(self) -> FloatArray:
        return self.fronts.concentration(self.outline.main_hole)

    @functools.cached_property
    def _at_bore(self) -> Superposed:
        size = _EDGE_CRACK * min(self.outline.shape.radii)
        cracks = tuple(replace(crack.through(), c=size) for crack in self.initial_cracks)
        straight = WholeFronts(self.inputs).point_k(cracks, self._k_at_points(cracks), lambda now: [])
        per_k = 1 / (1.1215 * math.sqrt(math.pi * size))
        return self._superposed(cracks, lambda now: per_k * straight(now), [1] * len(cracks))(cracks)

    def k_methods(self, path: CrackPath) -> Iterator[tuple[str, str]]:
        """The name and the accuracy of each K solution that was used along one phase of growth."""
        yield from self._of_directions(path[0])
        if self._beta:
            yield from self._beta.methods()
            if not self._beta.needs_built_in:
                return
        if not self.contact or any(crack.a for crack in path[0]):
            yield from self._unit_k.methods(path)
        yield from self.fronts.k_methods(path[0])
        if self.contact:
            yield from self.contact.methods(path[0])

    def _of_directions(self, cracks: Cracks) -> Iterator[tuple[str, str]]:
        case = self.case
        if case.is_turned:
            worst = ", the worst place" * bool(self.inputs.places)
            yield f"mode I of a straight crack at crack_angle = {case.place:g}{worst}", ""
        if (case.is_turned or case.transverse) and (
            self._direction_k.has_cone or any(crack.a for crack in cracks)
        ):
            yield (
                "other directions of load by crack area and stress gradient",
                f"other directions: {ACCURACY}",
            )

    # Limits

    def ligament(self, crack: Flaw) -> float:
        """The length of metal from the crack's hole to the boundary that it grows toward, or infinity."""
        return self.outline.shape.ligaments[crack.ligament]

    def longest(self, crack: Flaw) -> float:
        """The longest c for which K is found."""
        return math.inf if self._unbounded else self.outline.longest(crack)

    def require_room(self, label: str, crack: Flaw) -> None:
        """Refuse a crack that is too long, or too short, for the solutions."""
        if not self._unbounded:
            self.outline.require_room(label, crack)

    def longest_step(self, cracks: Cracks) -> float:
        """Of ln(size), in the integration. It is along the path of all the fronts, so many take less each."""
        if self.outline.has_curves(cracks):
            return _STEP_OF_TABLE if self._beta else _STEP_IN_CONTACT if self.contact else _STEP
        of_table = max(_STEP_OF_TABLE, self._beta.closest_rows / _STEPS_A_ROW) if self._beta else math.inf
        step = min(of_table, _STEP_OF_MANY)
        return step * math.sqrt(sum(len(crack.sizes) for crack in self.initial_cracks))

    def limits(self, cracks: Cracks, index: int) -> list[Limit]:
        """For each front of one of the cracks, the size at which the phase ends, and why."""
        crack = cracks[index]
        found = [self._length_limit(crack), *self.fronts.depth_limits(crack, self.longest(crack))]
        return [Limit(float(size), event._replace(crack=index)) for size, event in found]

    def _length_limit(self, crack: Flaw) -> Limit:
        """The first c at which growth must stop."""
        limits = []
        if self.case.c_final:
            behind = self.length(crack) - crack.c
            limits.append(Limit(max(self.case.c_final - behind, crack.c), Event("final size")))
        if not self._unbounded:
            limits.append(self.outline.limit(crack))
        if (residual := self.holes.bores[crack.hole].residual) is not None:
            r = self.outline.shape.radii[crack.hole]
            residual.require_reach(crack.c / r)
            limits.append(
                Limit(residual.x_over_r[-1] * r * TABLE_ROUNDING, table_end("residual stress profile"))
            )
        if self._beta:
            limits.append(self._beta.limit(crack))
        return min(limits, key=lambda limit: limit.size)

    def shape_usages(self, cracks: Cracks) -> Iterator[Usage]:
        """How near each crack is to a shape that has no solution, and facing cracks are to meeting."""
        for index, crack in enumerate(cracks):
            for share, event in self.fronts.shape_usages(crack, self._length_limit) if crack.a else ():
                yield Usage(share, event._replace(crack=index) if index else event)
        facing = [gap for gap in self.gaps(cracks) if len(gap.cracks) > 1] if len(cracks) > 1 else ()
        if facing:
            width, (first, _) = min(facing, key=lambda gap: gap.width / self.ligament(cracks[gap.cracks[0]]))
            most, event = self.outline.limit(cracks[first])
            yield Usage((self.ligament(cracks[first]) - width) / most, event._replace(crack=first))

    # Failure, and what follows it

    def net_stresses(self, cracks: Cracks, load: Load) -> dict[str, float]:
        """By the name of each way to yield, the yield stress at which this load just causes it."""
        return self.outline.net_stresses(self._lost(cracks), cut_ligaments(cracks), load)

    def yield_stresses(self, cracks: Cracks, load: Load) -> list[tuple[float, Event]]:
        """The same with their events, and that of a cracked ligament which cannot shed its load."""
        lost, cut = self._lost(cracks), cut_ligaments(cracks)
        found = [(stress, Event(name)) for name, stress in self.outline.net_stresses(lost, cut, load).items()]
        stress, ligaments = self.outline.yielding_run(lost, cut, load)
        within = (i for j in ligaments for i, crack in enumerate(cracks) if crack.ligament == j)
        if (index := next(within, None)) is not None:
            found.append((stress, _GENERAL_YIELD._replace(crack=index)))
        return found

    def _lost(self, cracks: Cracks) -> dict[Place, float]:
        return self._cones | {crack.place: self.fronts.lost_length(crack) for crack in each_crack(cracks)}

    def _uncracked_stress(self, load: Load) -> float:
        return max(self.net_stresses((), load).values())

    def gaps(self, cracks: Cracks) -> list[Gap]:
        """The ligaments that plastic zones may span. They are the same ones throughout a phase."""
        return self.link_up.gaps(cracks)

    def after(self, cracks: Cracks, event: Event) -> Cracks | None:
        """The cracks that go on after an event; None if it ends the life."""
        crack = cracks[event.crack]
        if changed := self.fronts.after(crack, event):
            if len(cracks) > 2 and not self.case.a_final:
                cracks = tuple(map(self._hastened, cracks))
            return with_crack(cracks, event.crack, changed)
        if not cuts_ligament(cracks, event):
            return None
        if not (going_on := self.link_up.after_failure(cracks, crack.ligament, self.initial_cracks)):
            return None
        lead = self.link_up.followed(going_on, self.initial_cracks[0].place) or 0
        return (going_on[lead], *going_on[:lead], *going_on[lead + 1 :])

    def _hastened(self, crack: Flaw) -> Flaw:
        """Like cracks change their fronts at nearly one time. One that is about to does so now."""
        if crack.cuts_both_faces:
            return crack
        ahead = self.fronts.settled(crack.grown_to([crack.c, *(_NEARLY * a for a in crack.sizes[1:])]))
        return crack if ahead.stage == crack.stage else ahead

    def lengthened(self, cracks: Cracks, index: int, length: float) -> tuple[Cracks, int]:
        """The cracks, and which is that one now, with the ligaments cut that it crosses to be this long."""
        while True:
            crack, spans = cracks[index], self.outline.shape.spans
            beyond, start = crack.ligament + crack.place[1], self.length(crack) - crack.c
            if length - start < self.ligament(crack) or not 0 <= beyond < len(spans):
                return cracks, index
            if self.case.method in PUBLISHED or not self.outline.may_cut(crack.ligament):
                return cracks, index
            cracks = self.link_up.with_cut(each_crack(cracks), cut_ligaments(cracks) | {crack.ligament})
            index = self.link_up.followed(cracks, crack.place) or 0
            if length <= (start := self.length(cracks[index]) - cracks[index].c):
                raise OutOfRange(f"c = {length:g} ends in a hole, whose far side is at {start:g}.")
            cracks = with_crack(cracks, index, cracks[index].through())

    # Reports

    def length(self, crack: Flaw) -> float:
        """The c that is reported, and that c_final is compared with."""
        return self.link_up.length(crack)

    def where(self, crack: Flaw) -> str:
        """The crack and its length, for a sentence."""
        length = f"{self.length(crack):.4g} {self.case.length_unit}"
        if not self.outline.names_cracks:
            return f"{'c_other' if crack.side == LEFT else 'c'} = {length}"
        name = f"{self.outline.numbers[crack.hole]} {SIDES[crack.place[1]]}"
        return f"c = {length} (crack {name}, {self.outline.ligament_name(crack.ligament)})"

    def shown(self, cracks: Cracks, follow: str | None = None) -> tuple[int | None, int | None]:
        """The lead crack, or that named, and the one across its hole; after link-up, the ends that go on."""
        hole, side = place = self._named(follow) if follow else self.initial_cracks[0].place
        own, other = (self.link_up.followed(cracks, each) for each in (place, (hole, -side)))
        return own, None if other == own and cracks[0].side else other

    def _named(self, follow: str) -> Place:
        words, numbers = follow.strip().casefold(), self.outline.numbers
        hole, side = self.initial_cracks[0].place
        may_have_other = self.outline.names_cracks or self.link_up.most or self.case.c0_other
        if words == "c" or (words == "c_other" and may_have_other):
            return hole, side * (1 if words == "c" else -1)
        match = re.fullmatch(r"(?:hole|crack)?\s*(\d{1,4})[\s,_-]*(l|left|r|right)", words)
        if not (match and self.outline.names_cracks and int(match[1]) in numbers):
            known = f'Give the number of a hole, from 1 to {len(numbers)}, and its side, such as "1 left".'
            if not self.outline.names_cracks:
                known = f"Known: c{', c_other' if may_have_other else ''}."
            raise BadInput(f'crack "{follow.strip()[:40]}" is unknown. {known}')
        return numbers.index(int(match[1])), LEFT if match[2][0] == "l" else RIGHT

    def warnings(self, paths: Sequence[CrackPath]) -> Iterator[str]:
        """What the reader of any result should know of the part, given the cracks along each phase."""
        yield from self.holes.warnings()
        if self.contact:
            yield from self.contact.warnings(paths)
            if self._cones and self.contact.all_yielded:
                yield (
                    "The compression that yield leaves is credited only below the countersink, and there as "
                    "at a straight hole, which no test backs. A flaw that starts on the cone may grow sooner."
                )
        yield from self.outline.warnings(paths)
        if self.case.is_turned:
            yield from mode_two.warnings(self.inputs, self.outline.shape, self.holes.pins, paths)
        yield from self._direction_k.warnings(paths, self.inputs)
        yield from other_places.warnings(self.inputs)
        if self._beta:
            yield from self._beta.warnings(paths)
        yield from self.fronts.start_warnings(self.initial_cracks)
        yield from self.link_up.warnings(self.initial_cracks)
        yield from self.fronts.warnings(paths, lambda cracks: self._unit_k.by_crack(cracks)(cracks))

    def assumptions(self) -> Iterator[Assumption]:
        """The rules that no test backs, and that may add to a result."""
        yield from self.holes.assumptions()
        yield from self.link_up.assumptions()
        yield from other_places.assumptions(self.inputs)
        if self.case.pop_through == "yes" and set(self.case.kinds) != {"through"}:
            words = "The crack pops through and goes on, which no test backs. Without that, {figure}."
            yield Assumption(words, lambda inputs: inputs.changed(pop_through="no"), "pops_through")
        if (method := self.case.method) not in ("best", "exact"):
            yield Assumption(
                f'Method "{method}" gives a low K here. With the best, {{figure}}.',
                lambda inputs: inputs.changed(method="best"),
            )


def _not_needed(cracks: Cracks) -> Superposed:
    """The K at open holes, where the contact in the plane takes all the load."""
    return Superposed(np.zeros((len(cracks), REVERSED)))


def cuts_ligament(cracks: Cracks, event: Event) -> bool:
    """Whether an event is the failure of the ligament that its crack grows in."""
    pops = event.name == "fracture" and cracks[event.crack].kind != "through"
    return event.name in LIGAMENT_FAILURES and not pops
