"""What an import keeps with the draft beside its rules: the doubts, the source and the profile."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from django.contrib.auth.models import User

from rulebook import limits
from rulebook.content import fold, one_line, tidy_text
from rulebook.digests import digest_of
from rulebook.editing.doubts import Outcome, doubts_in, marked, write_doubts
from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.opening.chapters import chapter_at
from rulebook.importing.planning import Plan
from rulebook.importing.profiles.as_yaml import profile_as_data, profile_from_data
from rulebook.importing.profiles.profile import Profile
from rulebook.languages.saying import Said
from rulebook.models import Book, Edition
from rulebook.models.imports import ImportedSource, KeptDoubt
from rulebook.refusals import Refused

PLACE = re.compile(r"\b(?:page|line|paragraph|row|table)s? \d+")


@dataclass
class Doubting:
    """A file's doubts, set against those that the book has already. Nothing in it is saved yet."""

    asked: dict[Found, list[KeptDoubt]] = field(default_factory=dict)
    answered: list[KeptDoubt] = field(default_factory=list)  # settled before, on rules that the file leaves as they are
    lapsed: list[KeptDoubt] = field(default_factory=list)  # about a reading that the file replaces
    standing: list[KeptDoubt] = field(default_factory=list)  # the book's others, which stay as they are

    @property
    def open(self) -> list[KeptDoubt]:
        return [doubt for doubts in self.asked.values() for doubt in doubts]

    @property
    def inherited(self) -> int:
        return sum(doubt.is_open for doubt in self.standing)


def weigh_doubts(manuscript: Manuscript, plan: Plan, base: Edition | None) -> Doubting:
    """An answer holds while the rule's words do: a file that undoes a correction raises its doubt again."""
    known, weighed = doubts_in(base) if base else {}, Doubting()
    old = plan.old.by_id
    reworded = {e.rule_id for e in plan.edits if e.rule_id not in old or e.content != old[e.rule_id].content}
    for rule in manuscript.rules:
        for doubt in _doubts_of(rule, plan.ids[rule]):
            before = known.pop(doubt.key, None)
            if before and not before.is_open and not reworded & {doubt.rule_id, before.rule_id}:
                weighed.answered.append(before)
            else:
                weighed.asked.setdefault(rule, []).append(doubt)
    for doubt in known.values():
        # A file that states its rules was not checked against anything, so it answers no doubt.
        has_lapsed = doubt.is_open and manuscript.source and doubt.rule_id in reworded
        (weighed.lapsed if has_lapsed else weighed.standing).append(doubt)
    return weighed


def keep_doubts(weighed: Doubting, draft: Edition, ids: Mapping[Found, int], user: User | None, *, whole: bool) -> None:
    """`whole` is for doubts weighed against another draft, which this one does not inherit from."""
    answered = {doubt.key for doubt in weighed.answered}
    asked = [doubt for rule in weighed.asked for doubt in _doubts_of(rule, ids[rule]) if doubt.key not in answered]
    lapsed = [marked(doubt, Outcome.READ_AGAIN, user) for doubt in weighed.lapsed]
    write_doubts(draft, [*asked, *lapsed, *([*weighed.answered, *weighed.standing] if whole else [])])


def keep_source(manuscript: Manuscript, draft: Edition, ids: Mapping[Found, int], filename: str, data: bytes) -> None:
    if not manuscript.source:
        return
    if not manuscript.extract:
        draft.sources.all().delete()
    profile = None if manuscript.extract else manuscript.profile
    source = draft.sources.create(
        filename=one_line(filename),
        profile=profile and profile_as_data(profile),
        origins={str(ids[rule]): rule.origins for rule in manuscript.rules if rule.origins},
        blocks=json.dumps([_block_as_data(block) for block in manuscript.source], separators=(",", ":")),
    )
    last_pages = dict(sorted((chapter_of(b.place), spot.page) for b in manuscript.source for spot in b.spots))
    for chapter, pages in last_pages.items() if data else ():
        if pdf := chapter_at(data, filename, f"{chapter}, page 1") if chapter else data:
            source.pdfs.create(chapter=one_line(chapter), pages=pages, data=pdf)


def chapter_of(place: str) -> str:
    """The file that a place such as "2 Sheds.pdf, page 3" names, if any."""
    return place.rpartition(", page")[0]


def kept_profile(book: Book | None) -> Profile | None:
    """That of the last file imported into any of its editions and drafts."""
    kept = ImportedSource.objects.filter(edition__book=book, profile__isnull=False).order_by("pk")
    return stored_profile(kept.values_list("profile", flat=True).last()) if book else None


def stored_profile(data: object) -> Profile | None:
    try:
        return profile_from_data(data) if data else None
    except Refused:  # one that cannot be read back must not stand in the way of an import
        return None


def _doubts_of(rule: Found, rule_id: int) -> list[KeptDoubt]:
    """Pages move between editions, so a doubt's key leaves out its place, and any that its message names."""
    doubts, repeats = [], Counter[str]()
    for doubt in dict.fromkeys(rule.doubts):
        words, offer = tidy_text(doubt.source)[: limits.NOTE_CHARACTERS], one_line(doubt.offer)
        about = f"{rule_id} {doubt.cause} {fold(words)} {offer} {PLACE.sub('', doubt.message)}"
        repeats[about] += 1
        told = {"cause": doubt.cause, "place": one_line(doubt.place), "message": one_line(doubt.message)}
        key = digest_of([about, repeats[about]])[:20]
        doubts.append(KeptDoubt(key=key, rule_id=rule_id, words=words, offer=offer, said=_sources(doubt), **told))
    return doubts


def _sources(doubt: Doubt) -> str:
    parts = {"message": doubt.message, "words": doubt.source}
    return json.dumps({name: words.source for name, words in parts.items() if isinstance(words, Said)})


def _block_as_data(block: Block) -> list[object]:
    spots = [[s.page, *(round(edge, 4) for edge in (s.left, s.top, s.right, s.bottom))] for s in block.spots]
    return [one_line(block.place), blocks_as_markdown([block]) if block.text or block.rows else block.marker, spots]
