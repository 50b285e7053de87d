"""LIFE_TABLE on holes that all differ in geometry, in a fresh process, the start of workers included."""

import functools
from collections.abc import Iterable

from benchmarks.beside_release import ROOT, printed_by, release
from benchmarks.harness import Result
from holecrack_xl.batch.worker import cores

_measured = functools.partial(printed_by, "_holes.py")


def run() -> Iterable[Result]:
    (cells,), (hundred, _, edit) = (_measured(ROOT, way, "100") for way in ("cells", "table"))
    yield Result(f"100 holes on {cores()} cores", hundred, "s", f"100 cells of LIFE take {cells:.1f} s")
    yield Result("One of those rows changed to a new geometry", edit, "s", "the whole table, above")
    with release() as old:
        before, now = (_measured(tree, "table", "1000") for tree in (old, ROOT))
    yield Result("1,000 holes", now[0], "s", f"0.2.0: {before[0]:.3g} s")
    yield Result("The recalculations that they need", now[1], "", f"0.2.0: {before[1]}")
