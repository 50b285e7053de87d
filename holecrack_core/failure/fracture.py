"""Fracture: K at an extreme load, with the residual stress, reaches the toughness at any front."""

import math

import numpy as np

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
from holecrack_core.part.event import Event
from holecrack_core.part.part import Part


class _Fracture:
    def __init__(self, part: Part, cracks: Cracks) -> None:
        self._loads, self._k = part.inputs.loading.extremes, FailingK(part, cracks)
        self._events = [Event("fracture", *front) for front in fronts_of(cracks)]
        self._toughness = np.array([[part.inputs.toughness(cracks[e.crack].kind)] for e in self._events])

    def usage(self, state: CrackState) -> tuple[float, Event]:
        used = (self._k(state, self._loads) / self._toughness).ravel().tolist()
        return max(used), self._events[first_of_worst(used) // self._loads.shape[1]]

    def failure(self, state: CrackState) -> Failure:
        if self._k.relaxes or not state.response.scalable:
            factors = factors_to_failure(lambda load: self._k(state, load) / self._toughness, self._loads)
            return weakest(factors, self._events)
        k = state.response.applied(self._loads)
        room = np.maximum(self._toughness - state.response.residual[:, None], 0)
        return weakest(np.divide(room, k, out=np.full_like(k, math.inf), where=k > 0), self._events)


def _build(part: Part, cracks: Cracks) -> _Fracture | None:
    return _Fracture(part, cracks) if part.inputs.toughness("through") else None


def _describe(part: Part, phases: list[Cracks]) -> str:
    toughness = {crack.kind: part.inputs.toughness(crack.kind) for cracks in phases for crack in cracks}
    given = [f"{value:.4g} ({kind} crack)" for kind, value in toughness.items() if value]
    return f"fracture at K = {', '.join(given)}" if given else "fracture skipped (no kc or k1c)"


KIND = CheckKind(_build, _describe)
