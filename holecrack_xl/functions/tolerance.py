"""Damage tolerance: strength, critical size, allowable stress, inspection and scatter."""

import functools
import math
from dataclasses import replace
from typing import Any

from holecrack_core.assessment.allowable import allowable_stress
from holecrack_core.assessment.inspection import inspection_interval
from holecrack_core.assessment.life import grow
from holecrack_core.assessment.scatter import FLAWS, life_scatter
from holecrack_core.assessment.strength import critical_crack, residual_strength
from holecrack_core.checks import FloatArray
from holecrack_core.errors import OutOfRange
from holecrack_xl.calls import life_arguments as common
from holecrack_xl.calls import life_tables
from holecrack_xl.calls.registry import Example, Group, integer, number, option, table, worksheet
from holecrack_xl.calls.tables import Column, numeric_list

PROBABILITIES = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999)
_OF_A_LIFE = ("case", "material", "spectrum", "residual", "beta", "holes")
_MOST_TIMES = 10_000
_INPUTS = (common.CASE, common.MATERIAL)
_EXAMPLE = (common.EXAMPLE_CASE, common.EXAMPLE_MATERIAL)
_times = functools.partial(numeric_list, column=Column("cycles", "times?|n|life", "count"))

worksheet(
    "CRITICAL_CRACK",
    Group.LIFE,
    "The length c, in the case's length_unit, at which the spectrum's peak (or limit_load) fails the part: "
    "by fracture, or yield of the net section or a ligament. The final sizes of the case do not stop it.",
    *_INPUTS,
    *common.LOADING,
    common.HOLES,
    example=Example((*_EXAMPLE, *common.EXAMPLE_LOADING), 90 / math.pi, "Closed form: c = (kc/S)^2/pi"),
)(critical_crack)

worksheet(
    "RESIDUAL_STRENGTH",
    Group.LIFE,
    "The tension (without it, the bearing or bending), in the case's stress_unit, at fracture or net-section "
    "yield, with the other stresses in proportion.",
    *_INPUTS,
    number("c", "Length of the first crack, in the case's length_unit. Omitted: c0.", optional=True),
    number("a", "Depth of a part-through crack. Omitted: the depth that it grows to.", optional=True),
    common.RESIDUAL,
    common.BETA,
    common.HOLES,
    replace(common.SPECTRUM, help="As in LIFE. It shapes the cracks, and separate histories set the mix."),
    example=Example(
        (*_EXAMPLE, 10, None, None, common.EXAMPLE_BETA), 169.257, "Closed form: S = kc/sqrt(pi c)"
    ),
)(residual_strength)

worksheet(
    "ALLOWABLE_STRESS",
    Group.LIFE,
    "The highest tension (without it, bearing or bending) at spectrum value 1 that gives the required life, "
    "in the case's stress_unit, with the other stresses in proportion.",
    *_INPUTS,
    number("life", "The required life, in cycles unless unit says otherwise."),
    *common.LOADING,
    common.UNIT,
    common.HOLES,
    example=Example((*_EXAMPLE, 100_000, *common.EXAMPLE_LOADING), 66.428, common.EXAMPLE_SOURCE),
)(allowable_stress)

worksheet(
    "INSPECTION_INTERVAL",
    Group.LIFE,
    "The life from a detectable crack to the end, over a scatter factor; in cycles, or in unit.",
    *_INPUTS,
    number("detectable", "The length c that the inspection finds, in the case's length_unit."),
    number("scatter_factor", "The life is divided by this; at least 1."),
    *common.LOADING,
    common.UNIT,
    common.HOLES,
    example=Example(
        (*_EXAMPLE, 2, 2, *common.EXAMPLE_LOADING), common.EXAMPLE_LIFE / 4, common.EXAMPLE_SOURCE
    ),
)(inspection_interval)


@worksheet(
    "LIFE_SCATTER",
    Group.LIFE,
    "Seeded Monte Carlo, with the case as the median: a header, then probability of failure, cycles, blocks "
    "and hours, at 11 percentiles from 0.1% to 99.9% or at the given times.",
    *_INPUTS,
    number("flaw_cov", "Coefficient of variation of the initial crack size (lognormal), 0 to 2."),
    number("rate_cov", "Coefficient of variation of the growth rate (lognormal), 0 to 2."),
    number("stress_cov", "Coefficient of variation of the applied stresses (lognormal), 0 to 0.5."),
    *common.LOADING,
    integer("samples", "Lives to sample, 1,000 to 5,000,000. Omitted: 100,000.", optional=True),
    integer("seed", "The same seed gives the same result. Omitted: 0.", optional=True),
    table("times", "Cycles at which to give the probability of failure.", _times, optional=True),
    common.HOLES,
    option(
        "flaws",
        '"together" (default): one factor scales all cracks. "separate": each hole of a joint draws its own, '
        "and the lives are the times to first link-up, unless the case gives ligaments.",
        FLAWS,
    ),
    example=Example(
        (*_EXAMPLE, 0, 0.2, 0, *common.EXAMPLE_LOADING),
        common.EXAMPLE_LIFE * math.exp(-1.28155 * math.sqrt(math.log(1.04))),
        "Closed form: the 10% point of a lognormal life",
        rel=5e-3,
        at=(4, 1),
    ),
    spills=True,
)
def _life_scatter(times: FloatArray | None = None, **inputs: Any) -> list[list[life_tables.Value]]:
    if times is not None and times.size > _MOST_TIMES:
        raise OutOfRange(f"times has {times.size:,} values; at most {_MOST_TIMES:,} are taken.")
    lives = life_scatter(**inputs)
    probabilities = PROBABILITIES if times is None else lives.probability(times).tolist()
    cycles = (lives.life_at(PROBABILITIES) if times is None else times).tolist()
    per_block = inputs["spectrum"].total_cycles if "spectrum" in inputs else 1.0
    header: list[life_tables.Value] = ["probability", *life_tables.TIME_COLUMNS]
    # Every number carries the warnings of the median life.
    warnings = grow(**{name: inputs[name] for name in _OF_A_LIFE if name in inputs}).warnings
    rows = (
        [probability, *life_tables.times(life, per_block, inputs["case"].hours_per_block)]
        for probability, life in zip(probabilities, cycles, strict=True)
    )
    return [header, *life_tables.with_warnings(rows, (*lives.warnings, *warnings))]
