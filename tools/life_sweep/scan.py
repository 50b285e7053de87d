"""No result jumps along a label, unless the reports on the two sides name a physical event."""

import itertools
import math
import random
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tools.life_sweep.features import MODULUS
from tools.life_sweep.trial import FUNCTIONS, Log, Outcome, Trial, words

STEP = math.log(1.03)
_BENT = STEP / 4  # a jump of STEP in either half of a gap puts its middle STEP / 2 off the chord
_NAMED_WITHIN, _JUMP_WITHIN = 2.0**-7, 2.0**-17  # shares of the first gap: with an event there, and without
_MOST_VALUES = 60
_UNRESOLVED = "a step is not resolved"


class Span(NamedTuple):
    """The values of a label that are scanned, as multiples of the case's label `per`.

    `blank` is the value that comes nearest to a blank. `company` gives the labels that a value needs.
    """

    values: tuple[float, ...]
    per: str = ""
    blank: float | None = None
    company: Callable[[Trial, float], dict[str, Any]] = lambda trial, value: {}
    whole: bool = False


def _modulus(trial: Trial, value: float) -> dict[str, Any]:
    return {"modulus": MODULUS}


def _in_place(trial: Trial, value: float) -> dict[str, Any]:
    """The crack stays where it is, and does not go to the worst place."""
    return {"crack_angle": trial["crack_angle"] or 90}


def _in_shape(length: str, depth: str) -> Callable[[Trial, float], dict[str, Any]]:
    """The depth of a part-through crack follows its length."""
    return lambda trial, value: {depth: trial["a0"] and value * (trial[depth] or 1) / (trial[length] or 1)}


SPANS = {
    "d": Span((0.8, 1, 1.25), "d"),
    "w": Span((0.8, 1, 1.5, 3), "w"),
    "b": Span((0.15, 0.3, 0.5, 0.7), "w", 0.5),
    "t": Span((0.75, 1, 1.6, 3), "t"),
    "pitch": Span((3, 4.5, 7), "d"),
    "holes_each_side": Span((1, 2, 3), whole=True),
    "c0": Span((0.3, 0.7, 1.3, 2.5), company=_in_shape("c0", "a0")),
    "a0": Span((0.5, 1, 1.4), "a0"),
    "z0": Span((0.35, 0.5, 0.65), "t", 0.5),
    "c0_other": Span((0.001, 0.1, 0.6, 1.5), blank=0.001, company=_in_shape("c0_other", "a0_other")),
    "a0_other": Span((0.5, 1, 1.4), "a0_other"),
    "z0_other": Span((0.35, 0.5, 0.65), "t", 0.5),
    "c_final": Span((2, 6, 20, 2000), blank=2000),
    "a_final": Span((0.75, 0.9, 1), "t"),
    "tension": Span((0, 40, 90, 140, 200), blank=0),
    "bending": Span((-60, -20, 0, 20, 60), blank=0),
    "bearing": Span((-120, 0, 40, 120, 250), blank=0),
    "force": Span((-2, 0, 1, 4), blank=0, company=lambda *_: {"force_unit": "kN", "bearing": None}),
    "transverse": Span((-80, -20, 0, 20, 80), blank=0),
    "shear": Span((-40, 0, 40), company=_in_place),
    "load_angle": Span((-60, 0, 30, 90), company=_in_place),
    "crack_angle": Span((65, 90, 115)),
    "stress_ratio": Span((-1, -0.3, 0, 0.3, 0.6)),
    "limit_load": Span((0.9, 1, 1.3, 1.8), blank=1),
    "hours_per_block": Span((0.5, 100), blank=0.5),
    "shutoff_ratio": Span((2, 2.8, 4)),
    "wheeler_exponent": Span((0, 1, 2.5)),
    "plastic_zone_alpha": Span((1, 2, 6), blank=2),
    "continuing_flaw": Span((0.05, 0.127, 1), blank=0.127),
    "ligaments": Span((0, 1, 2), whole=True),
    "fit": Span((-0.02, -0.002, 0, 0.003, 0.007, 0.015), blank=0, company=_modulus),
    "modulus": Span((0.92, 1, 1.08), "modulus"),
    "pin_modulus": Span((70_000, 200_000, 1e8), blank=1e8),
    "bush_bore": Span((0.2, 0.6, 0.85), "d"),
    "bush_modulus": Span((100_000, 200_000)),
    "cold_work": Span((0, 0.004, 0.015, 0.04), blank=0, company=_modulus),
    "hardening": Span((0, 0.05, 0.15), blank=0),
    "secondary_flaw": Span((0.001, 0.127, 0.5), blank=0.001),
    "taper": Span((0, 30, 90), blank=0),
    "e": Span((0.42, 0.5, 0.8), "w", 0.5),
    "countersink": Span((0, 0.1, 0.35, 0.7), "t", 0),
    "cone_angle": Span((100,), blank=100),
}
# A label that the case lacks, and that is scanned in multiples of itself, takes these values instead.
_IF_BLANK = {"w": Span((4, 10, 60, 1000), "d", 1000), "pitch": Span((3, 6, 30, 300), "d", 300)}
# Few cases can have these, so those that can often take them first.
_RARE = (
    *("z0", "a0_other", "z0_other", "holes_each_side", "shutoff_ratio", "wheeler_exponent"),
    *("plastic_zone_alpha", "pin_modulus", "hardening", "taper", "e", "cone_angle"),
)


def events_of(trial: Trial, log: Log) -> dict[str, Any]:
    """What the report of a life says has physically happened."""
    outcome = log.outcome(trial)
    if not (life := outcome.life):
        return {}
    return {
        "end": life.end,
        "events": [words(sentence) for _, sentence in life.events],
        "break-through": (life.break_through is None, life.break_through == life.cycles),
        "holes": re.findall(r"\d+ holes|endless row", life.methods.k)[:1],
        "few blocks": any("depends on where the block starts" in each for each in outcome.warnings),
    }


def _gap(one: Outcome, other: Outcome) -> float:
    """In ln of the result; 0 if either is refused, and infinite from no life or no end."""
    a, b = one.value, other.value
    if a == b or one.refusal or other.refusal:
        return 0.0
    return math.log(b / a) if 0 < a * b < math.inf else math.inf


@dataclass
class Scan:
    """One label of one case. A value of None is the blank."""

    trial: Trial
    label: str
    log: Log
    tried: set[float] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.span = SPANS[self.label]
        if self.trial[self.label] is None:
            self.span = _IF_BLANK.get(self.label, self.span)
        self.unit = (self.trial[self.span.per] or 0.0) if self.span.per else 1.0

    def at(self, value: float | None) -> Trial:
        """The case at a value."""
        if value is None:
            return self.trial.but(**{self.label: None, **self._blank_company()})
        return self.trial.but(**self.span.company(self.trial, value), **{self.label: value})

    def _blank_company(self) -> dict[str, None]:
        """The labels that go when this one does."""
        gone = {"c0_other": ["a0_other"], "fit": ["pin_modulus"], "force": ["bearing"]}.get(self.label, [])
        if {"fit", "cold_work"} & set(self.trial.labels) == {self.label}:
            gone.append("modulus")
        return dict.fromkeys(gone)

    def values(self, dice: random.Random) -> list[float]:
        """Those of the span, each but the zero and the blank's moved a little, so that no two cases agree."""
        fixed = (self.span.blank, 1) if self.span.per else (self.span.blank,)
        if self.span.whole:
            return list(self.span.values)
        shaken = (x if x in fixed else round(x * dice.uniform(0.97, 1.03), 5) for x in self.span.values)
        return [round(x * self.unit, 9) for x in shaken]

    def run(self, dice: random.Random, most_gaps: int | None = None) -> bool:
        """Check so many gaps between values, and the blank. False if the case cannot have the label."""
        values = self.values(dice) if self.unit else []
        gaps = list(itertools.pairwise(values)) or [(value, value) for value in values]
        dice.shuffle(gaps)
        taken = (gap for gap in gaps if not any(self._outcome("grow", x).refusal for x in gap[::-1]))
        if not (gaps := list(itertools.islice(taken, most_gaps))):
            return False
        for (low, high), function in itertools.product(gaps, FUNCTIONS):
            self.tried.clear()
            if self.span.whole:
                self._judge(function, low, high)
            else:
                self._bisect(function, low, high)
        if self.span.blank is not None:
            for function in FUNCTIONS:
                self._judge(function, None, round(self.span.blank * self.unit, 9))
        return True

    def _outcome(self, function: str, value: float | None) -> Outcome:
        return self.log.outcome(self.at(value), function)

    def _bisect(
        self, function: str, low: float, high: float, share: float = 1, bend: float | None = None
    ) -> None:
        """A step is a slope if the result midway lies on the chord, as it nearly did in the gap before.

        `bend` is how far it lay off there. One chord is not enough: a curve can offset a jump.
        """
        first, last = self._outcome(function, low), self._outcome(function, high)
        step, straight = _gap(first, last), bend is not None and bend < 2 * _BENT
        if first.refusal or last.refusal or (abs(step) <= STEP and (straight or bend is None)) or not step:
            return
        named = self._named(function, low, high)
        if share <= (_NAMED_WITHIN if named else _JUMP_WITHIN) or named == "few blocks":
            self._judge(function, low, high)
            return
        middle = float(f"{math.sqrt(low * high) if low > 0 else (low + high) / 2:.10g}")
        if middle not in self.tried and len(self.tried) >= _MOST_VALUES:
            how = f"{function} from {self.label} = {low:.9g} to {high:.9g}, after {_MOST_VALUES} values"
            if abs(step) > STEP and not any(each.rule == _UNRESOLVED for each in self.log.broken):
                self.log.report(_UNRESOLVED, how, *self._sources(function, low, high))
            return
        self.tried.add(middle)
        if refusal := (midway := self._outcome(function, middle)).refusal:
            how = f"{function} at {self.label} = {middle:.9g}: {refusal}"
            self.log.report("refused between values that are taken", how, *self._sources(function, middle))
            return
        bend = abs(_gap(first, midway) - step / 2) if step < math.inf else math.inf
        if not (straight and bend < _BENT):
            self._bisect(function, low, middle, share / 2, bend)
            self._bisect(function, middle, high, share / 2, bend)

    def _named(self, function: str, low: float | None, high: float) -> str:
        """The kind of event that the reports name between two values, if any."""
        if self.label == "fit" and low is None:
            return "a pin fills the hole"
        if self.label in ("c0_other", "secondary_flaw") and low is None:
            return "another crack exists"
        one, other = (events_of(self.at(value), self.log) for value in (low, high))
        if function == "grow" and one.get("few blocks") and other.get("few blocks"):
            return "few blocks"
        return next(
            (kind for kind in one if kind != "few blocks" and other.get(kind, one[kind]) != one[kind]), ""
        )

    def _sources(self, function: str, *values: float | None) -> list[str]:
        return [self.at(value).source(function) for value in values]

    def _judge(self, function: str, low: float | None, high: float) -> None:
        one, other = self._outcome(function, low), self._outcome(function, high)
        if abs(_gap(one, other)) <= STEP:
            return
        if named := self._named(function, low, high):
            self.log.counts[f"jump passed: {named}"] += 1
            return
        where = f"from {self.label} = {'blank' if low is None else f'{low:.9g}'} to {high:.9g}"
        how = f"{function} goes from {one.value:.6g} to {other.value:.6g}, {where}"
        self.log.report("a jump with no event", how, *self._sources(function, low, high))


def scan_labels(trial: Trial, own: list[str], log: Log, dice: random.Random, count: int) -> None:
    """One of the labels that the case's features set, and others that it has or could have: a gap of each."""
    first = [label for label in dice.sample(own, len(own)) if label in SPANS and trial[label] is not None][:1]
    rare = dice.sample(_RARE, len(_RARE)) if dice.random() < 0.6 else []
    done = 0
    for label in dict.fromkeys([*first, *rare, *dice.sample(list(SPANS), len(SPANS))]):
        if done < count and Scan(trial, label, log).run(dice, most_gaps=1):
            log.counts[f"scanned: {label}"] += 1
            done += 1
