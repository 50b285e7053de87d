"""Arithmetic as on paper, where 8.2 - 3.2 is 5.

At a step, round-off decides a result, and each program has its own. A stored result that paper arithmetic
gives is not out of date. This only judges stored results; no cell is calculated with it.
"""

import math
from collections.abc import Callable

from holecrack_xl.calls.cells import Cell
from holecrack_xl.headless.formulas.operators import BINARY

_DIGITS = 12
_ROUND_OFF = 2e-14  # LibreOffice stores only 15 digits


def tidied(number: float, scale: float = 0.0) -> float:
    """The short decimal that a number misses only by round-off of its own size, or of `scale`.

    >>> tidied(8.2 - 3.2), tidied(0.1 + 0.2 - 0.3, 0.3), tidied(1 / 3)
    (5.0, 0.0, 0.3333333333333333)
    """
    if not 0 < (size := max(abs(number), scale)) < math.inf:
        return number
    short = round(number, _DIGITS - 1 - math.floor(math.log10(size)))
    return short if abs(short - number) <= _ROUND_OFF * size else number


def _operator(sign: str) -> Callable[[Cell, Cell], Cell]:
    def work(a: Cell, b: Cell) -> Cell:
        result = BINARY[sign](a, b)
        scale = abs(a) if sign in "+-" and isinstance(a, float) else 0.0
        return tidied(result, scale) if isinstance(result, float) else result

    return work


def _remainder(number: float, step: float) -> float:
    return tidied(number - step * math.floor(tidied(number / step)), abs(number))


def _nearest_multiple(number: float, step: float) -> float:
    return step * math.floor(tidied(number / step) + 0.5)


def _quotient(number: float, step: float) -> float:
    return math.trunc(tidied(number / step))


def _sum(*groups: list[float]) -> float:
    numbers = [number for group in groups for number in group]
    return tidied(sum(numbers), max(map(abs, numbers), default=0.0))


OPERATORS = BINARY | {sign: _operator(sign) for sign in "+-*/^"}
# The functions that divide or add inside themselves.
FUNCTIONS: dict[str, Callable[..., float]] = {
    "MOD": _remainder,
    "MROUND": _nearest_multiple,
    "QUOTIENT": _quotient,
    "SUM": _sum,
}
