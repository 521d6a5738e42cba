from collections.abc import Sequence
from typing import Any

from django.db import models
from simple_history.models import HistoricalRecords

from rulebook import limits
from rulebook.content import Content, Local
from rulebook.digests import digest_of
from rulebook.models.books import Book
from rulebook.models.editions import Edition
from rulebook.models.permanence import Permanent

CONTENT_FIELDS = ("number", "kind", "title", "text", "roles", "symbol", "deleted", "local")
# All that a version says: its content, its place and what its names stand for.
STATE_FIELDS = (*CONTENT_FIELDS, "parent_id", "position", "role_ids", "supplements_id")


def content_from(
    number: str, kind: str, title: str, text: str, roles: list[str], symbol: str, deleted: bool, local: Any
) -> Content:
    """Takes the values of CONTENT_FIELDS."""
    return Content(number, kind, title, text, tuple(roles), symbol, deleted, Local.from_json(local) if local else None)


class Rule(models.Model):
    """A rule's permanent identity. All that it says, its number too, is in its versions."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="rules")
    key = models.CharField(max_length=80)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["book", "key"], name="one_rule_a_key")]

    def __str__(self) -> str:
        return self.key


class Stated(models.Model):
    """What a version and its history rows have in common."""

    class Meta:
        abstract = True

    @property
    def content(self) -> Content:
        return content_from(*(getattr(self, name) for name in CONTENT_FIELDS))

    @property
    def state(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in STATE_FIELDS}

    @property
    def token(self) -> str:
        """What an editor sends back to show which state it started from."""
        return digest_of(self.state)


class RuleVersion(Permanent, Stated):
    """What a rule says from one edition on. An edition has versions only for the rules that it changes."""

    PERMANENT_WHEN = models.Q(edition__state="published")
    SEALED = (
        *("rule_id", "edition_id", "number", "kind", "title", "text", "roles", "symbol", "deleted", "local"),
        *("parent_id", "position", "role_ids", "supplements_id", "notes", "reason"),
    )

    rule = models.ForeignKey(Rule, models.PROTECT, related_name="versions", db_index=False)
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="versions")
    number = models.CharField(max_length=limits.NUMBER_CHARACTERS, blank=True, db_index=True)
    kind = models.CharField(max_length=20)
    parent = models.ForeignKey(Rule, models.PROTECT, related_name="+", null=True, blank=True)
    position = models.TextField()  # a fractional index: a rule fits between two others without moving them
    title = models.CharField(max_length=limits.TITLE_CHARACTERS, blank=True)
    text = models.TextField(blank=True)
    # The names as printed, so that renaming a role leaves published text alone; the ids are what views filter on.
    roles = models.JSONField(default=list, blank=True)
    role_ids = models.JSONField(default=list, blank=True)
    symbol = models.CharField(max_length=20, blank=True)
    deleted = models.BooleanField(default=False)
    local = models.JSONField(null=True, blank=True)
    supplements = models.ForeignKey(Rule, models.PROTECT, related_name="+", null=True, blank=True)
    notes = models.JSONField(default=list, blank=True)  # imported "Change per" boxes: [{"date", "note"}]
    reason = models.TextField(blank=True)
    base = models.JSONField(null=True, blank=True)  # the published state that the author started from
    history = HistoricalRecords(
        bases=[Stated], excluded_fields=["base", "notes", "reason"], no_db_index=["number", "parent", "supplements"]
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["rule", "edition"], name="one_version_an_edition")]

    def __str__(self) -> str:
        return f"rule {self.content.name} in {self.edition}"

    @classmethod
    def refuse_additions(cls, rows: Sequence[Any]) -> None:
        Edition.objects.filter(pk__in={row.edition_id for row in rows}).refuse_if_permanent()
