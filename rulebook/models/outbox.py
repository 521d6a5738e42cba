"""The outbox: one row for each message to each person."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Letter(models.Model):
    """Its words are written when it is sent, so that it is never stale and no invitation link is stored."""

    DERIVED = True  # a restored backup must not send its mail again

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")
        NEEDLESS = "needless", _("No longer needed")

    to = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    about = models.CharField(max_length=200)  # for the administrator's list
    writer = models.CharField(max_length=200)  # the dotted name of the function that writes it
    arguments = models.JSONField(default=list, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    posted_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)  # of the next try
    tries = models.PositiveSmallIntegerField(default=0)
    failure = models.TextField(blank=True)  # of the last try

    class Meta:
        indexes = [models.Index(fields=["state", "due_at"], name="letters_due")]

    def __str__(self) -> str:
        return f"{self.about} to {self.to}"
