"""How the railway's site and books look. It is no part of the record: no seal covers it."""

from django.db import models

OWN_COLOUR = "#0f5a73"


class HouseStyle(models.Model):
    """There is one row at most."""

    colour = models.CharField(max_length=7, blank=True)
    logo = models.BinaryField(blank=True, default=b"")  # a PNG of our own making
    small_logo = models.BinaryField(blank=True, default=b"")  # the same, for the site's header
    cover_lines = models.TextField(blank=True)
    prepared_by = models.CharField(max_length=120, blank=True)
    approved_by = models.CharField(max_length=120, blank=True)
    stamp = models.CharField(max_length=64, blank=True)  # a digest of all the rest, for the keys of caches

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_house_style")]

    def __str__(self) -> str:
        return "house style"

    @property
    def ink(self) -> str:
        return self.colour or OWN_COLOUR

    @property
    def lines(self) -> list[str]:
        return self.cover_lines.splitlines()
