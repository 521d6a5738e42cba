"""A site with one of everything that an address can name, and one visitor of each kind."""

import gc
import logging
from contextlib import contextmanager

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client

from forms.copies import keep_copy
from lineside.accounts.tokens import create_token
from procedures.walking import start_walk
from rulebook.editing.books import create_book
from rulebook.editions import outline_of
from rulebook.library import shelf_of
from rulebook.models import Proposal
from rulebook.models.imports import PendingImport
from rulebook.models.jobs import Job
from rulebook.offline.parts import version_of
from rulebook.offline.plans import reading_for
from rulebook.offline.shell import shell_version
from rulebook.staff.invitations import invitation_path
from tests.access.table import FEATURES
from tests.books import draft, publish, publish_first, rule_id
from tests.railway import REMAIN, issue, open_a_post, picture


@pytest.fixture(autouse=True)
def without_needless_work(monkeypatch):
    """Thousands of refusals would each log a traceback."""
    monkeypatch.setattr(logging.getLogger("django.request"), "disabled", True)
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)  # each request leaves garbage, and looking for it that often is slow
    yield
    gc.set_threshold(*thresholds)


class Visitor:
    def __init__(self, user):
        self.user, self.client = user, Client(raise_request_exception=False)
        self.headers = {"Idempotency-Key": "one"}
        if user:
            self.client.force_login(user)
            self.headers["Authorization"] = f"Bearer {create_token('test', may_write=True, by=user)}"

    def get(self, address, **options):
        return self.client.get(address, headers=self.headers, **options)

    def post(self, address, data):
        kind = {"content_type": "application/json"} if address.startswith("/api/") else {}
        with self._undone():
            return self.client.post(address, data, headers=self.headers, **kind)

    @contextmanager
    def _undone(self):
        cookies = {name: cookie.value for name, cookie in self.client.cookies.items()}
        with transaction.atomic():
            yield
            transaction.set_rollback(True)
        self.client.cookies.clear()
        self.client.cookies.load(cookies)


@pytest.fixture
def visitors(driver, signaller, author, approver, manager, administrator):
    users = {"stranger": None, "reader": driver, "issuer": signaller, "author": author, "approver": approver}
    return {
        name: Visitor(user) for name, user in (users | {"manager": manager, "administrator": administrator}).items()
    }


@pytest.fixture
def open_book(book):
    """OPEN says what RB says, in public. Both have an edition 2 with a picture."""
    public, outline = create_book("OPEN", "Public rules", is_public=True, by=None), outline_of(book.editions.get())
    publish_first(public, [((parent := outline.parent(entry)) and parent.address, entry.content) for entry in outline])
    for each in (book, public):
        publish(each, "2021-01-01", {"102": f"To move the train. ![Board](image:{picture(each, 'red')})"})
    return public


@pytest.fixture
def names(book, open_book, visitors, make_user):
    """What the braces in the table's addresses stand for."""
    reader, author = visitors["reader"], visitors["author"]
    open_a_post()
    in_force, coming = shelf_of(book).in_force(), draft(open_book, "2999-01-01", {"103": "Call."}, author.user, "Next")
    job = Job.objects.create(title="Next", state="done", result_name="Next.txt", result=b".", edition_ids=[coming.pk])
    (newcomer := make_user("newcomer")).set_unusable_password()
    newcomer.save()
    author.client.post("/import/", {"file": SimpleUploadedFile("new.md", b"1.1 Stop here."), "book": "NEW"})
    names = {
        "picture": book.images.get().digest,
        "draft": coming.pk,
        "rule": rule_id(coming, "103"),
        "job": job.pk,
        "pending": PendingImport.objects.get().pk,
        "proposal": Proposal.objects.create(rule_id=rule_id(coming, "103"), by=reader.user, reason="Unclear.").pk,
        "walk": start_walk(in_force, rule_id(in_force, "100"), "4711", by=reader.user).pk,
        "issued": issue(visitors["issuer"].user).pk,
        "copy": keep_copy("oi-3", REMAIN | {"Z": "NB-0001"}, by=reader.user).pk,
        "token": reader.user.tokens.get().pk,
        "person": reader.user.pk,
        "invitation": invitation_path(newcomer),
        "shell_version": shell_version(),
        "part_version": version_of(reading_for(shelf_of(book), in_force, ())),
    }
    for feature in FEATURES:
        names |= feature.more_names(names, visitors)
    return names
