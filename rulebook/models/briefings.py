from django.conf import settings
from django.db import models

from rulebook.models.editions import Edition
from rulebook.models.permanence import Permanent


class Acknowledgement(Permanent):
    """Someone has read the briefing on one publication of an edition."""

    SEALED = ("user_id", "edition_id", "digest", "published_at", "at", "roles", "areas")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="acknowledgements")
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="acknowledgements", db_index=False)
    digest = models.CharField(max_length=64)
    published_at = models.DateTimeField()  # an edition that is withdrawn and published again is briefed again
    at = models.DateTimeField()
    roles = models.JSONField(default=list, blank=True)  # the person's roles and areas at the time, by name
    areas = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["edition", "published_at", "user"], name="one_acknowledgement_a_person")
        ]

    def __str__(self) -> str:
        return f"{self.user} acknowledged {self.edition}"
