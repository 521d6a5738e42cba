"""An operator's texts in place of a form's own."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from forms.engine.definition import PLACEHOLDER, Form
from forms.engine.problems import listed
from rulebook.languages.figures import grouped
from rulebook.languages.saying import later, say

TEXT_CHARACTERS = 3_000
TITLE_CHARACTERS = 100


def text_problem(form: Form, key: str, text: str) -> str:
    """Why `text` cannot stand for `key`; empty if it can."""
    if key not in form.wording:
        return say(
            "“%(key)s” is not a key of %(code)s. Its keys are: %(keys)s.",
            key=key[:60],
            code=form.code,
            keys=", ".join(form.wording),
        )
    most = TITLE_CHARACTERS if key == "title" else TEXT_CHARACTERS
    if not 0 < len(text.strip()) <= most:
        return say(
            "%(key)s has %(length)s characters; it needs 1 to %(most)s.",
            key=key,
            length=grouped(len(text)),
            most=grouped(most),
        )
    needed, given = (Counter(PLACEHOLDER.findall(each)) for each in (form.wording[key], text))
    faults = [
        say(fault, blanks=listed(f"{{{name[:40]}}}" for name in names))
        for fault, names in (
            # Translators: these three follow the key of a text, as in "x.41 lacks the blank {speed}."
            (later("lacks the blank %(blanks)s"), [name for name in needed if name not in given]),
            (later("invents the blank %(blanks)s"), [name for name in given if name not in needed]),
            (later("repeats the blank %(blanks)s"), [name for name in given if 0 < needed[name] < given[name]]),
        )
        if names
    ]
    return f"{key} {listed(faults)}." if faults else ""


def reworded(form: Form, texts: Mapping[str, str]) -> Form:
    """Texts written for another definition of the form are used only where they still fit."""
    fitting = {key: text for key, text in texts.items() if not text_problem(form, key, text)}
    return replace(form, wording={**form.wording, **fitting})
