"""The record of rights. What holds now is worked out from it, so no right can change without a trace."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rulebook.models.editions import new_stamp
from rulebook.models.permanence import Permanent


class RightsChange(Permanent):
    """The last row for a right and a subject is in force. Those on groups only tell what was done elsewhere."""

    class Right(models.TextChoices):
        READ = "read", _("Who reads")
        WRITE = "write", _("Who writes")
        APPROVE = "approve", _("Who approves")
        AREAS = "areas", _("Oversees the staff of")
        POSTS = "posts", _("Issues forms at")
        JOINED = "joined", _("Joined the group")
        LEFT = "left", _("Left the group")

    SEALED = ("right", "subject_id", "subject", "limit", "names", "reason", "by_id", "at")

    right = models.CharField(max_length=10, choices=Right)
    subject_id = models.BigIntegerField()  # of a book, an account or a group. No foreign key: a book can be deleted
    subject = models.CharField(max_length=150)  # its name
    limit = models.JSONField(null=True, blank=True)  # ids by kind: {"groups": […], "people": […]}. None: no limit
    names = models.JSONField(default=list, blank=True)  # of those, as they were then
    reason = models.TextField(blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    at = models.DateTimeField(default=timezone.now)
    stamp = models.CharField(max_length=24, default=new_stamp)  # the last row's is a cache key

    class Meta:
        default_permissions = ()
        verbose_name = "change of rights"

    def __str__(self) -> str:
        return f"{self.right} of {self.subject}"
