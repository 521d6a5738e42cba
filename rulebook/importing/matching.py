"""Which rule of the book each rule of a file is."""

from collections import defaultdict
from collections.abc import Callable, Hashable

from rapidfuzz import fuzz, process

from rulebook.content import Content, fold
from rulebook.importing.manuscript import Found
from rulebook.outline import Entry, Outline

ALIKE = 75  # percent, from which a rule with another number may be the same rule, reworded
SAME_NUMBER_BONUS = 10
NEAR = 60  # how many unmatched rules to each side are compared
COMPARED_CHARACTERS = 1_500
Signature = Callable[[Content, object], Hashable]  # of the content and the parent; None if it cannot be matched so


def match_rules(rules: list[Found], outline: Outline, *, trust_keys: bool) -> dict[Found, Entry]:
    """By number, unless the wording shows that the rule now has another: a clause pushed from 4.2 to 4.3."""
    matching = Matching(rules, outline)
    matching.by_key(trust_keys)
    if {rule.content.number for rule in rules if not rule.content.deleted} == matching.old_numbers:
        matching.by_number_if_alike()
    matching.by(lambda content, parent: _wording(content), only_unique=True)
    matching.by(lambda content, parent: (parent, content.number, _wording(content) or content.kind, content.deleted))
    matching.by(lambda content, parent: _wording(content) and (parent, _wording(content)), only_unique=True)
    matching.by(lambda content, parent: content.number and (content.number, _wording(content), content.deleted))
    matching.by_number_if_begun_alike()
    matching.by_likeness()
    matching.by(lambda content, parent: content.number and (fold(content.number), content.deleted))
    matching.by(lambda content, parent: fold(content.number))
    matching.by(lambda content, parent: _wording(content) and (parent, _wording(content)))
    matching.by_division()
    matching.by(lambda content, parent: not (content.number or content.deleted) and (parent, content.kind))
    return matching.matches


def _wording(content: Content) -> str:
    return "" if content.deleted else f"{content.title} {content.text}".strip()


class Matching:
    def __init__(self, rules: list[Found], outline: Outline) -> None:
        self.matches: dict[Found, Entry] = {}
        self.new = dict.fromkeys(rules)  # those still unmatched, in order
        self.old = dict.fromkeys(outline)
        self.old_numbers = {entry.content.number for entry in outline if not entry.content.deleted}
        self.new_numbers = {rule.content.number for rule in rules if not rule.content.deleted}
        self.outline = outline
        self.shifted: set[Found | None] = set()  # the parents of rules that are known to have another number
        self.new_families: dict[Found | None, set[str]] = defaultdict(set)  # the numbers under each parent
        self.old_families: dict[int | None, set[str]] = defaultdict(set)
        for rule in rules if outline.entries else ():
            self.new_families[rule.parent].add("" if rule.content.deleted else rule.content.number)
        for entry in outline:
            self.old_families[entry.parent_id].add("" if entry.content.deleted else entry.content.number)

    def pair(self, rule: Found, entry: Entry) -> None:
        if rule in self.new and entry in self.old:
            self.matches[rule] = entry
            del self.new[rule], self.old[entry]

    def by_key(self, trust_keys: bool) -> None:
        keys = {entry.key: entry for entry in self.old}
        keyed = [(rule, keys[rule.key]) for rule in self.new if trust_keys and rule.key in keys]
        # A row that was copied in a spreadsheet has the key of its original, and another number.
        for rule, entry in sorted(keyed, key=lambda pair: pair[0].content.number != pair[1].content.number):
            self.pair(rule, entry)

    def by(self, signature: Signature, *, only_unique: bool = False) -> None:
        """Pairs rules with one signature, in order. A parent that has just been paired counts for its children."""
        if not self.new or not self.old:
            return
        waiting: dict[Hashable, list[Entry]] = defaultdict(list)
        for entry in reversed(self.old):
            waiting[signature(entry.content, entry.parent_id)].append(entry)
        rivals: dict[Hashable, int] = defaultdict(int)
        for rule in self.new if only_unique else ():
            rivals[signature(rule.content, self._parent(rule))] += 1
        for rule in list(self.new):
            own = signature(rule.content, self._parent(rule))
            entries = waiting.get(own) if own else None
            if entries and not (only_unique and (len(entries) > 1 or rivals[own] > 1)):
                self.pair(rule, entries.pop())

    def by_number_if_alike(self) -> None:
        """Where no number came or went, two rules that differ in one speed have not changed places."""
        numbered = {entry.content.number: entry for entry in reversed(self.old) if not entry.content.deleted}
        wordings = {_wording(rule.content) for rule in self.new}
        pairs = [(rule, numbered.get(rule.content.number)) for rule in self.new if rule.content.number]
        for rule, entry in pairs:
            old, new = _wording(entry.content) if entry else "", _wording(rule.content)
            if entry and old and old not in wordings and _likeness(old, new) >= 90:
                self.pair(rule, entry)

    def by_number_if_begun_alike(self) -> None:
        """A rule that was divided, or took in the next, is still itself, though most of its words may be another's."""
        numbered = {entry.content.number: entry for entry in reversed(self.old) if entry.content.text}
        for rule in [rule for rule in self.new if rule.content.number and rule.content.text]:
            if entry := numbered.get(rule.content.number):
                shorter, longer = sorted((_wording(entry.content), _wording(rule.content)), key=len)
                if longer.startswith(shorter):
                    self.pair(rule, entry)

    def by_likeness(self) -> None:
        """The best pairs first."""
        new = [rule for rule in self.new if _wording(rule.content)]
        old = [entry for entry in self.old if _wording(entry.content)]
        texts = [_wording(entry.content)[:COMPARED_CHARACTERS] for entry in old]
        in_place: dict[object, Entry] = {entry.content.number or entry.parent_id: entry for entry in reversed(old)}
        self.shifted = {r.parent for r, entry in self.matches.items() if r.content.number != entry.content.number}
        scored: list[tuple[float, Found, Entry]] = []
        for index, rule in enumerate(new if old else ()):
            text, start = _wording(rule.content)[:COMPARED_CHARACTERS], max(index * len(old) // len(new) - NEAR, 0)
            same = in_place.get(rule.content.number or self._parent(rule))
            if same and (score := _likeness(_wording(same.content), text) + SAME_NUMBER_BONUS) >= ALIKE:
                scored.append((score, rule, same))
                if score >= 100:
                    continue
            near = process.extract(
                text, texts[start : start + 2 * NEAR], scorer=fuzz.ratio, score_cutoff=ALIKE, limit=3
            )
            scored += [
                (score, rule, old[start + at]) for _, score, at in near if self._may_have_moved(rule, old[start + at])
            ]
        for _, rule, entry in sorted(scored, key=lambda scoring: -scoring[0]):
            self.pair(rule, entry)

    def by_division(self) -> None:
        """A section that has lost its own text to its subsections: the texts keep their order."""
        texts = [rule for rule in self.new if not rule.content.number and rule.content.text]
        with_own_text, below = {self._parent(rule) for rule in texts}, defaultdict(list)
        for rule in texts:
            below[self._parent(rule.parent) if rule.parent else None].append(rule)
        for entry in list(self.old):
            section = self.outline.parent(entry)
            is_text = entry.content.text and not entry.content.number
            if section and is_text and section.rule_id in below and section.rule_id not in with_own_text:
                old = [
                    e
                    for e in self.outline.subtree(section)
                    if e in self.old and e.content.text and not e.content.number
                ]
                new = below.pop(section.rule_id)
                for rule, former in zip(new if len(new) >= len(old) else (), old, strict=False):
                    self.pair(rule, former)

    def _may_have_moved(self, rule: Found, entry: Entry) -> bool:
        """Rulebooks repeat themselves, so likeness alone is no proof: numbers must have shifted around it."""
        new, old = rule.content, entry.content
        if bool(new.title) != bool(old.title):
            return False
        if not (new.number and old.number):
            return True
        is_reused = old.number in self.new_numbers or new.number in self.old_numbers
        has_others = self.new_families[rule.parent] != self.old_families[entry.parent_id]
        return is_reused and (has_others or rule.parent in self.shifted)

    def _parent(self, rule: Found) -> object:
        if rule.parent is None:
            return None
        return self.matches[rule.parent].rule_id if rule.parent in self.matches else rule.parent


def _likeness(old: str, new: str) -> float:
    return fuzz.ratio(old[:COMPARED_CHARACTERS], new[:COMPARED_CHARACTERS])
