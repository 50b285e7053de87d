"""One formula: its references and names are followed here, and its functions are called from here."""

import difflib
import functools
import itertools
import math
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from holecrack_xl.calls.cells import Cell, CellError, Rows, Warned
from holecrack_xl.calls.dispatch import call
from holecrack_xl.calls.registry import Kind, functions
from holecrack_xl.headless.formulas import decimals, forms, lambdas, operators, references
from holecrack_xl.headless.formulas.address import Area, Place, parse_area, split_sheet
from holecrack_xl.headless.formulas.built_ins import BUILT_INS, BuiltIn
from holecrack_xl.headless.formulas.built_ins.declare import to_numbers
from holecrack_xl.headless.formulas.engine import has_function
from holecrack_xl.headless.formulas.grid import Grid
from holecrack_xl.headless.formulas.syntax import (
    Atom,
    Call,
    Expression,
    Node,
    Span,
    Unsupported,
    array_items,
    significant,
)
from holecrack_xl.headless.formulas.values import (
    Operand,
    Value,
    as_rows,
    cautions_in,
    each_element,
    flat,
    outcome,
    with_warnings,
)

MAX_ELEMENTS = 100_000  # of an array, when a function of whole ranges is applied to each of them
_WORTH_KEEPING = 0.005  # seconds of a call

# Calls of our functions that a formula has made. It starts again whenever it meets a cell that is still due.
Calls: TypeAlias = list[tuple[str, list[Value], Value]]

_FORMS = forms.FORMS | lambdas.FORMS | references.FORMS
CHECKED = frozenset(_FORMS) | frozenset(BUILT_INS)  # against Excel's answers


class Evaluator:
    """Evaluates in the cell `place` of a sheet. `used` gathers the built-in functions that it applies.

    `single` is the rule of a formula that is no array formula: a range where one value belongs means its cell
    in the formula's own row or column.
    """

    def __init__(self, grid: Grid, sheet: int, place: Place, calls: Calls) -> None:
        self.grid, self.book, self.sheet, self.place = grid, grid.book, sheet, place
        self.variables: dict[str, Operand] = {}  # those of LET and LAMBDA
        self.used: set[str] = set()
        self.on_arrays = False  # whether it applied an operator or a function to each element of an array
        self._calls = calls
        self._names: dict[str, Operand] = {}
        self.shift = 0, 0  # of relative references, inside a defined name
        self.lambda_calls = 0
        self.drops_round_off = False  # see decimals.py

    def result(self, formula: Expression, single: bool = False) -> Rows:
        """The value of a whole formula."""
        nodes = significant(formula)
        return as_rows(self.grid.value(self._operation(nodes, single, last=True) if nodes else None))

    def value(self, expression: Expression, single: bool = False) -> Value:
        """The value of an expression; a missing one is blank."""
        return self.grid.value(self.operand(expression, single))

    def operand(self, expression: Expression, single: bool = False) -> Operand:
        """What an expression stands for, which may be a reference."""
        nodes = significant(expression)
        return self._operation(nodes, single) if nodes else None

    def _operation(self, nodes: Expression, single: bool, last: bool = False) -> Operand:
        if len(nodes) == 1:
            return self._node(nodes[0], single)
        signs = [node.text if isinstance(node, Atom) and node.kind == "operator" else "" for node in nodes]
        between = [i for i in range(1, len(nodes)) if signs[i] and signs[i - 1] in ("", "%")]
        for level in operators.PRECEDENCE:
            if cuts := [i for i in between if signs[i] in level]:
                result = self.grid.value(self._operation(nodes[: cuts[0]], single))
                for cut, end in itertools.pairwise([*cuts, len(nodes)]):
                    binary = operators.AS_LAST_STEP if last and end == len(nodes) else operators.BINARY
                    work = (decimals.OPERATORS if self.drops_round_off else binary)[signs[cut]]
                    result = self._each(
                        work, result, self.grid.value(self._operation(nodes[cut + 1 : end], single))
                    )
                return result
        if signs[-1:] == ["%"]:
            return self._each(operators.UNARY["%"], self.grid.value(self._operation(nodes[:-1], single)))
        if not signs or signs[0] not in ("+", "-", "@"):
            raise Unsupported(
                "The formula engine lacks unions and intersections of ranges."
                if nodes and not signs[-1]
                else "The formula cannot be read: an operator lacks its value."
            )
        operand = self._operation(nodes[1:], single)
        if signs[0] == "@":
            return self.one(operand)
        value = self.grid.value(operand)
        return self._each(operators.UNARY["-"], value) if signs[0] == "-" else value

    def _each(self, work: Callable[..., Cell], *values: Value) -> Value:
        self.on_arrays |= isinstance(values[0], list) or isinstance(values[-1], list)
        if self.grid.has_warnings:
            return each_element(
                values, lambda *cells: as_rows(with_warnings(outcome(work, *cells), cells))[0][0]
            )
        return each_element(values, functools.partial(outcome, work))

    def one(self, operand: Operand) -> Area | Cell:
        """Excel's @: the cell of a range in the formula's row or column, or the first element of an array."""
        if not isinstance(operand, Area):
            return as_rows(operand)[0][0]
        if operand.size == 1:
            return operand
        row = operand.top if operand.height == 1 else self.place[0]
        column = operand.left if operand.width == 1 else self.place[1]
        cell = Area.at(operand.sheet, (row, column))
        reason = f"The range {operand.a1()} stands where one value belongs; enter an array formula."
        return cell if cell.overlaps(operand) else CellError("#VALUE!", reason)

    def _node(self, node: Node, single: bool) -> Operand:
        if isinstance(node, Call):
            operand = self._call(node, single)
        elif isinstance(node, Span):
            operand = self._span(node)
        elif node.kind == "reference":
            operand = self.reference(node.text)
        elif node.kind == "literal":
            operand = _literal(node.text)
        else:
            raise Unsupported(f'The formula cannot be read at "{node.text}".')
        return self.one(operand) if single and isinstance(operand, Area) else operand

    def _span(self, span: Span) -> Area | CellError:
        first, last = (self._node(end, False) for end in (span.first, span.last))
        for end in (first, last):
            if isinstance(end, CellError):
                return end
        if not (isinstance(first, Area) and isinstance(last, Area) and first.sheet == last.sheet):
            raise Unsupported("The formula engine cannot tell which cells are the ends of this range.")
        return first.joined(last)

    def reference(self, word: str) -> Operand:
        """What an address, a defined name or a part of a table stands for."""
        if word.casefold() in self.variables:
            return self.variables[word.casefold()]
        name, address = split_sheet(word)
        if address.upper() == "#REF!":
            return CellError("#REF!")
        sheet = self.sheet if name in (None, "[0]") else self.book.sheet_index(name or "")
        if sheet is not None and (area := parse_area(sheet, address, self.shift)):
            return area
        if sheet is None and self.book.definition(word, None) is None:
            raise Unsupported(
                f"{word} is not on one worksheet of this workbook, nor among the values that it keeps of "
                "linked ones; other files are not read."
            )
        if word not in self._names:
            self._names[word] = self._named(word, address)
        return self._names[word]

    def _named(self, word: str, address: str) -> Operand:
        if (definition := self.book.definition(word, self.sheet)) is not None:
            # A relative reference in a name is stored as seen from A1.
            outer = self.shift, self.variables
            self.shift, self.variables = (self.place[0] - 1, self.place[1] - 1), {}
            try:
                return self.operand(definition)
            finally:
                self.shift, self.variables = outer
        name, bracket, rest = address.partition("[")
        here = Area.at(self.sheet, self.place)
        around = (table for table in self.book.tables.values() if table.area.overlaps(here))
        table = self.book.tables.get(name.casefold()) if name else next(around, None)
        if table is None:
            raise Unsupported(f'The name "{word}" is not defined.')
        area = table.select(bracket + rest, self.place[0])
        return area if area.on_sheet else CellError("#REF!", f"{word} has no cells here.")

    def _call(self, node: Call, single: bool) -> Operand:
        if name := self.book.own_name(node, self.sheet):
            return self._own(name, [self.value(arg) for arg in node.args])
        named = None if node.name in CHECKED else self.book.definition(node.spelling, self.sheet)
        if named and (function := lambdas.as_lambda(named)):
            self.used.add("LAMBDA")
            return lambdas.call_named(self, function, node.args)
        self.used.add(node.name)
        if node.name in _FORMS:
            form, fewest, most = _FORMS[node.name]
            if not fewest <= len(node.args) <= most:
                raise Unsupported(f"{node.name or 'A bracket'} has the wrong number of arguments.")
            try:
                return form(self, node.args, single)
            except CellError as error:
                return error.with_traceback(None)
        if node.name in BUILT_INS:
            return self._built_in(node, BUILT_INS[node.name], single)
        if has_function(node.name):
            return self._unchecked(node)
        if named:
            raise Unsupported(
                f'The defined name "{node.spelling}" hides any function of that name; rename it.'
            )
        near = difflib.get_close_matches(node.name, functions(), 1, 0.8)
        hint = f" Is holecrack's {near[0]} meant?" if near else ""
        raise Unsupported(f"The formula engine lacks the function {node.name}.{hint}")

    def _own(self, name: str, args: list[Value]) -> Value:
        if len(args) == 1 and [arg.kind for arg in functions()[name].args] == [Kind.REFERENCE]:
            return each_element(args, lambda cell: outcome(call, name, cell))  # a range would lose warnings
        for earlier_name, earlier_args, earlier in self._calls:
            if (earlier_name, earlier_args) == (name, args) and cautions_in(earlier_args) == cautions_in(
                args
            ):
                result = earlier
                break
        else:
            start = time.process_time()
            try:
                result = call(name, *args)
            except CellError as error:
                result = error.with_traceback(None)
            if time.process_time() - start > _WORTH_KEEPING:
                self._calls.append((name, args, result))
        self.grid.has_warnings |= Warned in set(map(type, flat(as_rows(result))))
        return self.grid.value(result)

    def _built_in(self, node: Call, function: BuiltIn, single: bool) -> Value:
        if (parameters := function.parameters_for(len(node.args))) is None:
            raise Unsupported(f"{node.name} has the wrong number of arguments.")
        operands = [
            self.operand(arg, single and not parameter.takes_range)
            for parameter, arg in zip(parameters, node.args, strict=False)
        ]
        values: dict[int, Value] = {}  # by position; an argument that takes its default is left out
        for i, operand in enumerate(references.checked(self, node.name, operands)):
            if isinstance(operand, Area) and parameters[i].takes_range:
                values[i] = self.grid.final(operand, any_shape=parameters[i].convert is to_numbers)
            elif significant(node.args[i]) or not parameters[i].optional or parameters[i].default is not None:
                values[i] = (
                    operand
                    if isinstance(operand, list) and parameters[i].takes_range
                    else self.grid.value(operand)
                )
        values |= {
            i: p.default for i, p in enumerate(parameters) if i >= len(operands) and p.default is not None
        }
        work = function.run
        if self.drops_round_off:
            values |= {i: decimals.tidied(v) for i, v in values.items() if isinstance(v, float)}
            work = decimals.FUNCTIONS.get(node.name, work)
        arrays = [i for i, v in values.items() if isinstance(v, list) and not parameters[i].takes_range]

        def run(given: dict[int, Value]) -> Any:
            args = [each.convert(given[i]) if i in given else None for i, each in enumerate(parameters)]
            return work(*args) if work else self.grid.engine.apply(node.name, args)

        def applied(*cells: Cell) -> Value:
            given = values | dict(zip(arrays, cells, strict=True))
            result = outcome(run, given)
            carries = self.grid.has_warnings and not function.picks
            return with_warnings(result, given.values()) if carries else result

        with np.errstate(all="ignore"):
            if not arrays:
                return self.grid.value(applied())
            self.on_arrays = True
            limit = (
                {"limit": MAX_ELEMENTS}
                if any(each.takes_range for each in parameters) or not function.run
                else {}
            )
            return each_element(
                [values[i] for i in arrays], lambda *cells: as_rows(applied(*cells))[0][0], **limit
            )

    def _unchecked(self, node: Call) -> Value:
        """A function of the engine whose arguments are not declared, and so can only be single values."""
        args: Sequence[Any] = [self.value(arg) if significant(arg) else ... for arg in node.args]
        if any(isinstance(arg, list) for arg in args):
            raise Unsupported(f"The formula engine lacks the function {node.name} for ranges and arrays.")
        for arg in args:
            if isinstance(arg, CellError):
                return arg
        return self.grid.value(self.grid.engine.apply(node.name, args))


def _literal(token: str) -> Value:
    if token.startswith('"'):
        return token[1:-1].replace('""', '"')
    if token.startswith("{"):
        return [[as_rows(_literal(item))[0][0] for item in row] for row in array_items(token)]
    if token.upper() in ("TRUE", "FALSE"):
        return token.upper() == "TRUE"
    if "#" in token:
        return CellError(token[token.rindex("#") :].upper())
    try:
        if math.isfinite(number := float(token)):
            return number
    except ValueError:
        pass
    raise Unsupported(f'The formula cannot be read at "{token[:30]}".')
