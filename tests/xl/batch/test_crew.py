"""The scheduler and its worker processes."""

import os
import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest

from holecrack_xl.batch import crew, worker
from holecrack_xl.batch.jobs import ERROR, Job, by_geometry

JOBS = [Job(row, [], []) for row in range(300)]


@pytest.fixture
def work(tmp_path, monkeypatch):
    """Jobs that take the caller a while, and that say where they ran. The last may end or hold a worker."""
    (tmp_path / "telling_work.py").write_text(
        "import os, time\ndef work(jobs):\n    for job in jobs:\n"
        f"        if os.getpid() == {os.getpid()}: time.sleep(0.2)\n"
        "        elif job.detectable == 'end': os._exit(1)\n"
        "        elif job.detectable == 'hold': time.sleep(600)\n"
        "    return [{'pid': os.getpid(), 'threads': os.getenv('OPENBLAS_NUM_THREADS')} for _ in jobs]\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "telling_work", raising=False)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    monkeypatch.setattr(crew, "run_jobs", __import__("telling_work").work)
    monkeypatch.setattr(crew, "ALONE", 0)
    return lambda last: by_geometry([*JOBS[:299], Job(299, [], [], detectable=last)], 20)


def test_workers_take_over_with_one_thread_each_and_a_lost_one_loses_one_row(work):
    run = crew.Crew(work("end"), 2)
    run.run()
    assert (set(run.outcomes), "the process ended" in run.lost[299][ERROR]) == (set(range(299)), True)
    assert {each["threads"] for each in run.outcomes.values() if each["pid"] != os.getpid()} == {"1"}
    assert all(each._process.poll() is not None for each in run._workers)


def test_a_worker_that_hangs_is_ended_with_the_call(work, monkeypatch):
    run, clock = crew.Crew(work("hold"), 2), time.monotonic
    monkeypatch.setattr(
        crew.time, "monotonic", lambda: clock() + 1000 * (len(run.outcomes) == 299 and 299 in run.cut)
    )
    run.run(500)
    assert (run.cut, run.lost) == ({299}, {})
    assert [each._process.wait(10) != 0 for each in run._workers] == [True, True]


@pytest.mark.parametrize("broken", [(sys, "executable", "no such python"), (worker, "_START", "1/0")])
def test_the_caller_does_the_work_if_no_worker_starts(work, broken, monkeypatch):
    monkeypatch.setattr(*broken)
    run = crew.Crew([JOBS[:2], JOBS[2:4]], 2)
    run.run()
    assert [each["pid"] for each in run.outcomes.values()] == [os.getpid()] * 4
    assert "could not be started" in run.fault


def test_a_busy_worker_ends_when_its_parent_is_killed():
    script = (
        "import os, time; from holecrack_xl.batch.worker import Process; worker = Process(); "
        "list(worker.each(abs, [1])); print(worker._process.pid, flush=True); "
        "list(worker.each(time.sleep, [600]))"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        time.sleep(0.2)
        parent.kill()
    for _ in range(200):
        try:
            if child.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.05)
    child.kill()
    pytest.fail("The worker outlived its parent.")


def test_a_row_that_ends_its_process_fails_alone(work):
    run = crew.Crew([JOBS[:2], [Job(2, [], [], detectable="end"), *JOBS[3:5]], JOBS[5:8]], 1, helps=False)
    environment = dict(os.environ)
    run.run()
    assert (sorted(run.outcomes), list(run.lost)) == ([0, 1, 3, 4, 5, 6, 7], [2])
    assert os.getpid() not in {each["pid"] for each in run.outcomes.values()}
    assert dict(os.environ) == environment


def test_the_caller_never_tries_a_row_that_ended_a_worker_and_takes_tasks_as_they_are_needed(monkeypatch):
    started, ahead = [], []

    class Once:
        """Lost in row 2; no other can be started."""

        def __init__(self):
            if started:
                raise OSError("out of reach")
            started.append(self)
            self.kill = self.close = lambda: None

        def each(self, work, items):
            for jobs in items:
                if JOBS[2] in jobs:
                    raise worker.WorkerLost("gone")
                yield work(jobs)

    def tasks():
        for job in JOBS[:20]:
            ahead.append(job.row - len(run.outcomes))
            yield [job]

    monkeypatch.setattr(crew, "run_jobs", lambda jobs: [{"cycles": job.row} for job in jobs])
    run = crew.Crew(tasks(), 1, Once, helps=False)
    run.run()
    assert (set(run.outcomes), list(run.lost)) == (set(range(20)) - {2}, [2])
    assert "out of reach" in run.fault
    assert max(ahead) <= 3


def test_a_worker_ignores_the_settings_of_another_python(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    for name in ("PYTHONPATH", "PYTHONHOME"):
        monkeypatch.setenv(name, str(tmp_path))
        with closing(worker.Process()) as process:
            assert list(process.each(abs, [-1, -2])) == [1, 2]
        assert not (tmp_path / "ran").exists()


def test_where_every_row_ends_its_worker_the_caller_tries_none():
    class Doomed:
        kill = close = staticmethod(lambda: None)

        def each(self, work, items):
            if items != [[]]:
                raise worker.WorkerLost("gone")
            yield []

    run = crew.Crew(by_geometry(JOBS, 3), 2, Doomed, helps=False)
    run.run()
    assert (run.outcomes, len(run.lost), len(run._workers) <= crew.MAX_LOSSES + 2) == ({}, 300, True)


def test_rows_that_share_no_geometry_go_out_together_but_slow_ones_go_last_and_alone():
    sizes = [6, 7, 6, 8, 9, 10, 11]
    jobs = [Job(row, [["d", d]], [], slow=d > 9) for row, d in enumerate(sizes)]
    assert [[job.row for job in task] for task in by_geometry(jobs, 2)] == [[1, 3], [4], [0, 2], [5], [6]]
