"""Taking the role or the number that a doubt offers, which settles it."""

import re
from collections.abc import Collection
from dataclasses import replace

from django.db import transaction

from rulebook.access import Actor, require
from rulebook.content import Content
from rulebook.editing.cutting import cut_text
from rulebook.editing.doubts import Outcome, chosen_doubts, doubts_in, settle_doubts
from rulebook.editing.following import shared_letters
from rulebook.editing.selection import Seen, open_rules
from rulebook.editing.splitting import make_heading, make_numbered_rule
from rulebook.editing.versions import Edit, write_versions
from rulebook.editions import outline_of
from rulebook.importing.causes import ROLE_CAUSES
from rulebook.importing.doubting.counting import last_figure
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.models.imports import KeptDoubt
from rulebook.proofing.remembering import remember_roles
from rulebook.refusals import Refused

LONGEST_HEADING = 100
# Before a colon or a dash, in brackets, on a line of its own, or in bold before a new sentence.
LABEL = r"(?:\**NAMES\**\s*(?::|[–—-]\s)\**|\\?[(\[]NAMES\\?[)\]]|\**NAMES\** *\n|\*\*NAMES\*\*\s(?=[A-Z]))\s*"


def offered_roles(doubt: KeptDoubt) -> list[str]:
    return [name.strip() for name in doubt.offer.split(",") if name.strip()] if doubt.cause in ROLE_CAUSES else []


def place_of_number(doubt: KeptDoubt, content: Content) -> int | None:
    """Where the offered number stands in the text. Nothing if that is not certain, as a citation looks the same."""
    if not doubt.offer or doubt.cause in ROLE_CAUSES:
        return None
    spelt = r"[ \xa0]?".join(map(re.escape, doubt.offer.replace(" ", "")))
    places = [found.start() for found in re.finditer(rf"[*_]*(?<![^\W_])(?<!\d\.){spelt}(?!\.?\d)", content.text)]
    words = doubt.words[max(doubt.words.find(doubt.offer), 0) :][:40].rstrip(" 0123456789")  # a contents entry's page
    if doubt.cause == "contents" or len(places) > 1:
        places = [at for at in places if shared_letters(words, content.text[at : at + len(words) + 8]) > 0.8]
    if len(places) != 1:
        return None
    try:
        cut_text(content.text, places[0])
    except Refused:  # in a table's row, say
        return None
    return places[0]


@transaction.atomic
def take_roles(draft: Edition, keys: Collection[str], *, by: Actor, seen: Seen) -> int:
    """Where a role's name stood as a label before the text, it moves to the margin. Returns how many were taken."""
    require(by, "rulebook.write_edition", draft.book)
    doubts = _still_open(draft, keys)
    if not all(map(offered_roles, doubts)):
        raise Refused(say("That doubt offers no role."))
    outline, _ = open_rules(draft, {doubt.rule_id: seen.get(doubt.rule_id, "") for doubt in doubts}, by)
    edits: dict[int, Edit] = {}
    for doubt in doubts:
        entry = outline.by_id[doubt.rule_id]
        edit = edits.get(doubt.rule_id, Edit(entry.rule_id, entry.content, entry.parent_id, entry.position))
        edits[doubt.rule_id] = replace(edit, content=_with_roles(edit.content, doubt))
    write_versions(draft, list(edits.values()), by=by, reason="Took the role that the import offered.")
    count = settle_doubts(draft, [doubt.key for doubt in doubts], by=by, outcome=Outcome.TAKEN)
    # Only a name that was taken wherever it was offered is surely a role.
    untaken = {
        name for each in doubts_in(draft).values() if each.outcome != Outcome.TAKEN for name in offered_roles(each)
    }
    remember_roles(draft, sorted({name for doubt in doubts for name in offered_roles(doubt)} - untaken), are_roles=True)
    return count


@transaction.atomic
def take_number(draft: Edition, key: str, *, by: Actor, seen: Seen, reuse_number: bool = False) -> int:
    """A rule begins where the number stands; a heading, if the contents list it. Returns its id.

    That settles each doubt about this number alone.
    """
    require(by, "rulebook.write_edition", draft.book)
    [doubt] = _still_open(draft, [key])
    token = seen.get(doubt.rule_id, "")
    _, [entry] = open_rules(draft, {doubt.rule_id: token}, by)
    at = place_of_number(doubt, entry.content)
    if at is None:
        raise Refused(
            say(
                "It is not clear where in %(name)s a rule %(offer)s would begin. Split it there.",
                name=entry.content.name,
                offer=doubt.offer,
            )
        )
    is_title = doubt.cause == "contents" and len(entry.content.text[at:].partition("\n")[0]) <= LONGEST_HEADING
    make = make_heading if is_title else make_numbered_rule
    new_id = make(draft, entry.rule_id, at, by=by, seen=token, number=doubt.offer, reuse_number=reuse_number)
    alike = [each for each in doubts_in(draft).values() if each.rule_id in (doubt.rule_id, new_id) and each.is_open]
    if answered := [each.key for each in alike if each.offer == doubt.offer and not _misses_more(each, draft)]:
        settle_doubts(draft, answered, by=by, outcome=Outcome.TAKEN)
    return new_id


def _misses_more(doubt: KeptDoubt, draft: Edition) -> bool:
    """A gap of several numbers offers only the first."""
    figure = last_figure(doubt.offer)
    if doubt.cause != "gap" or figure is None:
        return False
    numbers = {entry.content.number for entry in outline_of(draft)}
    stem, count, end = figure
    return f"{doubt.offer}.1" not in numbers and (stem, count + 1, end) not in map(last_figure, numbers)


def _still_open(draft: Edition, keys: Collection[str]) -> list[KeptDoubt]:
    doubts = [doubt for doubt in chosen_doubts(draft, keys) if doubt.is_open]
    if not doubts:
        raise Refused(say("That doubt has been settled meanwhile."))
    return doubts


def _with_roles(content: Content, doubt: KeptDoubt) -> Content:
    """A name that opens a sentence stays in it, and so does one that says whose part of the rule follows."""
    roles, text = offered_roles(doubt), content.text
    names = "|".join(map(re.escape, sorted(roles, key=len, reverse=True)))
    listed = rf"(?:{names})(?:\s*[,/&]\s*(?:{names}))*"
    label = re.match(LABEL.replace("NAMES", f"(?i:{listed})"), text)
    names_all = label and all(role.casefold() in label[0].casefold() for role in roles)
    if label and names_all and text[label.end() :] and not content.roles and doubt.cause == "likely_role":
        text = cut_text(text, label.end())[1]
    return replace(content, text=text, roles=(*content.roles, *roles))
