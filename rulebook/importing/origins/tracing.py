"""Which state of the book a file of ours was exported from."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property

from rulebook.content import fold
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.origins.fingerprints import MODULUS, Fingerprint, fingerprint_of, weight_of
from rulebook.importing.origins.replaying import Said, State, Step, outline_from, publications, steps_of, totals
from rulebook.models import Book, Edition, EditionEvent

OTHER_WORDS, LATER_MARK = 1, 2  # what speaks against a state, for each rule of the file


class Tracer:
    def __init__(self, manuscript: Manuscript, book: Book) -> None:
        self.manuscript, self.book = manuscript, book
        self.keys: dict[int, str] = dict(book.rules.values_list("pk", "key"))

    def exact(self, fingerprint: Fingerprint) -> State | None:
        def weight(rule_id: int, said: Said | None) -> int:
            if said is None:
                return 0
            return weight_of(self.keys[rule_id], said.content, self.keys.get(said.row["parent_id"], ""))

        for edition_id, steps in self._labelled(fingerprint.label):
            counts = [n for n, total in enumerate(totals(steps, weight), 1) if total % MODULUS == fingerprint.total]
            for state in (State(edition_id, fingerprint.label, steps, count) for count in reversed(counts)):
                if fingerprint_of(outline_from(state.rules(), self.keys), fingerprint.label) == fingerprint:
                    return state
        return None

    def likely(self, fingerprint: Fingerprint | None) -> list[State]:
        """The states that the file is nearest to, by its label, its words and its "Change per" dates.

        Where several are as near, the first and the last. None for a file that is no export of this book.
        """
        if not self._own_rules or fold(self.manuscript.exported_from or self.book.code) != fold(self.book.code):
            return []
        label = fingerprint.label if fingerprint else self.manuscript.label
        scored = [
            each for edition_id, steps in self._labelled(label) for each in self._scored(edition_id, label, steps)
        ]
        if not scored and not fingerprint:  # with one, it comes from another installation's later edition
            steps, labels = list(self._published.values()), dict(self.book.editions.values_list("pk", "label"))
            for count, (pk, total) in enumerate(zip(self._published, totals(steps, self._against), strict=True), 1):
                scored.append((total, State(pk, labels[pk], steps, count)))
        least = min((total for total, _ in scored), default=0)
        nearest = [state for total, state in scored if total == least]
        return [nearest[0], nearest[-1]] if nearest[1:] else nearest

    def _scored(self, edition_id: int, label: str, steps: list[Step]) -> Iterator[tuple[int, State]]:
        """An export that does not call itself a draft was made after the edition was first published."""
        event = EditionEvent.objects.filter(edition_id=edition_id, action=EditionEvent.Action.PUBLISHED).first()
        if self.manuscript.is_from_draft:
            started = Edition.history.filter(id=edition_id).earliest("history_id").history_date
            first = sum(step.at <= started and not step.is_own for step in steps)
        else:
            first = sum(step.at <= event.at for step in steps) if event else len(steps) + 1
        for count, total in enumerate(totals(steps, self._against), 1):
            if count >= first:
                yield total, State(edition_id, label, steps, count)

    def _labelled(self, label: str) -> Iterator[tuple[int, list[Step]]]:
        """Each edition that has ever had the label, a discarded draft too."""
        names = Edition.history.filter(book_id=self.book.pk).values_list("id", "label")
        for edition_id in sorted({pk for pk, name in names if fold(name) == fold(label)}, reverse=True):
            below = list(self._published)
            if edition_id in below:
                below = below[: below.index(edition_id)]
            elif (draft := self.book.editions.filter(pk=edition_id).first()) and draft.is_urgent and draft.valid_from:
                below = [pk for pk in below if self._dates[pk] <= draft.valid_from]
            yield edition_id, steps_of(edition_id, [self._published[pk] for pk in below])

    def _against(self, rule_id: int, said: Said | None) -> int:
        rule = self._own_rules.get(rule_id)
        if rule is None or said is None:
            return 0 if rule is None else OTHER_WORDS + LATER_MARK
        since = self._dates.get(said.row["edition_id"], date.max)
        knows_later = any(mark.date > since and mark.date in self._changed_on[rule_id] for mark in rule.changes)
        ours, theirs = rule.content, said.content
        differing = sum(getattr(ours, name) != getattr(theirs, name) for name in ("number", "title", "text", "roles"))
        return OTHER_WORDS * differing + LATER_MARK * knows_later

    @cached_property
    def _own_rules(self) -> dict[int, Found]:
        ids = {key: rule_id for rule_id, key in self.keys.items()}
        says_whose = self.manuscript.exported_from or self.manuscript.fingerprint
        return {ids[rule.key]: rule for rule in self.manuscript.rules if rule.key in ids and says_whose}

    @cached_property
    def _published(self) -> dict[int, Step]:
        return publications(self.book)

    @cached_property
    def _dates(self) -> dict[int, date]:
        return {pk: day for pk, day in self.book.editions.values_list("pk", "valid_from") if day}

    @cached_property
    def _changed_on(self) -> dict[int, set[date]]:
        days = defaultdict(set)
        for pk, step in self._published.items():
            for rule_id in step.rules:
                days[rule_id].add(self._dates[pk])
        return days
