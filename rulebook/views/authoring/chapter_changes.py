"""What the chapter page asks to have done. Saving one rule reads no outline; reshaping answers with the chapter."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.db import transaction
from django.http import HttpRequest, QueryDict
from django.template.loader import render_to_string

from rulebook.access import Actor
from rulebook.content import Content, one_line
from rulebook.editing import rules
from rulebook.editing.clashes import clash_of
from rulebook.editing.figures import figure_of
from rulebook.editing.joining import join_rules
from rulebook.editing.labelling import set_kind, set_roles
from rulebook.editing.nesting import nest_rules
from rulebook.editing.numbering import likely_kind, next_number
from rulebook.editing.ordering import renumber_in_order
from rulebook.editing.places import Place
from rulebook.editing.renumbering import numbers_in_order
from rulebook.editing.selection import open_rules
from rulebook.editing.splitting import split_rule
from rulebook.editing.versions import version_in
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.models import Edition, RuleVersion
from rulebook.refusals import Refused
from rulebook.views.authoring.answering import Answer, answers_script, place_in
from rulebook.views.authoring.chapter_page import known_roles, listing, stored_rule
from rulebook.views.authoring.overtaken import shown_clash
from rulebook.views.authoring.writing import clipboard_in
from rulebook.views.opening import whole_number
from rulebook.visual.caret import offset_of_caret
from rulebook.visual.clipboard import rules_in
from rulebook.visual.documents import document_of
from rulebook.visual.pasting import add_pasted_rules
from rulebook.visual.round_trip import markdown_of


@answers_script
def offer(request: HttpRequest, draft: Edition) -> Answer:
    place = place_in(request.POST)
    figure = figure_of(number := next_number(draft, place))
    is_put_in = bool(figure and (figure.letters or not figure.value))
    return {"number": number, "kind": likely_kind(draft, place), "is_put_in": is_put_in}


@answers_script
def save(request: HttpRequest, draft: Edition) -> Answer:
    """A rule that is named is saved; otherwise one is added at the place that is."""
    asked, by = request.POST, request.user
    rule_id = whole_number(asked.get("rule"))
    before = _version(draft, rule_id).content if rule_id else Content()
    text = markdown_of(asked["document"], asked.get("opened", "")) if asked.get("document") else asked.get("text", "")
    typed = Content(asked.get("number", ""), asked.get("kind", ""), asked.get("title", ""), text)
    content = replace(typed, roles=tuple(asked.getlist("roles")), symbol=before.symbol, local=before.local).tidied()
    reason, reuse = asked.get("reason", ""), bool(asked.get("reuse_number"))
    try:
        if rule_id:
            rules.save_rule(
                draft, rule_id, content, by=by, seen=asked.get("seen", ""), reason=reason, reuse_number=reuse
            )
        else:
            rule_id = rules.add_rule(draft, content, place_in(asked), by=by, reason=reason, reuse_number=reuse)
    except rules.ChangedMeanwhile as refusal:
        return _overtaken(draft, refusal, content, asked.get("seen", ""))
    saved = _version(draft, rule_id)
    return {"rule": stored_rule(draft, saved), "roles": known_roles(draft), "is_as_sent": saved.text == content.text}


@answers_script
def new_numbers(request: HttpRequest, draft: Edition) -> Answer:
    """What renumbering would do, for the author to agree to."""
    outline = outline_of(draft)
    entry = outline.by_id[_version(draft, whole_number(request.POST.get("rule"))).rule_id]
    numbers = numbers_in_order(outline, entry)
    changed = sorted((outline.by_id[rule_id] for rule_id in numbers), key=lambda each: each.index)
    return {"numbers": [{"id": e.rule_id, "old": e.content.name, "new": numbers[e.rule_id]} for e in changed]}


@dataclass(frozen=True)
class Asked:
    """A request to reshape. Each of its `chosen` is a rule's id and the token of what the page shows of it."""

    request: HttpRequest
    draft: Edition

    @property
    def values(self) -> QueryDict:
        return self.request.POST

    @property
    def by(self) -> Actor:
        return self.request.user

    @property
    def reason(self) -> str:
        return self.values.get("reason", "")

    @property
    def seen(self) -> dict[int, str]:
        return self.by_id("chosen")

    def by_id(self, name: str) -> dict[int, str]:
        pairs = (each.partition(":") for each in self.values.getlist(name))
        return {whole_number(rule_id) or 0: value for rule_id, _, value in pairs}

    def exactly(self, count: int) -> list[tuple[int, str]]:
        if len(self.seen) != count:
            raise Refused(
                say(
                    "That needs %(count)s of the rules chosen, not %(chosen)s.",
                    count=count,
                    chosen=len(self.seen),
                )
            )
        return list(self.seen.items())


@answers_script
def reshape(request: HttpRequest, draft: Edition) -> Answer:
    """`shown` are the rules at the top of the page, and `focus` in the answer is where the author goes on."""
    verb = VERBS.get(request.POST.get("verb", ""))
    if verb is None:
        raise Refused(say("Say what is to be done: one of %(names)s.", names=", ".join(VERBS)))
    asked = Asked(request, draft)
    with transaction.atomic():
        focus = verb(asked)
    shown = [*filter(None, map(whole_number, request.POST.getlist("shown"))), *asked.seen, focus or 0]
    return listing(draft, shown) | {"focus": focus}


def _move(asked: Asked) -> None:
    place = place_in(asked.values)
    for rule_id in asked.seen:
        rules.move_rule(asked.draft, rule_id, place, by=asked.by, reason=asked.reason)
        place = Place("after", rule_id)


def _nest(asked: Asked) -> None:
    direction = asked.values.get("direction")
    nest_rules(asked.draft, asked.seen, "in" if direction == "in" else "out", by=asked.by, reason=asked.reason)


def _roles(asked: Asked) -> None:
    names = asked.values.getlist("roles")
    if asked.values.get("how") == "add":
        set_roles(asked.draft, asked.seen, "add", names, by=asked.by, reason=asked.reason)
    else:
        set_roles(asked.draft, asked.seen, "set" if names else "clear", names, by=asked.by, reason=asked.reason)


def _kind(asked: Asked) -> None:
    set_kind(asked.draft, asked.seen, asked.values.get("kind", ""), by=asked.by, reason=asked.reason)


def _split(asked: Asked) -> int:
    [(rule_id, seen)], draft = asked.exactly(1), asked.draft
    outline, [entry] = open_rules(draft, asked.seen, asked.by)
    at = offset_of_caret(asked.values.get("document", ""), entry.content.text)
    place = Place("before", below[0].rule_id) if (below := outline.children(entry)) else Place("after", rule_id)
    number = next_number(draft, place) if entry.content.number else ""
    return split_rule(draft, rule_id, at, by=asked.by, seen=seen, number=number, reason=asked.reason)


def _join(asked: Asked) -> int:
    (first, seen), (second, seen_next) = asked.exactly(2)
    join_rules(
        asked.draft, first, second, by=asked.by, seen=seen, seen_next=seen_next, keep_number=False, reason=asked.reason
    )
    return first


def _delete(asked: Asked) -> None:
    for entry in open_rules(asked.draft, asked.seen, asked.by)[1]:
        if version_in(asked.draft, entry.rule_id):  # unless it went with its parent
            rules.delete_rule(asked.draft, entry.rule_id, by=asked.by, reason=asked.reason)


def _restore(asked: Asked) -> None:
    [(rule_id, _)] = asked.exactly(1)
    if _version(asked.draft, rule_id).deleted:
        rules.restore_with_descendants(asked.draft, rule_id, by=asked.by)


def _renumber(asked: Asked) -> None:
    [(rule_id, seen)] = asked.exactly(1)
    numbers = {each: one_line(number) for each, number in asked.by_id("numbers").items()}
    renumber_in_order(asked.draft, rule_id, numbers, by=asked.by, seen=seen, reason=asked.reason)


def _paste(asked: Asked) -> int:
    pasted, keep = rules_in(clipboard_in(asked.request)), bool(asked.values.get("keep_numbers"))
    place = place_in(asked.values)
    return add_pasted_rules(asked.draft, pasted, place, by=asked.by, keep_numbers=keep, reason=asked.reason)[-1]


VERBS: dict[str, Callable[[Asked], int | None]] = {
    "list": lambda asked: None,
    "move": _move,
    "nest": _nest,
    "roles": _roles,
    "kind": _kind,
    "split": _split,
    "join": _join,
    "delete": _delete,
    "restore": _restore,
    "renumber": _renumber,
    "paste": _paste,
}


def _version(draft: Edition, rule_id: int | None) -> RuleVersion:
    if version := version_in(draft, rule_id or 0):
        return version
    raise Refused(say("That rule is not in %(edition)s. It may have been deleted from the draft.", edition=draft))


def _overtaken(draft: Edition, refusal: rules.ChangedMeanwhile, ours: Content, seen: str) -> Answer:
    clash = clash_of(refusal.current, ours, seen)
    merged = clash.merged
    fields = {name: getattr(merged, name) for name in ("number", "kind", "title", "roles", "text")}
    return {
        "error": str(refusal),
        "rule": stored_rule(draft, clash.theirs),
        "merged": fields | {"document": document_of(merged.text)},
        "html": render_to_string("rulebook/authoring/overtaken.html", shown_clash(clash, draft.book)),
    }
