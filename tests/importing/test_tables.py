from datetime import date
from io import BytesIO

import pytest
from openpyxl import Workbook

from rulebook.files.spreadsheet_text import write_csv
from rulebook.refusals import Refused
from tests.importing.reading import numbers, read, sketch

RULES = ["1.1 clause [Driver, Guard] Arrêt à 5 m.", "1.10 clause Go."]


def workbook(*rows, formats=None):
    book, out = Workbook(), BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('number,roles,text\n1.1,"Driver, Guard",Arrêt à 5 m.\n1.10,,Go.', "utf-8"),
        (
            "Yard rules;;\r\n;;\r\nRule Text;ROLE(S);No.\r\nArrêt à 5 m.;Driver|Guard;1.1\r\n;;\r\nGo.;;1.10\r\n",
            "cp1252",
        ),
        ("Numero\tRuoli\tTesto\n1.1\tDriver / Guard\tArrêt à 5 m.\n1.10\t\tGo.", "utf-16"),
        ('sep=|\nnumber|roles|text\n"=""1.1"""|Driver; Guard| Arrêt à 5 m. \n\'1.10||Go.', "utf-8-sig"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(text, encoding):
    assert sketch(text.encode(encoding), "rules.csv") == RULES


def test_a_table_saved_as_txt_is_read_by_its_header():
    assert sketch("Text\tRole\tNo.\nStop.\tGuard\t7".encode("utf-16"), "rules.txt") == ["7 clause [Guard] Stop."]


def test_a_workbook_keeps_numbers_as_excel_shows_them():
    data = workbook(
        ["Yard rules"], [], ["Number", "Text"], ["1.1", "a"], [1.1, "b"], [2736, "c"], formats={"A5": "0.00"}
    )
    assert numbers(data, "rules.xlsx") == ["1.1", "1.10", "2736"]


@pytest.mark.parametrize(
    ("data", "filename", "message"),
    [
        (
            workbook(["number", "text"], [date(2027, 10, 1), "a"]),
            "a.xlsx",
            r"turned cell A2 into a date \(2027-10-01\)",
        ),
        ("text,number\na,1.9\nb,01-Oct", "a.csv", "turned cell B3 into a date"),
        (
            workbook(["number", "text"], [1.9, "a"], [1.1, "b"]),
            "a.xlsx",
            "holds cell A3 as 1.1, which may have been 1.10",
        ),
        (workbook(["number", "text"], ["1", "=A2"]), "a.xlsx", "formula without a result in cell B2"),
        ("number,text\n1,a\n1,b", "a.csv", "1 is used twice: row 2 and row 3"),
        ("number,words\n1,a", "a.csv", "has no column “text”"),
        ("number,text\n1,Stop, then go", "a.csv", "Row 2 has more cells than the header"),
        ('number,text\n1,"Stop\n2,Go', "a.csv", "Row 2 has a quotation mark that is not closed"),
        ("number,kind,text\n1,law,a", "a.csv", "“law” in cell B2 is not a kind"),
        ("number,parent,text\n1,9,a", "a.csv", "the parent “9” is not in the file"),
        ("number,parent,text\n1,2,a\n2,1,b", "a.csv", "go round in a circle"),
        ("number,text\n", "a.csv", "holds no rules"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_a_spoilt_table_is_refused_with_its_place(data, filename, message):
    with pytest.raises(Refused, match=message):
        read(data, filename)


def test_without_parents_the_numbers_give_the_nesting():
    source = "number,title,text\n1,Yards,\n1.1,,Stop.\n1.1.1,,Deleted\n2,Sheds,\nS.7,,Sweep."
    assert sketch(source, "a.csv") == [
        "1 heading Yards",
        "  1.1 clause Stop.",
        "    1.1.1 clause (deleted)",
        "2 heading Sheds",
        "  S.7 clause Sweep.",
    ]


def test_a_title_and_an_unknown_column_are_reported():
    remarks = read("Yard rules\nnumber,text,owner\n1,Stop.,Operations", "a.csv").remarks
    assert [(remark.place, remark.source) for remark in remarks] == [
        ("row 1", "Yard rules"),
        ("column C", "owner\nOperations"),
    ]


def test_csv_stays_text_in_a_spreadsheet():
    assert (
        write_csv([["=1+1", "- stop", "@a", "1.10", "007", "2736", "4.2"]])
        == "\ufeff'=1+1,'- stop,'@a,'1.10,'007,2736,4.2\r\n"
    )
