import pytest

from rulebook.content import Content
from rulebook.glossary import glossary_of, term_linker
from rulebook.outline import Entry, Outline
from rulebook.views import glossary
from tests.books import draft, publish


def outline_with(*rules):
    """A rule that follows a heading stands under it."""
    entries, heading = [], None
    for number, content in enumerate(rules, 1):
        is_heading = content.kind == "heading"
        entries.append(Entry(number, content, None if is_heading else heading, f"{number:05}", f"~{number}"))
        heading = number if is_heading else heading
    return Outline(entries)


def defined(name):
    return Content(kind="heading", title=name), Content(kind="definition", text="Some words.")


def names_in(*rules):
    return [term.name for term in glossary_of(outline_with(*rules)).terms]


def linked(outline, entry, *runs):
    link = term_linker(outline, entry, lambda home: home.key)
    return [run[found.start : found.end] for run in runs for found in link(run)]


@pytest.fixture
def outline():
    names = ["Yard", "Yard limit", "Yard master", "OS mode", "End of track (EoT)", "Authority"]
    terms = [rule for name in names for rule in defined(name)]
    return outline_with(*terms, Content(kind="heading"), Content(roles=("Yard master", "Yard limit keeper")))


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        (["Enter the yard. Leave the yard.", "The yard is shut."], ["yard"]),
        (["Stop at the yard limits, outside the vineyard."], ["yard limits"]),
        (["Leave the yard. Limit the speed."], ["yard"]),
        (["Ask the Yard master or the Yard limit keeper."], []),
        (["Not os mode but OS-mode."], ["OS-mode"]),
        (["The EoT, or end of track."], ["EoT"]),
        (["Two authorities."], ["authorities"]),
    ],
)
def test_only_the_first_use_of_a_whole_term_is_linked(outline, runs, expected):
    assert linked(outline, outline.entries[-1], *runs) == expected


def test_a_term_is_not_linked_in_its_own_definition(outline):
    assert linked(outline, outline.entries[3], "A yard limit ends a yard.") == ["yard"]


def test_a_definition_is_named_by_its_title_its_opening_or_its_heading():
    assert names_in(
        Content(kind="heading", title="Terms and definitions"),
        Content(kind="definition", title="Zone", text="A part."),
        Content(kind="definition", text="**Écart**: a gap."),
        Content(kind="definition", text="“Bay” means a short track."),
        Content(kind="definition", text="Nameless."),
        Content(kind="definition", title="Gone", deleted=True),
        *defined("Frog"),
    ) == ["Bay", "Écart", "Frog", "Zone"]


@pytest.mark.parametrize(
    ("heading", "first_row", "expected"),
    [
        ("General", "Abbreviation | Meaning", ["TC"]),
        ("Acronyms", "Short | Meaning", ["TC"]),
        ("Acronyms", "AC | Axle counter", ["AC", "TC"]),
        ("Abbreviations", " | ", ["TC"]),
        ("Speeds", "Place | Limit", []),
        ("Definitions", "Place | Limit", []),
    ],
)
def test_only_tables_of_abbreviations_give_terms(heading, first_row, expected):
    table = f"See below.\n\n| {first_row} |\n|---|---|\n| **TC** | Track circuit |"
    assert names_in(Content(kind="heading", title=heading), Content(text=table)) == expected


def test_the_definition_comes_from_the_edition_being_read(client, book, driver):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    draft(book, "2099-01-01", {"OR.DEF.1": "Run at 5 km/h."})
    address = "/books/RB/definition?term=caution+speeds&edition="
    assert client.get(f"{address}1").status_code == 302
    client.force_login(driver)
    assert "Run at 40 km/h." in client.get(f"{address}1").text
    assert "Run at 25 km/h." in client.get(f"{address}2").text
    assert client.get(f"{address}3").status_code == 404
    assert client.get("/books/RB/definition?term=nothing").status_code == 404


def test_a_long_glossary_is_shown_a_letter_at_a_time(client, book, driver, monkeypatch):
    publish(book, "2021-01-01", {"9": {"kind": "definition", "title": "Wedge", "text": "Holds a wheel."}})
    client.force_login(driver)

    def shown(query):
        return [each.term.name for each in client.get(f"/books/RB/glossary{query}").context["terms"]]

    assert shown("") == ["Caution speed", "Wedge"]
    monkeypatch.setattr(glossary, "TERMS_A_PAGE", 1)
    assert (shown(""), shown("?letter=W")) == (["Caution speed"], ["Wedge"])
