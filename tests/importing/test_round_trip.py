import json
import re
from collections import Counter
from datetime import date
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from rulebook.content import KINDS, ChangeMark, Content, Local, tidy_text
from rulebook.editing.images import add_image
from rulebook.exporting.extract import Extract
from rulebook.exporting.formats import TEXT_FORMATS, export_edition
from rulebook.library import edition_in_force
from rulebook.models import Book, Edition
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.roles import find_role
from tests.books import draft, publish
from tests.importing.reading import bring, contents, read, sketch

FILES = {"json": "book.json", "markdown": "book.md", "csv": "book.csv"}
AWKWARD = [
    *(
        "Stop",
        "é",
        "1.10",
        "007",
        "R.1",
        "§ 5",
        "Deleted",
        "=1+1",
        "-",
        "@a",
        "'",
        '"',
        ",",
        ";",
        "|",
        "\\",
        "**",
        "#",
        "# ",
    ),
    *(
        " ",
        "  ",
        "\t",
        "\n",
        "\n\n",
        "\n ",
        "\u2028",
        "\xa0",
        "[system]",
        "[",
        "> ",
        "---",
        "```",
        "<!-- rule {} -->",
        "-->",
    ),
    *(
        "**Change per 2020-01-01:**",
        "**Local instruction**",
        "> **Notice:** ",
        "2735 Go",
        "1. ",
        '="a"',
        "sep=;",
    ),
]
words = st.lists(st.sampled_from(AWKWARD), max_size=6).map("".join)
names = words.map(lambda name: " ".join(name.split())).filter(bool)
days = st.dates(date(1990, 1, 1), date(2090, 1, 1))
rules = st.tuples(
    st.builds(
        Content,
        number=words.map(lambda number: number[:60]),
        kind=st.sampled_from(KINDS),
        title=words,
        text=words,
        roles=st.lists(names.map(lambda name: name[:100]), max_size=2).map(tuple),
        symbol=st.sampled_from(["", "system"]),
        deleted=st.booleans(),
        local=st.none() | st.builds(Local, st.just("G1"), names, st.lists(names, max_size=2).map(tuple), days),
    ).map(Content.tidied),
    st.integers(0, 3),
    st.lists(st.builds(ChangeMark, days, words.map(tidy_text)), max_size=1).map(tuple),
)


@pytest.mark.django_db
@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(st.lists(rules, min_size=1, max_size=4))
def test_whatever_rules_say_every_text_format_reads_back_the_same(drawn):
    outline = Outline(
        Entry(n, content, parent if 0 < parent < n else None, str(n), f"~r{n}", changes=changes)
        for n, (content, parent, changes) in enumerate(drawn, 1)
    )
    extract = Extract(Edition(book=Book(pk=1, code="B", title="B"), label="1"), outline, outline.entries, [])
    for format, write in TEXT_FORMATS.items():
        back = read(write(extract).encode(), FILES[format]).rules
        assert [(r.depth, r.key, r.content, r.changes) for r in back] == [
            (e.depth, e.key, e.content, e.changes) for e in outline
        ]


@pytest.mark.parametrize("format", FILES)
def test_a_book_with_stubs_symbols_pictures_and_local_instructions_imports_back(book, format):
    picture = BytesIO()
    Image.new("RGB", (2, 2)).save(picture, "PNG")
    digest = add_image(book, picture.getvalue(), by=None).digest
    local = Local("RB", "103", ("Moor",), date(2021, 1, 1), date(2021, 6, 1))
    changes = {
        "104": None,
        "105": {"symbol": "system"},
        "103": f"![Board](image:{digest})",
        "L.1": {"text": "Shout.", "local": local},
    }
    edition = publish(book, "2021-01-01", changes)
    exported = export_edition(edition, format).encode()
    copy = bring(exported, FILES[format]).edition
    assert contents(copy) == contents(edition)
    assert (copy.label, copy.valid_from) == ("2", date(2021, 1, 1))
    assert copy.images.count() == (0 if format == "csv" else 1)
    assert not bring(exported, FILES[format], code="RB").is_written


def test_json_has_the_documented_shape(book):
    data = json.loads(export_edition(publish(book, "2021-01-01", {"103": "Radio the box."}), "json"))
    assert (data["format"], data["book"]["code"], data["edition"]["valid_from"]) == (1, "RB", "2021-01-01")
    assert data["rules"][9] == {
        **{"number": "103", "key": "~103", "kind": "step", "parent": "100", "title": "", "roles": ["Driver"]},
        **{
            "text": "Radio the box.",
            "symbol": "",
            "deleted": False,
            "local": None,
            "changes": [{"date": "2021-01-01"}],
        },
    }


@pytest.mark.parametrize("format", FILES)
def test_a_drafts_and_a_roles_export_say_what_they_are(book, format):
    exported = export_edition(draft(book, "2090-01-01", {}), format, [find_role("Driver").pk])
    assert "DRAFT: not published, and not in force. Only the rules for Driver and for everyone." in exported
    assert "Log the caution." not in exported


def test_exported_markdown_can_be_edited_by_hand(book):
    exported = export_edition(edition_in_force(book), "markdown")
    edited = (
        exported.replace("103 **Driver**", "103 **Pilot**") + "\n106 **Guard** Wave.\n\n# 3 Fog\n\n301 Slow down.\n"
    )
    assert sketch(edited.encode())[-6:] == [
        "    103 step [Pilot] Call the signal box.",
        "    104 step [Signaller] Dictate Operational Instruction 1.",
        "    105 step [Driver] Proceed as OR.DEF.1 says.",
        "    106 step [Guard] Wave.",
        "3 heading Fog",
        "  301 clause Slow down.",
    ]


LINES = [
    *(
        "{0} {1} {2}.",
        "{0} {1}",
        "{1} {2}",
        "# {0}",
        "## 2.{n} {0}",
        "**{0}**",
        "- {1}",
        "  - {1}",
        "{n}. {0}.",
        "a) {1}",
        "({n}) {0}.",
    ),
    *(
        "1.{n} {0} {1}.",
        "R.{n}",
        "R.{n} {0}",
        "R.{n} **{0}** {0} {1}.",
        "70{n}\t{0}\t<p>{0} {1}.</p>",
        "\t\t{0}",
        "{0}\t{1}\t{2}",
    ),
    *(
        "Art. {n}",
        "Chapter {n}",
        "§ {n} {0}",
        "| {0} | {1} |",
        "|---|---|",
        "| R.{n} | {0} | {0} {1}. |",
        "Contents",
        "{0} ..... {n}",
    ),
    *(
        "Change per 2027-03-01:",
        "~~{1}~~ {2}",
        "Deleted",
        "PROCEDURE",
        "R.{n} Purpose {0}.",
        "<ul><li>{1}<li>{2}</ul>",
        "> {0}",
        "```",
    ),
    *(
        "Edition {n}",
        "Supplements RB rule {n}",
        "<!-- {1} -->",
        "---",
        "{0}: {0} {1}.",
        "R.{n} Deleted",
        "",
        "",
        "",
        "",
        "",
        "",
    ),
]


@settings(max_examples=250, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from(LINES), min_size=1, max_size=14),
    st.sampled_from(["book.md", "book.txt"]),
    st.sampled_from(["\n", "\n\n"]),
)
def test_no_word_of_a_source_is_missing_from_both_the_rules_and_the_report(shapes, filename, joint):
    lines = [
        shape.format(f"Wq{chr(97 + n)}a", f"wq{chr(97 + n)}b", f"wq{chr(97 + n)}c", n=n + 1)
        for n, shape in enumerate(shapes)
    ]
    source = joint.join(lines)
    try:
        manuscript = read(source.encode(), filename)
    except Refused as refusal:
        assert re.search("holds no rules|is empty", str(refusal))
        return
    kept = [remark.source for remark in manuscript.remarks]
    for rule in manuscript.rules:
        kept += [rule.content.title, rule.content.text, *rule.content.roles, *(mark.note for mark in rule.changes)]
    assert not Counter(re.findall("[Ww]q..", source)) - Counter(re.findall("[Ww]q..", " ".join(kept)))
