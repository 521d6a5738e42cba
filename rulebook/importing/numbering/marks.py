"""Paragraphs whose marks never number a rule by themselves: "Stk. 2", (a), A., a bare 2, and § 1º under an article."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rulebook.importing.number_paths import LETTER, RUNNING, Position, follows, is_first, position_of
from rulebook.importing.numbering.candidates import Candidate
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.rule_numbers import Number, split_mark
from rulebook.importing.vocabulary import UNITS
from rulebook.importing.wording import ends_sentence, is_deleted, opening, starts_small

# Their first paragraph may be the article's own text, which has no mark.
AFTER_OWN_TEXT = ("paragraph", "article", RUNNING)
LETTERED = ("item", "letter")  # as often a list, so they are rules only if the author says so


def signs_within_articles(candidates: Sequence[Candidate]) -> set[Candidate]:
    """Where both "Art. 2" and "§ 1" stand, and § 1 comes again after each article, the signs count paragraphs."""
    stretches: list[list[Candidate]] = [[]]
    for candidate in (c for c in candidates if c.family == "article" and c.weight > 0):
        if candidate.number.text.startswith("§"):
            stretches[-1].append(candidate)
        else:
            stretches.append([])
    used = [signs for signs in stretches[1:] if signs]
    signs = {sign for stretch in used for sign in stretch}
    start_again = sum(is_first(stretch[0].path) for stretch in used) * 3 > len(used) * 2
    are_sentences = sum(ends_sentence(sign.number.rest) for sign in signs) * 2 > len(signs)
    return signs if len(stretches) > 2 and not stretches[0] and start_again and are_sentences else set()


def marked_paragraphs(head: Piece, body: Sequence[Piece]) -> Iterator[list[Candidate]]:
    """For each kind of mark, the paragraphs that count on without a gap from the first or, where it may, the second."""
    counts: dict[str, list[Candidate]] = defaultdict(list)
    for index, piece in enumerate(body):
        if piece.block.kind == "table" or not (number := _mark_of(piece)):
            continue
        position = position_of(number)
        if number.scheme == "letters":  # I is no Roman figure here
            position = Position("letter", "letter", (LETTER + ord(number.text) - ord("A") + 1,))
        family = RUNNING if position.family == "whole" else position.family
        count, is_led_in = counts[family], body[index - 1].block.text.rstrip("* ").endswith((":", "：")) and index > 0
        is_second = position.path == (2,) and family in AFTER_OWN_TEXT and (index > 0 or _has_text(head))
        is_next = follows(count[-1].path, position.path) if count else is_first(position.path) or is_second
        is_sure = family in ("paragraph", "article")  # no list is marked so, and a gap is for the checks to find
        if is_sure or (is_next and not (is_led_in and _opens_list(number, count))):
            count.append(Candidate(piece, index, number, family, family, position.path))
    for family, count in counts.items():
        if count and (family in LETTERED or head.family == "article") and (family != RUNNING or _is_bare_count(count)):
            yield count


def _mark_of(piece: Piece) -> Number | None:
    block, own = piece.block, piece.number
    if own and (own.scheme == "article" or (own.scheme == "whole" and not own.closer)):
        is_paragraph = bool(own.rest) and not starts_small(own.rest) and not UNITS.match(own.rest)
        return own if is_paragraph and (own.scheme == "whole" or own.text.startswith("§")) else None
    number = split_mark(f"{block.marker} {block.text}" if block.marker not in ("", "-") else block.text)
    return number if number and (number.scheme != "paragraph" or not starts_small(number.rest)) else None


def _has_text(head: Piece) -> bool:
    return bool(head.number and ends_sentence(head.number.rest))


def _opens_list(number: Number, count: list[Candidate]) -> bool:
    """After a colon, (i) begins a list even where it could follow (h)."""
    return not count or position_of(number).path == (LETTER + 9,)


def _is_bare_count(count: list[Candidate]) -> bool:
    """One line that opens with a figure may give an amount, except in a script that puts no space after amounts."""
    first = opening(count[0].number.rest)[:1]
    are_sentences = all(ends_sentence(each.number.rest) or is_deleted(each.number.rest) for each in count)
    is_caseless = first.isalpha() and first.lower() == first.upper()
    is_in_step = count[0].path == (1,) and len(count) > 1
    return is_caseless or (are_sentences and is_in_step)
