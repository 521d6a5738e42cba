"""The profile says what was decided, and what the author says in it is what happens."""

from datetime import date

import pytest

from rulebook.importing.books import no_progress
from rulebook.importing.profiles.as_yaml import profile_as_yaml, profile_from_yaml
from rulebook.importing.profiles.describing import describe_profile
from rulebook.importing.sources import read_source
from rulebook.refusals import Refused
from tests.importing.house_styles import FORMATS, SCHEMES, invented


def read(source, profile="", kept=None, filename="book.md"):
    data = source if isinstance(source, bytes) else source.encode()
    return read_source(data, filename, date(2026, 1, 1), None, no_progress, profile_from_yaml(profile), kept)


def rows(manuscript):
    return [(r.content.number, *r.content.roles, r.content.title or r.content.text) for r in manuscript.rules]


def test_a_profile_is_told_in_words():
    profile = read("T1.2.3 The gate is shut at night.\n\nT1.2.4 The key is kept in the hut by the guard.").profile
    assert describe_profile(profile) == ["Rules are numbered like T1.2.3.", "No roles.", "It is written in English."]


@pytest.mark.parametrize("ending", ["md", "txt", "docx"])
def test_a_written_profile_reads_the_book_as_it_was_read(ending):
    for seed in range(len(SCHEMES) * 2):
        data, name = FORMATS[ending](invented(seed)), f"book.{ending}"
        first = read(data, filename=name)
        again = read(data, profile_as_yaml(first.profile), filename=name)
        assert (rows(again), again.profile) == (rows(first), first.profile)
        assert rows(read(data, kept=first.profile, filename=name)) == rows(first)


def test_the_author_may_name_roles_that_nothing_shows():
    source = "1.1 Zenit: Lock up.\n\n1.2 Fog: Whistle."
    assert rows(read(source, "roles: Zenit")) == [("1.1", "Zenit", "Lock up."), ("1.2", "Fog: Whistle.")]


def test_the_author_may_name_roles_that_run_into_the_text():
    source = "1.1 Driver Lock up.\n\n1.2 Driver B must wait."
    assert rows(read(source, "roles: [Driver]\nrole_places: [run-in]")) == [
        ("1.1", "Driver", "Lock up."),
        ("1.2", "Driver B must wait."),
    ]


def test_a_role_that_was_turned_down_stays_down_in_the_next_edition():
    source = "1.1 Driver: Stop.\n\n1.2 Guard: Wave.\n\n1.3 Driver: Go."
    corrected = read(source, "roles: [Driver]").profile
    assert rows(read(source + "\n\n1.4 Shunter: Couple.", kept=corrected))[1:] == [
        ("1.2", "Guard: Wave."),
        ("1.3", "Driver", "Go."),
        ("1.4", "Shunter", "Couple."),
    ]


def test_the_author_may_take_a_level_away_or_add_one():
    source = "# § 1 Gates\n\n(1) Shut them.\n\n(2) Lock them."
    corrected = read(source, "numbering: [§ 9]")
    assert (
        rows(corrected)
        == rows(read(source, kept=corrected.profile))
        == [
            ("§ 1", "Gates"),
            ("", "(1) Shut them.\n(2) Lock them."),
        ]
    )
    listed = "# 4.1 Gates\n\n1. Shut them.\n2. Lock them."
    assert rows(read(listed, "numbering: [1.10, {like: '1.', within: 1.10}]"))[1:] == [
        ("4.1.1", "Shut them."),
        ("4.1.2", "Lock them."),
    ]


def test_the_author_may_name_furniture_or_keep_it():
    assert rows(read("1.1 Stop.\n\nDepot copy 7\n\nThen go.", "furniture: ['Depot copy #']")) == [
        ("1.1", "Stop.\n\nThen go.")
    ]
    paged = "1.1 Stop.\n\fAt the board\nWait.\n\n1.2 Go.\n\fAt the board\nWave."
    corrected = read(paged, "furniture: []", filename="book.txt")
    assert rows(corrected)[0] == ("1.1", "Stop.\n\nAt the board\n\nWait.")
    assert rows(read(paged, kept=corrected.profile, filename="book.txt")) == rows(corrected)


def test_the_author_may_keep_the_cover_and_refuse_modules():
    source = "Quarry rules\n\nEdition 2\n\n# Yard\n\n1.1 Stop.\n\n1.2 Go.\n\n# Shed\n\n1.1 Sweep.\n\n1.2 Lock."
    manuscript = read(source, "apart: []\nmodules: no\nlanguage: DA")
    assert [row[0] or row[1] for row in rows(manuscript)] == [
        *("Quarry rules\n\nEdition 2", "Yard", "1.1", "1.2", "Shed", "1.1", "1.2")
    ]
    assert manuscript.book["language"] == "da"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("roles: [Driver", "not valid YAML at line"),
        ("- Driver", "must be lines of “key: value”"),
        ("rolls: [Driver]", "a key “rolls”"),
        ("numbering: [the first]", "“the first” is not a number"),
        ("role_places: [margin]", "cannot be “margin”"),
        ("modules: perhaps", "must be true or false"),
        ("language: English language", "must be a code"),
        ("roles: [[Driver]]", "a short line of text"),
    ],
)
def test_a_faulty_profile_is_refused_with_its_cause(text, message):
    with pytest.raises(Refused, match=message):
        profile_from_yaml(text)


def test_an_example_that_matches_nothing_is_reported():
    remarks = read("1.1 Stop.\n\n1.2 Go.", "numbering: [1.1, § 5]").remarks
    assert [(remark.message, remark.source) for remark in remarks] == [("No rule is numbered like this.", "§ 5")]
