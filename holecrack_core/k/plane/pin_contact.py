"""Frictionless pins in the holes of a cracked part. Their loads are given, and they move with their holes.

The field through which holes feel each other (see `pressing`) has the amount of each of the kernel's causes,
and then the traction of the uncracked part on the crack faces, for each crack equation in turn.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.errors import OutOfRange
from holecrack_core.k.plane import POISSON
from holecrack_core.k.plane.equation import CrackEquation, CrackFaces
from holecrack_core.k.plane.kernel import Kernel, LinePoints, Segments
from holecrack_core.k.plane.loads import PinLoad, PlaneLoad, amounts_of
from holecrack_core.k.plane.pressing import ContactPoints, Settled, settle
from holecrack_core.k.plane.ring import PENALTY, UNCRACKED_SPACING, force_ring, spacing_beside
from holecrack_core.k.plane.shapes import Shape

_MODULUS = 1 + POISSON  # Young's, where twice the shear modulus is 1


def ring_spacings(along: Segments, lengths: Sequence[float]) -> tuple[tuple[float, float], ...]:
    """By hole, on its left and right, for cracks of `lengths` along the first segments. The rest are cut."""
    radii = along.row.radii
    beside = dict(zip(along.places, [*lengths, *along.room[len(lengths) :, 0]], strict=True))
    beside |= {(hole + side, -side): beside[hole, side] for hole, side in along.places[len(lengths) :]}
    if not any(beside.values()):
        return ((UNCRACKED_SPACING, UNCRACKED_SPACING),) * len(radii)
    left, right = ([beside.get((i, side), 0) / r for i, r in enumerate(radii)] for side in (-1, 1))
    return tuple(zip(map(spacing_beside, left), map(spacing_beside, right), strict=True))


class PinContact:
    """Pins of `softness`, by hole, for each case of `faces`. `kernels` cover both parities, opening first.

    The cracks are always loaded by the smoothed forces of a ring. Those also move the hole if the
    `faces_touch`, so that the work of pin and faces is reciprocal; otherwise the point forces do.
    """

    def __init__(
        self,
        kernels: Sequence[Kernel],
        faces: CrackFaces,
        softness: Sequence[float | None],
        faces_touch: bool,
    ) -> None:
        self._row, self._causes = faces.segments.row, kernels[0].causes
        if self._row.endless:
            raise OutOfRange('Contact pins are not solved in an endless row; its pins are "cos" or "cos2".')
        spacings = ring_spacings(faces.segments, faces.lengths[0, : faces.tips, 0].tolist())
        self.rings = {
            hole: force_ring(*spacings[hole], faces.resolution.arc, soft)
            for hole, soft in enumerate(softness)
            if soft is not None
        }
        self.equations = [CrackEquation(kernel, faces) for kernel in kernels]
        count = self._causes.count
        self._on_faces = np.hstack([kernel.uncracked(faces.points, np.eye(count)) for kernel in kernels])
        self.opening = slice(count, count + self.equations[0].compliance.shape[1])  # its part of the field
        self._by_hole = [self._points_of(hole, faces, faces_touch) for hole in self.rings]
        self._applied: dict[tuple[Shape, PlaneLoad], FloatArray] = {}

    def _points_of(self, hole: int, faces: CrackFaces, faces_touch: bool) -> ContactPoints:
        """With a first axis for the case."""
        ring, causes, own = self.rings[hole], self._causes, np.flatnonzero(self._causes.hole == hole)
        field = np.zeros((len(self._on_faces), causes.count + self._on_faces.shape[1], ring.angle.size))
        waves = ring.waves(causes.n[own])
        field[:, own] = terms = waves / np.where(causes.n[own, None], np.pi, 2 * np.pi)
        traction = field[:, causes.count :]
        traction[:] = self._on_faces[..., own] @ terms
        smoothing = self._add_closed_form(traction, faces.points, hole)
        if faces_touch:
            traction[:, : smoothing.shape[1]] += smoothing
        gap = np.empty(field.mT.shape)
        gap[..., : causes.count] = waves.T @ sum(each.kernel.bore_movement[own] for each in self.equations)
        # The penalty holds the resultant of the forces to the pin's load.
        gap[..., own[causes.n[own] == -1]] -= PENALTY * np.pi * np.sin(ring.angle)[:, None]
        gap[..., own[causes.n[own] == 1]] -= PENALTY * np.pi * np.cos(ring.angle)[:, None]
        # By reciprocity, opening and sliding move the hole as much as its forces load the cracks.
        parts = zip(np.split(traction, len(self.equations), axis=1), self.equations, strict=True)
        moved = np.concatenate([part.mT @ equation.compliance for part, equation in parts], axis=-1)
        gap[..., causes.count :] = moved / (_MODULUS * self._row.radii[hole] ** 2)
        compliance = gap @ field
        compliance += ring.compliance
        if not faces_touch:
            traction[:, : smoothing.shape[1]] += smoothing
            compliance = (compliance + compliance.mT) / 2
        return ContactPoints(field, gap, compliance)

    def _add_closed_form(self, traction: FloatArray, points: LinePoints, hole: int) -> FloatArray:
        """Add what the kernels leave out of a ring's normal and shear stress. Return its smoothing."""
        along, ring, count = points.segments, self.rings[hole], points.x[0].size
        ligaments = np.repeat(along.ligaments, points.x.shape[-1])
        near = np.flatnonzero((ligaments == hole) | (ligaments == hole + 1))
        x = (points.x + (along.centres - self._row.centres[hole])).reshape(-1, count)[:, near]
        x /= self._row.radii[hole]
        normal, smoothing = ring.traction(x, 1), np.zeros(traction[:, :count].shape)
        traction[:, near] += normal
        if traction.shape[1] > count:
            traction[:, count + near] += ring.traction(x, -1)
        smoothing[:, near] = ring.smoothing(x, normal)
        return smoothing

    def holes(self, case: int) -> list[ContactPoints]:
        """The points of each pin."""
        return [ContactPoints(*(each[case] for each in arrays)) for arrays in self._by_hole]

    def applied(self, shape: Shape, load: PlaneLoad) -> FloatArray:
        """The field of tension, or of the resultants of contact pins and their reaction, by case."""
        if (shape, load) not in self._applied:
            amounts = amounts_of((load,), shape, self._causes)[:, 0]
            fields = np.tile(amounts, (len(self._on_faces), 1)), self._on_faces @ amounts
            self._applied[shape, load] = np.hstack(fields)
        return self._applied[shape, load]

    def first_guess(self, bearing: FloatArray, turn: float = 0.0) -> list[FloatArray]:
        """Forces from which to start: about those of a cos pin, for a column of bearing stresses."""
        return [
            np.maximum(bearing * np.sin(ring.angle + turn) - 0.1, 0) * ring.arc
            for ring in self.rings.values()
        ]

    def neat_fit(self, shape: Shape, load: PinLoad) -> list[Settled]:
        """Each case with pins that fit exactly, and crack faces that may overlap."""
        found, forces = [], self.first_guess(np.array([[load.bearing]]), load.angle)
        for case, applied in enumerate(self.applied(shape, load)):  # each starts from the one before
            field, forces, _ = settle(self.holes(case), applied[None], [0.0] * len(forces), forces)
            found.append(Settled(field[0], [own[0] for own in forces], []))
        return found

    def pressed(self, shape: Shape, load: PinLoad) -> list[Settled]:
        """Each case under these pins alone, whatever their pressure."""
        if load.pressure == "contact":
            return self.neat_fit(shape, load)
        forces = [
            ring.spread(load.bearing * load.shares[hole], load.pressure, load.angle)
            for hole, ring in self.rings.items()
        ]
        sent = sum(pin.field_per_force @ own for pin, own in zip(self._by_hole, forces, strict=True))
        resultants = self.applied(shape, replace(load, pressure="contact"))
        return [Settled(field, forces, []) for field in resultants + sent]

    def line_stress(self, points: LinePoints) -> FloatArray:
        """The uncracked stress at these points, per unit of each force of all the pins."""
        kernel, of_forces = self.equations[0].kernel, []
        for hole, pin in zip(self.rings, self.holes(0), strict=True):
            stress = kernel.uncracked(points, pin.field_per_force[: self._causes.count])[:, : points.x.size]
            smoothing = self._add_closed_form(stress, points, hole)
            of_forces.append((stress + smoothing)[0])
        return np.hstack(of_forces)
