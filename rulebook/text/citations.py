"""Numbers in a text that might cite a rule, judged by the words around them. Which rule is for `cited_numbers`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulebook.text.documents import PARAGRAPH_WORDS, UNNAMED, document_of
from rulebook.text.quantities import UNIT

LETTER = r"[^\W\d_]"
NUMBER = re.compile(rf"(?<![\w./-])(?:{LETTER}{{1,8}}[.-]){{0,4}}{LETTER}{{0,8}}\d\w*(?:[./-]\w+)*")
FROM_DIGIT = re.compile(r"\d\S*")

# What each word calls the thing that it numbers.
PARTS = {
    "§": "§|§§",
    "rule": "rules?|clauses?|regol[ae]|norm[ae]|(?<!in der )regel|procedures?|procedura|definitions?|definizione",
    "article": r"articles?|artt?\.?|articol[oi]|artikel",
    "section": r"chapters?|(?:sub-?)?sections?|capitol[oi]|cap\.|sezion[ei]"
    r"|kapitel|abschnitte?n?|abschn\.|kapittel|chapitre",
    "module": "modules?|moduls?|richtlinie",
    "step": "steps?|pass[oi]",
    "point": r"(?:sub-?)?paragraphs?|paras?\.?|points?|items?|notes?|parameters?|requirements?|provisions?"
    r"|paragraf[oi]|par\.|punt[oi]|ziffer|punkt|avsnitt|" + PARAGRAPH_WORDS,
}
PART = "|".join(f"(?P<{'sign' if part == '§' else part}>{words})" for part, words in PARTS.items())
NAMED = re.compile(rf"(?<![\w-])(?:{PART})(?!\s*\n\s*\n)\s*(?:(?:no?[.°]|number)\s*)?$", re.IGNORECASE)
POINTED_TO = re.compile(
    r"\b(?:see(?: also)?|cf\.?|refer to|according to|in accordance with|as per|(?:go|return) to|continue (?:at|with)"
    r"|(?:described|defined|specified|stated|set out|laid down|listed|given|required|mentioned|referred to)"
    r" (?:in|by|under)|ved(?:i|ere|asi)|cfr\.?|di cui al|siehe|vgl\.|jf\.|se)[\s:]*$",
    re.IGNORECASE,
)
# Not the start of a table's cell: a number there is as often another document's, or a version.
IN_PASSING = re.compile(
    r"(?:\(|\b(?:in|with|to|of|by|under|per|as|and|or|from|apply|follow|also|al|nel|del|e|o|i|og))\s*$", re.I
)
NEXT_IN_LIST = re.compile(
    r"\.?(?: ?\(?[a-z]\))?(?: \([^()]{1,120}\))?"
    r"\s*(?:,|,?\s*(?:and/or|and|or|to|ed?|o|a|und|oder|bis|og)\s|[–&])\s*(?:§ ?)?"
)
PARAGRAPH_WORD = re.compile(rf"(?i:{PARAGRAPH_WORDS})\s*\(?")
BRACKETED = re.compile(rf"\b(?i:{PARAGRAPH_WORDS})\s*\($")
OF_A_SECTION = re.compile(rf"(?i)\)?,? (?:of|in|im|des|von|del|della|dell['’]) ?(?:{PART}) ?\d")
ITS_PARAGRAPH = re.compile(
    rf" ?\((\d{{1,3}}[a-z]?)\)|"
    rf",?\s+(?i:{PARAGRAPH_WORDS})\s*(\()?(\d{{1,3}}[a-z]?)\b(?!\.\d)(?(2)\))"
)
QUANTITY = re.compile(rf"[\s\u00a0-]*{UNIT}|[,:]\d")
ENDS_PHRASE = re.compile(r"\s*(?:$|[^\w\s]|\n|(?:and|or|to|for|above|below|if|when|e|o)\b)")


class Citation(NamedTuple):
    start: int
    end: int
    number: str
    # A key of PARTS; or "see" after words that point; "passing" where a number could stand alone; or "".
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
    foreign: set[str] = set()
    taken = 0
    for chain in _chains(text):
        if chain[-1][0][0].isdigit() and QUANTITY.match(text, chain[-1].end()):
            chain.pop()
        if not chain:
            continue
        cue, cue_start = cue_before(text, chain[0].start())
        is_coded = chain[0][0][0].isalpha()
        if not cue and not is_coded:
            continue
        kinds = {"is_named": cue in PARTS, "is_coded": is_coded, "is_pointed_to": cue == "see"}
        document = document_of(text, cue_start, chain[-1].end(), **kinds)
        is_of_paragraphs = bool(PARAGRAPH_WORD.fullmatch(text, cue_start, chain[0].start()))
        if is_of_paragraphs and "." not in chain[0][0] and OF_A_SECTION.match(text, chain[-1].end()):
            document = document or UNNAMED
        for found in (found for found in chain if found.start() >= taken):
            start, end = cue_start if found is chain[0] else found.start(), found.end()
            if cue_before(text, found.start())[0] == "§":  # "§ 4 Absatz 3, § 5"
                (cue, start), is_of_paragraphs = cue_before(text, found.start()), False
            end += is_of_paragraphs and text[found.start() - 1] + text[end : end + 1] == "()"
            inner = None if is_of_paragraphs else ITS_PARAGRAPH.match(text, end)
            paragraph, taken = (inner[1] or inner[3], inner.end()) if inner else ("", end)
            ends_phrase, is_own = bool(ENDS_PHRASE.match(text, end)), is_of_paragraphs and "." not in found[0]
            was_foreign = found[0] in foreign
            yield Citation(
                found.start(), end, found[0], cue, start, ends_phrase, was_foreign, document, paragraph, taken, is_own
            )
        foreign.update(found[0] for found in chain if document)


def _chains(text: str) -> Iterator[list[re.Match[str]]]:
    """In "sections 4.1, 4.2 and 4.5 of the manual", the words before and after speak of all three."""
    chain: list[re.Match[str]] = []
    for found in _numbers(text):
        if chain and not (
            ("." in found[0]) == ("." in chain[-1][0])
            and found[0][0].isalpha() == chain[-1][0][0].isalpha()
            and NEXT_IN_LIST.fullmatch(text, chain[-1].end(), found.start())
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


def cue_before(text: str, start: int) -> tuple[str, int]:
    if named := NAMED.search(text, max(start - 24, 0), start):
        return part_named(named), named.start()
    if text[start - 1 : start] == "(" and (named := BRACKETED.search(text, max(start - 24, 0), start)):
        return "point", named.start()
    if pointed := POINTED_TO.search(text, max(start - 24, 0), start):
        return "see", pointed.start()
    return "passing" if IN_PASSING.search(text, max(start - 10, 0), start) else "", start
