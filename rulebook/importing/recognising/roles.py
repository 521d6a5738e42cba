"""Gives rules the roles that the profile names, where it says that they stand. A likely role is only offered."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rulebook.content import EVERYONE, fold
from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.profiles.profile import ROLE_PLACES
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.leads import Lead, lead_of, may_have_lead, run_in_lead
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.recognising.role_names import SITUATION, Grade, Roles, find_roles, is_glossary
from rulebook.importing.wording import bare, ends_sentence, names_a_doer, names_a_person, split_joined, split_roles

OPENS_WITH_NAME = re.compile(r"[*\\\[(]*([^\W\d][^:.*\\\])]{1,60}?)(?:\*\*|\\?[\])]|:| [–—-] |\Z)")


def read_roles(passages: list[Passage], settling: Settling, manuscript: Manuscript) -> None:
    told = {fold(name) for name in (*(settling.given.roles or ()), *(settling.kept.roles or ()))}
    leads = _leads(passages, told)
    found = find_roles(leads, passages)
    if runs_in := _run_in(passages, leads, found.names.keys() | told):
        leads |= runs_in
        found = find_roles(leads, passages)
    roles = {fold(name): name for name in settling.names("roles", sorted(found.names.values()))}
    if roles:
        leads |= _run_in(passages, leads, roles.keys() | EVERYONE, of_roles_only=True)
    fitting = {
        p: lead
        for p, lead in leads.items()
        if roles and all(fold(n) in roles or fold(n) in EVERYONE for n in lead.names)
    }
    used = {lead.place for passage, lead in fitting.items() if passage.is_serial or told & set(map(fold, lead.names))}
    places = settling.names("role_places", [place for place in ROLE_PLACES if roles and place in found.places | used])
    unsure = found.unsure - told
    for passage, after in zip(passages, [*passages[1:], None], strict=True):
        if not (lead := leads.get(passage)) or is_glossary(lead):
            continue
        is_term = not lead.has_text and not passage.boxes and after and after.kind in ("definition", *SITUATION)
        if passage in fitting and lead.place in places and not is_term:
            _take(passage, lead, roles, unsure, manuscript)
        elif lead.has_text and settling.given.roles is None:
            _offer(passage, lead, found, settling)


def _leads(passages: list[Passage], told: set[str]) -> dict[Passage, Lead]:
    leads = {
        passage: lead
        for passage, after in zip(passages, [*passages[1:], None], strict=True)
        if may_have_lead(passage) and (lead := lead_of(passage))
        if not (lead.place == "line" and passage.heads(after))
    }
    alone = told | {fold(name) for lead in leads.values() if lead.has_text for name in lead.names}
    return {passage: replace(lead, names=split_joined(lead.names, alone)) for passage, lead in leads.items()}


def _run_in(
    passages: list[Passage], leads: dict[Passage, Lead], roles: set[str], *, of_roles_only: bool = False
) -> dict[Passage, Lead]:
    """Where numbers place their rules, a sentence opens with two capitals too often for that to mean anything."""
    found = {}
    for passage in passages:
        lead = leads.get(passage)
        is_settled = lead and (all(fold(name) in roles for name in lead.names) or (lead.has_text and not of_roles_only))
        if passage.is_serial and not is_settled and may_have_lead(passage) and (lead := run_in_lead(passage, roles)):
            found[passage] = lead
    return {p: lead for p, lead in found.items() if not of_roles_only or all(fold(n) in roles for n in lead.names)}


def _take(passage: Passage, lead: Lead, roles: Mapping[str, str], unsure: set[str], manuscript: Manuscript) -> None:
    passage.roles = tuple(roles.get(fold(name), name) for name in lead.names)
    whole, passage.body, passage.cell, passage.level = passage.body, lead.body, "", 0
    for name in (name for name in passage.roles if fold(name) in unsure):
        message = "Only its position shows this to be a role. Check that it is."
        manuscript.warn(passage.place, message, name)
        passage.doubts.append(Doubt("role", passage.place, message, name))
    for block, name in _other_roles(passage, roles):
        message = "This role has no number of its own, so its text is in a rule for others. Divide the rule."
        manuscript.warn(block.place, message, name)
        passage.doubts.append(Doubt("second_role", block.place, message, name))
        passage.roles, passage.body = (*passage.roles, roles.get(fold(name), name)), whole  # each keeps its name


def _other_roles(passage: Passage, roles: Mapping[str, str]) -> Iterator[tuple[Block, str]]:
    """A row or paragraph with a role and no number has become part of the rule above it. Both roles read that."""
    for block in passage.body[1:]:
        cells = [row[1] for row in block.rows if len(row) == 3 and not row[0] and ends_sentence(row[2])]
        opening = OPENS_WITH_NAME.match(block.text) if block.kind == "paragraph" else None
        for name in [name for cell in cells for name in split_roles(cell)] + list(
            split_roles(opening[1]) if opening else ()
        ):
            is_role = fold(name) in roles or (
                names_a_doer(fold(name)) if cells else names_a_person(fold(name)) and len(name.split()) < 3
            )
            if is_role and fold(name) not in map(fold, passage.roles):
                yield block, bare(name)


def _offer(passage: Passage, lead: Lead, found: Roles, settling: Settling) -> None:
    declined = set(map(fold, settling.turned_down("roles")))
    is_due = lead.place in found.places and lead.place not in ("line", "run-in")
    least = Grade.UNKNOWN if is_due or lead.place == "cell" else Grade.PERSON
    if all(found.grades.get(fold(name), Grade.TOPIC) >= least and fold(name) not in declined for name in lead.names):
        names = ", ".join(lead.names)
        message = "This may name the role that the rule is for. It was left in the rule, which is for everyone."
        passage.doubts.append(Doubt("likely_role", passage.place, message, names, names))
