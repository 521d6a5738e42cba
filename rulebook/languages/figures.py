"""Large numbers in a sentence. To an Italian, a Dane or a German, 1,500 is one and a half."""

from rulebook.languages.saying import say


def grouped(number: int) -> str:
    """A value for `say`, with the reader's mark between the thousands."""
    if abs(number) < 1000:
        return str(number)
    thousands = grouped(int(number / 1000))
    # Translators: a whole number such as 12,500. Put your language's mark for thousands in place of the comma.
    return say("%(thousands)s,%(units)s", thousands=thousands, units=f"{abs(number) % 1000:03}")
