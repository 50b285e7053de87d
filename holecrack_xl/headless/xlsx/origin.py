"""What a file says of where its stored results came from.

Scripts give Excel's name as the program that wrote a file, so that proves nothing. But Excel and LibreOffice
store a result for every formula, and never ask for a calculation on opening.
"""

from holecrack_xl.headless.formulas.witness import Stored
from holecrack_xl.headless.xlsx.book import ALL_OURS, Book

_OURS = "holecrack calculated them"
_UNCALCULATED = "the file was saved without being calculated"


def origin(book: Book) -> tuple[Stored, str]:
    """What may be made of the stored results and, unless they may be kept, why not."""
    setting, is_set = book.package.setting, book.package.is_set
    if is_set("calcPr", "fullCalcOnLoad"):
        return Stored.PLACEHOLDERS, "the file asks to be calculated on opening"
    for formula in book.formulas():
        if not formula.has_result:
            return Stored.PLACEHOLDERS, f"{book.address(formula.area)} has no stored result"
    if book.intact is False:
        return Stored.COMPARED, "the file has been edited since holecrack calculated it"
    # Before it marked its files, holecrack left its engine's number beside XlsxWriter's old version of Excel.
    unmarked = (setting("fileVersion", "rupBuild"), setting("calcPr", "calcId")) == ("4505", "191029")
    if book.mark == ALL_OURS or (unmarked and not book.mark):
        return Stored.COMPARED, _OURS
    results = (book.sheets[formula.area.sheet].values[formula.area.first] for formula in book.formulas())
    if not has_signature(book) and all(result in (0, "") for result in results):
        return Stored.PLACEHOLDERS, "every stored result is 0 or empty"
    manual = setting("calcPr", "calcMode") == "manual" and not is_set("calcPr", "calcOnSave", default=True)
    if manual or not (book.iterates or _is_complete(book)):  # Excel may never call an iteration complete
        return Stored.COMPARED, _UNCALCULATED
    return Stored.KEPT, ""


def shows_edit(book: Book, doubt: str) -> bool:
    """Whether a doubt about the stored results is evidence of an edit since a program calculated them.

    Manual calculation alone is none. holecrack's mark without a seal is some: what it kept was in doubt.
    """
    if doubt == _UNCALCULATED:
        return not (book.intact or _is_complete(book))
    return not (book.intact or (doubt == _OURS and not book.mark))


def _is_complete(book: Book) -> bool:
    return book.package.is_set("calcPr", "calcCompleted", default=True)


def has_signature(book: Book) -> bool:
    """Whether the file has Excel's order of calculation or LibreOffice's name, which scripts do not write."""
    chain = book.package.relationships(book.package.workbook, "calcChain")
    return bool(chain) or book.package.setting("fileVersion", "appName") == "Calc"
