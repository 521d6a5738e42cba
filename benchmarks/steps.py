"""What a benchmark does inside an installation: `python -m benchmarks.steps NAME JSON-ARGUMENTS` prints JSON."""

import gc
import json
import sys
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import django

django.setup()

# ruff: noqa: E402
from django.contrib.auth.models import Group, User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django_tasks_db.models import DBTaskResult

from benchmarks import book as generated
from benchmarks.installation import CODE
from benchmarks.measuring import median_time
from forms.posts import save_post
from rulebook import editions, limits
from rulebook.editing.drafts import start_draft
from rulebook.editing.versions import Edit, write_versions
from rulebook.library import find_book, find_edition
from rulebook.models import Staff
from rulebook.printing.renderer import render_pdf
from rulebook.publishing import publish_without_review
from rulebook.redline.html import redline_html
from rulebook.roles import resolve_roles, role_spellings


def amend(rules: int, labels: list[int], changes: int, chapters: list[int], keep_queue: bool = False) -> None:
    """Publishes an edition for each label, all in force by now."""
    book, source = find_book(CODE), generated.generate(rules)
    outline = editions.outline_of(find_edition(book))
    for label in labels:
        draft = start_draft(book, str(label), date(2020, 1, 1) + timedelta(days=label), by=None, is_imported=True)
        texts = generated.amendments(source, label, changes, tuple(chapters))
        edits = [
            Edit(entry.rule_id, replace(entry.content, text=texts[entry.address]), entry.parent_id, entry.position)
            for entry in outline
            if entry.address in texts
        ]
        write_versions(draft, edits, by=None)
        publish_without_review(draft)
    if not keep_queue:
        DBTaskResult.objects.all().delete()


def sign_in(readers: int) -> dict[str, Any]:
    """Makes the accounts, the first reader a driver, and returns their sessions."""
    save_post("NB", "Northby", by=None)
    roles = [generated.ROLES[number % len(generated.ROLES)] for number in range(readers)]
    return {
        "readers": [_session(f"reader{number}", "reader", role) for number, role in enumerate(roles)],
        "author": _session("author", "author", "Driver"),
        "issuer": _session("issuer", "form issuer", "Signaller"),
    }


def editor_addresses(count: int) -> list[str]:
    """Of rules all through the book, in a new draft."""
    draft = start_draft(find_book(CODE), "draft", by=None)
    rules = [entry for entry in editions.outline_of(draft) if entry.content.text]
    return [f"/drafts/{draft.pk}/rules/{entry.rule_id}/" for entry in rules[:: max(len(rules) // count, 1)][:count]]


def count_queries(paths: list[str]) -> list[int]:
    client, counts = Client(headers={"host": "127.0.0.1"}), []
    client.force_login(User.objects.get(username="reader0"))
    for path in paths:
        client.get(path)
        with CaptureQueriesContext(connection) as queries:
            client.get(path)
        counts.append(len(queries))
    return counts


def time_first_reading(repeats: int) -> float:
    """What each web process does once for an edition, its check against the seals included."""
    edition = find_edition(find_book(CODE))

    def read(_: int) -> None:
        editions._outline.cache_clear()
        editions.outline_of(edition)

    return median_time(read, range(repeats))


def time_redline(repeats: int) -> float:
    texts = [generated.unrelated_text(seed, limits.RULE_CHARACTERS) for seed in range(repeats + 1)]
    return median_time(lambda at: redline_html(texts[at], texts[at + 1]), range(repeats))


def time_plain_page(repeats: int) -> float:
    """WeasyPrint, warm and with its fonts kept, on one A4 page of paragraphs."""
    page = "".join(f"<p>{generated.unrelated_text(seed, 250)}</p>" for seed in range(12))
    render_pdf(page)
    return median_time(render_pdf, [page] * repeats)


def _session(name: str, group: str, role: str) -> str:
    user = User.objects.create_user(name)
    user.groups.add(Group.objects.get(name=group))
    Staff.objects.get_or_create(user=user)[0].roles.add(*resolve_roles([role], role_spellings())[1])
    (client := Client()).force_login(user)
    return client.cookies["sessionid"].value


if __name__ == "__main__":
    gc.set_threshold(200_000)  # as the `lineside` command does
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
