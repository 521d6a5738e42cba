import json
import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rulebook.languages.retelling import for_reader, unpacked
from rulebook.models.editions import Edition
from rulebook.models.rules import Rule


class PendingImport(models.Model):
    """An uploaded file that has been read, and waits for its author to look it over. It is no part of any book."""

    DERIVED = True

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    filename = models.CharField(max_length=255)
    code = models.CharField(max_length=40)
    manuscript = models.TextField()  # JSON, with every character escaped that PostgreSQL would refuse
    encoding = models.CharField(max_length=40, blank=True, default="")
    corrections = models.JSONField(default=dict, blank=True)  # what its author changed in the profile
    upload = models.BinaryField(default=b"")  # to be read again

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("import_preview", args=[self.pk])


class ImportedSource(models.Model):
    """The file that an edition's rules were recognised in, as its reader gave it."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="sources")
    at = models.DateTimeField(default=timezone.now)
    filename = models.TextField()
    profile = models.JSONField(null=True, blank=True)
    origins = models.JSONField(default=dict)  # by each rule's id, the indexes of the blocks that it was made from
    blocks = models.TextField()  # JSON: [place, Markdown, spots] for each

    def __str__(self) -> str:
        return self.filename


class SourcePdf(models.Model):
    """The PDF that was imported, or one of those in a zip of chapters."""

    source = models.ForeignKey(ImportedSource, models.CASCADE, related_name="pdfs")
    chapter = models.TextField(blank=True)  # its name in the zip
    pages = models.PositiveIntegerField()
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.chapter or str(self.source)


class KeptDoubt(models.Model):
    """A doubt as it stands from one edition on. Like a rule's version, it lies over earlier rows with its `key`."""

    class Outcome(models.TextChoices):
        OPEN = "", _("Open")
        CHECKED = "checked", _("Checked against the source")
        TAKEN = "taken", _("The offer was taken")
        READ_AGAIN = "read_again", _("A later file replaced the rule")

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="doubts")
    key = models.CharField(max_length=20)
    rule = models.ForeignKey(Rule, models.PROTECT, related_name="+")
    cause = models.TextField()
    place = models.TextField()
    message = models.TextField()
    words = models.TextField(blank=True)
    offer = models.TextField(blank=True)
    said = models.TextField(blank=True, default="")  # JSON: the sources of `message` and `words`, which are English
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.OPEN, blank=True)
    settled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    settled_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["edition", "key"], name="one_doubt_a_key")]

    def __str__(self) -> str:
        return self.message

    @property
    def is_open(self) -> bool:
        return not self.outcome

    @property
    def message_for_reader(self) -> str:
        return for_reader(self._with_source("message") or self.message)

    @property
    def words_for_reader(self) -> str:
        return for_reader(self._with_source("words")) or self.words

    def _with_source(self, name: str) -> str:
        return unpacked(json.loads(self.said or "{}").get(name, ""))
