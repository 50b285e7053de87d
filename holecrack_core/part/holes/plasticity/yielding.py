"""The uncracked hole past yield: expanded, fitted with its pin, then loaded until it settles.

The plastic strain that is left acts on a crack as any other strain that does not fit: through the stress
and the shape of the bore that it would leave if the pin were taken out elastically. Within this module
stresses are in yield stresses, and displacements in radii times the yield strain.
"""

import functools
import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from holecrack_core.checks import FloatArray
from holecrack_core.errors import OutOfRange
from holecrack_core.k.curves.yielded import Yielded, bore_terms
from holecrack_core.k.plane import POISSON
from holecrack_core.part.holes.plasticity.flow import HOOKE, Flow, flow, plastic_modulus
from holecrack_core.part.holes.plasticity.mesh import FARTHEST, TETHER, Mesh
from holecrack_core.profile import Profile

Loads = tuple[tuple[float, ...], ...]  # tension, bearing and any transverse, in the order in which they come

_RIGID = 1 / 500  # the compliance of a rigid pin
_BALANCED = 1e-5  # the largest force that may be left at a node
_SETTLED = 0.01  # the largest change of stress on the crack line in a round of the loads
_MOST_ROUNDS, _MOST_ITERATIONS = 6, 80
_BEYOND = 1e7  # x/r to which a profile is carried on


@dataclass(frozen=True)
class Treatment:
    """What is done to a hole before it is loaded. `expansion` and `fit` are in yield strains.

    `edges` are as in `Boundaries`. `fit` is None for an open hole; with cold work it is that in the hole as
    reamed afterwards. `softness` is the plate's modulus over the pin's, and `hardening` is N.
    """

    edges: tuple[float, float] | None
    expansion: float
    fit: float | None
    softness: float
    hardening: float
    fineness: int = 1


class _State(NamedTuple):
    displacements: FloatArray
    plastic: FloatArray
    pin: FloatArray | None  # its radius at each node of the bore, less that of the hole as drilled


class _Plate:
    """The pin stands still, and the plate moves against it."""

    def __init__(self, treatment: Treatment, bearing: bool) -> None:
        right, left = (min(edge, FARTHEST) for edge in treatment.edges or (FARTHEST, FARTHEST))
        self.mesh = mesh = _mesh((right, left), bearing, treatment.fineness)
        expansion, fit = treatment.expansion, treatment.fit
        self._slope = plastic_modulus(treatment.hardening, 1.5 * max(expansion, fit or 0.0))
        self._compliance = _RIGID
        self._unit_forces = np.array([mesh.end_forces(1, 0), mesh.end_forces(0, 1), mesh.side_forces()])
        unstrained = np.zeros(mesh.size)
        state = _State(unstrained, mesh.strains(unstrained), None)
        if expansion:
            state = self._balanced(self._pressed_out(state, expansion)._replace(pin=None))
        # The pin yields to each force as it would to a uniform pressure.
        self._compliance = max(treatment.softness * (1 - POISSON), _RIGID)
        self.fitted = state if fit is None else self._pressed_out(state, fit)

    @functools.cached_property
    def unloaded(self) -> Yielded:
        """The hole before any load."""
        return self.left_by(self.fitted)

    def _radial(self, displacements: FloatArray) -> FloatArray:
        return np.asarray((displacements[self.mesh.bore] * self.mesh.normal).sum(axis=1))

    def _pressed_out(self, state: _State, oversize: float) -> _State:
        hole = self._radial(state.displacements)
        for share in (0.2, 0.5, 1.0) if oversize > 1 else (1.0,):
            state = self._balanced(state._replace(pin=hole + share * oversize))
        return state

    def loaded(self, state: _State, start: FloatArray, end: FloatArray) -> _State:
        """The state after the loads have gone from `start` to `end`."""
        for share in (0.6, 1.0):
            state = self._balanced(state, *(start + share * (end - start)))
        return state

    def _balanced(
        self, state: _State, tension: float = 0.0, bearing: float = 0.0, transverse: float = 0.0
    ) -> _State:
        """Newton's method, with a search along each step: the energy of an increment is convex."""
        mesh, pin = self.mesh, state.pin
        applied = np.array([tension, bearing, transverse]) @ self._unit_forces
        if pin is None:
            applied[mesh.bore] += mesh.cosine_pressure(bearing)[:, None] * mesh.normal

        def unbalance(displacements: FloatArray) -> tuple[FloatArray, Flow, FloatArray]:
            metal = flow(mesh.strains(displacements), state.plastic, self._slope)
            overlap = 0 * mesh.arc if pin is None else pin - self._radial(displacements)
            stiffness = (overlap > 0) * mesh.arc / self._compliance
            forces = applied - mesh.forces(metal.stress)
            forces[mesh.bore] += (stiffness * overlap)[:, None] * mesh.normal
            forces[mesh.bore] -= TETHER * displacements[mesh.bore]
            return mesh.unheld(forces), metal, stiffness

        displacements = state.displacements
        found = unbalance(displacements)
        for _ in range(_MOST_ITERATIONS):
            forces, metal, stiffness = found
            if np.abs(forces).max() < _BALANCED:
                return _State(displacements, metal.plastic, pin)
            step = mesh.solve(forces, stiffness, metal)
            tried = {0.0: found}

            def work(
                share: float,
                start: FloatArray = displacements,
                step: FloatArray = step,
                tried: dict[float, tuple[FloatArray, Flow, FloatArray]] = tried,
            ) -> float:
                if share not in tried:
                    tried[share] = unbalance(start + share * step)
                left = float(tried[share][0] @ step / (tried[0.0][0] @ step))
                return left if abs(left) > 0.5 else 0.0

            share = 1.0 if work(1.0) >= 0 else brentq(work, 0, 1, xtol=1e-14)
            displacements, found = displacements + share * step, tried[share]
        raise OutOfRange("The plastic solution has not converged: the loads are too near the plastic limit.")

    def left_by(self, state: _State, steady: bool = True) -> Yielded:
        """What the plastic strain of this state leaves."""
        from scipy.interpolate import PchipInterpolator  # slow to import

        mesh = self.mesh
        freed = mesh.solve(mesh.forces(HOOKE * state.plastic))
        stress, profiles = HOOKE * (mesh.strains(freed) - state.plastic), []
        for side, edge in ((1, mesh.right), (-1, mesh.left))[: 2 - mesh.centred]:
            radius, hoop = mesh.across_line(stress, side)
            x = np.expm1(np.log(edge) * np.linspace(0, 1, 120) ** 1.5)
            values = PchipInterpolator(np.log(radius), hoop)(np.log1p(x))
            last = values[-1] * (edge < FARTHEST)
            profiles.append(Profile([*x, 2 * x[-1], _BEYOND], [*values, last, last]))
        angle, gap = mesh.round_bore(0 * mesh.arc if state.pin is None else self._radial(freed) - state.pin)
        to_edge = bool(np.abs(mesh.at_outline(state.plastic)).max() > _SETTLED)
        return Yielded(profiles[0], profiles[-1], bore_terms(angle, gap), steady, to_edge)


_mesh = functools.lru_cache(maxsize=4)(Mesh)
_plate = functools.lru_cache(maxsize=8)(_Plate)


def unloaded(treatment: Treatment, loads: Loads) -> Yielded:
    """The hole before these loads, on the mesh that they need."""
    return _plate(treatment, any(load[1] for load in loads)).unloaded


@functools.lru_cache(maxsize=64)
def yielded(treatment: Treatment, loads: Loads = ()) -> Yielded:
    """The hole once rounds of `loads`, each ending unloaded, change it no more.

    >>> round(float(yielded(Treatment(None, 3.0, None, 0.0, 0.0)).right.at(0)), 1)
    -1.0
    """
    plate = _plate(treatment, any(load[1] for load in loads))
    state, last = plate.fitted, plate.unloaded
    path = np.pad(np.array(loads or [(0.0, 0.0)])[: len(loads)], ((1, 1), (0, 0)))
    for _ in range(_MOST_ROUNDS):
        before, states = state, []
        for start, end in itertools.pairwise(path):
            states.append(state := plate.loaded(state, start, end))
        if np.abs(state.plastic - before.plastic).max() < _SETTLED / 10:
            return last
        earlier, last = last, plate.left_by(state)
        if len(loads) == 1 and np.array_equal(state.plastic, states[0].plastic):
            return last  # it unloaded elastically, and so reloads elastically
        if np.abs(last.right.stress - earlier.right.stress).max() < _SETTLED:
            return last
    return plate.left_by(state, steady=False)
