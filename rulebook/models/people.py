from django.conf import settings
from django.db import models
from django.db.models.functions import Lower
from simple_history.models import HistoricalRecords


class Role(models.Model):
    """What someone does on the railway. Shared by all books."""

    name = models.CharField(max_length=100)
    aliases = models.JSONField(default=list, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="one_role_a_name")]

    def __str__(self) -> str:
        return self.name


class Area(models.Model):
    name = models.CharField(max_length=100)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="one_area_a_name")]

    def __str__(self) -> str:
        return self.name


class Staff(models.Model):
    """Where an account stands on the railway. An account without one has no roles and no areas."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="staff")
    roles = models.ManyToManyField(Role, blank=True, related_name="staff")
    areas = models.ManyToManyField(Area, blank=True, related_name="staff")
    needs_briefings = models.BooleanField(default=True, db_default=True)

    class Meta:
        verbose_name_plural = "staff"

    def __str__(self) -> str:
        return str(self.user)


class OwnLanguage(models.Model):
    """The language in which someone reads the site and their mail. Either code may be empty."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+")
    chosen = models.CharField(max_length=20, blank=True)
    last_browser = models.CharField(max_length=20, blank=True)  # that of their last sign-in

    def __str__(self) -> str:
        return self.chosen or self.last_browser
