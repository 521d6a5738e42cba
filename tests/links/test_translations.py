"""Translations: pairing, falling behind, the translator's desk, and what readers are told."""

from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from pypdf import PdfReader

from links.suspicion import Wording
from links.translating.differences import differences
from links.translating.pairing import start_translation
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import books_owed_by
from rulebook.content import Content
from rulebook.editing.books import change_book
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule
from rulebook.editions import outline_of
from rulebook.library import find_book, shelf_of
from rulebook.models import Book
from rulebook.printing.orders import Order
from rulebook.publishing import publish_without_review
from tests.books import draft, publish, rule_id
from tests.links.shorthand import found, translation_of

SLOWER = {"OR.DEF.1": "Run at 25 km/h."}
BEHIND = "is behind its original"
# An Italian book's paper has these in Italian, whoever reads it.
ON_PAPER = {
    "non è aggiornata rispetto all’originale": BEHIND,
    "cifre di questa traduzione differiscono": "figures in this translation differ",
    "L’originale dice": "The original says",
}


def paper_in_english(data):
    words = " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(data)).pages).split())
    for italian, english in ON_PAPER.items():
        words = words.replace(italian, english)
    return words


def everywhere(client, code="IT"):
    """The words of a rule's page, of its chapter, of a device's copy and of the PDF."""
    plan = client.get(f"/offline/books/{code}/plan?roles=").json()
    part = plan.get("book", plan)["editions"][0]["parts"][0]
    pages = [client.get(a).text for a in (f"/books/{code}/rules/OR.DEF.1", f"/books/{code}/chapters/1", part)]
    client.get(url := Order(shelf_of(find_book(code)).in_force()).url)
    return [*pages, paper_in_english(client.get(url, follow=True).getvalue())]


def test_a_rule_that_falls_behind_shows_its_original_on_screen_offline_and_on_paper(book, italian, driver, client):
    client.force_login(driver)
    assert [BEHIND in words for words in everywhere(client)] == [False] * 4
    publish(book, "2026-01-01", SLOWER)
    assert [BEHIND in words and "Run at 25" in words for words in everywhere(client)] == [True] * 4
    assert found(italian.editions.get()) == [("translation_outdated", "OR.DEF.1")]
    assert BEHIND not in client.get("/books/IT/rules/OR.DEF.1?on=2025-01-01").text
    publish(italian, "2026-01-01", {"OR.DEF.1": "Marcia a 25 km/h."})
    assert BEHIND not in client.get("/books/IT/rules/OR.DEF.1").text


def test_readers_are_told_of_coming_added_and_deleted_rules(book, italian, driver, client):
    publish(book, "2026-01-01", {"OR.DEF.2": None})
    publish(book, "2027-01-01", SLOWER)
    coming = draft(book, "2027-02-01", {}, is_imported=True)
    add_rule(coming, Content("106", "step", text="Sound the horn."), Place("after", rule_id(coming, "105")), by=None)
    client.force_login(driver)
    assert "horn" not in client.get("/books/IT/rules/105").text
    publish_without_review(coming)
    assert "Sound the horn." in client.get("/books/IT/rules/105").text
    assert "From 2027-01-01" in client.get("/books/IT/rules/OR.DEF.1").text
    assert "The original of this rule is deleted." in client.get("/books/IT/rules/OR.DEF.2").text


def test_a_private_original_stays_private(book, italian, driver, client):
    change_book(italian, is_public=True, by=None)
    publish(book, "2026-01-01", {"OR.DEF.1": "Tulipwood."})
    client.force_login(driver)
    assert "Tulipwood" in everywhere(client)[0]
    client.logout()
    for words in everywhere(client):
        assert BEHIND in words and not any(secret in words for secret in ("Tulipwood", "/RB/", "Test rules"))
    assert client.get("/books/IT/in/RB/OR.DEF.1?both").status_code == 404


def test_an_edit_that_leaves_the_old_figure_does_not_bring_a_rule_up_to_date(book, italian):
    publish(book, "2026-01-01", SLOWER)
    assert found(publish(italian, "2026-02-01", {"OR.DEF.1": "Vai a 40 km/h."})) == [
        ("translation_outdated", "OR.DEF.1")
    ]


def test_figures_roles_and_cited_numbers_that_disagree_are_found(italian):
    changes = {"OR.DEF.1": "Vai a 60 km/h.", "103": {"roles": ("Signaller",)}, "105": "Come dice OR.DEF.2."}
    assert found(draft(italian, "2026-07-01", changes)) == [("translation_differs", number) for number in changes]


@pytest.mark.parametrize(
    ("translated", "original", "expected"),
    [
        ("1.000 metri in 2,5 minuti", "In 2.5 minutes, 1,000 m", []),
        ("dopo 10 minuutin", "after 10 minutes", []),
        ("40 mph", "40 km/h", ["it has 40 mph where the original has 40 km/h"]),
        ("a 40.", "at 40 km/h.", ["it has 40 where the original has 40 km/h"]),
        ("> 5 t", "≥ 5 t", ["it has >5 t where the original has ≥5 t"]),
        ("vedi sopra", "see 4.2.1", ["it lacks 4.2.1"]),
    ],
)
def test_what_counts_as_a_difference(translated, original, expected):
    assert differences(Wording(text=translated), Wording(text=original)) == expected


def test_an_import_pairs_by_number_and_names_what_is_left(book, tmp_path):
    (file := tmp_path / "it.csv").write_text("number,text\nOR.DEF.1,Marcia a 40 km/h.\n999,Altro.\n")
    arguments = ["--translation-of", "RB", "--valid-from", "2020-01-01", "--publish"]
    call_command("import_book", file, "--book", "IT", *arguments, stdout=(out := StringIO()))
    assert "not paired with a rule of RB (1): 999\nRules newly paired with RB: 1." in out.getvalue()
    file.write_text("number,text\n999,Altro.\n")
    with pytest.raises(CommandError, match="None of its rules"):
        call_command("import_book", file, "--book", "DE", *arguments, stdout=out)
    assert not Book.objects.filter(code="DE").exists()


def save(client, edition, number, **typed):
    address = f"/drafts/{edition.pk}/translate?all=1"
    row, own = next(each for each in client.get(address).context["rows"] if each[0].clause.address == number)
    return client.post(address, {"source": row.clause.rule_id, "seen": row.token, "seen_own": own, **typed})


def test_an_empty_translation_is_filled_in_the_originals_order(book, author, client):
    client.force_login(author)
    edition = start_translation(book, "IT", "Norme", "it", by=author)
    refused = save(client, edition, "103", text="Chiama.")
    assert "Translate 100 first" in refused.text and "Chiama." in refused.text
    for number in ("2", "100", "1"):
        save(client, edition, number, title="Titolo")
    for number in ("103", "101"):
        save(client, edition, number, text="Testo.")
    assert [(e.address, e.depth, e.content.roles) for e in outline_of(edition)] == [
        *[("1", 0, ()), ("2", 0, ()), ("100", 1, ()), ("101", 2, ()), ("103", 2, ("Driver",))]
    ]


def test_the_desk_queues_what_is_behind_and_needs_a_reason_to_leave_it(book, italian, author, client):
    publish(book, "2026-01-01", {"103": "Ring the signal box."})
    client.force_login(author)
    edition = draft(italian, "2026-07-01", {}, author)
    page = client.get(f"/drafts/{edition.pk}/translate")
    assert [row.clause.address for row, _ in page.context["rows"]] == ["103"] and "<del>Call</del>" in page.text
    assert save(client, edition, "103", text="IT: Call the signal box.").status_code == 400
    save(client, edition, "103", text="IT: Call the signal box.", reason="The same in Italian.")
    assert found(shelf_of(italian).in_force()) == []


def test_a_reader_switches_language_and_stays_on_the_rule(book, italian, driver, client):
    publish(book, "2026-01-01", {"OR.DEF.1": {"number": "OR.DEF.7"}})
    client.force_login(driver)
    assert "/books/RB/in/IT/OR.DEF.7" in client.get("/books/RB/rules/OR.DEF.7").text
    assert client.get("/books/RB/in/IT/OR.DEF.7")["Location"] == "/books/IT/rules/OR.DEF.1"
    assert client.get("/books/IT/in/RB/OR.DEF.1?both").text.count("Run at 40") == 2


def owed(user):
    items = ((briefing.book.code, item.line) for briefing in books_owed_by(user) for item in briefing.position.items)
    return sorted((code, (line.new or line.old).content.number) for code, line in items)


def acknowledge(user, edition):
    edition.refresh_from_db()
    acknowledge_edition(edition, by=user, seen_digest=edition.digest)


@pytest.mark.parametrize("code", ["RB", "IT", "DE"])
def test_one_language_briefs_for_all(book, italian, driver, code):
    translation_of(book, "DE", "de")
    acknowledge(driver, find_book(code).editions.get())
    assert owed(driver) == []


def test_a_translation_that_is_behind_does_not_brief_for_the_original(book, italian, driver):
    acknowledge(driver, italian.editions.get())
    publish(book, "2026-07-01", SLOWER | {"OR.DEF.2": None})
    assert owed(driver) == [("RB", "OR.DEF.1"), ("RB", "OR.DEF.2")]
    caught_up = publish(italian, "2026-07-01", {"OR.DEF.1": "Marcia a 25 km/h.", "OR.DEF.2": None})
    acknowledge(driver, caught_up)
    assert owed(driver) == []


def test_a_corrected_translation_is_briefed_and_one_with_a_wrong_figure_counts_for_nothing(book, italian, driver):
    acknowledge(driver, italian.editions.get())
    wrong = publish(italian, "2026-06-01", {"OR.DEF.1": "Marcia a 60 km/h."})
    assert owed(driver) == [("IT", "OR.DEF.1")]
    acknowledge(driver, wrong)
    assert owed(driver) == [("RB", "OR.DEF.1")]
