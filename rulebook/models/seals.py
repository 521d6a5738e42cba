from django.db import models
from django.utils import timezone

from rulebook.models.permanence import Permanent


class Seal(Permanent):
    """One link of the chain that runs through every published edition and issued form."""

    number = models.PositiveBigIntegerField(primary_key=True)  # 1, 2, 3… without gaps
    rows = models.JSONField()  # {"rulebook.edition:7": digest}; null for a row that a withdrawal set free
    link = models.CharField(max_length=64)  # the digest of the link before and of `rows`

    def __str__(self) -> str:
        return f"seal {self.number}"


class SealedRow(models.Model):
    """Says which seal covers a row, since the chain can only be read from end to end."""

    DERIVED = True

    name = models.CharField(max_length=80, primary_key=True)  # "forms.formevent:12"
    subject = models.CharField(max_length=80, db_index=True)  # what it is checked with: "forms.issuedform:7"
    seal = models.PositiveBigIntegerField()
    link = models.CharField(max_length=64)  # as it was written, so that a seal which was worked out anew is noticed
    digest = models.CharField(max_length=64)
    versions = models.CharField(max_length=64, blank=True)  # of an edition: a digest of which rules it has versions of

    def __str__(self) -> str:
        return self.name


class Alarm(models.Model):
    """Something that was found not to match its seal, and has not been put right."""

    DERIVED = True

    subject = models.CharField(max_length=80, primary_key=True)
    book_id = models.BigIntegerField(null=True, blank=True)
    what = models.TextField(blank=True)  # "RB 2027-1", "NB-0003"
    rows = models.JSONField()  # the names of the first few that are altered, missing or unsealed
    found_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.what or self.subject}: {', '.join(self.rows)}"
