"""What every manuscript is checked for, whatever its format: the limits, and what its author should look at."""

import re
from dataclasses import replace
from datetime import date

from rulebook import limits
from rulebook.content import IMAGE_ADDRESS, ChangeMark, tidy_text
from rulebook.editing.images import content_type_of
from rulebook.importing.doubting.checking import empty_rules
from rulebook.importing.doubting.counting import repeats
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.stated.fields import at
from rulebook.importing.vocabulary import NO_ROLE
from rulebook.importing.wording import language_of
from rulebook.languages.figures import grouped
from rulebook.languages.retelling import joined, reason_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused

KEY = re.compile(r"~[\w-]{1,70}")
OUTSIDE_PICTURE = re.compile(r"!\[[^\]\n]{0,300}\]\((?!image:)[^)\n]{1,500}\)")


def vet(manuscript: Manuscript, filename: str) -> None:
    if not manuscript.rules:
        raise Refused(
            say(
                "%(filename)s holds no rules. Check that it is the right file, and that it has text.", filename=filename
            )
        )
    if len(manuscript.rules) > limits.RULES_IN_BOOK:
        raise Refused(
            say(
                "%(filename)s has %(count)s rules; the limit is %(limit)s a book.",
                filename=filename,
                count=grouped(len(manuscript.rules)),
                limit=grouped(limits.RULES_IN_BOOK),
            )
        )
    for rule in manuscript.rules:
        with at(rule.place):
            _tidy(rule)
            if rule.depth >= limits.DEPTH:
                raise Refused(say("This is nested more than %(limit)s deep.", limit=limits.DEPTH))
        _drop_placeholders(rule, manuscript)
    if not manuscript.act:  # most of its rules are the book's own
        _warn_of_faults(manuscript)
    _drop_unusable_pictures(manuscript)
    if "language" not in manuscript.book:
        language = language_of(" ".join(rule.content.text[:500] for rule in manuscript.rules[:500]))
        manuscript.book |= {"language": language} if language else {}


def _warn_of_faults(manuscript: Manuscript) -> None:
    for rule, doubt in empty_rules(manuscript.rules):
        manuscript.warn(doubt.place, doubt.message, " ".join([rule.content.number, *rule.content.roles]))
    for _, doubt in repeats(manuscript.rules):
        manuscript.warn(doubt.place, doubt.message, doubt.source)
    for rule in manuscript.rules:
        for picture in OUTSIDE_PICTURE.findall(rule.content.text):
            manuscript.warn(rule.place, say("This picture is not in the file. Upload it in the editor."), picture)


def _tidy(rule: Found) -> None:
    rule.content = rule.content.tidied()
    if rule.content.number.startswith("~"):
        raise Refused(say("A number cannot begin with “~”, which marks the address of a rule without a number."))
    rule.key = rule.key if KEY.fullmatch(rule.key) else ""
    notes: dict[date, str] = {}
    for mark in rule.changes:
        notes[mark.date] = f"{notes.get(mark.date, '')}\n\n{mark.note}"
    rule.changes = tuple(ChangeMark(day, tidy_text(notes[day])) for day in sorted(notes))
    if any(len(mark.note) > limits.RULE_CHARACTERS for mark in rule.changes):
        raise Refused(
            say(
                "A change box of %(name)s has more than %(limit)s characters.",
                name=rule.content.name,
                limit=grouped(limits.RULE_CHARACTERS),
            )
        )


def _drop_placeholders(rule: Found, manuscript: Manuscript) -> None:
    """Taken for a role, "n/a" would hide the rule from every real one."""
    roles = () if rule.key else rule.content.roles  # our own exports say what they mean
    if empty := [name for name in roles if name.lower() in NO_ROLE or not any(map(str.isalnum, name))]:
        manuscript.note(rule.place, say("This names no role."), ", ".join(empty))
        rule.content = replace(rule.content, roles=tuple(name for name in roles if name not in empty))


def _drop_unusable_pictures(manuscript: Manuscript) -> None:
    shown_by = {digest: rule for rule in manuscript.rules for digest in IMAGE_ADDRESS.findall(rule.content.text)}
    for digest, picture in list(manuscript.images.items()):
        try:
            if digest not in shown_by:
                manuscript.note("the file", say("A picture that stands in no rule was left out."))
                del manuscript.images[digest]
            else:
                content_type_of(picture)
        except Refused as refusal:
            manuscript.warn(shown_by[digest].place, joined([say("A picture was left out."), reason_of(refusal)]))
            del manuscript.images[digest]
