"""Beside release 0.2.0: processor time, the best of two turns, and any change of results."""

import contextlib
import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import Result

RELEASE = "fffeff2"
ROOT = Path(__file__).parents[1]
_ROUNDS = 2


@contextlib.contextmanager
def release() -> Iterator[Path]:
    """A folder with the source of the release."""
    command = ["git", "archive", "--format=zip", RELEASE]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        yield Path(folder)


def printed_by(script: str, tree: Path, *arguments: str) -> Any:
    """The JSON that a script of this folder prints, in a fresh process that imports from `tree`."""
    command = [sys.executable, "-P", str(Path(__file__).with_name(script)), *arguments]
    environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)


def _quickest(runs: tuple[dict[str, Any], ...]) -> dict[str, Any]:
    """Each job from the round in which the machine disturbed it least."""
    return {name: min((run[name] for run in runs), key=lambda timed: timed[0]) for name in runs[0]}


def run() -> Iterator[Result]:
    with release() as old:
        rounds = [[printed_by("_jobs.py", tree) for tree in (old, ROOT)] for _ in range(_ROUNDS)]
    before, now = (_quickest(runs) for runs in zip(*rounds, strict=True))
    for name, (seconds, results) in now.items():
        earlier, released = before[name]
        apart = np.abs(np.divide(results, released) - 1).max()
        yield Result(
            name, seconds, "s", f"0.2.0: {earlier:.3g} s" + f"; within {apart:.2%}" * int(apart >= 5e-5)
        )
