from django.conf import settings
from django.db import models

from rulebook.models.books import Book
from rulebook.models.editions import Edition
from rulebook.models.permanence import Permanent


class Acknowledgement(Permanent):
    """The first time that someone had read all that one publication of an edition held for them."""

    SEALED = ("user_id", "edition_id", "digest", "published_at", "at", "roles", "areas")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="acknowledgements")
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="acknowledgements", db_index=False)
    digest = models.CharField(max_length=64)
    published_at = models.DateTimeField()  # tells two publications of one edition apart
    at = models.DateTimeField()
    roles = models.JSONField(default=list, blank=True)  # the person's roles and areas at the time, by name
    areas = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["edition", "published_at", "user"], name="one_acknowledgement_a_person")
        ]

    def __str__(self) -> str:
        return f"{self.user} acknowledged {self.edition}"

    @property
    def is_of_withdrawn(self) -> bool:
        return self.published_at != self.edition.published_at


class KeptWording(Permanent):
    """A text that somebody was shown, stored once for everybody. It outlives the withdrawal of its edition."""

    SEALED = ("book_id", "digest", "data")

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    data = models.TextField()  # JSON

    def __str__(self) -> str:
        return self.digest


class Showing(Permanent):
    """One page of a briefing, stored once for all who were shown it."""

    SEALED = ("book_id", "digest", "editions", "lines")

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    editions = models.JSONField()  # the label, date and summary of each that the page named
    lines = models.JSONField()  # which name their wordings by the ids of KeptWording

    def __str__(self) -> str:
        return self.digest


class Receipt(Permanent):
    """Someone pressed Acknowledge under a showing."""

    SEALED = (
        *("user_id", "showing_id", "shown_at", "at", "device_at", "roles", "areas"),
        *("acknowledgement_id", "covers_from", "source"),
    )

    class Source(models.TextChoices):
        PAGE = "page"  # Lineside made the page, and signed what stood on it
        PROGRAM = "program"  # a program named an edition, and vouches for having shown it
        EARLIER = "earlier"  # written out from an acknowledgement of release 1.0, before its edition changed

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="receipts")
    showing = models.ForeignKey(Showing, models.PROTECT, related_name="receipts")
    shown_at = models.DateTimeField()  # when the page was made
    at = models.DateTimeField()  # when the server heard of it
    device_at = models.DateTimeField(null=True, blank=True)  # by the device's clock, if it was made without a signal
    roles = models.JSONField(default=list, blank=True)  # those that the page was made for, by name
    areas = models.JSONField(default=list, blank=True)
    acknowledgement = models.OneToOneField(
        Acknowledgement, models.PROTECT, related_name="receipt", null=True, blank=True
    )
    # The acknowledgement names the last edition that this completed. It completed all from this date on.
    covers_from = models.DateField(null=True, blank=True)
    source = models.CharField(max_length=10, choices=Source, default=Source.PAGE)

    def __str__(self) -> str:
        return f"{self.user} acknowledged a briefing"
