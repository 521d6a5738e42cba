"""Gives rules the roles that the profile names, where it says that they stand. A likely role is only offered."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping

from rulebook.content import EVERYONE, fold
from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.profiles.profile import ROLE_PLACES
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.leads import Lead, could_be_role, lead_of, may_have_lead, run_in_lead
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.recognising.role_names import SITUATION, Grade, Roles, find_roles, is_glossary, obliges_another
from rulebook.importing.wording import ends_sentence, names_a_doer, names_a_person, split_joined, split_roles
from rulebook.languages.saying import later, say

ESTABLISHED = 10
MAY_BE_ROLE = later("This may name the role that the rule is for. It was left in the rule, which is for everyone.")
BY_POSITION = later("Only its position shows this to be a role. Check that it is.")
OPENS_WITH_NAME = re.compile(r"[*\\\[(]*([^\W\d][^:.*\\\])]{1,60}?)(?:\*\*|\\?[\])]|:| [–—-] |\Z)")


def read_roles(passages: list[Passage], settling: Settling, manuscript: Manuscript) -> None:
    told = {fold(name) for name in (*(settling.given.roles or ()), *(settling.kept.roles or ()))}
    leads, found = _survey(passages, told)
    roles = {fold(name): name for name in settling.names("roles", sorted(found.names.values()))}
    known = roles.keys() | EVERYONE if roles else set()
    may_run_in = "run-in" in (*(settling.given.role_places or ()), *(settling.kept.role_places or ()))
    fitting = {passage: lead for passage, lead in leads.items() if _names_only(lead, known)}
    fitting |= _run_in([p for p in passages if roles and p not in fitting and (p.is_serial or may_run_in)], known)
    fitting = {passage: lead for passage, lead in fitting.items() if _names_only(lead, known)}
    # A role that the author has named counts wherever it is set apart, and so does any in a book of many layouts.
    used = found.places | {lead.place for p, lead in fitting.items() if p.is_serial or _names_only(lead, told)}
    places = settling.names("role_places", [place for place in ROLE_PLACES if roles and place in used])
    unsure = found.unsure - told
    established = _established(fitting)
    for passage, after in zip(passages, [*passages[1:], None], strict=True):
        lead = fitting.get(passage) or leads.get(passage)
        if not lead or is_glossary(lead):
            continue
        is_term = not lead.has_text and not passage.boxes and after and after.kind in ("definition", *SITUATION)
        is_stated = lead.place == "cell" or found.grades.get(fold(lead.names[0])) == Grade.STATED
        is_usual = all((lead.place, fold(name)) in established for name in lead.names)
        is_for_another = not is_stated and obliges_another(lead)
        if passage in fitting and lead.place in places and not is_term and (is_usual or not is_for_another):
            _take(passage, lead, roles, set(map(fold, lead.names)) if is_for_another else unsure, manuscript)
        elif lead.has_text and settling.given.roles is None:
            _offer(passage, lead, found, settling)


def _established(leads: dict[Passage, Lead]) -> set[tuple[str, str]]:
    """A name that so often stands in one place before its own duties is a role there, whoever the text begins with."""
    votes = Counter[tuple[str, str]]()
    for lead in leads.values():
        votes.update(dict.fromkeys(((lead.place, fold(n)) for n in lead.names), -1 if obliges_another(lead) else 1))
    return {name for name, count in votes.items() if count >= ESTABLISHED}


def _survey(passages: list[Passage], told: set[str]) -> tuple[dict[Passage, Lead], Roles]:
    """Where numbers place their rules, a sentence opens with two capitals too often for that to mean anything."""
    leads = _leads(passages, told)
    found = find_roles(leads, passages)
    known = found.names.keys() | told
    settled = {passage for passage, lead in leads.items() if lead.has_text or _names_only(lead, known)}
    if runs_in := _run_in([passage for passage in passages if passage.is_serial and passage not in settled], known):
        leads |= runs_in
        found = find_roles(leads, passages)
    return leads, found


def _names_only(lead: Lead, roles: Container[str]) -> bool:
    return all(fold(name) in roles for name in lead.names)


def _leads(passages: list[Passage], told: set[str]) -> dict[Passage, Lead]:
    leads = {
        passage: lead
        for passage, after in zip(passages, [*passages[1:], None], strict=True)
        if may_have_lead(passage) and (lead := lead_of(passage))
        if not (lead.place == "line" and passage.heads(after))
    }
    alone = told | {fold(name) for lead in leads.values() if lead.has_text for name in lead.names}
    return {p: Lead(lead.place, split_joined(lead.names, alone), lead.body, lead.has_text) for p, lead in leads.items()}


def _run_in(passages: list[Passage], roles: Container[str]) -> dict[Passage, Lead]:
    return {p: lead for p in passages if may_have_lead(p) and (lead := run_in_lead(p, roles))}


def _take(passage: Passage, lead: Lead, roles: Mapping[str, str], unsure: set[str], manuscript: Manuscript) -> None:
    passage.roles = tuple(roles.get(fold(name), name) for name in lead.names)
    whole, passage.body, passage.cell, passage.level = passage.body, lead.body, "", 0
    for name in (name for name in passage.roles if fold(name) in unsure):
        manuscript.warn(passage.place, BY_POSITION, name)
        passage.doubts.append(Doubt("role", passage.place, BY_POSITION, name))
    for block, name in _other_roles(passage, roles):
        message = say("This role has no number of its own, so its text is in a rule for others. Divide the rule.")
        manuscript.warn(block.place, message, name)
        passage.doubts.append(Doubt("second_role", block.place, message, name))
        passage.roles, passage.body = (*passage.roles, roles.get(fold(name), name)), whole  # each keeps its name


def _other_roles(passage: Passage, roles: Mapping[str, str]) -> Iterator[tuple[Block, str]]:
    """A row or paragraph with a role and no number has become part of the rule above it. Both roles read that."""
    for block in passage.body[1:]:
        cells = [row[1] for row in block.rows if len(row) == 3 and not row[0] and ends_sentence(row[2])]
        names = [
            name for cell in cells for name in split_roles(cell) if fold(name) in roles or names_a_doer(fold(name))
        ]
        if block.kind == "paragraph" and (opening := OPENS_WITH_NAME.match(block.text)):
            names = [name for name in split_roles(opening[1]) if fold(name) in roles or _is_short_for_person(name)]
        yield from ((block, name) for name in names if fold(name) not in map(fold, passage.roles))


def _is_short_for_person(name: str) -> bool:
    return name[0].isupper() and len(name.split()) < 3 and could_be_role(name) and names_a_person(fold(name))


def _offer(passage: Passage, lead: Lead, found: Roles, settling: Settling) -> None:
    declined = set(map(fold, settling.turned_down("roles")))
    is_due = lead.place in found.places and lead.place not in ("line", "run-in")
    least = Grade.UNKNOWN if is_due or lead.place == "cell" else Grade.LIKELY if passage.is_serial else Grade.PERSON
    if all(found.grades.get(fold(name), Grade.TOPIC) >= least and fold(name) not in declined for name in lead.names):
        names = ", ".join(lead.names)
        passage.doubts.append(Doubt("likely_role", passage.place, MAY_BE_ROLE, names, names))
