"""The life from every initial length of one through crack, from one growth curve at each stress.

Without retardation such a crack has no memory: a longer flaw starts further along the same curve.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from holecrack_core.assessment.credit import credited_lives, require_credible
from holecrack_core.checks import FloatArray
from holecrack_core.deadline import Deadline
from holecrack_core.growth.history import GrowthHistory, grow_afresh
from holecrack_core.growth.phase import ARREST, REACHED, SLOWEST, Phase
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.part.build import part_of

_LEAP = 1.25  # from a length at which the crack stops to the next that is tried
_ROOT = 4  # of the growth rate: that is nearly straight in ln(c), even where the crack all but stops
_MOST_RISE = 1.3  # of that root, from one point of the curve to the next
_CLOSEST = 5e-4  # points, in ln(c)
_PROBED_EVERY = 64  # of the flaws past the end of a phase
_PARTS = 16  # of each step between points, for the integral


class NoCurve(Exception):
    """Each flaw needs a life of its own."""


def lives_by_flaw(inputs: LifeInputs, factors: FloatArray, deadline: Deadline) -> FloatArray:
    """The credited cycles with the initial crack times each of these rising factors."""
    return credited_lives(functools.partial(_lives, factors=factors, deadline=deadline), inputs, deadline)


def _lives(inputs: LifeInputs, factors: FloatArray, deadline: Deadline) -> FloatArray:
    part, case = part_of(inputs), inputs.case
    flaw, *others = part.initial_cracks
    least = flaw.scaled(float(factors[0]))
    if others or flaw.kind != "through" or part.fronts.settled(least) != least:
        raise NoCurve
    if case.retardation != "none" or part.late_yield < math.inf:
        raise NoCurve

    def grown_from(c: float) -> GrowthHistory:
        history = grow_afresh(inputs, deadline, (replace(flaw, c=float(c)),))
        if history.share_past_table:  # a longer flaw may have too much of that
            raise NoCurve
        if case.credit == "full":
            require_credible(history, deadline)
        return history

    lengths, lives = flaw.c * factors, np.zeros(factors.size)
    if (room := lengths < min(part.ligament(flaw), case.c_final or math.inf)).any():
        lives[room] = _along_curve(grown_from, lengths[room])
    return lives


def _along_curve(grown_from: Callable[[float], GrowthHistory], lengths: FloatArray) -> FloatArray:
    """A flaw past the end of the first phase has what is left of the life then."""
    from scipy.interpolate import PchipInterpolator  # slow to import

    history, stop, wanted = grown_from(lengths[0]), -math.inf, np.log(lengths)
    while (first := history.phases[0]).event == ARREST:
        if (c := first.states[-1].sizes[0]) >= lengths[-1]:
            return np.full(lengths.size, math.inf)
        history, stop = grown_from(min(_LEAP * c, lengths[-1])), math.log(c)
    _require_failing(first.phase, lengths[lengths > first.states[-1].sizes[0]])
    lives = np.full(lengths.size, history.cycles - first.cycles[-1])
    if len(first.states) > 1:
        grown = zip(first.states, first.rates, strict=True)
        speeds = {math.log(state.sizes[0]): rate[0] / state.sizes[0] for state, rate in grown}
        logs, roots = _refined(first.phase, speeds | ({stop: 0.0} if stop > -math.inf else {}))
        if not roots[0]:
            stop, logs, roots = logs[0], logs[1:], roots[1:]
        fine = np.union1d(np.linspace(logs[:-1], logs[1:], _PARTS + 1), wanted.clip(logs[0], logs[-1]))
        steps = np.diff(fine) / PchipInterpolator(logs, roots)((fine[1:] + fine[:-1]) / 2) ** _ROOT
        lives += np.interp(wanted, fine, np.append(np.cumsum(steps[::-1])[::-1], 0.0))
    return np.where(wanted <= stop, math.inf, lives)


def _require_failing(phase: Phase, lengths: FloatArray) -> None:
    """Flaws past the end of a phase must end it at once. Where K has a peak, longer ones may last again."""
    lengths = lengths[lengths < phase.limits[0]]
    for c in lengths[::-_PROBED_EVERY]:
        if phase.usage(phase.at(np.array([c])))[0] < REACHED:
            raise NoCurve


def _refined(phase: Phase, speeds: dict[float, float]) -> tuple[FloatArray, FloatArray]:
    """Points of ln(c) from the last at which the crack stops, and the root of its relative growth at each.

    `speeds` are the points that growth has given. Those are close enough only for the life from its start.
    """
    while True:
        logs, values = np.array(sorted(speeds.items())).T
        start = np.flatnonzero(values == 0).max(initial=0)
        logs, roots = logs[start:], values[start:] ** (1 / _ROOT)
        steep = np.maximum(roots[1:], roots[:-1]) > _MOST_RISE * np.minimum(roots[1:], roots[:-1])
        if not (halved := (logs[1:] + logs[:-1])[steep & (np.diff(logs) > _CLOSEST)] / 2).size:
            return logs, roots
        for log in halved.tolist():
            state = phase.at(np.exp([log]))
            speed = phase.rates(state)[0] @ phase.block.cycles / phase.block.total / state.sizes[0]
            speeds[log] = speed * (speed > SLOWEST)
