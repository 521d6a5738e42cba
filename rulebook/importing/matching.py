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
    matching.by_likeness()
    matching.by(lambda content, parent: content.number and (fold(content.number), content.deleted))
    matching.by(lambda content, parent: fold(content.number))
    matching.by(lambda content, parent: _wording(content) and (parent, _wording(content)))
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

    def by_likeness(self) -> None:
        new = [rule for rule in self.new if _wording(rule.content)]
        old = [entry for entry in self.old if _wording(entry.content)]
        texts = [_wording(entry.content)[:COMPARED_CHARACTERS] for entry in old]
        numbered = {entry.content.number: entry for entry in reversed(old) if entry.content.number}
        scored: list[tuple[float, Found, Entry]] = []
        for index, rule in enumerate(new if old else ()):
            text, start = _wording(rule.content)[:COMPARED_CHARACTERS], max(index * len(old) // len(new) - NEAR, 0)
            if (same := numbered.get(rule.content.number)) and (score := _likeness(_wording(same.content), text)) >= 50:
                scored.append((score + SAME_NUMBER_BONUS, rule, same))
                if score + SAME_NUMBER_BONUS >= 100:
                    continue
            near = process.extract(
                text, texts[start : start + 2 * NEAR], scorer=fuzz.ratio, score_cutoff=ALIKE, limit=3
            )
            scored += [
                (score + (old[start + at].parent_id == self._parent(rule)), rule, old[start + at])
                for _, score, at in near
                if self._may_have_moved(rule.content, old[start + at].content)
            ]
        for _, rule, entry in sorted(scored, key=lambda scoring: -scoring[0]):
            self.pair(rule, entry)

    def _may_have_moved(self, new: Content, old: Content) -> bool:
        """Rulebooks repeat themselves: one number gone and another come is a deletion and an addition."""
        if bool(new.title) != bool(old.title):
            return False
        return not (new.number and old.number) or old.number in self.new_numbers or new.number in self.old_numbers

    def _parent(self, rule: Found) -> object:
        if rule.parent is None:
            return None
        return self.matches[rule.parent].rule_id if rule.parent in self.matches else rule.parent


def _likeness(old: str, new: str) -> float:
    return fuzz.ratio(old[:COMPARED_CHARACTERS], new[:COMPARED_CHARACTERS])
