"""The dated definitions and wording of forms."""

import json
from functools import lru_cache
from uuid import uuid4

from django.db import models
from simple_history.models import HistoricalRecords

from forms.engine.definition import Form
from forms.engine.wording import reworded
from rulebook.models.permanence import Permanent


class Dated(Permanent):
    """Of the rows with one code, the latest dated that day or earlier is in force."""

    code = models.CharField(max_length=40, db_index=True)
    valid_from = models.DateField()
    stamp = models.UUIDField(default=uuid4, editable=False)  # keys the caches; ids recur after a restore

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.code} from {self.valid_from}"


class Definition(Dated):
    SEALED = ("code", "valid_from", "content", "is_builtin")

    content = models.TextField()  # JSON with its blocks in place; as text, because jsonb would reorder the blanks
    source = models.TextField()
    is_builtin = models.BooleanField(default=False)
    history = HistoricalRecords()


class Wording(Dated):
    SEALED = ("code", "valid_from", "texts")

    texts = models.JSONField()  # every text that the operator has approved so far, by key
    history = HistoricalRecords()

    class Meta:
        default_permissions = ()
        permissions = [("change_wording", "Can change the wording and definitions of forms, and the posts")]


def worded_form(definition: Definition, wording: Wording | None) -> Form:
    return _worded_form(definition.content, json.dumps(wording.texts if wording else {}))


@lru_cache(maxsize=128)
def _worded_form(content: str, texts: str) -> Form:
    from forms.engine.parsing import parse_definition  # spares every command the import of YAML
    from forms.shipped import with_conduct

    return reworded(with_conduct(parse_definition(json.loads(content))), json.loads(texts))
