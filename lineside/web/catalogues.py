"""The languages that the interface has a compiled catalogue for."""

from pathlib import Path
from typing import Any

from django.conf.locale import LANG_INFO


def catalogues_in(folder: Path) -> list[tuple[str, str]]:
    """Each code, with the language's own name for itself."""
    codes = sorted(path.parts[-3].lower().replace("_", "-") for path in folder.glob("*/LC_MESSAGES/django.mo"))
    return [(code, _own_name(code)) for code in codes]


def _own_name(code: str) -> str:
    known: Any = LANG_INFO.get(code, {})
    name = str(known.get("name_local", code))
    return name[:1].upper() + name[1:]
