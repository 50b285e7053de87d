"""The hidden sheet of a frozen copy.

Its first column holds flags: formulas that are 1 where something has changed, and else 0. Beside them stand
blocks: the watched cells as they were when frozen, and the ledger (ledger.py).
"""

from collections.abc import Iterable, Iterator

from holecrack_core.errors import OutOfRange
from holecrack_xl.headless.formulas.address import LAST_COLUMN, LAST_ROW, Area, qualified
from holecrack_xl.headless.xlsx.book import Book
from holecrack_xl.headless.xlsx.sheet import Sheet
from holecrack_xl.headless.xlsx.structure import add_hidden_name, add_sheet

SIGNATURE = "holecrack needs this sheet to mark stale results and to thaw the copy. Do not change it."
FLAGS = "holecrack_stale"  # the name of the first column, and the start of every other name that is added
_TERMS = 200  # of one formula; a function takes 255


def checks_sheet(book: Book) -> Sheet | None:
    """The hidden sheet, under whatever name."""
    return next((sheet for sheet in book.sheets.values() if sheet.values.get((1, 1)) == SIGNATURE), None)


def is_frozen(book: Book) -> bool:
    """Whether a workbook is a frozen copy that marks its stale results."""
    return (None, FLAGS) in book.names or checks_sheet(book) is not None


def shows_stale(checks: Sheet) -> bool:
    """Whether a flag was up when the copy was saved, so that a program has calculated it after an edit."""
    return any(checks.values.get(place) not in (0, "", None) for place in checks.formulas if place[1] == 1)


class Checks:
    """Writes the sheet. A flag is known by its row."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.sheet = add_sheet(book, "Frozen checks", "checks", hidden=True)
        self.sheet.set_value((1, 1), SIGNATURE, constant=True)
        self._flags: dict[str, int] = {}
        self._top, self._left, self._bottom = 2, 2, 1
        self._names = 0

    def _too_large(self) -> OutOfRange:
        return OutOfRange(f"{self.book.path} is too large: a sheet cannot hold a copy of all its inputs.")

    def block(self, height: int, width: int) -> Area:
        """Free cells, beside the last block or else below all."""
        if self._left + width - 1 > LAST_COLUMN:
            self._top, self._left = self._bottom + 1, 2
        area = Area.at(self.sheet.index, (self._top, self._left), height, width)
        if not area.on_sheet:
            raise self._too_large()
        self._left, self._bottom = area.right + 1, max(self._bottom, area.bottom)
        return area

    def flag(self, formula: str) -> int:
        """The flag with this formula."""
        if formula not in self._flags:
            if (row := len(self._flags) + 2) > LAST_ROW:
                raise self._too_large()
            self._flags[formula] = row
            self.sheet.enter(Area.at(self.sheet.index, (row, 1)), formula, result=0.0)
        return self._flags[formula]

    def any_of(self, flags: Iterable[int]) -> int:
        """A flag that is up when any of these is; 0 if there are none."""
        rows = sorted(set(flags) - {0})
        while len(rows) > 1:
            terms = list(_runs(rows))
            groups = (",".join(terms[i : i + _TERMS]) for i in range(0, len(terms), _TERMS))
            rows = sorted(self.flag(f"MAX({group})") for group in groups)
        return rows[0] if rows else 0

    def name(self, definition: str) -> str:
        """A new hidden name."""
        self._names += 1
        add_hidden_name(self.book, name := f"{FLAGS}_{self._names}", definition)
        return name

    def finish(self) -> None:
        """Name the flags."""
        add_hidden_name(self.book, FLAGS, qualified(self.sheet.name, f"$A$1:$A${len(self._flags) + 1}"))


def _runs(rows: list[int]) -> Iterator[str]:
    start = 0
    for end, row in enumerate(rows, 1):
        if end == len(rows) or rows[end] != row + 1:
            yield f"A{row}" if end - start == 1 else f"A{rows[start]}:A{row}"
            start = end
