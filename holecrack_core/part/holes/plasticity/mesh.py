"""Four-node finite elements on rays from an uncracked hole of radius 1 to the outline of its strip."""

import math

import numpy as np
from numpy.typing import NDArray

from holecrack_core.checks import FloatArray
from holecrack_core.part.holes.plasticity.flow import HOOKE, Flow
from holecrack_core.part.holes.plasticity.stiffness import BandedStiffness

FARTHEST = 40.0  # an edge that is further off is put here
TETHER = 1e-7  # the stiffness that keeps a plate in place when it does not touch the pin
_RINGS, _SECTORS = 28, 12  # of elements; the sectors are those of one quadrant
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])  # outward, and round the hole


class Mesh:
    """The strip with these `edges` (right, left), or as little of it as its symmetry allows.

    It is mirrored in the crack line unless it has `bearing`. Displacements are one vector: x and y of each
    node. Strains are by element, Gauss point and the components of `flow`. `fineness` divides the elements.
    """

    def __init__(self, edges: tuple[float, float], bearing: bool, fineness: int = 1) -> None:
        self.right, self.left = right, left = edges
        self.centred, self.bearing = right == left, bearing
        self._end = max(edges) + min(min(edges), 3.0)
        self.angle = self._rays(fineness)
        turn, rays = np.exp(1j * self.angle), self.angle.size
        beside = np.where(turn.real > 0, right, left)
        reach = -np.log(np.maximum(np.abs(turn.real) / beside, np.abs(turn.imag) / self._end))
        # Rings are circles near the hole, and take the shape of the outline further out.
        share, near = np.linspace(0, 1, _RINGS * fineness + 1)[:, None], min(0.9, reach.min())
        self._points = np.exp(near * share + (reach - near) * share**4) * turn

        # A whole ring is numbered to and fro, which keeps the band of the stiffness narrow. The bore is last.
        closed, ray = bearing and not self.centred, np.arange(rays)
        place = np.minimum(2 * ray, 2 * (rays - ray) - 1) if closed else ray
        node = rays * np.arange(share.size)[::-1, None] + place
        self._dofs: NDArray[np.intp] = (2 * node[..., None] + [0, 1]).astype(np.intp)
        self.size, self.bore = 2 * node.size, self._dofs[0]
        self._first = first = np.arange(rays if closed else rays - 1, dtype=np.intp)
        self._second = second = (first + 1) % rays

        def by_element(values: np.ndarray) -> np.ndarray:
            corners = values[:-1, first], values[1:, first], values[1:, second], values[:-1, second]
            return np.stack(corners, axis=2).reshape(-1, 4, *values.shape[2:])

        self._elements, corners = by_element(self._dofs).reshape(-1, 8), by_element(self._points)
        self._centres = corners.mean(axis=1).reshape(-1, first.size)
        self._gradients, self._areas = _gradients(corners)
        self.normal = np.column_stack([turn.real, turn.imag])
        chords = np.abs(turn[second] - turn[first]) / 2
        self.arc = np.bincount(first, chords, rays) + np.bincount(second, chords, rays)
        self._free = np.ones(self.size)
        for axis, mirrored in enumerate((self.centred, not bearing)):
            self._free[self._dofs[:, np.abs(self.normal[:, axis]) < 1e-9, axis]] = not mirrored
        weighted = self._gradients * (self._areas[:, None] * HOOKE).reshape(-1, 12, 1)
        elastic = (
            (self._elements, self._gradients.mT @ weighted),
            (self.bore, TETHER * np.tile(np.eye(2), (rays, 1, 1))),
        )
        self._stiffness = BandedStiffness(elastic, self._free, 2 * rays)

    def at_outline(self, values: FloatArray) -> FloatArray:
        """Of values by Gauss point, those of the outermost ring."""
        return values[-len(_CORNERS) * self._first.size :]

    def _rays(self, fineness: int) -> FloatArray:
        """Closest at the crack line, with one through each corner of the outline."""
        quadrants, count = [], _SECTORS * fineness
        for edge in (self.right, self.left):
            corner = math.sqrt(0.25 + 4 * math.atan2(self._end, edge) / math.pi) - 0.5
            before = min(round(count * corner), count - 1)
            share = np.interp(np.arange(count + 1), [0, before, count], [0, corner, 1])
            quadrants.append(np.pi / 4 * share * (1 + share))
        upper = quadrants[0] if self.centred else np.append(quadrants[0], np.pi - quadrants[1][-2::-1])
        if not self.bearing:
            return upper
        return np.append(-upper[-1 if self.centred else -2 : 0 : -1], upper)

    def strains(self, displacements: FloatArray) -> FloatArray:
        """A row for each Gauss point."""
        return (self._gradients @ displacements[self._elements][..., None]).reshape(-1, 3)

    def forces(self, stress: FloatArray) -> FloatArray:
        """The forces at the nodes that hold these stresses."""
        weighted = (stress * self._areas[:, None]).reshape(-1, 1, 12)
        return np.bincount(self._elements.ravel(), (weighted @ self._gradients).ravel()).astype(float)

    def unheld(self, forces: FloatArray) -> FloatArray:
        """The forces, less those that the lines of symmetry bear."""
        return forces * self._free

    def solve(
        self, forces: FloatArray, radial: FloatArray | None = None, metal: Flow | None = None
    ) -> FloatArray:
        """Displacements under `forces`, with `radial` springs at the bore, and `metal` that may yield."""
        added = []
        if radial is not None:
            added.append(
                (self.bore, radial[:, None, None] * self.normal[:, :, None] * self.normal[:, None, :])
            )
        if metal and metal.yielding.size:
            elements, place = np.unique(metal.yielding // len(_CORNERS), return_inverse=True)
            lost = np.zeros((elements.size, len(_CORNERS), 3, 3))
            lost[place, metal.yielding % len(_CORNERS)] = (
                metal.softening * self._areas[metal.yielding, None, None]
            )
            gradients = self._gradients[elements]
            stresses = (lost @ gradients.reshape(-1, len(_CORNERS), 3, 8)).reshape(gradients.shape)
            added.append((self._elements[elements], -(gradients.mT @ stresses)))
        return self._stiffness.solve(added, self.unheld(forces))

    def end_forces(self, tension: float, bearing: float) -> FloatArray:
        """The bypass stress at both ends, and at the lower one the pin's load with its moment."""
        width, middle = self.right + self.left, (self.right - self.left) / 2
        ends = self._points[-1, [self._first, self._second]]
        side = np.where(np.abs(ends.imag).min(axis=0) > self._end * (1 - 1e-9), np.sign(ends[0].imag), 0)
        reaction = 2 * bearing / width * (1 - 12 * middle * (ends.real - middle) / width**2)
        stress = (tension + (side < 0) * reaction) * side * np.abs(ends[1] - ends[0])
        dofs = self._dofs[-1, [self._first, self._second], 1]
        return np.bincount(dofs.ravel(), (2 * stress + stress[::-1]).ravel() / 6, self.size).astype(float)

    def side_forces(self) -> FloatArray:
        """Unit transverse stress on the edges."""
        ends = self._points[-1, [self._first, self._second]]
        dofs = self._dofs[-1, [self._first, self._second], 0]
        return np.bincount(dofs.ravel(), np.tile((ends[1] - ends[0]).imag / 2, 2), self.size).astype(float)

    def cosine_pressure(self, bearing: float) -> FloatArray:
        """The radial forces at the bore of a pin load that is spread as a cosine."""
        forces = np.maximum(np.sign(bearing) * self.normal[:, 1], 0) * self.arc
        return forces * (2 - self.centred) * bearing / (forces @ self.normal[:, 1] or 1)

    def across_line(self, stress: FloatArray, side: int) -> tuple[FloatArray, FloatArray]:
        """The radius and the hoop stress of the elements along the crack line, on the right (1) or left."""
        mean = stress.reshape(*self._centres.shape, 4, 3).mean(axis=2)
        turn = np.exp(2j * np.angle(self._centres))
        hoop = (mean[..., 0] - mean[..., 1] * turn.real - mean[..., 2] * turn.imag) / math.sqrt(2)
        off_line = np.abs(np.angle(self._centres[0] * (1 if self.centred else side)))
        beside = off_line.argsort()[: 1 + self.bearing]
        return np.abs(self._centres[:, beside]).mean(axis=1), hoop[:, beside].mean(axis=1)

    def round_bore(self, values: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Angles all round the hole and the values there, from those at the nodes of the bore."""
        angle = self.angle
        if self.centred:
            angle, values = np.append(angle, np.pi - angle), np.tile(values, 2)
        if not self.bearing:
            angle, values = np.append(angle, -angle), np.tile(values, 2)
        return angle, values


def _gradients(corners: np.ndarray) -> tuple[FloatArray, FloatArray]:
    """For each element, the matrix from its displacements to its strains; and each Gauss point's area."""
    gauss = _CORNERS[:, None] / math.sqrt(3)
    local = (_CORNERS * (1 + gauss * _CORNERS)[..., ::-1] / 4).mT  # by point, direction and corner
    jacobian = local @ np.stack([corners.real, corners.imag], axis=-1)[:, None]
    (a, b), (c, d) = np.moveaxis(jacobian, (2, 3), (0, 1))[..., None]
    areas, (outward, round_hole) = a * d - b * c, np.moveaxis(local, 1, 0)
    dx, dy = np.array([d * outward - b * round_hole, a * round_hole - c * outward]) / (math.sqrt(2) * areas)
    rows = [np.stack(pair, axis=-1) for pair in ((dx, dy), (dx, -dy), (dy, dx))]
    return np.stack(rows, axis=2).reshape(-1, 12, 8), areas.ravel()
