"""Importing a file: as a new book, or as the next edition of one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import count
from pathlib import PurePath
from typing import Any

from django.core.exceptions import PermissionDenied

from rulebook.access import Actor, require
from rulebook.content import IMAGE_ADDRESS, fold, one_line
from rulebook.editing.books import LANGUAGE, create_book
from rulebook.editing.drafts import describe_draft, start_draft
from rulebook.editions import current_stamp, outline_of
from rulebook.importing.acts import carry_out_act
from rulebook.importing.blocks import Remark
from rulebook.importing.keeping import Doubting, keep_doubts, keep_source, kept_profile, weigh_doubts
from rulebook.importing.known_pictures import keep_known_pictures
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.origins.merging import plan_against, record_clashes, refuse_to_publish_clashes
from rulebook.importing.planning import Plan
from rulebook.importing.profiles.profile import Profile
from rulebook.importing.sources import Progress, read_source
from rulebook.importing.vetting import vet
from rulebook.importing.writing import write_plan
from rulebook.languages.saying import say
from rulebook.library import shelf_of
from rulebook.linking import between_books
from rulebook.models import Book, Edition, Role
from rulebook.outline import Outline
from rulebook.publishing import publish_without_review
from rulebook.refusals import Refused
from rulebook.roles import merged_role_ids, role_spellings
from rulebook.transactions.long import at_the_end, long_transaction
from rulebook.urgent.amending import amendment_label, refuse_clashes


class NeedsConsent(Refused):
    """The import would destroy something, and may be tried again with `consent`."""


class HasDoubts(Refused):
    """A strict import met doubts."""

    def __init__(self, preview: "Preview") -> None:
        count = len(preview.doubts.open)
        super().__init__(f"The import has {count:,} doubt{'s' * (count != 1)}, so nothing was saved.")
        self.preview = preview


@dataclass
class Preview:
    """What saving a manuscript would do."""

    manuscript: Manuscript
    book: Book | None
    base: Edition | None  # what the file was compared with
    draft: Edition | None  # the draft that has the label already, and is written over
    label: str
    plan: Plan
    remarks: list[Remark] = field(default_factory=list)

    @cached_property
    def doubts(self) -> Doubting:
        return weigh_doubts(self.manuscript, self.plan, self.base)

    @property
    def other_remarks(self) -> list[Remark]:
        """Without the warnings that are doubts too."""
        doubted = {(doubt.place, doubt.message) for rule in self.manuscript.rules for doubt in rule.doubts}
        return [remark for remark in self.remarks if (remark.place, remark.message) not in doubted]

    @property
    def questions(self) -> list[str]:
        """What must be agreed to first."""
        plan, questions = self.plan, list[str]()
        if plan.deletes_much:
            numbered_first = sorted(plan.missing, key=lambda entry: not entry.content.number)
            names = ", ".join(entry.content.name for entry in numbered_first[:5])
            questions.append(
                say(
                    "This would delete %(missing)s of the %(total)s rules of edition %(edition)s, because the file "
                    "does not have them (%(names)s).",
                    missing=f"{len(plan.missing):,}",
                    total=f"{plan.live_count:,}",
                    edition=self.base,
                    names=names + ("…" if plan.missing[5:] else ""),
                )
            )
        if self.draft and plan.edits and self.draft.versions.exists():
            questions.append(
                say(
                    "%(draft)s is a draft already, and this would write over %(total)s of its rules.",
                    draft=self.draft,
                    total=f"{len(plan.edits):,}",
                )
            )
        return questions


@dataclass(frozen=True)
class Imported:
    preview: Preview
    edition: Edition  # if nothing was written, the edition that says the same already
    is_written: bool


def no_progress(done: int, total: int, doing: str) -> None:
    pass


def import_book(
    data: bytes,
    filename: str,
    *,
    code: str,
    by: Actor,
    encoding: str | None = None,
    progress: Progress = no_progress,
    profile: Profile | None = None,
    **options: Any,
) -> Imported:
    """`options` are those of `save_manuscript`."""
    dating = {name: options[name] for name in ("urgent", "valid_from") if name in options}
    manuscript = read_manuscript(
        data, filename, code=code, by=by, encoding=encoding, progress=progress, profile=profile, **dating
    )
    progress(0, 0, say("Saving the rules"))
    return save_manuscript(manuscript, filename, code=code, by=by, data=data, **options)


def read_manuscript(
    data: bytes,
    filename: str,
    *,
    code: str,
    by: Actor,
    encoding: str | None = None,
    progress: Progress = no_progress,
    profile: Profile | None = None,
    urgent: bool = False,
    valid_from: date | None = None,
) -> Manuscript:
    """What `profile` states is used exactly. The rest is worked out, starting from the profile kept with the book."""
    require(by, "rulebook.write_edition", _book(code))
    progress(0, 0, say("Reading the file"))
    book = _book(code)
    amended = _in_force(book, code, valid_from) if urgent else None
    manuscript = read_source(data, filename, (book or Book()).today(), encoding, progress, profile, kept_profile(book))
    if manuscript.act:
        base = amended or _base(book)
        carry_out_act(manuscript, code, outline_of(base) if base else Outline([]), str(base))
        manuscript.amends = current_stamp(base) if base else ""
        if book and book.editions.filter(label__iexact=manuscript.label).exists():
            manuscript.label = ""
    vet(manuscript, filename)
    if book and manuscript.images and not manuscript.exported_from and (latest := amended or _base(book)):
        keep_known_pictures(manuscript, book, outline_of(latest))
    return manuscript


def preview_import(
    manuscript: Manuscript,
    code: str,
    label: str | None = None,
    roles: Mapping[str, str] | None = None,
    amended: Edition | None = None,
) -> Preview:
    """`roles` maps names in the file onto roles that exist. `amended` is the edition that an urgent import amends."""
    book, remarks = _book(code), list(manuscript.remarks)
    editions = {fold(edition.label): edition for edition in book.editions.order_by("pk")} if book else {}
    wanted = one_line(label or (amendment_label(amended.book) if amended else manuscript.label))
    draft = editions.get(fold(wanted))
    if draft and draft.is_published:
        if label:
            raise Refused(
                say(
                    "%(book)s has a published edition %(edition)s already. Choose another label.",
                    book=book,
                    edition=draft,
                )
            )
        draft, wanted = None, next(free for n in count(2) if fold(free := f"{wanted[:54]}-{n}") not in editions)
    wanted = wanted or next(str(n) for n in count(len(editions) + 1) if str(n) not in editions)
    if amended and draft and not draft.is_urgent:
        raise Refused(
            say(
                "%(draft)s is an ordinary draft, so it cannot take an urgent amendment. Choose another label.",
                draft=draft,
            )
        )
    base = draft or amended or _base(book)
    if manuscript.amends and manuscript.amends != (base and current_stamp(base)):
        advice = say("Choose a label that no draft has.") if draft else say("Import the file again.")
        raise Refused(
            say(
                "The amending act was read against another state of %(book)s than %(edition)s. %(advice)s",
                book=book,
                edition=base,
                advice=advice,
            )
        )
    spellings = {name: spelling for name, (_, spelling) in role_spellings().items()}
    spellings |= {fold(name): role for name, role in (roles or {}).items()}
    plan = plan_against(manuscript, base, code, spellings)
    remarks += plan.remarks + _missing_pictures(manuscript, book)
    return Preview(manuscript, book, base, draft, wanted, plan, remarks)


@long_transaction
def save_manuscript(
    manuscript: Manuscript,
    filename: str,
    *,
    code: str,
    by: Actor,
    label: str | None = None,
    valid_from: date | None = None,
    publish: bool = False,
    consent: bool = False,
    roles: Mapping[str, str] | None = None,
    settings: Mapping[str, Any] | None = None,
    data: bytes = b"",
    strict: bool = False,
    urgent: bool = False,
) -> Imported:
    """`settings` are fields of Book, for one that is new. A file that changes nothing makes no edition unasked.

    `data` is the file itself: a PDF is kept, to be shown beside the rules. An `urgent` import amends the edition in
    force on `valid_from`, by default today.
    """
    user = require(by, "rulebook.write_edition", _book(code))
    if publish and by is not None:
        raise PermissionDenied("Only the command line can publish without review.")
    if publish and manuscript.undone:
        raise Refused(
            f"{manuscript.undone} of the act's instructions could not be carried out, so it cannot be published as it "
            "is. Import it without --publish, and finish the draft in the editor."
        )
    book = _book(code)
    book = book and book.locked()
    amended = _in_force(book, code, valid_from) if urgent else None
    preview = preview_import(manuscript, code, label, roles, amended)
    doubts = preview.doubts  # weighed before anything is written
    if strict and doubts.open:
        raise HasDoubts(preview)
    if publish:
        refuse_to_publish_clashes(preview.plan)
    if preview.questions and not consent:
        raise NeedsConsent(" ".join(preview.questions))
    base = preview.base
    changes = preview.plan.edits or preview.plan.clashes
    if base and not (changes or label or valid_from or (publish and not base.is_published)):
        return Imported(preview, base, is_written=False)
    book = book or create_book(code, by=by, **_settings(manuscript, filename) | dict(settings or {}))
    edition = _draft(
        preview, book, valid_from or (book.today() if urgent else preview.plan.valid_from), publish, urgent, by
    )
    whole = base is not None and base != edition and not base.is_published
    new = write_plan(preview.plan, manuscript, edition, by, f"Imported from {one_line(filename)[:200]}.", whole=whole)
    if preview.book is None:
        _hold_roles(edition)
    between_books().note_amendments(edition, {edit.rule_id for edit in preview.plan.edits}, by)
    record_clashes(preview.plan, edition)
    ids = {rule: new.get(planned, planned) for rule, planned in preview.plan.ids.items()}
    keep_doubts(doubts, edition, ids, user, whole=whole)
    keep_source(manuscript, edition, ids, filename, data)
    if urgent:
        refuse_clashes(edition)
    if publish:
        publish_without_review(edition)
    return Imported(preview, edition, is_written=True)


def _hold_roles(edition: Edition) -> None:
    """Removing a role waits for every book, but cannot see a new one. Its rules would then be shown to nobody."""
    used = {pk for ids in edition.versions.values_list("role_ids", flat=True).distinct() for pk in ids}
    names = dict(Role.objects.filter(pk__in=used).values_list("pk", "name"))

    def refuse_if_gone() -> None:
        held = Role.objects.select_for_update(no_key=True).filter(pk__in=used).order_by("pk")
        if gone := used - {role.pk for role in held} - merged_role_ids().keys():
            raise Refused(say("%(role)s has been merged or removed meanwhile.", role=names.get(min(gone), min(gone))))

    at_the_end(refuse_if_gone)


def _book(code: str) -> Book | None:
    return Book.objects.filter(code__iexact=one_line(code)).first()


def _base(book: Book | None) -> Edition | None:
    """While nothing is published, a second draft shares the first one's rules, so the book never gets both sets."""
    return (shelf_of(book).latest() or book.editions.order_by("pk").last()) if book else None


def _in_force(book: Book | None, code: str, day: date | None) -> Edition:
    edition = shelf_of(book).in_force(day) if book else None
    if edition is None:
        raise Refused(f"--urgent amends the edition in force, and {code} has none{f' on {day}' if day else ''}.")
    return edition


def _settings(manuscript: Manuscript, filename: str) -> dict[str, Any]:
    settings = {"title": PurePath(filename).stem[:300]} | manuscript.book
    if not LANGUAGE.fullmatch(settings.get("language", "")):
        settings.pop("language", None)
    return settings


def _draft(preview: Preview, book: Book, valid_from: date | None, publish: bool, urgent: bool, by: Actor) -> Edition:
    draft, summary = preview.draft, preview.plan.summary
    valid_from = valid_from or (draft and draft.valid_from) or (book.today() if publish else None)
    if draft:
        describe_draft(draft, draft.label, valid_from, summary or draft.summary, by=by)
    return draft or start_draft(book, preview.label, valid_from, summary, by=by, is_imported=True, is_urgent=urgent)


def _missing_pictures(manuscript: Manuscript, book: Book | None) -> list[Remark]:
    have = {*manuscript.images, *(book.images.values_list("digest", flat=True) if book else ())}
    message = say("This rule shows a picture that is neither in the file nor in the book.")
    return [
        Remark("warning", rule.place, message, digest)
        for rule in manuscript.rules
        for digest in IMAGE_ADDRESS.findall(rule.content.text)
        if digest not in have
    ]
