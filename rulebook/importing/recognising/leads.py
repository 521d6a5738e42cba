"""What stands between a rule's number and its text: a label such as "Purpose", or roles."""

import re
from collections import defaultdict
from dataclasses import replace

from rulebook.content import fold
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.recognising.role_names import SITUATION, Lead, could_be_role, roles_among
from rulebook.importing.vocabulary import DUTIES_FOLLOW, LABELS, NOT_DOERS, STEPS_FOLLOW
from rulebook.importing.wording import (
    LANGUAGES,
    bare,
    ends_sentence,
    is_bold,
    is_deleted,
    looks_like_title,
    names_a_doer,
    split_joined,
    split_roles,
    starts_small,
)

BOLD = re.compile(r"\*\*([^*]{1,200}?):?\*\*(?:\s*[:–—-](?=\s))?\s*")
COLON = re.compile(r"([^:.*]{1,80}):\s+")
SET_OFF = re.compile(r"(?:\\?\[|\()([^\[\]()\\.]{1,80})(?:\\?\]|\)):? +|([^:.*]{1,60}?) [–—-] +")
STATED = re.compile(r"(?:roles?|role\(s\)|ruol[oi]|rolle[nr]?|rôles?): ([^.:]{1,200})", re.IGNORECASE)
LABEL = re.compile(rf"([*_]*)({'|'.join(sorted(LABELS, key=len, reverse=True))}):?\1(:?)(?:\s+|\Z)", re.IGNORECASE)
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


def read_leads(passages: list[Passage], manuscript: Manuscript) -> None:
    for passage in passages:
        _take_label(passage)
    _take_announcements(passages, manuscript)
    leads = {p: lead for p in passages if _may_have_roles(p) and (lead := _lead(p))}
    alone = {fold(name) for lead in leads.values() if lead.form != "alone" for name in lead.names}
    leads = {passage: replace(lead, names=split_joined(lead.names, alone)) for passage, lead in leads.items()}
    spellings, unsure = roles_among(leads, passages)
    spellings |= _roles_run_in(passages, leads, spellings)
    settled = _settled(passages, leads, spellings)
    guessed = _doers_run_in(passages, leads, settled, spellings)
    spellings |= guessed
    unsure |= guessed.keys()
    settled = _settled(passages, leads, spellings) if guessed else settled
    for passage, after in zip(passages, [*passages[1:], None], strict=True):
        lead = settled.get(passage)
        is_term = after is not None and after.kind in ("definition", *SITUATION) and not (lead and lead.body)
        if lead and not (is_term and not passage.boxes and lead.form == "alone"):
            passage.roles = tuple(spellings[fold(name)] for name in lead.names)
            passage.body, passage.cell, passage.level = lead.body, "", 0
            if passage.body[1:]:
                _warn_of_other_roles(passage, spellings, manuscript)
            for name in (name for name in passage.roles if fold(name) in unsure):
                unsure.remove(fold(name))
                if lead.form != "cell" or not names_a_doer(fold(name)):
                    manuscript.warn(passage.place, "Only its position shows this to be a role. Check that it is.", name)


def _settled(passages: list[Passage], leads: dict[Passage, Lead], roles: dict[str, str]) -> dict[Passage, Lead]:
    """The passages that open with nothing but these roles."""
    settled = {}
    for passage in filter(_may_have_roles, passages if roles else ()):
        lead = leads.get(passage)
        if not (lead and all(fold(name) in roles for name in lead.names)):
            lead = None if passage.cell or passage.level else _run_in(passage, roles)
        if lead:
            settled[passage] = lead
    return settled


def _warn_of_other_roles(passage: Passage, known: dict[str, str], manuscript: Manuscript) -> None:
    """A row or line with a role and no number of its own has become part of the rule above it."""
    for block in passage.body:
        names = [row[1] for row in block.rows if len(row) == 3 and not row[0] and ends_sentence(row[2])]
        names += [block.text] if block.kind == "paragraph" and fold(block.text[:61]) in known else []
        for name in map(bare, names):
            if name not in passage.roles and (fold(name) in known or names_a_doer(fold(name))):
                message = "This role has no number of its own, so its text is in a rule for others. Divide the rule."
                manuscript.warn(block.place, message, name)


def _may_have_roles(passage: Passage) -> bool:
    """A converter may have set a rule's number and role as a heading, above its text."""
    is_above_text = passage.is_serial and len(passage.body) > 1
    return bool(passage.number) and not passage.kind and (not passage.level or is_above_text)


def _without(passage: Passage, length: int) -> list[Block]:
    first, *others = passage.body
    rest = first.text[length:].strip()
    return [replace(first, text=rest), *others] if rest else others


def _first_words(passage: Passage) -> str:
    return passage.body[0].text if passage.body and passage.body[0].kind == "paragraph" else ""


def _take_label(passage: Passage) -> None:
    if not _may_have_roles(passage) or (passage.level and fold(bare(_first_words(passage))) not in LABELS):
        return
    if passage.level and passage.number and len(passage.number.text) < 3:  # the chapter "1 Purpose"
        return
    if kind := LABELS.get(fold(bare(passage.cell)).rstrip(":")):
        passage.kind, passage.cell = kind, ""
    elif found := LABEL.match(text := _first_words(passage)):
        rest = text[found.end() :]
        is_set_apart = bool(found[1]) or ":" in found[0]
        is_label = is_set_apart if rest and not passage.is_serial else passage.is_serial
        if is_label and (is_set_apart or not starts_small(rest)) and (rest or passage.body[1:] or passage.boxes):
            passage.kind, passage.body, passage.level = LABELS[fold(found[2])], _without(passage, found.end()), 0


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
    elif passage.level:
        lead = Lead("heading", split_roles(bare(text)), passage.body[1:])
    elif passage.body[1:] and (found := STATED.fullmatch(bare(text[:300]))):
        lead = Lead("stated", split_roles(found[1]), passage.body[1:])
    elif (found := BOLD.match(text)) and (body := _without(passage, found.end())):
        lead = Lead("bold", split_roles(found[1]), body) if not starts_small(text[found.end() :]) else None
    elif (
        looks_like_title(text)
        and ": " not in text
        and not (len(passage.body) == 1 and re.search(" [A-Z][a-z]* [a-z]+ [a-z]", text))
    ):
        is_in_box = any(ends_sentence(block.text) for box in passage.boxes for block in box.blocks)
        lead = Lead("line" if passage.body[1:] or is_in_box else "alone", split_roles(bare(text)), passage.body[1:])
    elif found := COLON.match(text):
        lead = Lead("colon", split_roles(found[1]), _without(passage, found.end()))
    elif passage.is_serial and (found := SET_OFF.match(text)) and not starts_small(text[found.end() :]):
        lead = Lead("colon", split_roles(found[1] or found[2]), _without(passage, found.end()))
        lead = None if starts_small(text) else lead
    return lead if lead and lead.names and all(map(could_be_role, lead.names)) else None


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
        if all(map(_could_run_in, names)):
            for name in names:
                found[fold(name)].append(name)
                if expected or len(found[fold(name)]) > 1 or name in " ".join(words[end:]):
                    shown.add(fold(name))
    return {name: found[name][0] for name in shown - known.keys()} | (
        {"all": known.get("all", "All")} if known or shown else {}
    )


def _could_run_in(name: str) -> bool:
    return could_be_role(name) and name[0].isupper() and not OPENERS & set(fold(name).split()) - {"in", "of"}


def _doers_run_in(
    passages: list[Passage], leads: dict[Passage, Lead], settled: dict[Passage, Lead], known: dict[str, str]
) -> dict[str, str]:
    """ "103 Fogman Place a detonator": a second capital begins the text, if most rules open with a role."""
    rest = [p for p in passages if p not in settled and p.is_serial and not (p.kind or p.level)]
    rest = [p for p in rest if p.cell or p.body[1:] or ends_sentence(_first_words(p))]
    found = [() if p in leads else _names_before_capital(_first_words(p), known) for p in rest]
    doers = [names for names in found if names and all(fold(n) in known or names_a_doer(fold(n)) for n in names)]
    with_roles = len(settled) + len(doers)
    if with_roles < 2 or with_roles <= len(rest) - len(doers):
        return {}
    names = (name for names in (found if all(found) else doers) for name in names)
    return {fold(name): name for name in names if fold(name) not in known and fold(name) not in NOT_DOERS}


def _names_before_capital(text: str, known: dict[str, str]) -> tuple[str, ...]:
    words = text.split(" ", 9)
    ends = [
        index
        for index, (before, word, after) in enumerate(zip(words[:7], words[1:], [*words[2:], "."], strict=False), 1)
        if word.istitle()
        and before[-1:].isalpha()
        and not (word.endswith(",") or fold(word) in known or fold(word.rstrip(".")) in known)
        and (not after[:1].isupper() or (names_a_doer(fold(before)) and not names_a_doer(fold(word))))
    ]
    names = split_roles(" ".join(words[: ends[0]])) if ends else ()
    return names if all(_could_run_in(name) and len(name.split()) < 4 for name in names) else ()


def _run_in(passage: Passage, roles: dict[str, str]) -> Lead | None:
    text = _first_words(passage)
    if not roles or not passage.is_serial or is_bold(text):
        return None
    for space in reversed(list(re.finditer(r" (?=(?:~~)?[A-ZÀ-Þ\[])", text[:100]))):
        names, rest = split_roles(text[: space.start()]), text[space.end() :]
        is_title = looks_like_title(text) and not is_deleted(rest) and len(passage.body) == 1
        if names and all(fold(name) in roles for name in names) and not is_title:
            return Lead("run-in", names, _without(passage, space.end()))
    return None
