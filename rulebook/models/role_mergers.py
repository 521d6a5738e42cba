"""The record of roles that were merged into others."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from rulebook.models.permanence import Permanent


class RoleMerger(Permanent):
    """Published versions keep the former role's id under their seal; reading them goes through these rows.

    It holds ids and names, not keys: the role that remains may itself be merged later.
    """

    SEALED = ("former_id", "former_name", "into_id", "into_name", "by_id", "at")

    former_id = models.BigIntegerField(unique=True)
    former_name = models.CharField(max_length=100)
    into_id = models.BigIntegerField()
    into_name = models.CharField(max_length=100)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"merger of {self.former_name} into {self.into_name}"
