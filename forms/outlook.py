"""What issuing a form would do. The filling screen shows it, and issuing works it out again under the train's lock."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from forms.counters import doubt_about_number
from forms.engine.conditions import Values
from forms.engine.definition import Form
from forms.engine.problems import FormRefused, Problem
from forms.models import Post
from forms.orders.endings import Ending, Practice, meant, possible_endings
from forms.orders.holding import Holding
from forms.orders.questions import Question, contradictions, implausible
from forms.register import holding_of


@dataclass(frozen=True)
class Outlook:
    train: str
    holding: Holding[Any]
    possible: list[Ending[Any]]
    endings: list[Ending[Any]]
    questions: list[Question]
    problems: list[Problem]  # a revocation that cannot stand


def outlook_for(
    form: Form, values: Values, post: Post | None, now: datetime, practice: Practice, ticked: Collection[str] | None
) -> Outlook:
    train = str(values.get(form.roles.get("train", ""), ""))
    holding, possible, problems = holding_of(train), [], []
    try:
        possible = possible_endings(form, values, holding, practice) if train else []
    except FormRefused as refusal:
        problems = refusal.problems
    endings = meant(possible, ticked)
    staying = [order for order in holding.orders if all(order != each.order for each in endings)]
    questions = [*contradictions(form, values, staying), *implausible(form, values, now)]
    if post and (doubt := doubt_about_number(post)):
        questions.append(Question(doubt))
    return Outlook(train, holding, possible, endings, questions, problems)
