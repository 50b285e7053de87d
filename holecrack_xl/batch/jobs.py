"""What a worker is given for one hole, and what it gives back. A worker opens no file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from holecrack_core.assessment.inspection import inspection_interval
from holecrack_core.assessment.life import grow
from holecrack_core.materials.material import Material
from holecrack_core.spectra.spectrum import Spectrum
from holecrack_xl.calls.cautions import Gathered, gathering
from holecrack_xl.calls.cells import Rows, to_number
from holecrack_xl.calls.dispatch import failure
from holecrack_xl.calls.fields import Field
from holecrack_xl.calls.holes import holes_range
from holecrack_xl.calls.life_inputs import beta_range, case_range, material_range
from holecrack_xl.calls.life_tables import TIME_COLUMNS, Value, report, times
from holecrack_xl.calls.stated_units import check_table_units
from holecrack_xl.calls.tables import profile

ERROR, ERROR_CODE = "error", "error code"
INTERVALS = tuple(f"interval {unit}" for unit in TIME_COLUMNS)
_LARGEST_TASK, _MOST_LONE = 20, 5
# Rows that agree in these share their curves of K, which each process caches for itself.
_GEOMETRY = frozenset(
    {"geometry", "d", "w", "b", "t", "pitch", "e", "taper", "countersink", "crack", "method", "pin", "fit"}
)

Outcome = Mapping[str, Field]  # by the labels of LIFE_REPORT, ERROR, ERROR_CODE and INTERVALS


@dataclass(frozen=True)
class Job:
    """The arguments of LIFE_REPORT for the hole in one row, as cells; the spectrum is already counted.

    A `slow` job has run out of time before. `gathered` comes from the tables that are already read.
    """

    row: int
    case: Rows
    material: Rows | Material
    spectrum: Spectrum | None = None
    residual: Rows | None = None
    beta: Rows | None = None
    holes: Rows | None = None
    detectable: Field | None = None
    scatter_factor: Field | None = None
    slow: bool = False
    gathered: Gathered | None = None
    with_methods: bool = True


def task_size(jobs: int, workers: int) -> int:
    """Enough tasks to keep all workers busy to the end, each large enough to be worth sending."""
    return max(1, min(jobs // (4 * workers), _LARGEST_TASK))


def by_geometry(jobs: Sequence[Job], size: int) -> Iterator[list[Job]]:
    """The jobs in tasks of up to `size`. A task has one geometry, or a few that each have one job."""
    groups: dict[str, list[Job]] = {}
    for job in jobs:
        key = repr((job.slow, job.holes, [row for row in job.case if row[0] in _GEOMETRY]))
        groups.setdefault(key, []).append(job)
    lone = [job for job, *others in groups.values() if not (others or job.slow)]
    few = min(size, _MOST_LONE)
    yield from (lone[start : start + few] for start in range(0, len(lone), few))
    for group in groups.values():
        if len(group) > 1 or group[0].slow:
            yield from (group[start : start + size] for start in range(0, len(group), size))


def run_jobs(jobs: Sequence[Job]) -> list[Outcome]:
    """The outcome of each job. A refusal is an outcome too."""
    return [_outcome(job) for job in jobs]


def _outcome(job: Job) -> Outcome:
    outcome: dict[str, Field] = {}
    try:
        with np.errstate(all="ignore"), gathering(job.gathered):
            for label, value in _results(job):
                if value is not None:
                    outcome[label] = value if isinstance(value, str) else float(value)
    except Exception as error:
        refusal = failure(error)
        outcome |= {ERROR: str(refusal), ERROR_CODE: refusal.code}
    return outcome


def _results(job: Job) -> Iterator[tuple[str, Value]]:
    """One by one, so that a life is kept when only its inspection interval is refused."""
    case = case_range("case", job.case)
    material = (
        job.material if isinstance(job.material, Material) else material_range("material", job.material)
    )
    residual = None if job.residual is None else profile("residual", job.residual)
    beta = None if job.beta is None else beta_range("beta", job.beta)
    holes = None if job.holes is None else holes_range("holes", job.holes)
    check_table_units({"case": case})
    life = grow(case, material, job.spectrum, residual, beta, holes)
    yield from report(life, cell_sized=False, with_methods=job.with_methods)
    if job.detectable is not None or job.scatter_factor is not None:
        detectable = to_number("detectable", job.detectable)
        factor = to_number("scatter_factor", job.scatter_factor)
        cycles = inspection_interval(
            case, material, detectable, factor, job.spectrum, residual, beta, holes=holes
        )
        yield from zip(INTERVALS, times(cycles, life.cycles_per_block, case.hours_per_block), strict=True)
