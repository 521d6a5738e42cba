from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rulebook.models.editions import Edition
from rulebook.models.rules import Rule


class Comment(models.Model):
    """Opens a thread on a rule of a draft, or answers one. `by` is empty for a comment from an imported file."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="comments")
    rule = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    thread = models.ForeignKey("self", models.CASCADE, related_name="answers", null=True, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    at = models.DateTimeField(default=timezone.now)
    text = models.TextField()
    is_by_approver = models.BooleanField(default=False)  # who had yet to approve: it makes an objection
    resolved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class AcceptedFinding(models.Model):
    """An error that an approver let stand, and why."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="accepted_findings")
    key = models.CharField(max_length=64)
    message = models.TextField()
    reason = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["edition", "key"], name="one_acceptance_a_finding")]

    def __str__(self) -> str:
        return self.message


class Proposal(models.Model):
    """A reader's request to change a rule."""

    class Outcome(models.TextChoices):
        OPEN = "open", _("Waiting")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")

    rule = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "proposals")
    at = models.DateTimeField(default=timezone.now)
    rule_name = models.TextField()
    seen_text = models.TextField(blank=True)
    text = models.TextField(blank=True)
    reason = models.TextField()
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.OPEN)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"proposal on {self.rule_name}"
