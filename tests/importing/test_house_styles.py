"""Whatever the house style and the format, each rule comes back right, or the import says that it is unsure."""

import re

import pytest

from tests.importing.house_styles import FORMATS, SCHEMES, invented
from tests.importing.reading import read


def letters(text):
    return "".join(re.findall(r"[^\W_]+", text)).lower()


def verdicts(book, ending):
    """For each of the book's lines: right, doubted, or else what came back in its place."""
    rules = read(FORMATS[ending](book), f"book.{ending}").rules
    is_set_apart = ending != "txt" or book.roles != "bold"  # plain text has no bold to set a role apart
    found = {}
    for line in book.lines:
        own = [rule for rule in rules if rule.content.number == line.name]
        words = letters(" ".join([line.text, *line.more]))
        said = [(rule.content.roles, letters(rule.content.title + rule.content.text)) for rule in own]
        is_right = said == [((line.role,) if line.role else (), words)]
        is_right = is_right or (not is_set_apart and said == [((), letters(line.role) + words)])
        holders = own or [rule for rule in rules if words in letters(rule.content.title + rule.content.text)]
        is_doubted = any(rule.doubts or (rule.parent and rule.parent.doubts) for rule in holders)
        found[line.name] = "right" if is_right else "doubted" if is_doubted else [rule.content for rule in holders]
    names = {line.name for line in book.lines}
    found |= {r.content.number: r.content for r in rules if r.content.number not in {"", *names} and not r.doubts}
    return found


@pytest.mark.parametrize(("ending", "rounds"), [("md", 6), ("txt", 6), ("docx", 4), ("pdf", 1)])
def test_each_rule_of_a_generated_book_is_right_or_carries_a_doubt(ending, rounds):
    found = {
        (seed, name): verdict
        for seed in range(len(SCHEMES) * rounds)
        for name, verdict in verdicts(invented(seed), ending).items()
    }
    assert {key: verdict for key, verdict in found.items() if verdict not in ("right", "doubted")} == {}
    assert list(found.values()).count("doubted") <= len(found) // 100
