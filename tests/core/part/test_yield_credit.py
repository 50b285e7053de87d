"""Yield is credited only once it has happened, and only where it happened."""

import itertools

import numpy as np
import pytest

from holecrack_core import OutOfRange, Profile, Spectrum, grow, k_case, kt_hole, residual_strength
from holecrack_core.inputs.life_inputs import life_inputs
from holecrack_core.part.build import part_of

PIN = {"modulus": 73_000, "pin_modulus": 200_000}
FITTED = {"d": 6.35, "w": 38.1, "t": 3, "c0": 0.5, "tension": 120, "fit": 0.005, **PIN}
WORKED = {"d": 6.35, "w": 38, "t": 4, "c0": 1, "cold_work": 0.04, "modulus": 72_000}
YIELD = 365.4  # of 2024-T3, in MPa


def life(case, spectrum=None):
    return grow(case, "2024-T3", spectrum)


def residual(case):
    """The stress that yield has left on each side, in yield stresses."""
    return part_of(life_inputs(case, "2024-T3")).contact.yielded


def test_an_overload_that_comes_after_the_part_has_failed_earns_nothing(case):
    hole = case(**FITTED, stress_ratio=None)
    assert life(hole, Spectrum([1, 1], 0.1, [100_000, 1])).cycles == pytest.approx(63_405, rel=1e-3)
    # Failure is checked at the spectrum's peak, whenever that comes.
    checked = life(case(**FITTED, limit_load=2)).cycles
    assert life(hole, Spectrum([1, 2], 0.1, [100_000, 1])).cycles == pytest.approx(checked, rel=1e-3)
    assert checked < 63_405


def test_a_fraction_of_an_overload_comes_as_late_as_a_whole_one_would(case):
    hole = case(d=6.35, w=60, t=3, c0=0.25, tension=120, cold_work=0.008, modulus=72_000, stress_ratio=None)
    rare, whole = (life(hole, Spectrum([1, 2.4], 0.1, counts)).cycles for counts in ([50, 1e-6], [5e7, 1]))
    assert rare == pytest.approx(whole, rel=0.01)


def test_a_late_overload_harms_only_once_it_has_come(case):
    hole, before = case(**FITTED, stress_ratio=None), life(case(**FITTED, limit_load=2)).cycles
    soon, later = (life(hole, Spectrum([1, 2], 0.1, [n, 1])) for n in (5_000, 40_000))
    assert soon.cycles < later.cycles < before and later.cycles > 40_000
    assert later.events[0][0] == 40_000 and "yield the bore" in later.events[0][1]


def test_yield_of_the_far_face_is_not_credited_to_the_cracked_one(case):
    corner = FITTED | {"t": 6, "crack": "corner", "a0": 0.5}
    uniform = life(case(**corner | {"tension": 70})).cycles
    assert life(case(**corner, bending=-50)).cycles < uniform < 760_000  # the last is for a uniform pressure


@pytest.mark.parametrize("ratio", [0.1, -1])
def test_the_loads_own_yield_is_not_credited_to_cold_work(case, ratio):
    plain = {"d": 6.35, "w": 38, "t": 4, "crack": "corner", "c0": 0.25, "a0": 0.25, "tension": 230}
    without = life(case(**plain, stress_ratio=ratio)).cycles
    slight = life(case(**plain, stress_ratio=ratio, modulus=72_000, cold_work=1e-5)).cycles
    assert slight == pytest.approx(without, rel=0.01)
    assert ratio < 0 or without == pytest.approx(2_296, rel=1e-3)


@pytest.mark.parametrize("flaw", [{}, {"crack": "corner", "a0": 1}], ids=["through", "corner"])
def test_slight_cold_work_keeps_the_pin_of_the_plain_hole(case, flaw):
    plain = {"d": 6, "w": 18, "t": 4, "c0": 1, "tension": 20, "bearing": 150, "stress_ratio": -1, **flaw}
    slight = life(case(**plain, cold_work=1e-4, modulus=72_000)).cycles
    assert slight == pytest.approx(life(case(**plain)).cycles, rel=2e-3)


@pytest.mark.parametrize("load", [{"bearing": 340}, {"tension": 160}], ids=["bearing", "tension"])
def test_life_is_smooth_at_the_fit_that_first_yields_the_bore_and_at_a_neat_fit(case, load):
    hole = {"d": 6.35, "w": 25.4, "t": 3, "c0": 0.25, **load, **PIN}
    below, above, loose, tight = (
        life(case(**hole, fit=fit)).cycles for fit in (0.00449, 0.0045, -1e-6, 1e-6)
    )
    assert above == pytest.approx(below, rel=0.015) and tight == pytest.approx(loose, rel=0.01)
    assert "tension" in load or below < 1.02 * 168_960  # that of the yielded hole, not 336,288


def test_a_pin_that_never_touches_has_the_life_of_the_open_hole(case):
    hole = {"d": 6.35, "w": 38, "t": 4, "c0": 1.27, "tension": 130, "stress_ratio": -1}
    assert life(case(**hole, fit=-0.05, modulus=72_000)).cycles == pytest.approx(8_134, rel=1e-3)
    assert life(case(**hole)).cycles == pytest.approx(8_134, rel=1e-3)


def test_a_strength_keeps_no_residual_stress_that_its_load_removes(case):
    """2014-T6 yields at 441 MPa. At twice that, the bore of a cold-worked hole has yielded again."""
    hole = {"d": 6.35, "w": 60, "t": 12, "c0": 1.27, "tension": 100}
    assert residual_strength(case(**hole), "2014-T6") == pytest.approx(190, abs=0.5)
    worked = residual_strength(case(**hole, cold_work=0.04, modulus=72_000), "2014-T6")
    assert 190 < worked < 2 * 441 / kt_hole(6.35, 60) and "the strength is 189.8 MPa" in worked.warnings[0]
    # A given compression of 100 is gone once the bore is 100 past yield, which is before 190 is reached.
    slight = residual_strength(case(**hole), "2014-T6", residual=Profile([0, 1, 9], [-100, 0, 0]))
    assert slight == pytest.approx(190, abs=0.5)


def test_compression_comes_last_and_leaves_what_elastic_unloading_does(case):
    expected = -1 + 110 * kt_hole(6.35, 38) / YIELD
    assert residual(case(**WORKED, tension=110, stress_ratio=-1)).right.at(0) == pytest.approx(
        expected, abs=0.1
    )


def test_bending_relaxes_cold_work_as_the_compression_on_either_face_does(case):
    pressed = residual(case(**WORKED, tension=-100, stress_ratio=0)).right.at(0)
    for bending in (100, -100):
        assert residual(case(**WORKED, bending=bending, stress_ratio=0)).right.at(0) == pytest.approx(pressed)
    assert pressed > -0.4


def test_the_residual_stress_of_a_narrow_strip_balances_within_it(case):
    stress = residual(case(**WORKED | {"w": 19.05}, tension=10)).right.at(np.linspace(0, 2, 400))
    assert abs(stress.mean()) < 0.03 * np.abs(stress).mean()


def test_a_pin_load_that_yields_the_bore_loosens_the_fit(case):
    hole = {"d": 6.35, "w": 25.4, "t": 3, "c0": 0.25, "fit": 0.004, "stress_ratio": 0, **PIN}
    light, heavy = (k_case(case(**hole, bearing=x), material="2024-T3").k_residual[0] for x in (5, 340))
    assert heavy < 0.8 * light


def test_a_modulus_in_another_unit_is_refused_or_warned_of(case):
    inches = {"length_unit": "in", "stress_unit": "ksi", "d": 0.25, "w": 1.5, "t": 0.2, "c0": 0.05}
    hole = inches | {"tension": 18, "fit": 0.001}
    with pytest.raises(OutOfRange, match="Is it in ksi"):
        life(case(**hole, modulus=72_000))
    assert life(case(**hole, modulus=10_400)).cycles == pytest.approx(17_822, rel=0.02)
    assert any("Is it in ksi" in w for w in life(case(**hole, modulus=10_400, pin_modulus=200_000)).warnings)


def test_a_strength_has_no_step_at_the_fit_that_first_yields_the_bore(case):
    hole = {"d": 6.35, "t": 8, "c0": 0.62, "tension": 132, "modulus": 72_000, "pin_modulus": 200_000}
    fits = [0.0016 + 0.0002 * n for n in range(8)]
    strengths = [residual_strength(case(**hole, c0_other=0.155, fit=fit), "2014-T6") for fit in fits]
    assert all(abs(b / a - 1) < 0.06 for a, b in itertools.pairwise(strengths)), strengths


def test_no_cold_work_in_an_endless_row_without_bearing_is_the_plain_row(case):
    row = {"d": 6, "t": 2, "pitch": 24, "c0": 1, "tension": 120, "ligaments": 1}
    plain, worked = (
        grow(case(**row, **more), "2024-T3") for more in ({}, {"cold_work": 0, "modulus": 72_000})
    )
    assert worked.cycles == pytest.approx(plain.cycles, rel=0.01)
