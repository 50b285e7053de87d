"""Stored results: kept where a spreadsheet program made them and holecrack has no part in them.

BETA_BEARING(4, 0.5) is 0.5333, from Harter's table. A stored 0.5 stands for another release's result.
"""

from pathlib import Path

import openpyxl
import pytest

from holecrack_core.errors import BadInput
from holecrack_xl.cli import main
from holecrack_xl.headless.calc import calculate
from holecrack_xl.headless.share import share

SHEET, WORKBOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
LINKED = Path(__file__).with_name("faults") / "linked_value_lost.xlsx"
OURS = ("=BETA_BEARING(4,0.5)", 0.5)


def values(path, address):
    return [cell.value for row in openpyxl.load_workbook(path, data_only=True)["S"][address] for cell in row]


@pytest.mark.parametrize(
    "formula",
    [
        "=MYMACRO(A1)",
        "=SUM(S:T!A1)",
        "=SUM((A1,A2))",
        '=CELL("row",B1)',
        "=B1+A1",
        "=_xlfn.REDUCE(0,A1,twice)",
        "=MYMACRO(OFFSET(A1,1,0))",
    ],
)
def test_what_cannot_be_calculated_keeps_its_value_and_feeds_holecrack(saved, tmp_path, formula):
    cells = {"A1": 2, "B1": (formula, 4), "B2": ("=B1/8", 0.5), "B3": ("=BETA_BEARING(B1,B2)", 0.5333)}
    path = saved(cells, {"twice": "=_xlfn.LAMBDA(_xlpm.x,2*_xlpm.x)"})
    for command in (calculate, share):
        done = command(path, out := tmp_path / "out.xlsx", True)
        assert (done.failures, done.changes, values(out, "B1:B3")) == ((), (), [4, 0.5, 0.5333])
        assert "a spreadsheet program calculated the workbook last" in done.assumed
        assert calculate(out).value("S", "B1") == 4
    assert "The stored value was 4." in calculate(path, keep_stored=False).failures[0].reason


@pytest.mark.parametrize(
    "formula",
    [
        "=MYMACRO(A1)",
        "=MYMACRO(1)+A2",
        "=MYMACRO(A:A)",
        "=MYMACRO(beta)",
        "=MYMACRO(left)",
        "=SUM(S:T!A1)",
        "=MYMACRO(OFFSET(C1,0,-2))",
        '=MYMACRO(INDIRECT("A"&1))',
        "=INDIRECT(MYMACRO())",
        "=B2+A1",
        "=B2+C2",
        "=MYMACRO()+scaled(2)",
        "=ROMAN(A1*10)",
    ],
)
def test_a_stored_value_that_may_rest_on_holecrack_is_never_kept(saved, formula):
    cells = {"B1": (formula, 7), "B2": ("=IFERROR(B1,1)", 7), "C2": ("=A2", 1), "T!A1": OURS}
    cells |= {"A1": ("=T!A1", 0.5), "A2": ("=A1*2", 1)}
    names = {"beta": "=S!$A$1", "left": "=S!XFD1", "scaled": "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x*S!$A$1)"}
    done = calculate(saved(cells, names))
    assert "were kept" in done.assumed
    assert [(failure.cell, failure.code) for failure in done.failures] == [("B1", "#NAME?"), ("B2", "#NAME?")]
    assert done.value("S", "A2") == 1.0666


def test_an_unchecked_function_is_named(calc):
    done = calc({"A1": "=ROMAN(4)", "A2": "=ROMAN(BETA_BEARING(4,0.5)*10)"})
    assert done.value("S", "A1") == "IV"
    assert done.warnings == ("ROMAN, in S!A1, has not been checked against Excel.",)
    assert [(each.cell, "ROMAN has not been checked" in each.reason) for each in done.failures] == [
        ("A2", True)
    ]


def test_changed_results_and_disagreements_are_listed_old_beside_new(saved, tmp_path, capsys):
    cells = {"A1": OURS, "A2": ("=A1*2", 1), "A3": ("=BETA_BEARING(4,0.1)", 1.1023), "A4": ("=A3*2", 2)}
    cells |= {"B1": ("=FLOOR(7,2)", 8), "B2": ("=B1+1", 9), "B3": ("=NOW()", 45000)}
    assert main(["calc", str(path := saved(cells)), "-o", str(out := tmp_path / "out.xlsx")]) == 0
    *lines, summary = capsys.readouterr().out.splitlines()
    assert lines == [
        "S!A1  stored 0.5, now 0.5333  (holecrack)",
        "S!B1  stored 8, which is kept, but calculated here as 6",
        "S!A4  stored 2, now 2.2046",
    ]
    assert "3 cells differed from the stored value, and so did 1 formula" in summary
    assert values(out, "A1:B3") == [0.5333, 8, 1.0666, 9, 1.1023, 45000]
    assert main(["calc", str(path), "--recalculate"]) == 0
    assert "S!B1  stored 8, now 6\nS!B2  stored 9, now 7\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("part", "old", "new", "doubt"),
    [
        (WORKBOOK, "<calcPr ", '<calcPr fullCalcOnLoad="1" ', "asks to be calculated on opening"),
        (WORKBOOK, "<calcPr ", '<calcPr calcMode="manual" calcOnSave="0" ', "saved without being calculated"),
        (WORKBOOK, "124519", "191029", "holecrack calculated them"),
        (SHEET, "<v>14</v>", "", "S!B2 has no stored result"),
        (SHEET, "<v>14</v>", "<v>0</v>", "S!B2 does not follow from its inputs"),
        (SHEET, "<v>7</v>", "<v>7.5</v>", "S!B2 does not follow from its inputs"),
    ],
)
def test_a_scripts_workbook_is_calculated_in_full(saved, edit, part, old, new, doubt):
    path = edit(saved({"A1": 7, "B1": ("=FLOOR(A1,2)", 8), "B2": ("=A1*2", 14)}), {part: (old, new)})
    done = calculate(path)
    assert doubt in done.assumed
    assert done.rows("S", "B1:B2") == [[6], [2 * done.value("S", "A1")]]
    assert calculate(path, keep_stored=True).value("S", "B1") == 8


def test_zeros_are_placeholders_and_are_not_listed(saved):
    done = calculate(saved({"A1": ("=MYMACRO()", 0), "A2": (OURS[0], 0)}))
    assert ([failure.cell for failure in done.failures], done.changes) == (["A1"], ())


def test_our_own_results_never_become_witnesses(saved, edit, tmp_path):
    path = edit(saved({"B1": ("=FLOOR(7,2)", 6)}), {WORKBOOK: ('rupBuild="4505"', 'rupBuild="23426"')})
    calculate(path, out := tmp_path / "out.xlsx", keep_stored=False)
    share(out, again := tmp_path / "again.xlsx")
    done = calculate(edit(again, {SHEET: ("<v>6</v>", "<v>8</v>")}))
    assert [str(change) for change in done.changes] == ["S!B1  stored 8, now 6"]


def test_rounding_and_iteration_are_no_sign_of_a_script(saved):
    cells = {"A1": ("=1E6/3", 333333.333333333), "A2": ("=A1-333333", 0.333333333313931)}
    assert "were kept" in calculate(saved(cells | {"A3": ("=A2*3", 0.999999999941793)})).assumed
    done = calculate(saved({"A1": ("=B1/2+1", 1.999), "B1": ("=A1", 1.9995)}))
    assert (done.rows("S", "A1:B1"), done.failures) == ([[1.999, 1.9995]], ())


def test_a_function_that_the_saving_program_lacked_is_calculated(saved):
    done = calculate(saved({"A1": ("=_xlfn.XMATCH(5,{4,5})", "#NAME?"), "A2": ("=IFERROR(A1,9)", 9)}))
    assert done.rows("S", "A1:A2") == [[2], [2]]


def test_an_input_given_by_a_program_reaches_every_formula(saved):
    assert calculate(saved({"A1": 7, "B1": ("=FLOOR(A1,2)", 6)}), inputs={"S!A1": 9}).value("S", "B1") == 8


def test_a_later_function_of_our_add_in_is_not_kept(saved, linked, tmp_path):
    path = linked(saved({"B1": ("=[1]!K_OF_NEXT_YEAR(1)", 3)}))
    with pytest.raises(BadInput, match=r"K_OF_NEXT_YEAR.*--stored"):
        share(path, tmp_path / "out.xlsx")


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("SUM([1]LOADS!A:A)", 120),
        ("'[1]Loads'!$A$1", 120),
        ("[1]!limit", 120),
        ("[1]Loads!A2", None),
        ("[1]Other!A1", None),
    ],
)
def test_linked_cells_come_from_the_link_cache(tmp_path, edit, formula, result):
    (path := tmp_path / "linked.xlsx").write_bytes(LINKED.read_bytes())
    names = """<definedNames><definedName name="Limit" refersTo="='Loads'!$A$1"/></definedNames>"""
    edit(path, {"xl/externalLinks/externalLink1.xml": ("</sheetNames>", f"</sheetNames>{names}")})
    done = calculate(edit(path, {SHEET: ("KT_HOLE(6)", f"BETA_BEARING(4,0.5)*{formula}")}))
    if result:
        assert (done.value("Lug", "C1"), done.failures) == (0.5333 * result, ())
    else:
        assert "other files are not read" in done.failures[0].reason


@pytest.mark.parametrize("command", [calculate, share])
@pytest.mark.parametrize(
    ("name", "right"), [("iterated_book", [2, 4, 100, None]), ("one_disagreement", [10, 10, None, 7])]
)
def test_excels_results_survive_an_iteration_and_a_disagreement(command, name, right, tmp_path):
    done = command(LINKED.with_name(f"{name}.xlsx"), out := tmp_path / "out.xlsx")
    assert (values(out, "A1:D1"), done.failures) == (right, ())
    assert "were kept" in done.assumed


SIGNS_OF_A_SCRIPT = [
    {WORKBOOK: ("<calcPr ", '<calcPr fullCalcOnLoad="1" ')},
    {WORKBOOK: ("<calcPr ", '<calcPr calcCompleted="0" ')},
    {SHEET: ("<v>14</v>", "")},
    {WORKBOOK: ("124519", "191029")},
]


@pytest.mark.parametrize("sign", SIGNS_OF_A_SCRIPT)
def test_a_guess_costs_no_stored_result(saved, edit, parts, tmp_path, sign):
    cells = {
        "A1": 7,
        "A2": ("=A1*2", 14),
        "A3": 2,
        "B1": ("=MYMACRO(A3)", 4),
        "B2": ("=BETA_BEARING(A3*2,0.5)", 1),
    }
    cells |= {"C1": ("=C2/2+A3", 3.99), "C2": ("=C1", 3.995), "C3": ("=MYMACRO(C1)", 5)}
    done = calculate(edit(saved(cells), sign), out := tmp_path / "out.xlsx")
    assert "not a spreadsheet program's" in done.assumed
    assert (done.failures, values(out, "B1:B2"), values(out, "C3:C3")) == ((), [4, 0.5333], [5])
    assert values(out, "C1:C2") == pytest.approx([4, 4], rel=0.01)
    assert "perhaps out of date: S!B1, S!C" in done.warnings[0]
    assert b'<f ca="1">MYMACRO(A3)' in parts(out)[SHEET]
    assert calculate(out).value("S", "B1") == 4


@pytest.mark.parametrize("formula", ["=MYMACRO(D1)", "=MYMACRO(D2)", "=MYMACRO(D3)+1", "=MYMACRO(D4)"])
def test_a_stored_result_that_rests_on_a_change_is_not_spared(saved, formula):
    """D1 has been changed from 7."""
    cells = {"A1": (formula, 3), "A2": ("=A1+1", 4), "A3": ("=MYMACRO(1)", 9), "D1": 7.5, "D2": ("=D1*2", 14)}
    done = calculate(saved(cells | {"D3": ("=FLOOR(D2,5)", 10), "D4": ("=MYMACRO(D2)", 1)}))
    assert ([each.cell for each in done.failures], done.value("S", "A3")) == (["A1", "A2", "D4"], 9)


def test_a_circle_that_rests_on_a_change_is_not_spared(saved, edit):
    cells = {"A1": ("=A1/2+D2", 28), "A3": ("=A3/2+1", 2), "D1": 7.5, "D2": ("=D1*2", 14)}
    done = calculate(edit(saved(cells), SIGNS_OF_A_SCRIPT[0]))
    assert ([each.cell for each in done.failures], done.value("S", "A3")) == (["A1"], 2)


def test_the_last_digits_of_another_processor_are_no_change(saved):
    near = 0.5333 * (1 + 3e-7)
    cells = {"A1": (OURS[0], near), "A2": ("=A1*2", 2 * near), "A3": ("=A1-0.5333", near - 0.5333)}
    cells |= {"A4": ("=A3*2", 2 * (near - 0.5333)), "B1": (OURS[0], 0.5334)}
    done = calculate(saved(cells | {"A5": ('=IF(A1>0.5333,"pass","fail")', "pass")}))
    assert ([each.cell for each in done.changes], done.followers) == (["B1", "A5"], 0)
    assert done.value("S", "A1") == 0.5333
