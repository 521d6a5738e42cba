"""Makes the usual PDFs of a published edition before anyone asks for them."""

from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone
from django_tasks import task

from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.models import Edition
from rulebook.reading import roles_in

# An edition that is replaced within this time, as in a row of imports, is never printed.
PAUSE = timedelta(seconds=30)
MOST_ROLES = 20


def prepare_pdfs(edition: Edition) -> None:
    """Only enqueues: once for now, and once for the day on which the watermark comes off."""
    if not order_usual_pdfs.get_backend().supports_defer:
        return
    moments = [timezone.now()]
    if edition.valid_from and edition.valid_from > edition.book.today():
        moments.append(datetime.combine(edition.valid_from, time.min, ZoneInfo(edition.book.time_zone)))
    for moment in moments:
        order_usual_pdfs.using(run_after=moment + PAUSE, priority=-2).enqueue(edition.pk)


@task()
def order_usual_pdfs(edition_id: int) -> None:
    """The book, its changes, and the book for each role: a job each, so that others can go in between."""
    from rulebook.printing.orders import Order, order_pdf  # spares every publishing command the import

    edition = Edition.objects.select_related("book").get(pk=edition_id)
    shelf = shelf_of(edition.book)
    if shelf.standing(edition) not in ("in_force", "future"):
        return
    orders = [Order(edition)]
    if previous := shelf.before(edition):
        orders.append(Order(edition, "changes", previous))
    orders += [Order(edition, role_ids=(role_id,)) for role_id in list(roles_in(outline_of(edition)))[:MOST_ROLES]]
    for order in orders:
        order_pdf(order, by=None)
