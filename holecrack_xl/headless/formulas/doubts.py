"""Stored results that may be out of date. They stay in their cells, but no holecrack result is made of them.

A saved file holds no warnings, so a result that rests on one is not calculated. A stored result is in doubt

- if it is kept though we calculate another: either an input was edited or our calculation is wrong;
- if it cannot be checked here, and the workbook shows that it was edited;
- if it cannot be checked here, and reads a cell or a name that a disputed formula reads too;
- if it cannot be checked here, and a holecrack result that has moved rests on it or shares an input with it.
  A new release moves results too, but only a seal can tell that from an edit.
"""

import contextlib
from dataclasses import dataclass, field, replace

from holecrack_xl.headless.formulas.address import Area, split_sheet
from holecrack_xl.headless.formulas.grid import CellIndex, Grid, RestsOn
from holecrack_xl.headless.formulas.model import Formula
from holecrack_xl.headless.formulas.syntax import Atom, Unsupported

_DISPUTED = "The stored result of that cell does not follow from its inputs, which may have been edited."
_UNTESTED = "That cell cannot be checked here, and the workbook seems to have been edited without calculating"
_OR_UPGRADED = ", unless its results are another release's"
_REMEDY = "Recalculate the workbook in Excel (Ctrl+Alt+F9)"
_VOUCH = "or pass --keep-stored if that cell is right."


@dataclass
class Evidence:
    """What shows an edit. `suspects` are the cells, and `names` the defined names, that may have had one.

    If `explained`, there is a known reason for holecrack results to move, so that they show nothing.
    """

    edited: bool = False
    explained: bool = False
    suspects: set[Area] = field(default_factory=set)
    names: set[str] = field(default_factory=set)


class Doubts:
    """Follows one pass over a workbook. It acts on the `known` evidence, and adds to that in `found`."""

    def __init__(self, grid: Grid, known: Evidence) -> None:
        self.known, self.found = known, replace(known, suspects=set(known.suspects), names=set(known.names))
        self.doubted: list[Formula] = []
        self.refused = False  # whether a holecrack result rests on one of them
        self._grid = grid
        self._causes: CellIndex[tuple[Formula, str]] = CellIndex()
        self._suspects: CellIndex[bool] = CellIndex()
        for area in known.suspects:
            self._suspects.add(area, True)
        self._moved: dict[Formula, list[Area]] = {}  # each with what it read
        # The trusted results that cannot be checked, and all that rests on them, each with what it read.
        self._on_trust: CellIndex[Area] = CellIndex()
        self._reads: dict[Area, list[Area]] = {}

    def came_too_late(self) -> bool:
        """After the pass: whether it found evidence that a trusted result should have been judged on."""
        if not self._reads:
            return False
        for formula, areas in self._moved.items():
            self._suspect(formula, areas)
        waiting = list({area for areas in self._moved.values() for area in areas})
        while waiting:
            for result in self._on_trust.within(waiting.pop()):
                if result in self._reads:
                    self.found.suspects.add(result)
                    waiting += self._reads.pop(result)
        return self.found != self.known

    def dispute(self, formula: Formula, kept: bool, proven: bool) -> None:
        """The formula that has just been calculated contradicts its stored result."""
        self.found.edited |= proven
        self._suspect(formula, self._grid.last_read)
        if kept:
            self._doubt(formula, f"{_DISPUTED} {_REMEDY}, pass --recalculate, {_VOUCH}")

    def note_move(self, formula: Formula) -> None:
        """The live formula that has just been calculated has moved by more than an engineer would ignore."""
        if not self.known.explained:
            self._moved[formula] = list(self._grid.last_read)

    def take_untested(self, formula: Formula, circular: bool) -> None:
        """A formula keeps a result that cannot be checked. A circle may rest on any suspect."""
        known, areas = self.known, (formula.area, *self._grid.last_read)
        if known.edited:
            self._doubt(formula, f"{_UNTESTED}. {_REMEDY}, {_VOUCH}")
        elif (
            any(any(self._suspects.within(area)) for area in areas)
            or (known.names and known.names & self._names_in(formula))
            or (circular and (known.suspects or known.names))
        ):
            self._doubt(formula, f"{_UNTESTED}{_OR_UPGRADED}. {_REMEDY}, {_VOUCH}")
        else:
            self._trust(formula.area)
            self.pass_on(formula.area)

    def pass_on(self, area: Area) -> None:
        """The result of the present formula, which fills an area, is in doubt if what it has read is."""
        if cause := self._cause():
            self._causes.add(area, cause)
        elif self._reads and any(any(self._on_trust.within(read)) for read in self._grid.last_read):
            self._trust(area)

    def require_none(self) -> None:
        """Stop the present formula if it has read a cell that is in doubt."""
        if cause := self._cause():
            self.refused = True
            raise RestsOn(*cause)

    def _trust(self, area: Area) -> None:
        self._on_trust.add(area, area)
        self._reads[area] = list(self._grid.last_read)

    def _suspect(self, formula: Formula, areas: list[Area]) -> None:
        self.found.suspects.update(map(self._grid.used_part, areas))
        self.found.names |= self._names_in(formula)

    def _names_in(self, formula: Formula) -> set[str]:
        """The defined names that a formula uses. One may hold an input that is in no cell."""
        book, sheet, names = self._grid.book, formula.area.sheet, set()
        with contextlib.suppress(Unsupported):
            for node in book.nodes(formula.tree, sheet):
                if isinstance(node, Atom) and node.kind == "reference" and book.definition(node.text, sheet):
                    names.add(split_sheet(node.text)[1].casefold())
        return names

    def _doubt(self, formula: Formula, reason: str) -> None:
        self.doubted.append(formula)
        self._causes.add(formula.area, (formula, reason))

    def _cause(self) -> tuple[Formula, str] | None:
        areas = self._grid.last_read if self.doubted else ()
        return next((cause for area in areas for cause in self._causes.within(area)), None)
