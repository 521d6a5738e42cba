import sys
from argparse import ArgumentParser
from functools import partial
from pathlib import Path
from typing import Any

from django.db import transaction

from rulebook import limits
from rulebook.content import CONTROL_CHARACTERS
from rulebook.dates import parse_date
from rulebook.files.bundles import zip_folder
from rulebook.files.decoding import decode_and_tell, guess_in_words
from rulebook.importing.books import HasDoubts, Imported, NeedsConsent, read_manuscript, save_manuscript
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.profiles.as_yaml import LONGEST, profile_as_yaml, profile_from_yaml
from rulebook.importing.profiles.describing import describe_profile
from rulebook.importing.profiles.profile import Profile
from rulebook.importing.report import doubt_lines, remark_lines, summary_lines
from rulebook.library import find_book, shelf_of
from rulebook.linking import between_books
from rulebook.management.base import PlainCommand
from rulebook.refusals import Refused
from rulebook.roles import find_role
from rulebook.transactions.long import long_transaction

SETTINGS = ("title", "issuer", "language", "time_zone", "is_public")
FINDINGS_SHOWN = 30


class Command(PlainCommand):
    help = "Imports Markdown, text, Word, PDF, HTML, CSV, Excel or JSON as a new book, or as a book's next edition."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="or a folder or zip of chapters")
        parser.add_argument("--book", required=True, metavar="CODE")
        parser.add_argument(
            "--edition", metavar="LABEL", help="by default as the document states it, or the next number"
        )
        parser.add_argument("--valid-from", metavar="DATE", help="by default as the document states it")
        parser.add_argument("--publish", action="store_true", help="publish without review; the record says so")
        parser.add_argument(
            "--urgent",
            action="store_true",
            help="amend the edition in force, and carry the change into those published for later; a clash is refused",
        )
        parser.add_argument("--dry-run", action="store_true", help="report, and save nothing")
        parser.add_argument(
            "--yes", action="store_true", help="agree to delete much of the book, or to write over a draft"
        )
        parser.add_argument("--strict", action="store_true", help="refuse, and save nothing, if there is any doubt")
        parser.add_argument("--profile", type=Path, metavar="FILE", help="the document's house style, as YAML")
        parser.add_argument(
            "--write-profile", type=Path, metavar="FILE", help="write the profile that was used, also in a dry run"
        )
        parser.add_argument("--encoding", help="of a text file that is not Unicode, such as cp1250")
        parser.add_argument("--map-role", action="append", default=[], metavar="NAME=ROLE", help="may be repeated")
        parser.add_argument("--translation-of", metavar="CODE", help="pair its rules with that book's, by number")
        new = parser.add_argument_group("for a new book")
        new.add_argument("--title")
        new.add_argument("--issuer")
        new.add_argument("--language", metavar="CODE", help="such as en or it; by default detected")
        new.add_argument("--time-zone", metavar="ZONE", help="such as Europe/Rome; by default UTC")
        new.add_argument("--public", dest="is_public", action="store_true", help="readable without signing in")

    def handle(self, *args: Any, file: Path, book: str, dry_run: bool, **options: Any) -> None:
        valid_from = parse_date(options["valid_from"]) if options["valid_from"] is not None else None
        settings = {name: options[name] for name in SETTINGS if options[name]}
        roles = dict(map(_mapped_role, options["map_role"]))
        profile = self._profile_in(options["profile"]) if options["profile"] else None
        if options["write_profile"] and options["write_profile"].resolve() == file.resolve():
            raise Refused(f"--write-profile would write over {file}, which is the book. Choose another name.")
        self._original = find_book(options["translation_of"]) if options["translation_of"] is not None else None
        data, name = _contents(file)
        dating = {"valid_from": valid_from, "urgent": options["urgent"]}
        try:
            manuscript = read_manuscript(
                data,
                name,
                code=book,
                by=None,
                encoding=options["encoding"],
                progress=self._progress,
                profile=profile,
                **dating,
            )
            self._deal_with_profile(manuscript, profile, options["write_profile"])
            self._progress(0, 0, "Saving the rules")
            save = partial(save_manuscript, manuscript, name, code=book, by=None, label=options["edition"])
            save = partial(save, publish=options["publish"], roles=roles, settings=settings)
            save = partial(save, data=data, strict=options["strict"], **dating)
            try:
                lines = self._save(save, consent=options["yes"] or dry_run, dry_run=dry_run)
            except NeedsConsent as question:
                self._ask(str(question))
                lines = self._save(save, consent=True, dry_run=False)
        except HasDoubts as refusal:
            self._progress(0, 0, "")
            self._print(doubt_lines(refusal.preview))
            raise Refused(
                f"{refusal} Correct its profile, or import it without --strict and proof the draft."
            ) from None
        finally:
            self._progress(0, 0, "")
        self._print(lines)

    def _profile_in(self, path: Path) -> Profile:
        with path.open("rb") as file:
            data = file.read(4 * LONGEST + 4)
        try:
            text, guessed = decode_and_tell(data, None)
            if guessed:
                self._print([f"warning: {path.name}: {guess_in_words(guessed)}"])
            return profile_from_yaml(text)
        except Refused as refusal:
            raise Refused(f"{path}: {refusal}") from None

    def _deal_with_profile(self, manuscript: Manuscript, given: Profile | None, path: Path | None) -> None:
        """It is written before anything is saved, as it is most wanted when the import is refused."""
        why = "It states its own rules, so it has no profile"
        if path and not manuscript.profile:
            raise Refused(f"--write-profile has nothing to write for this file. {why}.")
        if path and manuscript.profile:
            self.deliver(profile_as_yaml(manuscript.profile), str(path))
        if given and not manuscript.profile:
            manuscript.warn("the file", f"{why}: --profile was not used.")

    def _print(self, lines: list[str]) -> None:
        self.stdout.write(CONTROL_CHARACTERS.sub(" ", "\n".join(lines)))

    @long_transaction
    def _save(self, save: "partial[Imported]", *, consent: bool, dry_run: bool) -> list[str]:
        """A dry run does all that a real one does, so that it meets the same refusals, and is then rolled back."""
        imported = save(consent=consent)
        linked = between_books().after_import(imported, self._original)
        preview = imported.preview
        lines = [*remark_lines(preview.remarks), *_findings(imported), *doubt_lines(preview, preview.remarks)]
        if profile := preview.manuscript.profile:
            lines.append(f"Profile: {' '.join(describe_profile(profile))}")
        lines += [*summary_lines(preview), *linked]
        if preview.book and save.keywords["settings"]:
            lines.append(f"warning: {preview.book} exists, so the options for a new book were not used.")
        outcome = _outcome(imported)
        if dry_run:
            transaction.set_rollback(True)
            return [*lines, *preview.questions, f"Dry run: nothing was saved. It would be {outcome}."]
        return [
            *lines,
            f"{'Imported as' if imported.is_written else 'Nothing saved: it changes nothing in'} {outcome}.",
        ]

    def _ask(self, question: str) -> None:
        self._progress(0, 0, "")
        if not (sys.stdin.isatty() and self.stderr.isatty()):
            raise Refused(f"{question} Nothing was saved. If that is meant, add --yes.")
        self.stderr.write(f"{question} Go on? [y/N] ", style_func=str, ending="")
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise Refused("Nothing was saved.")

    def _progress(self, done: int, total: int, doing: str) -> None:
        if self.stderr.isatty():
            self.stderr.write(f"\r\x1b[K{doing}{f' {done:,} of {total:,}' if total else ''}", style_func=str, ending="")
            self.stderr.flush()


def _contents(file: Path) -> tuple[bytes, str]:
    if file.is_dir():
        return zip_folder(file), f"{file.resolve().name}.zip"
    with file.open("rb") as source:
        return source.read(limits.UPLOAD_BYTES + 1), file.name


def _mapped_role(typed: str) -> tuple[str, str]:
    name, _, role = typed.partition("=")
    if not (name.strip() and role.strip()):
        raise Refused("Write --map-role as NAME=ROLE, such as Macchinista=Driver.")
    return name, find_role(role).name


def _findings(imported: Imported) -> list[str]:
    if not (imported.is_written and imported.edition.is_published):
        return []
    from rulebook.checks.book import check_edition

    findings = [finding for finding in check_edition(imported.edition) if finding.grade != "info"]
    findings.sort(key=lambda finding: finding.grade)
    lines = [f"check {f.grade}: {f.entry.content.name}: {f.message}" for f in findings[:FINDINGS_SHOWN]]
    more = len(findings) - len(lines)
    return [*lines, f"… and {more:,} more; check_book lists them all."] if more else lines


def _outcome(imported: Imported) -> str:
    edition = imported.edition
    state = "published" if edition.is_published else "a draft"
    day = f"valid from {edition.valid_from}" if edition.valid_from else "with no date yet"
    later = [carry.edition for carry in edition.carried_into.all()] or shelf_of(edition.book).after(edition)
    carried = f", {'' if edition.is_published else 'to be '}carried into {', '.join(map(str, later))}" if later else ""
    return f"{edition.book} edition {edition}, {state}, {day}{carried}"
