"""What every manuscript is checked for, whatever its format: the limits, and what its author should look at."""

import re
from dataclasses import replace
from datetime import date

from rulebook import limits
from rulebook.content import IMAGE_ADDRESS, TITLED_KINDS, ChangeMark, tidy_text
from rulebook.editing.images import content_type_of
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.stated.fields import at
from rulebook.importing.vocabulary import NO_ROLE
from rulebook.importing.wording import language_of
from rulebook.refusals import Refused

KEY = re.compile(r"~[\w-]{1,70}")
OUTSIDE_PICTURE = re.compile(r"!\[[^\]\n]{0,300}\]\((?!image:)[^)\n]{1,500}\)")


def vet(manuscript: Manuscript, filename: str) -> None:
    if not manuscript.rules:
        raise Refused(f"{filename} holds no rules. Check that it is the right file, and that it has text.")
    if len(manuscript.rules) > limits.RULES_IN_BOOK:
        raise Refused(f"{filename} has {len(manuscript.rules):,} rules; the limit is {limits.RULES_IN_BOOK:,} a book.")
    parents = {rule.parent for rule in manuscript.rules}
    first_with: dict[str, Found] = {}
    for rule in manuscript.rules:
        with at(rule.place):
            _tidy(rule)
        _drop_placeholders(rule, manuscript)
        content = rule.content
        if manuscript.act:  # most of its rules are the book's own
            continue
        if not (content.text or content.title or content.deleted or content.kind in TITLED_KINDS or rule in parents):
            manuscript.warn(
                rule.place, f"{content.number or 'This rule'} has no text.", " ".join([content.number, *content.roles])
            )
        if (
            content.number
            and not content.deleted
            and (first := first_with.setdefault(content.number, rule)) is not rule
        ):
            message = f"The number {content.number} is used again; it first stands at {first.place}."
            manuscript.warn(rule.place, message, content.title or content.text[:200])
        for picture in OUTSIDE_PICTURE.findall(content.text):
            manuscript.warn(rule.place, "This picture is not in the file. Upload it in the editor.", picture)
    _drop_unusable_pictures(manuscript)
    if "language" not in manuscript.book:
        language = language_of(" ".join(rule.content.text[:500] for rule in manuscript.rules[:500]))
        manuscript.book |= {"language": language} if language else {}


def _tidy(rule: Found) -> None:
    rule.content = rule.content.tidied()
    if rule.content.number.startswith("~"):
        raise Refused("A number cannot begin with “~”, which marks the address of a rule without a number.")
    rule.key = rule.key if KEY.fullmatch(rule.key) else ""
    notes: dict[date, str] = {}
    for mark in rule.changes:
        notes[mark.date] = f"{notes.get(mark.date, '')}\n\n{mark.note}"
    rule.changes = tuple(ChangeMark(day, tidy_text(notes[day])) for day in sorted(notes))
    if any(len(mark.note) > limits.RULE_CHARACTERS for mark in rule.changes):
        raise Refused(f"A change box of {rule.content.name} has more than {limits.RULE_CHARACTERS:,} characters.")


def _drop_placeholders(rule: Found, manuscript: Manuscript) -> None:
    """Taken for a role, "n/a" would hide the rule from every real one."""
    roles = () if rule.key else rule.content.roles  # our own exports say what they mean
    if empty := [name for name in roles if name.lower() in NO_ROLE or not any(map(str.isalnum, name))]:
        manuscript.note(rule.place, "This names no role.", ", ".join(empty))
        rule.content = replace(rule.content, roles=tuple(name for name in roles if name not in empty))


def _drop_unusable_pictures(manuscript: Manuscript) -> None:
    shown_by = {digest: rule for rule in manuscript.rules for digest in IMAGE_ADDRESS.findall(rule.content.text)}
    for digest, picture in list(manuscript.images.items()):
        try:
            if digest not in shown_by:
                manuscript.note("the file", "A picture that stands in no rule was left out.")
                del manuscript.images[digest]
            else:
                content_type_of(picture)
        except Refused as refusal:
            manuscript.warn(shown_by[digest].place, f"A picture was left out. {refusal}")
            del manuscript.images[digest]
