"""LIFE_TABLE: the lives of a range of cases. A row is calculated once, and then remembered."""

import functools
import hashlib
from collections import OrderedDict
from dataclasses import replace

from holecrack_core import deadline
from holecrack_core.errors import OutOfRange
from holecrack_core.materials.material import Material
from holecrack_core.spectra.spectrum import Spectrum
from holecrack_xl.batch.cases import cases_in_cells
from holecrack_xl.batch.crew import Crew
from holecrack_xl.batch.jobs import ERROR, ERROR_CODE, INTERVALS, Job, Outcome, by_geometry, task_size
from holecrack_xl.batch.planning import Plan
from holecrack_xl.batch.results import gathered
from holecrack_xl.batch.worker import cores
from holecrack_xl.calls.cells import Cell, CellError, Rows
from holecrack_xl.calls.life_tables import HANDBOOK_LABEL, TIME_COLUMNS, fitted

COLUMNS = (*TIME_COLUMNS, "ended by", *INTERVALS, "warnings", ERROR, "final c", HANDBOOK_LABEL)
MOST_ROWS = 10_000
_NOT_REACHED = (
    "Not calculated within {:g} s. The finished rows are kept, so recalculate (Ctrl+Alt+F9) to go on; "
    "holecrack batch has no such limit."
)

# By the digest of a job: its cells, or None if the time ran out during it.
_remembered: OrderedDict[bytes, list[Cell] | None] = OrderedDict()


def life_rows(
    cases: Rows, material: Material | None, spectrum: Spectrum | None, shared: Rows | None, **tables: Rows
) -> Rows:
    """COLUMNS, then a row beside each row below the headings of `cases`, down to the last case.

    `tables` are residual, beta and spectra.
    """
    too_long = OutOfRange(f"cases has more than {MOST_ROWS:,} rows; split it, or use holecrack batch.")
    if sum(any(cell is not None for cell in row) for row in cases) > 2 * MOST_ROWS:
        raise too_long  # before the higher limit of a batch is met
    table = cases_in_cells("cases", cases, shared)
    if table.holes[-1].row > MOST_ROWS + table.top:
        raise too_long
    plan = Plan(table, None, material, spectrum, **tables)
    jobs = [replace(job, with_methods=False) for task in plan.tasks(MOST_ROWS) for job in task]
    rows = {row: _cells(outcome) for row, outcome in plan.refused.items()}
    rows |= _calculated(jobs)
    blank: list[Cell] = [None] * len(COLUMNS)
    return [list(COLUMNS), *(rows.get(row, blank) for row in range(table.top + 1, table.holes[-1].row + 1))]


def _digest(spectrum: Spectrum | None) -> bytes:
    arrays = [] if spectrum is None else vars(spectrum).values()
    return b"".join([bytes([len(arrays)]), *(hashlib.sha256(each.tobytes()).digest() for each in arrays)])


def _calculated(jobs: list[Job]) -> dict[int, list[Cell]]:
    digest = functools.cache(_digest)
    keys = {
        job.row: hashlib.sha256(
            digest(job.spectrum) + repr(replace(job, row=0, spectrum=None)).encode()
        ).digest()
        for job in jobs
    }
    new = {keys[job.row]: job for job in jobs if _remembered.get(keys[job.row]) is None}
    # A row that outlasts the whole time must not keep the others waiting in every recalculation.
    fresh = [job for key, job in new.items() if key not in _remembered]
    slow = [replace(job, slow=True) for key, job in new.items() if key in _remembered]
    crew = Crew(by_geometry([*fresh, *slow], task_size(len(new), cores())), cores())
    crew.run(deadline.TIME_LIMIT)
    _remembered.update({keys[row]: None for row in crew.cut})
    _remembered.update({keys[row]: _cells(outcome) for row, outcome in crew.outcomes.items()})
    lost = {keys[row]: _cells(outcome) for row, outcome in crew.lost.items()}
    waiting = _cells(
        {ERROR: f"{_NOT_REACHED.format(deadline.TIME_LIMIT)} {crew.fault}".strip(), ERROR_CODE: "#NUM!"}
    )
    rows = {row: _remembered.get(key) or lost.get(key, waiting) for row, key in keys.items()}
    for key in _remembered.keys() & keys.values():
        _remembered.move_to_end(key)
    while len(_remembered) > 3 * MOST_ROWS:
        _remembered.popitem(last=False)
    return rows


def _cells(outcome: Outcome) -> list[Cell]:
    """What was refused is an error value, so that the least of a column cannot pass over it."""
    found: dict[str, Cell] = {label: fitted(value) for label, value in gathered(outcome).items()}
    if ERROR in outcome:
        refused = INTERVALS if "cycles" in outcome else (*TIME_COLUMNS, *INTERVALS)
        found |= dict.fromkeys(
            refused, CellError(str(outcome.get(ERROR_CODE, "#VALUE!")), str(outcome[ERROR]))
        )
    return [found.get(label) for label in COLUMNS]
