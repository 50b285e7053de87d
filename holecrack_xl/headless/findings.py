"""What a calculation has to tell its reader: failed cells, changed results and warnings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from holecrack_xl.calls.cells import Cell, CellError, Warned
from holecrack_xl.headless.formulas.address import Area, cell_name, qualified
from holecrack_xl.headless.formulas.schedule import Outcome
from holecrack_xl.headless.formulas.values import ASKED_FOR, BEYOND, to_text

_LISTED = 10
_USUAL_CAUSES = {
    "#DIV/0!": "The formula divides by zero or by an empty cell.",
    "#N/A": "A value is not available, as when a look-up finds no match.",
    "#NUM!": "A number is outside what a function or operator can take.",
    "#REF!": "The formula refers to cells that do not exist.",
    "#VALUE!": "A value has the wrong type, such as text in arithmetic.",
}


@dataclass(frozen=True)
class Failure:
    """A cell whose formula gave an error or could not be calculated."""

    sheet: str
    cell: str
    code: str
    reason: str

    def __str__(self) -> str:
        return f"{qualified(self.sheet, self.cell)}  {self.code}  {self.reason}"


@dataclass(frozen=True)
class Change:
    """A cell whose calculated value is not the stored one. With `kept`, the stored one stands."""

    sheet: str
    cell: str
    stored: Cell
    calculated: Cell
    ours: bool
    kept: bool

    def __str__(self) -> str:
        where, old, new = qualified(self.sheet, self.cell), shown(self.stored), shown(self.calculated)
        if self.kept:
            return f"{where}  stored {old}, which is kept, but calculated here as {new}"
        return f"{where}  stored {old}, now {new}" + "  (holecrack)" * self.ours


@dataclass(frozen=True)
class Findings:
    """`assumed` says what was made of the stored results. `warnings` are about cells that did not fail.

    `followers` counts the formulas that changed with a holecrack result, and are not among the `changes`.
    """

    failures: tuple[Failure, ...] = ()
    warnings: tuple[str, ...] = ()
    changes: tuple[Change, ...] = ()
    followers: int = 0
    life_warnings: tuple[str, ...] = ()
    assumed: str = ""


def findings(outcome: Outcome, assumed: str) -> Findings:
    sheets, witness = outcome.grid.book.sheets, outcome.witness
    changes = (
        Change(
            sheets[each.cell.sheet].name, each.cell.a1(), each.stored, each.calculated, each.ours, each.kept
        )
        for each in sorted(witness.differences, key=lambda each: each.cell)
        if each.notable
    )
    return Findings(
        tuple(_failures(outcome)),
        tuple(_warnings(outcome)),
        tuple(changes),
        witness.followers,
        tuple(_life_warnings(outcome)),
        assumed,
    )


def listed(items: Sequence[str], separator: str = ", ") -> str:
    """The first few of a list, and how many more there are."""
    return separator.join(items[:_LISTED]) + f" and {len(items) - _LISTED:,} more" * (len(items) > _LISTED)


def shown(cell: Cell) -> str:
    """A value as a message quotes it."""
    if isinstance(cell, float):
        return f"{cell:.12g}"
    if isinstance(cell, CellError | None):
        return cell.code if cell else "empty"
    return f'"{cell}"' if isinstance(cell, str) else to_text(cell)


def _failures(outcome: Outcome) -> Iterator[Failure]:
    """The failed cells, sheet by sheet. A cell that only passes an error on names the cell it came from."""
    grid, book = outcome.grid, outcome.grid.book
    found: dict[Area, tuple[str, str]] = {}
    origins: dict[CellError, tuple[Area, Area]] = {}
    for formula, area in grid.filled.items():  # in the order of calculation, so origins come first
        if cause := outcome.unknown.get(formula):
            source = (
                "" if cause.formula is formula else f", as it rests on {book.address(cause.formula.area)}"
            )
            old = outcome.witness.stored_result(formula)
            saved = "" if isinstance(old, CellError | None) else f" The stored value was {shown(old)}."
            found[area] = "#NAME?", f"Not calculated{source}. {cause}{saved}"
            continue
        for place in area.places():
            error = grid.values[area.sheet][place]
            padding = error is BEYOND and formula.kind == "array"
            if isinstance(error, CellError) and error.reason != ASKED_FOR and not padding:
                cell = Area.at(area.sheet, place)
                first_formula, first_cell = origins.setdefault(error, (area, cell))
                source = "" if first_formula == area else f"From {book.address(first_cell)}. "
                found[cell] = (
                    error.code,
                    source
                    + (error.reason or _USUAL_CAUSES.get(error.code, "Check the cells that it reads.")),
                )
    for area, (code, reason) in sorted(found.items()):
        yield Failure(book.sheets[area.sheet].name, area.a1(), code, reason)


def _warnings(outcome: Outcome) -> Iterator[str]:
    """What a reader of the results should know, though no cell failed for it."""
    book = outcome.grid.book
    for formula, needed in outcome.cut.items():
        last = cell_name((needed.bottom, needed.right))
        yield f"{book.address(formula.area)} shows only part of its table, which would reach {last}."
    witness = outcome.witness
    if untested := witness.untested if witness.doubts else witness.spared:
        cells = listed([book.address(area) for area in sorted(formula.area for formula in untested)])
        yield f"Not calculated here, so kept as stored, and perhaps out of date: {cells}."
    for name, formulas in sorted(outcome.unchecked.items()):
        more = f" and {len(formulas) - 1:,} more" * (len(formulas) > 1)
        yield f"{name}, in {book.address(formulas[0].area)}{more}, has not been checked against Excel."
    if any(area.sheet in book.linked for area in outcome.grid.read):
        yield "Cells of linked workbooks have the values that this one last saved of them."


def _life_warnings(outcome: Outcome) -> Iterator[str]:
    """Each warning once for a formula's whole table; and once in all if it is passed from call to call."""
    grid = outcome.grid
    cells: dict[tuple[str, Area | None], list[Area]] = {}
    for area in sorted(
        area
        for formula, area in grid.filled.items()
        if grid.has_warnings and outcome.witness.is_ours(formula)
    ):
        for place in area.places():
            if isinstance(life := grid.values[area.sheet][place], Warned):
                for warning in dict.fromkeys(re.split(r" (?=Warning: )", life.reason)):
                    own = None if warning.removeprefix("Warning: ") in life.cautions else area
                    cells.setdefault((warning, own), []).append(Area.at(area.sheet, place))
    lines: dict[str, list[str]] = {}
    for (warning, _), (first, *rest) in cells.items():
        lines.setdefault(grid.book.address(first) + f" and {len(rest):,} more" * bool(rest), []).append(
            warning
        )
    yield from (f"{where}  {' '.join(warnings)}" for where, warnings in lines.items())
