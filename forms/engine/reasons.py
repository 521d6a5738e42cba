"""What our built-in definitions say to the person at the screen, and not on the form, marked for the catalogues."""

from rulebook.languages.saying import later, say

REASONS = (
    later("A train that carries passengers may not move backwards."),
    later("All five checks come before the authority."),
    later("Give a kilometre or a signal."),
    later("The train stands in one place."),
    later("The form must order something."),
    later("Only on an inner or intermediate departure route (A2.route) may A2 stand alone."),
    later("Extra lines take their letters in order."),
    later("A broadcast has one scenario."),
    later("Purpose a) or b) calls for a Stop Marker."),
    later("With only c) or d) it is a Location Marker."),
    later("Say what the marker is for."),
    later("The highest of the three counts."),
    later("A margin of more than 10 m needs a written safety reason."),
    later("Name one end of authority."),
    later("The train moves in one mode."),
    later("Say where it applies."),
)
TOPICS = (
    # Translators: follows "This contradicts … about".
    later("the direction"),
    # Translators: follows "This contradicts … about".
    later("where the backwards movement ends"),
    # Translators: follows "This contradicts … about".
    later("running on sight"),
    # Translators: follows "This contradicts … about".
    later("the end of authority to pass"),
    # Translators: follows "This contradicts … about".
    later("the mode"),
    # Translators: follows "This contradicts … about".
    later("the speed there"),
)
ANSWERS = (
    # Translators: a direction, or whether running on sight applies.
    later("backwards"),
    # Translators: a direction, or whether running on sight applies.
    later("exempt"),
    # Translators: a direction, or whether running on sight applies.
    later("forwards"),
    # Translators: a direction, or whether running on sight applies.
    later("required"),
)


def in_readers_language(text: str) -> str:
    """An operator's own words, and whatever was typed, stay as they are."""
    return say(text) if text in (*REASONS, *TOPICS, *ANSWERS) else text
