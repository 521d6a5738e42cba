import secrets

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from rulebook.models.books import Book, Image
from rulebook.models.permanence import Permanent


def new_stamp() -> str:
    return secrets.token_hex(12)


class Edition(Permanent):
    class State(models.TextChoices):
        DRAFT = "draft", _("Draft")
        IN_REVIEW = "in_review", _("In review")
        APPROVED = "approved", _("Approved")
        PUBLISHED = "published", _("Published")

    PERMANENT_WHEN = Q(state="published")
    SEALED = (
        *("book_id", "label", "valid_from", "summary", "state", "sequence", "digest", "is_imported"),
        *("approved_by_id", "approved_at", "published_by_id", "published_at"),
    )

    book = models.ForeignKey(Book, models.PROTECT, related_name="editions")
    label = models.CharField(max_length=60)
    valid_from = models.DateField(null=True, blank=True)
    summary = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    is_imported = models.BooleanField(default=False)
    is_urgent = models.BooleanField(default=False, db_default=False)  # it may go in below editions of later dates
    sequence = models.PositiveIntegerField(null=True, blank=True)  # 1, 2, 3… each building on the one before
    digest = models.CharField(max_length=64, blank=True)  # of what was approved, and then published
    stamp = models.CharField(max_length=24, default=new_stamp)  # new whenever it would read differently: a cache key
    writers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", blank=True)
    images = models.ManyToManyField(Image, related_name="published_in", blank=True)  # set on publication
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    approved_at = models.DateTimeField(null=True, blank=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    published_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords(excluded_fields=["stamp"])

    class Meta:
        constraints = [
            models.UniqueConstraint("book", Lower("label"), name="one_edition_a_label"),
            models.UniqueConstraint(fields=["book", "sequence"], name="one_edition_a_place"),
            models.CheckConstraint(
                name="published_editions_are_dated_and_in_sequence",
                condition=Q(state="published", sequence__isnull=False, valid_from__isnull=False)
                | (~Q(state="published") & Q(sequence__isnull=True)),
            ),
        ]
        permissions = [
            ("see_drafts", "Can see drafts"),
            ("write_edition", "Can write editions"),
            ("approve_edition", "Can approve editions"),
            ("publish_edition", "Can publish and withdraw editions"),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def is_published(self) -> bool:
        return self.state == self.State.PUBLISHED


class EditionEvent(Permanent):
    """A step in an edition's life. `by` is empty for the command line."""

    class Action(models.TextChoices):
        STARTED = "started", _("Started")
        SUBMITTED = "submitted", _("Sent for review")
        CHANGES_REQUESTED = "changes_requested", _("Changes requested")
        APPROVED = "approved", _("Approved")
        APPROVAL_VOIDED = "approval_voided", _("Approval voided")
        PUBLISHED = "published", _("Published")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        CARRIED = "carried", _("Urgent amendment carried in")

    SEALED = ("edition_id", "action", "by_id", "at", "note", "digest")

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="events")
    action = models.CharField(max_length=20, choices=Action)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.edition}: {self.action}"
