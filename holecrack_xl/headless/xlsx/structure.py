"""Adding and removing sheets and defined names."""

import itertools

from lxml import etree

from holecrack_xl.files.cell_reader import CellReader, worksheets
from holecrack_xl.files.package import MAIN, RELATION_ID, Element
from holecrack_xl.headless.xlsx.book import Book
from holecrack_xl.headless.xlsx.sheet import Sheet


def insert_after(parent: Element, child: Element, earlier: str) -> None:
    """Put a child where the schema wants it: after all those whose tags are among the words of `earlier`."""
    tags = {MAIN + tag for tag in earlier.split()}
    parent.insert(max((i + 1 for i, each in enumerate(parent) if each.tag in tags), default=0), child)


def add_sheet(book: Book, name: str, stem: str, content: str = "<sheetData/>", hidden: bool = False) -> Sheet:
    """A new last sheet. Its name gets a number if it is taken."""
    entries = book.root.find(f"{MAIN}sheets")
    taken = {entry.get("name", "").casefold() for entry in entries}
    names = itertools.chain([name], (f"{name} {n}" for n in itertools.count(2)))
    name = next(name for name in names if name.casefold() not in taken)
    xml = f'<worksheet xmlns="{MAIN[1:-1]}">{content}</worksheet>'
    link = book.package.add(f"worksheets/{stem}", "worksheet", xml)
    number = 1 + max(int(given) if (given := each.get("sheetId", "")).isdecimal() else 0 for each in entries)
    state = {"state": "hidden"} if hidden else {}
    attributes = {"name": name, "sheetId": str(number), **state, RELATION_ID: link.id}
    etree.SubElement(entries, f"{MAIN}sheet", attributes)
    book.package.touch(book.package.workbook)
    sheet = book.sheets[len(entries) - 1] = Sheet(CellReader(book.package), worksheets(book.package)[-1])
    return sheet


def without_sheets(book: Book, indices: set[int]) -> Book:
    """The workbook, read anew, with some sheets gone. `book` must not be used again."""
    entries = book.root.find(f"{MAIN}sheets")
    kept = {old: new for new, old in enumerate(i for i in range(len(entries)) if i not in indices)}
    for index in sorted(indices, reverse=True):
        book.package.remove(book.parts[entries[index].get(RELATION_ID)])
        del entries[index], book.sheets[index]
    for (scope, _), name in list(book.names.items()):
        if scope in indices:
            remove_name(book, name)
        elif scope in kept:
            name.set("localSheetId", str(kept[scope]))
    shown = next((i for i, entry in enumerate(entries) if entry.get("state", "visible") == "visible"), 0)
    for view in book.root.iterfind(f"{MAIN}bookViews/*"):
        for setting in {"activeTab", "firstSheet"} & set(view.attrib):
            view.set(setting, str(kept.get(int(view.get(setting)), shown)))
    book.package.touch(book.package.workbook)
    book.drop_calculation_order()
    for sheet in book.sheets.values():
        sheet.finish()
    anew = Book(book.path, book.package)
    anew.intact = book.intact
    return anew


def add_hidden_name(book: Book, name: str, definition: str) -> None:
    """Define a name for the whole workbook that the Name Manager does not list."""
    if (names := book.root.find(f"{MAIN}definedNames")) is None:
        names = etree.Element(f"{MAIN}definedNames")
        insert_after(book.root, names, "sheets functionGroups externalReferences")
    element = etree.SubElement(names, f"{MAIN}definedName", name=name, hidden="1")
    element.text = definition
    book.names[None, name.casefold()] = element
    book.package.touch(book.package.workbook)


def remove_name(book: Book, name: Element) -> None:
    """Take a defined name away."""
    book.names = {key: each for key, each in book.names.items() if each is not name}
    names = name.getparent()
    names.remove(name)
    if not len(names):
        book.root.remove(names)
    book.package.touch(book.package.workbook)
