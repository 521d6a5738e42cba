from datetime import timedelta

from django.utils import timezone

from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.positions import Roll
from rulebook.late_notices.issuing import approve_notice
from rulebook.late_notices.proposing import digest_notice, propose_notice
from rulebook.library import find_book, shelf_of
from tests.briefings.doing import blank_pdf

AUTHOR, EDITORS, AUDITORS = {"author"}, {"author", "approver"}, {"approver", "manager", "administrator"}
STAFF = {"reader", "issuer"} | EDITORS | AUDITORS

SECTION = "in the cab"
LINES = [
    (AUDITORS, "/briefings/tomorrow/"),
    *(({"reader"} | AUDITORS, f"/briefings/people/{{person}}/{page}") for page in ("", "{occasion}", "history.pdf")),
    ({"administrator"}, "/outbox/"),
    (STAFF, "/offline/books/RB-LN/briefing/{sheet}"),
    (STAFF, "/offline/books/RB/acknowledgement", {}),
    (STAFF, "/api/v1/books/RB/briefing"),
    (STAFF, "/api/v1/books/RB/briefing", {"shown": "none"}),
    (STAFF, "/late-notices/"),
    (STAFF, "/late-notices/{approved_notice}/"),
    (EDITORS, "/late-notices/{waiting_notice}/"),
    (EDITORS, "/late-notices/{waiting_notice}/proposed.pdf"),
    (AUTHOR, "/late-notices/new"),
    (AUTHOR, "/late-notices/{waiting_notice}/edit"),
]


def more_names(names, visitors):
    book, reader = find_book("RB"), visitors["reader"].user
    first = shelf_of(book).labelled("1")
    acknowledge_edition(first, by=reader, seen_digest=first.digest)
    facts = {"by": visitors["author"].user, "ends_at": timezone.now() + timedelta(days=1), "rule": "OR.DEF.1"}
    approved, waiting = (propose_notice(book, "Slack", "Go at 20 km/h.", pdf=blank_pdf(), **facts) for _ in range(2))
    notices = approve_notice(approved, by=visitors["approver"].user, seen_digest=digest_notice(approved)).book
    return {
        "occasion": f"r{reader.receipts.get().pk}",
        "approved_notice": approved.pk,
        "waiting_notice": waiting.pk,
        "sheet": next(Roll.of(reader, [shelf_of(notices)]).position(reader.pk, notices.pk).sheets()).digest,
    }
