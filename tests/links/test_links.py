"""Links to a regulation: suspicion, the checks, loading them, and the compliance table."""

from datetime import date
from io import BytesIO, StringIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader

from lineside.accounts.tokens import create_token
from lineside.demo import load_demo
from links.citing import cited_in, name_book
from links.linking import confirm_link, link_rule, mark_not_applicable, remove_link
from links.models import Link
from links.queue import waiting_links
from rulebook.content import Content
from rulebook.editing.books import change_book, create_book
from rulebook.editing.drafts import discard_draft
from rulebook.importing.books import import_book
from rulebook.keeping.books import delete_book
from rulebook.library import find_book, shelf_of
from rulebook.models import Edition, Seal
from rulebook.publishing import withdraw_edition
from rulebook.refusals import Refused
from tests.books import draft, publish, publish_first, rule_id
from tests.links.shorthand import found, link, statuses

SLOWER = {"1.1": "Caution speed is at most 30 km/h."}


def test_a_coming_change_makes_a_link_suspect_until_it_is_confirmed(book, regulation, author, client):
    publish(regulation, "2027-01-01", SLOWER)
    record = list(Edition.objects.values()), Seal.objects.count()
    assert found(book.editions.get()) == [("source_changed", "OR.DEF.1")]
    assert [statuses(book, regulation, on)["1.1"] for on in ("2021-01-01", None)] == ["met", "suspect"]
    client.force_login(author)
    assert all(words in client.get("/").text for words in ("change applies from 2027-01-01", "<del>40"))

    with pytest.raises(Refused, match="Write the reason"):
        confirm_link(Link.objects.get(), " ", by=author)
    confirm_link(Link.objects.get(), "ETCS enforces it.", by=author)
    assert {statuses(book, regulation, on)["1.1"] for on in ("2021-01-01", None, "2027-01-01")} == {"met"}
    assert (waiting_links(author), found(book.editions.get())) == ([], [])
    assert [(row.history_user, row.history_change_reason) for row in Link.history.all()] == [
        (author, "ETCS enforces it."),
        (None, "Imported from links.csv."),
    ]
    assert (list(Edition.objects.values()), Seal.objects.count()) == record


def test_a_change_that_the_person_was_not_shown_is_not_confirmed(book, regulation, author):
    publish(regulation, "2026-01-01", SLOWER)
    [item] = waiting_links(author)
    publish(regulation, "2027-01-01", {"1.1": "Stop."})
    with pytest.raises(Refused, match="changed since you opened"):
        confirm_link(item.link, "Fine.", by=author, seen=item.token)


def test_an_amendment_counts_once_it_is_published_and_from_its_own_day(book, regulation, author):
    publish(regulation, "2026-01-01", SLOWER)
    amendment = draft(book, "2026-09-01", {"OR.DEF.1": "Run at 35 km/h."}, author)
    assert (found(amendment), len(waiting_links(author))) == ([], 1)
    discard_draft(amendment, by=author)
    publish(book, "2026-09-01", {"OR.DEF.1": "Run at 30 km/h."})
    assert waiting_links(author) == []
    assert [statuses(book, regulation, on)["1.1"] for on in (None, "2026-09-01")] == ["suspect", "met"]


def test_an_amendment_from_before_the_change_does_not_answer_it(book, regulation):
    publish(book, "2027-06-01", {"OR.DEF.1": "Run at up to 40 km/h."})
    publish(regulation, "2027-01-01", SLOWER)
    assert statuses(book, regulation, "2027-06-01")["1.1"] == "suspect"


def test_a_file_answers_for_the_rules_that_it_rewords_and_no_others(regulation):
    def bring(text, day):
        data = f"number,text\n1,{text}\n2,Look ahead.\n".encode()
        return import_book(data, "own.csv", code="OWN", valid_from=day, publish=True, by=None).edition.book

    link(bring("Run at 40 km/h.", date(2020, 1, 1)), "1,REG,1.1", "2,REG,1.2")
    publish(regulation, "2026-01-01", SLOWER | {"1.2": "Watch the wires too."})
    own = bring("Run at 30 km/h.", date(2026, 2, 1))
    assert statuses(own, regulation) == {"1.1": "met", "1.2": "suspect", "1.10": "open"}


def test_the_unnumbered_text_under_a_heading_is_part_of_its_clause(book):
    def bring(text, day):
        data = f"# 1 Speeds\n\n## 1.1 Caution\n\n{text}\n\n## 1.2 Look-out\n\nWatch the line.\n".encode()
        return import_book(data, "spec.md", code="SPEC", valid_from=day, publish=True, by=None).edition.book

    source = bring("Caution speed is at most 40 km/h.", date(2020, 1, 1))
    link(book, "OR.DEF.1,SPEC,1.1", "OR.DEF.2,SPEC,1.2")
    assert statuses(book, source) == {"1.1": "met", "1.2": "met"}
    bring("Caution speed is at most 30 km/h.", date(2026, 1, 1))
    assert statuses(book, source) == {"1.1": "suspect", "1.2": "met"}


def test_renumbering_neither_raises_nor_clears_suspicion(book, regulation):
    publish(regulation, "2021-01-01", {"1.1": {"number": "1.7"}})
    assert statuses(book, regulation)["1.7"] == "met"
    publish(regulation, "2022-01-01", {"1.7": "Stop."})
    publish(book, "2023-01-01", {"OR.DEF.1": {"number": "OR.DEF.9"}})
    assert statuses(book, regulation)["1.7"] == "suspect"


def test_a_withdrawn_change_leaves_no_suspicion(book, regulation):
    withdraw_edition(publish(regulation, "2027-01-01", SLOWER), "Too soon.", by=None)
    assert statuses(book, regulation)["1.1"] == "met"


def test_a_deleted_source_can_only_be_unlinked(book, regulation, author, driver):
    publish(regulation, "2026-01-01", {"1.1": None})
    assert found(book.editions.get()) == [("source_deleted", "OR.DEF.1")]
    with pytest.raises(Refused, match="source is deleted"):
        confirm_link(Link.objects.get(), "Fine.", by=author)
    with pytest.raises(PermissionDenied):
        remove_link(Link.objects.get(), "Gone.", by=driver)
    remove_link(Link.objects.get(), "Gone.", by=author)
    assert statuses(book, regulation) == {"1.2": "open", "1.10": "open"}


def test_not_applicable_is_suspect_when_the_clause_changes(book, regulation, author):
    mark_not_applicable(book, shelf_of(regulation), rule_id(regulation.editions.get(), "1.10"), "No rack.", by=author)
    assert statuses(book, regulation) == {"1.1": "met", "1.2": "open", "1.10": "not_applicable"}
    publish(regulation, "2026-01-01", {"1.10": "All lines need a second brake."})
    assert statuses(book, regulation)["1.10"] == "suspect"


def test_a_link_made_in_a_draft_is_hidden_from_an_auditor(book, regulation, author, manager, client):
    coming = draft(book, "2027-01-01", {"777": {"text": "Zebrawood."}, "OR.DEF.2": "Zebrawood."}, author)
    for number in ("777", "OR.DEF.2"):
        clause = rule_id(regulation.editions.get(), "1.2")
        link_rule(coming, rule_id(coming, number), shelf_of(regulation), clause, by=author)
    assert (statuses(book, regulation, "2027-06-01")["1.2"], waiting_links(author)) == ("open", [])
    client.force_login(manager)
    for address in ("/links/", "/books/RB/links", "/books/RB/compliance/REG?on=2027-06-01"):
        assert not any(secret in client.get(address).text for secret in ("Zebrawood", ">777<", "OR.DEF.2"))


def test_a_book_that_was_never_published_goes_with_its_links(regulation):
    idea = create_book("IDEA", by=None)
    draft(idea, "2027-01-01", {"7": {"text": "Go slowly."}})
    link(idea, "7,REG,1.1")
    delete_book(idea, by=None)
    assert Link.objects.count() == 1


def workbook(rows):
    made = Workbook()
    for row in rows:
        made.active.append(row)
    made.save(out := BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "Source number;Number;Source book\r\n1.2; 103 ;reg\r\n\r\n1.1;OR.DEF.1;REG\r\n".encode("utf-16"),
        workbook([["number", "source_book", "source_number"], [103, "REG", 1.2], ["OR.DEF.1", "REG", "1.1"]]),
    ],
    ids=["csv", "xlsx"],
)
def test_links_load_however_they_were_saved_and_clear_no_suspicion(book, regulation, tmp_path, data):
    publish(regulation, "2026-01-01", SLOWER)
    (file := tmp_path / "links").write_bytes(data)
    call_command("import_links", file, "--book", "RB", stdout=(out := StringIO()))
    assert out.getvalue() == "Links added: 1. There already, and left as they were: 1.\n"
    assert statuses(book, regulation) == {"1.1": "suspect", "1.2": "met", "1.10": "open"}


def test_every_faulty_row_is_named_and_nothing_is_loaded(book, regulation, tmp_path):
    (file := tmp_path / "l.csv").write_text(
        "number,source_book,source_number\n103,REG,1.2\n9,REG,1.2\n103,X,1\n103,REG,"
    )
    with pytest.raises(CommandError) as refusal:
        call_command("import_links", file, "--book", "RB")
    assert str(refusal.value).splitlines() == [
        "l.csv, row 3: RB has no rule “9”.",
        "l.csv, row 4: There is no book “X”.",
        "l.csv, row 5: Its source_number is empty.",
        "Nothing was loaded.",
    ]
    assert Link.objects.count() == 1


def test_the_table_as_a_workbook_a_pdf_and_json(book, regulation, manager, client):
    client.force_login(manager)
    sheet = load_workbook(BytesIO(client.get("/books/RB/compliance/REG?format=xlsx").content)).active
    assert [(row[0], row[3], row[4]) for row in list(sheet.values)[3:]] == [
        *[("1.1", "Met", "OR.DEF.1"), ("1.2", "Open", None), ("1.10", "Open", None)]
    ]
    assert (sheet["C6"].value, sheet["C6"].data_type) == ("=Rack lines need a second brake.", "s")
    job = client.get("/books/RB/compliance/REG?format=pdf")["Location"]
    assert "OR.DEF.1" in PdfReader(BytesIO(client.get(f"{job}result").getvalue())).pages[0].extract_text()
    headers = {"Authorization": f"Bearer {create_token('test', may_write=False, by=manager)}"}
    answer = client.get("/api/v1/books/RB/compliance/REG", headers=headers).json()
    assert answer["totals"] == {"met": 1, "not_applicable": 0, "suspect": 0, "open": 2}
    assert answer["items"][0]["links"][0]["number"] == "OR.DEF.1"


def test_the_table_for_3000_links_costs_as_many_queries_as_for_30(manager, client):
    client.force_login(manager)
    counts = []
    for size in (3, 300):
        own, source = create_book(f"A{size}", by=None), create_book(f"B{size}", by=None)
        for each, count in ((own, 10), (source, size)):
            publish_first(each, [(None, Content(f"1.{n}", text=f"Rule {n}.")) for n in range(count)])
        link(own, *(f"1.{m},{source},1.{n}" for m in range(10) for n in range(size)))
        with CaptureQueriesContext(connection) as queries:
            assert f"Met ({size})" in client.get(f"/books/{own}/compliance/{source}").text
        counts.append(len(queries))
    assert (Link.objects.count(), counts[0]) == (3030, counts[1])


def test_suggestions_link_nothing_until_one_is_accepted(book, regulation, author, client):
    client.force_login(author)
    address = f"/rules/{rule_id(book.editions.get(), 'OR.DEF.2')}/links"
    [(_, clause, seen, _)] = client.get(address).context["candidates"]
    assert (clause.address, Link.objects.count()) == ("1.2", 1)
    assert [each[1].address for each in client.get(f"{address}?q=rack").context["candidates"]] == ["1.10"]
    client.post(address, {"source": clause.rule_id, "seen": seen})
    assert statuses(book, regulation)["1.2"] == "met"


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("See SPEC-7 [1], 5.6.2.2 and 5.6.3.", ["5.6.2.2", "5.6.3"]),
        ("As clause 3.5 c) of Spec 7 [1] says", ["3.5"]),
        ("(SPEC-7 4.6.3 [1]) and SPEC-7, chapter 5", ["4.6.3", "5"]),
        ("SPEC-7 v3.6.0, SPEC-7 2016, SPEC-7, 2.5 km, SPEC-70, 1.1, SPEC-7-2, 1.1", []),
    ],
)
def test_what_cites_a_book_by_its_name(text, numbers):
    assert [cited.number for cited in cited_in(text, "SPEC-7")] == numbers


def test_a_named_book_is_linked_and_checked_but_not_for_those_who_may_not_read_it(book, regulation, driver, client):
    edition = publish(change_book(book, is_public=True, by=None), "2021-01-01", {"103": "See SPEC-7 [1], 1.2 and 1.9."})
    client.force_login(driver)
    assert "/books/REG/" not in client.get("/books/RB/rules/103?role=all").text
    name_book(regulation, ["SPEC-7"], by=None)
    assert 'href="/books/REG/rules/1.2"' in client.get("/books/RB/rules/103?role=all").text
    assert found(edition) == [("missing_reference", "103")]
    client.logout()
    assert "REG" not in client.get("/books/RB/rules/103?role=all").text
    with pytest.raises(Refused, match="Another book is cited as"):
        name_book(book, ["spec 7"], by=None)


def test_the_demo_has_one_suspect_link_and_a_clean_chapter_in_italian(db):
    load_demo()
    assert [(item.shelf.book.code, item.rule.address) for item in waiting_links(None)] == [("DEMO-YARD", "1.1")]
    assert found(find_book("DEMO-IT").editions.get()) == []


def test_links_and_their_history_come_back_from_a_backup(transactional_db, book, regulation, author, tmp_path):
    publish(regulation, "2026-01-01", SLOWER)
    confirm_link(Link.objects.get(), "ETCS enforces it.", by=author)
    before = list(Link.objects.values()), list(Link.history.values())
    call_command("backup", tmp_path / "backup", stdout=StringIO())
    remove_link(Link.objects.get(), "A slip.", by=author)
    call_command("restore", tmp_path / "backup", "--overwrite", stdout=StringIO(), stderr=StringIO())
    assert (list(Link.objects.values()), list(Link.history.values())) == before
    assert statuses(book, regulation)["1.1"] == "met"
