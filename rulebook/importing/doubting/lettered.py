"""Rules that consist of lettered paragraphs. Some railways cite each of them as a rule, and others do not."""

import re
from collections.abc import Iterator

from rulebook.importing.blocks import Doubt
from rulebook.importing.doubting.counting import Doubted
from rulebook.importing.manuscript import Found
from rulebook.languages.saying import say

TITLE = r"(?:[^\n:]{1,120}\n+)?"
STYLES = {  # a list that a colon leads into, or whose items go on a sentence, is only a list
    "(a)": re.compile(rf"{TITLE}(\**\(a\)\** \**[A-ZÀ-Þ].*)\n(?s:.*?)^\**\(b\)\** \**[A-ZÀ-Þ]", re.MULTILINE),
    "A.": re.compile(rf"{TITLE}(\**A\\?\.\** \**[A-ZÀ-Þ].*)\n(?s:.*?)^\**B\\?\.\** \**[A-ZÀ-Þ]", re.MULTILINE),
}


def lettered_paragraphs(rules: list[Found]) -> Iterator[Doubted]:
    """It is one question for the whole book, so only the first such rule has the doubt."""
    for like, style in STYLES.items():
        for rule in rules:
            above = rule.content.number or (rule.parent.content.number if rule.parent else "")
            if above and (found := style.match(rule.content.text)) and not found.string.startswith(("|", "-")):
                message = say(
                    "Paragraphs like %(like)s were kept in the text of their rules, here and elsewhere. "
                    "If each is a rule, add to the profile that %(like)s starts again under %(number)s.",
                    like=like,
                    number=above,
                )
                yield rule, Doubt("paragraphs", rule.place, message, found[1][:200])
                break
