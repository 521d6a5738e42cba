"""Issued forms, what is recorded against them, and drivers' copies."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from forms.engine.definition import READ_BACK_KINDS, Form
from forms.engine.speech import summary
from forms.engine.values import stored_keys, train_key
from forms.models.definitions import Definition, Wording, worded_form
from forms.models.posts import Post
from forms.orders import life
from forms.orders.clock import clock_time
from forms.orders.holding import Holding, Standing, effect_of
from rulebook.integrity.index import subject_of
from rulebook.integrity.rows import altered_subjects
from rulebook.models.permanence import Permanent

ENDINGS = life.ENDINGS
TRAIN_STATES = ("approaching", "acknowledged", "cautioned")
STATUSES = {
    "live": _("Live"),
    "recorded": _("Recorded"),
    "completed": _("Completed"),
    "revoked": _("Revoked"),
    "superseded": _("Superseded"),
    "annulled": _("Annulled"),
}


class Filled(Permanent):
    """A form's values, with the definition and wording under which they were written."""

    definition = models.ForeignKey(Definition, models.PROTECT, related_name="+")
    wording = models.ForeignKey(Wording, models.PROTECT, null=True, related_name="+")
    code = models.CharField(max_length=40)
    number = models.CharField(max_length=120, db_index=True)
    train = models.CharField(max_length=40, blank=True)
    values = models.JSONField()
    request_key = models.CharField(max_length=100, blank=True, db_index=True)  # makes a resent request harmless
    request_digest = models.CharField(max_length=64)

    shown_with: Sequence["Filled"] = ()  # the others of a list, so that all are checked against their seals at once

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.title} {self.number}"

    @cached_property
    def form(self) -> Form:
        return worded_form(self.definition, self.wording)

    @property
    def title(self) -> str:
        return self.form.title

    @property
    def summary(self) -> str:
        return summary(self.form, self.values)

    @cached_property
    def is_altered(self) -> bool:
        """Whether anything that it is shown from does not match its seal."""
        rows = [(each, each.sealed_rows()) for each in (self, *self.shown_with)]
        altered = altered_subjects(row for _, own in rows for row in own)
        for each, own in rows:
            vars(each)["is_altered"] = any(subject_of(row) in altered for row in own)
        return bool(vars(self)["is_altered"])

    def sealed_rows(self) -> list[Permanent]:
        return [self, self.definition, *([self.wording] if self.wording else [])]


class IssuedForm(Filled):
    SEALED = (
        *("definition_id", "wording_id", "code", "kind", "number", "train", "train_key", "values", "post_id"),
        *("post_name", "time_zone", "series", "serial", "day", "issued_at", "issued_by_id", "issuer_name"),
        *("at_standstill", "origin"),
    )

    kind = models.CharField(max_length=12)
    train_key = models.CharField(max_length=40, blank=True, db_index=True)
    post = models.ForeignKey(Post, models.PROTECT, related_name="issued")
    # Posts and accounts can be renamed; the record keeps them as they were.
    post_name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64)
    issuer_name = models.CharField(max_length=150)
    series = models.CharField(max_length=40, blank=True)  # a dispatch form's code; all other forms share one series
    serial = models.PositiveIntegerField()
    day = models.DateField(db_index=True)  # the date on the form
    issued_at = models.DateTimeField()
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at_standstill = models.BooleanField(default=False)
    origin = models.CharField(max_length=100, blank=True, db_index=True)  # set by the page that opened the form

    # Any, here and elsewhere, is IssuedForm: in an annotation, mypy cannot see its fields as those of an `Order`.
    known_holding: Holding[Any] | None = None  # set where a list of forms has fetched them all at once
    warnings: tuple[str, ...] = ()  # on a form just issued: the questions that its caller was not asked

    class Meta:
        permissions = [("issue_form", "Can issue forms and record what becomes of them")]
        constraints = [models.UniqueConstraint(fields=["post", "series", "serial"], name="one_form_a_number")]

    def get_absolute_url(self) -> str:
        return reverse("issued_form", args=[self.pk])

    def sealed_rows(self) -> list[Permanent]:
        """With the forms that end it, since it is held until they are read back."""
        causes = [event.cause for event in self.steps if event.cause]
        return [*super().sealed_rows(), *self.steps, *causes, *(event for cause in causes for event in cause.steps)]

    def clock(self, moment: datetime) -> str:
        return clock_time(moment, ZoneInfo(self.time_zone))

    @property
    def issued_clock(self) -> str:
        return self.clock(self.issued_at)

    @property
    def today(self) -> date:
        return timezone.now().astimezone(ZoneInfo(self.time_zone)).date()

    @property
    def steps(self) -> list["FormEvent"]:
        return list(self.events.all())

    @property
    def ending(self) -> "FormEvent | None":
        """Also one that has yet to reach the driver: `standing` tells them apart."""
        return life.ending_among(self.steps)

    @property
    def delivery(self) -> "FormEvent | None":
        return life.delivery_among(self.steps)

    @property
    def standing(self) -> Standing[Any]:
        return standing_of(self)

    @property
    def read_back(self) -> "FormEvent | None":
        return next((event for event in self.events.all() if event.kind == "read_back"), None)

    @property
    def status(self) -> str:
        ending = self.ending
        return ending.kind if ending else "recorded" if self.kind == "record" else "live"

    @property
    def status_label(self) -> str:
        ending = self.ending
        if ending and life.is_pending(ending):
            return gettext("%s, not yet read back") % STATUSES[ending.kind]
        return str(STATUSES[self.status])

    @property
    def awaits_read_back(self) -> bool:
        return self.status == "live" and self.form.is_read_back and not self.delivery

    @property
    def trains(self) -> list["FormEvent"]:
        """The log of a broadcast: the latest entry for each train."""
        return list({train_key(event.train): event for event in self.steps if event.kind in TRAIN_STATES}.values())

    @property
    def all_values(self) -> dict[str, str | bool]:
        """As issued, with what the receiver gave on reading back."""
        given = self.delivery.details if self.delivery else {}
        return {self.form.roles[role]: text for role, text in given.items() if role in self.form.roles} | self.values

    def as_json(self) -> dict[str, Any]:
        standing = self.standing
        return {
            "id": self.pk,
            "form": self.code,
            "title": self.title,
            "number": self.number,
            "post": self.post.code,
            "train": self.train,
            "status": self.status,
            "state": standing.state,
            "held": standing.is_held,
            "effect": standing.effect,
            "awaits_read_back": self.awaits_read_back,
            "suspended_by": [stop.number for stop in standing.suspended_by],
            "from_earlier_day": standing.days_old > 0,
            "issued_at": self.issued_at.isoformat(),
            "issued_by": self.issuer_name,
            "values": self.all_values,
            "events": [event.as_json() for event in self.events.all()],
            **({"seal_mismatch": True} if self.is_altered else {}),
        }


class FormEvent(Permanent):
    SEALED = ("form_id", "kind", "at", "by_id", "by_name", "reason", "cause_id", "train", "train_key", "details")
    LABELS = {
        "read_back": _("Read back"),
        "handed_over": _("Handed over on paper"),
        "revived": _("Live again"),
        "confirmed": _("Confirmed by the issuer"),
        **{ending: STATUSES[ending] for ending in ENDINGS},
        "approaching": _("Keep the protecting signal at danger"),
        "acknowledged": _("Acknowledged (ST button)"),
        "cautioned": _("Stopped and cautioned"),
    }

    form = models.ForeignKey(IssuedForm, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=12)
    at = models.DateTimeField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    by_name = models.CharField(max_length=150)
    reason = models.TextField(blank=True)
    cause = models.ForeignKey(IssuedForm, models.PROTECT, null=True, related_name="effects")  # the form that ended it
    train = models.CharField(max_length=40, blank=True)  # logged against a broadcast
    train_key = models.CharField(max_length=40, blank=True, db_index=True)
    details = models.JSONField(default=dict)  # what the receiver gave, by role

    class Meta:
        ordering = ["pk"]
        constraints = [
            # Several forms may set out to end an order, since any of them may fail to reach the driver.
            models.UniqueConstraint(
                fields=["form"], condition=models.Q(kind__in=ENDINGS, cause=None), name="one_direct_ending_a_form"
            ),
            models.UniqueConstraint(fields=["form"], condition=models.Q(kind="read_back"), name="one_read_back_a_form"),
        ]

    def __str__(self) -> str:
        return str(self.LABELS[self.kind])

    @property
    def clock(self) -> str:
        return self.form.clock(self.at)

    def as_json(self) -> dict[str, Any]:
        facts = {"reason": self.reason, "train": self.train, "cause": self.cause.number if self.cause else ""}
        given = {name: fact for name, fact in facts.items() if fact}
        return {"kind": self.kind, "at": self.at.isoformat(), "by": self.by_name, **given, **self.details}


def entries() -> models.QuerySet[IssuedForm]:
    """Newest first. Definitions are fetched once each, not joined to every row."""
    # An order's state depends on the form that ends it, and on whatever ends that one.
    paths = ("events", "events__cause__events", "events__cause__events__cause__events")
    events = [models.Prefetch(path, FormEvent.objects.select_related("cause")) for path in paths]
    return IssuedForm.objects.select_related("post").prefetch_related("definition", "wording", *events).order_by("-pk")


def only_held(forms: models.QuerySet[IssuedForm]) -> models.QuerySet[IssuedForm]:
    """`life.is_held`, as a query."""
    endings = FormEvent.objects.filter(form=models.OuterRef("pk"), kind__in=ENDINGS)
    return forms.filter(~models.Exists(endings.exclude(undelivered_cause()))).exclude(kind="record")


def undelivered_cause() -> models.Q:
    deliveries = FormEvent.objects.filter(form=models.OuterRef("cause"), kind__in=life.DELIVERIES)
    return models.Q(~models.Exists(deliveries), cause__kind__in=READ_BACK_KINDS)


def held_for(trains: list[str]) -> models.QuerySet[IssuedForm]:
    """Oldest first."""
    keys = {key for train in trains for key in stored_keys(train)}
    return only_held(entries().filter(train_key__in=keys)).order_by("pk")


def standing_of(issued: IssuedForm) -> Standing[Any]:
    depends_on_others = life.is_held(issued) and effect_of(issued) == "authorises"
    holding = issued.known_holding or Holding(held_for([issued.train]) if depends_on_others else ())
    return holding.standing_of(issued)


class DriverCopy(Filled):
    """What the receiver wrote down, under the issuer's number. It is no entry in the register."""

    SEALED = ("definition_id", "wording_id", "code", "number", "train", "values", "owner_id", "kept_at")

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    kept_at = models.DateTimeField()

    def get_absolute_url(self) -> str:
        return reverse("form_copy", args=[self.pk])


class LateUpload(Permanent):
    """A copy that was written with no signal, and when that was by the device's clock."""

    SEALED = ("copy_id", "written_at")

    copy = models.OneToOneField(DriverCopy, models.PROTECT, related_name="late_upload")
    written_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"upload of {self.copy}"
