"""Whether a crack elsewhere round the hole would be worse than the one that is grown."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from holecrack_core.inputs.life_inputs import LifeInputs
from holecrack_core.inputs.place import faster_place
from holecrack_core.part.event import Assumption

_WEAKER = 1.05  # the K at another place round the hole, over that at the worst, which is warned of
_BESIDE = 5.0  # degrees, by which a threshold has moved the worst place round a lug
_SHORTER = 0.02  # the share by which the result at another place is less, if it is warned of


def assumptions(inputs: LifeInputs) -> Iterator[Assumption]:
    """That the place which a third-power law finds worst is so under the real law, and in strength."""
    if not (places := inputs.places):
        return
    others = [] if places.rival is None else [places.rival]
    if inputs.case.geometry == "lug":
        others += [places.fastest - _BESIDE, places.fastest + _BESIDE]
    for angle in dict.fromkeys([*others, *places.weak]):
        words = f"The crack is put at crack_angle = {places.fastest:g}. At {angle:g}, {{figure}}."
        placed = functools.partial(_placed_at, angle)
        yield Assumption(words, placed, much=_SHORTER, is_static=angle not in others)


def _placed_at(angle: float, inputs: LifeInputs) -> LifeInputs:
    return replace(inputs.changed(crack_angle=angle), places=None)


def warnings(inputs: LifeInputs) -> Iterator[str]:
    """Where crack_angle is blank, and another place round the hole may be worse."""
    if (places := inputs.places) and places.excess > _WEAKER:
        yield (
            f"The crack is put at crack_angle = {places.fastest:g}, where it grows fastest. At "
            f"{places.weakest:g} a long crack has a higher K, so the strength may be lower: try that too."
        )
    case = inputs.case
    if places or case.crack_angle is not None:
        return
    tension, bending, bearing, *more = inputs.loading.service_extremes
    transverse = more[0] if more else 0.0
    at_crack = max((3 * tension + abs(bending) - transverse + bearing).max(), 0)
    if (3 * transverse - tension).max() > _WEAKER * at_crack:
        yield "The bore is more highly stressed at crack_angle = 0 than at the crack, which is at 90."
    elif case.transverse and (angle := faster_place(case, inputs.loading_at)) is not None:
        yield f"A crack would grow faster at crack_angle = {angle:g} than this one, which is at 90."
    if case.geometry == "lug" and bearing.max() <= 0 > bearing.min():
        yield "The pin only pushes, and the crack is at 90 degrees. load_angle = 180 finds the worst place."
