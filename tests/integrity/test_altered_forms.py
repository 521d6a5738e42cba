from io import BytesIO

import pytest
from pypdf import PdfReader

from forms.events import end_form, record_read_back
from tests.railway import issue, open_a_post

BADGE = '<span class="badge error">Seal mismatch'
ALTERATIONS = {
    "its train": "UPDATE forms_issuedform SET train = '4712'",
    "an event removed": "DELETE FROM forms_formevent",
    "an event changed": "UPDATE forms_formevent SET by_name = 'nobody'",
    "its definition": "UPDATE forms_definition SET content = content || ' ' WHERE code = 'oi-3'",
}


@pytest.fixture
def issued(client, signaller):
    open_a_post()
    client.force_login(signaller)
    record_read_back(form := issue(signaller), by=signaller, receiver="driver")
    return form


def pages_of(issued):
    return [issued.get_absolute_url(), "/forms/live/", "/forms/register/"]


@pytest.mark.parametrize("alteration", ALTERATIONS)
def test_an_altered_form_is_marked_wherever_it_is_shown(client, issued, sql, alteration):
    sql(ALTERATIONS[alteration])
    for path in pages_of(issued):
        assert BADGE in (page := client.get(path).text) and "do not rely on this page" in page, path
    assert "seal mismatch" in client.get("/forms/register.csv").text
    assert client.get("/health").json() == {"status": "seal mismatch", "mismatches": 1, "problems": []}


def test_it_is_marked_on_paper_until_it_is_put_right(client, issued, sql):
    sql(ALTERATIONS["its train"])
    pdf = client.get(f"/forms/register/{issued.pk}.pdf").content
    assert "SEAL MISMATCH" in PdfReader(BytesIO(pdf)).pages[0].extract_text()
    sql("UPDATE forms_issuedform SET train = '4711'")
    end_form(issued, "completed", by=issued.issued_by)
    assert not any("mismatch" in client.get(path).text for path in [*pages_of(issued), "/health"])


def test_the_board_says_when_an_order_has_vanished(client, issued, sql):
    sql("DELETE FROM forms_formevent")
    sql("DELETE FROM forms_issuedform")
    assert "An order may be missing from this board" in client.get("/forms/live/").text


def test_an_altered_definition_warns_the_issuer_and_prints_no_blank(client, issued, sql):
    sql(ALTERATIONS["its definition"])
    assert "do not rely on this page" in client.get("/forms/oi-3/fill").text
    assert client.get("/forms/oi-3/blank.pdf").status_code == 400
    assert "mismatch" not in client.get("/forms/oi-1/fill").text
