"""Which of the names that rules open with are roles.

A wrong role hides a rule from its readers, so a name counts as a role only where the document shows it to be one.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from rulebook.content import EVERYONE, fold
from rulebook.importing.blocks import Block
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.vocabulary import LABELS, MODALS, NO_ROLE, NOT_DOERS, NOT_ROLES
from rulebook.importing.wording import is_deleted, looks_like_title, names_a_doer

MENTION = re.compile(r" (?<=[a-zà-ÿ] )(?=([A-ZÀ-Þ][\w&-]*(?: [\w&-]+){0,3}))")
SUBJECT = re.compile(rf"(?:\w+ )?((?:[\w&-]+ ){{1,4}}?)(?:{MODALS})\b")
ADDRESSED = re.compile(r"\b(?:[Yy]ou|[Dd]u) (?:must|shall|may|are|skal|må)\b")
DEFINES = re.compile(r"(?:The|An?|Any) (?:\w+ ){1,3}(?:who|that|which|in charge|responsible|used|for)\b|[Mm]eans\b")
SITUATION = ("precondition", "purpose")


@dataclass(frozen=True, slots=True)
class Lead:
    form: Literal["stated", "cell", "bold", "colon", "line", "heading", "alone", "run-in"]
    names: tuple[str, ...]
    body: list[Block]  # what is left without it

    @property
    def text(self) -> str:
        return self.body[0].text[:200] if self.body else ""


@lru_cache(maxsize=1024)
def could_be_role(name: str) -> bool:
    is_word = name[0].isalpha() and not name.endswith((".", "!", "?")) and not re.search(rf" (?:{MODALS})\b", name)
    return (
        is_word and len(name.split()) <= 6 and len(name) < 60 and fold(name) not in NOT_ROLES and not is_deleted(name)
    )


def roles_among(leads: dict[Passage, Lead], passages: list[Passage]) -> tuple[dict[str, str], set[str]]:
    """Each role, folded, with the spelling that the document uses most; and those that only their position shows."""
    with_text = {passage: lead for passage, lead in leads.items() if lead.form != "alone"}
    if not with_text:
        return {}, set()
    in_family = _in_families(leads, passages)
    shown = _shown(with_text, passages, in_family)
    placed = _placed_like_roles(with_text, shown) | _placed_among_roles(with_text, passages, in_family)
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for lead in with_text.values():
        for name in lead.names:
            spellings[fold(name)][name] += 1
    roles = {name: counts.most_common(1)[0][0] for name, counts in spellings.items() if name in shown or name in placed}
    return roles, placed - shown - NO_ROLE


def _in_families(leads: dict[Passage, Lead], passages: list[Passage]) -> set[Passage]:
    """The steps of a procedure, and the duties under a definition."""
    found, is_open = set(), False
    for passage, after in pairwise([*passages, Passage("")]):
        lead = leads.get(passage)
        is_title = lead.form == "alone" if lead else bool(passage.level) or not passage.is_serial
        is_open = bool(passage.kind or passage.announced) or (is_open and not is_title and not after.kind)
        if is_open and lead:
            found.add(passage)
    return found


def _placed_among_roles(leads: dict[Passage, Lead], passages: list[Passage], in_family: set[Passage]) -> set[str]:
    """One word above a step's text, unless it has the look of a topic."""
    names: set[str] = set()
    for before, passage in pairwise(passages):
        lead = leads.get(passage) if passage in in_family and passage.is_serial else None
        if lead and lead.form in ("line", "heading") and passage.level in (0, before.level) and not _is_glossary(lead):
            names.update(fold(name) for name in lead.names if " " not in name)
    return {name for name in names - NOT_DOERS if not name.endswith(("s", "ing", "ion"))}


def _shown(leads: dict[Passage, Lead], passages: list[Passage], in_family: set[Passage]) -> set[str]:
    uses = Counter(fold(name) for lead in leads.values() for name in lead.names)
    mentioned = _mentions(passages)
    shown: set[str] = set(EVERYONE)
    for before, passage in zip([None, *passages], passages, strict=False):
        lead = leads.get(passage)
        if not lead or _is_glossary(lead):
            continue
        subject = fold(found[1]) if (found := SUBJECT.match(lead.text)) else ""
        is_set_apart = lead.form in ("cell", "bold")
        is_expected = passage.announced or (before and before.kind in (LABELS.values() if is_set_apart else SITUATION))
        for name in map(fold, lead.names):
            is_doer = passage.is_serial and names_a_doer(name)
            signs = (uses[name] > 1) + (name in mentioned) + (is_doer and passage in in_family)
            is_addressed = ADDRESSED.search(lead.text) and (is_set_apart or lead.form == "colon" or signs or is_doer)
            if lead.form == "heading":
                is_role = is_doer and (passage in in_family or uses[name] > 1 or name == subject)
            else:
                needed = 1 if is_set_apart or passage.is_serial else 2
                is_role = (
                    bool(is_expected or name == subject or (is_addressed and passage.is_serial)) or signs >= needed
                )
            if is_role or lead.form == "stated":
                shown.add(name)
    return shown


def _placed_like_roles(leads: dict[Passage, Lead], shown: set[str]) -> set[str]:
    """Where most names in one position are roles, all are."""
    names: dict[str, list[str]] = defaultdict(list)
    for passage, lead in leads.items():
        is_apart = lead.form in ("cell", "bold", "colon") or (passage.is_serial and lead.form == "line")
        if is_apart and not _is_glossary(lead):
            names[lead.form] += map(fold, lead.names)
    every = [name for alike in names.values() for name in alike]
    likely = shown | {name for name in set(every) if names_a_doer(name)}
    has_most = sum(name in likely for name in every) * 2 > len(every)
    is_serial = all(passage.is_serial for passage in leads)
    has_most = has_most and (len(likely & set(every)) > 1 or (is_serial and list(names) == ["bold"]))
    is_few = len(names.get("cell", ())) < 4 and (is_serial or not likely.isdisjoint(every))
    placed: set[str] = set()
    for form, alike in names.items():
        if form not in ("cell", "bold"):  # a title stands there as often as a role does
            is_all = has_most and len(leads) < 20 and sum(name in likely for name in alike) * 3 >= len(alike) * 2
            placed.update(name for name in alike if has_most and (is_all or name in likely))
        elif has_most or sum(name in shown for name in alike) * 2 >= len(alike) or (form == "cell" and is_few):
            placed.update(alike)
    return placed


def _is_glossary(lead: Lead) -> bool:
    """ "**Driver** The person who drives" is for everyone to read."""
    return lead.form != "stated" and bool(DEFINES.match(lead.text)) and not re.search(rf" (?:{MODALS})\b", lead.text)


def _mentions(passages: list[Passage]) -> set[str]:
    """Whatever is written with a capital in mid-sentence, as names of roles are."""
    texts = "\n".join(block.text for p in passages for block in p.body if not looks_like_title(block.text[:301]))
    phrases = (phrase.casefold().split() for phrase in set(MENTION.findall(texts)))
    return {" ".join(words[:length]) for words in phrases for length in range(1, len(words) + 1)}
