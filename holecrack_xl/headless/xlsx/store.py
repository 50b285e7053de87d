"""Writing results into the package, as Excel stores them."""

import functools
from collections.abc import Iterable

from lxml import etree

from holecrack_xl.files.package import MAIN, Element
from holecrack_xl.headless.formulas.address import Area
from holecrack_xl.headless.formulas.model import Formula
from holecrack_xl.headless.formulas.schedule import Outcome
from holecrack_xl.headless.xlsx.book import Book
from holecrack_xl.headless.xlsx.charts import refresh_charts

# Excel recalculates on opening a file from an earlier engine, and a reader without the add-in sees #NAME?.
_CURRENT_ENGINE = "191029"

_DYNAMIC = "http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"
_SPILL_METADATA = (
    f'<metadata xmlns="{MAIN[1:-1]}" xmlns:xda="{_DYNAMIC}"><metadataTypes count="1">'
    '<metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1" '
    'merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" '
    'cellMeta="1"/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/>'
    '</ext></extLst></bk></futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata>'
    "</metadata>"
)


def store_results(book: Book, outcome: Outcome) -> None:
    """Store the results in the sheets and the charts."""
    grid = outcome.grid
    _mark_spills(book, outcome.spills - outcome.witness.kept)
    for formula, area in grid.filled.items():
        if formula in outcome.witness.kept:
            continue
        sheet, values = book.sheets[area.sheet], grid.values[area.sheet]
        for place in area.places() if area == formula.area else {*area.places(), *formula.area.places()}:
            sheet.set_value(place, values.get(place))
        if formula in outcome.spills:
            sheet.formula_element(area.first).attrib.update({"t": "array", "ref": area.a1()})
    doubts = outcome.witness.doubts
    doubted = doubts.doubted if doubts and doubts.refused else ()
    for formula in (*outcome.unknown, *outcome.witness.spared, *doubted):  # Excel calculates them on opening
        book.sheets[formula.area.sheet].formula_element(formula.area.first).set("ca", "1")
    refresh_charts(book, grid)
    if (settings := book.root.find(f"{MAIN}calcPr")) is not None and not outcome.unknown:
        before = dict(settings.attrib)
        settings.attrib.pop("fullCalcOnLoad", None)
        settings.set("calcId", max(settings.get("calcId", "").zfill(6), _CURRENT_ENGINE))
        if dict(settings.attrib) != before:
            book.package.touch(book.package.workbook)


def _mark_spills(book: Book, spills: Iterable[Formula]) -> None:
    """Make dynamic arrays of the formulas that are not stored as such yet."""
    mark = functools.cache(lambda: _spill_mark(book))
    for formula in spills:
        sheet, place = book.sheets[formula.area.sheet], formula.area.first
        sheet.unshare(formula)
        if not sheet.cell(place).get("cm") and (number := mark()):
            sheet.cell(place).set("cm", number)


def mark_as_spill(book: Book, area: Area) -> None:
    """Make a dynamic array of the array formula that fills an area."""
    _mark_spills(book, [book.sheets[area.sheet].formulas[area.first]])


def _spill_mark(book: Book) -> str | None:
    """The `cm` of a dynamic array. Without one, in a file with other metadata only, the array is fixed."""
    package = book.package
    links = package.relationships(package.workbook, "sheetMetadata")
    root: Element = package.xml(
        (links or [package.add("metadata", "sheetMetadata", _SPILL_METADATA)])[0].target
    )
    spills = etree.ETXPath(f"boolean(//{{{_DYNAMIC}}}dynamicArrayProperties[@fDynamic='1'])")
    return "1" if spills(root) and root.find(f"{MAIN}cellMetadata/{MAIN}bk") is not None else None
