"""An edition as a file that another program can work on."""

import re

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _

from rulebook.access import Actor, may_read
from rulebook.editions import outline_of
from rulebook.exporting.formats import export_edition
from rulebook.jobs.running import Download, Progress, start_job
from rulebook.languages.saying import say
from rulebook.models.jobs import Job
from rulebook.printing.orders import Order
from rulebook.refusals import Refused

ENDINGS = {"docx": "docx", "markdown": "md", "csv": "csv", "json": "json"}
RULES_WHILE_WAITING = {"docx": 500}  # beyond these, a job makes the file
OTHER_RULES_WHILE_WAITING = 5_000


def order_download(order: Order, file_format: str, *, by: Actor) -> Download | Job:
    if not may_read(by, order.edition):
        raise PermissionDenied(_("Your account is not allowed to do this."))
    if file_format not in ENDINGS:
        raise Refused(
            say("“%(name)s” is not a format. Use one of %(known)s.", name=file_format[:20], known=", ".join(ENDINGS))
        )
    if len(outline_of(order.edition)) <= RULES_WHILE_WAITING.get(file_format, OTHER_RULES_WHILE_WAITING):
        return _exported(order, file_format)
    return start_job(
        file_name(order, ENDINGS[file_format]),
        make_download,
        by=by,
        arguments={"order": order.as_json(), "format": file_format},
        editions=order.editions,
        back_url=reverse("print", args=[order.edition.book.code]),
    )


def make_download(job: Job, progress: Progress) -> Download:
    return _exported(Order.from_json(job.arguments["order"]), job.arguments["format"])


def file_name(order: Order, ending: str) -> str:
    document = order.document if order.document not in ("book", "extract") else ""
    words = " ".join([order.name, document, *order.description])
    return "-".join(re.findall(r"[\w.-]+", words))[:150].lstrip(".") + f".{ending}"


def _exported(order: Order, file_format: str) -> Download:
    data = export_edition(order.edition, file_format, order.role_ids)
    return Download(file_name(order, ENDINGS[file_format]), data.encode() if isinstance(data, str) else data)
