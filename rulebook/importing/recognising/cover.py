"""What a document says of itself before its first rule: its title, its edition and the day it applies from."""

import re
from datetime import date

from rulebook.dates import parse_date
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.numbering.levels import HEADINGS
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.passages import Passage, heading_of
from rulebook.importing.vocabulary import DAY, any_of, words
from rulebook.importing.wording import bare, ends_sentence, looks_like_title
from rulebook.languages.retelling import joined, reason_of
from rulebook.languages.saying import say
from rulebook.refusals import Refused

VALID_FROM = re.compile(rf"(?:{any_of(words('valid_from'))}):? (?P<day>{DAY})", re.IGNORECASE)
DATED = re.compile(rf"(?:{any_of(words('dated'))}):? (?P<day>{DAY})", re.IGNORECASE)
LABEL = re.compile(
    rf"\b(?:{any_of(words('edition'))})(?:: ?| )(?:no\.? )?"
    r"(?P<label>[\w./-]{0,20}\d[\w./-]{0,20}|(?-i:[A-Z])\b)",
    re.IGNORECASE,
)
REFERENCE = re.compile(rf"(?:{any_of(words('reference'))})\b", re.IGNORECASE)


def read_cover(passages: list[Passage], settling: Settling, manuscript: Manuscript) -> None:
    """The short lines of the cover go into the report. Sentences and tables there stay, as text without a number."""
    front = passages[0]
    if not front.body and _is_document_title(passages):
        front.body, front.comments, front.boxes = passages[1].body, passages[1].comments, passages[1].boxes
        manuscript.book.setdefault("title", bare(front.body[0].text)[:300])
        del passages[1]
    blocks = front.body or next((p.body for p in passages[1:2] if not p.number), [])
    lines = [bare(line) for block in blocks[:40] for line in block.text.split("<br>") if len(line) < 150]
    lines += [bare(" ".join(row)) for block in blocks[:40] for row in block.rows if len(row) == 2]
    _read_facts(lines, front.place, manuscript)
    if len(passages) == 1 or not settling.allows("cover"):
        return
    count = next((i for i, block in enumerate(front.body) if not _is_cover_line(block)), len(front.body))
    cover, front.body = front.body[:count], front.body[count:]
    is_heading = count > 1 and looks_like_title(cover[-1].text) and not _is_fact(bare(cover[-1].text))
    if is_heading and (front.body or not (passages[1].level or _is_chapter(passages[1]))):
        passages.insert(1, heading_of(cover.pop()))
        passages[1].body, front.body = front.body, []
    titles = [bare(block.text.replace("<br>", " ")) for block in cover]
    before_facts = titles[: next((i for i, line in enumerate(titles) if _is_fact(line)), 1)]
    if before_facts:
        manuscript.book.setdefault("title", max(before_facts[-2:], key=len)[:300])
    for block, line in zip(cover, titles, strict=True):
        manuscript.note(block.place, say("The cover made no rule."), line)
        settling.found_part("cover")


def _is_chapter(passage: Passage) -> bool:
    return passage.family in HEADINGS and not (passage.family == "letter" and ends_sentence(passage.first_words))


def _is_document_title(passages: list[Passage]) -> bool:
    """The only heading of its rank, at the very top."""
    levels = [passage.level for passage in passages[2:] if passage.level]
    top = passages[1] if len(passages) > 2 else None
    if not top or top.number or not top.level or not top.body:
        return False
    has_facts = any(_is_fact(bare(block.text)) for block in top.body[1:4] if len(block.text) < 150)
    return has_facts or (top.level == 1 and min(levels, default=2) > 1 and (bool(levels) or _is_chapter(passages[2])))


def _is_cover_line(block: Block) -> bool:
    lines = [bare(line) for line in block.text.split("<br>")]
    is_short = all(len(line) < 120 and (_is_fact(line) or not ends_sentence(line)) for line in lines)
    return block.kind == "paragraph" and is_short and "](image:" not in block.text


def _is_fact(line: str) -> bool:
    return len(line.split()) < 14 and bool(
        VALID_FROM.search(line) or DATED.match(line) or LABEL.match(line) or REFERENCE.match(line)
    )


def _read_facts(lines: list[str], place: str, manuscript: Manuscript) -> None:
    valid = next(filter(None, map(VALID_FROM.search, lines)), None)
    if stated := valid or next(filter(None, map(DATED.match, lines)), None):
        manuscript.valid_from = manuscript.valid_from or _day(stated["day"], place, manuscript)
    named = next(filter(None, (LABEL.search(line) for line in lines if _is_fact(line))), None)
    code = re.search(r"(\S*\d\S*?)[,;]?(?: [-–—])? \(?\Z", valid.string[: valid.start()]) if valid else None
    manuscript.label = manuscript.label or (named["label"].rstrip(".") if named else code[1][:60] if code else "")


def _day(typed: str, place: str, manuscript: Manuscript) -> date | None:
    try:
        return parse_date(typed)
    except Refused as refusal:
        manuscript.warn(
            place, joined([say("The edition's date was not taken from the document."), reason_of(refusal)]), typed
        )
        return None
