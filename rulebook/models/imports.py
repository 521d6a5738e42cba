import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class PendingImport(models.Model):
    """An uploaded file that has been read, and waits for its author to look it over. It is no part of any book."""

    DERIVED = True

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    filename = models.CharField(max_length=255)
    code = models.CharField(max_length=40)
    manuscript = models.TextField()  # JSON, with every character escaped that PostgreSQL would refuse

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("import_preview", args=[self.pk])
