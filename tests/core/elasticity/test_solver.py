"""The crack equation against limits, and each quicker way against the general one."""

import numpy as np
import pytest

from holecrack_core.errors import OutOfRange
from holecrack_core.k.plane import cracked
from holecrack_core.k.plane.circle import open_hole_stress
from holecrack_core.k.plane.cracked import CrackedPlane, uncracked_stress
from holecrack_core.k.plane.equation import CrackEquation, CrackFaces, _solved
from holecrack_core.k.plane.infinite import beside_hole, green
from holecrack_core.k.plane.loads import PinLoad, ResidualLoad
from holecrack_core.k.plane.resolution import RESOLUTIONS, USUAL
from holecrack_core.k.plane.shapes import LugShape, PlateShape
from holecrack_core.profile import Profile

WIDE = PlateShape((0.0,), (1.0,))
UNEVEN = PlateShape((-9.0, -2.0, 4.0, 11.0), (2.0, 1.5, 3.0, 1.0), 28.0)
UNIFORM = Profile([0, 2000], [1, 1])


def strip(right, left):
    return PlateShape(((left - right) / 2,), (1.0,), right + left)


def even_row(count, pitch, **others):
    return PlateShape(tuple(pitch * (n - (count - 1) / 2) for n in range(count)), (1.0,) * count, **others)


def pin(pressure, restraint="free"):
    return PinLoad(pressure, (1.0,), restraint)


def k(shape, *lengths, load="tension", hole=0):
    return CrackedPlane(shape, ((hole, 1), (hole, -1))[: len(lengths)]).refined([lengths], [load])[0, :, 0]


def equation(plane, lengths, parity=1, resolution=USUAL):
    faces = CrackFaces(plane.segments, np.array([lengths]), resolution)
    return CrackEquation(plane.kernel(resolution, parity), faces)


@pytest.mark.parametrize("share", [0.2, 0.5, 0.8])
def test_a_small_hole_leaves_the_secant_formula_of_a_centre_crack(share):
    a = 5000 * share
    beta = (1 - 0.025 * share**2 + 0.06 * share**4) / np.sqrt(np.cos(np.pi * share / 2))
    assert k(strip(5000, 5000), a - 1, a - 1) == pytest.approx(beta * np.sqrt(np.pi * a), rel=2e-3)


@pytest.mark.parametrize("pressure", ["cos", "contact"])
def test_a_held_edge_is_a_mirror(pressure):
    """The held edge is the farther one, so two holes in twice the strip have the same field."""
    held = k(strip(2.5, 3.0), 0.4, load=pin(pressure, "held"))
    twice = CrackedPlane(even_row(2, 6.0, width=11.0), ((0, -1), (1, 1)))
    assert twice.refined([[0.4, 0.4]], [PinLoad(pressure, (1.0, 1.0))]) == pytest.approx(held[0], rel=5e-4)


def test_the_endless_row_is_the_limit_of_finite_rows():
    def finite(count):
        return k(even_row(2 * count + 1, 3.0), 0.5, 0.2, hole=count)

    # The missing holes act as 1/(count + 1/2).
    limit = (60.5 * finite(60) - 30.5 * finite(30)) / 30
    assert k(even_row(2, 3.0, endless=True), 0.5, 0.2) == pytest.approx(limit, rel=3e-4)


@pytest.mark.parametrize("pressure", ["cos", "cos2"])
def test_the_ligament_of_an_endless_row_carries_the_load_of_its_pin(pressure):
    x, weights = np.polynomial.legendre.leggauss(40)
    stress = uncracked_stress(
        even_row(2, 5.0, endless=True), (0, -1), 1.5 * (1 + x), PinLoad(pressure, (1.0, 1.0))
    )
    assert 1.5 * stress @ weights == pytest.approx(2, rel=1e-4)


def test_cracks_from_a_small_hole_near_a_large_one_are_the_ancillary_crack():
    radius = 2000.0
    plate = PlateShape((0.0, radius + 1000.0), (1.0, radius))
    expected = beside_hole(np.array(200 / radius), np.array(1800 / radius)) * np.sqrt(radius)
    assert k(plate, 799.0, 799.0) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("load", ["tension", pin("contact"), pin("cos"), pin("cos2", "ends")])
def test_a_mirrored_plate_swaps_the_tips(load):
    assert k(strip(3, 7), 0.4, 1.5, load=load) == pytest.approx(
        k(strip(7, 3), 1.5, 0.4, load=load)[::-1], rel=1e-5
    )


@pytest.mark.parametrize("load", ["tension", pin("contact")])
@pytest.mark.parametrize("edges", [(1.3, 1.3), (4, 4), (2, 50), (50, 2)])
@pytest.mark.parametrize("share", [None, 0.98])
def test_accepted_results_are_close_to_the_finest_resolution(load, edges, share, monkeypatch):
    c = 1e-3 if share is None else share * (edges[0] - 1)
    accepted = k(strip(*edges), c, load=load)
    monkeypatch.setattr(cracked, "RESOLUTIONS", RESOLUTIONS[-1:])
    assert accepted == pytest.approx(
        k(strip(*edges), c, load=load), rel=4e-4 if load == "tension" else 1.5e-3
    )


@pytest.mark.parametrize(
    ("shape", "tips", "cut"),
    [
        (strip(3, 5), ((0, 1), (0, -1)), ()),
        (UNEVEN, ((1, -1), (2, 1)), (2,)),
        (UNEVEN, ((0, 1), (3, -1)), (0, 4)),
    ],
)
def test_k_is_the_energy_release_of_the_openings(shape, tips, cut):
    plane = CrackedPlane(shape, tips, frozenset(cut))

    def work(c):
        return equation(plane, (c, 0.4)).compliance.sum() / 2

    pressed = equation(plane, (0.7, 0.4)).weights[0, 0].sum()
    assert pressed**2 == pytest.approx((work(0.701) - work(0.699)) / 0.002, rel=1e-3)


def test_long_cracks_slide_as_they_open():
    plane = CrackedPlane(WIDE, ((0, 1), (0, -1)))
    work = [equation(plane, (999.0, 999.0), parity).compliance.sum() for parity in (1, -1)]
    assert work == pytest.approx([2 * np.pi * 1000**2] * 2, rel=3e-3)


@pytest.mark.parametrize("parity", [1, -1])
def test_a_crack_that_is_cut_to_an_edge_is_an_edge_crack(parity):
    """It has the same factor whether it opens or slides."""
    plane = CrackedPlane(strip(200, 1e5), ((0, -1),), frozenset({1}))
    found = equation(plane, (199.0,), parity).weights.sum()
    assert found == pytest.approx(1.1215 * np.sqrt(np.pi * 400), rel=5e-3)


def test_the_closed_form_of_the_infinite_plate_is_the_general_solution():
    quicker = green(0.3, 2.0, 22)
    assert quicker.weights @ open_hole_stress(1 + quicker.x) == pytest.approx(k(WIDE, 0.3, 2.0), rel=2e-4)


@pytest.mark.parametrize(
    ("shape", "shares", "restraint"),
    [
        (UNEVEN, (1.0, 0.0, 2.0, 0.5), "free"),
        (UNEVEN, (1.0, 1.0, 1.0, 1.0), "held"),
        (even_row(4, 5.0), (1.0, 0.5, 1.0, 1.0), "free"),
        (even_row(4, 5.0, endless=True), (1.0,) * 4, "free"),
    ],
)
def test_the_tables_of_a_plate_give_the_k_of_its_series(shape, shares, restraint):
    decay = Profile([0, 0.5, 9], [-1, 0.3, 0])
    loads = ["tension", ResidualLoad(((decay, None), (UNIFORM, decay), (decay, decay), (None, UNIFORM)))]
    pressures = ("cos", "cos2") if shape.endless else ("cos", "contact")
    loads += [PinLoad(pressure, shares, restraint, reversed=pressure == "cos") for pressure in pressures]
    plane = CrackedPlane(shape, ((0, -1), (0, 1), (1, -1), (3, 1)), frozenset({2}))
    lengths = [1.0, 0.8, 1.6, 1.9]
    assert plane.quick(lengths, loads, 18) == pytest.approx(
        plane.refined([lengths], loads)[0], rel=5e-4, abs=5e-4
    )


@pytest.mark.parametrize("condition", [1e1, 1e8])
def test_a_large_equation_keeps_its_digits_though_it_is_factorised_in_single_precision(condition):
    random = np.random.default_rng(0)
    turn, known = np.linalg.qr(random.standard_normal((200, 200))).Q, random.standard_normal((200, 2))
    matrix = turn * np.geomspace(1, condition, 200) @ turn[::-1].T
    assert _solved(matrix, matrix @ known) == pytest.approx(known, abs=1e-11 * condition)


def test_a_cut_ligament_takes_the_residual_stress_of_both_its_holes():
    falling, rising = Profile([0, 1], [1, 0]), Profile([0, 0.5], [1, 0])  # the ligament is 1.5 long
    loads = [
        ResidualLoad(((None, None), (None, a), (b, None), (None, None)))
        for a, b in ((falling, rising), (UNIFORM, None))
    ]
    both, uniform = CrackedPlane(UNEVEN, ((1, -1),), frozenset({2})).refined([[0.5]], loads)[0, 0]
    assert both == pytest.approx(uniform, rel=1e-6)
    assert uniform > 0.05


def test_cutting_into_a_hole_that_is_not_listed_is_the_same_in_an_endless_row():
    loads = ["tension", PinLoad("cos", (1.0,) * 3)]
    first, middle = (
        CrackedPlane(even_row(3, 4.0, endless=True), ((hole, 1),), frozenset({hole})).quick([0.7], loads, 12)
        for hole in (0, 1)
    )
    assert first == pytest.approx(middle, rel=2e-4)


@pytest.mark.parametrize(
    ("shape", "cut", "load", "words"),
    [
        (strip(1.001, 5), (), "tension", "not converged"),
        (LugShape(2, 6), (0,), pin("cos"), "lug is not solved once"),
        (strip(2, 5), (0,), pin("cos", "held"), "at its held edge"),
        (even_row(2, 4.0, endless=True), (), PinLoad("contact", (1.0, 1.0)), "endless row"),
    ],
)
def test_what_is_not_solved_is_refused(shape, cut, load, words):
    with pytest.raises(OutOfRange, match=words):
        CrackedPlane(shape, ((0, 1),), frozenset(cut)).refined([[1e-4]], [load])


def test_no_agreement_is_a_refusal(monkeypatch):
    monkeypatch.setattr(cracked, "RESOLUTIONS", RESOLUTIONS[:2])
    with pytest.raises(OutOfRange, match="not converged"):
        k(strip(1.1, 1.1), 0.0998)
