"""The plastic solution of the uncracked hole. Stresses are in yield stresses."""

import dataclasses

import numpy as np
import pytest

from holecrack_core import kt_hole, stress_interference
from holecrack_core.part.holes.plasticity.flow import HOOKE, flow
from holecrack_core.part.holes.plasticity.mesh import Mesh
from holecrack_core.part.holes.plasticity.stiffness import BandedStiffness
from holecrack_core.part.holes.plasticity.yielding import Treatment, yielded

X = np.array([0, 0.1, 0.2, 0.3, 0.5, 1, 2])


def test_the_tangent_is_the_slope_of_the_stress():
    strain, plastic, change = np.random.default_rng(0).normal(size=(3, 50, 3))
    here, there = (flow(2 * strain + step * change, plastic / 2, 0.03) for step in (0, 1e-5))
    tangent = np.tile(np.diag(HOOKE), (50, 1, 1))
    tangent[here.yielding] -= here.softening
    assert (tangent @ change[..., None])[..., 0] == pytest.approx(
        (there.stress - here.stress) / 1e-5, abs=1e-3
    )


@pytest.mark.parametrize(
    ("right", "left", "bearing"), [(4, 4, False), (4, 4, True), (3, 9, False), (1.5, 9, True)]
)
def test_the_elastic_mesh_gives_the_stress_concentration_of_the_strip(right, left, bearing):
    mesh = Mesh((right, left), bearing)
    forces = mesh.end_forces(1, 2 * bearing)
    forces[mesh.bore] += mesh.cosine_pressure(2 * bearing)[:, None] * mesh.normal
    moved = mesh.solve(forces)
    for side, edge in ((1, right), (-1, left)):
        radius, hoop = mesh.across_line(HOOKE * mesh.strains(moved), side)
        expected = kt_hole(2, right + left, edge) + 2 * bearing * kt_hole(2, right + left, edge, "cos")
        assert np.polyval(np.polyfit(radius[:3], hoop[:3], 2), 1) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("first", [0, 3, 17, 36])
def test_a_stiffness_that_is_factorised_only_where_it_changes_is_that_of_the_whole(first):
    random = np.random.default_rng(first)
    unknowns = np.arange(37)[:, None] + [0, 3, 1]
    roots, forces, free = random.normal(size=(2, 37, 3, 3)), random.normal(size=40), np.arange(40) % 9 > 0
    own, added = roots @ roots.mT
    whole = np.zeros((40, 40))
    for i, at in enumerate(unknowns):
        whole[np.ix_(at, at)] += own[i] + added[i] * (i >= first)
    stiffness = BandedStiffness([(unknowns, own)], 1.0 * free, 4)
    found = stiffness.solve([(unknowns[first:], added[first:])], forces * free)
    assert found[free] == pytest.approx(np.linalg.solve(whole[np.ix_(free, free)], forces[free]))
    assert not found[~free].any()


def test_an_interference_leaves_the_stress_of_the_expanded_hole_once_the_pin_is_put_back():
    left = yielded(Treatment(None, 0, 2.2, 0.35, 0))
    pressure = -left.gap(np.zeros(1)) * 1.3 / (1.3 + 0.35 * 0.7)
    expected = stress_interference(0.022, 1, 100, 0, pin_modulus=100 / 0.35)
    assert left.right.at(X) + pressure / (1 + X) ** 2 == pytest.approx(expected.at(X), abs=0.025)


def test_compression_leaves_the_bore_at_yield_less_the_elastic_recovery():
    worked = Treatment(None, 4.0, None, 0, 0)
    assert yielded(worked, ((0.3, 0), (-0.2, 0))).right.at(0) == pytest.approx(-1 + 3 * 0.2, abs=0.02)
    assert yielded(worked, ((0.3, 0),)).right.at(0) == pytest.approx(-1, abs=0.1)


def test_a_finer_mesh_changes_little():
    fitted, loads = Treatment((5, 5), 0, 2.2, 0.35, 0.1), ((0.3, 0.3), (-0.1, -0.1))
    usual, finer = (yielded(dataclasses.replace(fitted, fineness=n), loads) for n in (1, 2))
    angle = np.linspace(-3, 3, 13)
    assert usual.steady and usual.right.at(X) == pytest.approx(finer.right.at(X), abs=0.025)
    assert usual.gap(angle) == pytest.approx(finer.gap(angle), abs=0.015)
