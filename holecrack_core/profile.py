"""The stress of the uncracked plate along the crack line."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from holecrack_core.checks import FloatArray, finite, require
from holecrack_core.errors import BadInput, OutOfRange

MAX_POINTS = 20_000


@dataclass(frozen=True, eq=False, init=False)
class Profile:
    """Stress against x/r from the hole edge: linear between points, the same on both sides of the hole.

    >>> float(Profile([0, 1], [300, 100]).at(0.25))
    250.0
    """

    x_over_r: FloatArray
    stress: FloatArray

    def __init__(self, x_over_r: ArrayLike, stress: ArrayLike) -> None:
        x, s = finite("x/r", x_over_r).copy(), finite("stress", stress).copy()
        if x.ndim != 1 or x.shape != s.shape or x.size < 2:
            raise BadInput("A stress profile needs two or more points, each with x/r and a stress.")
        if x.size > MAX_POINTS:
            raise OutOfRange(f"The stress profile has {x.size} points; at most {MAX_POINTS} are taken.")
        if x[0] != 0:
            raise OutOfRange(
                f"The stress profile starts at x/r = {x[0]:g}; it must start at 0, the hole edge."
            )
        require(np.diff(x) > 0, "x/r must rise along a profile, but {b:g} follows {a:g}.", a=x[:-1], b=x[1:])
        x.flags.writeable = s.flags.writeable = False
        object.__setattr__(self, "x_over_r", x)
        object.__setattr__(self, "stress", s)

    def require_reach(self, tip_over_r: ArrayLike) -> None:
        """Refuse a crack tip past the last point."""
        end = self.x_over_r[-1]
        if isinstance(tip_over_r, float) and tip_over_r <= end:  # a life asks this at every step
            return
        require(
            np.asarray(tip_over_r) <= end * (1 + 1e-9),
            "The stress profile stops at x/r = {end:g}, short of the crack tip at {tip:g}.",
            end=end,
            tip=tip_over_r,
        )

    def at(self, x_over_r: ArrayLike) -> FloatArray:
        """The stress at `x_over_r`, which the profile must reach."""
        self.require_reach(x_over_r)
        return np.asarray(np.interp(np.asarray(x_over_r, dtype=float), self.x_over_r, self.stress))
