"""Strips with one hole of radius 1, and those among them whose solutions come cheaply."""

import math

from holecrack_core.k.plane.shapes import PlateShape, Shape
from holecrack_core.numerics.interpolation import QuadraticAxis

ROOMY = 2.0, 30.0  # radii: between these ligaments, the first two resolutions always agree
# Of ln(ligament). A centred strip is interpolated between these, so that all holes share their solutions.
CENTRED = QuadraticAxis(math.log(ROOMY[0]), 0.03)


def unit_strip(right: float, left: float) -> PlateShape:
    """From its ligaments. They are rounded, so that all who ask for one strip share its kernel."""
    return PlateShape((round((left - right) / 2, 13),), (1.0,), round(left + right + 2, 13))


def is_roomy(shape: Shape) -> bool:
    """Whether this is a strip with one hole, and both ligaments are ROOMY."""
    lone = isinstance(shape, PlateShape) and len(shape.radii) == 1
    return lone and all(ROOMY[0] <= x / shape.radii[0] <= ROOMY[1] for x in shape.ligaments)


def is_centred(shape: Shape) -> bool:
    """Whether it also has its hole in the middle."""
    return is_roomy(shape) and math.isclose(*shape.ligaments)
