"""The job that `many_holes` times, as JSON. It uses only what the last release has, which runs it too."""

import itertools
import json
import random
import sys
import time
from typing import Any

from holecrack_xl import call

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


if __name__ == "__main__":
    print(json.dumps(_measure(sys.argv[1], int(sys.argv[2]))))
