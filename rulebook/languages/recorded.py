"""What Lineside itself wrote on the record, as a reader is shown it.

The record is kept in English, and much of it is sealed. A line is translated only if all of it is one of these
sentences; anything else was typed by someone, and is shown as typed. A sentence stays here after the code stops
writing it, since older records still hold it.
"""

import re
from functools import cache

from rulebook.languages.saying import later, say, say_many

OF_RULES = (
    later("Kept this draft's version over the published one."),
    later("Took the published version."),
    later("Merged with the published version."),
    later("Dropped with the edition that was withdrawn."),
    later("The draft was discarded."),
    later("Changed the roles."),
    later("Changed the kind."),
    later("Took the role that the import offered."),
    later("Restored."),
    later("Numbered."),
    later("Pasted."),
    later("Imported from %(file)s."),
    later("Joined %(first)s to %(second)s."),
    later("Split %(number)s."),
    later("%(first)s is now %(second)s."),
    later("Renumbered in order, around %(rule)s."),
    later("Made “%(title)s” a heading."),
    later("Replaced “%(term)s” with “%(replacement)s”."),
    later("Restored the save of %(moment)s UTC."),
    later("Proposed by %(account)s: %(reason)s"),
    later("Carried in from the urgent amendment %(edition)s."),
    later("Took in the urgent amendment %(edition)s."),
)
OF_EDITIONS = (
    later("Imported from a file."),
    later("Published from the command line without review."),
    later("Approved by one of its writers: this book is set not to need a second person."),
    later("Accepted: %(finding)s Reason: %(reason)s"),
    later("The edition was changed after its approval."),
    later("The book now needs a second person to approve."),
    later("%(edition)s was withdrawn from under it."),
    later("%(edition)s was published in the meantime."),
    later("%(edition)s, approved by %(account)s, changed no rule here. The digest was %(digest)s."),
    later("%(edition)s, approved by %(account)s, changed %(rules)s here. The digest was %(digest)s."),
    later("%(edition)s, published without review, changed no rule here. The digest was %(digest)s."),
    later("%(edition)s, published without review, changed %(rules)s here. The digest was %(digest)s."),
    later("Ended early."),
    later("Ended early. %(reason)s"),
)
OF_LINKS = (
    later("Paired by number."),
    later("Translated."),
    later("The rule was amended."),
    later("The rule was amended. %(recorded)s"),
)
OF_FORMS = (
    later("command line"),
    later("Built in"),
    later("The form that was to end it never reached the driver."),
    later("Used before the backup made at %(moment)s was restored, and not in it."),
    later("%(name)s stops this train, and this form does not end it. The train may not move."),
    later("This contradicts %(name)s about %(topic)s: “%(ours)s” here, “%(theirs)s” there."),
    later("%(field)s: %(value)s is unusual. It is seldom above %(usual)s."),
    later("The form is dated %(day)s, and today is %(today)s."),
    later("%(field)s: %(time)s on %(day)s has not come yet. If you mean last night, give yesterday’s date."),
    later("%(field)s: %(time)s on %(day)s has not come yet."),
    later("%(field)s: %(time)s on %(day)s is more than %(minutes)s minutes ago."),
    later("%(form)s was never read back or handed over, so the driver may never have had it."),
    later(
        "%(form)s was never read back or handed over, so the driver may never have had it. "
        "It will not have ended %(ended)s."
    ),
    later("The driver has %(form)s, and goes by it until told otherwise."),
)
SENTENCES = (*OF_RULES, *OF_EDITIONS, *OF_LINKS, *OF_FORMS)
# These could be typed too, so they are recognised only where nobody types.
OF_SUBMISSIONS = (later("Written by %(names)s."),)
OF_LETTERS = (later("Reminder"), later("Invitation"), later("%(book)s %(edition)s withdrawn"))

NUMBER = r"(?=\S*\d)\S+"  # so that "Split for clarity." is left to its author
VALUES = {"first": NUMBER, "second": NUMBER, "number": NUMBER, "account": r"\S+", "file": r".+\.\w{2,8}"}
WITH_OPEN_COMMENTS = re.compile(r"Approved with (\d{1,9}) comments? still open: (.*)")
LONGEST = 1000  # characters. A longer line is someone's own, and would be slow to match.


def say_recorded(text: str, sentences: tuple[str, ...] = SENTENCES) -> str:
    return "\n".join(_say_line(line, sentences) for line in text.split("\n"))


def _say_line(line: str, sentences: tuple[str, ...]) -> str:
    if found := WITH_OPEN_COMMENTS.fullmatch(line):
        return say_many(
            "Approved with %(count)s comment still open: %(reason)s",
            "Approved with %(count)s comments still open: %(reason)s",
            int(found[1]),
            reason=found[2],
        )
    for sentence in sentences if len(line) <= LONGEST else ():
        pieces, pattern = _parsed(sentence)
        if all(piece in line for piece in pieces) and (found := pattern.fullmatch(line)):
            values = found.groupdict()
            if "recorded" in values:
                values["recorded"] = say_recorded(values["recorded"], OF_RULES)
            return say(sentence, **values)
    return line


@cache
def _parsed(sentence: str) -> tuple[list[str], re.Pattern[str]]:
    """Its fixed pieces, and a pattern in which each value ends where the next piece first stands."""
    parts = re.split(r"%\((\w+)\)s", sentence)
    pieces, names = parts[::2], parts[1::2]
    steps = [
        f"(?P<{name}>{VALUES.get(name, '.+?')}){re.escape(piece)}"
        for name, piece in zip(names, pieces[1:], strict=True)
    ]
    settled = "".join(f"(?>{step})" for step in steps[:-1])
    return pieces, re.compile(re.escape(pieces[0]) + settled + "".join(steps[-1:]))
