import csv
import re
from collections import Counter
from datetime import date

import pytest

from rulebook.editions import changes_in, outline_of
from rulebook.exporting.formats import export_edition
from tests.importing.reading import bring, contents, read, texts, warnings


def sample(samples, name):
    return read((samples / name).read_bytes(), name)


def test_the_orf_imports_to_the_expected_rules(samples, db):
    edition = bring((samples / "orf-changes.md").read_bytes()).edition
    rows = [
        [c.number, c.kind, "|".join(c.roles), c.title, str(int(c.deleted)), str(len(changes))]
        for _, c, changes in contents(edition)
        if c.number
    ]
    assert rows == list(csv.reader((samples / "orf-expected.csv").read_text().splitlines()))[1:]
    assert (edition.label, edition.valid_from) == ("ORF-21-2", date(2021, 11, 30))
    outline = outline_of(edition)
    assert [e.address for e in outline.ancestors(outline.find("2735"))] == ["~procedures", "2731", "2732"]
    assert [e.address for e in outline.ancestors(outline.find("OR.DEF.148"))] == [
        "~definitions",
        "OR.DEF.683",
        "OR.DEF.146",
    ]
    for format, filename in [("markdown", "a.md"), ("csv", "a.csv"), ("json", "a.json")]:
        back = read(export_edition(edition, format).encode(), filename).rules
        assert [(rule.depth, rule.content, rule.changes) for rule in back] == contents(edition)


def test_the_orfs_boxes_stay_out_of_its_texts(samples):
    manuscript = sample(samples, "orf-changes.md")
    text = texts(manuscript)
    assert "cab" not in text["OR.DEF.147"]
    assert not re.search("</?[a-z]|~~|Change per|PROCEDURE|\t", " ".join(text.values()))
    assert [text[number].count("\n\n") for number in ("3788", "3010", "3874")] == [2, 2, 0]
    assert [message for _, message in warnings(manuscript) if "no text" in message] == [
        "2983 has no text.",
        "2989 has no text.",
    ]


def test_the_shunting_guideline_has_its_226_clauses_under_their_headings(samples):
    manuscript = sample(samples, "shunting-guideline.md")
    clauses = [rule for rule in manuscript.rules if rule.content.number and rule.content.kind != "heading"]
    assert len(clauses) == 226
    assert all(rule.content.number.startswith(f"{rule.parent.content.number}.") for rule in clauses)
    assert [texts(manuscript)[number].count("\n") for number in ("5.5.2.2", "5.5.4.6")] == [0, 0]
    assert warnings(manuscript) == []


def test_the_two_ccs_texts_are_two_editions(samples, db):
    editions = [bring((samples / f"ccs-tsi-{year}.md").read_bytes()).edition for year in (2012, 2015)]
    assert [sum(bool(c.number) for _, c, _ in contents(edition)) for edition in editions] == [132, 134]
    changes = changes_in(editions[1])
    assert [c.entry.content.number for c in changes if c.type == "added" and c.entry.content.number] == [
        "7.3.3.2",
        "7.3.3.3",
    ]
    assert {change.type for change in changes} == {"added", "changed"}


def test_the_local_instruction_is_one_rule_beside_g1_section_5(samples):
    [rule] = sample(samples, "local-instruction.txt").rules
    local = rule.content.local
    assert (local.book, local.number, local.areas, local.starts_on) == (
        "G1",
        "5",
        ("Kent", "Sussex"),
        date(2009, 12, 1),
    )


@pytest.mark.parametrize(
    "name", ["orf-changes.md", "shunting-guideline.md", "ccs-tsi-2015.md", "local-instruction.txt"]
)
def test_no_word_of_a_sample_is_lost(samples, name):
    manuscript = sample(samples, name)
    kept = [remark.source for remark in manuscript.remarks]
    for rule in manuscript.rules:
        c = rule.content
        kept += [c.number, c.kind, c.title, c.text, *c.roles, "deleted" * c.deleted]
        kept += [f"change per {mark.date} {mark.note}" for mark in rule.changes]
    source = re.sub(r"</?(?:p|div|ul|ol|li|u|b|h3)\b[^>]*>|&amp;", " ", (samples / name).read_text())

    def count(text):
        return Counter(re.findall(r"[^\W_]{2,}", text.lower()))

    assert not count(source) - count(" ".join(kept))
