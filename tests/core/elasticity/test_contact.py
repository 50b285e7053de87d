"""Pins in many holes, and in a lug."""

import numpy as np
import pytest

from holecrack_core.k.curves.contact_problem import ContactProblem, UnloadedHole
from holecrack_core.k.curves.contact_surface import ContactSurface
from holecrack_core.k.curves.load_lattice import LoadLattice
from holecrack_core.k.plane import POISSON
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_holes import FilledHoles
from holecrack_core.k.plane.filled_store import filled_holes
from holecrack_core.k.plane.loads import PinLoad
from holecrack_core.k.plane.resolution import USUAL, with_nodes
from holecrack_core.k.plane.shapes import LugShape, PlateShape

UNEVEN = PlateShape((-9.0, -2.0, 4.0), (2.0, 1.5, 3.0), 28.0)
CRACKED = CrackedPlane(UNEVEN, ((0, 1), (1, -1), (2, 1)))
LENGTHS, SHARES = (0.3, 1.0, 2.0), (1.0, 0.5, 2.0)


@pytest.mark.parametrize(
    ("c", "fit", "k"),  # from the same finite elements
    [
        (0.05, -2, 1.0066),
        (0.05, 1, 0.5302),
        (0.05, 2.8, 0.9207),
        (0.6, -2, 1.7993),
        (0.6, 1, 1.4248),
        (0.6, 2.8, 2.0269),
    ],
)
def test_so_does_a_fitted_pin_in_a_lug(c, fit, k):
    hole = filled_holes(CrackedPlane(LugShape(8, 18), ((0, 1),)), (4 * c,), (0.0,), (1.0,))
    assert hole.solve(0, 1, [-fit / (1 + POISSON)]).k[0] == pytest.approx(2 * k, rel=0.004)


def test_a_hole_without_a_pin_is_one_with_a_loose_pin():
    shares = (1.0, 0.0, 2.0)
    loose = FilledHoles(CRACKED, LENGTHS, (0.4, 0.0, 0.0), shares, USUAL)
    empty = FilledHoles(CRACKED, LENGTHS, (0.4, None, 0.0), shares, USUAL)
    for tension, bearing in ((1, 2), (-1, 0.5)):
        expected = loose.solve(tension, bearing, [-1, 100, 0]).k
        assert empty.solve(tension, bearing, [-1, 0]).k == pytest.approx(expected, abs=1e-4)


def test_neat_pins_under_bearing_alone_are_the_contact_load():
    k = filled_holes(CRACKED, LENGTHS, (0.0,) * 3, SHARES).solve(0, 1, [0] * 3).overlapping
    assert k == pytest.approx(CRACKED.refined([LENGTHS], [PinLoad("contact", SHARES)])[0, :, 0], rel=1e-3)


def test_the_quick_way_gives_the_general_solution():
    loads, quick = (
        (1, -2, [-1.0, 0.5, 0.0]),
        FilledHoles(CRACKED, LENGTHS, (0.4,) * 3, SHARES, with_nodes(12)),
    )
    k = filled_holes(CRACKED, LENGTHS, (0.4,) * 3, SHARES).solve(*loads).k
    assert quick.solve(*loads).k == pytest.approx(k, rel=2e-3)
    assert not quick.solve(0, 0, [0] * 3).k.any()


@pytest.mark.parametrize(
    ("gaps", "given"), [([-1.0], ()), ([0.3], ()), ([0.0], ["cos2"]), ([-1.0, 0.5, 0.0], [None, None, "cos"])]
)
def test_loads_that_are_solved_together_give_what_each_gives_alone(gaps, given):
    count = len(gaps)
    plane = CRACKED if count > 1 else CrackedPlane(PlateShape((0.5,), (1.0,), 8.0), ((0, 1), (0, -1)))
    holes = FilledHoles(plane, LENGTHS[: len(plane.tips)], (0.4,) * count, SHARES[:count], with_nodes(12))
    loads = np.random.default_rng(0).normal(size=(2, 30)) * np.geomspace(0.05, 3, 30)
    together = holes.solve_each(*loads, gaps, given=given)
    alone = [holes.solve(*load, gaps, given) for load in loads.T]
    assert 0 < np.count_nonzero(together.k) < together.k.size  # some cracks are shut
    for name in ("k", "overlapping", "widest"):
        assert getattr(together, name) == pytest.approx(np.array([getattr(x, name) for x in alone]), abs=1e-5)


@pytest.mark.parametrize(
    ("shape", "k"),  # from the same finite elements, under each of three loads
    [
        (PlateShape((2.0,), (1.0,), 10.0), [3.0895, 15.003, 8.9993]),
        (PlateShape((-1.75, 1.75), (1.0, 1.0), 13.5), [1.3399, 5.8588, 3.7983]),
    ],
)
def test_so_do_pins_beside_a_ligament_that_is_cut_to_an_edge_or_a_hole(shape, k):
    count = len(shape.centres)
    holes = filled_holes(
        CrackedPlane(shape, ((0, -1),), frozenset({1})), (0.5,), (0.0,) * count, (1.0,) * count
    )
    loads = (0, 1, 0), (1, 2, 2.8), (1, -1, 0)
    found = [
        holes.solve(tension, bearing, [-fit / (1 + POISSON)] * count).k[0] for tension, bearing, fit in loads
    ]
    assert found == pytest.approx(k, rel=0.004)


@pytest.mark.parametrize(
    ("shape", "hole"), [(LugShape(2, 6, 30), 0), (PlateShape((-5.0, 0.0, 5.0), (1.0,) * 3, 16.0), 1)]
)
def test_the_contact_of_a_life_is_interpolated_in_a_lug_and_a_row(shape, hole):
    shares, lattice = (1.0,) * len(shape.centres), LoadLattice.through((0.0, 2.0), 0.4, 1.0, True)
    surface = ContactSurface(
        ContactProblem(shape, (UnloadedHole(0.4, -1.0),) * len(shares), lattice, shares),
        ((hole, 1),),
        False,
        True,
    )
    stencil = lattice.stencil(np.zeros(1), np.full(1, 2.0))
    found = stencil.spread(surface.at([0.5], stencil.points).touching)[0, 0] * np.sqrt(0.5)
    holes = filled_holes(CrackedPlane(shape, ((hole, 1),)), (0.5,), (0.4,) * len(shares), shares)
    assert found == pytest.approx(holes.solve(0, 2, [-1] * len(shares)).k[0], rel=5e-3)
