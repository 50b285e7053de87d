"""Functions of a few numbers. Python's domain and overflow errors become #NUM!, and 1/0 becomes #DIV/0!."""

import functools
import importlib
import math
import random
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal

from holecrack_xl.calls.cells import Rows
from holecrack_xl.headless.formulas.built_ins.declare import built_in, declare, require
from holecrack_xl.headless.formulas.operators import power
from holecrack_xl.headless.formulas.syntax import Unsupported
from holecrack_xl.headless.formulas.values import flat, to_number


def special(name: str, *args: float) -> float:
    """A function of scipy.special, which is slow to import."""
    return float(getattr(importlib.import_module("scipy.special"), name)(*args))


def rounded(mode: str, number: float, digits: int) -> float:
    """Excel rounds the 15 decimal digits that it shows, so 2.675 goes up though its binary value is below."""
    step = Decimal(1).scaleb(-max(-400, min(digits, 400)))
    return float(Decimal(f"{number:.15g}").quantize(step, mode, Context(prec=1000)))


def _multiple(to_whole: Callable[[float], float], number: float, step: float) -> float:
    return float(f"{to_whole(float(f'{number / step:.15g}')) * step:.15g}") if number and step else 0.0


@built_in("CEILING", "number number")
def _ceiling(number: float, step: float) -> float:
    require(not number > 0 > step)
    return _multiple(math.ceil, number, step)


@built_in("FLOOR", "number number")
def _floor(number: float, step: float) -> float:
    require(not number > 0 > step)
    require(step or not number, "#DIV/0!")
    return _multiple(math.floor, number, step)


def _to_step(usual: Callable[[float], float], number: float, step: float | None, mirrored: bool) -> float:
    size = 1.0 if step is None else abs(step)
    return _multiple(usual, number, -size if mirrored and number < 0 else size)


@built_in("MROUND", "strict strict")
def _mround(number: float, step: float) -> float:
    """Unlike ROUND, it takes the binary quotient as it is: Excel rounds 773.65 to 773.6, 921.65 to 921.7."""
    require(number * step >= 0)
    return float(f"{math.floor(number / step + 0.5) * step:.15g}") if step else 0.0


@built_in("ATAN2", "number number")
def _atan2(x: float, y: float) -> float:
    require(x or y, "#DIV/0!")
    return math.atan2(y, x)


@built_in("LOG", "number number=10")
def _log(number: float, base: float) -> float:
    return math.log10(number) / math.log10(base)


@built_in("FACT", "number")
def _factorial(number: float) -> int:
    require(0 <= number < 171)
    return math.factorial(int(number))


@built_in("COMBIN", "number number")
def _combinations(count: float, chosen: float) -> int:
    require(count >= 0 and 0 <= chosen < int(count) + 1 and min(chosen, count - chosen) < 1030)
    return math.comb(int(count), int(chosen))


@built_in("GAMMALN GAMMALN.PRECISE", "number")
def _log_gamma(number: float) -> float:
    require(number > 0)
    return math.lgamma(number)


def _bessel(name: str, x: float, order: float) -> float:
    require(order >= 0)
    return special(name, int(order), x)


def _only_numbers(rows: Rows) -> list[float]:
    if None in (cells := flat(rows)):
        raise Unsupported("The formula engine cannot tell what Excel makes of an empty cell in this list.")
    require(not any(isinstance(cell, bool) for cell in cells), "#VALUE!")
    return list(map(to_number, cells))


def _of_whole_numbers(work: Callable[..., int], *groups: Rows) -> int:
    numbers = [number for group in groups for number in _only_numbers(group)]
    require(all(0 <= number < 2**53 for number in numbers))
    return work(*map(int, numbers))


_OF_ONE_NUMBER: dict[str, Callable[[float], float]] = {
    "ABS": abs,
    "ACOT": lambda x: math.pi / 2 - math.atan(x),
    "COT": lambda x: 1 / math.tan(x),
    "CSC": lambda x: 1 / math.sin(x),
    "EVEN": lambda x: math.copysign(2 * math.ceil(abs(x) / 2), x),
    "INT": lambda x: math.floor(float(f"{x:.15g}") if abs(x) < 1e15 else x),  # of the digits that it shows
    "LN": math.log,
    "ODD": lambda x: (2 * math.ceil((abs(x) + 1) / 2) - 1) * (-1 if x < 0 else 1),
    "SEC": lambda x: 1 / math.cos(x),
    "SIGN": lambda x: int(x > 0) - int(x < 0),
}
for _name in ("acos", "acosh", "asin", "asinh", "atan", "atanh", "cos", "cosh", "sin", "sinh", "tan", "tanh"):
    declare(_name.upper(), "number", getattr(math, _name))
for _name in ("degrees", "radians", "exp", "log10", "sqrt", "gamma"):
    declare(_name.upper(), "number", getattr(math, _name))
for _name, _run in _OF_ONE_NUMBER.items():
    declare(_name, "number", _run)
for _name in "IJKY":
    declare(f"BESSEL{_name}", "strict strict", functools.partial(_bessel, f"{_name.lower()}v"))


@built_in("TIME", "whole whole whole")
def _time(hours: int, minutes: int, seconds: int) -> float:
    require(max(hours, minutes, seconds) < 2**15 and (total := 3600 * hours + 60 * minutes + seconds) >= 0)
    return total % 86_400 / 86_400


@built_in("SERIESSUM", "strict strict strict array")
def _series(x: float, first: float, step: float, factors: Rows) -> float:
    return sum(a * power(x, first + i * step) for i, a in enumerate(_only_numbers(factors)))


declare("PI", "", lambda: math.pi)
declare("RAND", "", random.random)
declare("POWER", "number number", power)
declare("MOD", "number number", lambda number, divisor: number % divisor)
declare("QUOTIENT", "strict strict", lambda number, divisor: math.trunc(number / divisor))
declare("SQRTPI", "strict", lambda x: math.sqrt(math.pi * x))
declare("ERF", "strict strict?", lambda a, b: math.erf(a) if b is None else math.erf(b) - math.erf(a))
declare("ERFC", "strict", math.erfc)
declare("ISEVEN", "strict", lambda x: int(x) % 2 == 0)
declare("ISODD", "strict", lambda x: int(x) % 2 == 1)
declare("ROUND", "number whole", functools.partial(rounded, ROUND_HALF_UP))
declare("ROUNDUP", "number whole", functools.partial(rounded, ROUND_UP))
declare("ROUNDDOWN", "number whole", functools.partial(rounded, ROUND_DOWN))
declare("TRUNC", "number whole=0", functools.partial(rounded, ROUND_DOWN))
declare("CEILING.MATH", "number number? flag=0", functools.partial(_to_step, math.ceil))
declare("FLOOR.MATH", "number number? flag=0", functools.partial(_to_step, math.floor))
declare("GCD", "array", functools.partial(_of_whole_numbers, math.gcd), 1)
declare("LCM", "array", functools.partial(_of_whole_numbers, math.lcm), 1)
