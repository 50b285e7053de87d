"""Calculating every formula of a workbook after those that it reads, and placing what spills."""

import contextlib
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from holecrack_core.errors import BadInput
from holecrack_xl.calls.cells import CellError, Rows
from holecrack_xl.calls.fixed_arrays import in_fixed_array
from holecrack_xl.calls.registry import functions
from holecrack_xl.headless.formulas.address import Area, cell_name
from holecrack_xl.headless.formulas.doubts import Evidence
from holecrack_xl.headless.formulas.evaluate import CHECKED, Calls, Evaluator
from holecrack_xl.headless.formulas.grid import Grid, NotYet, RestsOn
from holecrack_xl.headless.formulas.model import Formula, Workbook
from holecrack_xl.headless.formulas.syntax import Unsupported
from holecrack_xl.headless.formulas.values import fitted
from holecrack_xl.headless.formulas.witness import Stored, Witness

_MAX_PASSES = 20


@dataclass
class Outcome:
    """A calculated grid. `spills` are the dynamic arrays; `cut`, fixed arrays that hide part of a table.

    `unchecked` has the formulas whose results come from each function that is not checked against Excel.
    """

    grid: Grid
    witness: Witness
    unknown: dict[Formula, RestsOn] = field(default_factory=dict)
    spills: set[Formula] = field(default_factory=set)
    cut: dict[Formula, Area] = field(default_factory=dict)
    unchecked: dict[str, list[Formula]] = field(default_factory=dict)
    has_circles: bool = False


def calculate_all(
    book: Workbook, stored: Stored = Stored.PLACEHOLDERS, evidence: Evidence | None = None
) -> Outcome:
    """Calculate the workbook. Its sheets are not changed.

    `evidence` of an edit, even none, is given where `stored` is only a guess. A result that cannot be
    calculated then keeps its stored value, unless it rests on a change, and doubts.py says what may use it.
    """
    if book.precision_as_displayed:
        raise BadInput(f'{book.path} uses "precision as displayed", which only Excel can calculate.')
    # Arrays come first, so that their extents are mostly known before anything reads the cells under them.
    expected = {f: f.area for f in sorted(book.formulas(), key=lambda formula: formula.kind == "normal")}
    calls: dict[Formula, Calls] = defaultdict(list)
    outdated: set[Area] | None = set() if evidence and stored is not Stored.KEPT else None
    for _ in range(_MAX_PASSES):
        grid = Grid(book, expected)
        run = _Pass(grid, Witness(grid, stored, outdated, evidence), expected, calls)
        for formula in expected:
            run.calculate(formula)
        run.check_circles()
        if not run.read_too_soon:
            witness = run.witness  # a change may come to light after what rests on it was kept
            if not outdated and witness.spared and witness.outdated:
                outdated = witness.outdated
            elif not (witness.doubts and witness.doubts.came_too_late()):
                return run.outcome
            evidence = witness.doubts.found if witness.doubts else evidence
        expected = {formula: area.joined(run.grid.filled[formula]) for formula, area in expected.items()}
    raise BadInput(f"The spills of {book.path} keep changing each other's size.")


class OnDemand:
    """A workbook without spills, of which only what is asked for is calculated."""

    def __init__(self, book: Workbook) -> None:
        expected = {formula: formula.area for formula in book.formulas()}
        self.grid = Grid(book, expected)
        self.witness = Witness(self.grid, Stored.PLACEHOLDERS, None)
        self._run = _Pass(self.grid, self.witness, expected, defaultdict(list))

    def value(self, read: Callable[[], Rows]) -> Rows:
        """What `read` finds in the grid, once the formulas that it needs are calculated."""
        while True:
            try:
                return read()
            except NotYet as due:
                for formula in due.formulas:
                    self._run.calculate(formula)


class _Pass:
    def __init__(
        self, grid: Grid, witness: Witness, expected: dict[Formula, Area], calls: dict[Formula, Calls]
    ) -> None:
        self.grid, self.witness = grid, witness
        self.book = book = grid.book
        self.outcome = Outcome(self.grid, self.witness)
        self.read_too_soon = False
        self._expected, self._calls = expected, calls
        self._no_spilling: dict[int, list[Area]] = {
            index: [*sheet.merged(), *(table.area for table in book.tables.values())]
            + [formula.area for formula in sheet.formulas.values() if _is_fixed(formula)]
            for index, sheet in book.sheets.items()
        }

    def calculate(self, target: Formula) -> None:
        """A walk with its own stack, because a chain of cells can be far longer than Python's."""
        stack, waiting = [target], set()
        while stack:
            formula = stack[-1]
            if formula in self.grid.filled:
                waiting.discard(stack.pop())
                continue
            waiting.add(formula)
            try:
                self._settle(formula)
            except NotYet as due:
                if waiting.isdisjoint(due.formulas):
                    stack.extend(reversed(due.formulas))
                else:
                    self.outcome.has_circles = True
                    self._give_up(formula, Unsupported("The formula is part of a circular reference."), True)

    def check_circles(self) -> None:
        """A circle is broken at a formula that keeps its result. Now that formula can be tried as well."""
        for formula in self.witness.circles if self.witness.doubts and self.book.iterates else ():
            self.grid.last_read.clear()
            evaluator = Evaluator(self.grid, formula.area.sheet, formula.area.first, [])
            with contextlib.suppress(Unsupported, NotYet, RecursionError):
                rows = evaluator.result(formula.tree, single=formula.kind == "normal")
                self.witness.judge_circle(formula, rows[0][0], evaluator)

    def _settle(self, formula: Formula) -> None:
        self.grid.last_read.clear()
        evaluator = Evaluator(self.grid, formula.area.sheet, formula.area.first, self._calls[formula])
        try:
            rows = self._result(formula, evaluator)
            if (unchecked := sorted(evaluator.used - CHECKED)) and self.witness.is_live(formula):
                raise Unsupported(
                    f"{unchecked[0]} has not been checked against Excel's answers, so it is not used on "
                    "holecrack's results."
                )
            self.witness.require_trusted(formula)
        except Unsupported as cause:
            return self._give_up(formula, cause)
        except RecursionError:
            return self._give_up(formula, Unsupported("A defined name refers to itself, or lies too deep."))
        self.grid.fill(formula, self.witness.judge(formula, rows, evaluator))
        for name in unchecked if formula not in self.witness.kept else ():
            self.outcome.unchecked.setdefault(name, []).append(formula)
        area, known = self.grid.filled[formula], self._expected[formula]
        for new in (
            (area._replace(top=known.bottom + 1), area._replace(left=known.right + 1))
            if area != known
            else ()
        ):
            if new.on_sheet and any(new.overlaps(read) for read in self.grid.read):
                self.read_too_soon = True
        return None

    def _give_up(self, formula: Formula, cause: Unsupported, circular: bool = False) -> None:
        if (stored := self.witness.instead(formula, circular)) is not None:
            self.grid.fill(formula, stored)
            return
        cause = cause if isinstance(cause, RestsOn) else RestsOn(formula, str(cause))
        self.outcome.unknown[formula] = cause.with_traceback(None)
        self.outcome.spills.discard(formula)
        error = CellError("#NAME?", str(cause))
        rows: Rows = [[error] * formula.area.width for _ in range(formula.area.height)]
        self.grid.fill(formula, rows, cause)

    def _result(self, formula: Formula, evaluator: Evaluator) -> Rows:
        if formula.kind == "dataTable":
            raise Unsupported("The formula engine lacks what-if data tables.")
        area, tree = formula.area, formula.tree
        rows = evaluator.result(tree, single=formula.kind == "normal")
        if formula.kind == "normal" and (len(rows) > 1 or len(rows[0]) > 1):
            # Excel shows the first element alone. Whoever wrote the formula by program, or asked one of our
            # functions for several results, wants them all.
            if not formula.has_result or self.book.own_calls(tree, area.sheet):
                return self._spilled(formula, evaluator.result(tree))
        elif formula.kind == "spill":
            return self._spilled(formula, rows)
        elif formula.kind == "array" and (ours := sorted(self.book.own_calls(tree, area.sheet))):
            is_table = any(functions()[name].spills for name in ours)
            if is_table and not formula.has_result:  # openpyxl saves a spill as a fixed array without results
                return self._spilled(formula, rows)
            for name in ours:
                rows = in_fixed_array(name, formula.source, rows, area.height, area.width)
            if is_table and (len(rows) > area.height > 1 or len(rows[0]) > area.width > 1):
                self.outcome.cut[formula] = Area.at(area.sheet, area.first, len(rows), len(rows[0]))
        return _filled(fitted(rows, area.height, area.width))

    def _spilled(self, formula: Formula, rows: Rows) -> Rows:
        self.outcome.spills.add(formula)
        area = Area.at(formula.area.sheet, formula.area.first, len(rows), len(rows[0]))
        if area.size > 1 and (obstacle := self._obstacle(area, formula.area)):
            return [
                [
                    CellError(
                        "#SPILL!",
                        f"The result needs {area.height} rows and {area.width} columns, but {obstacle}.",
                    )
                ]
            ]
        return _filled(rows)

    def _obstacle(self, area: Area, own: Area) -> str | None:
        if not area.on_sheet:
            return "the sheet ends first"
        values, formulas = self.grid.values[area.sheet], self.book.sheets[area.sheet].formulas
        for place in area.places():
            if place != area.first and (place in values or place in formulas):
                return f"{cell_name(place)} is not empty"
        for other in self._no_spilling[area.sheet]:
            if other.overlaps(area) and other != own:
                return f"{other.a1()} is merged, or is a table or an array"
        return None


def _is_fixed(formula: Formula) -> bool:
    return formula.kind in ("array", "dataTable") and formula.area.size > 1


def _filled(rows: Rows) -> Rows:
    """A formula shows an empty cell as 0."""
    return [[0.0 if cell is None else cell for cell in row] for row in rows]
