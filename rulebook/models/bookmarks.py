from django.conf import settings
from django.db import models

from rulebook.models.rules import Rule


class Bookmark(models.Model):
    """It points at the rule's identity, so it follows a renumbering."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="bookmarks", db_index=False)
    rule = models.ForeignKey(Rule, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "rule"], name="one_bookmark_a_rule")]

    def __str__(self) -> str:
        return f"bookmark on {self.rule}"
