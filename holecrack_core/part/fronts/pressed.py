"""How each front takes the plane contact of its hole: its weights, and what the bore's depth adds."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.contact_problem import ContactProblem, UnloadedHole
from holecrack_core.k.curves.solved_cracks import line_points, terms_at, terms_of
from holecrack_core.k.plane import POISSON
from holecrack_core.k.plane.cracked import uncracked_stress
from holecrack_core.k.plane.shapes import Place, Shape, ligament_at
from holecrack_core.k.solid.pressed import Weights, bearing_beyond_plane, front_weights, straight_weights
from holecrack_core.k.solid.site import Site
from holecrack_core.part.crack import Cracks, Flaw
from holecrack_core.part.fronts.curves import ANGLES
from holecrack_core.part.fronts.truncated_flaw import TruncatedFlaw

# The pressure of interference that a rigid pin must have to stay in contact all round an uncracked hole: per
# unit of tension, of compression and of bearing.
_EVEN, _OVAL = 1 / (1 + POISSON), 6 / (5 - POISSON)
_TO_GRIP = _OVAL + _EVEN, _OVAL - _EVEN, 2 / np.pi
# An even pressure below a countersink bends the plate too. This is what edges and other holes make of it,
# over that of a bearing stress: a calibration, to the same finite elements as `Neighbours`.
_EVEN_OVER_BEARING = 0.35
_OFF_MIDDLE = np.array([_EVEN_OVER_BEARING, -_EVEN * _EVEN_OVER_BEARING, 0.0, 1.0])  # by state
_ROUND = np.linspace(-np.pi, np.pi, 32, endpoint=False)


class PressedFront(NamedTuple):
    """By point of one crack. A through crack has these on top of its plane solution."""

    of_pressure: FloatArray  # K per term of the pin's stress
    locked_in: FloatArray  # K of the residual stress
    missed: FloatArray  # K per unit of each of the `states`


def pressed_fronts(
    problem: ContactProblem, cracks: Cracks, sites: Sequence[Site], in_tension: Sequence[FloatArray]
) -> list[PressedFront | None]:
    """Given the K of each crack's points at an open hole. A through crack at a straight hole has None."""
    found: list[PressedFront | None] = [None] * len(cracks)
    batches: dict[tuple[str, bool, bool], list[int]] = {}
    for i, (crack, site) in enumerate(zip(cracks, sites, strict=True)):
        if crack.a:
            batches.setdefault(
                (crack.kind, isinstance(crack, TruncatedFlaw), bool(site.countersink)), []
            ).append(i)
        elif site.countersink:
            found[i] = _front(
                problem, crack, site, straight_weights(site, crack.c, in_tension[i]), np.zeros(0)
            )
    for (_, truncated, _), batch in batches.items():
        own = [cracks[i] for i in batch]
        ligaments = np.array([[problem.ligament(crack.place)] for crack in own])
        phi = np.array([x.angles if isinstance(x, TruncatedFlaw) else ANGLES[x.kind] for x in own])
        terms = np.array([_tension_terms(problem.shape, crack.place) for crack in own])
        known = np.array([in_tension[i] for i in batch])
        stress = functools.partial(_stress_at, ligaments, terms)
        weights = front_weights([sites[i] for i in batch], own, truncated, phi, known, stress)
        of_pressure = weights.of_loads @ terms_at(ligaments, weights.x)
        for i, of_pin, *each in zip(batch, of_pressure, *weights, strict=True):
            found[i] = _front(problem, cracks[i], sites[i], Weights(*each), of_pin)
    return found


def _stress_at(ligaments: FloatArray, terms: FloatArray, x: FloatArray) -> FloatArray:
    return np.asarray((terms_at(ligaments, x) @ terms[..., None])[..., 0])


def _front(
    problem: ContactProblem, crack: Flaw, site: Site, weights: Weights, of_pin: FloatArray
) -> PressedFront:
    """Beside a countersink, the compression that yield has left is not credited."""
    hole, side = problem.holes[crack.hole], crack.place[1]
    locked_in, missed = np.zeros(len(weights.missed)), weights.missed.copy()
    if problem.has_residual:
        locked_in = weights.of_locked_in @ problem.residual(weights.x, crack.place)
        if site.countersink and (of_yield := _left_by_yield(hole, side)):
            locked_in -= weights.beside_cone @ np.minimum(of_yield.at(weights.x), 0)
    missed[:, -1] *= problem.shares[crack.hole]
    off_middle = bearing_beyond_plane(site, side, crack.equivalent_length(site.t), weights.wide)
    missed += off_middle[:, None] * _OFF_MIDDLE
    return PressedFront(of_pin, locked_in, missed)


_left_by_yield = functools.lru_cache(maxsize=64)(UnloadedHole.left_by_yield)


def states(hole: UnloadedHole, share: float, tension: FloatArray, bearing: FloatArray) -> FloatArray:
    """How much there is of each state of `k.solid.pressed`, by load, with this `share` of the bearing.

    An interference takes the loads in full contact until it parts, and the rest as a neat pin does.
    """
    if hole.softness is None:
        return np.array([0 * tension, 0 * tension, 0 * tension, np.abs(bearing)])
    gap, stiff = _mean_gap(hole), 1 / (1 + hole.softness * (1 - POISSON) / (1 + POISSON))
    grip, (pulled, pushed, borne) = max(-gap, 0.0), _TO_GRIP
    needed = np.maximum(pulled * tension, -pushed * tension) + borne * np.abs(share * bearing)
    held = grip / np.maximum(needed, grip) if grip else 0 * tension
    neat = np.maximum((1 - held) * tension - (1 + POISSON) * max(gap, 0.0), 0)
    return np.array(
        [stiff * grip + 0 * tension, stiff * held * tension, stiff * neat, (1 - held) * np.abs(bearing)]
    )


@functools.lru_cache(maxsize=64)
def _mean_gap(hole: UnloadedHole) -> float:
    return float(np.mean(hole.gaps(_ROUND)))


@functools.lru_cache(maxsize=256)
def _tension_terms(shape: Shape, place: Place) -> FloatArray:
    r = shape.radii[place[0]]
    x = r * line_points(shape.ligaments[ligament_at(*place)] / r)
    return terms_of(uncracked_stress(shape, place, x, "tension"))
