"""K at a hole that holds a fastener. The comparison with finite elements is in the validation."""

import numpy as np
import pytest

from holecrack_core import BadInput, OutOfRange, beta_hole, stress_interference, stress_neat_fit
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_store import filled_holes
from holecrack_core.k.plane.shapes import PlateShape
from holecrack_core.k.through.fastener import Fastener, k_fastener
from holecrack_core.stress.open_hole import kirsch


@pytest.mark.parametrize("pin_modulus", [None, 210_000.0, 70_000.0, 14_000.0])
def test_the_stress_beside_an_elastic_pin_is_that_of_michells_series(pin_modulus):
    x = np.array([0.05, 0.3, 1.0, 3.0])
    ratio = pin_modulus and pin_modulus / 70_000
    for fit, expected in (
        (0.0, stress_neat_fit(100, modulus_ratio=ratio)),
        (0.002, stress_interference(0.002, 500, 70_000, 0.1, 100, pin_modulus)),
    ):
        pin = Fastener.checked(fit, 70_000.0, pin_modulus)
        hole = filled_holes(
            CrackedPlane(PlateShape((0.0,), (1.0,)), ((0, 1),)), (1e-4,), (pin.softness,), (1.0,)
        )
        stress = (
            kirsch(x, 100) + hole.line_stress(x[None])[0, :, :-1] @ hole.solve(100, 0, [pin.gap]).forces[0]
        )
        assert stress == pytest.approx(expected.at(x), rel=3e-3)


def test_k_scales_with_stress_and_size_and_does_not_depend_on_earlier_calls():
    random = np.random.default_rng(1)
    tension, bearing, fit = random.normal(size=(3, 30)) * [[100], [200], [0.002]]
    k = k_fastener(1.5, 6, tension, bearing, 30, 9, 0.5, fit, 70_000, 110_000)
    back = (x[::-1] for x in (3 * tension, 3 * bearing))
    scaled = k_fastener(6, 24, *back, 120, 36, 2, fit[::-1], 210_000, 330_000)
    assert scaled[::-1] == pytest.approx(6 * k, rel=1e-6, abs=1e-6)
    assert k.min() == 0 < np.median(k)


def test_the_pin_props_the_hole_and_an_interference_narrows_the_range():
    low, high = k_fastener(0.3, 6, [0, 100], 0, fit=0.004, modulus=70_000)
    open_hole = 100 * beta_hole(0.3, 6) * np.sqrt(np.pi * 0.3)
    assert low > 0 and 0 < high - low < open_hole / 3
    assert k_fastener(0, 6, 100, 100) == 0 == k_fastener(1, 6, 0, 0)


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({"fit": 0.002}, BadInput, "needs modulus"),
        ({"pin_modulus": 2e5}, BadInput, "needs modulus"),
        ({"fit": 0.02, "modulus": 7e4}, OutOfRange, "elastic contact cannot represent"),
        ({"fit": 0.005, "modulus": 7e4, "yield_stress": 350}, OutOfRange, "at most 0.0038"),
        ({"fit": -0.5, "modulus": 7e4}, OutOfRange, "would leave the hole"),
        ({"fit": 0.002, "modulus": 70}, OutOfRange, "would leave the hole. Is modulus = 70"),
        ({"modulus": 7e4, "pin_modulus": 200}, OutOfRange, "in the unit of modulus"),
        ({"w": 7}, OutOfRange, "plate edge"),
    ],
)
def test_refusals(given, error, words):
    with pytest.raises(error, match=words):
        k_fastener(1, 6, 100, 50, **given)
