"""Through cracks at any holes of a pin-loaded row, from a table of the holes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from holecrack_core.checks import FloatArray, choice, finite, finite_or_blank, in_range, positive
from holecrack_core.errors import BadInput, OutOfRange
from holecrack_core.k.plane.cracked import CrackedPlane
from holecrack_core.k.plane.filled_holes import FilledHoles
from holecrack_core.k.plane.loads import PRESSURES, PinLoad
from holecrack_core.k.plane.resolution import CONTACT_TOLERANCE, TOLERANCE, Resolution, converged, with_nodes
from holecrack_core.k.plane.shapes import CLOSEST, REACH, Indices, Place, PlateShape, ligament_at
from holecrack_core.k.through.fastener import Fastener
from holecrack_core.k.through.geometry import THINNEST_STRIP, least_pitch

MAX_HOLES = 50
PINS = ("cos2", "cos")  # whose K is added to that of open holes
_FIT, _ALL_COLUMNS = 5, 8  # the column of a hole's own fit, and how many a table has with it
_WIDEST = 1e5  # strip or row, in diameters of the smallest hole
_MOST_UNLIKE = 100.0  # largest diameter over smallest
_NODES = (10, 14, 20, 28, 40)
_TOUCHING = 1e-9  # of a ligament: cracks that span it but for this have cut it


@dataclass(frozen=True)
class HoleTable:
    """A checked table of holes. `numbers` has each hole's row in it, from 1; holes go from left to right.

    `cracks` has the length of each crack with a tip, and `cut` the ligaments that are cracked right through.
    `own` has each hole's fit, cold work and countersink, with NaN for a blank; or no columns.
    """

    shape: PlateShape
    shares: tuple[float, ...]  # each hole's factor on bearing
    numbers: tuple[int, ...]
    cracks: dict[Place, float]
    cut: frozenset[int]
    own: FloatArray

    def ligament_name(self, j: int) -> str:
        """Where ligament j lies, for a sentence."""
        if 0 < j < len(self.numbers):
            return f"between holes {self.numbers[j - 1]} and {self.numbers[j]}"
        side, hole = ("right", self.numbers[-1]) if j else ("left", self.numbers[0])
        return f"between hole {hole} and the {side} edge" if self.shape.width else f"{side} of hole {hole}"


def k_joint(
    holes: ArrayLike,
    tension: float,
    bearing: float = 0.0,
    w: float | None = None,
    pin: str | None = None,
    fit: float | None = None,
    modulus: float | None = None,
    pin_modulus: float | None = None,
) -> FloatArray:
    """K of through cracks at any holes of one row: a row a hole, K left and K right; NaN without a tip.

    `holes` has a row for each of up to 50 holes: x from the middle of the strip, d, c on its left, c on its
    right, and optionally the factor on `bearing` for that hole. Three more columns may give a hole its
    own fit, cold work and countersink, with NaN for a blank; only a life and `k_case` take the last two.
    Cracks that add up to their ligament have cut
    it; otherwise they leave at least 0.1% of it. `tension` is the gross stress that bypasses the pins.
    `bearing` is P/(d t); the pins' load is reacted at one end of a long, free strip of width `w` (None: a
    wide plate), and a negative one pushes toward that end. `pin` is the pressure, "cos2" (None) or "cos",
    whose K is added to that of open holes. With "contact", or any `fit`, a pin fills every hole and the crack
    faces touch; `fit`, `modulus` and `pin_modulus` are then as in `k_fastener`. K is in the unit of stress
    times the root of that of length. The method is plane elasticity: see docs/methods/joints.md.

    >>> k_joint([[-8, 2, 0, 0], [0, 2, 0, 0.5], [8, 2, 0, 0]], 1, w=24)[1].round(2).tolist()
    [nan, 2.24]
    """
    table = hole_table(holes, w)
    pin = None if pin is None else choice("pin", pin, PRESSURES)
    pins = _fasteners(table, pin, fit, modulus, pin_modulus)
    tension, bearing = float(finite("tension", tension)), float(finite("bearing", bearing))
    if not table.cracks:
        raise BadInput("holes has no crack with a tip: give c on the left or right of a hole.")
    k = np.full((len(table.numbers), 2), np.nan)
    if any(pins):
        by_tip = _filled_k(table, pins, tension, bearing)
    else:
        by_tip = _unit_k(table, pin or "cos2") @ [tension, max(bearing, 0.0), max(-bearing, 0.0)]
    for (hole, side), value in zip(table.cracks, by_tip, strict=True):
        k[table.numbers[hole] - 1, int(side > 0)] = value
    return k


def _unit_k(table: HoleTable, pin: str) -> FloatArray:
    """By tip: K per unit tension, bearing, and bearing from pins that push the other way."""
    cracked = CrackedPlane(table.shape, tuple(table.cracks), table.cut)
    pins = [PinLoad(pin, table.shares, reversed=way) for way in (False, True)]

    def attempt(resolution: Resolution, _: Indices) -> tuple[FloatArray, FloatArray]:
        k = cracked.quick(list(table.cracks.values()), ["tension", *pins], resolution.nodes)
        return k[None], TOLERANCE * np.abs(k).max(axis=1, keepdims=True)

    return np.asarray(converged(attempt, [with_nodes(nodes) for nodes in _NODES])[0])


def _fasteners(
    table: HoleTable, pin: str | None, fit: float | None, modulus: float | None, pin_modulus: float | None
) -> list[Fastener | None]:
    """What fills each hole; None for one that is open."""
    if np.nan_to_num(table.own[:, 1:]).any():
        raise BadInput(
            "K_JOINT is for straight holes without cold work. K_CASE takes those columns of holes."
        )
    usual = (0.0 if pin == "contact" else None) if fit is None else float(finite("fit", fit))
    fits = [own[0] if own and not math.isnan(own[0]) else usual for own in table.own.tolist()]
    filled = any(each is not None for each in fits)
    for name, given in (
        ("fit", filled),
        ("modulus", modulus is not None),
        ("pin_modulus", pin_modulus is not None),
    ):
        if given and (pin in PINS or not filled):
            raise BadInput(
                f'{name} has no effect with a "{pin or "cos2"}" pin; give pin = "contact", or leave it blank.'
            )
    return [None if each is None else Fastener.checked(each, modulus, pin_modulus) for each in fits]


def _filled_k(
    table: HoleTable, pins: Sequence[Fastener | None], tension: float, bearing: float
) -> FloatArray:
    """By tip, with the contact of these pins solved under both loads together. An open hole's is cos2."""
    cracked, fitted = CrackedPlane(table.shape, tuple(table.cracks), table.cut), list(filter(None, pins))
    for pin in fitted:
        pin.require_elastic(None, "LIFE takes such a fit, and follows the yield.")
    gaps, softness = [pin.gap if pin else 0.0 for pin in pins], [pin.softness if pin else 0.0 for pin in pins]
    scale = max(abs(tension), abs(bearing), -min(gaps))

    def attempt(resolution: Resolution, _: Indices) -> tuple[FloatArray, FloatArray]:
        holes = FilledHoles(cracked, list(table.cracks.values()), softness, table.shares, resolution)
        contact = holes.solve(tension, bearing, gaps, given=[None if pin else "cos2" for pin in pins])
        max(fitted, key=lambda pin: pin.fit).require_seated(float(contact.widest))
        return contact.k[None], CONTACT_TOLERANCE * np.maximum(contact.k, scale * np.abs(holes.open_k) / 4)

    return np.asarray(converged(attempt, [with_nodes(nodes) for nodes in _NODES])[0])


def hole_table(holes: ArrayLike, w: float | None) -> HoleTable:
    """The table of `k_joint`, refused by its row where holes or cracks do not fit."""
    values = finite_or_blank("holes", holes, _FIT)
    if values.ndim != 2 or values.shape[1] not in (4, 5, _ALL_COLUMNS) or not values.size:
        raise BadInput(
            "holes needs four or five columns: x, d, c left, c right and the factor on bearing; or eight, "
            "with fit, cold work and countersink."
        )
    values, own = values[:, :_FIT], values[:, _FIT:]
    if len(values) > MAX_HOLES:
        raise OutOfRange(f"holes has {len(values):,} rows; at most {MAX_HOLES} holes are solved.")
    if values.shape[1] == 4:
        values = np.column_stack([values, np.ones(len(values))])
    for number, (_, d, *others) in enumerate(values.tolist(), 1):
        positive(f"In row {number} of holes, d", d)
        for name, value in zip(("c left", "c right", "the factor on bearing"), others, strict=True):
            in_range(f"In row {number} of holes, {name}", value, 0)
    order = np.argsort(values[:, 0], kind="stable")
    x, d, left, right, factors = values[order].T
    width = None if w is None else float(positive("w", w))
    if d.max() > _MOST_UNLIKE * d.min():
        raise OutOfRange(f"The largest of the holes must be at most {_MOST_UNLIKE:g} times the smallest.")
    if max(width or 0.0, 2 * np.abs(x).max()) > _WIDEST * d.min():
        raise OutOfRange(f"The strip and its row of holes must be at most {_WIDEST:,.0f} diameters wide.")
    row = PlateShape(tuple(x.tolist()), tuple((d / 2).tolist()), width)
    numbers = tuple((order + 1).tolist())
    _require_holes_apart(row, numbers)
    sides = ((-1, left.tolist()), (1, right.tolist()))
    cracks = {(hole, side): c[hole] for hole in range(x.size) for side, c in sides if c[hole]}
    cut = frozenset(j for j in range(x.size + 1) if _is_cut(row, numbers, cracks, j))
    if len(cut) > x.size:
        raise OutOfRange("The cracks of holes cut every ligament, so the strip is in two pieces.")
    tips = {place: c for place, c in cracks.items() if ligament_at(*place) not in cut}
    return HoleTable(row, tuple(factors.tolist()), numbers, tips, cut, own[order])


def _require_holes_apart(row: PlateShape, numbers: tuple[int, ...]) -> None:
    for hole, (number, x, r) in enumerate(zip(numbers, row.centres, row.radii, strict=True)):
        most = (row.width or math.inf) / 2 - (1 + 2 * THINNEST_STRIP) * r
        if abs(x) > most + _TOUCHING * r:
            raise OutOfRange(
                f"The hole in row {number} of holes (x = {x:g}, d = {2 * r:g}) is outside the strip, or too "
                f"near its edge. x is from the middle of w = {row.width:g}, and at most {most:g} from it."
            )
        least = least_pitch(2 * r, 2 * row.radii[hole - 1])
        if hole and x - row.centres[hole - 1] < least * (1 - _TOUCHING):
            raise OutOfRange(
                f"The holes in rows {numbers[hole - 1]} and {number} of holes (x = {row.centres[hole - 1]:g} "
                f"and {x:g}) overlap or nearly touch; their centres must be at least {least:g} apart."
            )


def _is_cut(row: PlateShape, numbers: tuple[int, ...], cracks: dict[Place, float], j: int) -> bool:
    """Whether the cracks in ligament j span it. Refused if they pass its end, or leave too little of it."""
    within = [place for place in ((j - 1, 1), (j, -1)) if place in cracks]
    total, length = sum(cracks[place] for place in within), row.ligaments[j]
    most = (1 - CLOSEST) * length if length < math.inf else REACH * row.radii[0 if j == 0 else -1]
    if total <= most * (1 + _TOUCHING):
        return False
    if math.isclose(total, length, rel_tol=_TOUCHING):
        return True
    named = " and ".join(
        f"c {'right' if side > 0 else 'left'} = {cracks[hole, side]:g} in row {numbers[hole]}"
        for hole, side in within
    )
    if length == math.inf:
        raise OutOfRange(f"In holes, {named} must be at most {most:g}, which is {REACH:g} hole radii.")
    wall = "the next hole" if 0 < j < len(numbers) else "the edge"
    faults = ("overlap", "nearly meet") if len(within) == 2 else (f"passes {wall}", f"is too near {wall}")
    raise OutOfRange(
        f"In holes, {named} {faults[total < length]}. The ligament is {length:.10g}: crack at most "
        f"{most:.6g} of it, or exactly all of it if it is cut."
    )
