from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from procedures.answers import NONE, WHICH, YES_AND_NO
from rulebook.languages.saying import say
from rulebook.models import Edition, Rule
from rulebook.models.permanence import Permanent

TRAIN_CHARACTERS = 20


class Walk(Permanent):
    """One person's way through a procedure, on the edition that was in force when they began."""

    class State(models.TextChoices):
        OPEN = "open", _("In progress")
        COMPLETED = "completed", _("Completed")
        ENDED_EARLY = "ended_early", _("Ended early")

    PERMANENT_WHEN = Q(ended_at__isnull=False)

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="walks")
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="+")
    procedure = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    name = models.TextField()  # the procedure's number and title, so that a list of walks reads no editions
    train = models.CharField(max_length=TRAIN_CHARACTERS, blank=True)
    areas = models.JSONField(default=list, blank=True)  # whose local instructions it shows
    state = models.CharField(max_length=12, choices=State, default=State.OPEN)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)
    replaced_by = models.ForeignKey(Edition, models.PROTECT, "+", null=True, blank=True)  # in force when it ended
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                name="only_open_walks_have_no_end",
                condition=Q(state="open", ended_at__isnull=True) | (~Q(state="open") & Q(ended_at__isnull=False)),
            )
        ]

    def __str__(self) -> str:
        return f"walk-through {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("walk", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.edition.book.time_zone)


class Mark(Permanent):
    """One line of a walk's log. A slip is put right by a further line, never by changing this one."""

    class Action(models.TextChoices):
        DONE = "done", _("Done")
        NOT_APPLICABLE = "not_applicable", _("Not applicable")
        ANSWERED = "answered", _("Answered")
        REOPENED = "reopened", _("Mark taken back")
        ENTERED = "entered", _("Stepped into")
        RETURNED = "returned", _("Back from")
        FORM_OPENED = "form_opened", _("Form opened")

    walk = models.ForeignKey(Walk, models.PROTECT, related_name="marks")
    action = models.CharField(max_length=16, choices=Action)
    step = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    called = models.ForeignKey(Rule, models.PROTECT, "+", null=True, blank=True)  # the procedure entered or left
    form_code = models.CharField(max_length=100, blank=True)
    at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.walk}: {self.action}"


class Turn(Permanent):
    """Where a mark led, if not simply on. It holds what was asked, so that no later reading of the step changes it."""

    mark = models.OneToOneField(Mark, models.PROTECT, primary_key=True, related_name="turn")
    question = models.TextField(blank=True)
    answer = models.TextField(blank=True)
    to = models.ForeignKey(Rule, models.PROTECT, "+", null=True, blank=True)  # none: the procedure ended
    skipped = models.JSONField(default=list, blank=True)  # rule ids
    repeated = models.JSONField(default=list, blank=True)  # of the steps that a way back opened again

    def __str__(self) -> str:
        return f"{self.question} {self.answer}".strip()

    @property
    def shown_question(self) -> str:
        """Lineside's own words are stored in English. The book's stay as they are."""
        return say(WHICH) if self.question == WHICH else self.question

    @property
    def shown_answer(self) -> str:
        is_ours = self.answer == NONE if self.question == WHICH else self.answer in YES_AND_NO
        return say(self.answer) if is_ours else self.answer
