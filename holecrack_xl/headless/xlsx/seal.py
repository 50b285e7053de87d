"""A digest of a workbook's contents, saved with results that holecrack kept. It shows a script's edit.

It is a comment in the workbook part, so a spreadsheet program drops it when it saves results of its own.
"""

import hashlib
import re
from collections.abc import Iterable

from holecrack_xl.files.package import MAIN, Package
from holecrack_xl.headless.xlsx.sheet import Sheet

_SEAL = re.compile(rb"<!--( Contents: [0-9a-f]{32}\. )-->")


def seal(package: Package, sheets: Iterable[Sheet]) -> str:
    """The comment for the cells, names, tables, hidden rows and linked values. Formats do not count."""
    digest = hashlib.sha256()
    for kind in ("sharedStrings", "externalLink"):
        for link in package.relationships(package.workbook, kind):
            digest.update(package.raw(link.target) if link.target in package else b"")
    for name in package.xml(package.workbook).iterfind(f"{MAIN}definedNames/*"):
        digest.update(f"{name.get('name')}\0{name.get('localSheetId')}\0{name.text or ''}\0".encode())
    for sheet in sheets:
        digest.update(f"{sheet.name}\0".encode())
        for table in sheet.tables():
            digest.update(f"{table.name, table.area.a1(), table.columns, table.has_totals}\0".encode())
        hidden = [row.get("r") for row in sheet.root.iter(f"{MAIN}row") if row.get("hidden") in ("1", "true")]
        digest.update(f"{hidden}\0".encode())
        for cell in sheet.root.iter(f"{MAIN}c"):
            if parts := [part.text for part in cell.iter() if part.text and part.text.strip()]:
                digest.update("\0".join([cell.get("r", ""), cell.get("t", "n"), *parts, ""]).encode())
    return f" Contents: {digest.hexdigest()[:32]}. "


def is_intact(package: Package, sheets: Iterable[Sheet]) -> bool | None:
    """Whether a workbook that has just been read is as it was sealed; None if it has no seal."""
    found = _SEAL.search(package.raw(package.workbook))
    return None if found is None else found[1].decode() == seal(package, sheets)
