"""What a new rule is offered: the next free number in the pattern of its place, and a kind."""

import re

from rulebook.content import TITLED_KINDS
from rulebook.editing.figures import Figure, between, figure_of
from rulebook.editing.places import Place, children
from rulebook.editing.versions import version_in
from rulebook.models import Edition, RuleVersion

FOLLOWED_BY = {"precondition": "purpose", "purpose": "step", "definition": "responsibility"}


def next_number(draft: Edition, place: Place) -> str:
    """Free in every edition and draft, so that no number is used twice by accident. Empty where there is no pattern."""
    anchor = version_in(draft, place.rule_id) if place.rule_id else None
    parent = version_in(draft, anchor.parent_id) if anchor and anchor.parent_id and place.where != "under" else None
    if place.where == "under":
        parent, anchor = anchor, None
    family = children(draft, [parent.rule_id if parent else None])
    at = next((at + (place.where == "after") for at, v in enumerate(family) if v == anchor), len(family))
    earlier, later = ([f for v in side if (f := figure_of(v.number))] for side in (family[:at][::-1], family[at:]))
    if earlier or later:
        return _among(draft, earlier, later, parent.number if parent else "")
    if parent is None:
        return "" if family else _next_like(draft, Figure("", "0", "", ""))
    if not (figure := figure_of(parent.number)):
        return ""
    above = version_in(draft, parent.parent_id) if parent.parent_id else None
    is_decimal = re.fullmatch(r"(\d{1,2}|[A-Z])(\.\d+)*[a-z]{0,2}", parent.number) or (
        above and above.number and parent.number.startswith(f"{above.number}.")
    )
    return _next_like(draft, Figure(f"{parent.number}.", "0", "", "") if is_decimal else figure)


def likely_kind(draft: Edition, place: Place, *, has_text: bool = False) -> str:
    anchor = version_in(draft, place.rule_id) if place.rule_id else None
    if anchor is None:
        kind = "heading"
    elif place.where == "before":
        kind = anchor.kind
    elif place.where == "after" or (family := children(draft, [anchor.rule_id])):
        before = anchor if place.where == "after" else family[-1]
        kind = FOLLOWED_BY.get(before.kind, before.kind)
    elif anchor.kind == "procedure":
        kind = "precondition"
    else:
        kind = "clause"
    if kind == "purpose" and anchor and any(v.kind == kind for v in children(draft, [anchor.parent_id])):
        kind = "precondition"
    if has_text and kind in ("precondition", "purpose"):  # words that are written already may be either, or neither
        return "step"
    return "clause" if has_text and kind in TITLED_KINDS else kind


def _among(draft: Edition, earlier: list[Figure], later: list[Figure], parent_number: str) -> str:
    """Both lists have the nearest first. A rule that was moved here from elsewhere is no model."""
    model = next((f for f in (*earlier, *later) if f.is_under(parent_number)), [*earlier, *later][0])
    low, high = (next((f for f in side if f.series == model.series), None) for side in (earlier, later))
    if model.tells_place(parent_number) and (high or model.runs_through_book):
        used = set(_numbers_like(draft, model))
        start = low or model.at(max(model.value - 2, 0))
        if high and not low and high.order == (1, "") and str(start) not in used:
            return str(start)
        if free := next((figure for figure in between(start, high) if str(figure) not in used), None):
            return str(free)
    top, values = figure_of(parent_number), [f.value for f in (*earlier, *later) if f.series == model.series]
    if top and top.series == model.series and not top.value % 10 and min(values) == top.value + 1:
        in_block = str(model.at(max(values) + 1))  # 2030 heads a block: 2031, 2032 and so on
        if in_block not in _numbers_like(draft, model):
            return in_block
    return _next_like(draft, model)


def _next_like(draft: Edition, model: Figure) -> str:
    alike = [f for f in map(figure_of, _numbers_like(draft, model)) if f and f.series[:2] == model.series[:2]]
    used = {figure.value for figure in alike}
    free = max((figure.value for figure in alike if figure.series == model.series), default=0) + 1
    while free in used:
        free += 1
    return str(model.at(free))


def _numbers_like(draft: Edition, model: Figure) -> list[str]:
    numbers = RuleVersion.objects.filter(edition__book=draft.book, number__startswith=model.prefix)
    return list(numbers.values_list("number", flat=True).distinct())
