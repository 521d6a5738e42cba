"""From two editions, the formal notice that turns the one into the other."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import groupby

from rapidfuzz.distance import Indel

from rulebook.comparison import reordered_rules
from rulebook.content import Content, Local, fold
from rulebook.notices.notice import Item, Notice, Step
from rulebook.notices.paragraphs import BREAK, paragraphs_of
from rulebook.notices.phrasing import PLAIN_NUMBER, PROPERTIES, Phrasing, phrasing_for
from rulebook.outline import Entry, Outline
from rulebook.redline.aligning import align_cells


def write_notice(
    old: Outline,
    new: Outline,
    *,
    language: str,
    title: str,
    old_label: str = "",
    new_label: str = "",
    valid_from: date | None = None,
    is_draft: bool = False,
) -> Notice:
    """In the book's language if its file has the sentences, and otherwise in English."""
    writer = _Writer(old, new, phrasing_for(language))
    items, phrase, quote = writer.items(), writer.phrasing.say, writer.phrasing.quote
    dates = [
        phrase("editions", old=quote(old_label), new=quote(new_label)) if old_label and new_label else "",
        phrase("valid_from", date=valid_from.isoformat()) if valid_from else "",
    ]
    closing = f"{phrase('convention')} {phrase('lists')}" if items else phrase("nothing")
    preamble = [phrase("subject", title=quote(title)), " ".join(filter(None, dates)), closing]
    return Notice(writer.phrasing.code, phrase("draft" if is_draft else "heading"), list(filter(None, preamble)), items)


class _Writer:
    def __init__(self, old: Outline, new: Outline, phrasing: Phrasing) -> None:
        self.old, self.new, self.phrasing = old, new, phrasing
        self.say, self.quote = phrasing.say, phrasing.quote
        self.old_numbers = Counter(fold(entry.content.number) for entry in old)
        self.new_numbers = Counter(fold(entry.content.number) for entry in new if entry.rule_id not in old.by_id)
        self.inserted_by: dict[int, int] = {}  # the item's number
        self.places = dict(self._places())

    def items(self) -> list[Item]:
        items: list[Item] = []
        gone = [entry for entry in self.old if entry.rule_id not in self.new.by_id]
        for entry in (*self.new, *gone):
            before = self.old.by_id.get(entry.rule_id)
            if entry.content.deleted or entry.rule_id not in self.new.by_id:
                if before and not before.content.deleted:
                    items.append(Item(self._sentence("deleted", **self._names(before))))
            elif before is None:
                items.append(self._inserted(entry))
                self.inserted_by[entry.rule_id] = len(items)
            elif before.content != entry.content or entry.rule_id in self.places:
                items.append(self._amended(before, entry))
        return items

    def _sentence(self, phrase: str, **parts: str) -> str:
        sentence = self.say(phrase, **parts)
        return sentence[0].upper() + sentence[1:]

    def _places(self) -> Iterator[tuple[int, tuple[str, Entry | None]]]:
        """Where each rule goes that is new or has moved, as the redline has it. The others serve as landmarks."""
        reordered = reordered_rules(self.old, self.new)
        for parent in (None, *self.new):
            if not (family := self.new.children(parent)):
                continue
            was = self.old.by_id.get(parent.rule_id) if parent else None
            before = [entry.rule_id for entry in self.old.children(was)] if was or not parent else []
            after = [entry.rule_id for entry in family if entry.rule_id not in reordered]
            blocks = Indel.opcodes(before, after).as_matching_blocks()
            staying = {rule_id for _, start, size in blocks for rule_id in after[start : start + size]}
            while parent and parent.content.deleted and parent.rule_id not in self.old.by_id:
                parent = self.new.parent(parent)  # a stub that the reader of the notice never had
            place = ("under" if parent else "first", parent)
            for entry in family:
                if entry.rule_id not in staying:
                    if entry.content.deleted:
                        continue
                    yield entry.rule_id, place
                place = ("after", entry)

    def _place(self, entry: Entry) -> str:
        where, landmark = self.places[entry.rule_id]
        if landmark is None:
            return self.say(where)
        if before := self.old.by_id.get(landmark.rule_id):
            return self.say(where, **self._names(before))
        number = landmark.content.number
        if PLAIN_NUMBER.fullmatch(number) and self.new_numbers[fold(number)] == 1:
            rule = self.say("by new rule", name=number)
        else:
            rule = self.say("new rule of item", name=str(self.inserted_by[landmark.rule_id]))
        return self.say(where, **self.phrasing.names(number, is_number=False) | {"rule": rule, "to_rule": rule})

    def _names(self, entry: Entry) -> dict[str, str]:
        """The ways to name a rule of the old edition."""
        name = entry.content.number
        if not PLAIN_NUMBER.fullmatch(name) or self.old_numbers[fold(name)] > 1:
            return self.phrasing.names(f"{self.quote(entry.content.name)} ({entry.key})", is_number=False)
        return self.phrasing.names(name)

    def _inserted(self, entry: Entry) -> Item:
        content = entry.content
        number = content.number if PLAIN_NUMBER.fullmatch(content.number) else ""
        rule = self.say("new rule", name=number) if number else self.say("a new rule")
        steps = list(self._properties(Content(number), content, "is"))
        if content.text:
            steps.append(Step(self._sentence("reads"), content.text))
        return Item(self._sentence("inserted", place=self._place(entry), rule=rule), steps)

    def _amended(self, before: Entry, entry: Entry) -> Item:
        steps = [Step(self._sentence("moved", place=self._place(entry)))] if entry.rule_id in self.places else []
        steps += self._properties(before.content, entry.content, "becomes")
        if before.content.text != entry.content.text:
            steps += self._paragraphs(before.content.text, entry.content.text)
        phrase = "restored" if before.content.deleted else "amended" if len(steps) > 1 else "amended once"
        return Item(self._sentence(phrase, **self._names(before)), steps)

    def _properties(self, old: Content, new: Content, verb: str) -> Iterator[Step]:
        for name in PROPERTIES:
            value = getattr(new, name)
            if value == getattr(old, name):
                continue
            if not value:
                yield Step(self._sentence(f"no {name}"))
            elif name in ("kind", "symbol"):
                yield Step(self._sentence(f"{name} {verb}", value=self.phrasing.words[f"{name}s"][value]))
            else:
                yield Step(self._sentence(f"{name} {verb}", value=self.quote(*(value if name == "roles" else [value]))))
        if old.local != new.local:
            yield Step(self._local(new.local) if new.local else self._sentence("not local"))

    def _local(self, local: Local) -> str:
        return self._sentence(
            "local",
            number=self.quote(local.number),
            book=self.quote(local.book),
            starts_on=local.starts_on.isoformat(),
            until=self.say("until", date=local.ends_on.isoformat()) if local.ends_on else "",
            within=self.say("within", areas=self.quote(*local.areas)) if local.areas else "",
        )

    def _paragraphs(self, old_text: str, new_text: str) -> Iterator[Step]:
        old, new = paragraphs_of(old_text), paragraphs_of(new_text)
        if set(old).isdisjoint(new):
            phrase = "reads" if not old else "part replaced" if new else "part deleted"
            yield Step(self._sentence(phrase, part=self.say("text")), new_text)
            return
        at = None
        for is_insertion, pairs in groupby(align_cells(old, new), lambda pair: pair[0] is None):
            if is_insertion:
                added = [new[j] for _, j in pairs if j is not None]
                phrase = f"{'several' if added[1:] else 'one'} {'after' if at is not None else 'at start'}"
                part = self.phrasing.paragraph(at or 0, "after paragraph")
                yield Step(self._sentence(phrase, part=part), BREAK.join(added))
                continue
            for i, j in pairs:
                assert i is not None
                at = _as_counted(i, len(old))
                part = self.phrasing.paragraph(at)
                if j is None:
                    yield Step(self._sentence("part deleted", part=part))
                elif old[i] != new[j]:
                    yield Step(self._sentence("part replaced", part=part), new[j])


def _as_counted(index: int, count: int) -> int:
    """From the end, where that is easier."""
    return index - count if (index and index == count - 1) or (index > 3 and index == count - 2) else index
