"""Carries out an amending act on an outline. What is not certain is listed, and left undone."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from rulebook.content import Content, Local, fold
from rulebook.dates import parse_date
from rulebook.languages.files import known_of, languages
from rulebook.languages.saying import say, say_many
from rulebook.notices.grammar import act_words, quoted_values
from rulebook.notices.inline_commi import InlineCommi
from rulebook.notices.paragraphs import is_counted_alike, paragraphs_of
from rulebook.notices.phrasing import phrasings
from rulebook.notices.reading import Act, Instruction, Note, read_act
from rulebook.notices.revision import Revision
from rulebook.notices.targets import COUNT, Target, Targets, Unclear, last_part, text_holder
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused

LEADING_COUNT = re.compile(rf"\(?({COUNT})\\?[.)] +")
LEADING_NUMBER = re.compile(rf"(?:\*\*)?((?:Art\. ?|§ ?)?(?:[A-Z]+\.)*(?:\d+\.)*{COUNT})\\?\.?(?:\*\*)?\s+")


@dataclass(frozen=True)
class Amendment:
    entries: list[Entry]  # only the rules that it touches; a new one has a negative id
    instructions: list[Instruction]
    applied: list[Instruction]
    remarks: list[Note]
    amends: str  # the label of the edition that it was written for, if it says
    label: str
    valid_from: date | None


def apply_act(text: str, outline: Outline, *, as_rule_text: Callable[[str], str] = str) -> Amendment:
    """`as_rule_text` tidies the wording of an act that we did not write."""
    amendment, articles = _carry_out(read_act(text), outline, as_rule_text)
    commi = InlineCommi(outline, articles) if articles else None
    if not commi or not commi.divided:
        return amendment
    amendment, _ = _carry_out(read_act(text), commi.outline, as_rule_text)
    return replace(amendment, entries=commi.rejoined(amendment.entries))


def _carry_out(act: Act, outline: Outline, as_rule_text: Callable[[str], str]) -> tuple[Amendment, list[Entry]]:
    """Also returns the articles that have no rule for a comma which the act names."""
    clerk = _Clerk(act, outline)
    instructions, applied = [], []
    for instruction, following in zip(act.instructions, [*act.instructions[1:], None], strict=False):
        verb = instruction.sentence.verb
        # "L'art. 3 è così modificato:" may introduce wording, or further instructions.
        if verb == "replace" and following and not instruction.wording and _may_open(instruction):
            verb = "scope"
        if verb == "scope" and following and not any(instruction.lines):
            clerk.open_scope(instruction)
            continue
        if not act.is_own and instruction.wording:
            instruction.wording = as_rule_text(instruction.wording)
        instructions.append(instruction)
        try:
            clerk.carry_out(verb, instruction)
            applied.append(instruction)
        except (Unclear, Refused) as doubt:
            reason = str(doubt).rstrip(".") if str(doubt).endswith(".") else doubt.args[0]
            message = say("This instruction was not carried out: %(reason)s.", reason=reason)
            act.notes.append(Note("warning", instruction.line, message, instruction.source))
    remarks = sorted(act.notes, key=lambda note: note.line)
    entries = clerk.revision.entries()
    amendment = Amendment(entries, instructions, applied, remarks, act.amends, act.label, act.valid_from)
    return amendment, list(clerk.targets.without_commi.values())


class _Clerk:
    def __init__(self, act: Act, outline: Outline) -> None:
        self.act, self.outline = act, outline
        self.targets = Targets(outline, (i.sentence.parts.get("target", "") for i in act.instructions), act.own)
        self.revision = Revision(outline)
        self.scope: Entry | None = None  # the rule that the instructions are about, until another is named
        self.created_by_item: dict[str, Entry] = {}
        self.created_by_number: dict[str, Entry] = {}

    def open_scope(self, instruction: Instruction) -> None:
        try:
            target = self.targets.find(instruction.sentence.parts["target"], None)
            self.scope = target.entry if target.paragraph is None else None
        except Unclear as doubt:
            self.scope = None  # each instruction that depends on it is listed
            self.act.notes.append(
                Note(
                    "info",
                    instruction.line,
                    say("No rule was found for this: %(reason)s.", reason=doubt.args[0]),
                    instruction.words,
                )
            )

    def carry_out(self, verb: str, instruction: Instruction) -> None:
        if verb in ("replace", "insert") and not instruction.wording.strip():
            raise Unclear(say("no wording follows it"))
        if verb == "scope":
            self.open_scope(instruction)
            raise Unclear(say("what follows it is not an instruction that Lineside knows"))
        if not verb:
            if self.act.is_own or (instruction.words.endswith(":") and not any(instruction.lines)):
                self.scope = None  # it may have named another rule
            raise Unclear(say("Lineside does not know this form of words"))
        getattr(self, f"_{verb}")(instruction, instruction.sentence.parts)

    def _restore(self, instruction: Instruction, parts: dict[str, str]) -> None:
        self.open_scope(instruction)
        stub, self.scope = self.scope, None
        if stub is None or not stub.content.deleted:
            raise Unclear(say("the book has no such deleted rule"))
        self.revision.change(stub.rule_id, deleted=False)
        self.scope = stub

    def _create(self, instruction: Instruction, parts: dict[str, str]) -> None:
        self.scope = None
        self.scope = self.revision.create(Content(parts.get("number", "")), *self._place(parts))
        self.created_by_item[instruction.item] = self.created_by_number[parts.get("number", "")] = self.scope

    def _move(self, instruction: Instruction, parts: dict[str, str]) -> None:
        self.revision.put(self._target("").entry.rule_id, *self._place(parts))

    def _set(self, instruction: Instruction, parts: dict[str, str]) -> None:
        name, typed = parts["property"], parts.get("value", "")
        value = (parts.get("word") or _meant_by(typed[1:-1])) if name in ("kind", "symbol") else typed[1:-1]
        self.revision.change(
            self._target("").entry.rule_id, **{name: quoted_values(typed) if name == "roles" else value}
        )

    def _localise(self, instruction: Instruction, parts: dict[str, str]) -> None:
        local = None
        if "starts_on" in parts:
            ends_on = parse_date(parts["ends_on"]) if "ends_on" in parts else None
            areas = quoted_values(parts.get("value", ""))
            local = Local(
                parts.get("book", ""), parts.get("number", ""), areas, parse_date(parts["starts_on"]), ends_on
            )
        self.revision.change(self._target("").entry.rule_id, local=local)

    def _delete(self, instruction: Instruction, parts: dict[str, str]) -> None:
        entry, paragraph, is_text = self._target(parts["target"])
        if is_text or paragraph is not None:
            self.revision.replace_text(entry.rule_id, paragraph, "")
            return
        for gone in [entry] if self.act.is_own else self.outline.subtree(entry):
            self.revision.change(gone.rule_id, deleted=True)

    def _replace(self, instruction: Instruction, parts: dict[str, str]) -> None:
        entry, paragraph, is_text = self._target(parts["target"])
        wording = instruction.wording if self.act.is_own or paragraph else _without_number(instruction.wording, entry)
        entry = self._text_holder(entry)
        self.revision.replace_text(entry.rule_id, paragraph, wording)
        if paragraph is None and not is_text and (within := self._live_within(entry)):
            for gone in within:
                self.revision.change(gone.rule_id, deleted=True)
            message = say(
                "%(name)s is now one text, and the rules under it are deleted. Divide it if need be.",
                name=entry.content.name,
            )
            self.act.notes.append(Note("warning", instruction.line, message, instruction.words))

    def _insert(self, instruction: Instruction, parts: dict[str, str]) -> None:
        entry, paragraph, _ = self._target(parts.get("target", ""))
        noun, is_before = parts.get("noun", ""), "before" in parts or "start" in parts
        is_beside = "before" in parts or "after" in parts
        is_text = "of_text" in parts or _is_among(noun, "paragraphs", "text")
        is_rule = "of_text" not in parts and (not noun or _is_among(noun, "inserted_rules"))
        if paragraph is not None and is_beside and (not noun or is_text):
            self.revision.insert_text(entry.rule_id, paragraph + (not is_before), instruction.wording)
        elif paragraph is None and is_beside and is_rule:
            self._insert_rule(entry, is_before, instruction.wording)
        elif paragraph is None and is_text and "before" not in parts:
            entry = self._text_holder(entry)
            if not (is_before or self.act.is_own) and self._live_within(entry):
                raise Unclear(
                    say("%(name)s has rules under it, so its end could be in either", name=entry.content.name)
                )
            end = len(paragraphs_of(entry.content.text))
            self.revision.insert_text(entry.rule_id, 0 if is_before else end, instruction.wording)
        else:
            raise Unclear(say("it is not clear whether it adds a rule, a paragraph or words"))

    def _insert_rule(self, neighbour: Entry, is_before: bool, wording: str) -> None:
        found = LEADING_COUNT.match(wording) or LEADING_NUMBER.match(wording)
        if not found or any(LEADING_COUNT.match(line) for line in wording.split("\n")[1:]):
            raise Unclear(say("its wording is not one rule that opens with its number"))
        number, part = found[1], last_part(neighbour.content.number)
        if re.fullmatch(COUNT, number) and part:
            number = number.join(neighbour.content.number.rsplit(part, 1))
        if self.outline.numbered(number) or number in self.created_by_number:
            raise Unclear(say("the book has a rule %(number)s already", number=number))
        parent_id = self.revision.parent(neighbour.rule_id)
        family = [None, *self.revision.family(parent_id)]
        content = Content(number, text=wording[found.end() :])
        after = family[family.index(neighbour.rule_id) - is_before]
        self.created_by_number[number] = self.revision.create(content, parent_id, after)

    def _target(self, phrase: str) -> Target:
        entry, paragraph, is_text = self.targets.find(phrase, self.scope)
        name = entry.content.name
        entry = self._text_holder(entry) if paragraph is not None or is_text else entry
        text = entry.content.text
        if self.revision.content(entry.rule_id).deleted:
            raise Unclear(say("%(name)s is deleted", name=name))
        if paragraph is None:
            return Target(entry, None, is_text)
        count = len(paragraphs_of(text))
        if not -count <= paragraph < count:
            raise Unclear(
                say_many("%(name)s has %(count)s paragraph", "%(name)s has %(count)s paragraphs", count, name=name)
            )
        if not self.act.is_own and (
            not is_counted_alike(text, paragraph) or (paragraph < 0 and self._live_within(entry))
        ):
            raise Unclear(
                say("%(name)s has a list or rules within it, so its paragraphs can be counted in two ways", name=name)
            )
        return Target(entry, paragraph % count)

    def _text_holder(self, entry: Entry) -> Entry:
        return entry if self.act.is_own or entry.rule_id < 0 else text_holder(self.outline, entry)

    def _place(self, parts: dict[str, str]) -> tuple[int | None, int | None]:
        """The parent, and the rule to stand after."""
        if "first" in parts:
            return None, None
        if item := _blank_of("new rule of item", r"\d+", parts["target"]):
            landmark = self.created_by_item.get(item)
        elif number := _blank_of("by new rule", ".+", parts["target"]):
            landmark = self.created_by_number.get(number)
        else:
            landmark = self.targets.find(parts["target"], None).entry
        if landmark is None:
            raise Unclear(say("the new rule that it should stand by was not inserted"))
        return (
            (landmark.rule_id, None) if "under" in parts else (self.revision.parent(landmark.rule_id), landmark.rule_id)
        )

    def _live_within(self, entry: Entry) -> list[Entry]:
        return [within for within in self.outline.subtree(entry)[1:] if not within.content.deleted]


def _may_open(instruction: Instruction) -> bool:
    return bool(re.search(act_words("may_open"), instruction.words))


def _is_among(noun: str, *lists: str) -> bool:
    return bool(re.fullmatch(act_words(*lists), noun, re.IGNORECASE))


def _meant_by(word: str) -> str:
    """The kind or the symbol that an act names in quotation marks."""
    return next(filter(None, ((known_of(code, "acts.values") or {}).get(word) for code in languages())), word)


def _blank_of(phrase: str, pattern: str, words: str) -> str:
    """What stands for the name, if the words are that phrase of a notice."""
    found = (re.fullmatch(each.pattern(phrase, name=f"({pattern})"), words) for each in phrasings())
    return next((match[1] for match in found if match), "")


def _without_number(wording: str, entry: Entry) -> str:
    """Drafters repeat a rule's number at the head of its new wording."""
    number = entry.content.number
    if (found := LEADING_NUMBER.match(wording)) and fold(found[1]) == fold(number):
        return wording[found.end() :]
    if (found := LEADING_COUNT.match(wording)) and entry.content.kind != "heading":
        if found[1] == last_part(number):
            return wording[found.end() :]
        if found[1] not in ("1", "a"):  # those open a list
            raise Unclear(
                say(
                    "its wording is numbered %(number)s, but it replaces %(name)s",
                    number=found[1],
                    name=entry.content.name,
                )
            )
    return wording
