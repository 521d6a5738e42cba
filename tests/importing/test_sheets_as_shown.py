"""Struck, raised, merged, hidden and error cells are honoured or named, and so is a guessed encoding."""

from io import BytesIO, StringIO

import pytest
from django.core.management import call_command
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from openpyxl.worksheet.filters import FilterColumn
from pypdf import PdfReader

from forms.loading import load_builtin_definitions
from rulebook.files.decoding import decode_and_tell
from rulebook.files.spreadsheet_text import write_csv
from rulebook.refusals import Refused
from rulebook.staff.lists import Known, read_staff_list
from tests.importing.reading import read, texts, warnings

HEADER = ["number", "roles", "text"]


def struck(words):
    return TextBlock(InlineFont(strike=True), words)


def raised(words):
    return TextBlock(InlineFont(vertAlign="superscript"), words)


def sheet_of(*rows, merged=()):
    sheet = Workbook().active
    for row in rows:
        sheet.append([CellRichText(cell) if isinstance(cell, list) else cell for cell in row])
    for cells in merged:
        sheet.merge_cells(cells)
    return sheet


def saved(sheet):
    sheet.parent.save(out := BytesIO())
    return out.getvalue()


def rules_in(sheet):
    return read(saved(sheet), "rules.xlsx")


def doubts(manuscript):
    return [(rule.content.number, doubt.cause, doubt.place) for rule in manuscript.rules for doubt in rule.doubts]


def staff_in(sheet):
    return read_staff_list(saved(sheet), "staff.xlsx", Known(None, (), ()), None)


def test_struck_and_raised_words_stay_so():
    sheet = sheet_of(
        HEADER,
        ["A.1", "", ["You must ", struck("not "), "whistle."]],
        ["A.2", "", "Couple on the move.\n- slowly"],
        ["A.3", "", ["Run at 40", raised("1"), " km/h."]],
        ["A.4", [struck("Guard,"), " Driver"], ["Run at ", struck("1"), "25."]],
    )
    sheet["C3"].font = Font(strike=True)
    manuscript = rules_in(sheet)
    assert list(texts(manuscript).values()) == [
        "You must ~~not~~ whistle.",
        "~~Couple on the move.~~\n- ~~slowly~~",
        "Run at 40<sup>1</sup> km/h.",
        "Run at <s>1</s>25.",
    ]
    assert manuscript.rules[3].content.roles == ("Driver",)
    assert [place for _, _, place in doubts(manuscript)] == ["cell C2", "cell C3", "cell B5", "cell C5"]
    assert [place for place, _ in warnings(manuscript)] == ["cell C2", "cell C3", "cell B5", "cell C5"]


def test_a_merged_role_is_for_each_of_its_rows_and_a_merged_number_is_one_rule():
    rows = ["A.1", "Signaller", "Set it."], ["A.2", "", "Lock it."], ["A.3", "Driver", "Stop."], ["", "Guard", "Look."]
    manuscript = rules_in(sheet_of(HEADER, *rows, merged=["B2:B3", "A4:A5"]))
    assert [(rule.content.roles, rule.content.text) for rule in manuscript.rules] == [
        (("Signaller",), "Set it."),
        (("Signaller",), "Lock it."),
        (("Driver", "Guard"), "Stop.\n\nLook."),
    ]
    assert doubts(manuscript) == [("A.3", "cell", "cell B4")]


def test_a_cell_merged_across_columns_is_named():
    assert doubts(rules_in(sheet_of(HEADER, ["A.1", "Stop here"], merged=["B2:C2"]))) == [("A.1", "cell", "cell B2")]


def test_a_hidden_row_is_left_out_and_a_filtered_one_is_kept_and_both_are_named():
    sheet = sheet_of(HEADER, ["A.1", "", "Stop."], ["A.2", "", "Ride on the step."])
    sheet.row_dimensions[3].hidden = True
    hidden = rules_in(sheet)
    assert (list(texts(hidden)), doubts(hidden)) == (["A.1"], [("A.1", "hidden", "row 3")])
    assert warnings(hidden) == [("row 3", "This row is hidden, and was left out.")]
    sheet.auto_filter.ref, sheet.auto_filter.filterColumn = "A1:C3", [FilterColumn(0)]
    filtered = rules_in(sheet)
    assert (list(texts(filtered)), [place for place, _ in warnings(filtered)]) == (["A.1", "A.2"], ["row 3"])


def test_a_hidden_sheet_is_left_out_and_a_hidden_column_is_named():
    sheet = sheet_of(HEADER, ["A.1", "Driver", "Stop."])
    sheet.column_dimensions["B"].hidden = True
    old = sheet.parent.copy_worksheet(sheet)
    old.title, old.sheet_state, old["A2"] = "Old", "hidden", "A.0"
    manuscript = rules_in(sheet)
    assert (list(texts(manuscript)), [place for place, _ in warnings(manuscript)]) == (
        ["A.1"],
        ["column B", "sheet Old"],
    )


@pytest.mark.parametrize(
    ("value", "form", "shown"),
    [(0.65, "0%", "65%"), (40, '0" km/h"', "40 km/h"), (0.125, "0%", "12.5%"), (7, "000", "007")],
)
def test_a_number_has_the_unit_that_its_format_shows(value, form, shown):
    sheet = sheet_of(HEADER, ["A.1", "", value])
    sheet["C2"].number_format = form
    assert texts(rules_in(sheet)) == {"A.1": shown}


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#BEZUG!", "#DIV/0!", "#NAME?", "#######"])
def test_an_error_in_a_csv_file_is_refused_with_its_cell_unless_we_wrote_it_as_text(error):
    with pytest.raises(Refused, match="cell A3"):
        read(f"number,text\n1,Stop.\n{error},Look.", "a.csv")
    assert texts(read(write_csv([("number", "text"), ("1", error)]), "a.csv")) == {"1": error}


@pytest.mark.parametrize("name", ["a.csv", "a.txt"])
def test_headers_may_be_spelt_as_in_a_database(name):
    assert texts(read("rule_num,rule_text\nB.1,Stop.\nB.2,Look.", name)) == {"B.1": "Stop.", "B.2": "Look."}


def test_merged_cells_of_a_staff_list_are_for_each_of_their_rows():
    rows = ["m1", "Driver", "North"], ["m2"], ["m3", "Guard", "South"], ["", "Shunter"]
    people, remarks = staff_in(sheet_of(["user", "roles", "depot"], *rows, merged=["B2:B3", "C2:C3", "A4:A5"]))
    assert [(person.username, person.roles, person.areas) for person in people] == [
        ("m1", ["Driver"], ["North"]),
        ("m2", ["Driver"], ["North"]),
        ("m3", ["Guard", "Shunter"], ["South"]),
    ]
    assert remarks == []


def test_a_staff_list_names_its_hidden_rows_and_refuses_struck_words():
    sheet = sheet_of(["user", "roles"], ["m1", "Driver"], ["m2", "Guard"])
    sheet.row_dimensions[3].hidden = True
    people, remarks = staff_in(sheet)
    assert (len(people), remarks) == (1, ["In row 3: This row is hidden, and was left out."])
    sheet["B2"].font = Font(strike=True)
    with pytest.raises(Refused, match="“Driver” is struck out in cell B2"):
        staff_in(sheet)


def test_a_guessed_encoding_is_told_however_much_else_is():
    titles = "".join(f"Title {count}\n" for count in range(12))
    _, remarks = read_staff_list(f"{titles}user,name\nm1,Zoë".encode("cp1252"), "a.csv", Known(None, (), ()), None)
    assert "cp1252" in remarks[-1]
    manuscript = read("number,text\n1,Stop.\n2,Am Überweg halten.".encode("cp1252"), "a.csv")
    assert doubts(manuscript) == [("2", "encoding", "the file")]


@pytest.mark.parametrize(
    ("words", "code_page"),
    [
        ('{"C": "Łęczna"}', "cp1250"),
        ("Vlak zastaví před návěstidlem.", "cp1250"),
        ("A fine of £20 is due at the Café.", "cp1252"),
        ("Поезд должен остановиться перед сигналом.", "cp1251"),
        ("列車は信号機の手前で停止しなければならない。運転士は指令員に連絡する。", "cp932"),
        ("列车必须在信号机前停车，司机应当立即向车站值班员报告情况。", "gb18030"),
    ],
)
def test_the_likely_code_page_is_guessed(words, code_page):
    assert decode_and_tell(words.encode(code_page)) == (words, code_page)


@pytest.mark.django_db
def test_print_form_tells_a_guessed_encoding(tmp_path):
    load_builtin_definitions()
    typed = '{"A": "20", "C": "Łęczna", "1.10": true, "1.11.2": "S 4"}'
    (data := tmp_path / "data.json").write_bytes(typed.encode("cp1250"))
    call_command("print_form", "oi-1", "--data", data, "-o", tmp_path / "x.pdf", stderr=(said := StringIO()))
    assert "read as cp1250" in said.getvalue()
    assert "Łęczna" in PdfReader(tmp_path / "x.pdf").pages[0].extract_text()
