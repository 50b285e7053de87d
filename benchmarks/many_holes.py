"""LIFE_TABLE on holes that all differ in geometry, in a fresh process, the start of workers included."""

import functools
import itertools
import json
import random
import sys
import time
from collections.abc import Iterable
from typing import Any

from benchmarks.harness import Result
from holecrack_xl import call
from holecrack_xl.batch.worker import cores

HEADINGS = ["length_unit", "stress_unit", "crack", "d", "w", "t", "c0", "a0", "tension", "bearing"]
SPECTRUM = [[1.0, 0.1, 1.0], [0.8, 0.2, 5.0], [0.6, 0.25, 30.0]]
MATERIAL = "2024-T3"


def hole(seed: int) -> list[Any]:
    """A through, corner or bore crack in a strip; one in three has bearing."""
    rng = random.Random(seed)
    kind, d = rng.choice(["through", "corner", "corner", "bore"]), rng.uniform(4.8, 9.5)
    sizes = d, d * rng.uniform(5, 10), rng.uniform(4, 8), 1.27, None if kind == "through" else 1.27
    return ["mm", "MPa", kind, *sizes, rng.uniform(80, 140), rng.choice([0, 0, rng.uniform(30, 150)])]


def _table(rows: list[list[Any]]) -> tuple[float, int]:
    """Seconds until every row is done, and the recalculations that this takes."""
    start = time.perf_counter()
    for recalculations in itertools.count(1):
        header, *lives = call("LIFE_TABLE", [HEADINGS, *rows], MATERIAL, SPECTRUM)
        errors = [reason for row in lives if (reason := row[header.index("error")])]
        if not errors:
            return time.perf_counter() - start, recalculations
        if not all("recalculate" in reason for reason in errors):
            break
    raise RuntimeError(errors)


def _measure(way: str, count: int) -> list[float]:
    rows = list(map(hole, range(count)))
    if way == "cells":
        start = time.perf_counter()
        for row in rows:
            call("LIFE", [HEADINGS, row], MATERIAL, SPECTRUM)
        return [time.perf_counter() - start]
    whole, edits = _table(rows), []
    for i in range(5):
        rows[i] = hole(count + i)
        edits.append(_table(rows)[0])
    return [*whole, sorted(edits)[2]]


def run() -> Iterable[Result]:
    from benchmarks.beside_release import (
        ROOT,
        printed_by,
        release,
    )  # the release runs this file, without them

    measured = functools.partial(printed_by, "many_holes.py")
    (cells,), (hundred, _, edit) = (measured(ROOT, way, "100") for way in ("cells", "table"))
    yield Result(f"100 holes on {cores()} cores", hundred, "s", f"100 cells of LIFE take {cells:.1f} s")
    yield Result("One of those rows changed to a new geometry", edit, "s", "the whole table, above")
    with release() as old:
        before, now = (measured(tree, "table", "1000") for tree in (old, ROOT))
    yield Result("1,000 holes", now[0], "s", f"0.2.0: {before[0]:.3g} s")
    yield Result("The recalculations that they need", now[1], "", f"0.2.0: {before[1]}")


if __name__ == "__main__":
    print(json.dumps(_measure(sys.argv[1], int(sys.argv[2]))))
