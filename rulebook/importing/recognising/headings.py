"""Which passages are headings, where the document does not mark them."""

import re
from collections import Counter
from dataclasses import replace

from rulebook import limits
from rulebook.content import fold
from rulebook.importing.blocks import ASIDES, Block, Doubt
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.number_paths import is_first, position_of
from rulebook.importing.profiles.profile import SIDE_HEADINGS
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.passages import Passage, heading_of
from rulebook.importing.rule_numbers import DIVISIONS
from rulebook.importing.vocabulary import BACK_MATTER, UNFINISHED, any_of, words
from rulebook.importing.wording import (
    OBLIGES,
    bare,
    ends_sentence,
    is_article_title,
    is_bold,
    is_deleted,
    looks_like_title,
    starts_small,
)
from rulebook.languages.saying import say

# "Never ride…", and "Use the steps", but not "Using the steps".
ORDER = re.compile(rf"(?:{any_of(words('forbids'))})\b|[a-z]+(?<!ing) (?:{any_of(words('after_an_order'))}) ")
CAPTION_ABOVE = re.compile(r"（([^（）。]{1,60})）")  # an article's title, in Japanese law
TITLED = ("module", "roman", "letter", *DIVISIONS)


def find_headings(passages: list[Passage], settling: Settling, manuscript: Manuscript) -> list[Passage]:
    """Gives each heading its title, and a passage of its own to one that has no number."""
    has_marked = sum(1 for passage in passages if passage.level) > 1
    if not has_marked and not any(passage.number for passage in passages):
        settling.names("side_headings", ())
        return [part for passage in passages for part in _split_at_titles(_titled(passage, None, False))]
    passages = _with_titles_below(passages)
    pairs = list(zip(passages, [*passages[1:], None], strict=True))
    trailing = {passage: block for passage, after in pairs if (block := _trailing_title(passage, after, has_marked))}
    settings = settling.names("side_headings", _side_heading_settings(trailing, passages))
    plain = [p for p in passages if p.number and not p.level]
    is_terse = sum(len(p.body) == 1 and looks_like_title(p.body[0].text) for p in plain) > 0.8 * len(plain)
    found: list[Passage] = []
    for passage, after in pairs:
        title = passage.last_blocks.pop() if passage in trailing and _setting(trailing[passage]) in settings else None
        if (
            after
            and after.family == "article"
            and passage.body
            and (above := CAPTION_ABOVE.fullmatch(passage.body[-1].text))
        ):
            after.title, passage.body = above[1], passage.body[:-1]
        found.append(_titled(passage, after, is_terse))
        if title and after and after.roles and passage.kind in ("definition", "precondition", "purpose"):
            manuscript.note(title.place, say("A label that only says what kind of rule follows."), bare(title.text))
        elif title:
            found.append(heading_of(title))
            if (
                len(trailing) == 1
                and passage.parts[:-1]
                and after
                and after.parts[:-1] == passage.parts[:-1]
                and not after.is_serial
            ):
                message = say("This was taken for a heading. It may be the last line of the rule before it.")
                found[-1].doubts.append(Doubt("heading", title.place, message, bare(title.text)))
    return [*found[:-1], *_split_at_back_matter(found[-1])]


def _with_titles_below(passages: list[Passage]) -> list[Passage]:
    """Where headings are only "Appendix A", and most have a single heading under them, that is their title."""
    titles: dict[Passage, Passage | None] = {}
    for passage, below, after in zip(passages, [*passages[1:], None], [*passages[2:], None, None], strict=False):
        if (
            passage.family in (*DIVISIONS, "article")
            and not passage.boxes
            and not (passage.number and passage.number.rest)
        ):
            is_alone = below and (not after or after.number or min(after.level, below.level) <= passage.level)
            titles[passage] = (
                below if is_alone and below and below.level and not (below.number or passage.body) else None
            )
    votes = Counter[str]()
    for passage, title in titles.items():
        votes[passage.family] += 1 if title else -1
    if sum(votes.values()) <= 0:
        titles = {passage: title for passage, title in titles.items() if votes[passage.family] > 1}
    for passage, title in titles.items():
        if title and passage.piece and passage.number:
            passage.body, passage.boxes, passage.level = title.body, title.boxes, passage.level or title.level
            passage.piece.number = replace(passage.number, rest=title.first_words)
            passage.comments += title.comments
            passage.doubts += title.doubts
    joined = set(titles.values())
    return [passage for passage in passages if passage not in joined]


def _setting(block: Block) -> str:
    return "bold" if is_bold(block.text) else "plain"


def _is_title_line(block: Block) -> bool:
    """A short order is stressed as a title is."""
    if block.kind != "paragraph" or block.level or block.look.style in ASIDES or not looks_like_title(block.text, 8):
        return False
    line = bare(block.text).lower()
    return not (OBLIGES.search(line) or ORDER.match(line))


def _trailing_title(passage: Passage, after: Passage | None, has_marked: bool) -> Block | None:
    blocks = passage.last_blocks
    if not (after and after.number and len(blocks) > 1) or passage.is_quoting or not _is_title_line(blocks[-1]):
        return None
    last, before = blocks[-1], blocks[-2]
    if has_marked and not (is_bold(last.text) and not after.level) and not (passage.kind and after.roles):
        return None
    if after.family == "paragraph" or (passage.level and len(blocks) == 2 and not passage.boxes):
        return None
    is_in_list = before.text.endswith(":") or (before.kind == "paragraph" and looks_like_title(before.text))
    return None if is_in_list and not passage.boxes else last


def _side_heading_settings(trailing: dict[Passage, Block], passages: list[Passage]) -> list[str]:
    """Lines that are set alike are headings if they mostly stand right before a number."""
    before_numbers = Counter(map(_setting, trailing.values()))
    if not before_numbers:
        return []
    anywhere = Counter(
        _setting(block) for passage in passages[1:] for block in passage.body[1:] if _is_title_line(block)
    )
    if before_numbers["plain"] == 1 and not any(passage.is_serial or passage.kind for passage in passages):
        del before_numbers["plain"]  # one such line is no house style
    return [setting for setting in SIDE_HEADINGS if before_numbers[setting] * 3 > anywhere[setting]]


def _titled(passage: Passage, after: Passage | None, is_terse: bool) -> Passage:
    first, number = passage.first_words, passage.number
    if passage.cell:  # neither a label nor roles
        if len(passage.cell) > limits.TITLE_CHARACTERS:
            passage.body.insert(0, Block("paragraph", passage.place, passage.cell, origin=passage.origin))
        else:
            passage.title = bare(passage.cell)
    elif passage.kind or passage.roles or passage.title:
        pass
    elif number and passage.family in (*DIVISIONS, "article") and not number.rest and not _is_titled_below(passage):
        if passage.family != "article" or not passage.body:
            passage.kind = "heading"
        if passage.family == "annex" and not passage.heads(after):  # "ANNEX A" has no other title
            passage.title, passage.piece = number.text, passage.piece and replace(passage.piece, name="")
    elif first and (passage.level or number) and _is_title(first, passage, after, is_terse):
        passage.kind, passage.title = "heading", _title(first)
        del passage.body[0]
    elif (passage.level or passage.family == "module") and not passage.body:
        passage.kind = "heading"
    return passage


def _title(text: str) -> str:
    title = bare(text.replace("<br>", " "))
    return title[1:-1] if title[0] + title[-1] == "()" and title.count("(") == 1 else title


def _is_titled_below(passage: Passage) -> bool:
    if passage.level and passage.family == "annex":
        return False  # an annex often opens with a short line that is all its text
    return looks_like_title(passage.first_words, 20)


def _is_title(text: str, passage: Passage, after: Passage | None, is_terse: bool) -> bool:
    others, family = passage.body[1:], passage.family
    if not bare(text) or is_deleted(text) or "](image:" in text or len(bare(text)) > limits.TITLE_CHARACTERS:
        return False
    if passage.level:  # some documents set whole clauses in a heading style
        return len(text) < 400 and not (ends_sentence(text) and len(text.split()) > 12)
    if text.rsplit(" ", 1)[-1] in UNFINISHED and not is_bold(text) and others:
        return False
    has_sections = passage.heads(after)
    is_first_paragraph = after and after.family == "paragraph" and not others and not _is_first(after)
    if family == "article" and has_sections and not is_first_paragraph and is_article_title(text):
        return True
    if family == "paragraph" and not is_bold(text):
        return False
    if not looks_like_title(text, 20 if has_sections or family in TITLED else 12):
        return False
    if is_bold(text) or has_sections or family in TITLED:
        return True
    if others:
        return not (others[0].kind == "item" and starts_small(others[0].text))
    is_chapter = family in ("whole", "serial") or (after is not None and passage.is_serial)
    return after is not None and is_chapter and (bool(after.kind or after.roles) or not is_terse)


def _is_first(paragraph: Passage) -> bool:
    return bool(paragraph.number and is_first(position_of(paragraph.number).path))


def _split_at_back_matter(passage: Passage) -> list[Passage]:
    """A glossary and the like are no part of the last rule."""
    parts, blocks = [passage], passage.body
    starts = [
        i for i, block in enumerate(blocks[:-1]) if i and len(block.text) < 40 and fold(bare(block.text)) in BACK_MATTER
    ]
    for start, end in zip(starts, [*starts[1:], len(blocks)], strict=False):
        parts.append(heading_of(blocks[start]))
        parts[-1].body = blocks[start + 1 : end]
    passage.body = blocks[: starts[0]] if starts else blocks
    return parts


def _split_at_titles(passage: Passage) -> list[Passage]:
    """In a document with no numbers, a short line between sentences is a heading."""
    parts, blocks = [replace(passage, body=[], boxes=[])], passage.body
    for before, block, after in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        is_set_apart = (before is None or before.text.endswith(".")) and after and ends_sentence(after.text)
        if is_set_apart and _is_title_line(block):
            parts.append(heading_of(block))
        else:
            parts[-1].body.append(block)
    parts[-1].boxes = passage.boxes
    return parts
