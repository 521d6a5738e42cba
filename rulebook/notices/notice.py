"""A notice that has been written, and its Markdown."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rulebook.text.escaping import escape_markup


class Step(NamedTuple):
    sentence: str
    wording: str = ""  # Markdown


@dataclass
class Item:
    """All that happens to one rule."""

    sentence: str
    steps: list[Step] = field(default_factory=list)


@dataclass
class Notice:
    language: str  # of its own sentences
    heading: str
    preamble: list[str]
    items: list[Item]

    @property
    def markdown(self) -> str:
        """New wording is quoted line by line, so none of it can be taken for an instruction."""
        parts = [f"# {self.heading}", *map(escape_markup, self.preamble)]
        for number, item in enumerate(self.items, 1):
            parts.append(f"{number}\\. {escape_markup(item.sentence)}")
            for sentence, wording in item.steps:
                parts.append(f"- **{escape_markup(sentence)}**")
                if wording:
                    parts.append("\n".join(f"> {line}".rstrip() for line in wording.split("\n")))
        return "\n\n".join(parts) + "\n"
