"""The curves of K that a life reads, beside the solver that they stand for."""

import numpy as np
import pytest

from holecrack_core.k.curves.through import PlaneProblem, curves_k, length_axis
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.loads import PinLoad
from holecrack_core.k.plane.shapes import PlateShape
from holecrack_core.k.plane.strips import ROOMY, unit_strip
from holecrack_core.k.solid.edges.in_plane import strip_response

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


@pytest.mark.parametrize("w_over_d", [3.01, 5.37, 12.9, 30.9])
def test_what_centred_strips_share_is_what_a_strip_barely_off_centre_has_of_its_own(w_over_d):
    """So there is no jump as the hole leaves the middle."""
    ligament, tips = w_over_d - 1, ((0, -1),)
    curves = [
        curves_k(PlaneProblem(unit_strip(ligament + off, ligament - off), PinLoad("cos2", (1.0,))), tips)
        for off in (0, 1e-7)
    ]
    for c in ligament * np.array([0.002, 0.1, 0.5, 0.97]):
        shared, own = (curve([c]) for curve in curves)
        assert shared == pytest.approx(own, abs=1e-5 * own.max())
    shared, own = (strip_response(w_over_d, w_over_d / 2 + off) for off in (0, 1e-7))
    assert shared.added == pytest.approx(own.added, abs=1e-5)
    assert shared.echo == pytest.approx(own.echo, abs=1e-5)
