"""`holecrack calc`: recalculate a workbook, and say which cells failed or changed.

A file is taken for a script's if a result is missing, all are 0, it asks to be calculated or was saved
uncalculated, its seal is broken, or plain arithmetic contradicts a stored result. Rounding, logic and
look-ups count too, if a holecrack result has changed or is at stake. As all that is a guess, a result that
cannot be calculated here keeps its stored value, with a warning, unless it rests on holecrack, on a result
that changed, or on a cell that the contradicted arithmetic reads. No holecrack result is made of a kept value
that is in doubt: see formulas/doubts.py. In a file without a seal, an edit leaves no trace if only
formulas that cannot be checked read the cell, and no result that rests on them has moved.

Linked cells have their last saved values, and a macro is taken to read only its arguments. formualizer does
the rarer functions, with a warning, but never on a holecrack result.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from holecrack_core.errors import BadInput
from holecrack_xl.calls.cells import Cell, Rows, as_rows
from holecrack_xl.headless.findings import Findings, findings
from holecrack_xl.headless.formulas.address import Area, qualified
from holecrack_xl.headless.formulas.doubts import Evidence
from holecrack_xl.headless.formulas.evaluate import Evaluator
from holecrack_xl.headless.formulas.grid import Grid, NotYet
from holecrack_xl.headless.formulas.schedule import Outcome, calculate_all
from holecrack_xl.headless.formulas.syntax import Unsupported, parse
from holecrack_xl.headless.formulas.values import Value
from holecrack_xl.headless.formulas.witness import Stored
from holecrack_xl.headless.frozen.checks import checks_sheet, is_frozen
from holecrack_xl.headless.xlsx.book import ALL_OURS, IN_DOUBT, SOME_KEPT, Book, require_output
from holecrack_xl.headless.xlsx.office_spelling import unbind
from holecrack_xl.headless.xlsx.origin import has_signature, origin, shows_edit
from holecrack_xl.headless.xlsx.store import store_results

STILL_FROZEN = "This is a frozen copy, so its holecrack results were not calculated; see holecrack refresh."
_KEPT = "Stored results that rest on no holecrack call were kept"
_RECALCULATED = "Every formula was recalculated"


@dataclass(frozen=True, kw_only=True)
class Calculation(Findings):
    """The results of a workbook."""

    formulas: int
    _grid: Grid = field(repr=False)

    def value(self, sheet: str, cell: str) -> Cell:
        """The value of one cell."""
        return self.rows(sheet, cell)[0][0]

    def rows(self, sheet: str, address: str) -> Rows:
        """The values of a range."""
        return self._grid.rows(self._grid.used_part(_area(self._grid, qualified(sheet, address))))

    def named(self, name: str) -> Value:
        """The value, or the rows, of a defined name."""
        try:
            return _evaluator(self._grid).value(parse(name))
        except Unsupported as error:
            raise BadInput(str(error)) from None


def calculate(
    source: Path,
    output: Path | None = None,
    overwrite: bool = False,
    inputs: Mapping[str, Cell] | None = None,
    keep_stored: bool | None = None,
) -> Calculation:
    """Recalculate a workbook and, with `output`, write it with its results.

    `inputs` are entered first, each in the cell of a defined name or of an address such as "Life!C5".
    Then every formula is calculated. For `keep_stored`, see `recalculate`.
    """
    if output is not None:
        require_output(source, output, overwrite)
    book = Book(source)
    unbind(book)
    if inputs:
        _enter(book, inputs)
    outcome, found = recalculate(book, False if inputs else keep_stored)
    if is_frozen(book):
        found = replace(found, warnings=(STILL_FROZEN, *found.warnings))
    if output is not None:
        store_results(book, outcome)
        book.save(output, overwrite)
    return Calculation(**vars(found), formulas=len(outcome.grid.filled), _grid=outcome.grid)


def recalculate(book: Book, keep_stored: bool | None, outdated: bool = False) -> tuple[Outcome, Findings]:
    """Calculate a workbook, keeping the stored results that rest on no holecrack call, or keeping none.

    With `keep_stored` None, they are kept unless there is a sign that no spreadsheet program made them.
    `outdated` says that the stored holecrack results are known to be, so that their change is no such sign.
    """
    stored, doubt = origin(book)
    doubted, explained = book.mark == IN_DOUBT, outdated or bool(book.intact)
    if keep_stored or (keep_stored is None and not doubt):
        outcome = calculate_all(book, Stored.KEPT, None if keep_stored else Evidence(doubted, explained))
        doubts, book.sealed = outcome.witness.doubts, bool(outcome.witness.kept)
        if book.mark != ALL_OURS:  # a result that moved will be gone, so the next run needs another sign
            book.mark = IN_DOUBT if doubts and doubts.refused else SOME_KEPT
        if keep_stored:
            return outcome, findings(outcome, f"{_KEPT}, as asked.")
        if not (doubt := _contradiction(book, outcome)):
            assumed = "Assumed that a spreadsheet program calculated the workbook last."
            return outcome, findings(outcome, f"{assumed} {_KEPT} (see --recalculate).")
    if stored is Stored.KEPT:
        stored = Stored.COMPARED if keep_stored is False or has_signature(book) else Stored.PLACEHOLDERS
    evidence = Evidence(doubted or shows_edit(book, doubt), explained) if keep_stored is None else None
    outcome, book.mark = calculate_all(book, stored, evidence), ALL_OURS
    # What was spared has a seal only if it is beyond doubt, or the next run would trust it.
    doubts = outcome.witness.doubts
    book.sealed = bool(doubts and outcome.witness.spared and not doubts.doubted)
    if keep_stored is False:
        return outcome, findings(outcome, f"{_RECALCULATED}, as asked.")
    assumed = f"Assumed that the stored results are not a spreadsheet program's, as {doubt}."
    return outcome, findings(outcome, f"{assumed} {_RECALCULATED} (see --keep-stored).")


def _contradiction(book: Book, outcome: Outcome) -> str:
    """The proof, if there is one, that a script has changed an input or has written 0 for a result."""
    witness = outcome.witness
    cells = [
        each.cell
        for each in (() if outcome.has_circles else witness.differences)  # Excel only iterates a circle
        if each.kept and (each.plain or (each.stored == 0 and not has_signature(book)))
    ]
    if witness.doubts and (witness.doubts.refused or any(d.ours and d.notable for d in witness.differences)):
        cells += witness.proofs
    if checks := checks_sheet(book):  # the marks of a frozen copy must follow a script's edit too
        cells += [d.cell for d in witness.differences if d.cell.sheet == checks.index and d.stored == 0]
    return f"the stored result of {book.address(cells[0])} does not follow from its inputs" if cells else ""


def _evaluator(grid: Grid) -> Evaluator:
    return Evaluator(grid, next(iter(grid.book.sheets)), (1, 1), [])


def _area(grid: Grid, reference: str) -> Area:
    try:
        area = _evaluator(grid).operand(parse(reference))
    except (Unsupported, NotYet) as error:
        raise BadInput(f"{reference} was not found. {error}") from None
    if not isinstance(area, Area):
        raise BadInput(f"{reference} is not a cell or a range.")
    return area


def _enter(book: Book, inputs: Mapping[str, Cell]) -> None:
    grid = Grid(book, {})
    for reference, value in inputs.items():
        area = _area(grid, reference)
        if area.size > 1 or any(formula.area.overlaps(area) for formula in book.formulas()):
            raise BadInput(f"{reference} is not one input cell: it is a range, or a formula fills it.")
        book.sheets[area.sheet].set_value(area.first, as_rows(reference, value)[0][0], constant=True)
