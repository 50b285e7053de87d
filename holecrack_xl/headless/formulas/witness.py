"""The stored results as witnesses: which of them still hold, and where a calculation differs from them.

A formula is live if it rests on a holecrack call. Its stored result may come from another release, so it is
always calculated. Any other result of a spreadsheet program is better evidence than ours, and is kept.
Where it is only a guess that the stored results are not such a program's, all are calculated. One that cannot
be is then spared: it stands, unless it rests on a cell that is out of date. Whether a live formula may use
a result that was kept is decided in doubts.py.
"""

import enum
import functools
from collections.abc import Collection
from dataclasses import dataclass

from holecrack_xl.calls.cells import Cell, CellError, Rows
from holecrack_xl.headless.formulas.address import Area
from holecrack_xl.headless.formulas.agreement import NOTABLE, agree, largest
from holecrack_xl.headless.formulas.doubts import Doubts, Evidence
from holecrack_xl.headless.formulas.evaluate import Evaluator
from holecrack_xl.headless.formulas.grid import CellIndex, Grid, NotYet
from holecrack_xl.headless.formulas.model import Formula
from holecrack_xl.headless.formulas.precedents import precedents
from holecrack_xl.headless.formulas.syntax import Unsupported
from holecrack_xl.headless.formulas.values import flat

_CANCELLATION = 1e-14  # of the largest number that a formula reads: LibreOffice stores only 15 digits
_NEGLIGIBLE = 1e-12  # a larger difference is listed even if it may be rounding
_AMPLIFIED = 1e-6  # of the largest number read, or of 1: what is left where two lives all but cancel
_VOLATILE = {"NOW", "RAND", "TODAY"}
# No two programs differ on these, so a stored result that they contradict is out of date.
_PLAIN_NAMES = "ABS AVERAGE COS EXP IF INDEX LN LOG LOG10 MAX MIN PI POWER PRODUCT SIN SQRT SUM TAN"
_PLAIN = {"", *_PLAIN_NAMES.split()}
# On these they differ only by round-off at a step. That is proof enough where a holecrack result is at stake.
_STEPPED_NAMES = (
    "CEILING CEILING.MATH FLOOR FLOOR.MATH INT ROUND ROUNDDOWN ROUNDUP TRUNC "
    "AND CHOOSE FALSE IFERROR IFNA IFS NOT OR SWITCH TRUE HLOOKUP LOOKUP MATCH VLOOKUP XLOOKUP XMATCH "
    "ACOS ASIN ATAN DEGREES LARGE MEDIAN RADIANS SMALL"
)
_FIRM = {*_PLAIN, *_STEPPED_NAMES.split()}
_ITERATED = 1e-3  # the share of a result that an iteration may leave, if that is over its last change
_OUR_ERRORS = "#NUM!", "#VALUE!"  # any other that is stored says only that the add-in was missing

_Cells = list[tuple[Area, Cell, Cell]]  # each with its stored and its calculated value


class Stored(enum.Enum):
    """What is made of the stored results."""

    KEPT = enum.auto()
    COMPARED = enum.auto()
    PLACEHOLDERS = enum.auto()  # compared too, but for the zeros and empty text that scripts write


@dataclass(frozen=True)
class Difference:
    """A cell whose calculated value is not the stored one.

    If `plain`, no program could differ from ours. If `notable`, an engineer would care.
    """

    cell: Area
    stored: Cell
    calculated: Cell
    ours: bool
    kept: bool
    plain: bool
    notable: bool


def _has_moved(difference: Difference) -> bool:
    stored = difference.stored
    return difference.notable and (not isinstance(stored, CellError) or stored.code in _OUR_ERRORS)


class Witness:
    """Follows one pass over a workbook. It spares results if it is told which cells are `outdated`.

    With `evidence`, it has `doubts` about what it keeps, if the workbook calls holecrack.
    """

    def __init__(
        self,
        grid: Grid,
        stored: Stored,
        outdated: Collection[Area] | None = None,
        evidence: Evidence | None = None,
    ) -> None:
        self.kept: set[Formula] = set()
        self.untested: list[Formula] = []  # those of the kept that could not be calculated
        self.circles: list[Formula] = []  # those of the untested that break a circle
        self.proofs: list[Area] = []  # results that only an edit can have made wrong
        self.outdated: set[Area] = set()  # as found in this pass
        self.differences: list[Difference] = []
        self.followers = 0  # live formulas that changed because a cell that they read did
        self._grid, self._stored = grid, stored
        self._live: CellIndex[bool] = CellIndex()
        self._changed: CellIndex[bool] = CellIndex()
        self._notably_changed: CellIndex[bool] = CellIndex()
        self._iterated: CellIndex[bool] = CellIndex()  # kept circles, and all that rests on them
        self._outdated: CellIndex[bool] = CellIndex()
        self._spares, self._any_outdated = outdated is not None, bool(outdated)
        for area in outdated or ():
            self._outdated.add(area, True)
        self._independent: set[Formula] = set()
        self._mentions_ours = functools.cache(grid.book.mentions_ours)
        self.doubts = Doubts(grid, evidence) if evidence and self.any_is_ours else None

    @property
    def spared(self) -> list[Formula]:
        """The formulas that keep their results though all others were calculated."""
        return self.untested if self._spares else []

    def is_ours(self, formula: Formula) -> bool:
        return self._mentions_ours(formula.source, formula.area.sheet)

    @functools.cached_property
    def any_is_ours(self) -> bool:
        return any(map(self.is_ours, self._grid.book.formulas()))

    def is_live(self, formula: Formula) -> bool:
        """For the formula that has just been calculated."""
        return self.is_ours(formula) or self._has_read(self._live)

    def require_trusted(self, formula: Formula) -> None:
        """Stop a live formula that has just been calculated from a result that may be out of date."""
        if self.doubts and self.doubts.doubted and self.is_live(formula):
            self.doubts.require_none()

    def _has_read(self, marks: CellIndex[bool]) -> bool:
        return any(any(marks.within(area)) for area in self._grid.last_read)

    def _testimony(self, formula: Formula) -> Rows | None:
        """The stored result, if it may be kept. #NAME? says only that its program lacked a function."""
        if not (formula.has_result and self._had_result(formula)) or formula.padded:
            return None
        area, values = formula.area, self._grid.book.sheets[formula.area.sheet].values
        columns = range(area.left, area.right + 1)
        rows = [[values.get((i, j)) for j in columns] for i in range(area.top, area.bottom + 1)]
        cells = flat(rows)
        return (
            None
            if None in cells or all(isinstance(c, CellError) and c.code == "#NAME?" for c in cells)
            else rows
        )

    def judge(self, formula: Formula, rows: Rows, evaluator: Evaluator) -> Rows:
        """The result that stands for a formula that has been calculated as `rows`."""
        live = self.is_live(formula)
        testimony = self._testimony(formula) if self._stored is Stored.KEPT and not live else None
        area = Area.at(formula.area.sheet, formula.area.first, len(rows), len(rows[0]))
        differing = self._differing(formula, area, rows)
        if testimony is not None:
            self.kept.add(formula)
        elif live or (differing and self._stored is Stored.KEPT):  # what reads a renewed cell is renewed too
            self._live.add(area.joined(formula.area), True)
        if self._rests_on_circle():
            self._iterated.add(area.joined(formula.area), True)
        if differing and self._had_result(formula):
            self._note(formula, self._differences(formula, differing, rows, evaluator), evaluator, live)
        elif differing:
            for cell, _, _ in differing:
                self._mark_changed(cell, notable=True)
        if self.doubts:
            self.doubts.pass_on(area.joined(formula.area))
        if testimony is None:
            return rows
        if differing or area != formula.area:
            return testimony
        # Our errors have reasons, which the stored ones lack.
        pairs = (zip(*both, strict=True) for both in zip(testimony, rows, strict=True))
        return [[new if isinstance(new, CellError) else old for old, new in row] for row in pairs]

    def _differences(
        self, formula: Formula, cells: _Cells, rows: Rows, evaluator: Evaluator
    ) -> list[Difference]:
        ours, kept, follows = self.is_ours(formula), formula in self.kept, self._has_read(self._changed)
        simple = evaluator.used <= _PLAIN and not evaluator.on_arrays and formula.area.size == 1
        plain = simple and not (ours or follows)
        plain = plain and not self._differs_by_round_off(formula)
        cancellation = _CANCELLATION * self._largest_read() if plain else 0.0
        # In a table, what should be zero is round-off of the largest number in its column.
        noise = [_NEGLIGIBLE * largest(list(column)) for column in zip(*rows, strict=True)]
        if follows and not ours and not self._has_read(self._notably_changed):
            noise = [_AMPLIFIED * max(self._largest_read(), 1.0)] * len(noise)
        found = []
        for cell, old, new in cells:
            comparable = type(old) is type(new) and (isinstance(old, float) or not evaluator.used)
            certain = plain and comparable and not agree(old, new, cancellation)
            slack = noise[min(cell.left - formula.area.left, len(noise) - 1)]
            found.append(Difference(cell, old, new, ours, kept, certain, not agree(old, new, slack, NOTABLE)))
        return found

    def _note(self, formula: Formula, found: list[Difference], evaluator: Evaluator, live: bool) -> None:
        ours = self.is_ours(formula)
        if live and not ours and self._has_read(self._notably_changed):
            self.followers += any(each.notable for each in found)
        elif ours or evaluator.used.isdisjoint(_VOLATILE):
            self.differences += found
            if self.doubts and live and any(map(_has_moved, found)):
                self.doubts.note_move(formula)
            elif self.doubts and not live and not self._has_read(self._changed):
                self._dispute(self.doubts, formula, found, evaluator)
        elif self.doubts and formula in self.kept:  # the clock hides any change of its other inputs
            self.untested += [formula] * bool(self._grid.last_read)
            self.doubts.take_untested(formula, circular=False)
        for each in found:
            if not each.kept:
                self._mark_changed(each.cell, each.notable)
            if each.plain and not self._rests_on_circle():  # so one of the cells that it reads was edited
                self.outdated.update(map(self._grid.used_part, self._grid.last_read))

    def _dispute(
        self, doubts: Doubts, formula: Formula, found: list[Difference], evaluator: Evaluator
    ) -> None:
        """Weigh the differences of a formula whose inputs are as they were stored."""
        if self._rests_on_circle():
            proven, disputed = False, not all(self._has_settled(d.stored, d.calculated) for d in found)
        else:
            old, new = found[0].stored, found[0].calculated
            firm = evaluator.used <= _FIRM and not evaluator.on_arrays and formula.area.size == 1
            comparable = bool(self._grid.last_read) and not any(isinstance(v, CellError) for v in (old, new))
            proven = firm and comparable and not agree(old, new, _CANCELLATION * self._largest_read())
            disputed = proven or any(each.notable for each in found)
        if disputed and not self._differs_by_round_off(formula):
            self.proofs += [formula.area] * proven
            doubts.dispute(formula, formula in self.kept, proven)

    def _differs_by_round_off(self, formula: Formula) -> bool:
        """LibreOffice finds 2.8 - 1.6 in a list at 1.2, where we fall just short. Its result is not stale."""
        evaluator = Evaluator(self._grid, formula.area.sheet, formula.area.first, [])
        evaluator.drops_round_off = True
        try:
            rows = evaluator.result(formula.tree, single=formula.kind == "normal")
        except (Unsupported, NotYet, RecursionError):
            return False
        return formula.area.size == len(flat(rows)) == 1 and agree(self.stored_result(formula), rows[0][0])

    def judge_circle(self, formula: Formula, first: Cell, evaluator: Evaluator) -> None:
        """Dispute a kept circle if one more turn of it, which gives `first`, is far from where it stopped."""
        settled = self._has_settled(self.stored_result(formula), first)
        if self.doubts and not settled and evaluator.used.isdisjoint(_VOLATILE):
            self.doubts.dispute(formula, kept=True, proven=False)

    def _has_settled(self, stored: Cell, calculated: Cell) -> bool:
        return agree(stored, calculated, self._grid.book.last_change, _ITERATED)

    def _mark_changed(self, cell: Area, notable: bool) -> None:
        self._changed.add(cell, True)
        if notable:
            self._notably_changed.add(cell, True)
        if not self._rests_on_circle():
            self.outdated.add(cell)

    def _rests_on_circle(self) -> bool:
        """Excel only iterates a circle, so what follows from a kept one may differ with nothing changed."""
        return bool(self.circles) and self._has_read(self._iterated)

    def stored_result(self, formula: Formula) -> Cell:
        """The first cell of the stored result; None if it is missing or is a placeholder."""
        first = self._grid.book.sheets[formula.area.sheet].values.get(formula.area.first)
        return None if self._stored is Stored.PLACEHOLDERS and first in (0, "") else first

    def _had_result(self, formula: Formula) -> bool:
        return self.stored_result(formula) is not None

    def _differing(self, formula: Formula, area: Area, rows: Rows) -> _Cells:
        values = self._grid.book.sheets[area.sheet].values
        new = dict(zip(area.places(), flat(rows), strict=True))
        places = new if area == formula.area else sorted({*new, *formula.area.places()})
        found = [(p, values.get(p), new.get(p)) for p in places if not agree(values.get(p), new.get(p))]
        if found and self._had_result(formula) and not self.is_ours(formula):
            noise = min(_CANCELLATION * self._largest_read(), _NEGLIGIBLE)
            found = [each for each in found if not agree(each[1], each[2], noise)]
        return [(Area.at(area.sheet, place), old, now) for place, old, now in found]

    def _largest_read(self) -> float:
        grid = self._grid
        return max((largest(flat(grid.rows(grid.used_part(area)))) for area in grid.last_read), default=0.0)

    def instead(self, formula: Formula, circular: bool) -> Rows | None:
        """The stored result of a formula that cannot be calculated, if it holds. May raise NotYet."""
        if self._stored is not Stored.KEPT and not self._spares:
            return None
        in_doubt = self._circle_is_in_doubt if circular else self._is_in_doubt
        if (self.any_is_ours or self._any_outdated) and in_doubt(formula):
            self._live.add(formula.area, True)
            return None
        if (testimony := self._testimony(formula)) is None:
            self.outdated.add(formula.area)
            return None
        self.kept.add(formula)
        self.untested.append(formula)
        if circular:
            self.circles.append(formula)
            self._iterated.add(formula.area, True)
        if self.doubts:
            self.doubts.take_untested(formula, circular)
        return testimony

    def _has_read_renewed(self, formula: Formula) -> bool:
        return self.is_live(formula) or self._has_read(self._outdated)

    def _is_in_doubt(self, formula: Formula) -> bool:
        """Whether a formula may rest on a holecrack call, or on a cell that is out of date."""
        if self._has_read_renewed(formula):
            return True
        try:
            areas = list(precedents(self._grid, formula))
        except (Unsupported, RecursionError):
            return True
        for area in areas:
            self._grid.wait_for(area)
        return self._has_read_renewed(formula)

    def _circle_is_in_doubt(self, start: Formula) -> bool:
        """In a circle no formula can wait for the others, so their references are followed instead."""
        seen, waiting = {start}, [start]
        while waiting:
            formula = waiting.pop()
            self._grid.last_read.clear()
            try:
                areas = list(precedents(self._grid, formula))
            except (Unsupported, NotYet, RecursionError):
                return True
            self._grid.last_read += areas
            if self._has_read_renewed(formula):
                return True
            due = {other for area in areas for other in self._grid.due(area)} - seen - self._independent
            seen |= due
            waiting += due
        self._independent |= seen
        return False
