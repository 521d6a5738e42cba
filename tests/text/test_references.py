import pytest

from rulebook.content import Content
from rulebook.outline import Entry, Outline
from rulebook.text.references import citing, find_references, reference_linker
from rulebook.text.render import render_text
from tests.outlines import outline

BOOK = outline(
    Content("1", "heading", "Degraded working"),
    ("1", Content("2732", "procedure", "Passing a marker")),
    ("2732", Content("2736", "step", text="Stop.")),
    ("1", Content("2021", "procedure", "Passing a marker at night")),
    Content("2", "heading", "Yards"),
    *(("2", Content(number, text="Stop.")) for number in ("4.3", "4.4", "5.5.3.1", "OR.DEF.147", "Art. 3")),
)


def cited(text, book=BOOK):
    return [(text[r.start : r.end], r.target and r.target.content.number) for r in find_references(text, book)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Run as OR.DEF.147 says.", [("OR.DEF.147", "OR.DEF.147")]),
        ("Wait (see **5.5.3.1**).", [("5.5.3.1", "5.5.3.1")]),
        ("The limit in 5.5.3.1 holds.", [("5.5.3.1", "5.5.3.1")]),
        ("Under § 4.3, wait.", [("4.3", "4.3")]),
        ("Sections 4.3 (Lamps) and 4.4 of this book apply.", [("4.3", "4.3"), ("4.4", "4.4")]),
        ("Go to step 2736, then see 2732.", [("2736", "2736"), ("2732", "2732")]),
        ("Chapter 2 applies.", [("2", "2")]),
        ("As article 3 says.", [("article 3", "Art. 3")]),
        ("Vedi il punto 4.3.", [("4.3", "4.3")]),
        ("Apply the procedure Degraded working - Passing a marker.", [("Degraded working - Passing a marker", "2732")]),
        ("Apply the procedure *Passing a marker at night* at once.", [("Passing a marker at night", "2021")]),
        (
            "Use the procedure Yards - Sweeping up or Degraded working - Passing a marker.",
            [("Yards - Sweeping up", None), ("Degraded working - Passing a marker", "2732")],
        ),
        ("Wait (see 5.25.5.1) as OR.DEF.9 says.", [("5.25.5.1", None), ("OR.DEF.9", None)]),
        ("Apply the procedure Yards - Sweeping up.", [("Yards - Sweeping up", None)]),
    ],
)
def test_a_citation_finds_its_rule(text, expected):
    assert cited(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("As in SUBSET-026 [1], 5.5.3.1.", "See SUBSET-026 [1], sections 4.3 and 4.4.", "See Annex A 5.5.3.1."),
        *(
            "See clause 5.5.3.1 c) of SUBSET-026.",
            "See section 4.3 of the maker's manual.",
            "Article 3 of Directive 9.",
        ),
        *(
            "Leave 4.3 m.",
            "You will see 4.3 km of line.",
            "At km 4.3, stop.",
            "Use version 5.5.3.1.",
            "It weighs 2736 t.",
        ),
        *("Dictate Operational Instruction 1.", "In level 2, stop.", "It was built in 2021.", "Train 2736 waits."),
        *("Repeat step 2.", "You can see 2 lamps.", "See paragraph 2.", "[5.5.3.1](https://example.org/see/4.3)"),
        *("| Other book | 5.5.3.1 |", "They are defined in:\n\n1. the list", "See § 4.3 and § 4.4 thereof."),
        "Index 7, section 4.9 holds, but section 4.9 has limits.",
        "Apply the procedure Passing a marker with a pilot.",
    ],
)
def test_quantities_and_the_numbers_of_other_things_are_not_references(text):
    assert cited(text) == []


def test_a_link_follows_a_renumbered_rule_and_tells_its_new_number():
    book = Outline([Entry(1, Content("4.4", title="Lamps"), key="~a", former_numbers=("4.3",))])
    html = render_text("See § 4.3.", linkers=[reference_linker(book, lambda entry: f"/rules/{entry.address}")])
    assert html == '<p>See § <a class="reference" href="/rules/4.4" title="4.4 Lamps">4.3</a>.</p>'


def test_only_a_reference_by_number_is_for_rewriting():
    references = find_references("See 4.3, and the procedure Passing a marker.", BOOK)
    assert [reference.by_number for reference in references] == [True, False]


def test_each_rule_knows_what_cites_it():
    book = outline(Content("A.B.1", text="As A.B.1 says."), Content("A.B.2", text="See A.B.1, and A.B.1 again."))
    assert {cited: [entry.content.number for entry in entries] for cited, entries in citing(book).items()} == {
        1: ["A.B.2"]
    }
