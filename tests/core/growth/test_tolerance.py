import math
from dataclasses import replace

import numpy as np
import pytest

from holecrack_core.assessment import scatter
from holecrack_core.assessment.allowable import allowable_stress
from holecrack_core.assessment.by_flaw import lives_by_flaw
from holecrack_core.assessment.inspection import inspection_interval
from holecrack_core.assessment.life import grow
from holecrack_core.assessment.scatter import life_scatter
from holecrack_core.assessment.strength import critical_crack, residual_strength
from holecrack_core.deadline import Deadline
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.inputs.life_inputs import life_inputs
from holecrack_core.k.published.hsu_rudd import k_green
from holecrack_core.k.solid.front import k_corner
from holecrack_core.k.through.hole import beta_hole
from holecrack_core.numerics.response_surface import from_curves, interpolated
from holecrack_core.profile import Profile
from holecrack_core.spectra.spectrum import Spectrum

FLAT = [[0, 1], [1000, 1]]


def test_residual_strength_is_the_lesser_of_fracture_and_yield(case, paris):
    material = paris(kc=1200, yield_stress=300)
    assert residual_strength(case(w=60, c0_other=0.2), material, 0.2) == pytest.approx(300 * 53.6 / 60)
    fracture = 1200 / (beta_hole(15, 6, 60) * math.sqrt(15 * math.pi))
    assert residual_strength(case(w=60), replace(material, yield_stress=400), 15) == pytest.approx(
        fracture, rel=1e-3
    )


def test_residual_stress_takes_its_part_of_the_toughness(case, paris):
    tensile = Profile([0, 9], [80, 80])
    expected = (1200 - k_green(2, tensile, 3, 0)) / k_green(2, 1, 3, 0)
    assert residual_strength(case(), paris(kc=1200), 6, residual=tensile) == pytest.approx(expected, rel=1e-3)


def test_residual_strength_of_a_corner_crack_and_of_one_past_the_back_face(case, paris):
    corner, material = case(crack="corner", a0=1, t=6), paris(kc=1200, k1c=800)
    expected = 800 / k_corner(3, 2, 6, 6, [10, 80], 1).max()
    unpopped = replace(corner, pop_through="no")
    assert residual_strength(unpopped, material, 2, 3) == pytest.approx(expected, rel=3e-3)
    through = 1200 / (beta_hole(2, 6) * math.sqrt(2 * math.pi))
    assert expected < residual_strength(corner, material, 2, 3) == pytest.approx(through, rel=1e-3)
    assert residual_strength(corner, material, 7) == pytest.approx(residual_strength(case(), material, 7))


@pytest.mark.parametrize(
    "change", [{}, {"c_final": 2}, {"c0": 100}], ids=["plain", "final size", "past critical"]
)
@pytest.mark.parametrize("threshold", [0, 800])
def test_critical_crack_does_not_depend_on_growth(case, paris, change, threshold):
    found = critical_crack(case(**change), paris(kc=900, threshold=threshold), beta=FLAT)
    assert found == pytest.approx(81 / math.pi, rel=1e-5)


def test_critical_crack_without_a_failure(case, paris):
    assert "No shorter crack is critical" in critical_crack(case(w=30), paris(kc=1e5)).warnings[0]
    with pytest.raises(BadInput, match="neither a toughness"):
        critical_crack(case(w=30), paris())


@pytest.mark.parametrize("start", [1, 100, 5000])
def test_allowable_stress_gives_the_required_life_from_any_start(case, start):
    strip = case(w=30, t=2, tension=start, bending=start / 4, stress_ratio=None, hours_per_block=2)
    spectrum = Spectrum([1, 0.6], 0.1, [1, 9])
    stress = allowable_stress(strip, "2024-T3", 40_000, spectrum, unit="hours")
    life = grow(replace(strip, tension=stress, bending=stress / 4), "2024-T3", spectrum)
    assert 40_000 <= life.hours < 40_010


def test_allowable_stress_for_an_endless_life_is_that_of_the_threshold(case, paris):
    stress = allowable_stress(case(c_final=9), paris(threshold=100), 1e12, beta=FLAT)
    assert stress == pytest.approx(100 / math.sqrt(math.pi), rel=1e-4)


@pytest.mark.parametrize("detectable", [0.25, 1, 4])
def test_inspection_interval_in_closed_form(case, paris, detectable):
    cycles = 2 * (detectable**-0.5 - 9**-0.5) / (1e-12 * (100 * math.sqrt(math.pi)) ** 3)
    assert inspection_interval(case(c_final=9), paris(), detectable, 3, beta=FLAT) == pytest.approx(
        cycles / 3, rel=1e-5
    )


def test_no_interval_for_a_crack_that_fails_unseen_or_never_grows(case, paris):
    with pytest.raises(OutOfRange, match="in time"):
        inspection_interval(case(c_final=9), paris(), 9, 2)
    with pytest.raises(OutOfRange, match="No growth"):
        inspection_interval(case(c_final=9), paris(threshold=1e4), 2, 2)


@pytest.mark.parametrize("threshold", [0, 160])
def test_scatter_against_lives_in_closed_form(case, paris, threshold):
    spreads = np.sqrt(np.log1p(np.square([[0.4], [0.1], [0.2]])))
    flaw, stress, rate = np.exp(spreads * np.random.default_rng(5).standard_normal((3, 20_000)))
    k = 100 * stress * math.sqrt(math.pi)
    exact = np.where(
        k * np.sqrt(flaw) > threshold, 2 * (flaw**-0.5 - 9**-0.5) / (1e-12 * rate * k**3), np.inf
    )
    lives = life_scatter(
        case(c_final=9), paris(threshold=threshold), 0.4, 0.2, 0.1, beta=FLAT, samples=20_000, seed=5
    )
    shares = [0.001, 0.01, 0.1, 0.4]
    assert lives.life_at(shares) == pytest.approx(np.quantile(exact, shares, method="inverted_cdf"), rel=0.01)
    # Samples next to the threshold are bounded, so a few that never fail are counted as failing.
    excess = lives.probability(1e12) - np.isfinite(exact).mean()
    assert 0 <= excess <= min(lives.bounded, 0.05)


@pytest.mark.parametrize("by_curves", [True, False])
def test_lives_that_rise_without_end_and_fall_to_nothing_are_interpolated(by_curves):
    def life(x, y):
        with np.errstate(divide="ignore"):
            return 1e4 * np.maximum(0.8 - x - y, 0) / np.maximum(0.9 + x + 3 * y + y * y, 0) ** 2

    points = np.random.default_rng(0).standard_normal((2, 20_000)) * [[0.3], [0.1]]
    found, bounded = from_curves(life, points) if by_curves else interpolated(life, points, 400)
    exact, ranks = np.sort(life(*points)), [400, 2000, 10_000, 18_000, 19_000]
    assert np.sort(found)[ranks] == pytest.approx(exact[ranks], rel=0.01)
    assert 0 <= np.isinf(exact).mean() - np.isinf(found).mean() <= bounded < 0.005
    assert 0 <= np.mean(found == 0) - np.mean(exact == 0) <= bounded


@pytest.mark.parametrize("credit", ["full", "handbook"])
def test_one_growth_curve_gives_the_life_from_every_flaw(case, credit):
    """Small flaws stop in the compression of the cold work, and the largest is past c_final."""
    worked = {"w": 50, "c_final": 12, "tension": 170, "cold_work": 0.02, "modulus": 72_000, "credit": credit}
    lengths = np.array([0.3, 0.7, 1.0, 1.5, 4, 11])
    expected = [grow(case(**worked, c0=c), "7075-T651").cycles for c in lengths]
    lives = lives_by_flaw(life_inputs(case(**worked, c0=1), "7075-T651"), np.append(lengths, 13), Deadline())
    assert lives == pytest.approx([*expected, 0], rel=3e-3)
    assert (lives[0] == math.inf) == (credit == "full")


@pytest.mark.parametrize("threshold", [296, 300, 304])
def test_every_sample_that_starts_above_the_threshold_fails(case, paris, threshold):
    """K rises with length, but slowly at about a radius: there the least flaw that grows moves fast."""
    spreads = np.sqrt(np.log1p(np.square([[1], [0.2]])))
    flaw, stress = np.exp(spreads * np.random.default_rng(0).standard_normal((2, 100_000)))
    c = np.geomspace(0.005, 20, 60)
    k = 100 * stress * np.interp(0.3 * flaw, c, beta_hole(c, 6.35, w=50)) * np.sqrt(np.pi * 0.3 * flaw)
    lives = life_scatter(case(d=6.35, w=50, c0=0.3), paris(threshold=threshold, kc=3000), 1, 0, 0.2)
    assert 0 <= lives.probability(1e15) - np.mean(k > threshold) <= lives.bounded < 0.01


def test_the_few_flaws_that_grow_fail_in_the_first_row_of_a_long_block(case, paris):
    """Only flaws over 1.7 mm, 1 in 300, pass the threshold; and the second row does nothing to them."""
    block, k = Spectrum([1, 0.1], 0, [1e6, 9e6]), 100 * math.sqrt(math.pi)
    law = paris(threshold=k * math.sqrt(1.7))
    lives = life_scatter(case(c_final=9, stress_ratio=None), law, 0.2, 0, 0, block, beta=FLAT)
    flaws = np.exp(math.sqrt(math.log(1.04)) * np.random.default_rng(0).standard_normal(100_000))
    exact = 2 * (np.quantile(flaws, 0.999) ** -0.5 - 9**-0.5) / (1e-12 * k**3)
    assert lives.life_at(0.001) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("stress_cov", [0, 0.05])
def test_flaws_past_a_peak_of_k_last_though_shorter_ones_fail_at_once(case, paris, stress_cov):
    spreads = np.sqrt(np.log1p(np.square([[0.3], [stress_cov]])))
    flaw, stress = np.exp(spreads * np.random.default_rng(0).standard_normal((2, 100_000)))
    exact = 2 * ((3 * flaw) ** -0.5 - 8**-0.5) / (1e-12 * (100 * stress * math.sqrt(math.pi)) ** 3)
    exact = np.where(3 * flaw > 2, exact.clip(0), 0)
    peak, shares = [[0.01, 9], [1.999, 9], [2, 1], [30, 1]], [0.05, 0.2, 0.5, 0.9]
    lives = life_scatter(case(c0=3, c_final=8), paris(kc=700), 0.3, 0, stress_cov, beta=peak)
    assert lives.life_at(shares) == pytest.approx(np.quantile(exact, shares), rel=0.02)


def test_lives_that_are_interpolated_from_too_few_say_so(case, paris, monkeypatch):
    inputs = case(c_final=9, crack="corner", a0=1, t=6, d=6), paris(), 0.3, 0, 0.1
    assert not life_scatter(*inputs).warnings
    monkeypatch.setattr(scatter, "_MOST_LIVES", 5)
    assert "rough" in life_scatter(*inputs).warnings[0]


def test_no_sample_fails_where_every_crack_stops(case, paris):
    lives = life_scatter(case(c_final=9), paris(threshold=1e4), 0.3, 0, 0.1, samples=1000)
    assert lives.life_at(0) == math.inf
    assert lives.bounded == 0


def test_scatter_of_a_corner_crack_has_the_life_as_its_median(case):
    corner = case(crack="corner", a0=1, t=5, w=30)
    lives = life_scatter(corner, "2024-T3 Walker", 0.5, 0, 0)
    assert lives.life_at(0.5) == pytest.approx(grow(corner, "2024-T3 Walker").cycles, rel=0.01)
