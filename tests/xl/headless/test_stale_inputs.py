"""A script changes an input and leaves the stored results: no holecrack result is made of a stale one.

BETA_BEARING(4, c) is 0.5333 at c = 0.5 and 1.1023 at c = 0.1, from Harter's table. A1 goes from 5 to 1.
"""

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
        ({"D1": ("=BETA_BEARING(4,A1/10)", 0.5)}, {}),  # from another release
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
