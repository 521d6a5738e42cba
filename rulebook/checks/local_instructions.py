"""Local instructions whose rule is deleted from under them."""

from collections.abc import Iterator
from datetime import date

from rulebook.checks.findings import Finding
from rulebook.content import fold
from rulebook.editions import outline_of
from rulebook.languages.saying import say
from rulebook.library import shelves
from rulebook.models import Edition
from rulebook.outline import Entry, Outline
from rulebook.reading import local_instructions


def stranded_instructions(edition: Edition) -> Iterator[Finding]:
    """In this book or any other, as long as they have days left to run under this edition."""
    outline, book = outline_of(edition), edition.book
    day = max(book.today(), edition.valid_from or book.today())
    holders = [(book, outline)]
    for shelf in shelves():
        if shelf.book != book and shelf.has_local_instructions and not shelf.book.is_retired(day):
            coming = [each for each in shelf.editions if each.valid_from and each.valid_from > day]
            holders += [(shelf.book, outline_of(each)) for each in filter(None, (shelf.in_force(day), *coming))]
    for holder, rules in holders:
        for instruction in local_instructions(rules):
            local, rule = instruction.content.local, _supplemented(instruction, outline, book.code)
            if local and rule and rule.content.deleted and (local.ends_on is None or local.ends_on >= day):
                name = instruction.content.name
                if holder != book:
                    name = say("%(rule)s of %(book)s", rule=name, book=holder)
                message = _stranded(name, local.ends_on)
                other = None if holder == book else holder.pk
                yield Finding(
                    "error", "stranded_instruction", rule, message, str(instruction.rule_id), other_book_id=other
                )


def _stranded(name: str, until: date | None) -> str:
    if until:
        return say(
            "It is deleted, but the local instruction %(name)s supplements it until %(until)s. End that, "
            "or attach it to another rule.",
            name=name,
            until=until,
        )
    return say(
        "It is deleted, but the local instruction %(name)s supplements it. End that, or attach it to another rule.",
        name=name,
    )


def _supplemented(instruction: Entry, outline: Outline, code: str) -> Entry | None:
    if instruction.supplements_id:
        return outline.by_id.get(instruction.supplements_id)
    local = instruction.content.local
    return outline.find(local.number) if local and fold(local.book) == fold(code) else None
