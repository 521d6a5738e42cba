"""The whole table again, once rights are narrowed. A route is taken to be of a book unless it is listed here."""

# ruff: noqa: F811
import re
from datetime import date
from urllib.parse import urlsplit

from django.contrib.auth.models import Group, User
from django.urls import resolve

from forms.models import IssuedForm
from forms.posts import save_post
from lineside.web.routing import API_URLCONF
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.library import find_book, shelves
from rulebook.models import Book, Edition, RuleVersion, Staff
from rulebook.models.imports import PendingImport
from rulebook.models.jobs import Job
from rulebook.rights.setting import limit_to_areas, limit_to_posts
from rulebook.roles import area_named
from tests.access.built_once import names, site, visitors  # noqa: F401
from tests.access.table import BOOK_PAGES, TABLE
from tests.access.test_every_route import is_turned_away, lines
from tests.access.test_leaks import ACROSS_BOOKS, asked, words_at
from tests.books import draft, publish, publish_first
from tests.links.shorthand import link
from tests.rights.narrowing import narrow

NOT_OF_A_BOOK = re.compile(
    r"/(forms|accounts|admin|invitation|offline/files|offline/icon|api/v1/(forms|register|trains))\b"
    r"|/briefings/people/\d+/(history.pdf)?$"
)
OF_A_PERSON = ("{person}", "{walk}", "{copy}")
OF_A_POST = re.compile(r"\{issued\}|/NB/|'NB'")
BRAND, SURNAME = "tulipwood", "rosewood"
ALL_BUT_ADMINISTRATOR = ("author", "approver", "manager", "form issuer")


def every_line(names):
    for section in TABLE:
        for written, (allowed, address, data) in zip(TABLE[section], lines(section, names), strict=True):
            yield str(written[1:]), allowed, address, data


def answer_to(visitor, address, data):
    """Whether they were turned away, and the words that they got, also by way of a redirect or a job."""
    response = visitor.get(address) if data is None else visitor.post(address, data)
    is_file = response.status_code == 302 or response.getvalue().startswith((b"%PDF", b"PK"))
    if data is None and is_file and not is_turned_away(response):
        return False, words_at(visitor, address).lower()
    return is_turned_away(response), response.getvalue().decode(errors="replace").lower()


def is_worth_asking(allowed, address):
    """A blank form is slow to print, and says the same to everyone."""
    return allowed and not re.search(r"/forms/(book|oi-\d/\w+)\.pdf|favicon|\.png$|\.css$|/docs$", address)


def plain_book_beside(closed, author):
    """It meets a rule of the closed book, which has changed since, and that book supplements one of its rules."""
    plain = create_book("PLAIN", "Plain rules", by=None)
    rules = [Content("103", text="Halt."), Content("100", "procedure", "Halting"), Content("2", text="Wait.")]
    publish_first(plain, [(None, rule) for rule in rules])
    link(plain, "103,RB,OR.DEF.2")
    local = Local("PLAIN", "103", (), date(2020, 1, 1))
    publish(
        closed, "2022-01-01", {"OR.DEF.2": f"See the {BRAND}.", "777": {"text": f"A {BRAND} quokka.", "local": local}}
    )
    coming = draft(plain, "2999-01-01", {"103": None}, author)
    rule = coming.versions.get().rule_id
    pages = [f"/books/PLAIN/{page}" for page in ("links", "rules/103", "chapters/103", "briefing")]
    return [*pages, "/offline/books/PLAIN/plan", f"/drafts/{coming.pk}/", f"/rules/{rule}/links"]


def test_a_closed_book_is_absent_from_every_route_whatever_else_one_may_do(names, visitors, make_user):
    owners = [visitors["reader"], visitors["author"]]  # of the walk, the bookmark, the proposal and the import
    for owner in owners:
        owner.user.groups.add(*Group.objects.filter(name__in=ALL_BUT_ADMINISTRATOR))
    owners[0].client.post("/books/RB/bookmarks/103", {"action": "add"})
    Book.objects.update(title=BRAND, is_public=False)
    PendingImport.objects.update(code="RB")
    closed = [shelf.book for shelf in shelves() if not shelf.notices_for]
    more = [*ACROSS_BOOKS, *plain_book_beside(find_book("RB"), owners[1].user)]
    texts = RuleVersion.objects.exclude(edition__book__code="PLAIN").values_list("text", flat=True)
    secrets = {BRAND, "slack", "unclear.", *(text.lower() for text in texts if len(text) > 12)}
    secrets |= {f"/books/{book.code.lower()}/" for book in closed}
    secrets |= {f"/drafts/{pk}/" for pk in Edition.objects.filter(book__in=closed).values_list("pk", flat=True)}

    warming = [*more[-7:], "/books/RB/print.pdf", "/books/RB/compliance/REG?format=pdf", "/search/?q=quokka"]
    assert sum(BRAND in words_at(owners[0], address).lower() for address in warming) >= 6
    more += [f"/jobs/{job.pk}/result" for job in Job.objects.all()]
    insiders = [make_user(name, *ALL_BUT_ADMINISTRATOR) for name in ("insider", "second")]
    for book in closed:
        narrow(book, read=insiders)

    faults, asking = [], [*every_line(names), *(("", {"reader"}, address, None) for address in more)]
    for written, allowed, address, data in asking:
        if not is_worth_asking(allowed, address):
            continue
        is_away, words = answer_to(owners[allowed == {"author"}], address, data)
        path = urlsplit(address).path
        is_of_a_book = written and resolve(path, API_URLCONF).kwargs and not NOT_OF_A_BOOK.match(path)
        if (is_of_a_book or address.startswith("/jobs/")) and not is_away:
            faults.append(f"let in at {address}")
        faults += [
            f"“{secret}” at {address}" for secret in secrets if secret in words and secret not in address.lower()
        ]
    assert not faults, "\n".join(faults)
    answers = [[owners[0].get(address).status_code for address in asked(code, "")] for code in ("RB", "NO")]
    assert answers[0] == answers[1]
    assert len(answers[0]) > len(BOOK_PAGES)


def test_limits_to_areas_and_posts_hold_on_every_route(names, visitors):
    manager, issuer = visitors["manager"], visitors["issuer"]
    others = User.objects.exclude(pk=manager.user.pk)
    others.exclude(username="approver").update(last_name=SURNAME)  # an edition names its approver to all
    area_named("South").staff.set(Staff.objects.filter(user__in=others))
    reports = ["/briefings/tomorrow/?format=csv", "/books/RB/briefing/report?format=csv&status=all"]
    reports += ["/audit/?csv=acknowledgements", "/walks/?whose=all", "/forms/copies/"]
    assert [SURNAME in words_at(manager, address) for address in reports[:2]] == [True, True]
    limit_to_areas(manager.user, [area_named("North")], keeps_staff=True, by=None)
    limit_to_posts(issuer.user, [save_post("SB", "Southby", by=None)], by=None)

    faults = []
    for written, allowed, address, data in [*every_line(names), *(("", {"manager"}, each, None) for each in reports)]:
        if "reader" not in allowed or any(name in written for name in OF_A_PERSON):
            is_away, words = answer_to(manager, address, data)
            if SURNAME in words or (not is_away and any(name in written for name in OF_A_PERSON)):
                faults.append(f"the manager at {address}")
        is_of_a_post, is_for_all = "issuer" in allowed and OF_A_POST.search(written), "reader" in allowed
        if is_of_a_post and answer_to(issuer, address, data)[0] == is_for_all:
            faults.append(f"the issuer at {address}")
    assert not faults, "\n".join(faults)
    assert manager.get("/api/v1/books/RB/acknowledgements?edition=1").json()["count"] == 0
    assert visitors["approver"].get("/api/v1/books/RB/acknowledgements?edition=1").json()["count"] == 1
    assert IssuedForm.objects.get().number not in manager.get("/audit/?csv=forms").text
