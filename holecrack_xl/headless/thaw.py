"""`holecrack thaw` and `holecrack refresh`: the formulas of a frozen copy, on its present inputs.

A copy is refused if it has lost its hidden sheet, part of a frozen table, or cells that a frozen formula
reads. A result that was deleted whole is left out, with a warning. Rows inserted in a frozen table close
up, if they are empty and nothing reads only part of the table. Text on the record is never taken as a
formula.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from holecrack_core.errors import BadInput
from holecrack_xl.headless.calc import recalculate
from holecrack_xl.headless.findings import Findings, listed
from holecrack_xl.headless.formulas.address import Area
from holecrack_xl.headless.formulas.grid import CellIndex
from holecrack_xl.headless.formulas.schedule import Outcome
from holecrack_xl.headless.frozen.checks import checks_sheet, is_frozen, shows_stale
from holecrack_xl.headless.frozen.earlier import is_as_frozen, record_sheet, restore_from_record
from holecrack_xl.headless.frozen.marks import unmark
from holecrack_xl.headless.frozen.reads import Reads
from holecrack_xl.headless.frozen.restore import Restoration, keep_record
from holecrack_xl.headless.share import freeze
from holecrack_xl.headless.xlsx.book import Book, require_output
from holecrack_xl.headless.xlsx.office_spelling import unbind
from holecrack_xl.headless.xlsx.store import mark_as_spill, store_results
from holecrack_xl.headless.xlsx.structure import without_sheets


@dataclass(frozen=True, kw_only=True)
class Thawed(Findings):
    """`restored` counts the formulas that call holecrack."""

    restored: int


def thaw(
    source: Path,
    output: Path,
    overwrite: bool = False,
    *,
    freeze_again: bool = False,
    discard_typed: bool = False,
    same_layout: bool = False,
    keep_stored: bool | None = None,
) -> Thawed:
    """Write a frozen copy with its formulas restored and calculated or, with `freeze_again`, frozen anew.

    Frozen cells that were typed over are refused, unless `discard_typed`. `same_layout` vouches that nothing
    has moved in a copy that an earlier release froze. For `keep_stored`, see `recalculate`.
    """
    require_output(source, output, overwrite)
    book = Book(source)
    unbind(book)
    if is_frozen(book):
        outdated = (checks := checks_sheet(book)) is not None and shows_stale(checks)
        book, warnings = _restored(book, discard_typed)
        outcome, found = recalculate(book, keep_stored, outdated)
    else:
        book, outcome, found, warnings = _thaw_earlier(book, same_layout, keep_stored)
    restored = sum(map(outcome.witness.is_ours, book.formulas()))
    if freeze_again:
        warnings += freeze(book, outcome)[1]
    else:
        store_results(book, outcome)
    book.save(output, overwrite)
    return Thawed(**vars(replace(found, warnings=(*warnings, *found.warnings))), restored=restored)


def _restored(book: Book, discard_typed: bool) -> tuple[Book, list[str]]:
    if (checks := checks_sheet(book)) is None:
        raise BadInput(
            f'{book.path} cannot be thawed: its hidden sheet "Frozen checks" has been deleted or changed. '
            "Enter the new inputs in the workbook that it was made from."
        )
    marked = unmark(book)
    done = Restoration(book, checks)
    if done.typed and not discard_typed:
        raise BadInput(
            f"Frozen results in {book.path} were typed over: {listed(done.typed, '; ')}. Move what you want "
            "to keep to other cells. holecrack thaw --discard-typed puts the formulas back over them."
        )
    if done.reshaped:
        _require_whole_reads(book, done.reshaped, checks.index)
    warnings = [*(f"Typed over, and discarded: {each}." for each in done.typed), *done.warnings]
    if copies := _stray_values(book, marked, done.cells):
        warnings.append(
            f"These cells look like results, but hold values that were typed or pasted, and still do not "
            f"follow the inputs: {listed(copies)}."
        )
    return without_sheets(book, done.spent), warnings


def _require_whole_reads(book: Book, reshaped: Sequence[tuple[Area, Area]], hidden: int) -> None:
    """A table closes up again, so a reference to a line that had moved would now read another."""
    reads = Reads(book, {each: each.area for each in book.formulas() if each.area.sheet != hidden})
    for now, then in reshaped:
        for read in filter(now.overlaps, sorted(reads.by_sheet[now.sheet])):
            rows = read.top <= now.top and (read.bottom == now.top or read.bottom >= now.bottom)
            columns = read.left <= now.left and (read.right == now.left or read.right >= now.right)
            if not ((rows or now.height == then.height) and (columns or now.width == then.width)):
                raise BadInput(
                    f"{book.path} cannot be thawed: rows or columns were inserted in the frozen table "
                    f"{book.address(now)}, and what reads {read.a1()} would get other values once the table "
                    "closes up. Delete them again."
                )


def _stray_values(book: Book, marked: list[Area], restored: list[Area]) -> list[str]:
    """Numbers with the format of a result but no formula: a checker has filled down, or copied a sheet."""
    calculated: CellIndex[bool] = CellIndex()
    for area in (*restored, *(formula.area for formula in book.formulas())):
        calculated.add(area, True)
    found = set()
    for area in marked:
        values = book.sheets[area.sheet].values
        for place in area.places() if area.size < len(values) else filter(area.holds, values):
            cell = Area.at(area.sheet, place)
            if isinstance(values.get(place), float) and not any(calculated.within(cell)):
                found.add(cell)
    return [book.address(cell) for cell in sorted(found)]


def _thaw_earlier(
    book: Book, same_layout: bool, keep_stored: bool | None
) -> tuple[Book, Outcome, Findings, list[str]]:
    if (record := record_sheet(book)) is None:
        raise BadInput(f"{book.path} is not a frozen copy: it has no record of frozen formulas.")
    untouched, spent, warnings = is_as_frozen(record), {record.index}, []
    tables = restore_from_record(book, record)
    for area in tables:
        mark_as_spill(book, area)
    sizes = {(book.sheets[area.sheet].name, area.first): area for area in tables}
    if any(column > 3 for _, column in record.values):
        warnings.append(keep_record(record, Area.at(record.index, (1, 1))))
        spent.clear()
    book = without_sheets(book, spent)
    outcome, found = recalculate(book, keep_stored, outdated=True)  # such a copy has no flags to ask
    differs = any(change.ours for change in found.changes) or outcome.unknown
    if differs and not untouched:
        if not same_layout:
            raise BadInput(
                f"{book.path} was frozen by an earlier release and has been saved since, and its formulas do "
                "not give its frozen values. Its record cannot tell a changed input from cells that have "
                "moved. If no row, column or cell was inserted, deleted or moved, use holecrack thaw "
                "--same-layout."
            )
        warnings.append(
            "An earlier release froze this copy, so a result that was typed over is listed only as one that "
            "differed."
        )
    for area in outcome.grid.filled.values():
        old = sizes.get((book.sheets[area.sheet].name, area.first))
        if old and old._replace(sheet=area.sheet) != area:
            warnings.append(
                f"The table {book.address(area)} was {old.a1()}. A formula that read it as "
                f"{old.a1().partition(':')[0]}# before it was frozen still reads the old cells."
            )
    return book, outcome, found, warnings
