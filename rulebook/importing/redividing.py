"""Tells where a file has the book's own words, divided into other rules. Identity does not follow the words."""

from collections.abc import Iterable, Mapping
from itertools import islice

from rulebook.content import Content
from rulebook.importing.blocks import Remark
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say

FEWEST_LETTERS, COMPARED_LETTERS = 20, 60
MOST_LOOKED_UP = 500
NAMED = 10


def redivisions(old: Mapping[int, Content], new: Mapping[int, Content]) -> list[Remark]:
    """Both are by the rule's id, and hold the rules that an import edits. The words may have been read otherwise."""
    before = {key: _letters(content) for key, content in old.items() if not content.deleted}
    after = {key: _letters(content) for key, content in new.items() if not content.deleted}
    gone, added = (key for key in before if key not in after), (key for key in after if key not in before)
    keys = {key for key, _ in _passed_on(gone, before, after)} | {key for _, key in _passed_on(added, after, before)}
    if not keys:
        return []
    message = say(
        "The file has words of these rules in other rules than the book has (%(count)s in all). A rule's history, and "
        "links to it, do not follow its words. Check the comparison before you publish.",
        count=grouped(len(keys)),
    )
    names = [content.name for key, content in old.items() if key in keys]
    return [Remark("warning", "the file", message, ", ".join(names[:NAMED]) + "…" * (len(names) > NAMED))]


def _passed_on(keys: Iterable[int], own: Mapping[int, str], other: Mapping[int, str]) -> Iterable[tuple[int, int]]:
    """Each rule that only one side has, with the rule that holds its opening on the other side, and only there."""
    for key in islice(keys, MOST_LOOKED_UP):
        if len(opening := own[key][:COMPARED_LETTERS]) >= FEWEST_LETTERS:
            holders = (each for each, letters in other.items() if opening in letters)
            yield from islice(((key, each) for each in holders if opening not in own.get(each, "")), 1)


def _letters(content: Content) -> str:
    return "".join(filter(str.isalnum, content.title + content.text))
