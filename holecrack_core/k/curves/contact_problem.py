"""A part whose holes are filled or cold-worked, before any crack or load."""

import functools
import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.curves.load_lattice import LoadLattice
from holecrack_core.k.curves.yielded import Yielded
from holecrack_core.k.plane.loads import ResidualLoad
from holecrack_core.k.plane.shapes import Indices, Place, PlateShape, Shape, ligament_at
from holecrack_core.k.through.joint import MAX_HOLES
from holecrack_core.profile import Profile

_NEIGHBOURS = 5  # uncracked holes on each side that stand for the rest of a very long row
_FAR = 1e7  # radii
_SUDDEN = 1e-3  # radii, over which a stress drops to nothing


@dataclass(frozen=True)
class UnloadedHole:
    """One hole. `softness` is the plate's modulus over the pin's.

    It is None for an open hole, whose pin then has a given `pressure`. `gap` is that of `FilledHoles`, unless
    the hole has `yielded`, in units of `yield_stress`. What yield has left ends at `reach`, on the left and
    right, in radii from the edge of the hole. `given` is a residual stress of another cause.
    """

    softness: float | None
    gap: float = 0.0
    yielded: Yielded | None = None
    yield_stress: float = 0.0
    pressure: str = "contact"
    given: Profile | None = None
    reach: tuple[float, float] = (math.inf, math.inf)

    def gaps(self, angle: FloatArray) -> FloatArray | float:
        """Round the pin, before any load."""
        return self.yield_stress * self.yielded.gap(angle) if self.yielded else self.gap

    def left_by_yield(self, side: int) -> Profile | None:
        """The stress on one side, against x/r from the edge of the hole."""
        if self.yielded is None:
            return None
        own, reach = self.yielded.left if side < 0 else self.yielded.right, self.reach[side > 0]
        if reach == math.inf:
            return Profile(own.x_over_r, self.yield_stress * own.stress)
        x = np.append(own.x_over_r[own.x_over_r < reach - _SUDDEN], reach - _SUDDEN)
        return Profile([*x, reach, _FAR], [*self.yield_stress * own.at(x), 0.0, 0.0])


@dataclass(frozen=True)
class ContactProblem:
    """All that the contact depends on, but the cracks and the loads.

    Each of the `holes` bears its one of `shares` of the bearing stress, at the `angle` of a `PinLoad`. A unit
    of the lattice's tension stands for the `gross` stresses: across the cracks, and along them.
    A hole that is taken out of a row has `passing` times the bearing stress as a further tension.
    """

    shape: Shape
    holes: tuple[UnloadedHole, ...]
    lattice: LoadLattice
    shares: tuple[float, ...] = (1.0,)
    gross: tuple[float, float] = (1.0, 0.0)
    angle: float = 0.0
    passing: float | None = None

    @property
    def added_pressure(self) -> str:
        """That of the pins whose K is added to that of open holes, before contact corrects it."""
        return "cos2" if self.filled else self.holes[0].pressure

    @functools.cached_property
    def filled(self) -> bool:
        """Whether any hole has a pin whose pressure is solved."""
        return any(hole.softness is not None for hole in self.holes)

    @functools.cached_property
    def has_residual(self) -> bool:
        """Whether any stress is locked in."""
        return any(hole.yielded or hole.given for hole in self.holes)

    @functools.cached_property
    def first_alike(self) -> Indices:
        """For each hole, the first that is like it and has its share."""
        kinds = list(zip(self.holes, self.shares, strict=True))
        return np.array([kinds.index(kind) for kind in kinds])

    def ligament(self, place: Place) -> float:
        """The length of metal on one side of a hole, in its radii."""
        return self.shape.ligaments[ligament_at(*place)] / self.shape.radii[place[0]]

    def residual(self, x: FloatArray, place: Place) -> FloatArray:
        """The stress that is locked in, at x/r from the edge of a hole."""
        profile = self.residual_load(frozenset()).profiles[place[0]][place[1] > 0]
        return profile.at(x) if profile else 0 * x

    @functools.lru_cache(maxsize=64)  # noqa: B019, as equal problems share it
    def residual_load(self, cut: frozenset[int]) -> ResidualLoad:
        """A crack runs on into what yield has left at the next hole; a cut has that from the hole itself."""
        return ResidualLoad(
            tuple(
                (self._locked_in((i, -1), i not in cut), self._locked_in((i, 1), i + 1 not in cut))
                for i in range(len(self.holes))
            )
        )

    def _locked_in(self, place: Place, with_next: bool) -> Profile | None:
        (i, side), radii = place, self.shape.radii
        if not (with_next and 0 <= i + side < len(radii) and self.holes[i + side].yielded):
            return _locked_in(self.holes[i], side)
        far = round(self.ligament(place), 12), radii[i + side] / radii[i]
        return _locked_in(self.holes[i], side, self.holes[i + side], *far)

    def near(self, tips: Collection[Place], cut: Collection[int]) -> tuple["ContactProblem", int]:
        """As much of the row as is solved with these cracks, and the number of its first hole.

        That is all of it, unless it is endless or very long. A piece of an endless row is a free strip.
        """
        row = self.shape
        if not (isinstance(row, PlateShape) and (row.endless or len(self.holes) > MAX_HOLES)):
            return self, 0
        cracked, more = [hole for hole, _ in tips], _NEIGHBOURS + len(cut)
        kept = slice(max(min(cracked) - more, 0), max(cracked) + more + 1)
        centres = np.array(row.centres[kept])
        width = row.pitch * centres.size if row.endless else None
        piece = PlateShape(tuple((centres - centres.mean()).tolist()), row.radii[kept], width)
        return replace(self, shape=piece, holes=self.holes[kept], shares=self.shares[kept]), kept.start


@functools.lru_cache(maxsize=256)
def _locked_in(
    hole: UnloadedHole,
    side: int,
    next_hole: UnloadedHole | None = None,
    ligament: float = 0.0,
    size: float = 1.0,
) -> Profile | None:
    """On one side of a hole. The next is `size` times as large, and `ligament` radii away."""
    facing = None
    if next_hole and (other := next_hole.left_by_yield(-side)):
        x = ligament - other.x_over_r[:-1] * size
        facing = Profile([0.0, *x[::-1], _FAR], [*other.stress[::-1], other.stress[0]])
    parts = [each for each in (hole.left_by_yield(side), facing, hole.given) if each]
    if len(parts) < 2:
        return parts[0] if parts else None
    x = functools.reduce(np.union1d, [each.x_over_r for each in parts])
    stresses = np.array([np.interp(x, each.x_over_r, each.stress) for each in parts])
    # Two causes of compression cannot together hold more than the yield stress.
    return Profile(x, np.maximum(stresses.sum(axis=0), np.minimum(stresses.min(axis=0), -hole.yield_stress)))
