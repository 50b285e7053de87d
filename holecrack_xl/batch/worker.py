"""What a worker is; and the usual one, a Python process that ends with us.

It is not one of multiprocessing's. Those import the main module again, which runs a user's unguarded script
once more, take their settings from the parent's environment, and outlive a parent that is killed. A pool such
as loky's also fails every pending task when one process dies, and cannot say which task ended it.
"""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

MAX_PROCESSES = 61
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_START = (
    "import pickle, sys; sys.path[:], parent = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve(parent)"
)


def cores() -> int:
    """The cores that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, MAX_PROCESSES)


class WorkerLost(Exception):
    """A worker has ended, or cannot be reached."""


class Worker(Protocol):
    """Somewhere else to calculate."""

    def each(self, work: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
        """`work` of each item, as it is done. May raise WorkerLost."""

    def kill(self) -> None:
        """End the worker now. Any thread may do this."""

    def close(self) -> None:
        """End the worker, and free what it held. No `each` may be under way."""


class Process:
    """A `Worker` on this machine. It has a core to itself, so its linear algebra has one thread."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # -E and -P keep another Python's PYTHONHOME and PYTHONPATH out, and the current folder.
            [sys.executable or "?", "-E", "-P", *["-B"] * sys.dont_write_bytecode, "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | dict.fromkeys(_ONE_THREAD, "1"),
            # Without a console or a session of ours, it leaves Ctrl-C to us.
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            start_new_session=True,
        )
        self._unsent: list[Any] = [(sys.path, os.getpid())]

    def each(self, work: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        messages, self._unsent = [*self._unsent, (work, items)], []
        try:
            requests.write(b"".join(map(pickle.dumps, messages)))
            requests.flush()
            for _ in items:
                yield pickle.load(replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise WorkerLost("the process ended, perhaps for lack of memory") from None

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()
        self._process.wait()


def serve(parent: int) -> None:
    """What the process does: work and its items in, their results out."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that no stray print is taken for a reply
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    gc.freeze()  # the collector then passes over all that is imported
    while True:
        work, items = pickle.load(sys.stdin.buffer)
        for item in items:
            pickle.dump(work(item), replies)
            replies.flush()


def _end_with(parent: int) -> None:
    """A read of the pipe would tell as well, but on Windows it would block the loading of libraries."""
    try:
        if sys.platform == "win32":
            import _winapi

            _winapi.WaitForSingleObject(
                _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE
            )
        else:
            while os.getppid() == parent:
                time.sleep(0.2)
    finally:
        os._exit(1)
