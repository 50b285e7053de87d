"""The scatter of the life of a part with many holes, from a few dozen full lives.

It has too many flaws, and too costly a life, to interpolate over. So every draw of the flaws gets a
rough time, from cracks that do not feel each other. The full lives of some draws, spread over all the rough
times, correct it by least squares. What the fit leaves of those lives is added back at random, so that no
scatter is lost.
"""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy import integrate, special

from holecrack_core.checks import FloatArray
from holecrack_core.part.crack import Cracks
from holecrack_core.part.part import Part

MOST_DRAWS = 100_000  # of the flaws; further samples share them
_FULL_LIVES = 32
_FARTHEST = 3.5  # standard deviations: the full lives reach this far into each tail
_NEIGHBOURS = 4  # on each side: the full lives whose misfit a sample may take
_MOST_MISFIT = 0.15  # standard deviation of ln(life) about the fit
_FLOOR = 0.05  # of the median, added to each time so that one near zero has a logarithm
_CRACKED = 0.6  # the share of a ligament at which the rough time ends
_SHARES = np.linspace(0.1, 0.9, 9)  # of that, which one of two facing cracks may take
_SIZES = np.geomspace(1e-7, 1e4, 400)  # c/r


def fitted_lives(
    part: Part,
    life: Callable[[float, Cracks], float],
    factors: FloatArray,
    log_stresses: FloatArray,
    random: np.random.Generator,
) -> FloatArray | None:
    """A life for each of `log_stresses`; None if the full lives follow no smooth trend.

    `life` takes a factor on the stresses, and the cracks. `factors` on the cracks are by hole and draw.
    """
    power = part.inputs.material.n or 3.0
    rough = _rough_times(part, factors, power)
    rough = np.log(rough / (np.median(rough) or 1.0) + _FLOOR)
    scores = np.linspace(-_FARTHEST, _FARTHEST, _FULL_LIVES)
    chosen = np.argsort(rough)[(special.ndtr(scores) * rough.size).astype(int)]
    # Strides through the scores pair low and high stresses with every kind of flaw.
    stresses = log_stresses.std() * scores[(13 * np.arange(_FULL_LIVES) + 6) % _FULL_LIVES]
    lives, draws = [], factors.T[chosen].tolist()
    for draw, stress in zip(draws, np.exp(stresses).tolist(), strict=True):
        cracks = tuple(crack.scaled(draw[crack.hole]) for crack in part.initial_cracks)
        lives.append(life(stress, cracks) * stress**power)
        if lives[-1] == math.inf:
            return None
    if not (floor := _FLOOR * float(np.median(lives))):
        return None
    known, wanted = rough[chosen], np.log(np.add(lives, floor))
    fit, _, rank, _ = np.linalg.lstsq(terms := _terms(known, stresses), wanted, rcond=1e-9)
    misfit = (wanted - terms @ fit) * math.sqrt(_FULL_LIVES / (_FULL_LIVES - rank))
    if misfit.std() > _MOST_MISFIT:
        return None
    rough = np.resize(rough, log_stresses.size).clip(known[0], known[-1])
    near = np.searchsorted(known, rough).clip(_NEIGHBOURS, _FULL_LIVES - _NEIGHBOURS)
    near += random.integers(-_NEIGHBOURS, _NEIGHBOURS, near.size)
    logs = _terms(rough, log_stresses) @ fit + misfit[near]
    return np.asarray(np.maximum(np.exp(logs) - floor, 0) * np.exp(-power * log_stresses))


def _terms(rough: FloatArray, stress: FloatArray) -> FloatArray:
    return np.column_stack(
        [np.ones_like(rough), rough, rough**2, rough**3, stress, stress**2, rough * stress]
    )


def _lone_k(size: FloatArray) -> FloatArray:
    """The trend of K with c/r for one crack at an open hole: a fit to Bowie's solution."""
    return np.asarray(np.sqrt(size) * (0.6762 + 0.8734 / (0.3246 + size)))


def _rough_times(part: Part, factors: FloatArray, power: float) -> FloatArray:
    """For each draw, in no unit. Each crack starts at its K in the median part, and grows as K^power."""
    cracks = tuple(crack.through() for crack in part.initial_cracks)
    k = part.solution(cracks)(cracks).applied(part.inputs.loading.service_extremes).max(axis=1)
    k = np.maximum(k / k.max(), 1e-3)
    # The time that a crack would take to grow from each size without end, or to the last size.
    left = -integrate.cumulative_trapezoid(_lone_k(_SIZES[::-1]) ** -power, _SIZES[::-1], initial=0)[::-1]

    radii, slopes = part.outline.shape.radii, np.diff(left)

    def left_at(sizes: FloatArray) -> FloatArray:
        """The sizes are evenly spaced in their logarithm, which spares a search."""
        place = np.log(sizes / _SIZES[0]) / math.log(_SIZES[1] / _SIZES[0])
        cell = place.clip(0, slopes.size - 1, out=place).astype(int)
        return np.asarray(left[cell] + (place - cell) * slopes[cell])

    @functools.lru_cache(maxsize=4)
    def left_at_start(hole: int, c: float) -> FloatArray:
        return left_at(c / radii[hole] * factors[hole])

    def time_to(index: int, length: float) -> FloatArray:
        crack, r = cracks[index], radii[cracks[index].hole]
        way = left_at_start(crack.hole, crack.c) - left_at(np.array([length / r]))
        return np.asarray(way * (r * (_lone_k(np.array(crack.c / r)) / k[index]) ** power))

    first = np.full(factors.shape[1], math.inf)
    for index, crack in enumerate(cracks):
        length = min(_CRACKED * part.ligament(crack), part.case.c_final or math.inf, part.longest(crack))
        first = np.minimum(first, time_to(index, length))
    for _, (one, *facing) in part.gaps(cracks):
        length = _CRACKED * part.ligament(cracks[one])
        for own in length * _SHARES if facing else ():
            first = np.minimum(first, np.maximum(time_to(one, own), time_to(facing[0], length - own)))
    return np.maximum(first, 0)
