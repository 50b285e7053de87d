"""Cracked holes that hold frictionless pins: contact of the pins and of the crack faces, under all loads.

A gap is given as a stress: its width in radii, times twice the shear modulus.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.equation import CrackFaces
from holecrack_core.k.plane.loads import PinLoad, ResidualLoad, given_traction
from holecrack_core.k.plane.pin_contact import PinContact
from holecrack_core.k.plane.pressing import ContactPoints, Settled, WithFaces, settle
from holecrack_core.k.plane.resolution import Resolution
from holecrack_core.k.plane.shapes import Indices


class ContactState(NamedTuple):
    """K is by tip, and `forces` by pin. Under several loads, each array has a row for each."""

    k: FloatArray  # with crack faces that touch, so never below 0
    overlapping: FloatArray  # K if the faces could overlap, which is negative for a closed crack
    forces: list[FloatArray]  # of the pins, with faces that overlap
    widest: FloatArray  # the largest gap between a pin and its hole
    on_faces: FloatArray  # the stress of the uncracked part on the crack faces, where those may overlap


class FilledHoles:
    """Cracks of `lengths`, by tip, in a free strip, a wide plate or a lug.

    Each hole has a `softness`, the plate's modulus over its pin's (None: no pin), and a share of the bearing.
    `angle` is that of `PinLoad`. Cracks that were set up `among` others come with their place there.
    """

    def __init__(
        self,
        cracked: CrackedPlane,
        lengths: Sequence[float],
        softness: Sequence[float | None],
        shares: tuple[float, ...],
        resolution: Resolution,
        angle: float = 0.0,
        among: tuple[PinContact, int] | None = None,
    ) -> None:
        if any(share and soft is None for share, soft in zip(shares, softness, strict=True)):
            raise ValueError("A hole without a pin has no share of the bearing.")
        pins, case = among or (cracked.pinned(np.array([lengths], float), softness, resolution, True), 0)
        self._pins, self._case, self._shape, equation = pins, case, cracked.shape, pins.equations[0]
        self._load = PinLoad("contact", shares, angle=angle)
        self.faces, self.rings = equation.faces, list(pins.rings.values())
        self._holes, self._weights = pins.holes(case), equation.weights[case]
        self._of_tension, self._of_transverse, self._of_bearing = (
            pins.applied(self._shape, load)[case] for load in ("tension", "transverse", self._load)
        )
        self.open_k = self._weights @ self._of_tension[pins.opening]  # per unit tension, without the pins
        self._normal = pins.opening.start + np.arange(self.faces.points.x[0].size)  # in the field
        self.tension_on_faces = self._of_tension[self._normal]
        self.transverse_on_faces = self._of_transverse[self._normal]
        self._shares = [shares[hole] for hole in pins.rings]
        # Points crowd toward the mouth, so each gap of the faces is scaled by its own compliance.
        openings = equation.compliance[case, : self._normal.size]
        self._openings = openings / (np.abs(openings).sum(axis=1, keepdims=True) + 1e-300)
        self._last: dict[tuple[float, float], list[FloatArray]] = {}  # forces, by the signs of the loads

    def solve(
        self,
        tension: float,
        bearing: float,
        gaps: Sequence[FloatArray | float],
        given: Sequence[str | None] = (),
    ) -> ContactState:
        """`solve_each` for one load."""
        signs = np.sign(tension), np.sign(bearing)
        loads = np.array([[tension], [bearing]], float)
        found = self.solve_each(loads[0], loads[1], gaps, given=given, start=self._last.get(signs))
        if len(gaps) == 1:
            self._last[signs] = found.forces
        forces = [own[0] for own in found.forces]
        return ContactState(found.k[0], found.overlapping[0], forces, found.widest[0], found.on_faces[0])

    def solve_each(
        self,
        tension: FloatArray,
        bearing: FloatArray,
        gaps: Sequence[FloatArray | float],
        residual: FloatArray | float = 0.0,
        transverse: FloatArray | None = None,
        given: Sequence[str | None] = (),
        start: Sequence[FloatArray] | None = None,
    ) -> ContactState:
        """With `gaps` round each of `rings` before any load, and the `residual` stress on the `faces`.

        A hole for which a pressure is `given` is open: that pressure, under `bearing` alone, is added.
        The search begins from the forces `start`. They leave no trace at one pin, which is solved exactly.
        """
        applied = tension[:, None] * self._of_tension + bearing[:, None] * self._of_bearing
        applied[:, self._normal] += residual
        if transverse is not None:
            applied += transverse[:, None] * self._of_transverse
        added = {i: self._added(i, bearing, pressure) for i, pressure in enumerate(given) if pressure}
        for i, own in added.items():
            applied += self._holes[i].field_of(own)
        pins = tuple(i for i in range(len(gaps)) if i not in added)
        gaps, free = [gaps[i] for i in pins], Settled(applied, [], [])
        if pins:
            start = start or self._first_guess(bearing, pins, gaps)
            free = settle([self._holes[i] for i in pins], applied, gaps, start)
        k = overlapping = free.field[:, self._pins.opening] @ self._weights.T
        left, overlap = free.gaps, free.field[:, self._pins.opening] @ self._openings.T < 0
        if (rows := overlap.any(axis=1)).any():
            k = k.copy()
            k[rows], shut = self._with_faces_shut(free, applied, pins, gaps, overlap, rows)
            for own, new in zip(left, shut, strict=True):
                own[rows] = new
        widest = np.max([0 * tension, *(own.max(axis=1) for own in left)], axis=0)
        forces = added | dict(zip(pins, free.forces, strict=True))
        return ContactState(
            np.maximum(k, 0.0),
            overlapping,
            [forces[i] for i in sorted(forces)],
            widest,
            free.field[:, self._normal],
        )

    def _first_guess(
        self, bearing: FloatArray, pins: Sequence[int], gaps: Sequence[FloatArray | float]
    ) -> list[FloatArray]:
        """Forces from which to start: about those of a cos pin, and of any interference."""
        of_cos = self._pins.first_guess(np.sign(bearing)[:, None], self._load.angle)
        return [
            of_cos[i] + np.maximum(-gap, 0) * self.rings[i].arc for i, gap in zip(pins, gaps, strict=True)
        ]

    def _added(self, pin: int, bearing: FloatArray, pressure: str) -> FloatArray:
        ring, share = self.rings[pin], self._shares[pin]
        if not (share or pressure == "contact") or not bearing.any():
            return np.zeros((bearing.size, ring.arc.size))
        if pressure == "contact":
            either_way = self._neat[pin]
        else:
            either_way = np.array([ring.spread(way * share, pressure) for way in (1, -1)])
        return np.asarray(np.maximum([bearing, -bearing], 0).T @ either_way)

    def residual_stress(self, load: ResidualLoad) -> FloatArray:
        """On the `faces`."""
        return np.asarray(_residual_stress(self.faces, load)[self._case])

    def k_of_pressure(self, pressure: str) -> FloatArray:
        """By tip, for unit bearing with this pressure in every hole, and faces that may overlap."""
        field = self._of_bearing.copy()
        for i, hole in enumerate(self._holes):
            field += hole.field_per_force @ self._added(i, np.ones(1), pressure)[0]
        return np.asarray(self._weights @ field[self._pins.opening])

    @property
    def nbytes(self) -> int:
        """About the memory that is held for these cracks."""
        own = sum(array.nbytes for hole in self._holes for array in hole)
        return own + 3 * sum(each.compliance[0].nbytes for each in self._pins.equations)

    def k_by_source(self, stress: FloatArray | float) -> FloatArray:
        """The K of a stress on the faces: by load and tip, from its own crack and then from the others."""
        tips, nodes = self.faces.tips, self.faces.resolution.nodes
        by_point = self._weights[:, : self._normal.size] * np.atleast_2d(stress)[:, None]
        by_crack = by_point.reshape(len(by_point), tips, -1, nodes).sum(axis=3)
        own = by_crack.diagonal(axis1=1, axis2=2)
        return np.array([own, by_crack.sum(axis=2) - own])

    def line_stress(self, x: FloatArray) -> FloatArray:
        """The uncracked stress per unit of each force of the pins, and then of the reaction to bearing.

        x has a row for each crack, and is from the edge of its hole. So has the result.
        """
        points, kernel = self.faces.segments.points(x[None]), self._pins.equations[0].kernel
        reaction = given_traction(kernel, points, self._shape, (self._load,))[0, : x.size]
        return np.hstack([self._pins.line_stress(points), reaction]).reshape(*x.shape, -1)

    @functools.cached_property
    def _neat(self) -> list[FloatArray]:
        return self.solve_each(np.zeros(2), np.array([1.0, -1.0]), [0.0] * len(self.rings)).forces

    def _with_faces_shut(
        self,
        free: Settled,
        applied: FloatArray,
        pins: tuple[int, ...],
        gaps: Sequence[FloatArray | float],
        overlap: NDArray[np.bool_],
        rows: NDArray[np.bool_],
    ) -> tuple[FloatArray, list[FloatArray]]:
        """K, and the gaps round the `pins`, for the `rows` of the solution in which crack faces overlap.

        K is 0 at a tip whose nearest point is shut.
        """
        pressure = np.where(overlap, np.abs(free.field[:, self._normal]), 0.0)[rows]  # a first guess
        owned, holes = self._pins_and_faces(pins)
        start: list[FloatArray] = [pressure.take(own, axis=1) for own in owned]
        clearances = [0 * own for own in start]
        for i, forces, gap in zip(pins, free.forces, gaps, strict=True):
            start[i] = np.hstack([forces[rows], start[i]])
            clearances[i] = np.hstack([(gap + 0 * forces)[rows], clearances[i]])
        used = [i for i, own in enumerate(start) if own.size]
        shut = settle(
            [holes[i] for i in used], applied[rows], [clearances[i] for i in used], [start[i] for i in used]
        )
        for i, forces in zip(used, shut.forces, strict=True):
            pressure[:, owned[i]] = forces[:, forces.shape[1] - owned[i].size :]
        at_tips = pressure.reshape(-1, *self.faces.points.x.shape[1:])[:, : self.faces.tips, -1]
        k = np.where(at_tips > 0, 0.0, shut.field[:, self._pins.opening] @ self._weights.T)
        return k, [shut.gaps[used.index(i)][:, : self.rings[i].arc.size] for i in pins]

    def _pins_and_faces(self, pins: tuple[int, ...]) -> tuple[list[Indices], list[WithFaces]]:
        """By hole: the points of the crack faces that are nearest to it, and those joined to its pin's."""
        holes = np.repeat(self.faces.segments.holes, self.faces.resolution.nodes)
        nearest = np.abs(holes[:, None] - list(self._pins.rings)).argmin(axis=1)
        owned, size = (
            [np.flatnonzero(nearest == pin) for pin in range(len(self.rings))],
            self._of_tension.size,
        )
        no_pin = ContactPoints(np.zeros((size, 0)), np.zeros((0, size)), np.zeros((0, 0)))
        return owned, [
            WithFaces(
                pin if i in pins else no_pin, self._normal[own], self._pins.opening, self._openings[own]
            )
            for i, (pin, own) in enumerate(zip(self._holes, owned, strict=True))
        ]


_residual_stress = functools.lru_cache(maxsize=2)(CrackFaces.residual_stress)
