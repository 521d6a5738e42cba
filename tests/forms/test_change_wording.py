from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from forms import loading
from forms.catalogue import find_form
from forms.issuing import issue_form
from forms.loading import add_definition, load_builtin_definitions, preview_definition
from forms.models import Definition, Wording
from forms.paper.pdfs import blank_pdf
from forms.wording import change_wording, read_wording, wording_csv
from rulebook.refusals import Refused
from tests.forms.examples import builtin, pages_of

MARCH = date(2027, 3, 1)
NATIONAL = """\
code: oi-22
base: instruction
number: 22
title: Operational Instruction 22
subject: Sound the horn
body:
  - tick: 22.10
    text: Sound the horn from km {22.11}.
    blanks:
      22.11: {type: km, label: start}
  - use: speed
constraints:
  - all_of: 22.10
"""


def test_approved_wording_prints_from_its_date_and_drops_the_footer(post, administrator):
    change_wording("oi-5", {"x.41": "Keep <i>under</i> {x.42} km/h %s."}, MARCH, by=administrator, reason="Memo 4")
    before, after = (pages_of(blank_pdf(find_form("oi-5", day, by=None)))[0] for day in (date(2027, 2, 28), MARCH))
    assert ("Do not exceed" in before, "Built-in wording" in before) == (True, True)
    assert ("Keep <i>under</i> x.42 km/h %s." in after, "Built-in wording" in after) == (True, False)
    assert [(h.history_user, h.history_change_reason) for h in Wording.history.all()] == [(administrator, "Memo 4")]


def test_new_texts_are_laid_over_those_in_force(post):
    change_wording("oi-3", {"3.10": "Stay.", "3.15": "Finish."}, MARCH, by=None)
    version = change_wording("oi-3", {"3.20": "Erase.", "3.15": ""}, MARCH, by=None)
    assert version.approved_texts == {"3.10": "Stay.", "3.20": "Erase."}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x.41,Slow down.", r"w.csv, row 2: x.41 lacks the blank \{x.42\}"),
        ("x.90,Look\nx.41,{x.42} {reason}", r"row 3: x.41 invents the blank \{reason\}"),
        ("x.41,{x.42} {x.42}", "repeats the blank"),
        ("x.41,{x.42} {{ user }}", r"invents the blank \{ user \}"),
        ("x.99,Stop", "“x.99” is not a key of oi-5"),
        ("x.90,One\nx.90,Two", "x.90 is given twice"),
        ("", "has a header and no texts"),
    ],
)
def test_wording_that_does_not_fit_is_refused_with_its_row(rows, message):
    with pytest.raises(Refused, match=message):
        read_wording(builtin("oi-5"), f"key,text\n{rows}\n".encode(), "w.csv")


@pytest.mark.parametrize("code", ["oi-1", "m40-telec-1", "marker-board"])
def test_exported_wording_loads_back_the_same(code):
    form = builtin(code)
    assert read_wording(form, wording_csv(form).encode(), "w.csv") == form.wording


def test_only_an_administrator_changes_wording_or_definitions(post, signaller):
    with pytest.raises(PermissionDenied):
        change_wording("oi-3", {"3.10": "Stay."}, MARCH, by=signaller)
    with pytest.raises(PermissionDenied):
        add_definition(NATIONAL, MARCH, by=signaller)


def test_a_national_form_needs_no_python(post):
    add_definition(NATIONAL, date(2020, 1, 1), by=None)
    issued = issue_form("oi-22", {"A": "1", "22.10": "3,5", "22.41": 30}, post="NB", by=None, at_standstill=True)
    assert issued.summary == "Sound the horn from km 3+500. Do not exceed 30 km/h."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("type: km", "type: miles", "Line 10: type cannot be “miles”"),
        ("{22.11}", "{22.12}", r"Line 8: “22.10” has the blank \{22.12\}"),
        ("all_of: 22.10", "all_of: 22.1", "Line 13: there is no tick or blank “22.1”"),
        ("use: speed", "use: ../oi-1", "Line 11: there is no block"),
        ("use: speed", "use: instruction", "Line 11: “instruction” has no body"),
        ("subject:", "colour:", "Line 5: “colour” is not a key of a definition"),
        ("subject:", "title:", "Line 5: “title” is given twice"),
        ("subject: ", "subject: !!python/name:os.system ", "Line 5: YAML aliases and tags are not read"),
        ("subject: Sound the horn", "subject: *title", "Line 5: YAML aliases"),
        ("    blanks:", "   blanks:", "Line 9: this is not valid YAML"),
        ("number: 22", "number: 12", "Line 3: national forms start at 21"),
        ("code: oi-22", "code: oi-1", "Line 1: national forms start at 21"),
        ("code: oi-22", "code: register", "Line 1: the code “register” is the name of a page"),
        ("Sound the horn\n", "[" * 50, "Line 5: this is nested more than 12 deep"),
    ],
)
def test_a_faulty_definition_is_refused_with_its_line(old, new, message):
    with pytest.raises(Refused, match=message):
        preview_definition(NATIONAL.replace(old, new, 1), by=None)


def test_an_upgrade_keeps_approved_wording_and_says_so_when_it_no_longer_fits(post, monkeypatch):
    change_wording("oi-3", {"3.10": "Stay.", "3.15": "Finish."}, date(2020, 1, 1), by=None)
    assert load_builtin_definitions() == 0
    content = Definition.objects.get(code="oi-3").content.replace("3.15", "3.16")
    monkeypatch.setattr(loading, "builtin_definitions", lambda: [("oi-3", content, "")])
    assert load_builtin_definitions() == 1
    version = find_form("oi-3", by=None)
    assert (version.approved_texts, version.has_builtin_wording) == ({"3.10": "Stay."}, True)


def test_an_administrator_loads_and_edits_wording_on_its_page(client, post, administrator):
    client.force_login(administrator)
    file = SimpleUploadedFile("w.csv", "Key;Text\r\n3.10;Bliv stående.\r\n".encode("cp1252"))
    page = client.post("/forms/oi-3/wording", {"load": "", "file": file, "valid_from": "2020-01-01"}, follow=True)
    edit = {"seen": page.context["version"].stamp, "valid_from": "2020-01-01"}
    refused = client.post("/forms/oi-3/wording", edit | {"text:x.95": "More, and no blank"})
    assert (refused.status_code, "More, and no blank" in refused.text) == (400, True)
    client.post("/forms/oi-3/wording", edit | {"text:3.15": "Afslut."})
    assert "Someone changed this wording" in client.post("/forms/oi-3/wording", edit | {"text:3.20": "Slet."}).text
    assert find_form("oi-3", by=None).approved_texts == {"3.10": "Bliv stående.", "3.15": "Afslut."}


def test_an_uploaded_definition_is_previewed_before_it_is_stored(client, post, administrator):
    client.force_login(administrator)
    preview = client.post("/forms/upload/", {"file": SimpleUploadedFile("f.yaml", NATIONAL.encode()), "save": ""})
    assert ("Put it in use" in preview.text, Definition.objects.filter(code="oi-22").exists()) == (True, False)
    saved = client.post("/forms/upload/", {"source": NATIONAL, "save": "", "valid_from": "2999-01-01"}, follow=True)
    assert "This is the form as on 2999-01-01" in saved.text
    assert client.get("/forms/oi-22/fill").status_code == 404
