"""Checks recognised rules against their source. It knows nothing of how they were made: only they and the report."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from rulebook.content import TITLED_KINDS
from rulebook.importing.blocks import Doubt
from rulebook.importing.doubting.contents import entries_without_rules
from rulebook.importing.doubting.counting import Doubted, miscounts, oddities, repeats
from rulebook.importing.doubting.inside import counted_titles, numbers_inside
from rulebook.importing.doubting.lettered import lettered_paragraphs
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.vocabulary import UNFINISHED
from rulebook.importing.wording import OBLIGES, ends_sentence
from rulebook.languages.figures import grouped
from rulebook.languages.saying import later, say

NO_NUMBERS = later("No rule numbers were found. Its text is kept, in rules without numbers.")
LONG = 4000  # characters, tables and pictures apart
TIMES_USUAL = 12


def check_against_source(manuscript: Manuscript, *, asks_about_letters: bool = True) -> None:
    """An author who has given the numbering has said whether lettered paragraphs are rules."""
    rules = manuscript.rules
    if rules and not any(rule.content.number for rule in rules):
        manuscript.warn("the file", NO_NUMBERS)
        rules[0].doubts.append(Doubt("no_numbers", "the file", NO_NUMBERS))
    checks = [
        repeats(rules),
        miscounts(rules),
        oddities(rules),
        numbers_inside(rules),
        counted_titles(rules),
        lettered_paragraphs(rules if asks_about_letters else []),
        entries_without_rules(manuscript),
        empty_rules(rules),
        _broken_off(rules),
        _outsize(rules),
        _dropped_sentences(manuscript),
    ]
    for rule, doubt in (found for check in checks for found in check):
        rule.doubts.append(doubt)


def empty_rules(rules: list[Found]) -> Iterator[Doubted]:
    parents = {rule.parent for rule in rules}
    for rule in rules:
        content = rule.content
        if not (content.text or content.title or content.deleted or content.kind in TITLED_KINDS or rule in parents):
            message = (
                say("%(number)s has no text.", number=content.number)
                if content.number
                else say("This rule has no text.")
            )
            yield rule, Doubt("empty", rule.place, message, content.number)


def _broken_off(rules: list[Found]) -> Iterator[Doubted]:
    for rule, after in pairwise(rules):
        words = rule.content.text[-200:].split()
        is_listed = after.parent is rule or after.content.text[:1].islower()  # "…if" may lead into the rules under it
        if len(words) > 3 and words[-1] in UNFINISHED and words[-1] not in ("and", "or") and not is_listed:
            message = say("It ends in mid-sentence. %(name)s may be part of it.", name=after.content.name)
            yield rule, Doubt("broken", after.place, message, " ".join(words[-8:]))


def _outsize(rules: list[Found]) -> Iterator[Doubted]:
    sizes = {rule: _prose_in(rule.content.text) for rule in rules if rule.content.text}
    usual = median(sizes.values()) if sizes else 0
    is_numbered = any(rule.content.number for rule in rules)
    for rule, size in sizes.items():
        if is_numbered and size > max(LONG, usual * TIMES_USUAL if len(sizes) > 2 else 0):
            message = say(
                "It has %(size)s characters, where the usual rule has %(usual)s. Rules may have been missed in it.",
                size=grouped(size),
                usual=grouped(round(usual)),
            )
            yield rule, Doubt("outsize", rule.place, message, rule.content.text[:200])


def _prose_in(text: str) -> int:
    if len(text) < LONG:
        return len(text)
    return sum(len(line) - 75 * line.count("](image:") for line in text.split("\n") if not line.startswith("|"))


def _dropped_sentences(manuscript: Manuscript) -> Iterator[Doubted]:
    """A header names the book. A line that obliges someone, or that a colon led into, is more likely a rule's."""
    dropped = {remark.place: remark.source for remark in manuscript.remarks if remark.about == "furniture"}
    owners = {origin: rule for rule in manuscript.rules for origin in rule.origins}
    rule, before = None, ""
    for block in manuscript.source if dropped else ():
        if block.origin in owners:
            rule, before = owners[block.origin], block.text
        elif rule and block.text and block.text in dropped.get(block.place, ""):
            is_text = OBLIGES.search(block.text) or (ends_sentence(block.text) and len(block.text.split()) > 3)
            after = manuscript.source[block.origin + 1 : block.origin + 2]
            if is_text or (before.endswith(":") and not any(owners.get(next_.origin) is rule for next_ in after)):
                yield rule, Doubt("furniture", block.place, say("This was left out as a header or footer."), block.text)
