"""A place in a file, in the reader's language.

A place is an address with a fixed form, such as "2 Sheds.pdf, page 3" or "cell B7 of sheet Rules". It is stored,
compared and printed by commands in that form. `FORMS` is its whole grammar; anything else in it is a file's name.
"""

import re

from rulebook.languages.retelling import joined
from rulebook.languages.saying import later, say

FORMS = (
    later("page %(number)s"),
    later("pages %(first)s–%(last)s"),
    later("line %(number)s"),
    later("paragraph %(number)s"),
    later("table %(number)s"),
    # Translators: of a table or a spreadsheet
    later("row %(number)s"),
    later("rows %(first)s to %(last)s"),
    later("column %(letters)s"),
    later("cell %(letters)s"),
    later("row %(number)s of sheet %(name)s"),
    later("rows %(first)s to %(last)s of sheet %(name)s"),
    later("cell %(letters)s of sheet %(name)s"),
    later("sheet %(name)s"),
    later("rule %(number)s of the file"),
    later("picture %(digest)s"),
    later("the column %(name)s"),
    # Translators: this and the following name the place in an imported file that a remark is about.
    later("the file"),
    later("the folder"),
    later("the book"),
    later("the workbook"),
    later("the cover"),
    later("the profile"),
    later("the settings at the top"),
    later("page header"),
    later("page footer"),
    later("footnotes"),
    later("endnotes"),
    later("comments"),
    later("numbering"),
)
OPENING_FORMS = {  # the same, for those that open a refusal
    form.lower(): form
    for form in (
        later("Page %(number)s"),
        later("Line %(number)s"),
        later("Paragraph %(number)s"),
        later("Table %(number)s"),
        later("Row %(number)s"),
        later("Row %(number)s of sheet %(name)s"),
        later("Rule %(number)s of the file"),
        later("Picture %(digest)s"),
        later("The column %(name)s"),
        later("The book"),
        later("The settings at the top"),
    )
}
VALUES = {"name": ".+", "letters": r"[A-Z]+\d*", "digest": r"\w+"}  # any other is a figure
PATTERNS = {
    form: re.sub(r"%\((\w+)\)s", lambda found: f"(?P<{found[1]}>{VALUES.get(found[1], '[0-9]+')})", form)
    for form in FORMS
}


def say_place(place: str, *, opens_sentence: bool = False) -> str:
    parts = place.split(", ")
    return joined((_say_part(part, opens_sentence and not index) for index, part in enumerate(parts)), ", ")


def _say_part(part: str, opens_sentence: bool) -> str:
    for form, pattern in PATTERNS.items():
        if found := re.fullmatch(pattern, part):
            return say(OPENING_FORMS.get(form, form) if opens_sentence else form, **found.groupdict())
    return part
