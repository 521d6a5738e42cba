"""Paragraphs as a notice counts them."""

import re

from rulebook.text.blocks import ITEM

BREAK = "\n\n"
BEFORE_PARAGRAPH = re.compile(rf"\n\n(?=\S)(?!{ITEM.pattern})|(?<=\|)\n\n(?=\S)")  # a table introduces no list


def paragraphs_of(text: str) -> list[str]:
    """A list counts with the paragraph that introduces it. Joined by BREAK, they are the text again."""
    return BEFORE_PARAGRAPH.split(text)[:: BEFORE_PARAGRAPH.groups + 1] if text else []


def is_counted_alike(text: str, index: int) -> bool:
    """Would someone who takes each list for a paragraph of its own arrive at the same one?"""
    paragraphs = paragraphs_of(text)
    passed = paragraphs[: index + 1] if index >= 0 else paragraphs[index:]
    return not any(BREAK in paragraph.strip("\n") for paragraph in passed)
