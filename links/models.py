"""Links between the rules of two books, and what a book has to do with others."""

from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from links.suspicion import Pair, Wording
from rulebook.models import Book, Rule
from rulebook.models.editions import new_stamp


class Link(models.Model):
    """Whether it is suspect is never stored: see `suspicion`."""

    class Kind(models.TextChoices):
        MEETS = "meets", _("Meets")
        TRANSLATES = "translates", _("Translates")
        NOT_APPLICABLE = "not_applicable", _("Not applicable")  # to the whole book, so it has no rule

    book = models.ForeignKey(Book, models.CASCADE, related_name="+")
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="+", null=True, blank=True)
    source = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    source_book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    # Oldest first: {"rule", "source", "by", "at", "reason"}. The earlier ones answer for earlier days.
    confirmations = models.JSONField(default=list)
    confirmed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    confirmed_at = models.DateTimeField()
    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["rule", "source"], name="one_link_a_pair"),
            models.UniqueConstraint(fields=["book", "source"], condition=Q(rule=None), name="one_exemption_a_clause"),
        ]

    def __str__(self) -> str:
        return f"{self.rule_id} {self.kind} {self.source_id}"

    @property
    def pairs(self) -> list[Pair]:
        return [pair_in(confirmation) for confirmation in self.confirmations]


def pair_in(confirmation: dict[str, Any]) -> Pair:
    return Pair(Wording.from_json(confirmation["rule"]), Wording.from_json(confirmation["source"]))


class Ties(models.Model):
    """A book has this row once it has a link, a name or an original."""

    book = models.OneToOneField(Book, models.CASCADE, related_name="+")
    original = models.ForeignKey(Book, models.PROTECT, related_name="+", null=True, blank=True)
    names = models.TextField(blank=True)  # by which other books cite it, one a line
    stamp = models.CharField(max_length=24, default=new_stamp)  # new whenever its links change: a cache key
    history = HistoricalRecords(excluded_fields=["stamp"])

    def __str__(self) -> str:
        return f"ties of {self.book}"
