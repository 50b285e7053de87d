"""Plastic flow in plane stress: von Mises' condition with linear kinematic hardening.

Stresses are in yield stresses and strains in yield strains. Their components are (xx + yy, xx - yy, 2 xy)
over root 2, in which both Hooke's law and the yield condition are diagonal. Each step returns to the nearest
point of the yield surface, and its tangent is the slope of that return.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane import POISSON

HOOKE = 1 / np.array([1 - POISSON, 1 + POISSON, 1 + POISSON])
_HOOKE_MATRIX = np.diag(HOOKE)  # which multiplies many points faster
_MISES = np.array([0.5, 1.5, 1.5])
_LEAST_SLOPE = 1e-3  # of Young's modulus: without any hardening the strains would not be unique


class Flow(NamedTuple):
    """The stress and plastic strain at each point; and what those that are `yielding` lose of Hooke's law."""

    stress: FloatArray
    plastic: FloatArray
    yielding: NDArray[np.intp]
    softening: FloatArray


def plastic_modulus(hardening: float, strain: float) -> float:
    """The slope against plastic strain of the straight line that meets stress = strain^N at `strain`.

    >>> round(plastic_modulus(0.5, 4), 6)
    0.5
    """
    strain = max(strain, 2.0)
    stress = strain**hardening
    return float(max((stress - 1) / (strain - stress), _LEAST_SLOPE))


def flow(strain: FloatArray, plastic: FloatArray, slope: float) -> Flow:
    """One backward step to `strain`, from the `plastic` strain so far. Both have a row for each point."""
    stress = (strain - plastic) @ _HOOKE_MATRIX
    trial = stress - plastic @ np.diag(slope / _MISES)
    yielding = np.flatnonzero(trial**2 @ _MISES > 1 + 1e-9)
    if not yielding.size:
        return Flow(stress, plastic, yielding, np.zeros((0, 3, 3)))
    trial, stiffness = trial[yielding], HOOKE * _MISES + slope
    multiplier = np.zeros((yielding.size, 1))
    for _ in range(30):  # Newton's method on one over the von Mises stress, which is nearly straight
        shrink = 1 / (1 + multiplier * stiffness)
        squares = (trial * shrink) ** 2 * _MISES
        size = np.sqrt(squares.sum(axis=1))
        if size.max(initial=0) < 1 + 1e-10:
            break
        multiplier[:, 0] += size**2 * (size - 1) / (squares * shrink @ stiffness)
    normal, plastic = _MISES * shrink * trial, plastic.copy()
    plastic[yielding] += multiplier * normal
    along = HOOKE * shrink * normal / np.sqrt(squares * shrink @ stiffness)[:, None]
    softened = (multiplier * _MISES * shrink * HOOKE**2)[..., None] * np.eye(3)
    stress[yielding] -= HOOKE * multiplier * normal
    return Flow(stress, plastic, yielding, softened + along[:, :, None] * along[:, None, :])
