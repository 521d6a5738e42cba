"""Tells a rule's number from a list's, a year, a date, a speed or a reference, by the numbers around it."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from rulebook.content import fold
from rulebook.dates import MONTHS
from rulebook.importing.blocks import Block
from rulebook.importing.recognising.pieces import Piece
from rulebook.importing.rule_numbers import Number, follows, parts_of, split_number
from rulebook.importing.vocabulary import CHANGE_BOX, LABELS, UNITS
from rulebook.importing.wording import bare, is_article_title, looks_like_title, starts_small

DATE = re.compile(r"\d{1,2}\.\d{1,2}\.(?:19|20)\d\d|(?:19|20)\d\d\.\d\d\.\d\d")
YEAR = re.compile(r"19\d\d|20\d\d")
RUNS_ON = re.compile(r"[,;=&/+]|[<>] |\([^()]{1,80}\),? [a-z]")
PLAIN = ("whole", "bracketed")
PLACED = ("decimal", "lettered", "prefixed")
Numbered = list[tuple[Piece, Number]]


def settle_numbers(pieces: list[Piece]) -> list[Piece]:
    """Afterwards only the pieces that begin a rule have a number."""
    pieces = [part for piece in pieces for part in _article_and_first_paragraph(piece)]
    _drop_prose(pieces)
    _drop_citations(_numbered(pieces))
    _drop_lone_codes(_numbered(pieces))
    _drop_subitems(_numbered(pieces))
    kept = {piece for piece, number in _numbered(pieces) if number.scheme not in PLAIN}
    kept |= _serial_numbers(pieces)
    kept |= _chapter_numbers(pieces, kept)
    kept |= _paragraphs_of_articles(pieces, kept)
    kept |= _running_numbers(pieces, kept)
    for piece in pieces:
        piece.number = piece.number if piece in kept else None
    return pieces


def _numbered(pieces: list[Piece]) -> Numbered:
    return [(piece, piece.number) for piece in pieces if piece.number]


def _article_and_first_paragraph(piece: Piece) -> list[Piece]:
    """§ 5 (1) Text"""
    number = piece.number
    if not number or number.scheme != "article" or not number.rest.startswith("(1) "):
        return [piece]
    first = Piece(Block("paragraph", piece.block.place, number.rest), split_number(number.rest))
    return [replace(piece, number=replace(number, rest="")), first]


def _drop_prose(pieces: list[Piece]) -> None:
    before = ""
    for piece, number in _numbered(pieces):
        is_next = bool(before) and number.scheme not in PLAIN and follows(before, number.text)
        is_date = _is_date(number) and not (is_next or piece.block.marker)
        if is_date or (not piece.is_certain and _begins_sentence(piece, number, is_next)):
            piece.number = None
        elif number.scheme not in PLAIN:
            before = number.text


def _is_date(number: Number) -> bool:
    month = re.match(r"(\w+),? \d{4}", number.rest) if number.scheme == "whole" else None
    return bool(DATE.fullmatch(number.text) or (month and month[1].lower() in MONTHS))


def _begins_sentence(piece: Piece, number: Number, is_next: bool) -> bool:
    """As in "40 km/h is…", "Rule 12 (Shunting) applies…" and "Annex A 4.1 lists…"."""
    if number.scheme == "bracketed" or number.closer == ")" or (number.scheme == "whole" and number.closer):
        return False
    if number.scheme in ("whole", "decimal") and UNITS.match(number.rest):
        return True
    if piece.block.kind == "heading" or piece.block.text.startswith(f"**{number.text}**") or not number.rest:
        return False
    if number.scheme == "division":
        return not looks_like_title(number.rest, 20)
    runs_on = starts_small(number.rest) or RUNS_ON.match(number.rest)
    return bool(runs_on) and not is_next


def _drop_citations(numbered: Numbered) -> None:
    """A bulleted list may name rules that stand elsewhere."""
    counts = Counter(number.text for _, number in numbered)
    unbulleted = {number.text for piece, number in numbered if piece.block.kind != "item" or piece.is_certain}
    for piece, number in numbered:
        if piece.block.kind == "item" and not piece.is_certain and number.scheme not in PLAIN:
            is_mention = counts[number.text] > 1 and (not number.rest or looks_like_title(number.rest.rstrip(".,;")))
            if number.text in unbulleted or (is_mention and piece.block.level) or number.scheme == "division":
                piece.number = None


def _drop_lone_codes(numbered: Numbered) -> None:
    """SUBSET-026, L2 and 3a look like rule numbers, and are none unless the document numbers its rules so."""
    codes = [(p, n) for p, n in numbered if n.scheme == "prefixed" or (n.scheme == "lettered" and n.closer != ")")]
    families = Counter(_family(text) for text in {number.text for _, number in codes})
    others = [number for _, number in numbered if number.scheme in ("decimal", "article")]
    wholes = {number.text for _, number in numbered if number.scheme == "whole" and not number.closer}
    roots = {parts_of(number.text)[0] for number in others}
    for piece, number in codes:
        is_marked = piece.block.kind == "heading" or bool(piece.is_certain and (piece.cell or piece.block.marker))
        is_dotted = (
            number.scheme == "prefixed"
            and "." in number.text
            and (not others or number.text[0] in roots or number.text[1] != ".")
        )
        is_family = families[_family(number.text)] >= max(2, len(others) // 4)
        if not (is_marked or is_dotted or is_family or number.text[:-1] in wholes):
            piece.number = None


def _drop_subitems(numbered: Numbered) -> None:
    """Among many lists of 1. 2. 3., a stray 1.1 and 1.2 are items too."""
    decimals = [piece for piece, number in numbered if number.scheme == "decimal"]
    items = sum(number.scheme == "whole" and piece.block.kind == "item" for piece, number in numbered)
    if len(decimals) * 20 < items and all(piece.block.kind == "item" and piece.block.level for piece in decimals):
        for piece in decimals:
            piece.number = None


def _family(code: str) -> str:
    return re.sub(r"\d.*", "", code)


def _serial_numbers(pieces: list[Piece]) -> set[Piece]:
    """Bare numbers such as 2736, which need be in no order. One alone is mostly a year or an amount."""
    has_clauses = any(number.scheme in ("decimal", "article") for _, number in _numbered(pieces))
    is_serial_book = not has_clauses or any(n.scheme == "prefixed" and n.text[1] != "." for _, n in _numbered(pieces))
    candidates, labelled = [], set()
    for piece, after in pairwise([*pieces, Piece(Block("paragraph", ""))]):
        number = piece.number
        if not number or number.scheme != "whole" or (number.closer and len(number.text) < 4):
            continue
        words = number.rest or after.block.text
        if piece.cell or re.match(r"\*\*[^*]+\*\*:? \S", words) or fold(bare(words[:40])).split(" ")[0] in LABELS:
            labelled.add(len(number.text))
        is_short = len(number.text) < 3
        is_page = not number.rest and is_short and not looks_like_title(words) and not CHANGE_BOX.match(words)
        if not (is_page or (is_short and not piece.cell and (has_clauses or piece.block.kind == "heading"))):
            candidates.append((piece, number))
    texts = {number.text for _, number in candidates}
    widths = Counter(map(len, texts))
    not_years = {len(text) for text in texts if not YEAR.fullmatch(text)}

    def has_peers(text: str) -> bool:
        is_beside = text.isdecimal() and any(str(int(text) + step).zfill(len(text)) in texts for step in (-1, 1))
        if len(text) in labelled or has_clauses:
            return len(text) in labelled and (is_beside or widths[len(text)] * 20 >= len(texts))
        return is_beside or (len(text) in not_years and widths[len(text)] >= max(2, len(texts) // 5))

    def opens_sentence(number: Number) -> bool:
        is_long = is_serial_book and len(number.text) > 3 and not YEAR.fullmatch(number.text)
        return is_long and number.rest[:1].isupper() and number.rest.endswith(".")

    return {p for p, number in candidates if p.is_certain or has_peers(number.text) or opens_sentence(number)}


def _chapter_numbers(pieces: list[Piece], kept: set[Piece]) -> set[Piece]:
    """The 4 above 4.1. A heading numbered in the middle of another chapter is quoted from some other document."""
    following = _following_chapters(pieces, kept)
    chapters: set[Piece] = set()
    root, in_article = "", False
    for before, piece, after in zip([None, *pieces], pieces, [*pieces[1:], None], strict=False):
        number = piece.number
        if number and piece in kept:
            in_article = number.scheme == "article"
            root = parts_of(number.text)[0] if number.scheme in PLACED else root
        if not number or piece in kept or number.scheme != "whole":
            continue
        if piece.block.kind == "heading":
            is_quoted = root and root == following[piece] != number.text
            is_chapter = piece.is_certain or not (is_quoted or YEAR.fullmatch(number.text))
        elif in_article or (before not in chapters and _is_next_item(before, piece)):
            is_chapter = False
        else:
            has_sections = following[piece] == number.text != root
            is_next = bool(chapters) and follows(root, number.text) and following[piece] != root
            title = number.rest or (after.block.text if after else "")
            is_titled = looks_like_title(title, 16) and piece.block.level == 0
            is_next = is_next and not _is_next_item(piece, after)
            is_clause = before in kept and piece.block.kind == "item" and piece.block.level == 0
            is_clause = is_clause and before is not None and before.block.text.endswith(".")
            is_chapter = (is_titled or after in kept) if has_sections else (is_titled or is_clause) and is_next
        if is_chapter:
            chapters.add(piece)
            root = number.text
    return chapters


def _following_chapters(pieces: list[Piece], kept: set[Piece]) -> dict[Piece, str]:
    """For each number, the first part of the next one that tells its chapter."""
    following, root = {}, ""
    for piece, number in reversed(_numbered(pieces)):
        following[piece] = root
        if piece in kept and number.scheme in PLACED:
            root = parts_of(number.text)[0]
    return following


def _is_next_item(before: Piece | None, piece: Piece | None) -> bool:
    if not (before and piece and before.number and piece.number) or before.number.scheme != piece.number.scheme:
        return False
    return before.number.closer == piece.number.closer and follows(before.number.text, piece.number.text)


def _paragraphs_of_articles(pieces: list[Piece], kept: set[Piece]) -> set[Piece]:
    """The commi 1., 2. of an article and the (1), (2) of any section become Art. 3.2 and § 5(2)."""
    starts = [index for index, piece in enumerate(pieces) if piece in kept or piece.block.kind == "heading"]
    found = set()
    for start, end in pairwise([*starts, len(pieces)]):
        head, body = pieces[start].number, pieces[start + 1 : end]
        if not head or not body or pieces[start] not in kept:
            continue
        is_titled = is_article_title(head.rest) if head.scheme == "article" else looks_like_title(head.rest, 20)
        if head.rest and pieces[start].block.kind != "heading" and not is_titled:
            continue
        first = body[1] if len(body) > 1 and not body[0].number and looks_like_title(body[0].block.text) else body[0]
        if not first.number or not (first.number.scheme == "bracketed" or head.scheme == "article"):
            continue
        style = (first.number.scheme, first.number.closer)
        run = _outside_lists([p for p in body if not p.number or (p.number.scheme, p.number.closer) == style], body)
        if _ascends(run):
            for piece, number in run:
                joint = "" if number.scheme == "bracketed" else "."
                piece.number = replace(number, text=f"{head.text}{joint}{number.text}", scheme="lettered")
                found.add(piece)
    return found


def _running_numbers(pieces: list[Piece], kept: set[Piece]) -> set[Piece]:
    """In a document with no other numbered text, 1. 2. 3. that never start again are its rules."""
    taken = [(piece, number) for piece, number in _numbered(pieces) if piece in kept]
    if any(number.scheme != "division" and piece.block.kind != "heading" for piece, number in taken):
        return set()
    run = _outside_lists([piece for piece in pieces if piece not in kept], pieces)
    run = [(piece, number) for piece, number in run if number.closer or number.scheme == "bracketed"]
    clashes = {number.text for _, number in taken} & {number.text for _, number in run}
    has_sections = any(number.scheme in ("decimal", "article") for _, number in taken)
    return {piece for piece, _ in run} if _ascends(run) and not clashes and not has_sections else set()


def _outside_lists(candidates: list[Piece], pieces: list[Piece]) -> Numbered:
    """Leaves out the items of a list that a colon leads into."""
    eligible, run, count = set(candidates), Numbered(), 0
    for before, piece in pairwise([None, *pieces]):
        number = piece.number if piece else None
        count = 0 if piece and piece.block.kind == "heading" else count
        if not piece or not number or piece not in eligible or piece.block.level or number.scheme not in PLAIN:
            continue
        last = before.block.text.rstrip("* ") if before else ""
        is_also_next_rule = bool(run) and _count(number) == _count(run[-1][1]) + 1 and last.endswith(".")
        if _count(number) == 1 and last.endswith(":"):
            count = 1
        elif count and _count(number) == count + 1 and not is_also_next_rule:
            count += 1
        else:
            count = 0
            run.append((piece, number))
    return run


def _count(number: Number) -> int:
    return int(parts_of(number.text)[0])


def _ascends(run: Numbered) -> bool:
    return all(
        _count(a) < _count(b) or (_count(a) == _count(b) and len(b.text) > len(str(_count(b))) and a.text != b.text)
        for (_, a), (_, b) in pairwise(run)
    )
