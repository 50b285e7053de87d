"""A script changes an input and leaves the stored results: no holecrack result is made of a stale one.

BETA_BEARING(4, c) is 0.5333 at c = 0.5 and 1.1023 at c = 0.1, from Harter's table. A1 goes from 5 to 1.
"""

import re

import openpyxl
import pytest

from holecrack_core.errors import BadInput
from holecrack_xl.headless.calc import calculate
from holecrack_xl.headless.share import share
from holecrack_xl.headless.thaw import thaw

SHEET, WORKBOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
NEW_INPUT = {SHEET: ('<c r="A1"><v>5</v>', '<c r="A1"><v>1</v>')}
OLD, NEW = 0.5333, 1.1023
MACRO = "=MYMACRO(A1)"
MANUAL = {WORKBOOK: ("<calcPr ", '<calcPr calcMode="manual" calcOnSave="0" ')}


def iterating(last_change):
    return {WORKBOOK: ("<calcPr ", f'<calcPr iterate="1" iterateDelta="{last_change}" ')}


@pytest.fixture
def book(saved):
    """B1 gives 0.5, and reaches a holecrack call in B3 by way of B2."""

    def write(formula, **more):
        cells = {"A1": 5, "B1": (formula, 0.5), "B2": ("=B1*1", 0.5), "B3": ("=BETA_BEARING(4,B2)", OLD)}
        return saved(cells | {"F1": 1, "F2": 5, "G1": 0.1, "G2": 0.5, "H1": 3} | more)

    return write


@pytest.fixture
def run(tmp_path):
    """Calculates a workbook into out.xlsx; gives what was found, and what the saved file shows in a cell."""

    def calculated(path, cell="B3", **options):
        done = calculate(path, out := tmp_path / "out.xlsx", True, **options)
        return done, openpyxl.load_workbook(out, data_only=True)["S"][cell].value

    return calculated


@pytest.mark.parametrize(
    "formula",
    [
        "=ROUND(A1/10.1,1)",
        "=INT(A1+0.4)/10",
        "=FLOOR(A1/9.5,0.1)",
        "=CEILING(A1/10.5,0.1)",
        "=IF(AND(A1>2,A1<9),0.5,0.1)",
        "=VLOOKUP(A1,F1:G2,2,FALSE)",
        "=INDEX(G1:G2,MATCH(A1,F1:F2))",
    ],
)
def test_rounding_logic_and_look_ups_follow_the_new_input(book, edit, run, formula):
    done, shown = run(path := book(formula))
    assert (shown, done.changes, done.warnings, "were kept" in done.assumed) == (OLD, (), (), True)
    done, shown = run(edit(path, NEW_INPUT))
    assert (shown, done.failures, "S!B1 does not follow" in done.assumed) == (NEW, (), True)


def test_round_off_at_a_step_is_no_sign_of_an_edit(book, run):
    """As LibreOffice saves it: 8.2 - 3.2 is just short of 5."""
    done, shown = run(book("=VLOOKUP(C1-3.2,F1:G2,2)", C1=8.2))
    assert (shown, [(each.cell, each.kept) for each in done.changes]) == (OLD, [("B1", True)])


def test_a_comparison_follows_the_new_input(book, edit, run):
    path = book("=IF(C1,0.5,0.1)", C1=("=A1>2", True), C2=('=IF(A1>2,"long","short")', "long"))
    done, shown = run(edit(path, NEW_INPUT))
    assert (shown, done.value("S", "C2")) == (NEW, "short")


def test_a_circle_elsewhere_hides_no_edit(book, edit, run):
    assert run(edit(book("=A1/10", D1=("=D1/2+1", 2)), NEW_INPUT))[1] == NEW


def test_rounding_beside_a_changed_holecrack_result_is_renewed(book, edit, run):
    path = book("=0.5", C1=("=ROUND(A1,0)", 5), C2=("=BETA_BEARING(4,A1/10)", OLD))
    assert run(edit(path, NEW_INPUT), "C1")[1] == 1


@pytest.mark.parametrize(
    "formula",
    ['=VALUE(TEXT(A1/10,"0.0"))', "=SUMPRODUCT((F1:F2=A1)*G1:G2)", "=SUMIF(F1:F2,A1,G1:G2)", "=B1/2+A1/20"],
)
def test_a_result_that_may_be_stale_or_may_be_our_mistake_is_not_used(
    book, edit, run, parts, tmp_path, formula
):
    path = edit(book(formula), {WORKBOOK: ("<calcPr ", '<calcPr iterate="1" ')})
    assert run(path)[1] == OLD
    done, shown = run(edit(path, NEW_INPUT))
    assert (shown, done.value("S", "B1")) == ("#NAME?", 0.5)
    assert "as it rests on S!B1" in done.failures[0].reason
    assert b'<c r="B1"><f ca="1">' in parts(tmp_path / "out.xlsx")[SHEET]  # so Excel renews it on opening
    assert run(tmp_path / "out.xlsx")[1] == "#NAME?"
    assert run(path, keep_stored=True)[1] == OLD
    assert run(path, keep_stored=False)[1] == ("#NAME?" if "B1" in formula else NEW)


@pytest.mark.parametrize(
    ("more", "sign"),
    [
        ({}, {WORKBOOK: ("<calcPr ", '<calcPr fullCalcOnLoad="1" ')}),
        ({}, {WORKBOOK: ("<calcPr ", '<calcPr calcCompleted="0" ')}),
        ({"D1": ("=H1*2", 6)}, {SHEET: ("<v>6</v>", "")}),
        ({"D1": ("=H1*2", 8)}, {}),
        ({"D1": ("=ROUND(H1,0)", 4)}, {}),
        ({"D1": ("=ROUND(H1,0)", 4)}, MANUAL),
        ({"D1": ('=TEXT(A1,"0")', "5")}, {}),
    ],
)
def test_a_macros_result_is_kept_but_not_used_after_an_edit(book, edit, run, tmp_path, more, sign):
    path = edit(edit(book(MACRO, C1=("=BETA_BEARING(4,0.1)", NEW), **more), NEW_INPUT), sign)
    with pytest.raises(BadInput, match="S!B3 cannot be calculated here, as it rests on S!B1"):
        share(path, tmp_path / "shared.xlsx")
    for source in (path, tmp_path / "out.xlsx"):  # a second run must not forget the edit
        done, shown = run(source)
        assert (shown, done.rows("S", "B1:C1")) == ("#NAME?", [[0.5, NEW]])
        assert "seems to have been edited" in done.failures[0].reason
    assert run(path, keep_stored=True)[1] == OLD


def test_a_result_that_the_user_has_vouched_for_stays_trusted(book, edit, run, tmp_path):
    run(edit(book(MACRO), {WORKBOOK: ("<calcPr ", '<calcPr fullCalcOnLoad="1" ')}))
    shown = [run(tmp_path / "out.xlsx", keep_stored=keep)[1] for keep in (None, True, None)]
    assert shown == ["#NAME?", OLD, OLD]


def test_what_is_made_of_a_holecrack_result_and_a_doubtful_one_is_not_calculated(saved, run):
    cells = {"A1": 1, "A2": ("=A1*2", 10), "B1": ("=MYMACRO(H1)", 2), "B2": ("=BETA_BEARING(4,0.5)", OLD)}
    done, shown = run(saved(cells | {"B3": ("=IFERROR(B2/B1,0)", OLD / 2)}))
    assert (shown, done.value("S", "B2")) == ("#NAME?", OLD)


def test_the_clock_hides_no_edit(book, edit, run):
    path = book("=A1/10*(TODAY()>0)+RAND()/1E4", D1=("=ROUND(A1,0)", 5))
    assert run(path)[1] == OLD
    assert run(edit(path, NEW_INPUT))[1] == pytest.approx(NEW, rel=1e-2)


@pytest.mark.parametrize(
    ("more", "setting"),
    [
        ({}, {}),
        ({}, MANUAL),
        ({"D1": ("=SUMIF(F1:F2,H1,G1:G2)", 9)}, {}),  # we differ, but on other cells
        ({"D1": ("=INT((H1-2.2)*10)", 8), "D2": ("=TODAY()", 45000)}, {}),
        ({"D1": ("=D2/2+H1", 5.99), "D2": ("=D1", 5.995)}, {}),
        ({"D1": ("=D2/2+H1", 5.9), "D2": ("=D1", 5.9)}, iterating(0.1)),
        ({"D1": ("=BETA_BEARING(4,F2/10)", 0.5)}, {}),  # from another release, and on other cells
        ({"D1": ("=BETA_BEARING(4,A1/10)", 0.53331)}, {}),  # from another processor
        ({"D1": ("=BETA_BEARING(4,A1/10)", "#NAME?")}, {}),  # saved without the add-in
    ],
)
def test_a_macro_still_feeds_holecrack_if_nothing_was_edited(book, edit, run, tmp_path, more, setting):
    for source in (edit(book(MACRO, **more), setting), tmp_path / "out.xlsx"):
        done, shown = run(source)
        assert (shown, done.failures) == (OLD, ())
        assert done.warnings[0].startswith(
            "Not calculated here, so kept as stored, and perhaps out of date: S!B1"
        )


@pytest.mark.parametrize("setting", [{}, MANUAL])
@pytest.mark.parametrize(("formula", "right"), [(MACRO, "#NAME?"), ('=VALUE(TEXT(A1/10,"0.0"))', NEW)])
def test_any_edit_of_a_file_that_holecrack_wrote_is_seen(book, edit, run, tmp_path, formula, right, setting):
    run(edit(book(formula), setting))
    assert run(edit(tmp_path / "out.xlsx", NEW_INPUT))[1] == right


def test_an_edit_of_a_frozen_copy_is_seen(book, edit, tmp_path):
    share(book(MACRO), frozen := tmp_path / "frozen.xlsx")
    thaw(frozen, again := tmp_path / "again.xlsx", freeze_again=True)
    assert thaw(again, tmp_path / "out.xlsx").failures == ()
    assert [each.cell for each in thaw(edit(again, NEW_INPUT), tmp_path / "out.xlsx", True).failures] == [
        "B3"
    ]


@pytest.mark.parametrize(("formula", "right"), [(MACRO, "#NAME?"), ("=ROUND(A1/10.1,1)", NEW)])
def test_openpyxl_leaves_no_stale_result(book, run, formula, right):
    workbook = openpyxl.load_workbook(path := book(formula))
    workbook["S"]["A1"] = 1
    workbook.save(path)
    assert run(path)[1] == right


@pytest.mark.parametrize("setting", [{}, MANUAL])
@pytest.mark.parametrize(
    ("formula", "more"),
    [
        (MACRO, {"D1": ("=BETA_BEARING(4,A1/10)", OLD)}),
        ("=MYMACRO(H1)", {"B3": ("=BETA_BEARING(4,B2*A1/5)", OLD)}),
        ("=MYMACRO(C1)", {"C1": ("=MYMACRO(H1)", 1), "D1": ("=BETA_BEARING(4,C1*A1/10)", OLD)}),
        (MACRO, {"D1": ("=BETA_BEARING(4,0.5)", OLD), "D2": ("=D1/A1", OLD / 5)}),
        ("=A1/10*(TODAY()>0)", {"D1": ("=BETA_BEARING(4,A1/10)", OLD)}),
    ],
)
def test_a_holecrack_result_that_moves_casts_doubt(book, edit, run, tmp_path, formula, more, setting):
    path = edit(edit(book(formula, **more), NEW_INPUT), setting)
    right = NEW if setting and "TODAY" in formula else "#NAME?"
    assert [run(source)[1] for source in (path, tmp_path / "out.xlsx")] == [right, right]


def test_a_macro_can_be_vouched_for_after_an_upgrade(book, run, tmp_path):
    done, shown = run(book(MACRO, B3=("=BETA_BEARING(4,B2)", 0.5)))
    assert (shown, "another release's" in done.failures[0].reason) == ("#NAME?", True)
    shown = [run(tmp_path / "out.xlsx", keep_stored=keep)[1] for keep in (None, True, None)]
    assert shown == ["#NAME?", OLD, OLD]


@pytest.mark.parametrize("witness", [("=BETA_BEARING(4,load/10)", OLD), ('=TEXT(load,"0")', "5")])
def test_an_edited_name_casts_doubt(saved, edit, run, witness):
    cells = {"B1": ("=MYMACRO(load)", 0.5), "B3": ("=BETA_BEARING(4,B1)", OLD), "D1": witness}
    assert run(path := saved(cells, {"load": "=5"}))[1] == OLD
    assert run(edit(path, {WORKBOOK: ('"load">5', '"load">1')}))[1] == "#NAME?"


def test_a_seal_tells_a_new_release_from_an_edit(book, run, tmp_path, monkeypatch):
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr("holecrack_xl.headless.formulas.evaluate.call", lambda *_: 0.5)
        assert run(book(MACRO, B3=("=BETA_BEARING(4,B2)", 0.5)))[1] == 0.5
    assert run(tmp_path / "out.xlsx")[1] == OLD


def test_a_result_that_reads_the_clock_is_named_as_unchecked(book, edit, run):
    assert "out of date: S!B1." in run(edit(book("=A1/10*(TODAY()>0)"), NEW_INPUT))[0].warnings[0]


@pytest.mark.parametrize(
    ("formula", "last_change", "new"),
    [("=B1*0.9+A1/100", 1e-3, 5.4), ("=B1/2+A1/20", 1e-6, 5.015)],
)
def test_a_small_edit_of_a_circle_is_seen(book, edit, run, formula, last_change, new):
    assert run(path := edit(book(formula), iterating(last_change)))[1] == OLD
    assert run(edit(path, {SHEET: ('"A1"><v>5<', f'"A1"><v>{new}<')}))[1] == "#NAME?"


@pytest.mark.parametrize(
    "formula",
    [
        "=MROUND(6.05,0.1)/12",  # Excel and LibreOffice 7.4 round it down
        "=MROUND(6.05,0.1)-5.6",  # paper rounds it up
        "=0.5+SIGN(C1-C3+C2)",
        "=0.5+MOD(C3,C1)",
        "=QUOTIENT(C3,C1)/6",
        "=IF(C3-C2-C1=0,0.5,0.1)",
        "=IF(C4*3=1,0.5,0.1)",
        "=CHOOSE(C3/C1,0.1,0.1,0.5)",
    ],
)
def test_another_programs_round_off_costs_no_result(book, run, formula):
    more = {"C1": 0.1, "C2": 0.2, "C3": 0.3, "C4": ("=1/3", 0.333333333333333), "D1": (MACRO, 0.5)}
    done, shown = run(book(formula, D2=("=BETA_BEARING(4,D1)", OLD), **more))
    assert (shown, done.failures, "were kept" in done.assumed) == (OLD, (), True)


@pytest.mark.parametrize(
    "change",
    [
        {"xl/tables/table1.xml": ("F1:F3", "F1:F2")},
        {SHEET: ('<row r="2"', '<row hidden="1" r="2"')},
    ],
)
def test_the_seal_covers_tables_and_hidden_rows(make, edit, run, tmp_path, change):
    def more(book, sheet):
        book.calc_on_load = False
        sheet.add_table("F1:F3", {"name": "Cracks", "data": [[0.5], [0.1]]})
        sheet.write_formula("B1", "=MYMACRO(Cracks[Column1])", None, 0.5)
        sheet.write_formula("B3", "=BETA_BEARING(4,B1)", None, OLD)

    out = tmp_path / "out.xlsx"
    assert [run(make({}, more=more))[1], run(out)[1], run(edit(out, change))[1]] == [OLD, OLD, "#NAME?"]


def test_stored_results_are_not_frozen_after_an_edit(book, edit, run, tmp_path):
    run(edit(book(MACRO), MANUAL))
    share(out := tmp_path / "out.xlsx", frozen := tmp_path / "frozen.xlsx", stored=True)
    assert thaw(frozen, tmp_path / "thawed.xlsx").failures == ()
    with pytest.raises(BadInput, match="has been edited since"):
        share(edit(out, NEW_INPUT), frozen, True, stored=True)


@pytest.mark.parametrize("by_script", [True, False])
def test_a_frozen_copys_flags_tell_a_script_from_a_spreadsheet_program(
    book, edit, parts, tmp_path, by_script
):
    share(book("=MYMACRO(H1)", B3=("=BETA_BEARING(4,B2*A1/5)", OLD)), frozen := tmp_path / "frozen.xlsx")
    found = {name: part.decode() for name, part in parts(frozen).items()}
    checks = next(name for name in found if "checks" in name)
    edit(frozen, {WORKBOOK: re.sub("<!--.*?-->", "", found[WORKBOOK]).replace("4505", "23426")} | NEW_INPUT)
    if by_script:
        calculate(frozen, marked := tmp_path / "marked.xlsx")
        assert b"<v>STALE" in parts(marked)[SHEET]
    else:
        edit(frozen, {checks: ("</f><v>0</v>", "</f><v>1</v>")})
    thaw(frozen, out := tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(out, data_only=True)["S"]["B3"].value == ("#NAME?" if by_script else NEW)
