"""Offers the roles that stand beside a text's paragraphs: in a margin, or in the first of two columns."""

import re
from collections.abc import Collection, Iterator

from rulebook.content import fold
from rulebook.importing.blocks import Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.leads import BOLD, Lead, could_be_role
from rulebook.importing.recognising.role_names import is_glossary
from rulebook.importing.recognising.roles import MAY_BE_ROLE
from rulebook.importing.wording import bare, ends_sentence, names_a_person, split_roles, starts_small

ROW = re.compile(r"\| ([^|]{1,200}) \| ([^|]+) \|")


def offer_roles_of_paragraphs(manuscript: Manuscript, settling: Settling) -> None:
    """They have no numbers of their own, so none is taken: the author may first have to divide the rule."""
    if settling.given.roles == ():
        return
    declined = set(map(fold, settling.turned_down("roles")))
    for rule in manuscript.rules:
        content = rule.content
        if content.roles or content.kind == "definition" or any(d.cause == "likely_role" for d in rule.doubts):
            continue
        beside = list(_names_beside(content.text, is_numbered=bool(content.number)))
        if names := ", ".join(dict.fromkeys(name for own in beside for name in _people(own, declined))):
            is_complete = all(_people(own, ()) for own in beside)  # or taking it would hide the rule from the rest
            rule.doubts.append(Doubt("likely_role", rule.place, MAY_BE_ROLE, names, names if is_complete else ""))


def _names_beside(text: str, *, is_numbered: bool) -> Iterator[tuple[str, ...]]:
    """What stands right after a number has been judged already."""
    for line in text.split("\n")[is_numbered and not text.startswith("|") :]:
        if found := ROW.fullmatch(line) or BOLD.match(line):
            place, rest = ("cell", found[2]) if found.re is ROW else ("bold", line[found.end() :])
            names = split_roles(bare(found[1].replace("<br>", ",")))
            lead = Lead(place, names, [Block("paragraph", "", rest)])
            if (
                all(map(could_be_role, names))
                and ends_sentence(rest)
                and not starts_small(rest)
                and not is_glossary(lead)
            ):
                yield names


def _people(names: tuple[str, ...], declined: Collection[str]) -> tuple[str, ...]:
    are_people = all(names_a_person(fold(name)) for name in names)
    return tuple(name for name in names if fold(name) not in declined) if are_people else ()
