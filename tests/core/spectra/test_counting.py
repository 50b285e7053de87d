import itertools
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.spectra import counting
from holecrack_core.spectra.counting import rainflow, turning_points
from holecrack_core.spectra.spectrum import Spectrum

histories = st.lists(st.integers(-4, 4), min_size=1, max_size=30)  # few values, so many ties


def tally(spectrum):
    counts = Counter()
    for high, low, cycles in spectrum.rows().tolist():
        counts[high, low] += cycles
    return counts


def three_point_count(history):
    """The procedure of ASTM E1049: another algorithm than the four-point one under test."""
    counts, open_points = Counter(), []
    for point in turning_points(history).tolist():
        open_points.append(point)
        while len(open_points) >= 3:
            a, b, c = open_points[-3:]
            if abs(c - b) < abs(b - a):
                break
            holds_start = len(open_points) == 3
            counts[max(a, b), min(a, b)] += 0.5 if holds_start else 1
            open_points[-3:] = [b, c] if holds_start else [c]
    for a, b in itertools.pairwise(open_points):
        counts[max(a, b), min(a, b)] += 0.5
    return counts


@settings(max_examples=300)
@given(histories)
def test_counts_are_those_of_the_three_point_procedure(history):
    assert tally(rainflow(history)) == three_point_count(history)


@settings(max_examples=300)
@given(histories)
def test_a_repeating_block_has_the_cycles_that_one_more_block_adds(history):
    assert tally(rainflow(history, repeating=True)) == three_point_count(history * 3) - three_point_count(
        history * 2
    )


@given(st.lists(st.tuples(st.integers(1, 9), st.integers(-9, 0)), min_size=1, max_size=20))
def test_cycles_stand_in_the_order_of_their_peaks(pairs):
    spectrum = rainflow(np.ravel(pairs), repeating=True)
    assert np.repeat(spectrum.maximum, spectrum.cycles.astype(int)).tolist() == [peak for peak, _ in pairs]


def test_an_overload_keeps_its_place_between_equal_cycles():
    history = [10, 100] * 500 + [10, 150] + [10, 100] * 499
    assert rainflow(history, repeating=True).rows().tolist() == [[100, 10, 500], [150, 10, 1], [100, 10, 499]]


@given(histories, st.booleans())
def test_scaling_and_points_between_reversals_change_nothing(history, repeating):
    finer = np.interp(np.arange(0, len(history) - 0.9, 0.25), np.arange(len(history)), history)
    assert np.array_equal(
        rainflow(8 * finer, repeating).rows(), rainflow(history, repeating).rows() * [8, 8, 1]
    )


@pytest.mark.parametrize("repeating", [False, True])
def test_the_compiled_loop_gives_the_same_rows(monkeypatch, repeating):
    history = np.random.default_rng(3).integers(-20, 20, 5000)
    plain = rainflow(history, repeating).rows()
    monkeypatch.setattr(counting, "COMPILE_ABOVE", 0)
    assert np.array_equal(rainflow(history, repeating).rows(), plain)


def test_a_small_history_does_not_import_numba():
    code = (
        "import sys; from holecrack_core.spectra.counting import rainflow; "
        "rainflow([0, 1] * 5000); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    "history", [[0, 1, 0], np.array([[0], [1], [0]]), pd.Series([0, 1, 0], [0.5, 0.1, 2.5])]
)
def test_any_container_gives_the_same_count(history):
    assert rainflow(history).rows().tolist() == [[1, 0, 1]]


def test_refusals():
    with pytest.raises(OutOfRange, match="not a finite number"):
        rainflow([0, np.nan, 1])
    with pytest.raises(BadInput, match="one list"):
        rainflow([[0, 1], [1, 0]])
    with pytest.raises(OutOfRange, match=r"Level 2 .* max = 1 below min = 5"):
        Spectrum([9, 1], 5)
    with pytest.raises(OutOfRange, match="cycles = -1"):
        Spectrum(9, 5, -1)
    with pytest.raises(BadInput, match="one length"):
        Spectrum([9, 9], [1, 1, 1])


def test_a_spectrum_is_frozen_and_a_level_without_cycles_sets_no_peak():
    maximum = np.array([100.0, 900.0])
    spectrum = Spectrum(maximum, 0, [5, 0])
    maximum[0] = 1
    assert spectrum.peak == 100
    with pytest.raises(ValueError, match="read-only"):
        spectrum.maximum[0] = 1


@pytest.mark.parametrize("repeating", [False, True])
@pytest.mark.parametrize("levels", [3, 10, 10**6])
def test_closing_inner_cycles_first_changes_no_row_and_needs_no_numba(monkeypatch, repeating, levels):
    history = np.random.default_rng(levels).integers(0, levels, 5000)
    with monkeypatch.context() as only_the_loop:
        only_the_loop.setattr(counting, "_FEW_POINTS", history.size)
        expected = rainflow(history, repeating).rows()
    monkeypatch.setattr(counting, "COMPILE_ABOVE", 0)
    monkeypatch.setattr(counting, "_compiled", counting._compiled.__wrapped__)
    monkeypatch.setitem(sys.modules, "numba", None)
    assert np.array_equal(rainflow(history, repeating).rows(), expected)
