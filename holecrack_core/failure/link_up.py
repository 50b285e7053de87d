"""Link-up (Swift): a ligament fails when the plastic zones in it, each (K/yield)^2/(2 pi), span it."""

import math

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.failure.check import (
    CheckKind,
    CrackState,
    Failure,
    factors_to_failure,
    first_of_worst,
    fronts_of,
    weakest,
)
from holecrack_core.failure.relaxed import FailingK
from holecrack_core.part.crack import Cracks
from holecrack_core.part.event import Event, Gap
from holecrack_core.part.part import Part

LINK_UP = "ligament yield"
_WORDS = "The plastic zone spans the ligament ahead of {where}."


class _LinkUp:
    def __init__(self, part: Part, cracks: Cracks, gaps: list[Gap]) -> None:
        self._part, self._loads = part, part.inputs.loading.extremes
        fronts, self._k = fronts_of(cracks), FailingK(part, cracks)
        tips, at_c = (
            np.zeros((len(gaps), len(fronts))),
            [i for i, (_, front) in enumerate(fronts) if not front],
        )
        for row, gap in zip(tips, gaps, strict=True):
            row[[at_c[crack] for crack in gap.cracks]] = 1
        self._zones = tips / (2 * math.pi * (part.inputs.yield_stress or math.inf) ** 2)
        self._events = [Event(LINK_UP, gap.cracks[0], words=_WORDS) for gap in gaps]

    def _spanned(self, state: CrackState, loads: FloatArray) -> FloatArray:
        """The root of the share of each gap that is plastic, which goes as K; by gap and load."""
        widths = np.array([[max(gap.width, 1e-300)] for gap in self._part.gaps(state.cracks)])
        return np.asarray(np.sqrt(self._zones @ np.maximum(self._k(state, loads), 0) ** 2 / widths))

    def usage(self, state: CrackState) -> tuple[float, Event]:
        used = self._spanned(state, self._loads).max(axis=1).tolist()
        return max(used), self._events[first_of_worst(used)]

    def failure(self, state: CrackState) -> Failure:
        if state.response.scalable and not (state.response.residual.any() or self._k.relaxes):
            with np.errstate(divide="ignore"):
                return weakest(1 / self._spanned(state, self._loads), self._events)
        factors = factors_to_failure(lambda load: self._spanned(state, load), self._loads)
        return weakest(factors, self._events)


def _build(part: Part, cracks: Cracks) -> _LinkUp | None:
    gaps = part.gaps(cracks) if part.inputs.yield_stress else None
    return _LinkUp(part, cracks, gaps) if gaps else None


def _describe(part: Part, phases: list[Cracks]) -> str:
    checked = any(map(part.gaps, phases))
    return "ligament yield by the plastic zones" if checked and part.inputs.yield_stress else ""


KIND = CheckKind(_build, _describe)
