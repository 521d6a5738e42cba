"""What Lineside knows of each language: one file in fixtures/languages, named by the language's code."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import yaml
from django.conf import settings

# Every value stays text, so that "no" and "on" are words.
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


@cache
def languages() -> Mapping[str, Mapping[str, Any]]:
    paths = sorted((settings.FIXTURES_DIR / "languages").glob("*.yaml"))
    return {path.stem: yaml.load(path.read_text("utf-8"), LOADER) for path in paths}


def in_any_language(key: str, part: str = "") -> frozenset[str]:
    """The words of that key, or of one part of it, in all the files together. Books quote other languages."""
    found = (language[key] for language in languages().values() if key in language)
    return frozenset(word for words in found for word in (words.get(part, ()) if part else words))
