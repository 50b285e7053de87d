"""Holes that have their own fit, cold work and countersink; and a bush in a lug."""

import math

import numpy as np
import pytest

from holecrack_core import BadInput, Case, OutOfRange, grow, k_case, k_joint, sketch
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_store import filled_holes
from holecrack_core.k.plane.shapes import LugShape
from holecrack_core.k.through.fastener import Fastener
from holecrack_core.part.holes.bush import plug_modulus
from holecrack_xl import call
from holecrack_xl.calls.cells import CellError

NO = math.nan
UNITS = {"length_unit": "mm", "stress_unit": "MPa", "stress_ratio": 0.1}
HEADINGS = ["x", "d", "c left", "c right"]


def table(*own, pitch=24):
    """Two holes, the right one listed first, each with a fit, cold work and countersink."""
    return [[pitch / 2, 6, 0, 2, 1, *own[0]], [-pitch / 2, 6, 0, 1.9, 1, *own[1]]]


def k(holes=None, **labels):
    found = k_case(Case(**UNITS | {"tension": 120} | labels), material="2024-T3", holes=holes)
    return np.array([found.k_max, found.k_min])


@pytest.mark.parametrize(("column", "label"), [(0, {"fit": 0.003}), (1, {"cold_work": 0.01})])
def test_distant_holes_each_have_what_their_row_gives(column, label):
    own = [NO] * 3
    (own[column],) = label.values()
    found = k(table(own, [NO] * 3, pitch=2000), modulus=72_000, bearing=60)
    treated = k(d=6, c0=2, bearing=60, modulus=72_000, **label | ({} if "fit" in label else {"pin": "cos2"}))
    np.testing.assert_allclose(found, np.hstack([treated, k(d=6, c0=1.9, bearing=60, pin="cos2")]), atol=3)


def test_distant_holes_each_have_their_own_countersink():
    corner = {"crack": "corner", "t": 4, "a0": 2}
    found = k(table([NO, NO, 1.5], [NO] * 3, pitch=2000), **corner)
    lone = [k(d=6, c0=2, countersink=1.5, **corner), k(d=6, c0=1.9, **corner | {"a0": 1.9})]
    np.testing.assert_allclose(found, np.hstack(lone), rtol=0.01)


def test_an_open_hole_may_bear_none_of_the_load():
    holes, labels = [[12, 6, 0, 2, 1], [-12, 6, 0, 1.9, 0]], {"w": 48, "bearing": 60}
    assert k(holes, **labels, cold_work=0) == pytest.approx(k(holes, **labels), rel=0.005)


def test_a_blank_takes_the_label_of_the_case_and_the_plain_hole_has_neither():
    mixed = {"fit": 0.002, "modulus": 72_000}
    assert k(table([NO] * 3, [0.001, NO, NO]), **mixed) == pytest.approx(
        k(table([0.002, NO, NO], [0.001, NO, NO]), modulus=72_000)
    )
    case, plain = (
        {"tension": 120, "w": 48, "c_final": 3} | UNITS | more
        for more in ({"modulus": 72_000, "credit": "none"}, {})
    )
    life = grow(Case(**case), "2024-T3", holes=table([0.002, NO, NO], [0.002, NO, NO]))
    assert life.cycles == grow(Case(**plain), "2024-T3", holes=np.array(table([], []))).cycles
    assert sketch(Case(**case), holes=table([0.002, 0.03, NO], [NO] * 3)).holes


def test_the_worksheet_takes_those_columns_only_under_headings():
    rows = [[12, 6, 0, 2, 0.003], [-12, 6, 0, 1.9, None]]
    found = call("K_JOINT", [[*HEADINGS, "interference"], *rows], 120, 60, 48, None, None, 72_000)
    case = Case(**UNITS, tension=120, bearing=60, w=48, modulus=72_000)
    expected = k_case(case, holes=table([0.003, NO, NO], [NO] * 3)).k_max
    assert [row[1] for row in found] == pytest.approx(expected, rel=0.005)
    for holes, words in (
        ([[0, 6, 0, 2, 1, 0.003]], "columns"),
        ([[*HEADINGS, "factor", None], [0, 6, 0, 2, 1, 0.003]], "no heading"),
        ([[*HEADINGS, "fit, %"], [0, 6, 0, 2, 0.05]], "%"),
        ([[*HEADINGS, "cold work"], [0, 6, 0, 2, 0.04]], "K_CASE takes"),
    ):
        with pytest.raises(CellError, match=words):
            call("K_JOINT", holes, 120, 60, 48, None, None, 72_000)


def test_a_bad_value_is_refused_by_its_row():
    with pytest.raises(OutOfRange, match="In row 2 of holes, cold_work = 4"):
        k(table([NO] * 3, [NO, 4, NO]), modulus=72_000)
    with pytest.raises(BadInput, match="needs modulus"):
        k_joint(table([0.003, NO, NO], [NO] * 3), 100)


LUG = {"geometry": "lug", "d": 20, "tension": 0, "bearing": 50, "fit": 0.002, "modulus": 72_000}


@pytest.mark.parametrize("bore", [4, 12, 17])
def test_a_bush_in_a_large_lug_presses_as_in_a_compound_cylinder(bore):
    inner, outer = ((1 + ratio**2) / (1 - ratio**2) for ratio in (bore / 20, 20 / 160))
    pressure = 0.002 / ((outer + 0.3) / 72_000 + (inner - 0.3) / 200_000)
    case = Case(**UNITS, **LUG, w=160, c0=0.01, bush_bore=bore, bush_modulus=200_000)
    plug = Fastener.checked(0.002, 72_000, plug_modulus(case))
    hole = filled_holes(CrackedPlane(LugShape(20, 160), ((0, 1),)), (0.01,), (plug.softness,), (1.0,))
    assert hole.solve(0, 0, [plug.gap]).forces[0].sum() / (2 * math.pi) == pytest.approx(pressure, rel=0.01)
    # A short crack has the beta of an edge crack beside a soft plug, and 1 beside a rigid one.
    assert 1 < k_case(case).k_residual[0] / (outer * pressure * math.sqrt(math.pi * 0.01)) < 1.1215


def test_a_bush_with_no_bore_is_a_pin_and_its_own_stresses_are_reported():
    lug = LUG | {"w": 50, "c0": 1}
    assert k(**lug, bush_bore=0.01, bush_modulus=2e5) == pytest.approx(k(**lug, pin_modulus=2e5))
    life = grow(Case(**UNITS, **lug, c_final=1.1, bush_bore=16, bush_modulus=2e5), "2024-T3")
    assert "The pin bears on it with 62.5 MPa" in " ".join(life.warnings)
    for labels, words in (({"bush_bore": 20}, "must be below d"), ({"bush_bore": 19.9}, "too thin")):
        with pytest.raises(OutOfRange, match=words):
            k(**lug, **labels, bush_modulus=2e5)


def test_a_bush_warns_of_a_loose_pin_whatever_is_credited():
    lug = UNITS | {"geometry": "lug", "d": 20, "w": 50, "bearing": 120, "c0": 1.27, "c_final": 3}
    bush = {"modulus": 72_000, "bush_bore": 16, "bush_modulus": 2e5}
    assert "loose pin" in " ".join(grow(Case(**lug, **bush, fit=0), "2024-T3").warnings)
    loose = grow(Case(**lug, pin="cos2"), "2024-T3").cycles
    uncredited = grow(Case(**lug, **bush, fit=0.003, credit="none"), "2024-T3")
    assert f'(pin = "cos2"), the life is {loose:,.0f} cycles' in " ".join(uncredited.warnings)


@pytest.mark.parametrize(("bearing", "sink", "words"), [(200, NO, "of 400 MPa"), (100, 1.2, "bore, 500 MPa")])
def test_the_warning_of_bearing_above_yield_takes_each_holes_factor(bearing, sink, words):
    holes = [[0, 4.8, 0, 2, 2, NO, NO, sink], [30, 4.8, 0, 0, 1, NO, NO, NO]]
    case = Case(**UNITS, tension=20, bearing=bearing, t=2, w=120, c_final=2.5)
    assert words in " ".join(grow(case, "2024-T3", holes=holes).warnings)
