"""Which passages are headings, where the document does not mark them."""

from dataclasses import replace

from rulebook import limits
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.recognising.passages import Passage
from rulebook.importing.rule_numbers import division_rank, parts_of
from rulebook.importing.wording import (
    bare,
    ends_sentence,
    is_article_title,
    is_bold,
    is_deleted,
    looks_like_title,
    starts_small,
)


def find_headings(passages: list[Passage], manuscript: Manuscript) -> list[Passage]:
    """Gives each heading its title, and a passage of its own to one that has no number."""
    has_marked = sum(1 for passage in passages if passage.level) > 1
    if not has_marked and not any(passage.number for passage in passages):
        return [part for passage in passages for part in _split_at_titles(_titled(passage, None, False))]
    found: list[Passage] = []
    plain = [p for p in passages if p.number and not p.level]
    is_terse = sum(len(p.body) == 1 and looks_like_title(p.body[0].text) for p in plain) > 0.8 * len(plain)
    for passage, after in zip(passages, [*passages[1:], None], strict=True):
        trailing = _trailing_title(passage, after, has_marked)
        found.append(_titled(passage, after, is_terse))
        if trailing and after and after.roles and passage.kind in ("definition", "precondition", "purpose"):
            manuscript.note(trailing.place, "A label that only says what kind of rule follows.", bare(trailing.text))
        elif trailing:
            found.append(Passage(trailing.place, title=bare(trailing.text), kind="heading"))
    return found


def _trailing_title(passage: Passage, after: Passage | None, has_marked: bool) -> Block | None:
    blocks = passage.last_blocks
    if not (after and after.number and blocks) or passage.is_quoting:
        return None
    last, before = blocks[-1], blocks[-2] if len(blocks) > 1 else None
    if last.kind != "paragraph" or last.level or not looks_like_title(last.text, 8):
        return None
    if has_marked and not (is_bold(last.text) and not after.level) and not (passage.kind and after.roles):
        return None
    if before is None or (passage.level and len(blocks) == 2 and not passage.boxes):
        return None
    is_in_list = before.text.endswith(":") or (before.kind == "paragraph" and looks_like_title(before.text))
    return None if is_in_list and not passage.boxes else blocks.pop()


def _titled(passage: Passage, after: Passage | None, is_terse: bool) -> Passage:
    first = passage.body[0] if passage.body and passage.body[0].kind == "paragraph" else None
    number = passage.number
    if passage.cell:  # neither a label nor roles
        passage.title, passage.cell = (
            bare(passage.cell)[: limits.TITLE_CHARACTERS],
            passage.cell[limits.TITLE_CHARACTERS :],
        )
        if passage.cell:
            passage.body.insert(0, Block("paragraph", passage.place, passage.title + passage.cell))
            passage.title = ""
    elif passage.kind or passage.roles:
        pass
    elif number and number.scheme in ("division", "article") and not number.rest and not _is_titled_below(passage):
        if number.scheme == "division":  # "ANNEX A" has no other title
            passage.kind, passage.title, passage.number = "heading", number.text, replace(number, text="")
        elif not passage.body:
            passage.kind = "heading"
    elif first and (passage.level or number) and _is_title(first.text, passage, after, is_terse):
        passage.kind, passage.title = "heading", _title(first.text)
        del passage.body[0]
    elif passage.level and not passage.body:
        passage.kind = "heading"
    return passage


def _title(text: str) -> str:
    title = bare(text.replace("<br>", " "))
    return title[1:-1] if title[0] + title[-1] == "()" and title.count("(") == 1 else title


def _is_titled_below(passage: Passage) -> bool:
    number = passage.number
    if passage.level and number and number.scheme == "division" and division_rank(number.text) == 0:
        return False  # an annex often opens with a short line that is all its text
    return bool(passage.body) and passage.body[0].kind == "paragraph" and looks_like_title(passage.body[0].text)


def _is_title(text: str, passage: Passage, after: Passage | None, is_terse: bool) -> bool:
    number, others = passage.number, passage.body[1:]
    if not bare(text) or is_deleted(text) or "](image:" in text:
        return False
    if passage.level:  # some documents set whole clauses in a heading style
        return len(text) < 400 and not (ends_sentence(text) and len(text.split()) > 12)
    if not number:
        return False
    own = parts_of(number.text)
    has_sections = bool(after and after.number and parts_of(after.number.text)[: len(own)] == own)
    if number.scheme == "article" and has_sections and is_article_title(text):
        return True
    if number.scheme == "lettered" and " " in number.text and not is_bold(text):  # a paragraph of an article
        return False
    if not looks_like_title(text, 20 if has_sections or number.scheme == "division" else 12):
        return False
    if is_bold(text) or has_sections or number.scheme == "division":
        return True
    if others:
        return not (others[0].kind == "item" and starts_small(others[0].text))
    return after is not None and passage.is_serial and (bool(after.kind or after.roles) or not is_terse)


def _split_at_titles(passage: Passage) -> list[Passage]:
    """In a document with no numbers, a short line between sentences is a heading."""
    parts, blocks = [replace(passage, body=[], boxes=[])], passage.body
    for before, block, after in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        is_set_apart = (before is None or before.text.endswith(".")) and after and ends_sentence(after.text)
        if block.kind == "paragraph" and is_set_apart and looks_like_title(block.text, 8):
            parts.append(Passage(block.place, title=bare(block.text), kind="heading"))
        else:
            parts[-1].body.append(block)
    parts[-1].boxes = passage.boxes
    return parts
