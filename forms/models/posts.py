"""Posts, and what is put on the record about them and the railway as a whole."""

from datetime import datetime
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from forms.orders.clock import clock_time
from rulebook.models.permanence import Permanent

if TYPE_CHECKING:
    from forms.orders.endings import Practice


class Post(models.Model):
    """A signal box or control desk. It numbers the forms that it issues."""

    code = models.CharField(max_length=12, unique=True)
    name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64, default="UTC")
    asks_standstill = models.BooleanField(default=True)
    is_open = models.BooleanField(default=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def now(self) -> datetime:
        return timezone.now().astimezone(ZoneInfo(self.time_zone))


class Signed(Permanent):
    """Who put it on the record, and when."""

    at = models.DateTimeField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    by_name = models.CharField(max_length=150)

    class Meta:
        abstract = True


class Settings(Signed):
    """The operator's choices. Each change is a new row, and the last one is in force."""

    SEALED = ("at", "by_id", "by_name", "stop_revokes", "quoting_supersedes", "switched_off", "reason")

    stop_revokes = models.BooleanField(default=False)
    quoting_supersedes = models.BooleanField(default=True)
    switched_off = models.JSONField(default=list)  # the codes of forms
    reason = models.TextField(blank=True)

    class Meta:
        default_permissions = ()
        verbose_name = "change of settings"

    def __str__(self) -> str:
        return f"settings of {self.at:%Y-%m-%d}"

    @classmethod
    def in_force(cls) -> "Settings":
        return cls.objects.order_by("pk").last() or cls()

    @property
    def practice(self) -> "Practice":
        from forms.orders.endings import Practice  # spares every command the checking of forms

        return Practice(self.stop_revokes, self.quoting_supersedes)


class Handover(Signed):
    """Someone took over a post, having seen these orders."""

    SEALED = ("at", "by_id", "by_name", "post_id", "post_name", "time_zone", "name", "relieved", "note", "orders")

    post = models.ForeignKey(Post, models.PROTECT, related_name="+")
    post_name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64)
    name = models.CharField(max_length=200)
    relieved = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True)
    orders = models.JSONField()
    request_key = models.CharField(max_length=100, blank=True, db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"handover of {self.post_name} to {self.name}"

    @property
    def clock(self) -> str:
        return clock_time(self.at, ZoneInfo(self.time_zone))


class CounterNote(Signed):
    """A post's counter was held against paper, or against the forms that a restore removed, and perhaps moved on."""

    SEALED = ("at", "by_id", "by_name", "post_code", "series", "was", "last", "reason", "lost")

    post_code = models.CharField(max_length=12, db_index=True)  # no foreign key: a restore may have removed the post
    series = models.CharField(max_length=40, blank=True)
    was = models.PositiveIntegerField()
    last = models.PositiveIntegerField()  # the next form takes the number after this
    reason = models.TextField()
    lost = models.JSONField(default=list)  # a line on each form that a restore removed

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        ends = dict.fromkeys((self.was + 1, self.last)) if self.last > self.was else [self.last]
        numbers = " – ".join(str(end) if self.series else f"{self.post_code}-{end:04}" for end in ends)
        return f"{self.post_code} {self.series} {numbers}" if self.series else numbers
