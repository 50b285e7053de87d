"""A frictionless pin as a ring of radial forces, on a hole of radius 1 in an infinite plate.

Movements are in units where twice the shear modulus is 1. The term n = 1 of the pressure is left out
throughout: it is the resultant, which is given, and its movement is that of the pin.
"""

import functools
import math

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane import KAPPA
from holecrack_core.k.plane.circle import FORCE, series_stress
from holecrack_core.k.plane.resolution import SHORTEST
from holecrack_core.k.plane.shapes import Indices

PENALTY = 1e6  # holds the resultant of the forces, against compliances of about 1
# Near w/d = 2 contact ends on the line itself, and the uncracked stress there is sensitive to just where.
UNCRACKED_SPACING = 3e-4
_GRADING = 0.3  # radians: spacing grows with the distance from a crack mouth up to about here


def spacing_beside(length: float) -> float:
    """The angle over which the pressure changes beside a crack: a share of its length, if it is short.

    In steps, so that cracks of like length share a ring. Contact also tends to end near the line.
    """
    return 2.0 ** math.floor(math.log2(min(max(length, SHORTEST), 0.3))) / 2 if length else 0.2


class ForceRing:
    """Radial forces at `angle` from the x axis, each standing for `arc`, crowded toward the line.

    Their spacing shrinks from `widest` with the angle from the line, down to the angles `left` and `right`.
    `softness` is the plate's modulus over the pin's, and both have Muskhelishvili's `kappa`.
    """

    def __init__(
        self, left: float, right: float, widest: float, softness: float, kappa: float = KAPPA
    ) -> None:
        fine = np.pi * np.sin(np.pi / 2 * np.sin(np.linspace(0, np.pi / 2, 400)) ** 2) ** 2
        count = fine + _GRADING * (np.arcsinh(fine / right) - np.arcsinh((np.pi - fine) / left))
        steps = math.ceil((count[-1] - count[0]) / widest)
        step = (count[-1] - count[0]) / steps
        upper = np.interp(count[0] + step * (np.arange(steps) + 0.5), count, fine)
        arc = step / (1 + _GRADING * (1 / np.hypot(upper, right) + 1 / np.hypot(np.pi - upper, left)))
        self.angle, self.arc = np.concatenate([upper, -upper]), np.concatenate([arc, arc])
        self._turn = np.exp(1j * upper)  # the lower forces mirror these
        apart = np.abs(self.angle[:, None] - self.angle)
        penalty = PENALTY * np.cos(apart)
        # With this distance from itself, the sum over the ring integrates the logarithm to third order.
        apart[np.diag_indices_from(apart)] = self.arc / (2 * np.pi)
        logarithm = -(kappa + 1) / (2 * np.pi) * np.cos(apart) * np.log(2 * np.sin(apart / 2))
        ramp = (kappa - 1) / (4 * np.pi) * np.sin(apart) * (np.pi - apart)
        # The gap that opens at each force per unit of each: the plate's movement, then the pin's.
        self.compliance = (
            logarithm - ramp + softness * (logarithm + ramp - (kappa + 1) / (4 * np.pi)) + penalty
        )

    def spread(self, bearing: float, pressure: str, turn: float = 0.0) -> FloatArray:
        """The forces of a bearing stress, of either sign, spread as "cos" or "cos2", `turn` from +y."""
        along = np.sin(self.angle + turn)
        forces = np.maximum(np.sign(bearing) * along, 0) ** (2 if pressure == "cos2" else 1) * self.arc
        return np.asarray(forces * FORCE * bearing / (forces @ along))

    @functools.lru_cache(maxsize=64)  # noqa: B019, as rings are shared
    def nearest_in(self, other: "ForceRing") -> Indices:
        """For each force, the nearest one of another ring."""
        return np.asarray(np.abs(self.angle[:, None] - other.angle).argmin(axis=1))

    def waves(self, n: Indices) -> FloatArray:
        """A row for each Fourier term of `Causes`: its value at each force."""
        phase = np.outer(n, self.angle) + np.pi / 2 * (n < 0)[:, None]
        return np.asarray(np.cos(phase) * (np.abs(n) != 1)[:, None])

    def traction(self, x: FloatArray, parity: int) -> FloatArray:
        """Traction on the line, per unit of each force."""
        u = 1 / x[..., None]
        w = u * self._turn
        pole = 1 / (1 - w)
        total = w * w * pole * (1 / np.pi)
        moment = total * (1 + pole)
        if parity == 1:
            upper = series_stress(u, 1 / (2 * np.pi), total.real, moment.real)
        else:
            upper = (1 - u * u) / 2 * moment.imag
        return np.concatenate([upper, parity * upper], axis=-1)

    def smoothing(self, x: FloatArray, stress: FloatArray) -> FloatArray:
        """What must be added to the normal `stress` of the forces, so that they act as a pressure.

        Point forces misstate the stress closer to the hole than they are to each other. So the pressure at
        the nearer end of the line is taken off all round, and added as a uniform pressure.
        """
        half, added, excess = self._turn.size, np.zeros(stress.shape), stress @ self.arc - x**-2
        for side, nearest in ((x > 0, 0), (x < 0, half - 1)):
            added[..., nearest::half] = (side * excess / (-2 * self.arc[nearest]))[..., None]
        return added


force_ring = functools.lru_cache(maxsize=64)(ForceRing)
