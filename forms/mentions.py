"""The links between rules and the forms that they call for."""

import json
from dataclasses import dataclass, field
from functools import lru_cache

from django.db import connection
from django.urls import reverse

from forms.catalogue import PRECEDENCE
from forms.engine.names import Names
from forms.engine.source import as_texts
from forms.models import Definition, Wording
from rulebook.outline import Entry, Outline
from rulebook.text.links import Link

NEWEST_STAMPS = """
    SELECT (SELECT stamp FROM forms_definition ORDER BY id DESC LIMIT 1),
           (SELECT stamp FROM forms_wording ORDER BY id DESC LIMIT 1)
"""


@dataclass(frozen=True)
class Mentions:
    stamp: str
    titles: dict[str, str] = field(compare=False)  # by code
    names: Names = field(compare=False)

    def linker(self, text: str) -> list[Link]:
        return [
            Link(start, end, reverse("form", args=[code]), "form", self.titles[code])
            for start, end, code in self.names.find(text)
        ]

    def codes_in(self, text: str) -> list[str]:
        return list(dict.fromkeys(code for _, _, code in self.names.find(text)))


def form_mentions() -> Mentions:
    with connection.cursor() as cursor:  # every chapter page asks, and building a queryset costs more than the query
        cursor.execute(NEWEST_STAMPS)
        return _mentions("-".join(map(str, cursor.fetchone())))


@lru_cache(maxsize=4)
def _mentions(stamp: str) -> Mentions:
    """A name that a form once had still finds it, because past editions use that name."""
    titles: dict[str, str] = {}
    codes: dict[str, str] = {}
    for code, stored in Definition.objects.order_by(*PRECEDENCE).values_list("code", "content"):
        content = json.loads(stored)
        titles[code] = content["title"]
        codes |= dict.fromkeys([content["title"], *as_texts(content.get("mentions", []), "mentions")], code)
    codes |= {texts["title"]: code for code, texts in Wording.objects.values_list("code", "texts") if "title" in texts}
    return Mentions(stamp, titles, Names({name.strip(): code for name, code in codes.items() if name.strip()[2:]}))


@lru_cache(maxsize=12)
def rules_calling(outline: Outline, mentions: Mentions) -> dict[str, list[Entry]]:
    """The rules of an edition that mention each form, by its code."""
    calling: dict[str, list[Entry]] = {}
    for entry in outline:
        if not entry.content.deleted:
            for code in mentions.codes_in(f"{entry.content.title}\n\n{entry.content.text}"):
                calling.setdefault(code, []).append(entry)
    return calling
