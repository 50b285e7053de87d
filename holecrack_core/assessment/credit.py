"""What a fit, cold work or a residual stress may be credited with. Their harm always counts."""

import math
import operator
from collections.abc import Callable

import numpy as np

from holecrack_core.assessment.outcome import Outcome, Question, outcome_of_life
from holecrack_core.checks import FloatArray
from holecrack_core.deadline import Deadline, TooSlow
from holecrack_core.errors import HolecrackError, OutOfRange
from holecrack_core.growth.history import GrowthHistory, history_of
from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.part.build import part_of
from holecrack_core.part.handbook_flaw import with_handbook_flaw
from holecrack_core.part.part import Part

_VALUE = operator.attrgetter("value")


def life_question(inputs: LifeInputs, deadline: Deadline | None = None) -> Question:
    """How many cycles the part lasts."""

    def answer(trial: LifeInputs) -> Outcome:
        return outcome_of_life(history_of(trial, deadline))

    return Question("life", answer, inputs.time_in_words, starts_from_flaw=True)


def credited(question: Question, inputs: LifeInputs) -> Outcome:
    """The answer with the case's `credit`: the worse of the treated hole and what it may be credited with."""
    treated, plain = question.answer(inputs), part_of(inputs).holes.plain
    if inputs.case.credit == "full" or plain is None:
        return treated
    most = question.answer(plain)
    if inputs.case.credit == "handbook" and question.starts_from_flaw and most.value < treated.value:
        most = max(most, handbook_cap(question, plain) or most, key=_VALUE)
    return min(treated, most, key=_VALUE)


def credited_lives(
    lives: Callable[[LifeInputs], FloatArray], inputs: LifeInputs, deadline: Deadline
) -> FloatArray:
    """The same for the `lives` from many flaws at once."""
    treated, plain = lives(inputs), part_of(inputs).holes.plain
    if inputs.case.credit == "full" or plain is None:
        return treated
    most = lives(plain)
    if inputs.case.credit == "handbook" and (most < treated).any():
        cap = handbook_cap(life_question(plain, deadline), plain)
        most = np.maximum(most, cap.value if cap else 0.0)
    return np.minimum(treated, most)


def credited_history(inputs: LifeInputs, deadline: Deadline | None = None) -> GrowthHistory:
    """The life that counts."""
    history = credited(life_question(inputs, deadline), inputs).history
    assert history is not None
    return history


def handbook_cap(question: Question, plain: LifeInputs) -> Outcome | None:
    """The answer for the handbook's flaw at the plain hole; None if there is no solution for that flaw."""
    try:
        return None if part_of(plain).initial_cuts else question.answer(with_handbook_flaw(plain))
    except TooSlow:
        raise  # so that no life is kept without its cap
    except HolecrackError:
        return None


def yielded_bore(part: Part) -> float | None:
    """The elastic stress at the bore, with a given profile, if the spectrum takes it past yield."""
    inputs = part.inputs
    if part.residual is None or inputs.yield_stress is None:
        return None
    at_rest = float(part.residual.stress[0])
    reached = at_rest + part.bore_stresses(inputs.loading.service_extremes)
    # A bore that has hardened holds its residual stress, though that is above the first yield.
    low, high = min(-inputs.yield_stress, at_rest), max(inputs.yield_stress, at_rest)
    past = [stress for stress in (float(reached.min()), float(reached.max())) if not low <= stress <= high]
    return max(past, key=abs, default=None)


def require_credible(history: GrowthHistory, deadline: Deadline | None = None) -> None:
    """Refuse a crack that is held only by a residual stress which the spectrum would relax."""
    if history.cycles < math.inf or (stress := yielded_bore(history.part)) is None:
        return
    plain, without = history.part.holes.plain, ""
    assert plain is not None
    try:
        if (cycles := history_of(plain, deadline, history.phases[0].phase.cracks).cycles) == math.inf:
            return
        without = f" Without it, the life is {plain.time_in_words(cycles)}."
    except TooSlow:
        raise
    except HolecrackError:
        pass  # the crack grows without the profile, until it outruns a table or the solutions
    raise OutOfRange(
        f"Only the residual stress stops the crack, but the bore would reach {stress:.3g} "
        f"{history.inputs.case.stress_unit}, so it yields and the profile does not hold.{without} "
        'credit = "handbook" gives the most that the USAF handbook credits.'
    )
