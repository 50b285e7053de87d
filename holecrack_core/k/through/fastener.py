"""A through crack at a hole that holds a fastener, with the contact solved for all loads together."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from holecrack_core.checks import FloatArray, in_range, positive
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.k.plane import POISSON
from holecrack_core.k.plane.filled_store import filled_holes
from holecrack_core.k.through.geometry import crack_lengths, cracked_at, each, strip

LOOSEST = -0.1  # fit
SOFTEST_PIN = 0.1  # of the plate's modulus
# Where the yield stress is not known, it is taken as this share of the modulus: above any airframe alloy's.
MOST_YIELD_STRAIN = 0.0135
_WIDEST_GAP = 0.25  # radii, beyond any clearance: the contact is that of small displacements


@dataclass(frozen=True)
class Fastener:
    """A pin that is larger than its hole by `fit` diameters. `softness` is the plate's modulus over its own.

    The plate's `modulus` is 0 where nothing depends on it.
    """

    fit: float
    modulus: float
    softness: float

    @classmethod
    def checked(cls, fit: float | None, modulus: float | None, pin_modulus: float | None) -> "Fastener":
        """The fastener from a user's inputs."""
        if (fit := fit or 0.0) < LOOSEST:
            raise OutOfRange(
                f"With fit = {fit:g} the pin is so loose that it would leave the hole; fit must be at least "
                f"{LOOSEST:g}. It is (pin - hole)/d, not a length."
            )
        if modulus is None:
            if fit or pin_modulus is not None:
                given = f"fit = {fit:g}" if fit else "pin_modulus"
                raise BadInput(f"{given} needs modulus, the plate's Young's modulus in the unit of stress.")
            return cls(0.0, 0.0, 0.0)
        positive("modulus", modulus)
        if pin_modulus is None:
            return cls(fit, modulus, 0.0)
        in_range("pin_modulus", pin_modulus, SOFTEST_PIN * modulus, context="in the unit of modulus")
        return cls(fit, modulus, modulus / pin_modulus)

    @property
    def gap(self) -> float:
        """The clearance as the contact takes it: the pressure that would open it round a rigid pin."""
        return -self.fit * self.modulus / (1 + POISSON)

    def elastic_fit(self, yield_stress: float | None) -> float:
        """The interference at which the bore of a wide plate first yields, by Lame and von Mises."""
        strain = yield_stress / self.modulus if yield_stress and self.modulus else MOST_YIELD_STRAIN
        return strain / math.sqrt(3) * (1 + POISSON + self.softness * (1 - POISSON))

    def require_elastic(self, yield_stress: float | None, advice: str) -> None:
        """Refuse an interference that yields the bore."""
        if self.fit > (most := self.elastic_fit(yield_stress)):
            metal = "this plate" if yield_stress else "any metal"
            raise OutOfRange(
                f"fit = {self.fit:g} yields the bore of {metal}, which elastic contact cannot represent; it "
                f"must be at most {most:.2g}. {advice}"
            )

    def require_seated(self, widest: float) -> None:
        """Refuse loads that open so wide a gap, as `FilledHoles` gives it, that the pin would leave."""
        gap = widest * (1 + POISSON) / self.modulus + 2 * min(self.fit, 0.0) if self.modulus else 0.0
        if gap > _WIDEST_GAP:
            raise OutOfRange(
                f"The loads open a gap of {gap / 2:.2g} d beside the pin, which would leave the hole. "
                f"Is modulus = {self.modulus:g} in the unit of the stresses?"
            )


def k_fastener(
    c: ArrayLike,
    d: ArrayLike,
    tension: ArrayLike,
    bearing: ArrayLike,
    w: ArrayLike | None = None,
    b: ArrayLike | None = None,
    c_other: ArrayLike | None = None,
    fit: ArrayLike | None = None,
    modulus: ArrayLike | None = None,
    pin_modulus: ArrayLike | None = None,
    yield_stress: ArrayLike | None = None,
) -> FloatArray:
    """K of a through crack at a hole that holds a frictionless pin, in stress times the root of length.

    The contact of the pin and of the crack faces is solved in plane stress, with the crack in place, so K is
    never negative; see docs/methods/fastener.md. `tension` is the gross stress that bypasses the pin, and
    `bearing` is P/(d t), negative toward the end that reacts it. The strip is free, and `w`, `b` and
    `c_other` are as in `beta_pin`. `fit` is (pin - hole)/d, from -0.1; unless 0, it needs `modulus`, in the
    unit of the stresses. Without `pin_modulus` the pin is rigid. An interference that yields the bore is
    refused: at `yield_stress`, or without it at 1.35% of the modulus. All numbers broadcast.

    >>> round(float(k_fastener(0.5, 2, tension=1, bearing=-1.5, w=12)), 2)
    2.42
    """

    def solve(
        c: float,
        d: float,
        tension: float,
        bearing: float,
        w: float | None,
        b: float | None,
        c_other: float | None,
        fit: float | None,
        modulus: float | None,
        pin_modulus: float | None,
        yield_stress: float | None,
    ) -> float:
        plate, pin = strip(d, w, b), Fastener.checked(fit, modulus, pin_modulus)
        if yield_stress is not None:
            positive("yield_stress", yield_stress)
        pin.require_elastic(yield_stress, "LIFE takes such a fit, and follows the yield.")
        lengths = crack_lengths(plate, d, c, c_other)
        if not c:
            return 0.0
        hole = filled_holes(cracked_at(plate, len(lengths)), lengths, (pin.softness,), (1.0,))
        contact = hole.solve(tension, bearing, [pin.gap])
        pin.require_seated(float(contact.widest))
        return float(contact.k[0]) * math.sqrt(d / 2)

    loads = {"tension": tension, "bearing": bearing}
    materials = {"modulus": modulus, "pin_modulus": pin_modulus, "yield_stress": yield_stress}
    return np.asarray(each(solve, c=c, d=d, w=w, b=b, c_other=c_other, fit=fit, **loads, **materials))
