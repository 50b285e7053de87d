"""The kernel of any plate, by series. It is solved once for a shape: every crack and load then reuses it."""

import functools

import numpy as np
from scipy import special
from scipy.linalg import lapack

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane import KAPPA
from holecrack_core.k.plane.circle import dislocation_image
from holecrack_core.k.plane.kernel import Causes, LinePoints
from holecrack_core.k.plane.plate.edges import StripEdges
from holecrack_core.k.plane.plate.series import HoleSeries
from holecrack_core.k.plane.resolution import Resolution, TooFine
from holecrack_core.k.plane.shapes import Indices, PlateShape

MAX_ORDER = 320
MAX_HARMONICS = 2000  # about half a second, and 32 MB while it is cached
_NONE = np.zeros(0, np.intp)


class SeriesKernel:
    """The holes and edges of a plate, answering one another, for fields of one parity.

    `cracked` are the first and last holes that cracks touch. Inside, x is from `origin`, the first of them.
    """

    def __init__(
        self, plate: PlateShape, resolution: Resolution, parity: int, cracked: tuple[int, int]
    ) -> None:
        self.plate, self.parity = plate, parity
        self.parities: tuple[int, ...] = (parity,)
        (first, last), more = cracked, resolution.neighbours
        holes = np.arange(first - more, last + more + 1) if plate.endless else np.arange(len(plate.centres))
        (centres, radii), away = plate.holes_at(holes), np.maximum(first - holes, holes - last)
        thinnest = np.minimum(plate.ligaments[:-1], plate.ligaments[1:]).take(holes, mode="clip")
        orders = _orders(1 + thinnest / radii, away, resolution.decay)
        if orders.max() > MAX_ORDER or 2 * orders.sum() > MAX_HARMONICS:
            raise TooFine("The row cannot be solved: too many of its ligaments are thin.")
        self.origin, self.causes = float(centres[first - holes[0]]), Causes(holes, orders)
        self._holes, self._first, self._near = holes, first, np.flatnonzero(away <= 1)[[0, -1]]
        self._series = series = HoleSeries(centres - self.origin, radii, orders, parity)
        coupling = series.coupling(series.exchange()) if holes.size > 1 else np.eye(self.causes.n.size)
        self._edges = StripEdges(plate, self.origin, resolution.panel, parity) if plate.width else None
        if self._edges:
            self._edges_to_holes = series.tractions @ self._edges.at_holes(series)
            self._holes_to_edges = self._edges.of_series(series) @ series.fields
            coupling += self._edges_to_holes @ self._holes_to_edges
        self._factors = lapack.dgetrf(coupling)[:2]  # scipy's wrappers cost more than these small solves
        # The remote stresses are symmetric, as are the cosines of a pressure.
        self._remote = np.array([[1, self.origin, 0], [0, 1, 0], [0, 0, 1]]) * (parity == 1)
        self._of_remote = -series.of_remote() @ self._remote
        self._own_terms = (self.causes.n >= 0) == (parity == 1)
        self._opposite = np.arange(self.causes.n.size) - 2 * self.causes.n  # from harmonic n to -n

    def dislocations(
        self, points: LinePoints, sources: LinePoints, holes: Indices
    ) -> tuple[FloatArray, FloatArray]:
        t = self._from_origin(sources)
        traction = self.of_dislocations(points, t, holes)
        return traction[..., : t.shape[1]], traction[..., t.shape[1] :]

    def of_dislocations(self, points: LinePoints, t: FloatArray, holes: Indices = _NONE) -> FloatArray:
        """The traction per unit dislocation at each t, by case, and then at the centre of each of `holes`."""
        series, (x, alone, waves, whole), count = self._series, self._felt(points), t.shape[1]
        t = np.concatenate([t, series.centres[None, holes - self._holes[0]].repeat(len(t), axis=0)], axis=1)
        x, flat = x[..., None], t.ravel()

        def by_case(columns: FloatArray) -> FloatArray:
            return columns.reshape(-1, *t.shape).swapaxes(0, 1)

        borne = -series.of_dislocations(flat)
        traction = 2 * self.parity / (x - t[:, None])
        # A dislocation may be far closer to a hole than a series can resolve, so its first image in each
        # hole near it is taken out of the series and put back in closed form.
        (centre, radius), near = self._holes_near(t[:, :count])
        exact = dislocation_image((x - centre) / radius, (t[:, None, :count] - centre) / radius, self.parity)
        traction[..., :count] += (exact / radius).sum(axis=0)
        traction[..., :count] -= alone[..., near] @ by_case(borne[near])[..., :count]
        if self._edges:
            amplitudes = self._edges.of_dislocations(flat)
            traction += waves[..., : len(amplitudes)] @ by_case(amplitudes[: waves.shape[-1]])
            borne -= self._edges_to_holes[:, : len(amplitudes)] @ amplitudes
        return self.parity * (traction + whole @ by_case(borne))

    def _holes_near(self, t: FloatArray) -> tuple[FloatArray, slice]:
        """The centres and radii of the holes within two places of these dislocations, and their harmonics."""
        series = self._series
        ends = np.searchsorted(series.centres, [t.min(), t.max()] if t.size else [0, 0]) + np.array([-2, 1])
        first, last = ends.clip(*self._near).tolist()
        holes = np.array([series.centres, series.radii])[:, first : last + 1, None, None, None]
        return holes, slice(*np.searchsorted(series.harmonic_owner, [first, last + 1]))

    def uncracked(self, points: LinePoints, amounts: FloatArray) -> FloatArray:
        pressed = bool(amounts[: Causes.UNIFORM].any())
        return self.of_causes(points, pressed) @ (amounts if pressed else amounts[Causes.UNIFORM :])

    def of_causes(self, points: LinePoints, pressures: bool = True) -> FloatArray:
        """The traction of `uncracked` per unit of each cause; without `pressures`, of the remote ones."""
        x, alone, _, whole = self._felt(points)
        whole = self._periodic(x) if self.plate.endless else whole
        remote = self._remote[0] + self._remote[1] * x[..., None] + whole @ self._of_remote
        if not pressures:
            return np.asarray(remote)
        past = np.repeat(points.segments.ligaments, points.x.shape[-1])[:, None] - self.causes.hole
        left_out = alone * ((past >= 0) & (past <= 1) & (np.abs(self.causes.n) != 1))
        return np.concatenate([self._per_term(whole - left_out), remote], axis=-1)

    @functools.cached_property
    def bore_movement(self) -> FloatArray:
        n = self.causes.n[:, None]
        pressure = self._per_term(np.eye(n.size))
        carried = lapack.dgetrs(*self._factors, np.hstack([pressure, self._of_remote]))[0]
        # An open hole moves by this much under the harmonics that arrive from outside it.
        each = np.select([n < 0, n > 0], [1 / (1 + abs(n)), self.parity / np.maximum(n - 1, 1)], 1 / 4)
        moved = (KAPPA + 1) * each * (np.pad(pressure, ((0, 0), (0, 3))) - carried)
        return np.asarray((moved + moved[self._opposite]) * self._own_terms[:, None])

    @functools.lru_cache(maxsize=2)  # noqa: B019, as the loads are asked for at the points of the dislocations
    def _felt(self, points: LinePoints) -> tuple[FloatArray, ...]:
        """x, and the traction there per harmonic of a lone hole, wave of the edges, and harmonic borne."""
        x = self._from_origin(points)
        alone = felt = waves = self._series.on_line(x.ravel())
        if self._edges:
            waves = self._edges.on_line(x.ravel())
            felt = alone + waves @ self._holes_to_edges[: waves.shape[1]]
        whole = lapack.dgetrs(*self._factors, felt.T, trans=1)[0].T
        return x, *(each.reshape(*x.shape, -1) for each in (alone, waves, whole))

    def _per_term(self, per_harmonic: FloatArray) -> FloatArray:
        """From the effect of each harmonic that a hole bears, to that of each term of its pressure."""
        return (per_harmonic + self.parity * per_harmonic[..., self._opposite]) * (self._own_terms / -2)

    def _from_origin(self, points: LinePoints) -> FloatArray:
        return np.asarray(points.x + (points.segments.centres - self.origin)).reshape(len(points.x), -1)

    def _periodic(self, x: FloatArray) -> FloatArray:
        """The traction per harmonic of one hole of an endless row, when all its holes bear the same.

        The holes that the series leave out hardly feel the crack, but they do raise the stress.
        """
        n, share = 2.0 * np.arange(1, len(self._row_terms) + 1), (x / self.plate.pitch % 1)[..., None]
        sums = special.zeta(n, share) + special.zeta(n, 1 - share)
        return np.asarray(sums * (self.plate.radii[0] / self.plate.pitch) ** n @ self._row_terms)

    @functools.cached_property
    def _row_terms(self) -> FloatArray:
        """The even terms in x^-n of the traction of each hole, for `_periodic`."""
        own = self.causes.hole == self._first
        one = HoleSeries(np.zeros(1), np.array(self.plate.radii[:1]), self.causes.n[own][-1:], 1)
        carried = np.linalg.solve(one.coupling(one.lattice(self.plate.pitch)), np.eye(own.size)[own])
        return np.asarray((one.fields @ carried).reshape(2, -1, own.size).sum(axis=0)[2::2])


series_kernel = functools.lru_cache(maxsize=12)(SeriesKernel)


def _orders(room: FloatArray, away: Indices, decay: float) -> Indices:
    """Terms fall as powers of the `room`, in radii, from the centre of each hole to the next boundary.

    A hole that is two or more places `away` from the cracks matters only as a whole, which converges far
    faster, and it matters less with the square of its distance.
    """
    distant = np.maximum(decay - 2 * np.log(np.maximum(away, 1)), decay / 3) / (
        3 * np.arccosh((1 + room) / 2)
    )
    return np.where(away <= 1, 3 + np.ceil(decay / np.log(room)), 1 + np.ceil(distant)).astype(np.intp)
