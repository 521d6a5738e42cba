"""A document's formatted words, written as rule text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from urllib.parse import quote

from rulebook.content import CONTROL_CHARACTERS
from rulebook.files.cells import SCRIPTS
from rulebook.importing.blocks import Block
from rulebook.text.escaping import SPECIAL, escape_text
from rulebook.text.inline import parse_inline
from rulebook.text.runs import Run, joined

MARKS = {"s": "~~", "strong": "**", "em": "*"}
TAGS = {"s": "s", "strong": "b", "em": "i", "u": "u", "sub": "sub", "sup": "sup"}  # from the outside in
INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st"})
FOLLOWABLE = re.compile(r"(?i:https?://|mailto:|tel:).|/[^/]")
MOST_TITLE_RUNS = 200
GAP = re.compile(r"[ \t\n]{2,}|\t")


def tidy_runs(runs: Iterable[Run]) -> tuple[Run, ...]:
    """With single spaces, none at the ends, and each space set only as both of its neighbours are."""
    tidy: list[Run] = []
    gap = ""
    for run in joined(runs):
        text = CONTROL_CHARACTERS.sub(" ", run.text)
        words = text.strip(" \t\n")
        if not run.image:
            gap += text[: text.find(words)] if words else text
        if words or run.image:
            if gap and tidy:
                shared = tuple(style for style in run.styles if style in tidy[-1].styles)
                tidy.append(Run(_one_gap(gap), shared, run.href if run.href == tidy[-1].href else ""))
            tidy.append(run._replace(text=GAP.sub(lambda found: _one_gap(found[0]), words)))
            gap = "" if run.image else text[len(text.rstrip(" \t\n")) :]
    return joined(tidy)


def inline_markdown(runs: Iterable[Run]) -> str:
    """With the usual marks where they read back as meant; otherwise, as inside a word, with tags."""
    tidy = tidy_runs(runs)
    if len(tidy) == 1 and tidy[0] == Run(tidy[0].text) and "\n" not in tidy[0].text:
        return escape_text(tidy[0].text)
    written = spelt_runs(tidy, strictly=False)
    if tidy_runs(parse_inline(written)) != tidy:
        written = spelt_runs(tidy, strictly=True)
    return f"\\{written}" if re.match(r"#+ |> |[*+] ", written) else written


def title_markdown(runs: Sequence[Run]) -> str:
    """A title has no formatting, but keeps what would change its sense if lost: m² is not m2."""
    return inline_markdown(
        Run(title_words([run]).replace("\n", " "), ("s",) if "s" in run.styles else (), "", run.image) for run in runs
    )


def title_words(runs: Iterable[Run]) -> str:
    """Plain words, with raised and lowered figures as such."""
    written = ""
    for run in runs:
        styles = SCRIPTS.keys() & run.styles if re.fullmatch(r"[\d+ -]+", run.text) else set()
        written += run.text.translate(SCRIPTS[max(styles)]) if styles else run.text
    return written


def prose_markdown(runs: Iterable[Run], *, keeps_underline: bool = False) -> str:
    """For other people's documents, where a paragraph underlined throughout is a heading of sorts."""
    tidy = tidy_runs(run._replace(text=run.text.translate(INVISIBLE).translate(LIGATURES)) for run in runs)
    if not keeps_underline and all("u" in run.styles for run in tidy):
        return inline_markdown(restyled(run, {*run.styles, "strong"} - {"u"}) for run in tidy)
    return inline_markdown(tidy)


def line_starts(markdown: str) -> list[int]:
    """Where the words after each of its line breaks begin."""
    return [found.end() for found in re.finditer(r"\\.|`[^`]*`|<br>", markdown) if found[0] == "<br>"]


def title_line_starts(runs: Sequence[Run]) -> list[int]:
    """The same for a title, in which a line break has become a space."""
    whole = title_markdown(runs)
    heads = (title_markdown(runs[:at]) for at, run in enumerate(runs[:MOST_TITLE_RUNS]) if run.text == "\n")
    return sorted({len(head) + 1 for head in heads if head and whole.startswith(f"{head} ")})


def pattern_of(line: str) -> str:
    """What a header or footer has in common from page to page."""
    return re.sub(r"\d+", "#", line)


def furniture_lines(words: str) -> list[str]:
    """A header's or footer's lines, each once, as `Document.furniture` holds them."""
    return list(dict.fromkeys(pattern_of(line.strip()) for line in words.splitlines() if line.strip()))


def restyled(run: Run, styles: Iterable[str]) -> Run:
    return run._replace(styles=tuple(sorted(styles)))


def link_address(address: str) -> str:
    """Empty unless a reader could follow it."""
    address = address.strip()
    if len(address) > 1500 or not FOLLOWABLE.match(address):
        return ""
    return re.sub(r"[\s()<>\\|*`]", lambda found: quote(found[0]), address)


def blocks_as_markdown(blocks: Iterable[Block]) -> str:
    written = ""
    after_item = False
    for block in blocks:
        is_item = block.kind == "item"
        if block.kind == "table":
            text = table_as_markdown(block.rows)
        elif block.kind == "heading":
            text = f"### {block.marker} {block.text}" if block.marker else f"### {block.text}"
        else:
            text = "  " * block.level + f"{block.marker} {block.text}".strip()
        written += ("\n" if is_item and after_item else "\n\n") + text
        after_item = is_item
    return written.strip("\n")


def table_as_markdown(rows: Sequence[Sequence[str]], dividers: Sequence[str] = ()) -> str:
    """The first row is the header."""
    width = max(map(len, rows))
    cells = [[re.sub(r"\s*\n\s*", "<br>", _piped(cell.strip())) for cell in row] for row in rows]
    cells.insert(1, [*dividers, *["---"] * (width - len(dividers))])
    return "\n".join(f"| {' | '.join([*row, *[''] * (width - len(row))])} |" for row in cells)


def _piped(cell: str) -> str:
    return re.sub(r"\\.|\|", lambda found: r"\|" if found[0] == "|" else found[0], cell)


def _one_gap(gap: str) -> str:
    return "\n" * gap.count("\n") or " "


def spelt_runs(runs: Sequence[Run], *, strictly: bool) -> str:
    written = ""
    for href, alike in groupby(runs, lambda run: run.href):
        label = "".join(_styled(list(alike), tuple(TAGS), strictly))
        if href and written.endswith("!"):
            written = written[:-1] + r"\!"
        written += f"[{label}]({href})" if href else label
    return written


def _styled(runs: list[Run], styles: tuple[str, ...], strictly: bool) -> Iterator[str]:
    if not styles:
        yield from (_literal(run, strictly) for run in runs)
        return
    style = styles[0]
    for is_set, alike in groupby(runs, lambda run: style in run.styles):
        inner = "".join(_styled(list(alike), styles[1:], strictly))
        if not is_set:
            yield inner
        elif style in MARKS and not strictly:
            yield MARKS[style] + inner + MARKS[style]
        else:
            yield f"<{TAGS[style]}>{inner}</{TAGS[style]}>"


def _literal(run: Run, strictly: bool) -> str:
    if "code" in run.styles and not run.image and not {"`", "\n", "|"} & set(run.text):
        return f"`{run.text}`"
    text = SPECIAL.sub(r"\\\g<0>", run.text) if strictly or "\\" in run.text else run.text
    return f"![{text}](image:{run.image})" if run.image else text.replace("\n", "<br>")
