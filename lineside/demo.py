"""Loads the invented railway of fixtures/demo, with accounts to try it from."""

import base64
import re
import secrets
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import yaml
from django.conf import settings
from django.contrib.auth.models import Group, User
from django.db import transaction

from forms.models import Post
from forms.posts import save_post
from lineside.groups import create_groups
from links.demo import load_links
from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.editing.drafts import describe_draft, start_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule, delete_rule, save_rule
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.importing.books import import_book
from rulebook.models import Book, Edition, Staff
from rulebook.outline import Entry
from rulebook.publishing import publish_without_review
from rulebook.refusals import Refused
from rulebook.roles import area_named, find_role

CODE = "DEMO"
TITLE = "Wendmouth and High Fell Railway: operating rules"
FOLDER = settings.FIXTURES_DIR / "demo"
POSTS = {"BJC": "Brack Junction, Coast desk", "BJF": "Brack Junction, Fell desk"}
ACCOUNTS: dict[str, tuple[list[str], list[str], list[str]]] = {  # groups, roles and areas
    "author": (["author"], [], []),
    "approver": (["approver"], [], []),
    "driver": ([], ["Driver"], ["Fell line"]),
    "signaller": (["form issuer"], ["Signaller"], ["Coast line", "Fell line"]),
    "manager": (["manager"], [], []),
    "administrator": (["administrator"], [], []),
}


@transaction.atomic
def load_demo() -> dict[str, str]:
    """Returns the passwords of the accounts that it made: none, if the demo is there already."""
    if book := Book.objects.filter(code__iexact=CODE).first():
        if not book.history.filter(title=TITLE).exists():
            raise Refused(f"The demo cannot be loaded, because another book has the code {book.code}.")
        return {}
    _load_book()
    load_links(Book.objects.get(code=CODE), FOLDER)
    for code, name in POSTS.items():
        if not Post.objects.filter(code=code).exists():
            save_post(code, name, by=None)
    return _make_accounts()


def _load_book() -> None:
    book = create_book(
        CODE,
        TITLE,
        issuer="Wendmouth and High Fell Railway",
        is_public=True,
        caution="An invented railway. Not for operational use.",
        by=None,
    )
    today = book.today()
    for number, plan in enumerate(yaml.safe_load((FOLDER / "amendments.yaml").read_bytes()), 1):
        label, day = f"{CODE}-{number}", today + timedelta(plan["days"]) if "days" in plan else None
        if number == 1:
            edition = import_book(_first_edition(), "book.md", code=CODE, label=label, valid_from=day, by=None).edition
            describe_draft(edition, label, day, plan["summary"], by=None)
        else:
            edition = start_draft(book, label, day, plan["summary"], by=None, is_imported=day is not None)
        for change in plan.get("changes", []):
            _amend(edition, change, today)
        if day:
            publish_without_review(edition)


def _first_edition() -> bytes:
    """With its pictures inside it, since an import reads no other file."""
    return re.sub(
        rb"\(([\w-]+\.png)\)",
        lambda name: b"(data:image/png;base64,%s)" % base64.b64encode((FOLDER / name[1].decode()).read_bytes()),
        (FOLDER / "book.md").read_bytes(),
    )


def _amend(draft: Edition, change: dict[str, Any], today: date) -> None:
    reason = change["reason"]
    if "add" in change:
        place = Place("after", _entry(draft, change["after"]).rule_id)
        add_rule(draft, _new_content(change, today), place, by=None, reason=reason)
    elif "delete" in change:
        delete_rule(draft, _entry(draft, change["delete"]).rule_id, by=None, reason=reason)
    else:
        entry = _entry(draft, change["rule"])
        text = entry.content.text.replace(change["strike"], change["insert"]) if "strike" in change else None
        roles = tuple(change.get("roles", entry.content.roles))
        content = replace(entry.content, text=text or entry.content.text, roles=roles)
        current = version_in(draft, entry.rule_id)
        if not current or not save_rule(draft, entry.rule_id, content, by=None, seen=current.token, reason=reason):
            raise Refused(f"amendments.yaml: the change to {change['rule']} changes nothing.")


def _entry(draft: Edition, number: str) -> Entry:
    if entry := outline_of(draft).find(number):
        return entry
    raise Refused(f"amendments.yaml: {draft} has no rule {number}.")


def _new_content(change: dict[str, Any], today: date) -> Content:
    content = Content(change["add"], change.get("kind", "clause"), change.get("title", ""), change["text"])
    if local := change.get("local"):
        days = today + timedelta(local["from"]), today + timedelta(local["to"])
        content = replace(content, local=Local(CODE, local["rule"], tuple(local["areas"]), *days))
    return replace(content, roles=tuple(change["roles"]))


def _make_accounts() -> dict[str, str]:
    """An account that already has one of the names is somebody's own, and is left alone."""
    create_groups()
    passwords = {}
    for name, (groups, roles, areas) in ACCOUNTS.items():
        if User.objects.filter(username__iexact=name).exists():
            continue
        passwords[name] = "-".join(secrets.token_hex(2) for _ in range(4))
        user = User.objects.create_user(name, password=passwords[name], is_staff="administrator" in groups)
        user.groups.set(Group.objects.filter(name__in=["reader", *groups]))
        staff = Staff.objects.create(user=user)
        staff.roles.set(map(find_role, roles))
        staff.areas.set(map(area_named, areas))
    return passwords
