"""What stands between a rule's number and its text: a label such as "Purpose", or roles.

A wrong role hides a rule from its readers, so a name counts as a role only where the document shows it to be one.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from rulebook.content import EVERYONE, fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.vocabulary import DUTIES_FOLLOW, LABELS, MODALS, NOT_ROLES, STEPS_FOLLOW
from rulebook.importing.wording import LANGUAGES, bare, is_bold, is_deleted, looks_like_title, split_roles, starts_small

BOLD = re.compile(r"\*\*([^*]{1,200}?):?\*\*(?:\s*[:–—-](?=\s))?\s*")
COLON = re.compile(r"([^:.*]{1,80}):\s+")
LABEL = re.compile(rf"([*_]*)({'|'.join(sorted(LABELS, key=len, reverse=True))}):?\1(:?)(?:\s+|\Z)", re.IGNORECASE)
MENTION = re.compile(r" (?<=[a-zà-ÿ] )(?=([A-ZÀ-Þ][\w&-]*(?: [\w&-]+){0,3}))")
SUBJECT = re.compile(rf"(?:\w+ )?((?:[\w&-]+ ){{1,4}}?)(?:{MODALS})\b")
ADDRESSED = re.compile(r"\b(?:[Yy]ou|[Dd]u) (?:must|shall|may|are|skal|må)\b")
OPENERS = frozenset().union(*LANGUAGES.values()) | {
    "you",
    "before",
    "after",
    "all",
    "any",
    "no",
    "once",
    "only",
    "deleted",
}
SITUATION = ("precondition", "purpose")


@dataclass(frozen=True, slots=True)
class Lead:
    form: Literal["cell", "bold", "colon", "line", "alone", "run-in"]
    names: tuple[str, ...]
    body: list[Block]  # what is left without it


def read_leads(passages: list[Passage], manuscript: Manuscript) -> None:
    for passage in passages:
        _take_label(passage)
    _take_announcements(passages, manuscript)
    leads = {p: lead for p in passages if p.number and not p.kind and not p.level and (lead := _lead(p))}
    spellings = _roles_among(leads, passages)
    spellings |= _roles_run_in(passages, leads, spellings)
    for passage, after in zip(passages, [*passages[1:], None], strict=True):
        if not passage.number or passage.kind or passage.level:
            continue
        lead = leads.get(passage)
        if not (lead and all(fold(name) in spellings for name in lead.names)):
            lead = None if passage.cell else _run_in(passage, spellings)
        is_term = after is not None and after.kind in ("definition", *SITUATION) and not (lead and lead.body)
        if lead and not (is_term and not passage.boxes and lead.form == "alone"):
            passage.roles = tuple(spellings[fold(name)] for name in lead.names)
            passage.body, passage.cell = lead.body, ""


def _without(passage: Passage, length: int) -> list[Block]:
    first, *others = passage.body
    rest = first.text[length:].strip()
    return [replace(first, text=rest), *others] if rest else others


def _first_words(passage: Passage) -> str:
    return passage.body[0].text if passage.body and passage.body[0].kind == "paragraph" else ""


def _take_label(passage: Passage) -> None:
    if not passage.number or passage.level:
        return
    if kind := LABELS.get(fold(bare(passage.cell)).rstrip(":")):
        passage.kind, passage.cell = kind, ""
    elif found := LABEL.match(text := _first_words(passage)):
        rest = text[found.end() :]
        is_set_apart = bool(found[1]) or ":" in found[0]
        is_label = is_set_apart if rest and not passage.is_serial else passage.is_serial
        if is_label and (is_set_apart or not starts_small(rest)) and (rest or passage.body[1:] or passage.boxes):
            passage.kind, passage.body = LABELS[fold(found[2])], _without(passage, found.end())


def _take_announcements(passages: list[Passage], manuscript: Manuscript) -> None:
    """ "Responsibilities" and "PROCEDURE" only say what kind of rule comes next."""
    dropped = set()
    for before, passage, after in zip([None, *passages], passages, passages[1:], strict=False):
        blocks = passage.last_blocks
        if not (blocks and after.number and not after.level and not after.kind and len(blocks[-1].text) < 40):
            continue
        word = fold(bare(blocks[-1].text)).rstrip(":")
        kind = "step" if word in STEPS_FOLLOW else "responsibility" if word in DUTIES_FOLLOW else ""
        is_own_heading = not passage.number and passage.level and len(blocks) == 1 and before and before.kind
        is_last_line = passage.number and (passage.kind or after.is_serial) and (len(blocks) > 1 or passage.boxes)
        if kind and (is_own_heading or is_last_line):
            block = blocks.pop()
            manuscript.note(block.place, "A label that only says what kind of rule follows.", bare(block.text))
            after.announced = kind
            if is_own_heading:
                dropped.add(passage)
    passages[:] = [passage for passage in passages if passage not in dropped]


def _lead(passage: Passage) -> Lead | None:
    text, lead = _first_words(passage), None
    if passage.cell:
        lead = Lead("cell", split_roles(bare(passage.cell.replace("<br>", ",").replace("\n", ","))), passage.body)
    elif (found := BOLD.match(text)) and (body := _without(passage, found.end())):
        lead = Lead("bold", split_roles(found[1]), body) if not starts_small(text[found.end() :]) else None
    elif (
        looks_like_title(text)
        and ": " not in text
        and not (len(passage.body) == 1 and re.search(" [A-Z][a-z]* [a-z]+ [a-z]", text))
    ):
        lead = Lead("line" if passage.body[1:] else "alone", split_roles(bare(text)), passage.body[1:])
    elif found := COLON.match(text):
        lead = Lead("colon", split_roles(found[1]), _without(passage, found.end()))
    return lead if lead and lead.names and all(map(_could_be_role, lead.names)) else None


@lru_cache(maxsize=1024)
def _could_be_role(name: str) -> bool:
    is_word = name[0].isalpha() and not name.endswith((".", "!", "?")) and not re.search(rf" (?:{MODALS})\b", name)
    return (
        is_word and len(name.split()) <= 6 and len(name) < 60 and fold(name) not in NOT_ROLES and not is_deleted(name)
    )


def _roles_among(leads: dict[Passage, Lead], passages: list[Passage]) -> dict[str, str]:
    """Each role, folded, with the spelling that the document uses most."""
    with_text = {passage: lead for passage, lead in leads.items() if lead.form != "alone"}
    if not with_text:
        return {}
    uses = Counter(fold(name) for lead in with_text.values() for name in lead.names)
    mentioned = _mentions(passages)
    shown: set[str] = set(EVERYONE)
    for before, passage in zip([None, *passages], passages, strict=False):
        if not (lead := with_text.get(passage)):
            continue
        text = lead.body[0].text[:200] if lead.body else ""
        subject = fold(found[1]) if (found := SUBJECT.match(text)) else ""
        is_set_apart = lead.form in ("cell", "bold")
        is_expected = passage.announced or (before and before.kind in (LABELS.values() if is_set_apart else SITUATION))
        for name in map(fold, lead.names):
            signs = (uses[name] > 1) + (name in mentioned)
            is_addressed = ADDRESSED.search(text) and (is_set_apart or lead.form == "colon" or signs)
            needed = 1 if is_set_apart or passage.is_serial else 2
            if is_expected or name == subject or (is_addressed and passage.is_serial) or signs >= needed:
                shown.add(name)
    for form in ("cell", "bold"):  # where most names in one position are roles, all are
        names = [fold(name) for lead in with_text.values() if lead.form == form for name in lead.names]
        if sum(name in shown for name in names) * 2 >= len(names) or (form == "cell" and len(names) < 4):
            shown.update(names)
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for lead in with_text.values():
        for name in lead.names:
            spellings[fold(name)][name] += 1
    return {name: counts.most_common(1)[0][0] for name, counts in spellings.items() if name in shown}


def _mentions(passages: list[Passage]) -> set[str]:
    """Whatever is written with a capital in mid-sentence, as names of roles are."""
    texts = "\n".join(block.text for p in passages for block in p.body if not looks_like_title(block.text[:301]))
    phrases = (phrase.casefold().split() for phrase in set(MENTION.findall(texts)))
    return {" ".join(words[:length]) for words in phrases for length in range(1, len(words) + 1)}


def _roles_run_in(passages: list[Passage], leads: dict[Passage, Lead], known: dict[str, str]) -> dict[str, str]:
    """Names with nothing to set them apart from the text: "3784 Maintainer When the …"."""
    found: dict[str, list[str]] = defaultdict(list)
    expected, shown = False, set()
    for passage in passages:
        words = _first_words(passage).split(" ", 8)
        expected = bool(passage.announced or passage.kind) or (expected and not looks_like_title(_first_words(passage)))
        if not passage.is_serial or passage.kind or passage.level or passage in leads or _run_in(passage, known):
            continue
        end = next((i for i, word in enumerate(words[1:8], 1) if word[0].isupper() and word.lower() in OPENERS), 0)
        names = split_roles(" ".join(words[:end]))
        if all(
            _could_be_role(n) and n[0].isupper() and not OPENERS & set(fold(n).split()) - {"in", "of"} for n in names
        ):
            for name in names:
                found[fold(name)].append(name)
                if expected or len(found[fold(name)]) > 1 or name in " ".join(words[end:]):
                    shown.add(fold(name))
    return {name: found[name][0] for name in shown - known.keys()} | (
        {"all": known.get("all", "All")} if known or shown else {}
    )


def _run_in(passage: Passage, roles: dict[str, str]) -> Lead | None:
    text = _first_words(passage)
    if not roles or not passage.is_serial or is_bold(text):
        return None
    for space in reversed(list(re.finditer(r" (?=[A-ZÀ-Þ\[])", text[:100]))):
        names, rest = split_roles(text[: space.start()]), text[space.end() :]
        is_title = looks_like_title(text) and not is_deleted(rest) and len(passage.body) == 1
        if names and all(fold(name) in roles for name in names) and not is_title:
            return Lead("run-in", names, _without(passage, space.end()))
    return None
