"""Keeps children and citations true when rules get other numbers. All that is rewritten shows in the redline."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from rulebook.branches.mentions import references_with_jumps
from rulebook.editing.figures import Figure, cited_as, figure_of, moved_along
from rulebook.editing.versions import Edit
from rulebook.languages.saying import say
from rulebook.outline import Entry, Outline
from rulebook.refusals import Refused
from rulebook.text.references import Reference

Numbers = Mapping[int, str]  # new ones, by the rule's id


def citations_renumbered(outline: Outline, rule_id: int, number: str) -> list[Edit]:
    return _edits(outline, {}, {rule_id: number})


def renumbered(outline: Outline, numbers: Numbers) -> list[Edit]:
    """All at once, since one rule's old number may be another's new one."""
    return _edits(outline, numbers, numbers)


def with_children(outline: Outline, numbers: Numbers) -> dict[int, str]:
    """Adds the rules whose numbers are built on these. A stub keeps the number under which it was deleted."""
    whole = dict(numbers)
    for rule_id, number in numbers.items():
        top, *below = outline.subtree(outline.by_id[rule_id])
        for entry in below:
            moved = moved_along(entry.content.number, top.content.number, number)
            if moved != entry.content.number and not entry.content.deleted:
                whole.setdefault(entry.rule_id, moved)
    return whole


def cited_anew(text: str, references: Iterable[Reference], numbers: Numbers, citing: str) -> str:
    """`citing` is the number that the text's own rule is to have."""
    for reference in sorted(references, key=lambda reference: -reference.start):
        if reference.by_number and (target := reference.target) and target.rule_id in numbers:
            typed = text[reference.start : reference.end]
            words = cited_as(typed, target.content.number, numbers[target.rule_id], citing)
            text = text[: reference.start] + words + text[reference.end :]
    return text


def numbers_in_order(outline: Outline, entry: Entry) -> dict[int, str]:
    """The changes that give a rule a plain number for its place, and put those beside it in order."""
    family, model = _series_of(outline, entry)
    if model is None:
        raise Refused(
            say(
                "The numbers around %(rule)s do not follow their places, so they need no order.",
                rule=entry.content.name,
            )
        )
    figures = [figure_of(each.content.number) for each in family]
    orders = [figure.order if figure and figure.series == model.series else None for figure in figures]
    last_upset = max(at for at, each in enumerate(family) if each is entry or orders[at] is None)
    kept_by_others = {each.content.number for each in outline} - {each.content.number for each in family}
    numbers, reached, is_counting = {}, (0, ""), False
    for at, (each, order) in enumerate(zip(family, orders, strict=True)):
        least_later = min((later for later in orders[at + 1 :] if later), default=None)
        is_in_order = order is not None and (order > reached or not at) and (not least_later or order < least_later)
        if order and is_in_order and each is not entry and (not is_counting or at > last_upset):
            reached = order
            continue
        value, is_counting = reached[0] + 1, True
        while str(model.at(value)) in kept_by_others and model.prefix:
            value += 1
        reached = (value, "")
        if (number := str(model.at(value))) != each.content.number:
            numbers[each.rule_id] = number
    return with_children(outline, numbers)


def _series_of(outline: Outline, entry: Entry) -> tuple[list[Entry], Figure | None]:
    """The live rules that are counted together with this one, and a number of their pattern."""
    parent = outline.parent(entry)
    above = parent.content.number if parent else ""
    siblings = [each for each in outline.children(parent) if not each.content.deleted]
    figures = {each: figure for each in siblings if (figure := figure_of(each.content.number))}
    common = Counter(figure.series for figure in figures.values())
    model = max(figures.values(), key=lambda f: (f.is_under(above), common[f.series]), default=None)
    if model is None or not model.tells_place(above) or entry.content.deleted:
        return [], None
    is_decimal = model.prefix.endswith(".") and any(map(str.isdigit, model.prefix))
    if is_decimal and not model.is_under(above) and figure_of(above) and len(figures) == 1:
        model = model._replace(prefix=f"{above.rpartition(' ')[2].rstrip('.')}.")  # the first rule to be moved here
    if model.runs_through_book:
        figures = {e: f for e in outline if not e.content.deleted and (f := figure_of(e.content.number))}

    def belongs(each: Entry) -> bool:
        figure = figures.get(each)
        was_moved_here = figure and is_decimal and figure.prefix.endswith(".") and figure.tells_place(above)
        return each is entry or bool(figure and (figure.series == model.series or was_moved_here))

    return [each for each in (outline if model.runs_through_book else siblings) if belongs(each)], model


def _edits(outline: Outline, given: Numbers, cited: Numbers) -> list[Edit]:
    edits, references = [], references_with_jumps(outline)
    for rule_id in dict.fromkeys([*given, *references]):
        entry = outline.by_id[rule_id]
        number = given.get(rule_id, entry.content.number)
        text = cited_anew(entry.content.text, references.get(rule_id, []), cited, number)
        if rule_id in given or text != entry.content.text:
            content = replace(entry.content, number=number, text=text)
            edits.append(Edit(rule_id, content, entry.parent_id, entry.position))
    return edits
