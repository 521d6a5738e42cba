"""Short ways to read and acknowledge briefings, and to issue notices and urgent amendments, in tests."""

from datetime import date, datetime
from io import BytesIO

from lxml import html
from pypdf import PdfWriter

from rulebook.editing.drafts import start_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import move_rule
from rulebook.late_notices.issuing import approve_notice
from rulebook.late_notices.proposing import digest_notice, propose_notice
from rulebook.roles import area_named, resolve_roles, role_spellings
from tests.books import amend, rule_id


def form_on(page):
    (form,) = html.fromstring(page.text).xpath("//form[@data-briefing]")
    return dict(form.form_values())


def acknowledge(client, user, address="/books/RB/briefing"):
    client.force_login(user)
    assert client.post(address, form_on(client.get(address))).status_code == 302


def owed(client, user, address="/books/RB/briefing"):
    """Each line of the briefing, as its number and what its badge says."""
    client.force_login(user)
    page = client.get(address)
    return [(line.content.number, line.name) for line in page.context["changes"]] if "shown" in page.context else []


def give(user, roles=None, areas=None):
    if roles is not None:
        user.staff.roles.set(resolve_roles(roles, role_spellings())[1])
    if areas is not None:
        user.staff.areas.set(map(area_named, areas))


def move(edition, number, after):
    move_rule(edition, rule_id(edition, number), Place("after", rule_id(edition, after)), by=None)
    return edition


def urgent(book, changes, by=None, on=None):
    label = f"U{book.editions.count()}"
    return amend(start_draft(book, label, on and date.fromisoformat(on), by=by, is_urgent=True), changes, by)


def issue_notice(book, approver, until, text="Go at 20 km/h.", start=None, **facts):
    times = {"starts_at": start and datetime.fromisoformat(start), "ends_at": datetime.fromisoformat(until)}
    notice = propose_notice(book, "Slack", text, by=None, **times, **facts)
    approve_notice(notice, by=approver, seen_digest=digest_notice(notice))
    notice.refresh_from_db()
    return notice


def blank_pdf():
    writer, file = PdfWriter(), BytesIO()
    writer.add_blank_page(200, 200)
    writer.write(file)
    return file.getvalue()
