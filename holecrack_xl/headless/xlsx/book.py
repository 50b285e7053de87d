"""A workbook: its sheets, names, tables and links to add-ins."""

import contextlib
import functools
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from lxml import etree

from holecrack_core.errors import BadInput, OutOfRange
from holecrack_xl.calls.cells import Cell
from holecrack_xl.calls.registry import functions
from holecrack_xl.files.atomic import atomic_output, require_writable
from holecrack_xl.files.cell_reader import CellReader, worksheets
from holecrack_xl.files.package import (
    MAIN,
    RELATION_ID,
    Element,
    Package,
    Relationship,
    is_open_elsewhere,
    open_package,
)
from holecrack_xl.headless.formulas.address import Area, Place, parse_area, qualified, split_sheet
from holecrack_xl.headless.formulas.model import Formula
from holecrack_xl.headless.formulas.syntax import (
    Atom,
    Call,
    Expression,
    Node,
    Unsupported,
    only,
    parse,
    text,
    walk,
)
from holecrack_xl.headless.xlsx.links import LinkCache
from holecrack_xl.headless.xlsx.seal import is_intact, seal
from holecrack_xl.headless.xlsx.sheet import Sheet

MAX_SHEET_BYTES = 100_000_000  # of XML in all the sheets; it takes 25 times as much memory
MAX_FORMULA_CELLS = 1_000_000

# Comments in the workbook part. A spreadsheet program drops them when it saves results of its own.
ALL_OURS, SOME_KEPT = " Calculated by holecrack. ", " Calculated by holecrack, but for the results it kept. "
IN_DOUBT = " Calculated by holecrack, which doubts results that it kept. "
_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ >/]")

OFFICE_SERVICE = "org.holecrack.Functions"  # LibreOffice saves a call as this, a dot and the name


class Book:
    """`sheets` has the worksheets by their position among all sheets, chart sheets included.

    `intact` is whether the file was as holecrack had sealed it, or None if it had no seal. With `sealed`,
    it is saved with a new one.
    """

    def __init__(self, path: Path, package: Package | None = None) -> None:
        self.path, self.sealed, from_file = path, False, package is None
        self.package = package = package or open_package(path)
        self.root = package.xml(package.workbook)
        raw = package.raw(package.workbook)
        marks = ALL_OURS, SOME_KEPT, IN_DOUBT
        self.mark = next((mark for mark in marks if f"<!--{mark}-->".encode() in raw), None)
        self.date1904 = package.is_set("workbookPr", "date1904")
        self.parts = {link.id: link for link in package.relationships(package.workbook)}
        self.sheets = self._read_sheets()
        self.tables = {t.name.casefold(): t for sheet in self.sheets.values() for t in sheet.tables()}
        self.names: dict[tuple[int | None, str], Element] = {
            (_scope(name), name.get("name", "").casefold()): name
            for name in self.root.iterfind(f"{MAIN}definedNames/*")
        }
        self._indices = {sheet.name.casefold(): index for index, sheet in self.sheets.items()}
        if sum(formula.area.size for formula in self.formulas()) > MAX_FORMULA_CELLS:
            raise self._too_many_formulas()
        self.intact = is_intact(package, self.sheets.values()) if from_file else None

    def _too_many_formulas(self) -> OutOfRange:
        return OutOfRange(
            f"{self.path} is too large: its formulas fill more than {MAX_FORMULA_CELLS:,} cells."
        )

    def _read_sheets(self) -> dict[int, Sheet]:
        package, listed = self.package, worksheets(self.package)
        string_parts = [link.target for link in self.parts.values() if link.kind == "sharedStrings"]
        sheet_parts = [entry.part for entry in listed]
        link_parts = [link.target for link in self.parts.values() if link.kind == "externalLink"]
        size = sum(package.size(part) for part in (*string_parts, *sheet_parts, *link_parts))
        if size > MAX_SHEET_BYTES:
            raise OutOfRange(
                f"{package.path} is too large: its sheets unpack to {size / 1e6:.0f} MB, and the limit is "
                f"{MAX_SHEET_BYTES / 1e6:g} MB. Move long load histories to files of their own."
            )
        # Counted in the bytes, because parsing a million formulas takes half a minute and 2 GB.
        if (
            sum(1 for part in sheet_parts for _ in _FORMULA_TAG.finditer(package.raw(part)))
            > MAX_FORMULA_CELLS
        ):
            raise self._too_many_formulas()
        reader = CellReader(package)
        return {entry.position: Sheet(reader, entry) for entry in listed}

    @property
    def precision_as_displayed(self) -> bool:
        """Whether Excel rounds each value to its number format."""
        return not self.package.is_set("calcPr", "fullPrecision", default=True)

    @property
    def iterates(self) -> bool:
        """Whether Excel iterates circular references until they settle."""
        return self.package.is_set("calcPr", "iterate")

    @functools.cached_property
    def last_change(self) -> float:
        """An iteration stops once no cell changes by more than this."""
        with contextlib.suppress(ValueError):
            return abs(float(self.package.setting("calcPr", "iterateDelta") or ""))
        return 1e-3

    def formulas(self) -> Iterator[Formula]:
        """Every formula, sheet by sheet."""
        for sheet in self.sheets.values():
            yield from sheet.formulas.values()

    def sheet_index(self, name: str) -> int | None:
        """The index of the worksheet with a name in any case, or of a linked one such as [1]Loads."""
        return (self._link_cache.indices if name.startswith("[") else self._indices).get(name.casefold())

    @property
    def linked(self) -> dict[int, dict[Place, Cell]]:
        """The values kept of each linked sheet."""
        return self._link_cache.values

    @functools.cached_property
    def _link_cache(self) -> LinkCache:
        cache = LinkCache()
        for number, (link, _) in enumerate(self.links, 1):
            if link:
                cache.read(self.package, link.target, number)
        return cache

    def definition(self, reference: str, sheet: int | None) -> Expression | None:
        """What a defined name stands for on a sheet; None if there is no such name."""
        scope, name = split_sheet(reference)
        if scope and scope.startswith("[") and scope != "[0]":
            linked = self._link_cache.names.get(f"{scope}!{name}".casefold())
            return None if linked is None else parse(linked)
        if scope not in (None, "[0]") and (sheet := self.sheet_index(scope or "")) is None:
            return None
        for key in (None if scope == "[0]" else sheet, None):
            if (element := self.names.get((key, name.casefold()))) is not None:
                return parse((element.text or "").removeprefix("="))
        return None

    @functools.cached_property
    def links(self) -> list[tuple[Relationship | None, bool]]:
        """The linked files that formulas call [1], [2] and so on, and whether each is our add-in."""
        found = []
        for reference in self.root.iterfind(f"{MAIN}externalReferences/*"):
            link = self.parts.get(reference.get(RELATION_ID))
            paths = self.package.relationships(link.target) if link else []
            found.append((link, any(_is_add_in(path.target) for path in paths)))
        return found

    def own_name(self, node: Node, sheet: int | None) -> str | None:
        """The name of our function that a node calls, in the spelling of any host."""
        if not isinstance(node, Call):
            return None
        file, name = split_sheet(node.name.removeprefix(f"{OFFICE_SERVICE.upper()}."))
        if name not in functions():
            return None
        if file is None:  # a defined name beats a function
            return (
                None if any((scope, node.name.casefold()) in self.names for scope in (None, sheet)) else name
            )
        if number := re.fullmatch(r"\[([1-9]\d{0,5})\]", file):
            index = int(number[1]) - 1
            return name if index >= len(self.links) or self.links[index][1] else None
        return name if _is_add_in(file) else None

    def nodes(self, expression: Expression, sheet: int | None) -> Iterator[Node]:
        """Every node of a formula, and of the defined names that it uses."""
        seen, waiting = set(), [expression]
        while waiting:
            for node in walk(waiting.pop()):
                yield node
                word = (
                    node.spelling if isinstance(node, Call) else node.text if isinstance(node, Atom) else ""
                )
                if word not in seen:
                    seen.add(word)
                    with contextlib.suppress(Unsupported):  # reported where the name is evaluated
                        waiting.append(self.definition(word, sheet) or ())

    def own_calls(self, expression: Expression, sheet: int | None) -> set[str]:
        """Our functions that a formula calls, itself or through defined names."""
        return {name for node in self.nodes(expression, sheet) if (name := self.own_name(node, sheet))}

    def mentions_ours(self, source: str, sheet: int | None) -> bool:
        """Whether formula text calls holecrack, even if it cannot be read or is of a later release."""
        try:
            calls = [node for node in self.nodes(parse(source), sheet) if isinstance(node, Call)]
        except Unsupported:
            return names_ours(source)
        add_ins = [f"[{number}]" for number, (_, ours) in enumerate(self.links, 1) if ours]
        return any(self.own_name(call, sheet) or split_sheet(call.name)[0] in add_ins for call in calls)

    def spill_anchor(self, node: Node | None, sheet: int | None) -> Area | None:
        """The cell A1, if a node is A1#."""
        is_spill = isinstance(node, Call) and node.name == "ANCHORARRAY" and node.args
        cell = only(node.args[0]) if isinstance(node, Call) and is_spill else None
        if not isinstance(cell, Atom):
            return None
        name, address = split_sheet(cell.text)
        sheet = sheet if name is None else self.sheet_index(name)
        return None if sheet is None else parse_area(sheet, address)

    def address(self, area: Area, absolute: bool = False) -> str:
        """The address of an area, with its sheet."""
        return qualified(self.sheets[area.sheet].name, area.a1(absolute))

    def respell_names(self, respell: Callable[[Expression, int | None], Expression]) -> None:
        """Rewrite the defined names; `respell` gets a definition and its sheet, if it has one."""
        for (scope, _), element in self.names.items():
            try:
                old = parse((element.text or "").removeprefix("="))
                new = respell(old, scope)
            except Unsupported:
                continue
            if new != old:
                element.text = text(new)
                self.package.touch(self.package.workbook)

    def drop_calculation_order(self) -> None:
        """Excel rebuilds a missing order, but repairs a file whose order lists a cell without a formula."""
        for link in self.package.relationships(self.package.workbook, "calcChain"):
            self.package.remove(link)

    def drop_add_in_links(self) -> None:
        """Spare the reader a question about links. One before another link stays, to keep the numbers."""
        references = self.root.find(f"{MAIN}externalReferences")
        while self.links and self.links[-1][1] and (link := self.links.pop()[0]):
            self.package.remove(link)
            self.package.touch(self.package.workbook)
            del references[-1]
            if not self.links:
                self.root.remove(references)

    def save(self, output: Path, overwrite: bool) -> None:
        """Write the workbook, whole or not at all."""
        for sheet in self.sheets.values():
            sheet.finish()
        if self.mark:
            self.root.append(etree.Comment(self.mark))
            if self.sealed:
                self.root.append(etree.Comment(seal(self.package, self.sheets.values())))
            self.package.touch(self.package.workbook)
        with atomic_output(output, overwrite) as scratch:
            self.package.write(scratch)


def names_ours(source: str) -> bool:
    """Whether text has the name of one of our functions before a bracket."""
    return any(f"{name}(" in source.upper() for name in functions())


def _scope(name: Element) -> int | None:
    """The index of the sheet that a defined name belongs to."""
    index = name.get("localSheetId", "")
    return int(index) if index.isdecimal() else None


def _is_add_in(path: str) -> bool:
    return re.search(r"holecrack[^/\\]*\.xlam?$", path, re.IGNORECASE) is not None


def require_output(source: Path, output: Path, overwrite: bool) -> None:
    """Refuse an output that cannot be written or that Excel would not open, before the work is done."""
    require_writable(output, overwrite)
    if source.suffix.lower() in (".xlsx", ".xlsm") and output.suffix.lower() != source.suffix.lower():
        raise BadInput(
            f"{output} must end in {source.suffix}, like {source.name}, or Excel will not open it."
        )
    if output.exists() and is_open_elsewhere(output):
        raise BadInput(
            f"{output} is locked: it is open in Excel or LibreOffice. Close it, or choose another name."
        )
