"""Names that stand between a rule's number and its text. Whether they are roles is decided elsewhere."""

import re
from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.vocabulary import DELETED, MODALS, NOT_ROLES, UNFINISHED, any_of, words
from rulebook.importing.wording import (
    OBLIGES,
    bare,
    ends_sentence,
    is_bold,
    is_deleted,
    looks_like_title,
    names_a_person,
    split_roles,
    starts_small,
)

BOLD = re.compile(r"\*\*([^*]{1,200}?):?\*\*(?:\s*[:–—-](?=\s))?\s*")
SET_OFF = {
    "colon": re.compile(r"([^:.*]{1,80}):\s+"),
    "brackets": re.compile(r"(?:\\?\[|\()([^\[\]()\\.]{1,80})(?:\\?\]|\)):? +"),
    "dash": re.compile(r"([^:.*]{1,60}?) [–—-] +"),
}
STATED = re.compile(rf"(?:{any_of(words('role_labels'))}): ([^.:]{{1,200}})", re.IGNORECASE)
THEN_DELETED = re.compile(rf"(?<=\w) (?=(?i:{any_of(DELETED)})\.?\Z)")
BEFORE_CAPITAL = re.compile(r" (?=(?:~~)?[A-ZÀ-Þ\[])")
SUBJECT_GOES_ON = re.compile(rf"(?:[A-Z]{{2}}|[A-Z][ ,](?:{MODALS}|[a-z]+s\b)|[B-Z]\b)")  # Driver A will, All OHL
OPENERS = UNFINISHED | words("openers")


@dataclass(frozen=True, slots=True)
class Lead:
    place: str  # one of a profile's ROLE_PLACES
    names: tuple[str, ...]
    body: list[Block]  # what is left without it
    has_text: bool = True

    @property
    def text(self) -> str:
        return self.body[0].text[:200] if self.body else ""


def may_have_lead(passage: Passage) -> bool:
    """A converter may have set a rule's number and role as a heading, above its text."""
    is_above_text = passage.is_serial and len(passage.body) > 1
    return bool(passage.number) and not passage.kind and (not passage.level or is_above_text)


def lead_of(passage: Passage) -> Lead | None:
    """Names that something sets apart from the text."""
    text, lead = passage.first_words, None
    if passage.cell:
        lead = Lead("cell", split_roles(bare(passage.cell.replace("<br>", ",").replace("\n", ","))), passage.body)
    elif passage.body[1:] and (found := STATED.fullmatch(bare(text[:300]))):
        lead = Lead("stated", split_roles(found[1]), passage.body[1:])
    elif (found := BOLD.match(text)) and found.end() < len(text):
        lead = None if starts_small(text[found.end() :]) and ":" not in found[0] else _cut("bold", found, passage)
    elif len(text) < 100 and (found := THEN_DELETED.search(text)) and ": " not in text:
        lead = Lead("run-in", split_roles(text[: found.start()]), passage.without(found.end()))
    elif passage.level or _is_line_of_names(passage):
        is_in_box = any(ends_sentence(block.text) for box in passage.boxes for block in box.blocks)
        names = split_roles(bare(text).removesuffix(":"))
        lead = Lead("line", names, passage.body[1:], bool(passage.body[1:]) or is_in_box)
    elif place := next((place for place, pattern in SET_OFF.items() if pattern.match(text)), ""):
        found = SET_OFF[place].match(text)
        assert found
        is_prose = place != "colon" and (starts_small(text) or starts_small(text[found.end() :]))
        lead = None if is_prose else _cut(place, found, passage)
    return lead if lead and lead.names and all(map(could_be_role, lead.names)) else None


def _cut(place: str, found: re.Match[str], passage: Passage) -> Lead:
    return Lead(place, split_roles(found[1]), passage.without(found.end()))


def _is_line_of_names(passage: Passage) -> bool:
    text = passage.first_words
    if len(text) < 60 and bare(text).endswith(":") and passage.body[1:]:
        return looks_like_title(bare(text)[:-1], 4)
    has_sentence = len(passage.body) == 1 and re.search(" [A-Z][a-z]* [a-z]+ [a-z]", text[:300])
    return looks_like_title(text) and ": " not in text and not has_sentence


def run_in_lead(passage: Passage, roles: Container[str]) -> Lead | None:
    """Names with nothing but a second capital to set them apart: "3784 Maintainer When the …".

    These `roles`, if it opens with them, and otherwise its first few words.
    """
    text = passage.first_words
    if passage.cell or passage.level or is_bold(text) or (len(passage.body) == 1 and looks_like_title(text)):
        return None
    cuts = [
        (space.end(), names)
        for space in BEFORE_CAPITAL.finditer(text[:100])
        if (names := split_roles(text[: space.start()])) and not SUBJECT_GOES_ON.match(text, space.end())
        if text[space.start() - 1] not in ",/"
    ]
    known = [cut for cut in cuts if all(fold(name) in roles for name in cut[1])]
    likely = (cut for cut in cuts if all(map(_could_run_in, cut[1])) and _opens_sentence(text, cut[0], roles))
    end, names = known[-1] if known else next(likely, (0, ()))
    return Lead("run-in", names, passage.without(end)) if names else None


def _could_run_in(name: str) -> bool:
    parts = fold(name).split()
    return could_be_role(name) and name[0].isupper() and len(parts) < 5 and not OPENERS & set(parts) - {"in", "of"}


def _opens_sentence(text: str, at: int, roles: Container[str]) -> bool:
    word, after = [*text[at:].split(" ", 2), ""][:2]
    if not word.istitle() or word.endswith(","):
        return False
    is_name = fold(word).rstrip(".") in roles or names_a_person(fold(word).rstrip("."))
    return fold(word) in OPENERS or not (is_name or (after[:1].isupper() and not names_a_person(fold(text[:at]))))


@lru_cache(maxsize=1024)
def could_be_role(name: str) -> bool:
    is_word = name[0].isalpha() and not name.endswith((".", "!", "?")) and not OBLIGES.search(name)
    is_label = re.sub(r" ?\d+\Z", "", fold(name)) in NOT_ROLES
    has_sentence = any(word.istitle() and word.lower() in OPENERS for word in name.split()[1:])
    return (
        is_word
        and not has_sentence
        and len(name.split()) <= 6
        and len(name) < 60
        and not is_label
        and not is_deleted(name)
    )
