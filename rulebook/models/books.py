from datetime import date
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import connection, models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from rulebook.models.permanence import Permanent

# SQLite locks no rows, so this count tells a rehearsal that another writer came by. Its table has no model.
TAKE_TURN = "INSERT INTO rulebook_book_turns VALUES (%s, 1) ON CONFLICT (id) DO UPDATE SET turns = turns + 1"


class Book(models.Model):
    code = models.CharField(max_length=40)
    title = models.CharField(max_length=300)
    issuer = models.CharField(max_length=200, blank=True)
    language = models.CharField(max_length=12, default="en")
    time_zone = models.CharField(max_length=64, default="UTC")
    is_public = models.BooleanField(default=False)
    needs_second_person = models.BooleanField(default=True)
    caution = models.CharField(max_length=200, blank=True)  # on every page and print: "Not for operational use"
    retired_from = models.DateField(null=True, blank=True, editable=False)  # as its last Retirement says
    history = HistoricalRecords()

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(Lower("code"), name="one_book_a_code")]
        permissions = [
            ("audit", "Can see who has acknowledged what, and the auditor's page"),
            ("administer", "Can manage staff, roles, areas and the settings of books"),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("book", args=[self.code])

    def image_url(self, digest: str) -> str:
        return reverse("image", args=[self.code, digest])

    def today(self) -> date:
        return timezone.now().astimezone(ZoneInfo(self.time_zone)).date()

    def is_retired(self, day: date | None = None) -> bool:
        """From that day on, none of its editions is in force."""
        return self.retired_from is not None and self.retired_from <= (day or self.today())

    def locked(self) -> "Book":
        """Every write to a book's editions takes this lock first, so that they happen one after another."""
        if connection.vendor == "sqlite":
            with connection.cursor() as cursor:
                cursor.execute(TAKE_TURN, [self.pk])
        return self.held_still()

    def held_still(self) -> "Book":
        """The same lock, for one who changes nothing in the book."""
        return Book.objects.select_for_update(no_key=True).get(pk=self.pk)


class Retirement(Permanent):
    """A book is to be out of force from a day on. A row without a day calls off the one before it."""

    SEALED = ("book_id", "retired_from", "reason", "by_id", "at")

    book = models.ForeignKey(Book, models.PROTECT, related_name="retirements")
    retired_from = models.DateField(null=True, blank=True)
    reason = models.TextField()
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True, blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"retirement from {self.retired_from}" if self.retired_from else "retirement called off"


class Image(Permanent):
    """A picture, named in rule text by its digest, so that a version's picture can never be swapped."""

    SEALED = ("book_id", "digest", "content_type", "data")

    book = models.ForeignKey(Book, models.PROTECT, related_name="images")
    digest = models.CharField(max_length=64)
    content_type = models.CharField(max_length=20)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["book", "digest"], name="one_image_a_digest")]

    def __str__(self) -> str:
        return self.digest
