"""The curves of K that a life reads, beside the solver that they stand for."""

import numpy as np
import pytest

from holecrack_core.k.curves.through import ROOMY, PlaneProblem, curves_k, length_axis
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.loads import PinLoad
from holecrack_core.k.plane.shapes import PlateShape

NARROW, WIDE = ROOMY


@pytest.mark.parametrize(("pressure", "restraint"), [("cos2", "free"), ("cos", "held"), ("contact", "free")])
@pytest.mark.parametrize(("ahead", "behind"), [(NARROW, NARROW), (NARROW, WIDE), (WIDE, NARROW), (7.3, 7.3)])
def test_a_curve_in_a_roomy_strip_is_as_good_as_a_refined_solution(ahead, behind, pressure, restraint):
    r = 4.0
    shape = PlateShape((r * (behind - ahead) / 2,), (r,), r * (ahead + behind + 2))
    problem = PlaneProblem(shape, PinLoad(pressure, (1.0,), restraint), reverses=True)
    stretch, axis = length_axis(r * ahead, r, 0.3)
    lengths = stretch.length(axis.origin + axis.step * np.linspace(0, axis.last, 4).round())[:, None]
    refined = problem.as_rows(CrackedPlane(shape, ((0, 1),)).refined(lengths, list(problem.loads.values())))
    found = np.array([curves_k(problem, ((0, 1),))(each) for each in lengths.tolist()])
    apart = np.abs(found - refined).max(axis=-1) / np.abs(refined).max(axis=-1)
    assert apart.max() < (1e-3 if pressure == "contact" else 1e-5)
