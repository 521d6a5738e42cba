"""The sentences of amending acts, English and Italian: our own, and those that drafters commonly write."""

import re
from dataclasses import dataclass, field

from rulebook.notices.phrasing import PHRASINGS, PROPERTIES

QUOTED = r"[“«].*[”»]"
IS = r"(?:is|are|shall be|è|e'|sono|viene|vengono)"
DATE = r"\d{4}-\d\d-\d\d"
PROPERTY_NAMES = {phrasing.sentences[name]: name for phrasing in PHRASINGS for name in PROPERTIES}
PROPERTY = f"(?P<property>{'|'.join(PROPERTY_NAMES)})"
PLACE = (
    r"(?:(?P<first>first in the book|al primo posto del libro)"
    r"|(?:(?P<under>first under|al primo posto sotto)|after|dopo) (?P<target>.+?))"
)
WHERE = (
    r"(?:(?P<after>after|dopo)|(?P<before>before|prima)|(?P<end>at the end|alla fine|in fine)"
    r"|(?P<start>at the (?:beginning|start)|all'inizio))"
)
NEW_RULE = r"(?:(?:the new rule|la nuova regola) (?P<number>.+)|a new rule|una nuova regola)"
FOLLOWING = r"(?: (?:by|with) the following(?: \w+)?| as follows| da(?:l|i|lla|lle) seguent[ei](?: \w+)?| come segue)"

# The first that fits the whole sentence.
SENTENCES = [
    (verb, re.compile(pattern, re.IGNORECASE))
    for verb, pattern in (
        ("set", rf"{PROPERTY} (?:is|becomes|è|diventa) (?P<value>{QUOTED})"),
        ("set", rf"{PROPERTY} (?:is deleted|è soppresso)"),
        (
            "localise",
            r"(?:it is a local instruction to rule|è un'istruzione locale alla regola)"
            rf" [“«](?P<number>.*?)[”»] (?:of|di) [“«](?P<book>.*?)[”»], (?:from|dal) (?P<starts_on>{DATE})"
            rf"(?: (?:to|al) (?P<ends_on>{DATE}))?(?:, in (?P<value>{QUOTED}))?",
        ),
        ("localise", r"it is no longer a local instruction|non è più un'istruzione locale"),
        ("move", rf"(?:it is moved to stand|la nuova collocazione è) {PLACE}"),
        ("create", rf"{PLACE}, {NEW_RULE} is inserted"),
        ("create", rf"{PLACE}, è inserita {NEW_RULE}"),
        (
            "restore",
            r"(?P<target>.+), (?:which was deleted, is restored as follows|già soppress., è così ripristinat.)",
        ),
        (
            "scope",
            r"(?P<target>.+) (?:(?:is|are|shall be) amended as follows|(?:è|sono) apportat. l. seguent. modifi\w+)",
        ),
        ("replace", r"(?P<target>the text|il testo) (?:reads as follows|è il seguente)"),
        ("replace", rf"(?P<target>.+) {IS} (?:così|cosi'?) (?:sostituit|modificat|riformulat)[oaie]"),
        ("replace", rf"(?P<target>.+) {IS} (?:replaced|amended to read|sostituit[oaie]|modificat[oaie]){FOLLOWING}?"),
        ("delete", rf"(?P<target>.+) {IS} (?:deleted|repealed|revoked|omitted|(?:soppress|abrogat|eliminat)[oaie])"),
        ("insert", rf"{WHERE}(?P<target>.*?),? the following ?(?:new )?(?P<noun>\w*) {IS} (?:inserted|added)"),
        ("insert", rf"{WHERE}(?P<target>.*?),? {IS} (?:inserit|aggiunt)[oaie] \w+ seguent[ei] ?(?P<noun>\w*)"),
        ("insert", rf"the following (?:new )?(?P<noun>\w+) {IS} (?:inserted|added) {WHERE}(?P<target>.*)"),
    )
]

PART = (
    r"(?:paragraphs?|subparagraphs?|sentences?|words?|points?|rules?|clauses?|articles?|sections?|chapters?|annex"
    r"|appendix|tables?|figures?|indents?|art|artt|articol[oi]|comm[ai]|capovers[oi]|period[oi]|parol[ae]|letter[ae]"
    r"|punt[oi]|paragraf[oi]|regol[ae]|allegat[oi]|appendice|capitol[oi]|parte|tabell[ae]|figur[ae]|alinea)\b"
)
# "The points are moved" is about the railway, and "point 4 is moved" about the book.
OPENS_WITH_PART = re.compile(
    rf"(?:[\w°]+[ ']){{0,4}}?(?:{PART}\.? (?-i:[\dA-Z“«\"‘(]|[a-z]\))|art\.\d|§"
    r"|(?:(?:sub)?paragraphs?|sentences?|indents?|rule|regola|capovers[oi]|comm[ai]|alinea|parole|periodo del)\b)"
    r"|(?:the text|il testo)(?:$| of | del)",
    re.IGNORECASE,
)
AMENDS = re.compile(
    rf"\b{IS} (?:\w+ )?(?:replaced|amended|deleted|repealed|revoked|inserted|added|renumbered|substituted|moved"
    r"|(?:sostituit|modificat|soppress|abrogat|eliminat|inserit|aggiunt|rinumerat|riformulat|apportat|spostat)[oaie])\b"
    r"|seguent[ei] modific|following (?:amendment|change)|si (?:modific|sostitui|sopprim|inseri|aggiung)",
    re.IGNORECASE,
)
NEEDS_NO_PART = ("scope", "set", "localise", "move", "create")


@dataclass(frozen=True, slots=True)
class Sentence:
    verb: str  # "" if it amends something, but not in a way that is understood
    parts: dict[str, str] = field(default_factory=dict)


def parse_sentence(words: str, *, stands_out: bool) -> Sentence | None:
    """None for ordinary text. "The lamp is replaced" is such, unless it `stands_out` as the instructions do."""
    for verb, pattern in SENTENCES:
        if found := pattern.fullmatch(words):
            parts = {name: value.strip() for name, value in found.groupdict().items() if value}
            named = f"{parts.get('target', '')} {parts.get('noun', '')}".strip()
            if verb in NEEDS_NO_PART or stands_out or OPENS_WITH_PART.match(named):
                return Sentence(verb, parts)
    return Sentence("") if AMENDS.search(words) and (stands_out or OPENS_WITH_PART.match(words)) else None


def quoted_values(listed: str) -> tuple[str, ...]:
    return tuple(re.split("[”»], [“«]", listed[1:-1])) if listed else ()
