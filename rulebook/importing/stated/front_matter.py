"""The block of settings between two "---" lines at the top of a Markdown file."""

import re
from typing import Any

from rulebook.importing.manuscript import Manuscript
from rulebook.importing.stated.fields import BOOK_FIELDS, at, describe, get
from rulebook.languages.saying import say
from rulebook.refusals import Refused

FRONT_MATTER = re.compile(r"\s*--- *\n(\w[\w -]*:.*?)\n--- *(?:\n|\Z)", re.DOTALL)
KNOWN = {*BOOK_FIELDS, "format", "book", "edition", "valid_from", "summary", "for_roles", "notice", "fingerprint"}


def take_front_matter(text: str, manuscript: Manuscript) -> str:
    """Returns the text with empty lines in its place, so that line numbers stay true."""
    if not (found := FRONT_MATTER.match(text[:100_000])):
        return text
    import yaml

    try:
        stated: Any = yaml.load(found[1], yaml.BaseLoader)  # every value stays text, and no object is built
    except (yaml.YAMLError, RecursionError):
        stated = None
    if not isinstance(stated, dict):
        raise Refused(
            say("The settings between the “---” lines are not valid YAML. Put values with a colon in quotation marks.")
        )
    stated = {str(name).lower().replace("-", "_").replace(" ", "_"): value for name, value in stated.items()}
    with at("the settings at the top"):
        edition = {"label": stated.get("edition")} | stated
        describe(manuscript, stated | {"code": stated.get("book")}, edition, get(stated, "for_roles", ""))
    if stated.keys() - KNOWN:
        manuscript.note(
            "line 1",
            say("These settings mean nothing here: %(names)s.", names=", ".join(sorted(stated.keys() - KNOWN))),
            found[1],
        )
    return "\n" * found[0].count("\n") + text[found.end() :]
