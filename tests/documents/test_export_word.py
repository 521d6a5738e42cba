from dataclasses import replace
from datetime import date
from io import BytesIO

import docx
import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from lineside.demo import load_demo
from rulebook.content import KINDS, Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.images import add_image
from rulebook.editions import outline_of
from rulebook.exporting.word.book import edition_as_word
from rulebook.exporting.word.tracked import comparison_as_word
from rulebook.importing.books import import_book, read_manuscript
from rulebook.importing.markup import inline_markdown, tidy_runs
from rulebook.importing.word.package import W
from rulebook.models import Edition, Role
from rulebook.refusals import Refused
from rulebook.text.inline import parse_inline
from rulebook.text.render import plain_text
from rulebook.text.runs import Run
from tests.books import draft, publish, publish_first
from tests.documents.files import p, picture, run, unzipped, zipped

RICH = """You **must** keep to 5 m<sup>2</sup>, as [the map](https://example.org/map) shows:

4. stop
   - look<br>twice
   - listen
5. call

   Then wait.

a) first
(iv) last

1\\. is no item

### In fog

> Say "stop".

| Line | Limit |
| --- | --: |
| Up \\| Down | `40` |"""


def read(data):
    return read_manuscript(data, "book.docx", code="RB", by=None)


def assert_comes_back(edition):
    found = read(edition_as_word(edition)).rules
    assert [(rule.content, rule.depth, rule.changes, rule.key) for rule in found] == [
        (entry.content, entry.depth, entry.changes, entry.key) for entry in outline_of(edition)
    ]


def edited(data, *replacements):
    parts = unzipped(data)
    xml = parts["word/document.xml"].decode()
    for old, new in replacements:
        assert old in xml
        xml = xml.replace(old, new)
    return zipped(parts | {"word/document.xml": xml})


def contents(data):
    return {rule.content.number: rule.content for rule in read(data).rules}


def test_every_part_of_a_rule_comes_back(book):
    local = Local("RB", "103", ("North", "South"), date(2020, 1, 1), date(2020, 6, 1))
    changes = {
        "OR.DEF.1": f"{RICH}\n\n![A board](image:{add_image(book, picture(), by=None).digest})",
        "OR.DEF.2": {"title": "Watching", "symbol": "system", "roles": ("Driver", "Lookout, senior")},
        "OR.DEF.3": None,
        "100": {"text": "Used in fog.", "roles": ("Driver",)},
        "104": "Deleted",
        "LI.1": {"text": "Whistle.", "local": local},
    }
    edition = publish(book, "2020-02-01", changes)
    assert_comes_back(edition)
    assert list(read(edition_as_word(edition)).images.values()) == [picture()]


def test_importing_the_export_changes_nothing(book):
    assert not import_book(edition_as_word(book.editions.get()), "book.docx", code="RB", by=None).is_written


def test_the_demo_comes_back(db):
    load_demo()
    assert_comes_back(Edition.objects.filter(book__code="DEMO").latest("pk"))


def test_the_orf_comes_back(db, samples):
    assert_comes_back(import_book((samples / "orf-changes.md").read_bytes(), "orf.md", code="ORF", by=None).edition)


FRAGMENTS = [
    *RICH.split("\n"),
    "\n",
    "\n",
    "\n\n",
    " ",
    "  ",
    "*",
    "**",
    "_x_",
    "<b>&amp;",
    "\\",
    "|",
    "```",
    "1. ",
    "é",
]
RULES = st.builds(
    Content,
    number=st.sampled_from(["", "§ 5", "A & B"]),
    kind=st.sampled_from(KINDS),
    title=st.sampled_from(["", "4.2 <Fog>", "*Speed*"]),
    text=st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join),
    roles=st.sampled_from([(), ("Driver",), ("Note", "7")]),
    symbol=st.sampled_from(["", "procedure"]),
    deleted=st.sampled_from([False, False, False, True]),
)


@settings(derandomize=True, max_examples=20, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(RULES, st.integers(0, 7)), min_size=3, max_size=8))
def test_any_book_comes_back(db, rules):
    contents = [replace(rule, number=rule.number and f"{rule.number}{i}").tidied() for i, (rule, _) in enumerate(rules)]
    parents = [contents[above].number or None if above < i else None for i, (_, above) in enumerate(rules)]
    with transaction.atomic():
        assert_comes_back(publish_first(create_book("ANY", "Any", by=None), list(zip(parents, contents, strict=True))))
        transaction.set_rollback(True)


RUNS = st.builds(
    Run,
    st.text(" ab1*_[]()<>~`&#;!\n|\\", min_size=1, max_size=5),
    st.sets(st.sampled_from(["em", "s", "strong", "sup", "u"]), max_size=3).map(sorted).map(tuple),
    st.sampled_from(["", "", "https://example.org/"]),
    st.just(""),
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(RUNS, max_size=5))
def test_formatted_words_read_back_from_their_markdown(runs):
    assert tidy_runs(parse_inline(inline_markdown(runs))) == tidy_runs(runs)


def test_edits_made_in_word_arrive(book):
    margin = p("106", style="LinesideNumber3") + p("Driver, Shunter")
    new_row = f"<w:tr><w:tc>{margin}</w:tc><w:tc>{p('Log it.')}</w:tc></w:tr>"
    data = edited(
        edition_as_word(book.editions.get()),
        ("Run at 40 km/h.</w:t></w:r>", f"Run at </w:t></w:r>{run('25', '<w:b/>')}{run(' km/h.')}"),
        ("Caution speed", "Slow speed"),
        ("Log the caution.", "Deleted"),
        (" says.</w:t></w:r></w:p></w:tc></w:tr>", f" says.</w:t></w:r></w:p></w:tc></w:tr>{new_row}"),
    )
    found = contents(data)
    assert found["OR.DEF.1"] == Content("OR.DEF.1", "definition", text="Run at **25** km/h.")
    assert (found["OR.DEF.10"].title, found["OR.DEF.3"].deleted) == ("Slow speed", True)
    assert found["106"] == Content("106", "step", text="Log it.", roles=("Driver", "Shunter"))


def test_an_edited_rule_keeps_its_lists_and_tables(book):
    data = edited(edition_as_word(draft(book, "2020-02-01", {"103": RICH})), ("listen", "hark"))
    assert contents(data)["103"].text == RICH.replace("listen", "hark").replace("\n   ", "\n  ")


def test_a_comment_made_in_word_is_a_review_comment(book):
    document = docx.Document(BytesIO(edition_as_word(book.editions.get())))
    document.add_comment(document.tables[0].cell(0, 1).paragraphs[0].runs, "Too fast?", author="Reviewer")
    document.save(saved := BytesIO())
    assert [(rule.content.text, rule.comments) for rule in read(saved.getvalue()).rules if rule.comments] == [
        ("Run at 40 km/h.", ["Reviewer: Too fast?"])
    ]


def test_what_the_file_remembers_out_of_sight_cannot_change_a_rule(book):
    parts = unzipped(edition_as_word(book.editions.get()))
    for memo in (parts["customXml/item1.xml"].replace(b"40 km/h", b"140 km/h"), b"<broken"):
        assert contents(zipped(parts | {"customXml/item1.xml": memo}))["OR.DEF.1"].text == "Run at 40 km/h."


def test_an_unknown_kind_is_refused_with_its_place(book):
    with pytest.raises(Refused, match=r"Table 1, row 1 \(OR.DEF.1\): “Meaning” is none of"):
        read(edited(edition_as_word(book.editions.get()), (">Definition<", ">Meaning<")))


def test_a_draft_for_one_role_says_so_and_deletes_nothing(book):
    data = edition_as_word(draft(book, "2020-02-01", {}), [Role.objects.get(name="Driver").pk])
    document = docx.Document(BytesIO(data))
    assert document.sections[0].header.paragraphs[0].text == "Test rules\tDraft: not in force"
    assert "Edition 2 · valid from 2020-02-01 · only for Driver" in document.sections[0].footer.paragraphs[0].text
    assert "104" not in contents(data)
    assert not import_book(data, "book.docx", code="RB", by=None).preview.plan.edits


def rejected(data):
    """As Word's "Reject all": insertions and deletions change places, and the reader accepts what is left."""
    parts = unzipped(data)
    root = etree.fromstring(parts["word/document.xml"])
    swapped = {"ins": "del", "del": "ins", "delText": "t", "cellIns": "cellDel", "cellDel": "cellIns"}
    for element in list(root.iter(*(W + name for name in swapped))):
        element.tag = W + swapped[element.tag.removeprefix(W)]
    return zipped(parts | {"word/document.xml": etree.tostring(root)})


def test_accepting_a_comparison_gives_the_new_text_and_rejecting_it_the_old(book):
    old = publish(book, "2020-02-01", {"103": RICH, "105": "1. stop\n2. call\n\n| A | B |\n|-|-|\n| 1 | 2 |"})
    changes = {
        "OR.DEF.1": "Run at 140 km/h.",
        "OR.DEF.10": {"title": "Slow speed"},
        "OR.DEF.2": {"roles": ("Shunter",), "number": "OR.DEF.4"},
        "OR.DEF.3": None,
        "103": RICH.replace("   - listen\n", "").replace("`40` |", "25 |\n| Loop | 15 |").replace("fog", "snow"),
        "105": "1. look\n2. stop\n3. call\n\n| A | C | B |\n|-|-|-|\n| 1 | 3 | 2 |",
        "200": "Whistle.",
    }
    new = publish(book, "2020-03-01", changes)
    data = comparison_as_word(old, new)
    for file, edition, absent in ((data, new, {"OR.DEF.2"}), (rejected(data), old, {"OR.DEF.4", "200"})):
        found = contents(file)
        assert set(found) == {"1", "2", "100", "OR.DEF.4", *changes} - absent
        for number, rule in found.items():
            expected = outline_of(edition).find(number).content
            assert replace(rule, text=plain_text(rule.text)) == replace(expected, text=plain_text(expected.text))


def test_a_comparison_tracks_the_whole_number_and_only_for_the_roles_asked(book):
    new = publish(book, "2020-02-01", {"OR.DEF.1": "Run at 140 km/h.", "104": "Wait."})
    data = comparison_as_word(book.editions.get(label="1"), new, [Role.objects.get(name="Driver").pk])
    root = etree.fromstring(unzipped(data)["word/document.xml"])
    tracked = [(each.tag.removeprefix(W), "".join(each.itertext())) for each in root.iter(f"{W}ins", f"{W}del")]
    assert tracked == [("del", "40"), ("ins", "140")]


def test_a_comparison_with_no_changes_says_so(book):
    edition = book.editions.get()
    assert "No rule differs" in docx.Document(BytesIO(comparison_as_word(edition, edition))).paragraphs[-1].text
