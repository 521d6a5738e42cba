"""Literal words as rule text."""

import re

from rulebook.text.blocks import FENCE, HEADING, QUOTE
from rulebook.text.inline import MARKUP, SPACES, parse_inline
from rulebook.text.runs import Run

SPECIAL = re.compile(r"[\\*`\[\]]|(?<![^~])~|~(?![^~])|(?<![^\W_])_|_(?![^\W_])|<(?=[A-Za-z/])|&(?=#?\w+;)")
LINE_START = re.compile(
    rf"^[ \t]*(?={HEADING.pattern}|{QUOTE.pattern}|{FENCE}|[*+][ \t]|[|:-][|: \t-]*\|[|: \t-]*$|\|[: \t-]+$)",
    re.MULTILINE,
)


def escape_text(plain: str, *, in_cell: bool = False) -> str:
    """Escapes only a text that would be misread. Lines that open with a dash, number or letter stay list items."""
    is_misread = MARKUP.search(plain) and (
        "\\" in plain or parse_inline(plain) != (Run(SPACES.sub(" ", plain)),)  # what follows may be escaped too
    )
    escaped = escape_markup(plain) if is_misread else plain
    if in_cell:
        return re.sub(r"\n+", "<br>", escaped.strip().replace("|", r"\|"))
    return LINE_START.sub(r"\g<0>\\", escaped)


def escape_markup(plain: str) -> str:
    """Escapes whatever could be markup, for words that will stand next to other markup."""
    return SPECIAL.sub(r"\\\g<0>", plain)
