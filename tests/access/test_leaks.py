"""Marked words are planted where a visitor may not look. An author then fills every cache, and the visitor asks."""

import zipfile
from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.drafts import start_draft
from rulebook.models import Book
from rulebook.models.jobs import Job
from rulebook.publishing import withdraw_edition
from tests.access.table import BOOK_DATA, BOOK_PAGES
from tests.books import amend, draft, publish, publish_first
from tests.railway import open_a_post, picture

DRAFTED, WITHDRAWN, UNBORN, PRIVATE = "zebrawood", "kingwood", "satinwood", "tulipwood"
ACROSS_BOOKS = [
    *("/", "/books/", "/briefings/", "/bookmarks/", "/offline/", "/forms/oi-1/", "/api/v1/books", "/api/v1/briefings"),
    *(
        f"{search}?q={words}{more}"
        for search in ("/search/", "/search/as-you-type", "/api/v1/search")
        for words in ("quokka", "777", "zebrawod", "kingwod", "tulipwod")
        for more in ("", "&edition=Next", "&on=2999-06-01")
    ),
]
OF_A_BOOK = [
    *(f"/books/{{code}}/{page}" for page in BOOK_PAGES if "images/" not in page),
    *(f"/api/v1/books/{{code}}{data}" for data in BOOK_DATA if "images/" not in data),
    *("/books/{code}/rules/OR.DEF.1", "/books/{code}/briefing", "/offline/books/{code}/plan"),
    "/books/{code}/download?format=docx",
]


def words_at(visitor, address):
    response = visitor.get(address, follow=True)
    if response.redirect_chain and (last := response.redirect_chain[-1][0]).startswith("/jobs/"):
        response = visitor.get(f"{last}result", follow=True)
    body = response.getvalue()
    if body.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in PdfReader(BytesIO(body)).pages)
    return (zipfile.ZipFile(BytesIO(body)).read("word/document.xml") if body.startswith(b"PK") else body).decode()


def found_by(visitor, addresses, *secrets):
    pages = {address: words_at(visitor, address).lower() for address in addresses}
    return {(secret, address) for address, page in pages.items() for secret in secrets if secret in page}


def asked(code, *queries):
    addresses = [address.format(code=code) for address in OF_A_BOOK]
    return [f"{address}{'&' if '?' in address else '?'}{query}" for address in addresses for query in queries]


def results_of_jobs():
    return [f"/jobs/{job.pk}/result" for job in Job.objects.all()]


def telling(word):
    return f"A quokka of {word}, as OR.DEF.1 and Operational Instruction 1 say."


@pytest.fixture(autouse=True)
def forms(db):
    open_a_post()


def test_drafts_and_withdrawn_editions_reach_no_reader(open_book, visitors):
    author = visitors["author"]
    withdraw_edition(publish(open_book, "2999-01-01", {"104": telling(WITHDRAWN)}, "Gone"), "Wrong.", by=author.user)
    changes = {"103": telling(DRAFTED), "777": {"kind": "definition", "title": "Quokka", "text": telling(DRAFTED)}}
    draft(open_book, "2999-01-01", changes, author.user, "Next")
    amend(start_draft(create_book("NEW", UNBORN, is_public=True, by=None), "1", by=None), {"1": telling(UNBORN)})
    addresses = [
        *ACROSS_BOOKS,
        *asked("OPEN", "edition=Next&new=Next&role=all", "edition=2&new=2&old=Gone", "on=2999-06-01&role=all"),
        *asked("NEW", "edition=1&new=1"),
    ]
    secrets = (DRAFTED, WITHDRAWN, UNBORN)
    assert {secret for secret, _ in found_by(author, addresses, *secrets)} == set(secrets)
    addresses += results_of_jobs()
    assert found_by(visitors["stranger"], addresses, *secrets) == set()
    assert found_by(visitors["reader"], addresses, *secrets) == set()


def test_a_private_book_reaches_no_stranger_not_even_beside_the_public_rule_that_it_supplements(open_book, visitors):
    local = Local("OPEN", "103", (), date(2020, 1, 1))
    rules = [Content("777", text=telling(PRIVATE)), Content("778", text=telling(PRIVATE), local=local)]
    publish_first(create_book("OWN", PRIVATE, by=None), [(None, rule) for rule in rules])
    addresses = [*ACROSS_BOOKS, *asked("OWN", "role=all"), *asked("OPEN", "role=all")]
    assert (PRIVATE, "/books/OPEN/chapters/2?role=all") in found_by(visitors["author"], addresses, PRIVATE)
    assert found_by(visitors["stranger"], addresses + results_of_jobs(), PRIVATE) == set()


def test_a_book_that_is_made_private_closes_at_once(open_book, visitors):
    stranger, addresses = visitors["stranger"], [*asked("OPEN", "role=all"), "/search/?q=box"]
    assert ("call the signal", "/books/OPEN/print.pdf?role=all") in found_by(stranger, addresses, "call the signal")
    Book.objects.update(is_public=False)
    assert found_by(stranger, addresses + results_of_jobs(), "call the signal") == set()


def test_a_picture_is_served_only_by_its_own_book_and_only_once_published(book, open_book, visitors):
    drafted, private = picture(open_book, "blue"), picture(book, "green")
    draft(open_book, "2999-01-01", {"103": f"![Board](image:{drafted})"}, visitors["author"].user)
    publish(book, "2022-01-01", {"103": f"![Board](image:{private})"})
    for start in ("/books", "/api/v1/books"):
        assert visitors["author"].get(f"{start}/OPEN/images/{drafted}").status_code == 200
        assert visitors["reader"].get(f"{start}/OPEN/images/{drafted}").status_code == 404
        assert visitors["stranger"].get(f"{start}/OPEN/images/{private}").status_code == 404


def test_a_stranger_cannot_tell_a_private_book_from_none(book, visitors):
    answers = [[visitors["stranger"].get(address).status_code for address in asked(code, "")] for code in ("RB", "NO")]
    assert answers[0] == answers[1]
