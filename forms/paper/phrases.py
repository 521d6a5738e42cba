"""What paper says beside a form's wording. It follows the form's language, never the reader's: reprints are alike."""

from rulebook.languages.files import known_of


def phrases_in(language: str) -> dict[str, str]:
    """English, for a language whose file has none."""
    return dict(known_of(language, "forms.sheet") or known_of("en", "forms.sheet"))
