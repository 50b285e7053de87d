"""`holecrack share`: a copy of a workbook that needs no add-in, with a record of what was frozen.

The marks of stale results use only conditional formats and formulas that Excel 2016 has, none volatile. A
formula rests on all that it refers to, including the branch of an IF that is not taken.
"""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from holecrack_core.errors import BadInput
from holecrack_xl.calls.cells import CellError, Rows, Warned
from holecrack_xl.files.package import MAIN, Element
from holecrack_xl.headless.calc import STILL_FROZEN, recalculate
from holecrack_xl.headless.findings import Failure, Findings, listed
from holecrack_xl.headless.formulas.address import Area, Shift, cell_name, qualified
from holecrack_xl.headless.formulas.model import Formula
from holecrack_xl.headless.formulas.schedule import Outcome
from holecrack_xl.headless.formulas.syntax import (
    Atom,
    Call,
    Expression,
    Node,
    Unsupported,
    copied,
    parse,
    rewritten,
    text,
    walk,
)
from holecrack_xl.headless.frozen.checks import Checks, is_frozen
from holecrack_xl.headless.frozen.ledger import Entry, with_gaps, write_ledger
from holecrack_xl.headless.frozen.marks import mark, reword
from holecrack_xl.headless.frozen.reads import Reads
from holecrack_xl.headless.frozen.record import DEFINED_NAME, add_record, digest
from holecrack_xl.headless.frozen.watch import Inputs, Watch, anywhere
from holecrack_xl.headless.xlsx.book import Book, names_ours, require_output
from holecrack_xl.headless.xlsx.office_spelling import unbind
from holecrack_xl.headless.xlsx.store import store_results


@dataclass(frozen=True, kw_only=True)
class Shared(Findings):
    """`frozen` counts the formulas that became values."""

    frozen: int


def share(
    source: Path, output: Path, overwrite: bool = False, stored: bool = False, keep_stored: bool | None = None
) -> Shared:
    """Write a copy in which each formula that calls our functions has become its value.

    With `stored` the values are those that Excel last saved, and nothing is calculated. Otherwise
    `keep_stored` is as for `recalculate`.
    """
    if output.exists() and source.exists() and output.samefile(source):
        raise BadInput(f"{output} is the workbook itself, whose formulas would be lost; name another file.")
    require_output(source, output, overwrite)
    book = Book(source)
    unbind(book)
    if stored:
        if book.intact is False:
            raise BadInput(
                f"{source} has been edited since holecrack calculated it, so its saved results may be stale. "
                "Leave out --stored, or recalculate it in Excel (Ctrl+Alt+F9) and save it."
            )
        book.sealed = bool(book.intact)
        outcome, found = None, Findings(tuple(_stored_failures(book, _ours(book))))
    else:
        outcome, found = recalculate(book, keep_stored)
    frozen, warnings = freeze(book, outcome)
    book.save(output, overwrite)
    return Shared(**vars(replace(found, warnings=(*found.warnings, *warnings))), frozen=frozen)


def freeze(book: Book, outcome: Outcome | None) -> tuple[int, list[str]]:
    """Freeze a workbook at the results of `outcome`, or at its stored ones. Gives a count and warnings."""
    ours, warnings = _ours(book), []
    if outcome:
        _require_calculated(book, outcome, ours)
        store_results(book, outcome)
    if not is_frozen(book):
        if ours or _our_names(book):
            warnings = _freeze(book, outcome, ours)
    elif ours:
        raise BadInput(
            f"{book.path} is a frozen copy with a new holecrack formula in {book.address(ours[0].area)}; "
            "use holecrack refresh."
        )
    else:
        warnings = [STILL_FROZEN]
    if not (rules := _rules_left(book)):
        book.drop_add_in_links()
    return len(ours), warnings + rules


def _ours(book: Book) -> list[Formula]:
    mentions_ours = functools.cache(book.mentions_ours)
    return [formula for formula in book.formulas() if mentions_ours(formula.source, formula.area.sheet)]


def _our_names(book: Book) -> list[tuple[Element, int | None]]:
    names = book.names.items()
    return [(name, sheet) for (sheet, _), name in names if book.mentions_ours(name.text or "", sheet)]


def _require_calculated(book: Book, outcome: Outcome, ours: list[Formula]) -> None:
    for formula in filter(outcome.unknown.__contains__, ours):
        cause = outcome.unknown[formula]
        origin = "" if cause.formula is formula else f", as it rests on {book.address(cause.formula.area)}"
        raise BadInput(
            f"{book.address(formula.area)} cannot be calculated here{origin}. {cause} "
            "To freeze the values that Excel last saved, pass --stored to holecrack share."
        )


def _freeze(book: Book, outcome: Outcome | None, ours: list[Formula]) -> list[str]:
    filled = {each: outcome.grid.filled[each] if outcome else each.area for each in book.formulas()}
    areas = {formula: filled[formula] for formula in sorted(ours, key=filled.__getitem__)}
    reads = Reads(book, filled)
    inputs, reworded = Inputs(book, reads, areas), reword(book, reads)
    checks = Checks(book)
    watch = Watch(book, checks, reads, inputs)
    ledger = []
    for formula, area in areas.items():
        kind = "spill" if outcome and formula in outcome.spills else formula.kind
        places = book.address(area), watch.copy_of(area).a1()
        ledger.append(_entry(book, kind, places, formula.source, area.sheet, formula.shift))
    record = _freeze_cells(book, areas)
    ledger += _freeze_columns(book)
    record += _freeze_names(book, ledger)
    ledger += _fix_spill_references(book, areas)
    ledger += [Entry("reworded", "", [book.address(cell)]) for cell in reworded]
    warnings = mark(book, checks, reads, watch)
    for settings in book.root.iterfind(f"{MAIN}calcPr[@calcMode='manual']"):  # or no mark would appear
        del settings.attrib["calcMode"]
        ledger.append(Entry("manual"))
    sheet = add_record(book, record, stored=outcome is None)
    write_ledger(checks, [*ledger, Entry("record", digest(sheet), [qualified(sheet.name, "A1")])])
    checks.finish()
    book.drop_calculation_order()
    if unwatched := sorted({formula.area for formula in (*reads.untraced, *inputs.linked)}):
        warnings.append(
            "These read another workbook, or cells that cannot be told here, so they may be stale without "
            f"being struck through: {listed([book.address(area) for area in unwatched])}."
        )
    return warnings


def _entry(
    book: Book, kind: str, places: Sequence[str], source: str, sheet: int | None, shift: Shift = (0, 0)
) -> Entry:
    try:
        tree = parse(_plain(book, source, sheet, shift)[1:])
        gapped, references = with_gaps(book, tree, sheet, in_name=kind == "name")
    except Unsupported:
        return Entry("unread", source)
    return Entry(kind, gapped, [*places, *references])


def _stored_failures(book: Book, ours: list[Formula]) -> list[Failure]:
    found = []
    never_calculated = book.package.is_set("calcPr", "fullCalcOnLoad")
    for formula in ours:
        sheet = book.sheets[formula.area.sheet]
        if never_calculated or not formula.has_result:
            raise BadInput(
                f"{book.address(formula.area)} has no saved result; calculate and save the workbook first."
            )
        for place in formula.area.places():
            if isinstance(error := sheet.values.get(place), CellError):
                found.append(
                    Failure(sheet.name, cell_name(place), error.code, "It was saved with this error.")
                )
    return found


def _plain(book: Book, source: str, sheet: int | None, shift: Shift = (0, 0)) -> str:
    """A formula as a user would type it, without the link to the add-in."""

    def bare(node: Node) -> Node:
        name = book.own_name(node, sheet)
        return Call(name, node.args) if name and isinstance(node, Call) else node

    try:
        return "=" + text(rewritten(copied(parse(source), shift), bare))
    except Unsupported:
        return f"={source}"


def _freeze_cells(book: Book, areas: dict[Formula, Area]) -> Rows:
    """Replace formulas by their values, and give the rows of the record, with the warnings of each life."""
    record: Rows = []
    for formula, area in areas.items():
        sheet = book.sheets[area.sheet]
        record.append([sheet.name, area.a1(), _plain(book, formula.source, area.sheet, formula.shift)])
        lives = {
            place: life for place in area.places() if isinstance(life := sheet.values.get(place), Warned)
        }
        record += [[sheet.name, cell_name(place), life.reason] for place, life in lives.items()]
        for place in area.places():
            sheet.set_value(place, sheet.values.get(place), constant=True)
    return record


def _freeze_columns(book: Book) -> Iterator[Entry]:
    """Take our formulas from the columns of tables, or a new row would bring them back."""
    for table in book.tables.values():
        sheet, rows = table.area.sheet, table.select("", 0)
        for j, column in enumerate(book.package.xml(table.part).iter(f"{MAIN}tableColumn"), rows.left):
            rule = column.find(f"{MAIN}calculatedColumnFormula")
            if rule is not None and book.mentions_ours(rule.text or "", sheet):
                yield _entry(book, "column", [book.address(Area.at(sheet, (rows.top, j)))], rule.text, sheet)
                column.remove(rule)
                book.package.touch(table.part)


def _freeze_names(book: Book, ledger: list[Entry]) -> Rows:
    """The cells that use a name which calls our functions are frozen, so the name itself becomes #N/A."""
    ours = _our_names(book)
    record: Rows = [[DEFINED_NAME, name.get("name"), _plain(book, name.text, sheet)] for name, sheet in ours]
    for name, sheet in ours:
        ledger.append(_entry(book, "name", [anywhere(book, name.get("name"), sheet)], name.text, sheet))
    for name, _ in ours:
        name.text = "#N/A"
    return record


def _fix_spill_references(book: Book, areas: dict[Formula, Area]) -> list[Entry]:
    """A1# means nothing once A1 is a value, so it becomes the range that A1 filled."""
    frozen = {Area.at(area.sheet, area.first): area for area in areas.values()}
    entries = []

    def fixed(tree: Expression, sheet: int | None, kind: str, holder: str) -> Expression:
        def fix(node: Node) -> Node:
            if (anchor := book.spill_anchor(node, sheet)) is None or anchor not in frozen:
                return node
            entries.append(Entry(kind, "", [holder, address := book.address(frozen[anchor], absolute=True)]))
            return Atom(address, "reference")

        return rewritten(tree, fix)

    for formula in book.formulas():
        sheet, cell = formula.area.sheet, book.address(Area.at(formula.area.sheet, formula.area.first))
        with contextlib.suppress(Unsupported):
            if formula not in areas and any(book.spill_anchor(n, sheet) for n in walk(parse(formula.source))):
                source = text(fixed(formula.tree, sheet, "spill in cell", cell))
                book.sheets[sheet].set_formula(formula.area.first, source)
    for (scope, _), name in book.names.items():
        with contextlib.suppress(Unsupported):
            old = parse((name.text or "").removeprefix("="))
            if any(book.spill_anchor(node, scope) for node in walk(old)):
                name.text = text(fixed(old, scope, "spill in name", anywhere(book, name.get("name"), scope)))
    return entries


def _rules_left(book: Book) -> list[str]:
    rules = ("{*}formula", "{*}formula1", "{*}formula2")
    return [
        f'A conditional format or validation on sheet "{sheet.name}" calls holecrack, and needs the add-in.'
        for sheet in book.sheets.values()
        if any(names_ours("".join(rule.itertext())) for rule in sheet.root.iter(*rules))
    ]
