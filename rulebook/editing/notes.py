"""What to say of a note that is missing or too long. Each is a whole sentence, as other languages need."""

from rulebook import limits
from rulebook.languages.figures import grouped
from rulebook.languages.saying import later, say

MISSING = {
    "comment": later("Write the comment."),
    "answer": later("Write the answer."),
    "changes that you ask for": later("Write the changes that you ask for."),
    "reason why the error may stand": later("Write the reason why the error may stand."),
    "reason for the retirement": later("Write the reason for the retirement."),
    "reason for calling it off": later("Write the reason for calling it off."),
    "reason for the withdrawal": later("Write the reason for the withdrawal."),
    "reason for your proposal": later("Write the reason for your proposal."),
    "reason for declining": later("Write the reason for declining."),
    "reason why the translation needs no change": later("Write the reason why the translation needs no change."),
    "reason why it does not apply": later("Write the reason why it does not apply."),
    "reason why the rule needs no change": later("Write the reason why the rule needs no change."),
    "reason for removing the link": later("Write the reason for removing the link."),
}
TOO_LONG = {
    "reason": later("The reason has %(count)s characters; the limit is %(limit)s."),
    "summary": later("The summary has %(count)s characters; the limit is %(limit)s."),
    "note": later("The note has %(count)s characters; the limit is %(limit)s."),
    "comment": later("The comment has %(count)s characters; the limit is %(limit)s."),
    "answer": later("The answer has %(count)s characters; the limit is %(limit)s."),
    "changes that you ask for": later("The changes that you ask for has %(count)s characters; the limit is %(limit)s."),
    "reason why the error may stand": later(
        "The reason why the error may stand has %(count)s characters; the limit is %(limit)s."
    ),
    "reason for the retirement": later(
        "The reason for the retirement has %(count)s characters; the limit is %(limit)s."
    ),
    "reason for calling it off": later(
        "The reason for calling it off has %(count)s characters; the limit is %(limit)s."
    ),
    "reason for the withdrawal": later(
        "The reason for the withdrawal has %(count)s characters; the limit is %(limit)s."
    ),
    "reason for your proposal": later("The reason for your proposal has %(count)s characters; the limit is %(limit)s."),
    "reason for declining": later("The reason for declining has %(count)s characters; the limit is %(limit)s."),
    "reason why the translation needs no change": later(
        "The reason why the translation needs no change has %(count)s characters; the limit is %(limit)s."
    ),
    "reason why it does not apply": later(
        "The reason why it does not apply has %(count)s characters; the limit is %(limit)s."
    ),
    "reason why the rule needs no change": later(
        "The reason why the rule needs no change has %(count)s characters; the limit is %(limit)s."
    ),
    "reason for removing the link": later(
        "The reason for removing the link has %(count)s characters; the limit is %(limit)s."
    ),
}


def ask_for(what: str) -> str:
    return say(MISSING[what]) if what in MISSING else f"Write the {what}."


def too_long(what: str, count: int) -> str:
    sentence = TOO_LONG.get(what, f"The {what} has %(count)s characters; the limit is %(limit)s.")
    return say(sentence, count=grouped(count), limit=grouped(limits.NOTE_CHARACTERS))
