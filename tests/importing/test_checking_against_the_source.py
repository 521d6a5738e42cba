"""Each doubt stands on the rule that it is about, and names its true cause."""

import pytest

from tests.importing.reading import read


def rules(*counts):
    return "".join(f"1.{count} The gate is shut.\n\n" for count in counts)


def doubts(source):
    return [(r.content.number or r.content.title, d.cause, d.message) for r in read(source).rules for d in r.doubts]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (rules(1, 2, 5, 6), ("1.2", "gap", "1.3 to 1.4 are missing before 1.5.")),
        ("# 1 Yards\n\n" + rules(2, 3), ("1", "gap", "1.1 is missing before 1.2.")),
        (rules(1, 2) + "1.3.1 Wait.", ("1.2", "gap", "1.3 is missing before 1.3.1.")),
        (
            "第一条 停。\n\n第二条 看。\n\n第三条 听。\n\n第四条 等。\n\n第六条 走。",
            ("第四条", "gap", "第5条 is missing before 第六条."),
        ),
        (rules(1, 2, 2), ("1.2", "repeat", "The number 1.2 is used again; it first stands at line 3.")),
        (rules(1, 3, 2, 4, 5, 6), ("1.2", "order", "1.2 comes after 1.3. It may be a reference, or a misprint.")),
        (
            rules(1) + "1.2 Wait at the post 1.3 Go when it is lit.",
            ("1.2", "number_inside", "1.3 stands inside this rule. It may begin a rule of its own."),
        ),
        (
            "Contents\n\n1.1 Gates ..... 2\n\n1.2 Bells ..... 3\n\n" + rules(1),
            ("1.1", "contents", "The contents list (line 5) has 1.2, and there is no such rule."),
        ),
        (
            "Contents\n\n1 Gates ..... 2\n\n# GATES\n\n" + rules(1) + "# Notes\n\nNone.",
            ("GATES", "contents", "The contents list (line 3) gives this heading the number 1."),
        ),
        (rules(1) + "1.2\n\n" + rules(3), ("1.2", "empty", "1.2 has no text.")),
        (
            "1.1 Wait until the gate is\n\n**1.2** Shut.",
            ("1.1", "broken", "It ends in mid-sentence. 1.2 may be part of it."),
        ),
        (
            rules(1, 2) + "1.3 " + "Shut the gate. " * 400,
            (
                "1.3",
                "outsize",
                "It has 5,999 characters, where the usual rule has 17. Rules may have been missed in it.",
            ),
        ),
        (
            rules(1) + "**Night work**\n\n" + rules(2),
            ("Night work", "heading", "This was taken for a heading. It may be the last line of the rule before it."),
        ),
        (
            "1.1 The stamp reads:\n\nOFFICIAL\n\n" + rules(2),
            ("1.1", "furniture", "This was left out as a header or footer."),
        ),
        (
            "Shut the gate.",
            ("", "no_numbers", "No rule numbers were found. Its text is kept, in rules without numbers."),
        ),
    ],
)
def test_a_doubt_is_raised(source, expected):
    assert doubts(source) == [expected]


@pytest.mark.parametrize(
    "source",
    [
        rules(1, 2, 3) + "1.4 See 1.9 and keep 2.5 m clear. 1.2 applies too.",
        rules(4, 5, 6),
        rules(1, 3, 5, 7, 9),
        "2736 Stop.\n\n1204 Wait.\n\n3001 Go.",
        "".join(f"GR.{count} Stop.\n\n" for count in (10, 11, 12, 13, 20, 21, 22, 23)),
    ],
    ids=["references and amounts", "an excerpt", "room left on purpose", "serial numbers", "groups of ten"],
)
def test_a_sound_document_has_none(source):
    assert doubts(source) == []


@pytest.mark.parametrize("typed", ["1,3", "1. 3", "1.2/A"])
def test_a_misprinted_number_at_a_chapters_end_leaves_no_gap_and_is_still_doubted(typed):
    assert [found[:2] for found in doubts(rules(1, 2) + f"{typed} The lamp is lit.\n\n2.1 Go.")] == [
        ("1.2", "number_inside")
    ]
