"""The standing cast, and a small book."""

import os
from datetime import UTC, datetime
from pathlib import Path

import pytest
from django.contrib.auth.models import Group, User
from django.utils import timezone

from lineside.groups import create_groups
from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.models import Staff
from rulebook.roles import resolve_roles, role_spellings
from tests.books import publish_first

SAMPLES = Path(__file__).parents[2] / "shared" / "samples"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """pytest-django blocks the database unless a test asks for it. These folders reach it from other processes."""
    for item in items:
        asks = {"db", "transactional_db", "live_server"} & set(item.fixturenames) or item.get_closest_marker(
            "django_db"
        )
        if not asks and item.path.parent.name not in ("site", "record", "jobs"):
            item.add_marker("no_database")
        if "samples" in item.fixturenames:
            item.add_marker("samples")
        if os.environ.get("CI") and item.get_closest_marker("browser"):
            item.add_marker(pytest.mark.flaky(reruns=1))  # they race a real browser; the summary names each second try


@pytest.fixture
def samples():
    if not SAMPLES.is_dir():
        pytest.skip("the sample documents (../shared/samples) are not here")
    return SAMPLES


@pytest.fixture
def set_clock(monkeypatch):
    """set_clock("2027-03-01") or set_clock("2027-02-28T23:30") moves the application's clock, in UTC."""

    def move(moment):
        now = datetime.fromisoformat(moment if "T" in moment else f"{moment}T12:00").replace(tzinfo=UTC)
        monkeypatch.setattr(timezone, "now", lambda: now)

    return move


@pytest.fixture
def make_user(db):
    create_groups()

    def make(name, *groups, roles=()):
        """The password is the name."""
        user = User.objects.create_user(name, f"{name}@example.org", name)
        user.groups.set(Group.objects.filter(name__in=["reader", *groups]))
        Staff.objects.create(user=user).roles.set(resolve_roles(roles, role_spellings())[1])
        return user

    return make


@pytest.fixture
def author(make_user):
    return make_user("author", "author")


@pytest.fixture
def approver(make_user):
    return make_user("approver", "approver")


@pytest.fixture
def driver(make_user):
    return make_user("driver", roles=["Driver"])


@pytest.fixture
def signaller(make_user):
    return make_user("signaller", "form issuer", roles=["Signaller"])


@pytest.fixture
def manager(make_user):
    return make_user("manager", "manager")


@pytest.fixture
def administrator(make_user):
    return make_user("administrator", "administrator")


@pytest.fixture
def book(db):
    """RB, for staff only. Its edition 1 has been in force since 2020-01-01."""
    book = create_book("RB", "Test rules", by=None)
    publish_first(
        book,
        [
            (None, Content("1", "heading", "Definitions")),
            ("1", Content("OR.DEF.10", "heading", "Caution speed")),
            ("OR.DEF.10", Content("OR.DEF.1", "definition", text="Run at 40 km/h.")),
            ("OR.DEF.10", Content("OR.DEF.2", "responsibility", text="Watch the line ahead.", roles=("Driver",))),
            ("OR.DEF.10", Content("OR.DEF.3", "responsibility", text="Log the caution.", roles=("Signaller",))),
            (None, Content("2", "heading", "Degraded working")),
            ("2", Content("100", "procedure", "Passing a marker")),
            ("100", Content("101", "precondition", text="The train stands at a marker.")),
            ("100", Content("102", "purpose", text="To move the train safely.")),
            ("100", Content("103", "step", text="Call the signal box.", roles=("Driver",))),
            ("100", Content("104", "step", text="Dictate Operational Instruction 1.", roles=("Signaller",))),
            ("100", Content("105", "step", text="Proceed as OR.DEF.1 says.", roles=("Driver",))),
        ],
    )
    return book
