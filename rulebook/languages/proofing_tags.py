"""The language in which Word checks spelling and divides words, which it wants with a country."""

import locale


def proofing_tag(language: str) -> str:
    """da gives da-DK. A tag that has its country, or that is not known, stays as it is."""
    if language == "en":
        return "en-GB"
    usual = locale.locale_alias.get(language, "").partition(".")[0].replace("_", "-")
    return usual if usual.startswith(f"{language}-") else language
