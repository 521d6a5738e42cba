"""A translation whose original is closed to its reader, or does not match its seal."""

from io import StringIO

import pytest
from django.core.management import call_command

from lineside.accounts.tokens import create_token
from lineside.record.verifying import verify_record
from rulebook.access import may_read
from rulebook.exporting.formats import export_edition
from rulebook.integrity.noticing import Altered
from rulebook.library import edition_in_force, find_book
from rulebook.printing.books import book_pdf
from tests.books import publish
from tests.integrity.conftest import sql  # noqa: F401
from tests.rights.narrowing import narrow

WARNING = "Seal mismatch: do not rely on this page."


@pytest.fixture
def altered(book, italian, sql):  # noqa: F811
    publish(book, "2026-01-01", {"OR.DEF.1": "Run at 25 km/h."}, label="Secret")
    sql("UPDATE rulebook_ruleversion SET text = 'Run at 125 km/h.' WHERE text = 'Run at 25 km/h.'")


def test_a_warning_names_only_the_books_that_its_reader_may_read(book, altered, client, driver, author, approver):
    narrow(book, read=[author, approver])
    client.force_login(author)
    assert "stored for RB Secret" in client.get("/books/IT/rules/OR.DEF.1").text
    client.force_login(driver)
    page = client.get("/books/IT/rules/OR.DEF.1").text
    assert WARNING in page and "Secret" not in page and "What is stored for" not in page
    for user, is_named in ((driver, False), (author, True)):
        token = {"Authorization": f"Bearer {create_token('a program', by=user)}"}
        answer = client.get("/api/v1/books/IT/rules", headers=token)
        assert (answer.status_code, "RB Secret" in answer.text) == (409, is_named)


def test_no_file_of_a_translation_is_made_while_its_original_is_altered(italian, altered):
    edition = edition_in_force(italian)
    with pytest.raises(Altered):
        book_pdf(edition)
    with pytest.raises(Altered):
        export_edition(edition, "markdown")


def test_the_refusal_of_a_shared_file_names_no_closed_book(book, italian, altered, author, approver):
    narrow(book, read=[author, approver])
    with pytest.raises(Altered, match="in another book that this one draws on"):
        export_edition(edition_in_force(italian), "markdown")


def import_translation(tmp_path, *options):
    (file := tmp_path / "da.csv").write_text("number,text\nOR.DEF.1,Kør med 40 km/h.\n")
    said = StringIO()
    call_command("import_book", str(file), "--book", "DA", "--publish", *options, stdout=said)
    return said.getvalue()


def test_an_imported_translation_begins_with_its_originals_readers(book, driver, author, approver, tmp_path):
    narrow(book, read=[author, approver])
    assert "DA has the readers of RB." in import_translation(tmp_path, "--translation-of", "RB")
    edition = edition_in_force(find_book("DA"))
    assert (may_read(author, edition), may_read(driver, edition), verify_record().problems) == (True, False, [])


def test_a_book_that_has_readers_already_keeps_them_with_a_warning(book, driver, author, approver, tmp_path):
    narrow(book, read=[author, approver])
    import_translation(tmp_path)
    assert "DA is open to people who may not read RB." in import_translation(tmp_path, "--translation-of", "RB")
    assert may_read(driver, edition_in_force(find_book("DA")))
