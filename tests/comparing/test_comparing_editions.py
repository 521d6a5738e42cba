import json
from io import BytesIO

import docx
import pytest
from django.core.management import CommandError, call_command

from tests.books import draft, publish


@pytest.fixture
def amended(book):
    changes = {
        "OR.DEF.1": "Run at 25 km/h.",
        "OR.DEF.3": None,
        "103": {"roles": ("Signaller",)},
        "104": {"number": "114"},
    }
    publish(book, "2021-01-01", changes | {"106": "Rest <b."})
    return book


def compared(capsys, *arguments):
    call_command("compare_editions", "RB", "1", "2", *arguments)
    return capsys.readouterr().out


def test_json_lists_each_change_with_its_redline(amended, capsys):
    changes = json.loads(compared(capsys, "--format", "json"))["changes"]
    assert [(change["number"], change["type"]) for change in changes] == [
        ("OR.DEF.1", "changed"),
        ("OR.DEF.3", "deleted"),
        ("103", "changed"),
        ("114", "renumbered"),
        ("106", "added"),
    ]
    assert changes[0]["redline"] == [["equal", "Run at "], ["delete", "40"], ["insert", "25"], ["equal", " km/h."]]
    assert changes[0]["alerts"] == [{"what": "quantity", "old": "40 km/h", "new": "25 km/h"}]
    assert changes[2]["details"] == [{"what": "roles", "old": "Driver", "new": "Signaller"}]


def test_a_role_sees_its_own_changes_and_the_rules_that_left_it(amended, capsys):
    changes = json.loads(compared(capsys, "--format", "json", "--role", "driver"))["changes"]
    assert [change["number"] for change in changes] == ["OR.DEF.1", "103", "106"]


def test_markdown_shows_words_and_roles_struck_and_inserted(amended, capsys):
    markdown = compared(capsys, "--format", "markdown")
    assert "## OR.DEF.1 (changed)\n\nRun at ~~40~~<ins>25</ins> km/h.\n" in markdown
    assert "*Roles:* ~~Driver~~ <ins>Signaller</ins>" in markdown
    assert "<ins>Rest \\<b.</ins>" in markdown


def test_word_and_pdf_are_written_to_a_file(amended, capsys, tmp_path):
    compared(capsys, "--format", "docx", "-o", str(tmp_path / "changes.docx"))
    compared(capsys, "--format", "pdf", "-o", str(tmp_path / "changes.pdf"))
    assert docx.Document(BytesIO((tmp_path / "changes.docx").read_bytes())).element.xpath("//w:delText[text()='40']")
    assert (tmp_path / "changes.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(CommandError, match="name a file for it with -o"):
        compared(capsys, "--format", "pdf")


def test_an_unknown_edition_is_refused_with_the_labels_that_exist(book, capsys):
    with pytest.raises(CommandError, match=r"RB has no edition “2”\. Its editions are: "):
        compared(capsys)


def test_a_reader_downloads_the_comparison_and_reads_the_notice(amended, client, driver):
    client.force_login(driver)
    download = client.get("/books/RB/compare/download?old=1&new=2&format=json")
    assert download["Content-Disposition"] == 'attachment; filename="rb-changes-1-to-2.json"'
    assert json.loads(download.getvalue())["roles"] == ["Driver"]
    page = client.get("/books/RB/notice").content.decode()
    assert "Rule OR.DEF.3 is deleted." in page
    assert "<p>Rest &lt;b.</p>" in page
    assert b"Rule OR.DEF.3 is deleted." in client.get("/books/RB/compare/download?format=notice").getvalue()
    assert client.get("/books/RB/compare/download?format=pdf").url.endswith(
        "document=changes&edition=2&old=1&role=Driver"
    )
    assert client.get("/books/RB/compare/download?format=exe").status_code == 400


@pytest.mark.parametrize(
    "address", ["notice?old=1&new=2", "notice?old=2&new=1", "compare/download?old=1&new=2&format=json"]
)
def test_a_draft_is_compared_only_for_those_who_may_see_drafts(book, client, driver, author, address):
    draft(book, "2099-01-01", {"103": "Wait."})
    assert client.get(f"/books/RB/{address}").status_code == 302
    client.force_login(driver)
    assert client.get(f"/books/RB/{address}").status_code == 404
    client.force_login(author)
    assert client.get(f"/books/RB/{address}").status_code == 200
