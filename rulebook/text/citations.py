"""Numbers in a text that might cite a rule, judged by the words around them. Which rule is for `cited_numbers`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulebook.text.cues import PARTS, Cues, cues_in
from rulebook.text.documents import UNNAMED, document_of

LETTER = r"[^\W\d_]"
NUMBER = re.compile(rf"(?<![\w./-])(?:{LETTER}{{1,8}}[.-]){{0,4}}{LETTER}{{0,8}}\d\w*(?:[./-]\w+)*")
FROM_DIGIT = re.compile(r"\d\S*")


class Citation(NamedTuple):
    start: int
    end: int
    number: str
    # One of PARTS; or "see" after words that point; "passing" where a number could stand alone; or "".
    cue: str
    cue_start: int
    ends_phrase: bool  # "see 12." does, "see 12 lamps" does not
    was_foreign: bool  # earlier in the text, the same number was another document's
    document: str  # the one that it is said to be in, if not this: see `document_of`
    paragraph: str  # the 2 of "§ 5(2)" or of "§ 5 Absatz 2"
    whole_end: int  # after that
    is_of_a_paragraph: bool  # it is itself the 2 of "Absatz 2"


def citations_in(text: str) -> Iterator[Citation]:
    """Leaves out quantities."""
    if not FROM_DIGIT.search(text):
        return
    cues = cues_in(text)
    foreign: set[str] = set()
    taken = 0
    for chain in _chains(text, cues):
        if chain[-1][0][0].isdigit() and cues.quantity.match(text, chain[-1].end()):
            chain.pop()
        if not chain:
            continue
        cue, cue_start = cue_before(text, chain[0].start(), cues)
        is_coded = chain[0][0][0].isalpha()
        if not cue and not is_coded:
            continue
        kinds = {"is_named": cue in PARTS, "is_coded": is_coded, "is_pointed_to": cue == "see"}
        document = document_of(text, cue_start, chain[-1].end(), cues, **kinds)
        is_of_paragraphs = bool(cues.paragraph_word.fullmatch(text, cue_start, chain[0].start()))
        if is_of_paragraphs and "." not in chain[0][0] and cues.of_a_section.match(text, chain[-1].end()):
            document = document or UNNAMED
        for found in (found for found in chain if found.start() >= taken):
            start, end = cue_start if found is chain[0] else found.start(), found.end()
            if cue_before(text, found.start(), cues)[0] == "§":  # "§ 4 Absatz 3, § 5"
                (cue, start), is_of_paragraphs = cue_before(text, found.start(), cues), False
            end += is_of_paragraphs and text[found.start() - 1] + text[end : end + 1] == "()"
            inner = None if is_of_paragraphs else cues.its_paragraph.match(text, end)
            paragraph, taken = (inner[1] or inner[3], inner.end()) if inner else ("", end)
            ends_phrase, is_own = bool(cues.ends_phrase.match(text, end)), is_of_paragraphs and "." not in found[0]
            was_foreign = found[0] in foreign
            yield Citation(
                found.start(), end, found[0], cue, start, ends_phrase, was_foreign, document, paragraph, taken, is_own
            )
        foreign.update(found[0] for found in chain if document)


def _chains(text: str, cues: Cues) -> Iterator[list[re.Match[str]]]:
    """In "sections 4.1, 4.2 and 4.5 of the manual", the words before and after speak of all three."""
    chain: list[re.Match[str]] = []
    for found in _numbers(text):
        if chain and not (
            ("." in found[0]) == ("." in chain[-1][0])
            and found[0][0].isalpha() == chain[-1][0][0].isalpha()
            and cues.next_in_list.fullmatch(text, chain[-1].end(), found.start())
        ):
            yield chain
            chain = []
        chain.append(found)
    if chain:
        yield chain


def _numbers(text: str) -> Iterator[re.Match[str]]:
    """Trying NUMBER only at words with a digit is several times quicker."""
    end = 0
    for digits in FROM_DIGIT.finditer(text):
        start, end = max(text.rfind(" ", end, digits.start()), end), digits.end()
        yield from NUMBER.finditer(text, start, end)


def part_named(named: re.Match[str]) -> str:
    return "§" if named.lastgroup == "sign" else str(named.lastgroup)


def cue_before(text: str, start: int, cues: Cues) -> tuple[str, int]:
    if named := cues.named.search(text, max(start - 24, 0), start):
        return ("", start) if named["idiom"] else (part_named(named), named.start())
    if text[start - 1 : start] == "(" and (named := cues.bracketed.search(text, max(start - 24, 0), start)):
        return "point", named.start()
    if pointed := cues.pointed_to.search(text, max(start - 24, 0), start):
        return "see", pointed.start()
    return "passing" if cues.in_passing.search(text, max(start - 10, 0), start) else "", start
