"""The role name with which an author says that a rule is for all staff."""

from rulebook.languages.files import known_of


def everyone_in(language: str) -> str:
    """It is printed in the book, so it is in the book's language."""
    return str((known_of(language, "everyone") or ["all"])[0]).capitalize()
