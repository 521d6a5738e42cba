"""An operator's approved wording: read from a file, and put in force from a date."""

from collections.abc import Callable, Mapping
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from forms.catalogue import Version, find_form
from forms.engine.definition import Form
from forms.engine.wording import text_problem
from forms.models import Wording
from rulebook.access import Actor, require
from rulebook.content import tidy_text
from rulebook.files.spreadsheet_text import write_csv
from rulebook.files.tables import read_table
from rulebook.history import save_with_history
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.sealing import seal

COLUMNS = {"key": ["code", "field", "chiave"], "text": ["wording", "testo"]}
MOST_PROBLEMS = 8


def read_wording(form: Form, data: bytes, filename: str, tell: Callable[[str], object] = str) -> dict[str, str]:
    """`tell` is given each thing that had to be guessed about the file."""
    table = read_table(data, filename, COLUMNS, required=COLUMNS)
    for warning in table.warnings(filename):
        tell(warning)
    keys = {key.lower(): key for key in form.wording}
    texts: dict[str, str] = {}
    problems = []
    for row in table.rows:
        key, text = keys.get(row["key"].lower(), row["key"]), tidy_text(row["text"])
        if problem := text_problem(form, key, text):
            problems.append(f"{filename}, {row.place()}: {problem}")
        elif texts.setdefault(key, text) != text:
            twice = say("%(key)s is given twice, with different texts.", key=key)
            problems.append(f"{filename}, {row.place()}: {twice}")
    if problems:
        raise Refused("\n".join(problems[:MOST_PROBLEMS]))
    if not texts:
        raise Refused(_("%s has a header and no texts.") % filename)
    return texts


def wording_csv(form: Form) -> str:
    return write_csv([COLUMNS, *form.wording.items()])


@transaction.atomic
def change_wording(code: str, texts: Mapping[str, str], valid_from: date, *, by: Actor, reason: str = "") -> Version:
    """Lays `texts` over the wording in force on that day. An empty text goes back to the definition's own."""
    user = require(by, "forms.change_wording")
    before = find_form(code, valid_from, by=by)
    tidy = {key: tidy_text(text).strip() for key, text in texts.items()}
    problems = [text_problem(before.form, key, text) for key, text in tidy.items() if text]
    if any(problems):
        raise Refused("\n".join([*filter(None, problems)][:MOST_PROBLEMS]))
    merged = {key: text for key, text in (before.approved_texts | tidy).items() if text}
    if merged == (before.wording.texts if before.wording else {}):
        raise Refused(_("That is already the wording on %s. Nothing was saved.") % valid_from)
    row = Wording(code=before.code, valid_from=valid_from, texts=merged)
    seal([save_with_history(row, user, tidy_text(reason))])
    return Version(before.definition, row)
