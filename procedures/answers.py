"""A junction's question and answers, in the words that the diagram, the walk-through and its log share."""

from django.utils.translation import gettext as _

from rulebook.branches.flow import Junction


def question_of(junction: Junction) -> str:
    return junction.question or (_("Which applies?") if junction.is_decision else "")


def answers_to(junction: Junction) -> list[str]:
    """One for each of its ways."""
    if junction.question:
        return [_("Yes"), _("No")]
    return [way.condition or _("None of these") for way in junction.ways] if junction.is_decision else [""]
