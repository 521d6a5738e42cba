"""The one function that turns rule text into HTML."""

from collections.abc import Callable, Sequence

import markdown
import nh3

from rulebook.text.links import Linker


def render_text(text: str, *, linkers: Sequence[Linker] = (), image_url: Callable[[str], str] | None = None) -> str:
    return nh3.clean(markdown.markdown(text, extensions=["tables"]))
