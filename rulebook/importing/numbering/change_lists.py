"""A list of changes under its title. Its lines open with the numbers of rules that stand elsewhere."""

from collections.abc import Sequence

from rulebook.content import fold
from rulebook.importing.number_paths import Path
from rulebook.importing.numbering.candidates import Candidate
from rulebook.importing.numbering.pieces import Piece
from rulebook.importing.vocabulary import words
from rulebook.importing.wording import bare

TITLES = words("changes")
MOST_BETWEEN = 3  # lines without a number, or in a row with numbers of rules that are gone


def listed_changes(candidates: Sequence[Candidate], pieces: Sequence[Piece]) -> set[Candidate]:
    titles = [index for index, piece in enumerate(pieces) if _is_title(piece)]
    if not titles:
        return set()
    spans: dict[tuple[str, Path], tuple[int, int]] = {}
    for candidate in candidates:
        key = candidate.track, candidate.path
        spans[key] = spans.get(key, (candidate.index,))[0], candidate.index
    found: set[Candidate] = set()
    for title in titles:
        lines = _lines_after(title, candidates, pieces)
        later = [spans[c.track, c.path][1] > c.index for c in lines]
        recurring = later if any(later[:MOST_BETWEEN]) else [spans[c.track, c.path][0] < title for c in lines]
        end = 0
        while any(ahead := recurring[end : end + MOST_BETWEEN + 1]):
            end += ahead.index(True) + 1
        if sum(recurring[:end]) * 2 > end:
            found.update(lines[:end])
    return found


def _is_title(piece: Piece) -> bool:
    title = piece.number.rest if piece.number and piece.number.scheme != "letters" else piece.block.text
    return len(title) < 60 and fold(bare(title)).rstrip(":") in TITLES


def _lines_after(title: int, candidates: Sequence[Candidate], pieces: Sequence[Piece]) -> list[Candidate]:
    """Those that come close after one another, up to the next numbered heading."""
    lines, last = [], title
    for candidate in (c for c in candidates if c.index > title and c.family not in ("whole", "bracketed")):
        if candidate.index - last > MOST_BETWEEN + 1 or pieces[candidate.index].block.kind == "heading":
            break
        lines.append(candidate)
        last = candidate.index
    return lines
