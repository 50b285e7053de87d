"""The scatter of life, by Monte Carlo over the initial flaw, the growth rate and the stress."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from holecrack_core.assessment.by_flaw import NoCurve, lives_by_flaw
from holecrack_core.assessment.credit import credited, life_question, require_credible
from holecrack_core.assessment.many_flaws import MOST_DRAWS, fitted_lives
from holecrack_core.assessment.outcome import Outcome, outcome_of_life
from holecrack_core.checks import FloatArray, choice, in_range
from holecrack_core.deadline import Deadline, TooSlow
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.growth.history import grow_afresh, history_of
from holecrack_core.inputs.case import Case
from holecrack_core.inputs.life_inputs import LifeInputs, life_inputs
from holecrack_core.materials.material import Material
from holecrack_core.numerics.response_surface import from_curves, interpolated
from holecrack_core.part.build import part_of
from holecrack_core.part.crack import Cracks
from holecrack_core.profile import Profile
from holecrack_core.spectra.spectrum import Spectrum

MAX_SAMPLES = 5_000_000
_COARSE, _MOST_BIAS = 0.5, 0.05  # the fineness of the sampled lives of a joint, and the most error allowed it
_MOST_LIVES, _MOST_SLOW_LIVES = 400, 130  # to interpolate between; slow ones are part-through, with contact
# A growth curve ignores the order of a block's rows. So it serves only if all but a rare share of the lives
# last so many blocks. It is not tried unless one does that is so many standard deviations up in both factors.
_RARE, _BLOCKS, _SEVERE = 0.001, 100, 2.2
_FEW_BOUNDED = 0.005  # of the samples
_ROUGH = (
    "Life changes so sharply with the flaw and the stress, as it does where cracks nearly stop or fail at "
    "once, that these lives are rough. Such percentiles were up to 2.4% too long and 5.3% too short."
)
FLAWS = ("together", "separate")


@dataclass(frozen=True, eq=False)
class Scatter:
    """Sampled lives in cycles, shortest first; infinite where the cracks stop.

    `bounded` is the share of them, next to arrest or to failure at once, that are lower bounds.
    """

    cycles: FloatArray
    bounded: float
    warnings: tuple[str, ...] = ()  # of the interpolation; those of the median life apply too

    def life_at(self, probability: ArrayLike) -> FloatArray:
        """The cycles by which this share of the samples has failed."""
        rank = np.ceil(in_range("probability", probability, 0, 1) * self.cycles.size - 1e-9).astype(int)
        return np.asarray(self.cycles[np.maximum(rank - 1, 0)])

    def probability(self, cycles: ArrayLike) -> FloatArray:
        """The share of the samples that has failed by these cycles."""
        return np.asarray(
            np.searchsorted(self.cycles, in_range("times", cycles, 0), side="right") / self.cycles.size
        )


def life_scatter(
    case: Case,
    material: Material | str,
    flaw_cov: float,
    rate_cov: float,
    stress_cov: float,
    spectrum: Spectrum | None = None,
    residual: Profile | None = None,
    beta: ArrayLike | None = None,
    samples: int = 100_000,
    seed: int = 0,
    holes: ArrayLike | None = None,
    flaws: str = "together",
) -> Scatter:
    """Lives under three independent lognormal factors of median 1, given by coefficient of variation.

    One scales all initial crack sizes, one the growth rate, and one all applied stresses. Life is inversely
    as the rate; over the other two it is interpolated between full lives. `flaw_cov` and `rate_cov` are 0
    to 2, and `stress_cov` 0 to 0.5. `samples` is 1,000 to 5,000,000. The other arguments are those of `grow`.

    With `flaws` "separate", each hole of a joint draws its own factor on its cracks, and the lives are the
    times to first link-up (unless the case gives `ligaments`): see docs/methods/joints.md.

    >>> case = Case(length_unit="mm", stress_unit="MPa", d=6, c0=1, c_final=9, tension=100, stress_ratio=0)
    >>> lives = life_scatter(case, "7075-T6", 0, 0.2, 0)
    >>> round(float(lives.life_at(0.8413) / lives.life_at(0.5)), 2)  # exp(sqrt(ln 1.04))
    1.22
    """
    inputs, deadline = life_inputs(case, material, spectrum, residual, beta, holes), Deadline()
    covs = {"flaw_cov": (flaw_cov, 2.0), "stress_cov": (stress_cov, 0.5), "rate_cov": (rate_cov, 2.0)}
    spreads = np.sqrt(np.log1p([in_range(name, cov, 0, most) ** 2 for name, (cov, most) in covs.items()]))
    in_range("samples", samples, 1000, MAX_SAMPLES)
    in_range("seed", seed, 0)
    random = np.random.default_rng(seed)
    logs, part = spreads[:, None] * random.standard_normal((3, samples)), part_of(inputs)
    cracks, flaw_logs = part.initial_cracks, logs[:1, :MOST_DRAWS]
    if separate := choice("flaws", flaws, FLAWS) == "separate":
        if len({crack.hole for crack in cracks}) < 2:
            raise BadInput(
                'flaws "separate" needs cracks at two or more holes: give holes, or secondary_flaw.'
            )
        inputs = inputs.changed(ligaments=case.ligaments or 0)
        flaw_logs = spreads[0] * random.standard_normal((len(part.outline.numbers), flaw_logs.size))

    @functools.cache
    def life(stress: float, sampled: Cracks, fineness: float = 1.0) -> float:
        try:
            return _life(replace(inputs.stressed(stress), fineness=fineness), sampled, deadline)
        except OutOfRange as refusal:
            flaw = max(new.c / old.c for new, old in zip(sampled, cracks, strict=True))
            raise type(refusal)(
                f"With the flaw times {flaw:.3g} and the stress times {stress:.3g}: {refusal}"
            ) from None

    def life_at(log_flaw: float, log_stress: float) -> float:
        return life(math.exp(log_stress), tuple(each.scaled(math.exp(log_flaw)) for each in cracks))

    if part.is_costly:
        factors = np.broadcast_to(np.exp(flaw_logs), (len(part.outline.numbers), flaw_logs.shape[1]))
        fine, coarse = life(1.0, cracks), life(1.0, cracks, _COARSE)
        alike = 0 < coarse < math.inf and abs(fine / coarse - 1) < _MOST_BIAS

        def quick_life(stress: float, sampled: Cracks) -> float:
            """A coarse life, less the error that it has at the median."""
            return life(stress, sampled, _COARSE) * fine / coarse if alike else life(stress, sampled)

        if (lives := fitted_lives(part, quick_life, factors, logs[1], random)) is not None:
            return Scatter(np.sort(lives * np.exp(-logs[2])), 0.0)
    if separate:
        raise OutOfRange(
            'With flaws "separate", the sampled lives are too irregular to estimate, as when some fail at '
            'once or stop at the threshold. Give less scatter, or use_threshold = "no".'
        )
    slow = part.contact and any(crack.a for crack in cracks)
    most = _MOST_SLOW_LIVES if slow else _MOST_LIVES
    lives, bounded = _over_flaw_and_stress(inputs, life_at, logs[:2], most, deadline)
    rough = life.cache_info().currsize >= most or bounded > _FEW_BOUNDED
    return Scatter(np.sort(lives * np.exp(-logs[2])), bounded, (_ROUGH,) * rough)


def _over_flaw_and_stress(
    inputs: LifeInputs, life: Callable[[float, float], float], logs: FloatArray, most: int, deadline: Deadline
) -> tuple[FloatArray, float]:
    """The lives at these logarithms of the two factors, and the share of them that are only bounds."""
    block = inputs.loading.block

    def curve(log_flaws: FloatArray, log_stress: float) -> FloatArray:
        return lives_by_flaw(inputs.stressed(math.exp(log_stress)), np.exp(log_flaws), deadline)

    least = _BLOCKS * block.total if block.row_cycles.size > 1 else 0.0
    if logs[0].any() and (not least or life(*_SEVERE * logs.std(axis=1)) > least):
        try:
            lives, bounded = from_curves(curve, logs)
            if np.mean((lives > 0) & (lives < least)) < _RARE:
                return lives, bounded
        except TooSlow:
            raise
        except (NoCurve, OutOfRange):
            pass  # lives of their own say which sample is refused
    return interpolated(life, logs, most)


def _life(inputs: LifeInputs, cracks: Cracks, deadline: Deadline) -> float:
    part, case = part_of(inputs), inputs.case
    for crack in cracks:
        if crack.c >= min(part.ligament(crack), case.c_final or math.inf) or crack.a >= (
            case.a_final or math.inf
        ):
            return 0.0
    plain = part.holes.plain

    def answer(trial: LifeInputs) -> Outcome:
        """The handbook's flaw is of one size, whatever the sample's."""
        sampled = trial in (inputs, plain)
        return outcome_of_life(
            grow_afresh(trial, deadline, cracks) if sampled else history_of(trial, deadline)
        )

    history = credited(replace(life_question(inputs), answer=answer), inputs).history
    assert history is not None
    require_credible(history, deadline)
    return history.cycles
