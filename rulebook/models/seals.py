from django.db import models

from rulebook.models.permanence import Permanent


class Seal(Permanent):
    """One link of the chain that runs through every published edition and issued form."""

    number = models.PositiveBigIntegerField(primary_key=True)  # 1, 2, 3… without gaps
    rows = models.JSONField()  # {"rulebook.edition:7": digest}; null for a row that a withdrawal set free
    link = models.CharField(max_length=64)  # the digest of the link before and of `rows`

    def __str__(self) -> str:
        return f"seal {self.number}"
