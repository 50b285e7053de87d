"""A phase of a life: the cracks keep their kinds and places, and only their sizes change."""

import functools
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from holecrack_core.checks import FloatArray
from holecrack_core.failure import CHECKS
from holecrack_core.failure.check import CrackState, Failure, first_of_worst, fronts_of
from holecrack_core.materials.laws import LAWS
from holecrack_core.part.crack import Cracks
from holecrack_core.part.event import Event
from holecrack_core.part.part import Part, cuts_ligament

REACHED = 1 - 1e-6  # the usage at which an event has come
SLOWEST = 1e-14  # relative growth in a cycle, 1% in 10^12 cycles: a slower crack has stopped
ARREST = Event("arrest")


class Phase:
    """K, growth rates and nearness to each event, as functions of the sizes of the fronts."""

    def __init__(self, part: Part, cracks: Cracks) -> None:
        self.part, self.cracks, self.inputs = part, cracks, part.inputs
        self.loading, self.law = self.inputs.loading, self.inputs.law
        self.block, self.fronts = self.loading.block, fronts_of(cracks)
        self.start = np.array([size for crack in cracks for size in crack.sizes])
        ends = itertools.accumulate((len(crack.sizes) for crack in cracks), initial=0)
        self.fronts_of_crack = list(itertools.starmap(slice, itertools.pairwise(ends)))
        limits = [limit for index in range(len(cracks)) for limit in part.limits(cracks, index)]
        self._limits, self._limit_events = zip(*limits, strict=True)
        self.limits = np.maximum(self._limits, self.start)
        kinds = ["through" if cracks[i].cuts_both_faces else cracks[i].kind for i, _ in self.fronts]
        self.toughness = np.array([self.inputs.toughness(kind) or math.inf for kind in kinds])  # for the law
        self._checks = [check for kind in CHECKS if (check := kind.build(part, cracks))]
        has_law = self.block.total and not self.inputs.shapes_only
        self._range_used = LAWS[self.inputs.material.law].range_used if has_law else None
        self._solution = part.solution(cracks)

    def at(self, sizes: FloatArray) -> CrackState:
        """The cracks at these sizes. A trial point past a limit has the K of that limit."""
        within = np.minimum(sizes, self.limits).tolist()
        grown = zip(self.cracks, self.fronts_of_crack, strict=True)
        cracks = tuple([crack.grown_to(within[own]) for crack, own in grown])
        return CrackState(cracks, sizes, self._solution(cracks))

    def cycle_rates(self, state: CrackState, k_max: FloatArray, k_min: FloatArray) -> FloatArray:
        """Unretarded growth in each of these cycles of K."""
        return np.asarray(self.law.rate(k_max, k_min, state.sizes[:, None], self.toughness[:, None]))

    def rates(self, state: CrackState) -> FloatArray:
        """Growth in one unretarded cycle of the load, by front and level."""
        pace = self.part.fronts.pace(state.cracks)
        return self._normal_rates(state) if pace is None else pace[:, None] * self._normal_rates(state)

    def _normal_rates(self, state: CrackState) -> FloatArray:
        if self.inputs.shapes_only:
            opening = np.maximum(state.response.applied(self.loading.extremes).max(axis=1), 0)
            cubic = self.start[0] * (opening / (opening.max() or 1)) ** 3
            return np.outer(cubic, np.ones_like(self.block.cycles))
        rates = self.cycle_rates(state, *self.loading.k_cycles(state.response))
        return np.asarray(self.loading.weight * (rates[0] if len(rates) == 1 else rates.sum(axis=0)))

    def k_max(self, state: CrackState) -> FloatArray:
        """The highest K of each front in a block."""
        return np.asarray(state.k(self.loading.service_extremes).max(axis=1))

    def usage(self, state: CrackState) -> tuple[float, Event]:
        """The nearest event, and how near it is: it comes at 1."""
        found = list(zip((state.sizes / self._limits).tolist(), self._limit_events, strict=True))
        found += [check.usage(state) for check in self._checks]
        if self._range_used:
            used = self._range_used(self.law, *self.loading.k_cycles(state.response)).max(axis=(0, 2))
            found.append((float(used.max()), Event("end of growth law", *self.fronts[used.argmax()])))
        found += self.part.shape_usages(state.cracks)
        usages = [usage for usage, _ in found]
        return max(usages), found[first_of_worst(usages)][1]

    def failure(self, state: CrackState) -> Failure:
        """The first failure as the extreme loads are raised."""
        return min((check.failure(state) for check in self._checks), default=Failure(math.inf))

    def first_event(
        self, path: Callable[[float], FloatArray], start: CrackState, end: CrackState
    ) -> tuple[float, CrackState]:
        """Where along `path`, from 0 at `start` to 1 at `end`, an event comes, and the cracks there."""
        states, reached = {0.0: start, 1.0: end}, [1.0]
        near = 1e-7 if (many := len(self.cracks) > 2) else 1e-10

        @functools.cache
        def excess(x: float) -> float:
            if x not in states:
                states[x] = self.at(path(x))
            found = self.usage(states[x])[0] - 1
            if found > -near:
                reached.append(x)
            # At link-up the usage goes as one over the root of a gap, so this is nearly straight.
            return 0.0 if abs(found) < near else 1 - (1 + found) ** -2 if many else found

        def past_limit(x: float) -> float:
            return float((path(x) / self._limits).max()) - 1

        # Most phases end at a limit of size, which is found without K.
        last = brentq(past_limit, 0.0, 1.0, xtol=1e-13) if past_limit(0) < 0 < past_limit(1) else 1.0
        brentq(excess, 0.0, last if excess(last) >= 0 else 1.0, xtol=1e-9, disp=False)
        return min(reached), states[min(reached)]

    def longest_step(self, usual: float) -> float:
        """A step of ln(size): `usual`, or less where the cracks have only a short way to go."""
        way = min(math.log(self.limits[own.start] / self.start[own.start]) for own in self.fronts_of_crack)
        fineness = self.inputs.fineness  # a coarse life leaves its steps more to the estimate of their error
        return usual * min(max(way / 1.6, 0.1), 1.0) / min(fineness, fineness**2)


@dataclass(frozen=True)
class PhaseGrowth:
    """The growth through one phase, up to its `event`.

    By state: the `cycles` since the start of the life, and the mean da/dN of each front. `damage` is by
    level: the blocks of the phase that each accounts for. For `shape_drift`, see `block_order`. A `counted`
    phase was grown cycle by cycle, and has `leapt` if some cycles were taken together.
    """

    phase: Phase
    states: list[CrackState]
    cycles: list[float]
    rates: list[FloatArray]
    damage: FloatArray
    event: Event
    shape_drift: float = 0.0
    counted: bool = False
    leapt: bool = False

    def until(self, cycles: float, event: Event) -> "PhaseGrowth":
        """The growth that another event stops after these cycles. Cracks that had stopped wait for it."""
        kept = int(np.searchsorted(self.cycles, cycles, side="right"))
        by_front = np.log([state.sizes for state in self.states]).T
        last = self.phase.at(np.exp([np.interp(cycles, self.cycles, sizes) for sizes in by_front]))
        share = min((cycles - self.cycles[0]) / (self.cycles[-1] - self.cycles[0] or 1.0), 1.0)
        return replace(
            self,
            states=[*self.states[:kept], last],
            cycles=[*self.cycles[:kept], cycles],
            rates=[*self.rates[:kept], self.rates[kept - 1]],
            damage=share * self.damage,
            event=event,
        )

    @property
    def pops_through(self) -> bool:
        """Whether the event is the fracture of a part-through crack."""
        return self.event.name == "fracture" and self.phase.cracks[self.event.crack].kind != "through"

    @property
    def cuts_ligament(self) -> bool:
        """Whether the event is the failure of a ligament."""
        return cuts_ligament(self.phase.cracks, self.event)
