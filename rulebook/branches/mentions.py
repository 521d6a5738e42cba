"""Where a step's stored text names another step, so that a renumbering can carry its jumps along."""

import re
from collections.abc import Iterator
from functools import lru_cache

from rulebook.branches.clauses import jumps_in
from rulebook.branches.flow import procedures_in, shapes_of, steps_of
from rulebook.branches.wording import Wording, wordings
from rulebook.content import fold
from rulebook.outline import Entry, Outline
from rulebook.text.references import Reference, references_by_rule

# Blanked out at their own length, so that offsets hold.
MARKS = re.compile(r"\*+|</?(?:b|i|u|em|strong|br ?/?)>|(?<!\w)_+|_+(?!\w)|&nbsp;|\]\([^\s)]*\)|[\[\]]")
# "Schritt 5 des Handbuchs" is another document's.
ENDS_PHRASE = re.compile(r"\s*(?:$|[^\w\s])")


@lru_cache(maxsize=12)
def references_with_jumps(outline: Outline) -> dict[int, list[Reference]]:
    """What each rule cites, as `references_by_rule` has it, and each jump within a procedure, in any language."""
    references = dict(references_by_rule(outline))
    for procedure in procedures_in(outline):
        steps = steps_of(outline, procedure)
        numbered, shapes = {fold(step.content.number): step for step in steps}, shapes_of(steps)
        for step in steps:
            if jumps := {jump.start: jump for jump in _jumps(step, numbered, shapes)}:
                cited = references.get(step.rule_id, [])
                others = [each for each in cited if not any(each.start <= start < each.end for start in jumps)]
                references[step.rule_id] = sorted([*others, *jumps.values()], key=lambda each: each.start)
    return references


def _jumps(step: Entry, numbered: dict[str, Entry], shapes: frozenset[str]) -> Iterator[Reference]:
    text = step.content.text
    for start, end in _number_spans(text, shapes):
        if target := numbered.get(fold(text[start:end])):
            yield Reference(start, end, text[start:end], target)


@lru_cache(maxsize=8192)
def _number_spans(text: str, shapes: frozenset[str]) -> list[tuple[int, int]]:
    words, spans = MARKS.sub(lambda found: " " * len(found[0]), text), []
    for wording in wordings() if re.search(r"\d", words) else ():
        for jump in jumps_in(words, wording, shapes):
            if jump.number_span and (ENDS_PHRASE.match(words, jump.end) or _goes_on(words[jump.end :], wording)):
                spans.append(jump.number_span)
        spans += [
            found.span("number")
            for found in wording.named_step.finditer(words)
            if ENDS_PHRASE.match(words, found.end())
        ]
    return spans


def _goes_on(rest: str, wording: Wording) -> bool:
    return bool(wording.hedge.match(rest.lstrip()))
