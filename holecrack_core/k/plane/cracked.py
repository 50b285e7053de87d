"""K at the tips of through cracks in a plate or a lug, under loads that add."""

import functools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from holecrack_core.checks import FloatArray
from holecrack_core.errors import OutOfRange
from holecrack_core.k.plane.circle import open_hole_shear
from holecrack_core.k.plane.equation import CrackEquation, CrackFaces
from holecrack_core.k.plane.kernel import Kernel, Segments
from holecrack_core.k.plane.loads import (
    PinLoad,
    PlaneLoad,
    ResidualLoad,
    as_restrained,
    given_traction,
    is_on_ring,
)
from holecrack_core.k.plane.lug.kernel import lug_kernel
from holecrack_core.k.plane.lug.rim import rim_of
from holecrack_core.k.plane.pin_contact import PinContact, ring_spacings
from holecrack_core.k.plane.plate.body import series_kernel
from holecrack_core.k.plane.plate.tables import tabulated_kernel
from holecrack_core.k.plane.resolution import (
    CONTACT_TOLERANCE,
    RESOLUTIONS,
    TOLERANCE,
    USUAL,
    Resolution,
    converged,
    with_nodes,
)
from holecrack_core.k.plane.shapes import Indices, LugShape, Place, Shape

_LEAST_TRACTION = 0.2  # by which a turned pin is judged, as one that pushes away from a crack hardly loads it
_BATCH = 16  # cases solved at once, which keeps the work in the processor's cache
# Once it has freed a large block, Linux keeps that much memory for reuse. Until then every batch maps its
# arrays afresh, which adds a quarter to its time.
np.empty(1_000_000)

_segments = functools.lru_cache(maxsize=64)(Segments)


@dataclass(frozen=True)
class CrackedPlane:
    """Cracks with a tip at each of `tips`, in a shape whose ligaments `cut` are cracked right through.

    K is in stress times the root of the shape's unit of length. The crack faces may overlap.
    """

    shape: Shape
    tips: tuple[Place, ...]
    cut: frozenset[int] = frozenset()

    def refined(self, lengths: ArrayLike, loads: Sequence[PlaneLoad]) -> FloatArray:
        """K by case, tip and load, for lengths by case and tip. Refined until two resolutions agree.

        Cases are solved together, which is far faster, and each is refined as it needs.
        """
        lengths = np.asarray(lengths, dtype=float)
        k = np.empty((*lengths.shape, len(loads)))
        for plane, columns in self._restrained(loads).items():
            own = tuple(loads[i] for i in columns)
            for batch in self._batches(lengths, own):
                k[np.array(batch)[:, None], :, columns] = plane._refined(lengths[batch], own).mT
        return k

    def quick(self, lengths: ArrayLike, loads: Sequence[PlaneLoad], nodes: int) -> FloatArray:
        """K by tip and load, for lengths by tip, with a fixed number of `nodes` on each crack."""
        lengths, k = np.asarray(lengths, dtype=float)[None], np.empty((len(self.tips), len(loads)))
        for plane, columns in self._restrained(loads).items():
            equation, traction = plane._loaded(lengths, tuple(loads[i] for i in columns), with_nodes(nodes))
            k[:, columns] = equation.k(traction)
        return k

    def sliding(self, lengths: Sequence[float], pin: PinLoad | None = None) -> FloatArray:
        """Mode II K by tip, at a lone hole: of a pin or, without one, of unit shear in a wide plate."""
        pins = self.pinned(np.array([lengths], float), [0.0], USUAL)
        equation = pins.equations[-1]
        if pin is None:
            return equation.sliding_k(open_hole_shear(equation.faces.points.x.ravel() / self.shape.radii[0]))
        field = pins.pressed(self.shape, pin)[0].field
        return equation.sliding_k(field[-equation.compliance.shape[1] :])

    @functools.cached_property
    def segments(self) -> Segments:
        """Where the cracks lie: those with tips, then the cut ligaments."""
        row = self.shape.section if isinstance(self.shape, LugShape) else self.shape
        return _segments(row, (*self.tips, *((j - 1, 1) if j else (0, -1) for j in sorted(self.cut))))

    @property
    def resolutions(self) -> Sequence[Resolution]:
        """The steps of refinement. One resolution covers the whole range of a lug."""
        return [USUAL] if isinstance(self.shape, LugShape) else RESOLUTIONS

    def kernel(self, resolution: Resolution, parity: int = 1) -> Kernel:
        """The kernel of the shape that covers this parity."""
        along = self.segments
        if isinstance(self.shape, LugShape):
            if self.cut:
                raise OutOfRange("A lug is not solved once one of its ligaments is cut.")
            return lug_kernel(rim_of(self.shape.head, crack_angle=self.shape.crack_angle))
        if self.shape.held and (0 if self.shape.held < 0 else len(self.shape.centres)) in self.cut:
            raise OutOfRange("A strip is not solved once the ligament at its held edge is cut.")
        if resolution.tabulated or not along.to_hole[len(self.tips) :].all():
            return tabulated_kernel(self.shape, parity)
        holes = [*along.holes.tolist(), *along.far_holes[len(self.tips) :].tolist()]
        return series_kernel(self.shape, resolution, parity, (min(holes), max(holes)))

    def pinned(
        self,
        lengths: FloatArray,
        softness: Sequence[float | None],
        resolution: Resolution,
        faces_touch: bool = False,
    ) -> PinContact:
        """These cracks, by case and tip, with a pin of `softness` in each hole for which that is not None."""
        kernels = list(dict.fromkeys(self.kernel(resolution, parity) for parity in (1, -1)))
        return PinContact(kernels, CrackFaces(self.segments, lengths, resolution), softness, faces_touch)

    def _restrained(self, loads: Sequence[PlaneLoad]) -> dict["CrackedPlane", list[int]]:
        """The places of the loads that hold the edges alike."""
        columns: dict[CrackedPlane, list[int]] = {}
        for i, load in enumerate(loads):
            shape = as_restrained(self.shape, load)
            columns.setdefault(self if shape is self.shape else replace(self, shape=shape), []).append(i)
        return columns

    def _batches(self, lengths: FloatArray, loads: Sequence[PlaneLoad]) -> list[list[int]]:
        """Cases that can be solved together. Those with contact pins must share their rings of forces."""
        alike: dict[Hashable, list[int]] = {}
        for case, each in enumerate(lengths.tolist()):
            rings = ring_spacings(self.segments, each) if any(map(is_on_ring, loads)) else None
            alike.setdefault(rings, []).append(case)
        return [cases[i : i + _BATCH] for cases in alike.values() for i in range(0, len(cases), _BATCH)]

    def _refined(self, lengths: FloatArray, loads: tuple[PlaneLoad, ...]) -> FloatArray:
        tolerance = np.array([_tolerance(load) for load in loads])
        least = np.array([_least(load) for load in loads])

        def attempt(resolution: Resolution, cases: Indices) -> tuple[FloatArray, FloatArray]:
            equation, traction = self._loaded(lengths[cases], loads, resolution)
            weights = equation.weights
            # K may pass through zero, so a change is judged against the K of the traction's magnitude.
            return weights @ traction, tolerance * (np.abs(weights) @ np.maximum(np.abs(traction), least))

        return converged(attempt, self.resolutions, len(lengths))

    def _loaded(
        self, lengths: FloatArray, loads: tuple[PlaneLoad, ...], resolution: Resolution
    ) -> tuple[CrackEquation, FloatArray]:
        """The equation of the opening, and the traction on its faces under each load."""
        if any(map(is_on_ring, loads)):
            pins = self.pinned(lengths, [0.0] * len(self.shape.centres), resolution)
            equation = pins.equations[0]
        else:
            equation = CrackEquation(self.kernel(resolution), CrackFaces(self.segments, lengths, resolution))
        traction = given_traction(equation.kernel, equation.faces.points, self.shape, loads)
        for i, load in enumerate(loads):
            if isinstance(load, ResidualLoad):
                stress = equation.faces.residual_stress(load)
                traction[:, : stress.shape[1], i] = stress
            elif is_on_ring(load):
                traction[..., i] = [case.field[pins.opening] for case in pins.pressed(self.shape, load)]
        return equation, traction


class UnrefinedPlane(CrackedPlane):
    """Solved at the second resolution alone, where that is known to be enough."""

    @property
    def resolutions(self) -> Sequence[Resolution]:
        return RESOLUTIONS[1:2]


def uncracked_stress(shape: Shape, place: Place, x: ArrayLike, load: PlaneLoad) -> FloatArray:
    """The stress across the line under tension or pins, at the distances x from the edge of a hole."""
    plane = CrackedPlane(as_restrained(shape, load), (place,))
    # The edge of the hole goes last, to give a scale where the stress at x is near zero.
    points = plane.segments.points(np.append(x, 0.0)[None, None])

    def attempt(resolution: Resolution, _: Indices) -> tuple[FloatArray, FloatArray]:
        stress = given_traction(plane.kernel(resolution), points, shape, (load,))[:, : points.x.size, 0]
        if is_on_ring(load):
            pins = plane.pinned(np.zeros((1, 1)), [0.0] * len(shape.centres), resolution)
            stress += pins.line_stress(points) @ np.concatenate(pins.pressed(shape, load)[0].forces)
        return stress[:, :-1], _tolerance(load) * np.maximum(
            np.abs(stress[:, :-1]), max(abs(stress[0, -1]) / 2, _least(load))
        )

    return converged(attempt, plane.resolutions).reshape(np.shape(x))


def _least(load: PlaneLoad) -> float:
    return _LEAST_TRACTION if is_on_ring(load) and load.angle else 0.0


def _tolerance(load: PlaneLoad) -> float:
    return CONTACT_TOLERANCE if is_on_ring(load) else TOLERANCE
