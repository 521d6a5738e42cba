"""What issuing a form does to those that its train already holds."""

import re
from collections.abc import Sequence

from forms.engine.checking import field_name
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.problems import FormRefused, Problem
from forms.models import IssuedForm


def revocable(held: Sequence[IssuedForm]) -> list[IssuedForm]:
    """A revocation cannot be revoked: that would seem to bring the first instruction back."""
    return [each for each in held if each.kind == "instruction" and "revokes" not in each.form.roles]


def revoked_by(form: Form, values: Values, held: Sequence[IssuedForm]) -> IssuedForm | None:
    """The instruction that an instruction 4 names. Any that the train does not hold is refused."""
    key = form.roles.get("revokes", "")
    if key not in values:
        return None
    candidates = revocable(held)
    for each in candidates:
        if re.fullmatch(_quotation(each), str(values[key]), re.I):
            return each
    holds = ", ".join(each.number for each in candidates) or "none"
    message = f"{field_name(form, key)}: {values[key]} is not a live instruction of this train. It holds: {holds}."
    raise FormRefused([Problem((key,), message)])


def effects_of(form: Form, values: Values, held: Sequence[IssuedForm]) -> dict[IssuedForm, str]:
    """The ending that each of them meets."""
    text = str(values.get(form.roles.get("supersedes", ""), ""))
    named = revoked_by(form, values, held)
    quoted = [each for each in held if each.kind == "instruction" and re.search(_quotation(each), text, re.I)]
    revoked = [each for each in held if each == named or each.code in form.revokes]
    return dict.fromkeys(quoted, "superseded") | dict.fromkeys(revoked, "revoked")


def _quotation(issued: IssuedForm) -> str:
    """NB-0042, nb 0042 or NB-42. Not "NB 42", which may well be a signal."""
    return rf"(?<![\w-]){issued.post.code}(?: ?[-–] ?0*{issued.serial}| ?{issued.serial:04})(?!\w|[.,+/]\d)"
