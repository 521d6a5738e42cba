"""What a reader of a translation is told where it does not say what its original says: on screen, offline, on paper."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from links.books import by_id, library, life_in, life_of, links_of, links_stamp, original_id, top_stamp
from links.models import Link
from links.suspicion import Wording, doubts_from, wording_on
from links.translating.differences import figures_differ
from links.translating.pairing import translated_in, untranslated
from rulebook.editions import outline_of, refuse_if_altered
from rulebook.integrity.noticing import noticing
from rulebook.library import Shelf
from rulebook.models import Edition
from rulebook.outline import Outline
from rulebook.reading import Reading
from rulebook.rights.stored import rights_over
from rulebook.text.render import render_text


@dataclass(frozen=True)
class Notice:
    what: str  # "behind", "deleted", "differs", "roles", "missing" or "unpaired"
    coming_on: date | None = None  # paper and devices are read on days that we cannot know, so it is said early
    number: str = ""
    wording: Wording | None = None


class Notices:
    """Of one reading of a translation."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.day = reading, max(reading.day, reading.edition.valid_from or reading.day)
        readable, wanted = by_id(reading.other_shelves), original_id(reading.shelf) or 0
        self.original: Shelf = readable.get(wanted) or library()[wanted]
        # A PDF or a device's copy is shared by all who may read the translation.
        is_shared = rights_over([self.original]).is_open_to_readers_of(wanted, reading.book.pk)
        self.may_show = wanted in readable or (
            is_shared and (self.original.book.is_public or not reading.book.is_public)
        )
        self._is_checked = False
        self._by_rule: dict[int, list[Notice]] | None = None
        self._links = {link.rule_id: link for link in links_of(reading.shelf) if link.kind == Link.Kind.TRANSLATES}

    @property
    def key(self) -> list[object]:
        """All that the notices depend on, beyond the edition that is read."""
        shelf, original = self.reading.shelf, self.original
        in_force, book = original.in_force(self.day), original.book
        facts = [links_stamp(shelf), top_stamp(shelf), top_stamp(original), in_force and in_force.pk]
        return [*facts, self.may_show, book.retired_from, book.is_retired(self.day), book.language, self._last_day()]

    def html(self, rule_id: int, *, on_paper: bool = False) -> str:
        if on_paper:
            self.refuse_if_altered()
        return mark_safe("".join(self._rendered(notice, on_paper) for notice in self.on(rule_id)))

    def refuse_if_altered(self) -> None:
        """For a file, which would go on quoting an altered original, or keeping silent about it."""
        if not self._is_checked:
            with noticing(lambda edition: self.may_show):
                refuse_if_altered(*(edition for _, edition in self._editions()))
            self._is_checked = True

    def on(self, rule_id: int) -> list[Notice]:
        if self._by_rule is None:
            self._by_rule = defaultdict(list)
            for own_id, notice in self._notices():
                self._by_rule[own_id].append(notice)
        notices = self._by_rule.get(rule_id, [])
        notices = sorted([*self._differing(rule_id, notices), *notices], key=lambda n: n.what == "missing")
        if not self.may_show:  # that it cannot be relied on is all that they learn
            now = {notice.what for notice in notices if not notice.coming_on}
            return [Notice(what) for what in sorted({w if w in ("differs", "roles") else "behind" for w in now})]
        return notices

    def bound(self) -> set[int]:
        """Other roles' rules that the reader must be shown, as the original binds them there, or is about to."""
        reading, found = self.reading, set()
        others = {entry.rule_id for entry in reading.outline if not entry.is_for(reading.role_ids)}
        for _, theirs in self._originals() if others else ():
            clauses = defaultdict(list, untranslated(reading.shelf, reading.outline, theirs))
            for rule_id, link in self._links.items():
                if rule_id and (clause := theirs.by_id.get(link.source_id)) and not clause.content.deleted:
                    clauses[rule_id].append(clause)
            found |= {rule_id for rule_id in others if any(c.is_for(reading.role_ids) for c in clauses[rule_id])}
        return found

    def _originals(self) -> Iterator[tuple[date, Outline]]:
        return ((day, outline_of(edition)) for day, edition in self._editions())

    def _editions(self) -> Iterator[tuple[date, Edition]]:
        """The original on the day, and on each later one on which it changes while this edition is read."""
        last = self._last_day()
        days = {e.valid_from for e in self.original.editions if e.valid_from and self.day < e.valid_from <= last}
        for day in sorted({self.day, *days}):
            if edition := self.original.in_force(day):
                yield day, edition

    def _differing(self, rule_id: int, told: list[Notice]) -> Iterator[Notice]:
        """Someone has confirmed it, and yet its figures are not the original's. Slow, so only for the rules shown."""
        link, entry = self._links.get(rule_id), self.reading.outline.by_id.get(rule_id)
        if not (link and entry and (own := Wording.of(entry.content))):
            return
        life, last = life_of(self.original, link.source_id), self._last_day()
        shown = {notice.wording for notice in told if notice.what == "behind"}
        for day in (self.day, *(start for start, _ in life if self.day < start <= last)):
            if (theirs := wording_on(life, day)) and theirs not in shown and figures_differ(own, theirs):
                shown.add(theirs)
                yield Notice("differs", day if day > self.day else None, "", theirs)

    def _rendered(self, notice: Notice, on_paper: bool) -> str:
        book = self.original.book
        image_url = (lambda digest: f"image:{digest}") if on_paper else book.image_url
        text = mark_safe(render_text(notice.wording.text, image_url=image_url)) if notice.wording else ""
        return render_to_string("links/notice.html", {"notice": notice, "text": text, "book": book})

    def _last_day(self) -> date:
        """On which this edition is read. A day in the past is read for itself alone."""
        reading = self.reading
        if self.day < reading.book.today():
            return self.day
        later = (e.valid_from for e in reading.shelf.editions if e.valid_from and e.valid_from > self.day)
        following = next(later, None) if reading.edition.is_published else None
        return date.fromordinal(following.toordinal() - 1) if following else date.max

    def _notices(self) -> Iterator[tuple[int, Notice]]:
        reading, original, last = self.reading, self.original, self._last_day()
        outline, paired, behind = reading.outline, set(), set()
        for link in links_of(reading.shelf):
            if link.kind != Link.Kind.TRANSLATES or not (entry := outline.by_id.get(link.rule_id or 0)):
                continue
            paired.add(entry.rule_id)
            lives = life_in(reading.shelf, reading.edition, entry), life_of(original, link.source_id)
            for doubt in doubts_from(link.pairs, *lives, self.day):
                if doubt.day <= last:
                    coming_on = doubt.day if doubt.day > self.day else None
                    behind |= set() if coming_on else {entry.rule_id}
                    yield entry.rule_id, Notice("behind" if doubt.new else "deleted", coming_on, "", doubt.new)
        for entry in outline:
            if entry.rule_id not in paired and not entry.content.deleted:
                yield entry.rule_id, Notice("unpaired")
        told: set[tuple[int, Wording | None]] = set()
        for day, theirs in self._originals():
            for rule_id, own in translated_in(reading.shelf, outline).items() if day == self.day else ():
                clause = theirs.by_id.get(rule_id)
                said = clause and Wording.of(clause.content)
                if clause and said and own.rule_id not in behind and set(own.role_ids) != set(clause.role_ids):
                    yield own.rule_id, Notice("roles", None, "", said)
            for rule_id, clauses in untranslated(reading.shelf, outline, theirs).items():
                for clause in clauses:
                    wording = Wording.of(clause.content)
                    if (clause.rule_id, wording) not in told:
                        told.add((clause.rule_id, wording))
                        coming_on = day if day > self.day else None
                        yield rule_id, Notice("missing", coming_on, clause.content.number, wording)


def notices_of(reading: Reading) -> Notices | None:
    """Worked out once for a reading."""
    if not original_id(reading.shelf):
        return None
    if "translation_notices" not in vars(reading):
        vars(reading)["translation_notices"] = Notices(reading)
    notices: Notices = vars(reading)["translation_notices"]
    return notices
