"""The scheduler of LIFE_TABLE and `holecrack batch`: neither a bad row nor a lost worker stops the others.

A thread feeds each worker. The caller does the jobs itself if no worker can be started. No worker is left
when the call returns.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable

from holecrack_core.deadline import Deadline, TooSlow
from holecrack_xl.batch.jobs import ERROR, Job, Outcome, run_jobs
from holecrack_xl.batch.worker import Process, Worker, WorkerLost

ALONE = 0.5  # seconds for which a caller that helps works before a worker is started
_MANY = 100  # jobs, for which the workers are started at once
MAX_LOSSES = 40  # of workers, after which none is replaced, and all that is left is suspect
_APART = 0.03  # seconds between the starts of workers, so that a short table does not start them all


class Crew:
    """One run of some tasks, on up to `workers` that `start` gives.

    If the caller `helps`, it works until a worker is ready, so that a few jobs wait for no process. Otherwise
    it takes the tasks only as they are needed. `outcomes` is by row, and `lost` has the rows that ended two
    workers. `fault` says why a worker could not be started.
    """

    def __init__(
        self,
        tasks: Iterable[list[Job]],
        workers: int,
        start: Callable[[], Worker] = Process,
        helps: bool = True,
    ) -> None:
        self.outcomes: dict[int, Outcome] = {}
        self.lost: dict[int, Outcome] = {}
        self.fault = ""
        self._source, self._start, self._helps = iter(tasks), start, helps
        self._tasks: deque[list[Job]] = deque()
        self._suspects: deque[Job] = deque()  # each may have ended a worker, so the caller does not try it
        self._begun: set[int] = set()
        self._workers: list[Worker] = []
        self._feeders = 0 if helps and workers == 1 else workers
        self._jobs = self._starting = self._ready = self._losses = 0
        self._changed = threading.Condition()
        self._over = threading.Event()

    @property
    def cut(self) -> set[int]:
        """The rows that were begun and not finished."""
        return self._begun - self.outcomes.keys()

    def run(self, seconds: float = math.inf, report: Callable[[], None] = lambda: None) -> None:
        """Return when all the jobs are done, or the time is up. `report` is called often, and may raise."""
        end = time.monotonic() + seconds
        feeders: list[threading.Thread] = []
        try:
            alone = 0 if self._helps and self._any_left() and self._jobs > _MANY else ALONE
            for delay in [self._helps * (alone + _APART * n) for n in range(self._feeders)]:
                feeders.append(threading.Thread(target=self._feed, args=[delay], daemon=True))
                feeders[-1].start()
            while self._any_left() and time.monotonic() < end:
                self._work_or_wait()
                report()
        except TooSlow:
            pass
        finally:
            with self._changed:
                self._over.set()
                self._changed.notify_all()
                for worker in self._workers:
                    worker.kill()
            end = time.monotonic() + 1
            for feeder in filter(threading.Thread.is_alive, feeders):
                feeder.join(max(end - time.monotonic(), 0))

    def _any_left(self) -> bool:
        """Top up the tasks, which may mean reading a spectrum, and say whether a job is unfinished."""
        while self._helps or self._waiting() <= self._feeders:
            if (task := next(self._source, None)) is None:
                return len(self.outcomes) + len(self.lost) < self._jobs
            with self._changed:
                self._jobs += len(task)
                self._tasks.append(task)
                self._changed.notify_all()
        return True

    def _work_or_wait(self) -> None:
        with self._changed:
            while self._tasks and self._losses >= MAX_LOSSES:
                self._suspects += self._tasks.pop()
            while self._suspects and not self._feeders:
                self._give_up(self._suspects.pop(), "the workers keep failing")
            if not self._tasks or self._ready or (self._feeders and not self._helps):
                self._changed.wait(0.05)  # Windows delivers Ctrl-C only between waits
                return
            job, *rest = self._tasks.popleft()
            if rest:
                self._tasks.appendleft(rest)
            self._begun.add(job.row)
        (outcome,) = run_jobs([job])
        Deadline().check()  # within the time limit of a call, which may have cut the job short
        self.outcomes[job.row] = outcome

    def _feed(self, delay: float) -> None:
        """Keep one worker at work, and replace it if it is lost."""
        try:
            while not self._over.wait(delay) and self._losses < MAX_LOSSES and (worker := self._started()):
                try:
                    self._hand_tasks(worker)
                finally:
                    worker.close()
                delay = 0
        except (OSError, WorkerLost) as error:
            if not self._over.is_set():
                self.fault = f"A worker could not be started ({error})."
        finally:
            with self._changed:
                self._feeders -= 1
                self._changed.notify_all()

    def _started(self) -> Worker | None:
        """A new worker, once there is a task for it."""
        with self._changed:
            self._changed.wait_for(lambda: self._over.is_set() or self._waiting() > self._starting)
            if self._over.is_set():
                return None
            self._workers.append(worker := self._start())
            self._starting += 1
        return worker

    def _waiting(self) -> int:
        return len(self._tasks) + len(self._suspects)

    def _hand_tasks(self, worker: Worker) -> None:
        """Until the run is over or the worker is lost. If it does not start, WorkerLost is raised."""
        try:
            list(worker.each(run_jobs, [[]]))
        finally:
            with self._changed:
                self._starting -= 1
                self._changed.notify_all()
        with self._changed:
            self._ready += 1
        while self._do_task(worker):
            pass
        with self._changed:
            self._ready -= 1

    def _do_task(self, worker: Worker) -> bool:
        """Whether the worker may have another. What it leaves undone is tried once more, job by job."""
        with self._changed:
            self._changed.wait_for(lambda: self._over.is_set() or self._waiting())
            if self._over.is_set():
                return False
            again = bool(self._suspects)
            left = deque([self._suspects.popleft()] if again else self._tasks.popleft())
            self._begun.add(left[0].row)
        try:
            for (outcome,) in worker.each(run_jobs, [[job] for job in left]):
                with self._changed:
                    if self._over.is_set():
                        return False
                    self.outcomes[left.popleft().row] = outcome
                    if left:
                        self._begun.add(left[0].row)
                    self._changed.notify_all()
        except WorkerLost as loss:
            with self._changed:
                self._losses += 1
                if not again:
                    self._suspects += left
                elif not self._over.is_set():
                    self._give_up(left[0], str(loss))
                self._changed.notify_all()
            return False
        return True

    def _give_up(self, job: Job, cause: str) -> None:
        self.lost[job.row] = {ERROR: f"Not calculated: its worker was lost ({cause})."}
