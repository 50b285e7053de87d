"""The worst place for a crack round a hole, where the loads do not act along the part's axis."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from holecrack_core.checks import FloatArray
from holecrack_core.inputs.case import Case
from holecrack_core.k.plane.cracked import UnrefinedPlane
from holecrack_core.k.plane.loads import PinLoad, PlaneLoad
from holecrack_core.k.plane.shapes import LugShape, PlateShape, Shape
from holecrack_core.k.response import BEARING, BENDING, REVERSED, TENSION, TRANSVERSE, Superposed
from holecrack_core.loading.axes import pin_angle
from holecrack_core.loading.loading import Loading

_STEPS = (15, 5, 2)  # degrees: all round the hole, and then about each place that stands out
_CLOSE = 1.3  # a place whose life is within this factor of the shortest is searched too
_RIVAL = 2.0  # and one within this factor may be the worst under the real growth law
_CREDIBLE = 30.0  # and within this one, a crack may be found there
_LENGTHS = 7
_OF_LIGAMENT, _FARTHEST = 0.8, 20  # how far a crack is followed; the second in diameters
_USUAL_FLAW = 0.05  # diameters, where the case gives none


class Trial(NamedTuple):
    """A through crack at one place: a measure of its life, its highest K at the end of that, and its room."""

    life: float
    last_k: float
    ligament: float


class Places(NamedTuple):
    """The angle at which a crack grows fastest, and that at which a long crack has the highest K."""

    fastest: float
    weakest: float
    excess: float  # the K there, over that at the first
    rival: float | None  # another place where a crack grows nearly as fast
    weak: tuple[float, ...]  # round a lug, others where a crack grows and may break the part sooner


def worst_places(case: Case, loading_at: Callable[[float], Loading]) -> Places:
    """Within a degree. Of places that are as bad, that nearest to 90 degrees.

    Of two cracks, it is the longer that takes the worst place. The angles are still those of the first.
    """
    opposite = 180 * ((case.c0_other or 0.0) > (case.c0 or 0.0))

    @functools.cache
    def trial(angle: int) -> Trial:
        place = math.remainder(angle + opposite, 360) if opposite else angle
        return _trial(case, place, loading_at(place))

    def rank(angle: int) -> tuple[float, float, int]:
        return float(f"{trial(angle).life:.5g}"), abs(math.remainder(angle - 90, 360)), -angle

    def beside(angle: int, step: int) -> list[int]:
        return [180 - (180 - angle - shift) % 360 for shift in (0, -step, step)]

    ring = range(180, -180, -_STEPS[0])
    least, found = min(trial(angle).life for angle in ring), []
    for angle in ring:
        if angle == min(beside(angle, _STEPS[0]), key=rank) and trial(angle).life <= _RIVAL * least:
            for step in _STEPS[1:] if trial(angle).life <= _CLOSE * least else ():
                angle = min(beside(angle, step), key=rank)
            found.append(angle)
    fastest, weakest = min(found, key=rank), max(ring, key=lambda angle: round(trial(angle).last_k, 6))
    rival = min((angle for angle in found if rank(angle)[0] > rank(fastest)[0]), key=rank, default=None)
    excess = trial(weakest).last_k / max(trial(fastest).last_k, 1e-300)
    growing = [angle for angle in ring if trial(angle).life <= _CREDIBLE * least]
    peaks = [angle for angle in growing if angle == min(beside(angle, _STEPS[0]), key=rank)]
    thinnest = min(growing, key=lambda angle: (float(f"{trial(angle).ligament:.6g}"), rank(angle)))
    weak = [float(x) for x in dict.fromkeys([thinnest, *peaks]) if abs(x - fastest) > _STEPS[0] / 2]
    return Places(
        float(fastest),
        float(weakest),
        excess,
        None if rival is None else float(rival),
        tuple(weak) if case.geometry == "lug" else (),
    )


def faster_place(case: Case, loading_at: Callable[[float], Loading]) -> float | None:
    """0 or 180 degrees, if a crack grows clearly faster there than at 90. The plate is taken as wide."""
    lives = {
        angle: _trial(case, angle, loading_at(angle)).life for angle in (90, 0, 180)[: 2 + bool(case.bearing)]
    }
    fastest = min(lives, key=lives.__getitem__)
    return fastest if _CLOSE * lives[fastest] < lives[90] else None


def _trial(case: Case, angle: float, loading: Loading) -> Trial:
    """The rate is taken as (Kmax times the range of positive K) to the power 1.5, whatever the material."""
    d = case.d or 1.0
    shape: Shape = PlateShape((0.0,), (d / 2,))
    load_angle, side = case.load_angle, 1
    if case.geometry == "lug" and case.w:
        # A lug is its own mirror image, and each line has two sides, so one solution serves four places.
        if angle < 0:
            angle, load_angle = -angle, -load_angle
        if angle > 90:
            angle, load_angle, side = 180 - angle, -load_angle, -1
        shape = LugShape(d, case.w, case.taper or 0.0, case.e, angle)
    most = min(_OF_LIGAMENT * shape.ligaments[side > 0], case.c_final or math.inf)
    first = min(max(case.c0 or _USUAL_FLAW * d, case.c0_other or 0.0), 0.9 * most)
    lengths = np.geomspace(first, min(first + _FARTHEST * d, most), _LENGTHS)
    pressure = case.pin or ("contact" if set(case.kinds) == {"through"} else "cos2")
    pin = PinLoad(pressure, (1.0,), angle=pin_angle(load_angle, angle)) if case.bearing else None
    rows, transverse = _unit_k(shape, side, tuple(lengths), pin, bool(loading.extremes[BEARING].min() < 0))
    response = Superposed(rows, transverse if len(loading.extremes) > TRANSVERSE else None)
    high, low = (np.maximum(k, 0) for k in loading.k_cycles(response))
    rates = ((high * (high - low)) ** 1.5 @ loading.block.cycles).sum(axis=0) + 1e-200
    life = np.trapezoid(lengths / rates, np.log(lengths))
    # Lengths differ with the ligament, so K is compared at the same share of it.
    return Trial(float(life), float(response.applied(loading.extremes)[-1].max()), shape.ligaments[side > 0])


@functools.lru_cache(maxsize=256)
def _unit_k(
    shape: Shape, side: int, lengths: tuple[float, ...], pin: PinLoad | None, reverses: bool
) -> tuple[FloatArray, FloatArray]:
    """What `Superposed` takes, with a row for each length."""
    loads: dict[int, PlaneLoad] = {TENSION: "tension", BENDING: "transverse"}
    if pin:
        loads[BEARING] = pin
        loads |= (
            {REVERSED: PinLoad(pin.pressure, pin.shares, reversed=True, angle=pin.angle)} if reverses else {}
        )
    rows = np.zeros((len(lengths), REVERSED + reverses))
    cracked = UnrefinedPlane(shape, ((0, side),))  # places are only ranked
    rows[:, list(loads)] = cracked.refined(np.c_[list(lengths)], list(loads.values()))[:, 0]
    transverse, rows[:, BENDING] = rows[:, BENDING].copy(), rows[:, TENSION]
    return rows, transverse
