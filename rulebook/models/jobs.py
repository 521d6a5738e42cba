"""Derived data: all of it can be made again, so backups leave it out."""

import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class JobManager(models.Manager["Job"]):
    def get_queryset(self) -> models.QuerySet["Job"]:
        return super().get_queryset().defer("upload", "result")


class Job(models.Model):
    """Long work, done outside the web process. Its files are here too, since the worker may be on another machine."""

    DERIVED = True

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    title = models.TextField()
    work = models.CharField(max_length=200)  # the dotted path of a function
    arguments = models.JSONField(default=dict)
    upload = models.BinaryField(default=b"")
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+", null=True, blank=True)
    by_stranger = models.BooleanField(default=False)
    permission = models.CharField(max_length=100, blank=True)
    edition_ids = models.JSONField(default=list)  # whoever may read all of these may see the job; empty: only `by`
    back_url = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempt = models.PositiveIntegerField(default=1)
    is_second_try = models.BooleanField(default=False, db_default=False)  # the one that follows a worker's death
    language = models.CharField(max_length=20, blank=True, db_default="")  # of whoever started it
    started_at = models.DateTimeField(default=timezone.now, db_index=True)
    alive_at = models.DateTimeField(default=timezone.now)  # when its worker last gave a sign of life
    percent = models.PositiveSmallIntegerField(default=0)
    step = models.TextField(blank=True)
    failure = models.TextField(blank=True)
    result_url = models.TextField(blank=True)
    result_name = models.TextField(blank=True)
    result = models.BinaryField(default=b"")

    objects = JobManager()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_unfinished(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)


class StoredPrint(models.Model):
    """A PDF, or some laid-out pages of one, under the digest of everything that went into it."""

    DERIVED = True

    key = models.CharField(max_length=64, primary_key=True)
    used_at = models.DateTimeField(default=timezone.now, db_index=True)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.key
