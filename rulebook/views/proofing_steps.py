"""What the buttons of the proofing page do: each turns what was posted into one operation."""

from dataclasses import dataclass

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rulebook.content import fold
from rulebook.editing.doubts import doubts_in, reopen_doubt, settle_doubts
from rulebook.editing.joining import join_rules
from rulebook.editing.labelling import How, set_kind, set_roles
from rulebook.editing.nesting import nest_rules
from rulebook.editing.selection import Seen, token_of
from rulebook.editing.splitting import make_heading, make_numbered_rule, split_rule
from rulebook.editions import outline_of
from rulebook.models import Edition
from rulebook.proofing.offers import offered_roles, take_number, take_roles
from rulebook.proofing.remembering import return_roles_to_text
from rulebook.refusals import Refused
from rulebook.views.opening import whole_number

WAYS: dict[str, How] = {
    "roles_set": "set",
    "roles_add": "add",
    "roles_remove": "remove",
    "roles_clear": "clear",
}


@dataclass
class Done:
    message: str
    rule_id: int | None = None  # the rule to show next
    moves_on: bool = False  # to the next doubt


def take_step(request: HttpRequest, draft: Edition) -> Done:
    step = request.POST.get("step", "")
    if step in ("settle", "take", "reopen"):
        return _on_doubts(step, request, draft)
    if step in ("split", "heading"):
        return _split(step, request, draft)
    if step in ("join", "run_on"):
        return _join(step, request, draft)
    if step in ("in", "out", "kind", "roles_to_text", *WAYS):
        return _on_many(step, request, draft)
    raise Refused(_("Choose what to do."))


def _on_doubts(step: str, request: HttpRequest, draft: Edition) -> Done:
    keys, seen, by = request.POST.get("doubts", "").split(), _seen(request, "seen"), request.user
    if step == "reopen":
        reopen_doubt(draft, "".join(keys), by=by)
        return Done(_("The doubt is open again."))
    doubt = doubts_in(draft).get(keys[0]) if keys else None
    if step == "take" and doubt and not offered_roles(doubt):
        take_number(draft, doubt.key, by=by, seen=seen, reuse_number="reuse_number" in request.POST)
        return Done(_("%s is a rule of its own now.") % doubt.offer, moves_on=True)
    count = take_roles(draft, keys, by=by, seen=seen) if step == "take" else settle_doubts(draft, keys, by=by)
    return Done(ngettext("%d doubt is settled.", "%d doubts are settled.", count) % count, moves_on=True)


def _split(step: str, request: HttpRequest, draft: Edition) -> Done:
    typed, seen = request.POST, _seen(request, "seen")
    at, number = whole_number(typed.get("at")), typed.get("number", "").strip()
    if at is None or len(seen) != 1:
        raise Refused(_("Choose the word with which the new rule begins."))
    [(rule_id, token)] = seen.items()
    make = make_heading if step == "heading" else make_numbered_rule if number else split_rule
    new_id = make(draft, rule_id, at, by=request.user, seen=token, number=number, reuse_number="reuse_number" in typed)
    return Done(_("The line is a heading now.") if step == "heading" else _("A new rule begins there now."), new_id)


def _join(step: str, request: HttpRequest, draft: Edition) -> Done:
    pair = list(_seen(request, "seen").items())
    if len(pair) != 2:
        raise Refused(_("Choose two rules to join."))
    (first, seen), (second, seen_next) = pair
    join_rules(draft, first, second, by=request.user, seen=seen, seen_next=seen_next, run_on=step == "run_on")
    return Done(_("The two rules are one now."), first)


def _on_many(step: str, request: HttpRequest, draft: Edition) -> Done:
    typed, by = request.POST, request.user
    seen = _seen(request, "ticked") or _seen(request, "seen")
    if step in ("in", "out"):
        nest_rules(draft, seen, "in" if step == "in" else "out", by=by)
        return Done(_("Moved in a level.") if step == "in" else _("Moved out a level."))
    seen = dict(_widened(request, draft, seen))
    if step == "kind":
        count = set_kind(draft, seen, typed.get("kind", ""), by=by)
    elif step == "roles_to_text":
        count = return_roles_to_text(draft, seen, by=by)
    else:
        count = set_roles(draft, seen, WAYS[step], typed.get("roles", "").split(","), by=by)
    return Done(ngettext("%d rule is changed.", "%d rules are changed.", count) % count)


def _widened(request: HttpRequest, draft: Edition, seen: Seen) -> Seen:
    """Rules that were not on the page have no token, so the whole draft must be as it was."""
    scope, _colon, role = request.POST.get("scope", "").partition(":")
    if scope not in ("under", "role"):
        return seen
    outline = outline_of(draft)
    draft.refresh_from_db(fields=["stamp"])
    if request.POST.get("stamp") != draft.stamp:
        raise Refused(_("The draft was changed after you opened this page. Look at it once more."))
    if scope == "role":
        entries = [entry for entry in outline if fold(role) in map(fold, entry.content.roles)]
    else:
        entries = [each for top in outline if top.rule_id in seen for each in outline.subtree(top)]
    return {entry.rule_id: token_of(entry) for entry in entries if not entry.content.deleted}


def _seen(request: HttpRequest, name: str) -> dict[int, str]:
    """Each rule is posted as its id, a colon and its token."""
    pairs = (each.partition(":") for value in request.POST.getlist(name) for each in value.split())
    return {whole_number(rule_id) or 0: token for rule_id, _colon, token in pairs}
