"""Private: lives and materials as rows of cells. Each layout is the same for every kind of crack."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from holecrack_core import __version__
from holecrack_core.assessment.finding import finding
from holecrack_core.assessment.life import Life
from holecrack_core.assessment.report import Methods
from holecrack_core.inputs.labels import MATERIAL_LABELS
from holecrack_core.materials.material import Material
from holecrack_xl.calls.cautions import so_far
from holecrack_xl.calls.life_inputs import TABLE_LABEL

Value = float | str | None
NO_FAILURE = "no failure"
HANDBOOK_LABEL = "handbook cycles"
_WARNINGS = 5
_NO_METHODS = Methods("", "", "", "", "", "")
_LONGEST_TEXT = 255  # Excel cuts a longer text in a spilled result

REPORT_LABELS = (
    *("cycles", "blocks", "hours", "ended by", "detail"),
    *("final c", "final a", "final c_other", "final a_other", "break-through cycles"),
    *("units", "material", "material source", "growth law", "toughness", "failure checks"),
    *("K method", "K accuracy", "retardation", "integration", "version"),
    *(f"warning {n}" for n in range(1, _WARNINGS + 1)),
)
_CURVE_COLUMNS = {
    "c": "c",
    "a": "a",
    "c_other": "c_other",
    "a_other": "a_other",
    "beta": "beta",
    "Kmax": "k_max",
    "da/dN": "rate",
    "residual strength": "residual_strength",
    "beta_a": "beta_a",
    "Kmax_a": "k_max_a",
    "Kmax_other": "k_max_other",
}
TIME_COLUMNS = ("cycles", "blocks", "hours")
TABLE_COLUMNS = (*TIME_COLUMNS, *_CURVE_COLUMNS)


def times(cycles: float, cycles_per_block: float, hours_per_block: float | None) -> list[Value]:
    """Cycles, blocks and hours; words in place of a life without end."""
    blocks = cycles / (cycles_per_block or 1.0)
    values = (cycles, blocks, hours_per_block and blocks * hours_per_block)
    return [NO_FAILURE if value == math.inf else value for value in values]


def report(life: Life, cell_sized: bool = True, with_methods: bool = True) -> list[tuple[str, Value]]:
    """A value for each of REPORT_LABELS. Below them, if there are any: more warnings, a credit, events.

    With `cell_sized`, each text fits a spilled cell.
    """
    case, material, methods = life.case, life.material, life.methods if with_methods else _NO_METHODS
    length, stress = case.length_unit, case.stress_unit
    warnings = [*so_far().warnings, *life.warnings]
    if cell_sized and (more := len(warnings) - _WARNINGS) > 0:
        warnings[_WARNINGS - 1] = f"({more} more below this one.) {warnings[_WARNINGS - 1]}"
    values: list[Value] = [
        *times(life.cycles, life.cycles_per_block, case.hours_per_block),
        *(life.end, life.detail, life.c, life.a, life.c_other, life.a_other, life.break_through),
        f"{length}, {stress}, {stress}*sqrt({length})",
        material.name or "given in the sheet",
        ". Range: ".join(filter(None, (material.source, material.range)))
        if material.source
        else material.range or None,
        *(methods.law, life.toughness, methods.checks, methods.k, methods.k_accuracy),
        *(methods.retardation, methods.integration, __version__),
        *[*warnings, *[None] * _WARNINGS][:_WARNINGS],
    ]
    rows = list(zip(REPORT_LABELS, values, strict=True))
    rows += [(f"warning {n}", warning) for n, warning in enumerate(warnings, 1) if n > _WARNINGS]
    if (credited := life.handbook_cycles) is not None:
        rows.append((HANDBOOK_LABEL, NO_FAILURE if credited == math.inf else credited))
    rows += [
        (f"event {n}", f"{cycles:,.0f} cycles: {words}") for n, (cycles, words) in enumerate(life.events, 1)
    ]
    return [(label, fitted(value)) for label, value in rows] if cell_sized else rows


def fitted(value: Value) -> Value:
    """A value as it fits a spilled cell."""
    too_long = isinstance(value, str) and len(value) > _LONGEST_TEXT
    return textwrap.shorten(str(value), _LONGEST_TEXT, placeholder=" ...") if too_long else value


def growth_table(life: Life, crack: str | None = None) -> list[list[Value]]:
    """TABLE_COLUMNS, then the rows of the growth curve."""
    curve = life.curve(crack)
    columns = [getattr(curve, field).tolist() for field in _CURVE_COLUMNS.values()]
    rows: list[list[Value]] = [list(TABLE_COLUMNS)]
    for cycles, *values in zip(curve.cycles.tolist(), *columns, strict=True):
        rows.append(times(cycles, life.cycles_per_block, life.case.hours_per_block) + _blank_if_nan(values))
    return rows


def with_warnings(rows: Iterable[list[Value]], warnings: Sequence[str]) -> list[list[Value]]:
    """The rows, with every number carrying these warnings."""
    return [[finding(x, warnings) if warnings and isinstance(x, float) else x for x in row] for row in rows]


def _blank_if_nan(values: Iterable[float]) -> list[Value]:
    return [None if math.isnan(value) else value for value in values]


def material_table(material: Material) -> list[list[Value]]:
    """Label, value and note, then any tabular law: what `material_range` reads."""
    values = {
        label: getattr(material, "yield_stress" if label == "yield" else label) for label in MATERIAL_LABELS
    }
    rows: list[list[Value]] = [
        [label, value, MATERIAL_LABELS[label].help]
        for label, value in values.items()
        if value not in (None, "")
    ]
    if table := material.table:
        rows.append([TABLE_LABEL, *table.ratios])
        rows += [[rate, *delta_k] for rate, delta_k in zip(table.rates, table.delta_k, strict=True)]
    width = max(map(len, rows))
    return [row + [None] * (width - len(row)) for row in rows]
