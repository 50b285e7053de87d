"""Filled holes that are ready to be loaded: set up as finely as they need, and kept while there is room."""

from collections import OrderedDict
from collections.abc import Hashable, Sequence

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_holes import FilledHoles
from holecrack_core.k.plane.pin_contact import ring_spacings
from holecrack_core.k.plane.resolution import CONTACT_TOLERANCE, RESOLUTIONS, Resolution, converged
from holecrack_core.k.plane.shapes import Indices, PlateShape, ligament_at

_PROBES = np.array([(1, 0, 0), (0, 1, 0), (0, -1, 0), (1, 1.5, 1), (0.5, 0, -1)]).T  # tension, bearing, gap
# A hole in a plate needs no refining if its ligaments are at least `_ROOMY` radii long, and each crack leaves
# the share `_LEFT` of its own, and is no longer than `_LONG` radii. For 320 random cracks, some with less
# room than that, the second resolution was within 0.16% of the fourth under those probes.
_ROOMY, _LEFT, _LONG = 0.5, 0.1, 15.0
_MOST_BYTES = 32_000_000

_Lengths = tuple[float, ...]


class _Kept:
    """The holes that were last used, up to `_MOST_BYTES`."""

    def __init__(self) -> None:
        self._holes, self._bytes = OrderedDict[Hashable, FilledHoles](), 0

    def get(self, key: Hashable) -> FilledHoles | None:
        if key in self._holes:
            self._holes.move_to_end(key)
        return self._holes.get(key)

    def add(self, key: Hashable, holes: FilledHoles) -> FilledHoles:
        self._holes[key] = holes
        self._bytes += holes.nbytes
        while self._bytes > _MOST_BYTES:
            self._bytes -= self._holes.popitem(last=False)[1].nbytes
        return holes


_KEPT = _Kept()


def filled_holes(
    cracked: CrackedPlane,
    lengths: _Lengths,
    softness: tuple[float | None, ...],
    shares: tuple[float, ...],
    angle: float = 0.0,
) -> FilledHoles:
    """The holes at the first resolution that agrees with the one before, under each of several loads."""
    if known := _KEPT.get(key := (cracked, lengths, softness, shares, angle)):
        return known
    tried: list[FilledHoles] = []

    def attempt(resolution: Resolution, _: Indices) -> tuple[FloatArray, FloatArray]:
        tried.append(holes := FilledHoles(cracked, lengths, softness, shares, resolution, angle))
        tension, bearing, gap = _PROBES
        k = holes.solve_each(tension, bearing, [gap[:, None]] * len(holes.rings)).k
        return k[None], CONTACT_TOLERANCE * np.maximum(k, k[0] / 4)

    converged(attempt, cracked.resolutions)
    return _KEPT.add(key, tried[-1])


def filled_holes_of_each(
    cracked: CrackedPlane,
    lengths: Sequence[_Lengths],
    softness: tuple[float | None, ...],
    shares: tuple[float, ...],
    resolution: Resolution | None,
    angle: float,
    ahead: Sequence[_Lengths] = (),
) -> list[FilledHoles]:
    """For several sizes of the same cracks. Without a `resolution`, a lone hole is refined if it needs that.

    Those that share their rings cost little more together than one alone, so any of `ahead` may join them.
    """
    problem, used = (cracked, softness, shares, resolution, angle), resolution or RESOLUTIONS[1]
    found = {each: known for each in lengths if (known := _KEPT.get((problem, each)))}
    batches: dict[Hashable, list[_Lengths]] = {}
    for each in (each for each in dict.fromkeys(lengths) if each not in found):
        if resolution or _is_roomy(cracked, each, angle):
            rings = ring_spacings(cracked.segments, each) if len(shares) == 1 else each
            batches.setdefault(rings, []).append(each)
        else:
            found[each] = filled_holes(cracked, each, softness, shares, angle)
    for each in ahead if batches and not resolution else ():
        if _is_roomy(cracked, each, angle) and not _KEPT.get((problem, each)):
            batches.get(ring_spacings(cracked.segments, each), []).append(each)
    for batch in batches.values():
        pins = cracked.pinned(np.array(batch), softness, used, faces_touch=True)
        for case, each in enumerate(batch):
            holes = FilledHoles(cracked, each, softness, shares, used, angle, (pins, case))
            found[each] = _KEPT.add((problem, each), holes)
    return [found[each] for each in lengths]


def _is_roomy(cracked: CrackedPlane, lengths: _Lengths, angle: float) -> bool:
    shape, radius = cracked.shape, cracked.shape.radii[0]
    if angle or not isinstance(shape, PlateShape) or min(shape.ligaments) < _ROOMY * radius:
        return False
    room = [min((1 - _LEFT) * shape.ligaments[ligament_at(*tip)], _LONG * radius) for tip in cracked.tips]
    return all(c <= most for c, most in zip(lengths, room, strict=True))
