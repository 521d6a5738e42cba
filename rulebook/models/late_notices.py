"""Late notices on their way to approval, and the book in which the approved ones are local instructions."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from rulebook import limits
from rulebook.models.books import Book
from rulebook.models.rules import Rule


class NoticeBook(models.Model):
    """Marks `book` as the one that holds the late notices of `main`."""

    book = models.OneToOneField(Book, models.PROTECT, primary_key=True, related_name="+")
    main = models.OneToOneField(Book, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"late notices of {self.main}"


class ProposedNotice(models.Model):
    """It waits for a second person. Once approved, it is only a pointer to the rule that it became."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    title = models.CharField(max_length=limits.TITLE_CHARACTERS)
    text = models.TextField(blank=True)
    pdf = models.BinaryField(blank=True, default=b"")
    roles = models.JSONField(default=list, blank=True)  # by name; none means all
    areas = models.JSONField(default=list, blank=True)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    supplements = models.ForeignKey(Rule, models.PROTECT, related_name="+", null=True, blank=True)
    writers = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+", blank=True)
    sent_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    sent_at = models.DateTimeField(default=timezone.now)
    objection = models.TextField(blank=True)  # why an approver sent it back
    rule = models.OneToOneField(Rule, models.PROTECT, related_name="+", null=True, blank=True)

    def __str__(self) -> str:
        return self.title
