import csv
import json
import re
from datetime import date
from io import BytesIO

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader

from forms.catalogue import find_form
from forms.events import end_form
from forms.paper.pdfs import blank_pdf, book_pdf, draft_pdf, issued_pdf, pad_pdf
from forms.paper.sheets import draft_sheet
from forms.posts import save_post
from forms.register import entries
from forms.wording import change_wording, read_wording
from tests.forms.examples import EXAMPLES, pages_of

pytestmark = pytest.mark.usefixtures("post")


def version(code):
    return find_form(code, by=None)


def squeezed(text):
    return "".join(text.split())


@pytest.mark.parametrize("code", EXAMPLES)
def test_every_form_keeps_to_one_a4_sheet_and_is_marked_as_not_issued(code):
    pages = PdfReader(BytesIO(draft_pdf(version(code), EXAMPLES[code]))).pages
    assert [(round(p.mediabox.width), round(p.mediabox.height)) for p in pages] == [(595, 842)] * (
        1 + ("telec" in code)
    )
    assert all("NOT ISSUED" in page.extract_text() for page in pages)


def test_the_command_prints_values_as_text_with_their_accents(tmp_path):
    data = EXAMPLES["oi-1"] | {"C": "Łódź Żabieniec", "D": "Ærøskøbing", "x.95": "<b>Forlì</b> {{ 1 }}"}
    (tmp_path / "data.json").write_text(json.dumps(data)[:-1] + ', "1.47.1": 15.970}', "utf-16")
    call_command("print_form", "OI-1", "--data", tmp_path / "data.json", "-o", tmp_path / "out.pdf")
    (page,) = pages_of((tmp_path / "out.pdf").read_bytes())
    for text in ("Łódź Żabieniec", "Ærøskøbing", "<b>Forlì</b> {{ 1 }}", "15+970", "x.41", "Built-in wording"):
        assert text in page


@pytest.mark.parametrize(
    ("code", "data", "message"),
    [
        ("oi-10", "{}", "There is no form “oi-10” .* The forms are: oi-1, oi-2,"),
        ("oi-1", '{\n"A": }', "line 2: this is not valid JSON"),
        ("oi-1", "[]", "must hold one object"),
        ("oi-1", '{"A": "1", "A": "2"}', "“A” is given twice"),
        ("oi-1", '{"A": "1", "colour": "red"}', "no field “colour”. Its keys are: A, B,"),
    ],
)
def test_the_command_refuses_bad_input_and_writes_nothing(tmp_path, code, data, message):
    (tmp_path / "data.json").write_text(data)
    with pytest.raises(CommandError, match=message):
        call_command("print_form", code, "--data", tmp_path / "data.json", "-o", tmp_path / "out.pdf")
    assert not (tmp_path / "out.pdf").exists()


def test_long_text_continues_on_a_marked_page_and_loses_no_word(issue):
    words = [f"w{number}" for number in range(400)]
    full = dict.fromkeys(("C", "x.43", "x.44", "x.45", "x.46"), "Wide " * 24)
    first, second = pages_of(issued_pdf(issue("oi-1", full | {"x.95": " ".join(words)})))
    assert ("continues on the continuation page" in first, "Unique identification NB-0001" in first) == (True, True)
    assert "Continuation: Operational Instruction 1 NB-0001" in second
    assert re.findall(r"w\d+", first + second) == words


def test_the_unused_alternative_is_struck_out_and_an_unused_line_ruled_through(client, issue, signaller):
    issued = issue("m40-telec-1", {"A2": {"side": "destra", "towards": "Forlì"}, "G": "Fermarsi al ponte."})
    client.force_login(signaller)
    html = client.get(issued.get_absolute_url()).text
    assert (html.count("<s>SINISTRA</s>"), html.count("<s>DCO</s>"), html.count("spare void")) == (1, 3, 1)
    assert ('item-code">G<' in html, 'item-code">H<' in html) == (True, False)


def test_a_revoked_or_annulled_form_prints_marked_so(issue, signaller):
    revoked, annulled = issue("oi-3"), issue("oi-3")
    issue("oi-4")
    end_form(annulled, "annulled", by=signaller, reason="Wrong train")
    texts = [pages_of(issued_pdf(entries().get(pk=each.pk)))[0] for each in (revoked, annulled)]
    assert re.search("REVOKED .* by Operational Instruction 4 NB-0003", texts[0])
    assert re.search("ANNULLED .* Reason: Wrong train", texts[1])


def test_a_reprint_has_the_same_content_whatever_has_changed_since(issue, signaller, set_clock):
    issued = issue("oi-3")
    before = pages_of(issued_pdf(issued))
    change_wording("oi-3", {"3.10": "Do not move."}, date(2020, 1, 1), by=None)
    save_post("NB", "Northby Junction", "Asia/Tokyo", by=None)
    signaller.username = "renamed"
    signaller.save()
    set_clock("2040-01-01")
    assert pages_of(issued_pdf(entries().get())) == before
    assert ("Remain at standstill where you are." in before[0], "NOT ISSUED" in before[0]) == (True, False)


def test_unused_items_may_be_hidden(issue):
    (page,) = pages_of(issued_pdf(issue("oi-1"), hides_unused=True))
    assert ("1.10" in page, "x.25" in page, "x.43" in page) == (True, False, False)


def test_a_pad_a_fillable_blank_and_the_book():
    assert len(PdfReader(BytesIO(pad_pdf(version("oi-3"), 12))).pages) == 12
    fields = PdfReader(BytesIO(blank_pdf(version("oi-4"), True))).get_fields()
    assert sorted(fields) == ["4_10", "4_11", "A", "B", "C", "D", "V", "W", "Y", "Z", "x_95", "x_96"]
    pages = pages_of(book_pdf([version("oi-3"), version("m40-telec-2")], date(2027, 3, 1)))
    assert re.search(r"Remain at standstill[ .]+3 M.40 TELEC/2 Blocco radio[ .]+5", pages[0])
    assert ("J Juliett W Whiskey" in pages[0], "A train must not move" in pages[1]) == (True, True)
    assert ("Ordine per il macchinista" in pages[4], "Guida alla compilazione" in pages[5]) == (True, True)


def test_a_long_word_is_not_parted_between_pages():
    sheet = draft_sheet(version("oi-3"), {"x.95": True, "x.96": "Call " + "9" * 500})
    assert sheet.continued == [("x.96 (additional instructions)", "9" * 500)]


def test_the_official_wording_prints_letter_for_letter(samples):
    path = samples / "m40-telec-1-wording.csv"
    texts = read_wording(version("m40-telec-1").form, path.read_bytes(), path.name)
    front, back = pages_of(blank_pdf(change_wording("m40-telec-1", texts, date(2020, 1, 1), by=None)))
    for row in csv.DictReader(path.read_text("utf-8").splitlines()):
        expected = re.sub(r"\{\w+\}", "", row["text"].replace("{side}", "SINISTRA/DESTRA"))
        assert squeezed(expected) in squeezed(back if row["key"].startswith("guide") else front)
    assert "Built-in" not in front + back
