"""What a calculation needs to know of a workbook."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from holecrack_xl.calls.cells import Cell
from holecrack_xl.headless.formulas.address import Area, Place, Shift
from holecrack_xl.headless.formulas.syntax import Expression, Node, copied, parse
from holecrack_xl.headless.formulas.tables import Table


@dataclass(frozen=True, eq=False)
class Formula:
    """A formula as stored. `area` is its cell or, for an array, the cells that it last filled.

    `kind` is "normal", "array" (fixed), "spill" (a dynamic array) or "dataTable". A cell of a shared formula
    has the text of the first cell, and `shift` is its distance from there. `padded` is a spill that
    LibreOffice saved with spare cells.
    """

    area: Area
    source: str
    kind: str
    shift: Shift
    has_result: bool
    padded: bool = False

    @property
    def tree(self) -> Expression:
        """The formula as it reads in its own cell."""
        return copied(parse(self.source), self.shift)

    @property
    def is_constant(self) -> bool:
        """Whether it is only a truth value or an error, which LibreOffice saves as a formula."""
        return re.fullmatch(r"(TRUE|FALSE|NA)\(\)|#[A-Z/0]+[!?]?", self.source) is not None


class Worksheet(Protocol):
    """`values` has every stored value, the last results of formulas among them."""

    name: str
    values: dict[Place, Cell]
    formulas: dict[Place, Formula]

    def merged(self) -> list[Area]: ...

    def hides_rows(self, area: Area) -> bool: ...


class Workbook(Protocol):
    """The methods are described in xlsx/book.py."""

    path: Path
    date1904: bool
    tables: dict[str, Table]

    @property
    def linked(self) -> Mapping[int, dict[Place, Cell]]: ...

    @property
    def sheets(self) -> Mapping[int, Worksheet]: ...

    @property
    def precision_as_displayed(self) -> bool: ...

    @property
    def iterates(self) -> bool: ...

    @property
    def last_change(self) -> float: ...

    def formulas(self) -> Iterator[Formula]: ...

    def sheet_index(self, name: str) -> int | None: ...

    def definition(self, reference: str, sheet: int | None) -> Expression | None: ...

    def own_name(self, node: Node, sheet: int | None) -> str | None: ...

    def nodes(self, expression: Expression, sheet: int | None) -> Iterator[Node]: ...

    def own_calls(self, expression: Expression, sheet: int | None) -> set[str]: ...

    def mentions_ours(self, source: str, sheet: int | None) -> bool: ...

    def address(self, area: Area, absolute: bool = False) -> str: ...
