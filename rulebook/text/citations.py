"""Numbers in a text that might cite a rule, judged by the words around them. Which rule is for `references`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulebook.text.quantities import UNIT

LETTER = r"[^\W\d_]"
NUMBER = re.compile(rf"(?<![\w./-])(?:{LETTER}{{1,8}}[.-]){{0,4}}{LETTER}{{0,8}}\d\w*(?:[./-]\w+)*")
FROM_DIGIT = re.compile(r"\d\S*")

# What each word calls the thing that it numbers.
PARTS = {
    "§": "§|§§",
    "rule": "rules?|clauses?|regol[ae]|norm[ae]|regel|procedures?|procedura|definitions?|definizione",
    "article": r"articles?|artt?\.?|articol[oi]|artikel",
    "section": r"chapters?|(?:sub-?)?sections?|capitol[oi]|cap\.|sezion[ei]|kapitel|abschnitt",
    "step": "steps?|pass[oi]",
    "point": r"(?:sub-?)?paragraphs?|paras?\.?|points?|items?|notes?|parameters?|requirements?|provisions?"
    r"|paragraf[oi]|par\.|punt[oi]|comm[ai]|ziffer",
}
PART = "|".join(f"(?P<{'sign' if part == '§' else part}>{words})" for part, words in PARTS.items())
NAMED = re.compile(rf"(?<![\w-])(?:{PART})\s*(?:(?:no?[.°]|number)\s*)?$", re.IGNORECASE)
POINTED_TO = re.compile(
    r"\b(?:see(?: also)?|cf\.?|refer to|according to|in accordance with|as per|(?:go|return) to|continue (?:at|with)"
    r"|(?:described|defined|specified|stated|set out|laid down|listed|given|required|mentioned|referred to)"
    r" (?:in|by|under)|ved(?:i|ere|asi)|cfr\.?|di cui al|siehe)[\s:]*$",
    re.IGNORECASE,
)
# Not the start of a table's cell: a number there is as often another document's, or a version.
IN_PASSING = re.compile(
    r"(?:\(|\b(?:in|with|to|of|by|under|per|as|and|or|from|apply|follow|also|al|nel|del|e|o))\s*$", re.I
)
NEXT_IN_LIST = re.compile(
    r"\.?(?: ?\(?[a-z]\))?(?: \([^()]{1,120}\))?\s*(?:,|,?\s*(?:and/or|and|or|to|ed?|o|a|und)\s|[–&])\s*(?:§ ?)?"
)
DOCUMENT = (
    r"\[\w{1,8}\]|\b[A-Z]{2,}[ -]?\d[\w:/.-]*(?<![.:])|\b\d{2,4}/\d+(?:/[A-Z]+)?"
    r"|\b(?i:annex|appendix|allegato|index|module|form|volume|subset)[ -](?:[A-Z]{1,4}\d*|\d+)"
)
AFTER_DOCUMENT = re.compile(rf"(?:{DOCUMENT})[\s,:]*\(?\s*$")
AFTER_ACRONYM = re.compile(r"\b(?<!\w\.)(?!SEE\b|NOTE\b|AND\b|OR\b|IN\b)[A-Z]{3,},? +$")
TAIL = (
    r"(?: ?\(?\w{1,2}\))*(?:,? (?:comma|paragraph|figura|lettera) \w{1,3}\)?)*"
    r"(?:\s+(?:\([^()]*\)|[“‘\"][^”’\"]*[”’\"]))?"
)
OF_ANOTHER = re.compile(
    rf"{TAIL},?\s+(?:of|de[il]|dell[aeo]|degli|dell(?=['’])|des|der)[\s'’]++"
    rf"(?!(?i:this|these|(?:the )?present|quest|{PARTS['section']}|{PARTS['article']}))"
)
IN_ANOTHER = re.compile(
    rf"{TAIL},?\s+(?:of|in|to|from)\s+(?:the\s+)?(?:{DOCUMENT}|Directive|Regulation|Decision)|{TAIL} thereof"
)
QUANTITY = re.compile(rf"[\s\u00a0-]*{UNIT}|[,:]\d")
ENDS_PHRASE = re.compile(r"\s*(?:$|[^\w\s]|\n|(?:and|or|to|for|above|below|if|when|e|o)\b)")
REACH = 60


class Citation(NamedTuple):
    start: int
    end: int
    number: str
    # A key of PARTS; or "see" after words that point; "passing" where a number could stand alone; or "".
    cue: str
    cue_start: int
    ends_phrase: bool  # "see 12." does, "see 12 lamps" does not
    was_foreign: bool  # earlier in the text, the same number was another document's


def citations_in(text: str) -> Iterator[Citation]:
    """Leaves out quantities and the numbers of other documents."""
    foreign: set[str] = set()
    for chain in _chains(text):
        if chain[-1][0][0].isdigit() and QUANTITY.match(text, chain[-1].end()):
            chain.pop()
        if not chain:
            continue
        cue, cue_start = _cue(text, chain[0].start())
        if not cue and not chain[0][0][0].isalpha():
            continue
        if _is_foreign(text, chain, cue, cue_start):
            foreign.update(found[0] for found in chain)
            continue
        for found in chain:
            ends_phrase = bool(ENDS_PHRASE.match(text, found.end()))
            start = cue_start if found is chain[0] else found.start()
            yield Citation(*found.span(), found[0], cue, start, ends_phrase, found[0] in foreign)


def _is_foreign(text: str, chain: list[re.Match[str]], cue: str, cue_start: int) -> bool:
    before = text[max(cue_start - REACH, 0) : cue_start]
    after = text[chain[-1].end() : chain[-1].end() + 3 * REACH]
    is_named, is_coded = cue in PARTS, chain[0][0][0].isalpha()
    return bool(
        IN_ANOTHER.match(after)
        or (not is_coded and OF_ANOTHER.match(after))
        or (cue != "see" and (is_named or not is_coded) and AFTER_DOCUMENT.search(before))
        or (is_named and AFTER_ACRONYM.search(before))
    )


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


def _cue(text: str, start: int) -> tuple[str, int]:
    if named := NAMED.search(text, max(start - 24, 0), start):
        return "§" if named.lastgroup == "sign" else str(named.lastgroup), named.start()
    if pointed := POINTED_TO.search(text, max(start - 24, 0), start):
        return "see", pointed.start()
    return "passing" if IN_PASSING.search(text, max(start - 10, 0), start) else "", start
