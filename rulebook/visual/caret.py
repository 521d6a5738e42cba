"""Where the editor's caret is in the stored text."""

from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.blocks import HEADING, ITEM
from rulebook.visual.documents import Node
from rulebook.visual.round_trip import markdown_of

CARET = "\U000f0000"  # of private use: static/js/writing/writer.js puts it where the caret is


def offset_of_caret(document: Node | str, text: str) -> int:
    """A caret before the first word of an item, a subheading or a row is before its marker too."""
    before, caret, after = markdown_of(document, text).partition(CARET)
    if not caret or not (text.startswith(before) or text.endswith(after)):
        raise Refused(say("Put the caret between two words of the text, and try again."))
    at = len(before) if text.startswith(before) else len(text) - len(after)
    start = text.rfind("\n", 0, at) + 1
    opening = f"{text[start:at].lstrip(' >|').rstrip('*_~')}x"
    marked = ITEM.match(opening) or HEADING.match(opening)
    return start if opening[marked.end() if marked else 0 :] == "x" else at
