"""An operator's texts in place of a form's own."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from forms.engine.definition import PLACEHOLDER, Form
from forms.engine.problems import listed

TEXT_CHARACTERS = 3_000
TITLE_CHARACTERS = 100


def text_problem(form: Form, key: str, text: str) -> str:
    """Why `text` cannot stand for `key`; empty if it can."""
    if key not in form.wording:
        return f"“{key[:60]}” is not a key of {form.code}. Its keys are: {', '.join(form.wording)}."
    most = TITLE_CHARACTERS if key == "title" else TEXT_CHARACTERS
    if not 0 < len(text.strip()) <= most:
        return f"{key} has {len(text):,} characters; it needs 1 to {most:,}."
    needed, given = (Counter(PLACEHOLDER.findall(each)) for each in (form.wording[key], text))
    faults = [
        f"{fault} the blank {listed(f'{{{name[:40]}}}' for name in names)}"
        for fault, names in (
            ("lacks", [name for name in needed if name not in given]),
            ("invents", [name for name in given if name not in needed]),
            ("repeats", [name for name in given if 0 < needed[name] < given[name]]),
        )
        if names
    ]
    return f"{key} {listed(faults)}." if faults else ""


def reworded(form: Form, texts: Mapping[str, str]) -> Form:
    """Texts written for another definition of the form are used only where they still fit."""
    fitting = {key: text for key, text in texts.items() if not text_problem(form, key, text)}
    return replace(form, wording={**form.wording, **fitting})
