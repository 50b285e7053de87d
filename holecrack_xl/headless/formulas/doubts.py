"""Stored results that may be out of date. They stay in their cells, but no holecrack result is made of them.

A saved file holds no warnings, so a result that rests on one is not calculated. A stored result is in doubt

- if it is kept though we calculate another: either an input was edited or our calculation is wrong;
- if it cannot be checked here, and the workbook shows that it was edited;
- if it cannot be checked here, and reads a cell that a disputed formula reads too.
"""

from dataclasses import dataclass, field

from holecrack_xl.headless.formulas.address import Area
from holecrack_xl.headless.formulas.grid import CellIndex, Grid, RestsOn
from holecrack_xl.headless.formulas.model import Formula

_DISPUTED = "The stored result of that cell does not follow from its inputs, which may have been edited."
_UNTESTED = (
    "That cell cannot be checked here, and the workbook seems to have been edited without calculating."
)
_REMEDY = "Recalculate the workbook in Excel (Ctrl+Alt+F9)"
_VOUCH = "or pass --keep-stored if that cell is right."


@dataclass
class Evidence:
    """What shows an edit. `suspects` are the cells that disputed formulas read."""

    edited: bool = False
    suspects: set[Area] = field(default_factory=set)


class Doubts:
    """Follows one pass over a workbook. It acts on the `known` evidence, and adds to that in `found`."""

    def __init__(self, grid: Grid, known: Evidence) -> None:
        self.known, self.found = known, Evidence(known.edited, set(known.suspects))
        self.doubted: list[Formula] = []
        self.refused = False  # whether a holecrack result rests on one of them
        self._grid, self._took_untested = grid, False
        self._causes: CellIndex[tuple[Formula, str]] = CellIndex()
        self._suspects: CellIndex[bool] = CellIndex()
        for area in known.suspects:
            self._suspects.add(area, True)

    @property
    def came_too_late(self) -> bool:
        """Whether evidence was found that a result which cannot be checked should have been judged on."""
        return self._took_untested and self.found != self.known

    def dispute(self, formula: Formula, kept: bool, proven: bool) -> None:
        """The formula that has just been calculated contradicts its stored result."""
        self.found.edited |= proven
        self.found.suspects.update(map(self._grid.used_part, self._grid.last_read))
        if kept:
            self._doubt(formula, f"{_DISPUTED} {_REMEDY}, pass --recalculate, {_VOUCH}")

    def take_untested(self, formula: Formula, circular: bool) -> None:
        """A formula keeps a result that cannot be checked. A circle may rest on any suspect."""
        self._took_untested = True
        reads_suspect = any(any(self._suspects.within(area)) for area in self._grid.last_read)
        if self.known.edited or reads_suspect or (circular and self.known.suspects):
            self._doubt(formula, f"{_UNTESTED} {_REMEDY}, {_VOUCH}")
        else:
            self.pass_on(formula.area)

    def pass_on(self, area: Area) -> None:
        """The result of the present formula, which fills an area, is in doubt if what it has read is."""
        if cause := self._cause():
            self._causes.add(area, cause)

    def require_none(self) -> None:
        """Stop the present formula if it has read a cell that is in doubt."""
        if cause := self._cause():
            self.refused = True
            raise RestsOn(*cause)

    def _doubt(self, formula: Formula, reason: str) -> None:
        self.doubted.append(formula)
        self._causes.add(formula.area, (formula, reason))

    def _cause(self) -> tuple[Formula, str] | None:
        areas = self._grid.last_read if self.doubted else ()
        return next((cause for area in areas for cause in self._causes.within(area)), None)
