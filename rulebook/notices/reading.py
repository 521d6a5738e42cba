"""An amending act as a list of instructions, each with the wording that it brings."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from rulebook.content import tidy_text
from rulebook.dates import parse_date
from rulebook.languages.saying import say
from rulebook.notices.grammar import DATE, Sentence, Setting, act_words, parse_sentence
from rulebook.notices.phrasing import Phrasing, phrasings
from rulebook.text.escaping import escape_markup
from rulebook.text.inline import parse_inline
from rulebook.text.runs import words_in

MARKER = re.compile(r"\s*(?:#{1,6} +)?(?P<bullet>[-*•] +)?(?:\(?(?P<item>\d{1,6}|[a-z])\\?[.)] +)?")
IN_QUOTES = re.compile(r"«((?:[^«»]|«[^«»]*»)+)»[.;]?|“((?:[^“”]|“[^“”]*”)+)”[.;]?|‘([^‘]+)’[.;]?|\"([^\"]+)\"[.;]?")
LONGEST_SENTENCE = 3000
MOST_LINES_OF_SENTENCE = 4
OPENING = 20_000  # characters in which an act shows what it is
LONGEST_PREAMBLE = 40  # paragraphs


@dataclass(frozen=True, slots=True)
class Note:
    """A line for the import report. `source` holds the words that it is about."""

    grade: Literal["warning", "info"]
    line: int
    message: str
    source: str = ""


@dataclass(slots=True)
class Instruction:
    line: int
    words: str
    sentence: Sentence
    item: str = ""  # its number in the act
    lines: list[str] = field(default_factory=list)  # those that follow it
    wording: str = ""

    @property
    def source(self) -> str:
        return "\n".join([self.words, *self.lines]).strip()


@dataclass(slots=True)
class Act:
    instructions: list[Instruction]  # with the sentences that only say which rule the next ones are about
    notes: list[Note]
    own: Phrasing | None  # if Lineside wrote it
    amends: str = ""  # edition labels
    label: str = ""
    valid_from: date | None = None

    @property
    def is_own(self) -> bool:
        """Then it counts paragraphs as we do, and names every rule that it touches."""
        return self.own is not None


def is_amending_act(text: str) -> bool:
    opening = tidy_text(text[:OPENING])
    lines = [line for line in opening.split("\n") if line.strip()]
    if _own_phrasing(lines):
        return True
    act = read_act("\n\n".join(opening.split("\n\n")[:LONGEST_PREAMBLE]))
    understood = [instruction for instruction in act.instructions if instruction.sentence.verb]
    # A rulebook may well say "Rule 5 is deleted", but it does not go on to give new wording.
    gives_wording = any(i.sentence.verb in ("scope", "replace", "insert") and i.words[-1] == ":" for i in understood)
    amends = any(i.sentence.verb != "scope" for i in understood)
    return amends and (gives_wording or len(understood) > len(lines) / 2)


def read_act(text: str) -> Act:
    lines = tidy_text(text).split("\n")
    first_line = len(text) - len(text.lstrip("\n")) + 1
    preamble: list[str] = []
    instructions: list[Instruction] = []
    at, own = 0, _own_phrasing(lines)
    while at < len(lines):
        instruction, length = _wrapped_instruction(first_line + at, lines[at : at + MOST_LINES_OF_SENTENCE], own)
        if instruction:
            instructions.append(instruction)
        else:
            (instructions[-1].lines if instructions else preamble).append(lines[at])
        at += length
    act = Act(instructions, [], _own_phrasing(preamble))
    if opening := "\n".join(preamble).strip():
        act.notes.append(Note("info", first_line, say("The opening of the act amends nothing."), opening))
    if own := act.own:
        words = words_in(parse_inline(opening))
        labels = {name: own.quoted(f"(?P<{name}>.*?)") for name in ("old", "new")}
        if editions := re.search(own.pattern("editions", **labels) + r"(?:[.。]|$)", words):
            act.amends, act.label = editions["old"], editions["new"]
        if found := re.search(own.pattern("valid_from", date=f"({DATE})"), words):
            act.valid_from = parse_date(found[1])
    for instruction in instructions:
        _take_wording(instruction, act)
    return act


def _own_phrasing(lines: list[str]) -> Phrasing | None:
    """That of a notice which Lineside wrote."""
    for phrasing in phrasings():
        marks = tuple(escape_markup(phrasing.sentences[name]) for name in ("convention", "nothing"))
        if any(line.startswith(marks) for line in lines[:10]):
            return phrasing
    return None


def _wrapped_instruction(number: int, lines: list[str], own: Phrasing | None) -> tuple[Instruction | None, int]:
    """The instruction that starts on the first of these lines, and how many of them it takes."""
    sentence, length = lines[0], 1
    while sentence and sentence.rstrip("*")[-1:] not in ".:;" and lines[length:] and lines[length][:1] not in "->#":
        sentence, length = f"{sentence} {lines[length].strip()}", length + 1
    whole = _instruction(number, sentence, own) if length > 1 else None
    if whole and whole.sentence.verb:
        return whole, length
    first = _instruction(number, lines[0], own)
    return (whole, length) if whole and not first else (first, 1)


def _instruction(number: int, line: str, own: Phrasing | None) -> Instruction | None:
    if not line or line[0] == ">":
        return None
    marker = MARKER.match(line)
    assert marker
    typed = line[marker.end() :]
    head, colon, wording = typed.partition(": ")
    readings = [(typed, "")] if len(typed) <= LONGEST_SENTENCE else []
    if colon and len(head) <= LONGEST_SENTENCE and "**" not in wording:
        readings.append((f"{head}:", wording))
    unclear = None
    for source, rest in readings:
        runs = parse_inline(source)
        words = words_in(runs).strip()
        stands_out = bool(marker["bullet"]) and all("strong" in run.styles for run in runs if run.text.strip(" :.;"))
        if sentence := parse_sentence(_straightened(words, own), Setting(stands_out, bool(marker["item"]), own)):
            instruction = Instruction(number, words, sentence, marker["item"] or "", [rest] if rest else [])
            if sentence.verb:
                return instruction
            unclear = unclear or instruction
    return unclear


def _straightened(words: str, own: Phrasing | None) -> str:
    """With plain apostrophes, except in what it quotes."""
    if "’" in words:
        opening, closing = (re.escape(mark) for mark in (own.quotes if own else "“”"))
        quoted = rf"{opening}.*{closing}|[“«][^“«]*[”»]"
        words = re.sub(rf"(?i){quoted}|\b({act_words('elided')})’", lambda it: f"{it[1]}'" if it[1] else it[0], words)
    return words.rstrip(" :.;")


def _take_wording(instruction: Instruction, act: Act) -> None:
    """The wording is what is quoted; where nothing is, all that stands before the next instruction."""
    following = "\n".join(instruction.lines).strip("\n")
    if instruction.sentence.verb not in ("replace", "insert"):
        rest = following if instruction.sentence.verb else ""
    elif following.startswith(">") and (act.is_own or following.startswith("> ")):
        lines = following.split("\n")
        end = max(at for at, line in enumerate(lines) if line.startswith(">")) + 1
        instruction.wording = "\n".join(re.sub("^> ?", "", line) for line in lines[:end])
        rest = "\n".join(lines[end:])
    elif (quoted := IN_QUOTES.match(following)) and following[quoted.end() :][:1] in ("", "\n"):
        instruction.wording, rest = quoted[quoted.lastindex or 0], following[quoted.end() :]
    else:
        instruction.wording, rest = re.sub(r"\n{3,}", "\n\n", following), ""
    if rest.strip():
        message = say("This text is neither an instruction nor its wording, and was left out.")
        act.notes.append(Note("warning", instruction.line, message, rest.strip()))
