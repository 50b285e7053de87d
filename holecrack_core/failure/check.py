"""What a failure check is, and the state of the cracks that it judges."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy.optimize import brentq

from holecrack_core.checks import FloatArray
from holecrack_core.k.response import Response
from holecrack_core.part.crack import Cracks
from holecrack_core.part.event import Event
from holecrack_core.part.part import Part

_TIE = 1e-4  # the contact in a row leaves the usage of equal cracks some 1e-5 apart
_FARTHEST = 1e6  # a load that must be multiplied by more than this does not cause the failure


class CrackState(NamedTuple):
    """The cracks at one moment, with the size of each front and its K."""

    cracks: Cracks
    sizes: FloatArray
    response: Response

    def k(self, loads: FloatArray) -> FloatArray:
        """K with the residual stress, by front and load."""
        return self.response.applied(loads) + self.response.residual[:, None]


class Failure(NamedTuple):
    """The `factor` on the extreme load numbered `load` that causes `event`; infinite if none does."""

    factor: float
    load: int = 0
    event: Event = Event("none")


class Check(Protocol):
    """One way to fail, for the cracks of one phase of growth."""

    def usage(self, state: CrackState) -> tuple[float, Event]:
        """How near the extreme loads bring the part to this failure, which comes at 1."""

    def failure(self, state: CrackState) -> Failure:
        """The least multiple of an extreme load that causes this failure."""


@dataclass(frozen=True)
class CheckKind:
    """How a check is built, or left out (None); and its words for the report, given each phase's cracks."""

    build: Callable[[Part, Cracks], Check | None]
    describe: Callable[[Part, list[Cracks]], str]


def fronts_of(cracks: Cracks) -> list[tuple[int, int]]:
    """For each front, which crack it belongs to and which of its fronts it is."""
    return [(index, front) for index, crack in enumerate(cracks) for front in range(len(crack.sizes))]


def first_of_worst(usages: Sequence[float]) -> int:
    """The place of the highest. Of equal cracks it is the first, so that round-off does not choose.

    >>> first_of_worst([0.2, 0.7, 0.7 + 1e-12])
    1
    """
    most = max(usages)
    least = most * (1 - math.copysign(_TIE, most))
    return next((i for i, usage in enumerate(usages) if usage >= least), 0)


def weakest(factors: FloatArray, events: Sequence[Event]) -> Failure:
    """The least of factors that are by event and load."""
    which, load = divmod(first_of_worst((-factors).ravel().tolist()), factors.shape[1])
    return Failure(float(factors.min()), load, events[which])


def factors_to_failure(usage: Callable[[FloatArray], FloatArray], loads: FloatArray) -> FloatArray:
    """The factors for `weakest`, where `usage`, by event and load, is not linear in the load.

    Only the least is found, in one search: separate histories have many extreme loads.
    """

    def excess(factor: float) -> float:
        return float(usage(factor * loads).max()) - 1

    factors = np.full_like(usage(loads), math.inf)
    low, high = 0.0, 1.0
    while (at_high := excess(high)) < 0 and high < _FARTHEST:
        low, high = high, 2 * high
    if at_high >= 0:
        factor = 0.0 if excess(low) >= 0 else brentq(excess, low, high, rtol=1e-9)
        factors.flat[first_of_worst(usage(factor * loads).ravel().tolist())] = factor
    return factors
