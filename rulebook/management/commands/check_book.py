import json
from argparse import ArgumentParser
from collections import Counter
from typing import Any

from django.core.management.base import CommandError

from rulebook.checks.book import check_edition
from rulebook.checks.coverage import NOT_CHECKED
from rulebook.checks.findings import Finding
from rulebook.library import edition_in_force, find_book, find_edition
from rulebook.management.base import PlainCommand
from rulebook.models import Book, Edition

FOUND_ERRORS = 3  # 1 is a refusal, and 2 a mistake in the arguments


class Command(PlainCommand):
    help = "Lists what is wrong in an edition: broken references, repeated numbers, empty rules, misspelt names."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", metavar="CODE")
        parser.add_argument("--edition", metavar="LABEL", help="default: the one in force; if none is, the newest")
        parser.add_argument("--format", choices=("text", "json"), default="text")
        parser.add_argument("--strict", action="store_true", help=f"exit with {FOUND_ERRORS} if there are errors")
        parser.add_argument("-o", "--output", metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        book = find_book(options["code"])
        edition = find_edition(book, options["edition"] or (None if edition_in_force(book) else _newest_label(book)))
        findings = check_edition(edition)
        self.deliver((_as_json if options["format"] == "json" else _as_text)(edition, findings), options["output"])
        if options["strict"] and any(finding.grade == "error" for finding in findings):
            raise CommandError(f"{edition} has errors.", returncode=FOUND_ERRORS)


def _newest_label(book: Book) -> str | None:
    return book.editions.order_by("pk").values_list("label", flat=True).last()


def _as_text(edition: Edition, findings: list[Finding]) -> str:
    counts = Counter(finding.grade for finding in findings)
    summary = ", ".join(f"{count} {grade}{'s' * (count > 1 and grade != 'info')}" for grade, count in counts.items())
    if any(finding.code == NOT_CHECKED for finding in findings):
        summary += "; not fully checked"
    lines = [f"{finding}{'' if finding.is_new else ' (inherited)'}" for finding in findings]
    return "\n".join([*lines, f"{edition.book.code}, edition {edition.label}: {summary or 'nothing found'}.", ""])


def _as_json(edition: Edition, findings: list[Finding]) -> str:
    listed = [
        {
            "grade": finding.grade,
            "code": finding.code,
            "number": finding.entry.content.number,
            "address": finding.entry.address,
            "message": finding.message,
            "new": finding.is_new,
            "key": finding.key,
        }
        for finding in findings
    ]
    report = {"format": 1, "book": {"code": edition.book.code}, "edition": {"label": edition.label}, "findings": listed}
    return json.dumps(report, ensure_ascii=False, indent=1) + "\n"
