"""A stress along the crack, shear, and a pin or a crack at an angle."""

import csv
import itertools
import math
import re
from pathlib import Path

import numpy as np
import pytest

import holecrack_core as hc
from holecrack_core.inputs.life_inputs import life_inputs
from holecrack_core.k.plane import KAPPA
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.loads import PinLoad
from holecrack_core.k.plane.shapes import LugShape, PlateShape
from holecrack_core.part.build import part_of
from holecrack_core.part.holes.plasticity.yielding import Treatment, yielded

METAL = hc.Material(law="paris", k_unit="MPa*sqrt(m)", rate_unit="m", C=1e-10, n=3, kc=60, yield_stress=400)
LUG = {"geometry": "lug", "w": 4.5, "taper": 45, "bearing": 100}
CORNER = {"crack": "corner", "t": 2, "a0": 0.8, "c0": 0.5}
WIDE = CrackedPlane(PlateShape((0.0,), (1.0,)), ((0, 1),))


def case(**labels):
    return hc.Case(
        **{"length_unit": "mm", "stress_unit": "MPa", "d": 2, "c0": 0.2, "stress_ratio": 0} | labels
    )


def k(**labels):
    return hc.k_case(case(**labels)).k_applied


def life(spectrum=None, **labels):
    return hc.grow(case(**labels | ({"stress_ratio": None} if spectrum else {})), METAL, spectrum)


def finite_elements(name):
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [{key: x if x.isalpha() else float(x) for key, x in row.items()} for row in rows]


def rows_of_holes():
    groups = itertools.groupby(
        finite_elements("transverse.csv"), lambda x: (x["case"], x["fit"], x["transverse"])
    )
    return [pytest.param(list(tips), id=str(key)) for key, tips in groups]


@pytest.mark.parametrize("tips", rows_of_holes())
def test_transverse_stress_agrees_with_finite_elements(tips):
    row, expected = tips[0], [tip["k"] for tip in tips]
    centres = tuple(row["pitch"] * (n - (row["holes"] - 1) / 2) for n in range(int(row["holes"])))
    places = tuple((int(tip["hole"]) - 1, 1 if tip["side"] == "right" else -1) for tip in tips)
    lengths = [tip["c"] for tip in tips]
    table = [[x, 2, 0, 0] for x in centres]
    for (hole, side), c in zip(places, lengths, strict=True):
        table[hole][2 + (side > 0)] = c
    given = case(
        d=None,
        c0=None,
        w=row["width"],
        fit=None if row["fit"] else 0,
        **{name: row[name] for name in ("tension", "bearing", "transverse")},
    )
    assert sorted(hc.k_case(given, holes=table).k_applied) == pytest.approx(sorted(expected), rel=0.004)


@pytest.mark.parametrize("row", finite_elements("oblique_lug.csv"))
def test_an_oblique_lug_agrees_with_finite_elements(row):
    angles = {name: row[name] for name in ("load_angle", "crack_angle")}
    fit = {"fit": row["fit"] / 1000, "modulus": 1000} if row["fit"] else {}
    lug = case(
        geometry="lug", w=2 * row["w_over_d"], taper=row["taper"], c0=row["c"], bearing=1, **angles | fit
    )
    assert hc.k_case(lug).k_max == pytest.approx([row["k"]], rel=0.004)


@pytest.mark.parametrize(
    ("crack", "tension", "transverse", "at_45"),  # 3D finite elements, at c and a; the last is of a cos2 pin
    [
        (CORNER, (1.785, 2.014), (-0.1785, -0.5558), (0.3400, 0.3880)),
        (CORNER | {"t": 1, "a0": 0.7, "c0": 0.9}, (1.866, 2.481), (-0.1210, -0.5330), (0.2970, 0.4715)),
        (
            CORNER | {"crack": "bore", "a0": 0.5, "c0": 0.4},
            (1.546, 1.926),
            (-0.2893, -0.5623),
            (0.2747, 0.3701),
        ),
        (CORNER | {"w": 6}, (2.085, 2.364), (-0.3182, -0.8093), None),
    ],
)
def test_part_through_cracks_agree_with_finite_elements(crack, tension, transverse, at_45):
    assert np.abs((k(transverse=1, **crack)[:2] - transverse) / tension).max() < (0.003 if at_45 else 0.02)
    if at_45:
        assert k(bearing=1, load_angle=45, crack_angle=90, **crack)[:2] == pytest.approx(at_45, rel=0.1)


@pytest.mark.parametrize("angle", [0, 20, 90, 135, -100])
def test_a_short_crack_has_the_stress_of_the_bore(angle):
    """Kirsch's for the gross stresses, and Bickley's for a pin that presses as a cosine."""
    edge, twice = 1.1215 * math.sqrt(math.pi * 1e-3), math.radians(2 * angle)
    kirsch = 3 + 2 - 2 * (3 - 2) * math.cos(twice) - 4 * 0.5 * math.sin(twice)
    assert k(tension=3, transverse=2, shear=0.5, crack_angle=angle, c0=1e-3) / edge == pytest.approx(
        kirsch, abs=0.03
    )
    toward = math.cos(math.radians(angle - 50))
    bickley = 8 / math.pi**2 - 4 / math.pi * max(toward, 0) + 4 / math.pi * KAPPA / (KAPPA + 1) * toward
    assert k(bearing=1, pin="cos", load_angle=50, crack_angle=angle, c0=1e-3) / edge == pytest.approx(
        bickley, abs=0.01
    )


@pytest.mark.parametrize("crack", [{}, CORNER, {"c0_other": 0.2}])
def test_pure_shear_is_tension_with_an_opposite_transverse_stress(crack):
    sheared, pulled = case(shear=80, **crack), case(tension=80, transverse=-80, **crack)
    assert "crack_angle = 135, the worst place" in hc.grow(sheared, METAL).methods.k
    for result in (lambda x: hc.grow(x, METAL).cycles, lambda x: hc.residual_strength(x, METAL, 30)):
        assert result(sheared) == pytest.approx(result(pulled), rel=0.003)


def test_pure_shear_yields_as_von_mises_says():
    assert hc.residual_strength(case(shear=80), METAL, 0.3) == pytest.approx(400 / math.sqrt(3))


def test_a_plate_may_be_turned_with_its_loads():
    turned = life(transverse=90, bearing=120, load_angle=90, crack_angle=180, stress_ratio=-0.5)
    assert turned.cycles == pytest.approx(life(tension=90, bearing=120, stress_ratio=-0.5).cycles, rel=1e-3)


@pytest.mark.parametrize("crack", [{}, CORNER])
@pytest.mark.parametrize("part", [LUG, {"tension": 50, "bearing": 100}])
def test_a_slight_angle_is_none(part, crack):
    turned = life(**part | crack, load_angle=0.01, crack_angle=90.01)
    assert turned.cycles == pytest.approx(life(**part | crack).cycles, rel=0.005)


def test_histories_in_phase_are_one_spectrum():
    stresses, wave = {"tension": 60, "transverse": -20, "shear": 30}, [0, 1, 0.3, 0.8]
    labels = stresses | {"limit_load": 1.4, "crack_angle": 110}
    separate = life(hc.Histories(**dict.fromkeys(stresses, wave)), **labels)
    assert separate.cycles == pytest.approx(life(hc.rainflow(wave, True), **labels).cycles, rel=1e-3)
    with pytest.raises(hc.BadInput, match="history of shear"):
        life(hc.Histories(tension=wave, shear=wave), tension=60)
    with pytest.raises(hc.BadInput, match="gives transverse"):
        life(hc.Histories(tension=wave, bearing=wave), tension=60, bearing=60, transverse=5)


def test_an_allowable_scales_every_stress():
    stresses = {"tension": 60, "transverse": -20, "shear": 30}
    factor = hc.allowable_stress(case(**stresses), METAL, 50_000) / 60
    assert life(**{name: factor * x for name, x in stresses.items()}).cycles == pytest.approx(
        50_000, rel=0.003
    )


def test_no_place_round_a_lug_is_worse_than_the_worst():
    worst = life(**LUG, load_angle=45)
    place = int(re.search(r"crack_angle = (-?\d+), the worst place", worst.methods.k)[1])
    others = [
        life(**LUG, load_angle=45, crack_angle=x).cycles for x in (place - 10, place + 10, 30, 110, 135)
    ]
    assert worst.cycles < min(others)


@pytest.mark.parametrize("taper", [20, 30])
def test_a_place_that_is_worse_with_the_real_material_is_named(taper):
    """Near the threshold a third-power law misjudges: by some degrees, or between the two sides."""
    lug = {"d": 12, "t": 8, "c0": 0.675, "geometry": "lug", "w": 40.8, "bearing": 77.8, "load_angle": 72.7}
    spectrum = hc.Spectrum([1.0, 0.8, 0.6], [-0.3, 0.2, 0.25], [1, 5, 30])

    def grown(**place):
        given = hc.Case(length_unit="mm", stress_unit="MPa", **lug, taper=taper, **place)
        return hc.grow(given, "7475-T7351", spectrum)

    chosen = grown()
    named = [int(angle) for angle in re.findall(r"\. At (-?\d+), the life is", " ".join(chosen.warnings))]
    assert grown(crack_angle=named[0]).cycles < 0.98 * chosen.cycles


def test_a_place_round_a_lug_with_less_metal_is_named_in_strengths():
    lug = {"d": 12, "t": 8, "c0": 0.675, "geometry": "lug", "w": 30, "taper": 20, "bearing": 250}
    lug |= {"length_unit": "mm", "stress_unit": "MPa", "load_angle": -110, "stress_ratio": 0.1}
    for result in (
        lambda x: hc.residual_strength(x, "7475-T7351", 7),
        lambda x: hc.critical_crack(x, "7475-T7351"),
    ):
        chosen, at_head = result(hc.Case(**lug)), result(hc.Case(**lug, crack_angle=20))
        named = re.findall(r"\. At -?\d+, the [a-z ]+ is ([\d.]+)", " ".join(chosen.warnings))
        assert min(map(float, named)) <= 1.05 * at_head < 0.6 * chosen


def test_the_static_checks_of_a_lug_follow_its_load():
    """Pulled sideways, a straight lug shears out toward its side: a round head has the same planes."""
    lug = LUG | {"taper": 0, "crack_angle": 170}
    plane = math.sqrt(2.25**2 - math.sin(math.radians(40)) ** 2) - math.cos(math.radians(40))
    assert hc.residual_strength(case(**lug, load_angle=90), METAL, 0.21) == pytest.approx(
        400 * plane / math.sqrt(3)
    )
    assert hc.residual_strength(case(**lug, load_angle=180), METAL, 0.21) == pytest.approx(400)


@pytest.mark.parametrize("crack", [{}, CORNER])
@pytest.mark.parametrize("stresses", [{"tension": 50}, {"tension": 9, "bending": -20}, {"tension": 0}])
def test_a_pin_that_never_touches_leaves_the_open_hole(stresses, crack):
    labels = stresses | crack | {"transverse": -30}
    assert k(**labels, fit=-0.05, modulus=70_000) == pytest.approx(k(**labels), rel=0.004)


def test_a_transverse_stress_yields_the_bore_as_a_tension_does_a_right_angle_away():
    fitted, angles = Treatment(None, 0.0, 1.0, 0.0, 0.1), np.linspace(0, math.pi / 2, 7)
    pulled, across = (yielded(fitted, (load,)).gap for load in ((0.6, 0.0, 0.0), (0.0, 0.0, 0.6)))
    assert across(math.pi / 2 - angles) == pytest.approx(pulled(angles), abs=0.04 * np.ptp(pulled(angles)))


def test_transverse_compression_relaxes_cold_work_as_it_reverses():
    worked = {"cold_work": 0.04, "modulus": 70_000, "tension": 60, "stress_ratio": -1}
    parts = (part_of(life_inputs(case(**worked, transverse=x), METAL)) for x in (0, -0.01, -120))
    plain, slight, severe = (part.contact.yielded.right.at(0.05) for part in parts)
    assert slight == pytest.approx(plain, rel=1e-3)
    assert plain < severe / 0.7 < 1


@pytest.mark.parametrize(("transverse", "warned"), [(80, False), (100, True), (-100, False)])
def test_a_crack_that_lies_along_the_greater_stress_is_warned_of(transverse, warned):
    assert ("crack_angle = 0" in " ".join(life(tension=80, transverse=transverse).warnings)) == warned


@pytest.mark.parametrize(
    ("front", "expected", "most"),  # 3D finite elements; the most error is over the K of tension
    [
        ({"t": 1, "a0": 1.5, "c0": 0.6, "transition": "oblique"}, (-0.2609, -0.3466), 0.003),
        ({"t": 1.5, "a0": 0.5, "c0": 0.4, "countersink": 0.75}, (-0.3266, -0.6867), 0.1),
        ({"t": 1.5, "a0": 0.3, "c0": 0.3, "countersink": 0.9}, (-0.3474, -0.6857), 0.1),
        ({"t": 1, "a0": 3, "c0": 1, "countersink": 0.5, "transition": "oblique"}, (-0.2106, -0.2647), 0.1),
    ],
)
def test_a_transverse_tension_errs_on_the_safe_side_at_a_cut_front(front, expected, most):
    errors = (k(transverse=1, crack="corner", **front) - expected) / k(tension=1, crack="corner", **front)
    assert -0.003 < errors.min() <= errors.max() < most


@pytest.mark.parametrize("transverse", [40, -40])
def test_a_transverse_compression_at_a_countersink_is_warned_of(transverse):
    grown = life(tension=80, transverse=transverse, t=1.5, countersink=0.5, c0=0.8, c_final=1)
    assert ("At a countersink, K may be off" in " ".join(grown.warnings)) == (transverse < 0)


def test_mode_two_has_its_limits():
    """A long crack is a lone one, under shear or with the pin's force on one face."""
    assert WIDE.sliding([200.0]) == pytest.approx(math.sqrt(math.pi * 101), rel=0.01)
    pin = PinLoad("cos2", (1.0,), angle=0.4)
    in_lug = CrackedPlane(LugShape(2, 40, 120), ((0, 1),)).sliding([0.5], pin)
    assert in_lug == pytest.approx(WIDE.sliding([0.5], pin), abs=0.02)


def test_mode_two_is_warned_of_where_it_is_not_small():
    assert "mode II" in " ".join(life(tension=80, shear=60, crack_angle=90).warnings)
    assert not life(tension=80, shear=60).warnings


@pytest.mark.parametrize(
    "labels",
    [
        {"shear": 5, "w": 20},
        {"crack_angle": 80, "pitch": 8},
        {"load_angle": 5, "bearing": 9, "w": 20},
        {"load_angle": 5},
        {"shear": 5, "bending": 5},
        {"shear": 5, "fit": 0},
        LUG | {"tension": 0, "load_angle": 5, "fit": 0},
        {"shear": 5, "countersink": 0.1, "t": 2},
        {"transverse": 5, "method": "handbook"},
        LUG | {"tension": 0, "transverse": 5},
    ],
)
def test_what_is_not_solved_is_refused(labels):
    with pytest.raises(hc.BadInput, match="does not apply"):
        life(**{"tension": 80} | labels)


def test_neutral_values_are_taken_as_blanks():
    labels = {"tension": 80, "bending": 10, "w": 20}
    assert life(**labels, shear=0, transverse=0, load_angle=0, crack_angle=90).cycles == life(**labels).cycles


def test_the_sketch_shows_the_place_and_the_load():
    drawn = hc.sketch(case(**LUG, load_angle=90, crack_angle=0))
    assert drawn.cracks[0] == pytest.approx(np.array([[0, 1], [0, 1.2]]))
    assert np.diff(drawn.load[-1][:2], axis=0) == pytest.approx(np.array([[1.5, 0]]))
    stretching = [(arrow[1] - arrow[0]) @ arrow[0][::-1] for arrow in hc.sketch(case(shear=5)).load]
    assert len(stretching) == 4
    assert min(stretching) > 0


def test_a_place_with_a_lower_peak_but_a_larger_range_is_warned_of():
    """By Kirsch, the bore goes from 300 to 180 MPa at 90 degrees, and from -100 to 180 at 0."""
    histories = hc.Histories(tension=[1, 0.9], transverse=[0, 1])
    assert "crack_angle = 0" in " ".join(life(histories, tension=100, transverse=90, c_final=1).warnings)


def test_the_longer_of_two_cracks_takes_the_worst_place_whichever_is_named_first():
    loads = {"tension": 30, "bearing": 150, "load_angle": 45, "pin": "cos"}
    one, other = (
        life_inputs(case(**loads, c0=c0, c0_other=c0_other), METAL).case.place
        for c0, c0_other in ((0.4, 0.05), (0.05, 0.4))
    )
    assert (one - other) % 360 == 180
