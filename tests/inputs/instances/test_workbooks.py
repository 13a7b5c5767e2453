"""A workbook reads as it shows on the screen, or is refused."""

import io
import zipfile
from datetime import time, timedelta

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from pebblepush import InputError, InputWarning
from reading import jobs_in, reading_of, rewritten, workbook

HEADER = ["Job", "Hours", "Machines"]
ROWS = [["Plan"], [], HEADER, ["a", 1.5, "m1, m2"], ["b", 1200.0, "m2"]]
JOBS = "a=1.5@m1,m2 b=1200@m2"
MATRIX = [["job", "m1", "m2"], ["z", 5, 5]]
SAVED_BY_A_SPREADSHEET = ' fullCalcOnLoad="1"', ""


def merging(*blocks):
    def change(book):
        for block in blocks:
            book["plan"].merge_cells(block)

    return change


def hiding(title):
    return lambda book: setattr(book[title], "sheet_state", "hidden")


def storing(value):
    return r"</f><v ?/>|</f><v></v>", f"</f><v>{value}</v>"


def test_the_only_sheet_with_jobs_is_read():
    schedule = [["job", "machine"], ["a", "m1"]]
    assert jobs_in(workbook(notes=[["hello"]], done=schedule, plan=ROWS)) == JOBS
    assert jobs_in(workbook(hiding("old"), old=ROWS[:4], plan=ROWS)) == JOBS


@pytest.mark.parametrize("other", [ROWS, MATRIX, [["job", "weight"], ["z", "oops"]]])
def test_several_plausible_sheets_are_a_question(other):
    data = workbook(notes=[["hello"]], other=other, plan=ROWS)
    with pytest.raises(InputError, match=r"choose a sheet with --sheet: 'other', 'plan'$"):
        reading_of(data)
    assert jobs_in(data, sheet="Plan") == JOBS


def test_a_hidden_sheet_is_read_only_by_name():
    data = workbook(hiding("plan"), plan=ROWS)
    with pytest.raises(InputError, match=r"--sheet: 'plan' \(hidden\)"):
        reading_of(data)
    with pytest.raises(InputError, match="no sheet is called 'x'"):
        reading_of(data, sheet="x")
    assert jobs_in(data, sheet="plan") == JOBS


def test_hidden_rows_are_read_with_a_warning():
    data = workbook(lambda book: setattr(book["plan"].row_dimensions[5], "hidden", True), plan=ROWS)
    with pytest.warns(InputWarning, match="hidden rows are read too: 1, from row 5"):
        assert jobs_in(data) == JOBS


def test_numbers_keep_their_digits_as_ids_and_as_weights():
    rows = [HEADER, [10.001, 1.234, 7], [2.0, 1e-7, 7.0], [3, "2,5", 7]]
    assert jobs_in(workbook(plan=rows)) == "10.001=1.234@7 2=1E-7@7 3=2.5@7"


@pytest.mark.parametrize("mac", [False, True])
def test_times_count_in_seconds(mac):
    def change(book):
        book["plan"]["B4"].number_format = "h:mm"
        if mac:
            book.epoch = MAC_EPOCH

    rows = [["job", "time"], ["a", time(0, 2, 36, 500000)], ["b", timedelta(hours=26)], ["c", 1.25]]
    reading = reading_of(workbook(change, plan=rows), machines=2)
    assert reading.instance.to_document()["jobs"] == [
        {"id": "a", "weight": 156.5},
        {"id": "b", "weight": 26 * 3600},
        {"id": "c", "weight": 30 * 3600},
    ]
    assert "durations count in seconds" in reading.description


@pytest.mark.parametrize(
    ("rows", "jobs"),
    [
        ([[3], [4]], "1=3 2=4"),
        ([[3, 4, 5]], "1=3 2=4 3=5"),
        ([[None, "a", 3], [None, "load", 4]], "a=3 load=4"),
        ([["Dauer"], [3], [4]], "1=3 2=4"),
        ([["Week A"], ["a", 3], ["load", 4], ["b", 5]], "a=3 load=4 b=5"),
        ([["Aufgabe", "Dauer"], ["a", 3], ["test", 4]], "a=3 test=4"),
    ],
)
def test_a_sheet_needs_no_known_header(rows, jobs):
    assert jobs_in(workbook(plan=rows), machines=2) == jobs


@pytest.mark.parametrize(
    ("rows", "blocks", "jobs"),
    [
        ([["job", "time", "p", "q"], ["a", 3, "x"]], ["C2:D2"], "a=3@p,q"),
        ([HEADER, ["a", 3, "p q"], ["b", 2]], ["C2:C3"], "a=3@p,q b=2@p,q"),
        ([HEADER, ["a", 3, "p"], [], ["b", 2, "p"]], ["A2:A3", "B2:B3"], "a=3@p b=2@p"),
        (
            [["job", "time", "machine"], ["a", 3, "p"], [None, None, "q"]],
            ["A2:A3", "B2:B3"],
            "a=3@p,q",
        ),
        ([["Jobs"], *MATRIX], ["A1:C1"], "z=5@m1,m2"),
        (
            [HEADER, [None, None, "p", "q"], ["a", 3, None, "x"]],
            ["A1:A2", "B1:B2", "C1:D1"],
            "a=3@q",
        ),
    ],
)
def test_a_merged_block_holds_its_value_throughout(rows, blocks, jobs):
    assert jobs_in(workbook(merging(*blocks), plan=rows)) == jobs


def test_an_escaped_line_break_parts_machines():
    assert jobs_in(workbook(plan=[HEADER, ["a", 3, "p_x000D_\nq"]])) == "a=3@p,q"


FORMULA = workbook(plan=[HEADER, ["a", "=2*3", "p"]])


@pytest.mark.parametrize(
    ("data", "cell"),
    [
        (FORMULA, "B2"),
        (rewritten(FORMULA, storing(0)), "B2"),
        (rewritten(FORMULA, SAVED_BY_A_SPREADSHEET), "B2"),
        (workbook(plan=[HEADER, ["=B2", 3, "p"]]), "A2"),
        (workbook(plan=[["job", "time", "p", "q"], ["a", 3, "x", "=C2"]]), "D2"),
        (workbook(plan=[["job", "time", "saw", "mill"], ["a", 3, "x", "=C2"]]), "D2"),
        (workbook(plan=[["job", "time", "p", "=A9"], ["a", 3, "x", "x"]]), "D1"),
        (workbook(plan=[["a", "=1+1"], ["b", 3]]), "B1"),
    ],
    ids=range(8),
)
@pytest.mark.parametrize("machines", [None, 2])
def test_a_formula_without_a_value_is_refused(data, cell, machines):
    with pytest.raises(InputError, match=f"'plan'.*cell {cell}: .*never calculated.*save it"):
        reading_of(data, machines=machines)


@pytest.mark.filterwarnings("error")
def test_a_formula_that_a_spreadsheet_calculated_is_read():
    assert jobs_in(rewritten(FORMULA, storing(6), SAVED_BY_A_SPREADSHEET)) == "a=6@p"
    marks = workbook(plan=[["job", "time", "p", "q"], ["a", 3, "x", '=""']])
    empty_text = '<c r="D2">', '<c r="D2" t="str">'
    assert jobs_in(rewritten(marks, empty_text, SAVED_BY_A_SPREADSHEET)) == "a=3@p"


def test_a_stored_value_that_may_be_stale_is_read_with_a_warning():
    with pytest.warns(InputWarning, match="cell B2: the workbook asks to be recalculated"):
        assert jobs_in(rewritten(FORMULA, storing(6))) == "a=6@p"
    with pytest.warns(InputWarning, match="cell B2: every formula is stored as 0"):
        assert jobs_in(rewritten(FORMULA, storing(0), SAVED_BY_A_SPREADSHEET)) == "a=0@p"


def test_a_formula_in_a_column_that_is_not_used_does_no_harm():
    assert jobs_in(workbook(plan=[[*HEADER, "Double"], ["a", 3, "p", "=2*B2"]])) == "a=3@p"


def test_a_damaged_or_oversized_workbook_is_refused(monkeypatch):
    with pytest.raises(InputError, match="not a readable xlsx"):
        reading_of(workbook(plan=ROWS)[:900])
    with pytest.raises(InputError, match="more cells than the limit"):
        reading_of(rewritten(workbook(merging("A1:B1"), plan=ROWS), ("A1:B1", "A1:XFD1048576")))
    monkeypatch.setattr("pebblepush.inputs.syntax.workbooks.MAX_FILE_BYTES", 2**20)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(2**21))
    with pytest.raises(InputError, match="unpacks to more"):
        reading_of(stream.getvalue())


@pytest.mark.parametrize(
    "rows",
    [
        [["Hours"], [5], [3], ["=SUM(A2:A3)"]],
        [["Job", "Hours"], ["a", 5], ["b", 3], ["This week", "=SUBTOTAL(9,$B$2:$B$3)"]],
    ],
)
def test_the_sum_of_a_column_is_no_job(rows):
    data = rewritten(workbook(plan=rows), storing(8), SAVED_BY_A_SPREADSHEET)
    with pytest.raises(InputError, match=r"row 4, .*its formula adds up the column"):
        reading_of(data, ".xlsx", machines=2)


def test_the_sum_of_a_row_is_a_weight():
    rows = [["Job", "Cut", "Weld", "Hours"], ["a", 5, 3, "=SUM(B2:C2)"]]
    data = rewritten(workbook(plan=rows), storing(8), SAVED_BY_A_SPREADSHEET)
    assert jobs_in(data, ".xlsx", machines=2) == "a=8"
