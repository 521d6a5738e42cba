"""A junction's question and answers, in the words that the diagram, the walk-through and its log share."""

from typing import TYPE_CHECKING

from rulebook.languages.saying import later, say

if TYPE_CHECKING:  # the models import this module, and so every command does
    from rulebook.branches.flow import Junction

WHICH, NONE = later("Which applies?"), later("None of these")
YES_AND_NO = (later("Yes"), later("No"))


def question_of(junction: "Junction") -> str:
    return junction.question or (say(WHICH) if junction.is_decision else "")


def answers_to(junction: "Junction") -> list[str]:
    """One for each of its ways."""
    if junction.question:
        return [say(answer) for answer in YES_AND_NO]
    return [way.condition or say(NONE) for way in junction.ways] if junction.is_decision else [""]
