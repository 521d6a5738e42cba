"""The editor's document as Markdown, changing the original only where the document differs from it."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, zip_longest
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from rulebook import limits
from rulebook.content import tidy_text
from rulebook.languages.figures import grouped
from rulebook.languages.saying import say
from rulebook.refusals import Refused
from rulebook.text.blocks import BULLET, FENCE, MARKER, indent_of, parse_text, parse_with_lines
from rulebook.visual.documents import Node, blocks_in
from rulebook.visual.parts import TABLE_KINDS, Part, opening_of, parts_of, placed_parts, spelt
from rulebook.visual.respelling import respelt

NEIGHBOURS = 8  # how far from its place an edited part's old self is looked for


class Stored(NamedTuple):
    """A part of the original."""

    part: Part
    nth: int
    gap: str  # all between it and the part before
    source: str


def markdown_of(document: Node | str, original: str = "") -> str:
    """Refuses rather than return a text that would read otherwise than the document."""
    wanted, text = parts_of(blocks_in(document)), tidy_text(original)
    if (size := max(len(text), sum(len(part.words) for part in wanted))) > limits.RULE_CHARACTERS:
        raise Refused(
            say(
                "The text has %(count)s characters; the limit is %(limit)s.",
                count=grouped(size),
                limit=grouped(limits.RULE_CHARACTERS),
            )
        )
    stored, tail = _stored(text)
    if wanted == [each.part for each in stored]:
        return original
    sources = _sources(stored, wanted)
    # A change can upset a list typed as "1." at every item, or the gaps between parts. Then those are given up.
    for keeps_ones, keeps_gaps in ((True, True), (False, True), (False, False)):
        written = _assembled(wanted, sources, keeps_ones, keeps_gaps)
        if keeps_gaps and stored and sources[-1:] == stored[-1:]:
            written += tail
        found = parts_of(parse_text(written := tidy_text(written)))
        if found == wanted:
            return written
    raise _refusal(next(one or other for one, other in zip_longest(wanted, found) if one != other))


def _stored(text: str) -> tuple[list[Stored], str]:
    """The parts, and what follows the last."""
    lines, stored, at = text.split("\n"), [], 0
    for nth, (part, span) in enumerate(placed_parts(parse_with_lines(text))):
        gap = "\n" * bool(nth) + "".join(f"{line}\n" for line in lines[at : span.start])
        stored.append(Stored(part, nth, gap, "\n".join(lines[span.start : span.stop])))
        at = span.stop
    return stored, "".join(f"\n{line}" for line in lines[at:])


def _sources(stored: Sequence[Stored], wanted: Sequence[Part]) -> list[Stored | None]:
    """For each part, the old one that it is, or is most like. A wrong guess costs only spelling."""
    sources: list[Stored | None] = []
    moved = {each.part: each for each in stored}
    numbers = {part: nth for nth, part in enumerate({*moved, *wanted})}
    steps = Levenshtein.opcodes([numbers[each.part] for each in stored], [numbers[part] for part in wanted])
    for is_same, alike in groupby(steps, lambda step: step.tag == "equal"):
        stretch = list(alike)
        old = stored[stretch[0].src_start : stretch[-1].src_end]
        if is_same:
            sources += old
            continue
        new = wanted[stretch[0].dest_start : stretch[-1].dest_end]
        for nth, part in enumerate(new):
            near = sorted(old[max(nth - NEIGHBOURS, 0) : nth + NEIGHBOURS], key=lambda o: abs(o.nth - old[0].nth - nth))
            in_place = near[0] if len(old) == len(new) and near[0].part.kind == part.kind else None
            sources.append(
                in_place if len(new) == 1 and in_place else moved.get(part) or _likest(part, near) or in_place
            )
    return sources


def _likest(part: Part, near: Sequence[Stored]) -> Stored | None:
    def sort_of(kind: str) -> str:
        return kind if kind in (*TABLE_KINDS, "code") else "words"

    scored = [
        (fuzz.ratio(part.words[:2000], each.part.words[:2000]), each)
        for each in near
        if sort_of(each.part.kind) == sort_of(part.kind)
    ]
    score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    return best if score >= 40 else None


def _assembled(wanted: Sequence[Part], sources: Sequence[Stored | None], keeps_ones: bool, keeps_gaps: bool) -> str:
    known = [source for source in sources if source]
    gaps = (b.gap for a, b in pairwise(known) if a.part.kind == b.part.kind == "item" and b.gap in ("\n", "\n\n"))
    between_items = next(gaps, "\n")
    pieces: list[str] = []
    indents: list[int] = []  # of the items that are open
    for at, (part, source) in enumerate(zip(wanted, sources, strict=True)):
        before, earlier = (wanted[at - 1], sources[at - 1]) if at else (None, None)
        if keeps_gaps and source and _follows_as_it_did(part, source, before, earlier):
            gap = source.gap
        elif part.kind in ("divider", "row"):
            gap = "\n"
        else:
            gap = "" if not before else between_items if before.kind == part.kind == "item" else "\n\n"
        text = _written(part, source, keeps_ones)
        if not (
            keeps_gaps and source and part.kind in ("divider", "row")
        ):  # only a table's first line says where it stands
            text = _indented(text, part, indents, is_new=not (source and keeps_gaps))
        pieces += [gap, text]
    return "".join(pieces)


def _follows_as_it_did(part: Part, source: Stored, before: Part | None, earlier: Stored | None) -> bool:
    if before is None:
        return source.nth == 0
    if earlier is None or earlier.nth + 1 != source.nth:
        return False
    return all(
        (new.kind, new.quoted) == (old.kind, old.quoted) for new, old in ((part, source.part), (before, earlier.part))
    )


def _indented(text: str, part: Part, indents: list[int], *, is_new: bool) -> str:
    """An old part keeps its indent if that still gives its depth. Otherwise it lines up with the item before."""
    least = indents[part.depth - 1] + 2 if part.depth else 0
    beside = indents[part.depth] if part.depth < len(indents) else None
    indent = indent_of(text.partition("\n")[0])
    if is_new or indent < least or (beside is not None and indent >= beside + 2):
        indent = beside if beside is not None and part.kind == "item" else least
        text = " " * indent + re.sub(r"^> +", "> ", text.lstrip(" \t"))
    del indents[part.depth :]
    if part.kind == "item" and part.depth < limits.DEPTH:
        indents.append(indent)
    return text


def _written(part: Part, source: Stored | None, keeps_ones: bool) -> str:
    is_counted = keeps_ones and source is not None and source.part.marker == part.marker

    def fits(text: str) -> bool:
        found = _read_alone(text, part)
        if found and is_counted and found.marker == "1.":
            found = found._replace(marker=part.marker)
        return found == part

    if source and source.part._replace(depth=part.depth) == part and (keeps_ones or fits(source.source)):
        return source.source
    for in_part in (False, True) if source else ():
        for strictly in (False, True):
            assert source
            base = spelt(source.part, strictly=strictly)
            for new in _spellings(part, strictly):
                if written := respelt(source.source, base, new, fits, in_part=in_part):
                    return written
    for strictly in (False, True):
        if written := next(filter(fits, _spellings(part, strictly)), None):
            return written
    raise _refusal(part)


def _spellings(part: Part, strictly: bool) -> Iterator[str]:
    """Words that would be taken for a marker, a heading or a quotation are written so that they are not."""
    yield (text := spelt(part, strictly=strictly))
    if part.kind not in (*TABLE_KINDS, "code"):
        opening = opening_of(part)
        words = text.removeprefix(opening)
        if sign := re.match(r"\(?\w{0,5}(?=[-+*#>.)`])", words):
            yield f"{opening}{sign[0]}\\{words[sign.end() :]}"
        yield f"{opening}&#{ord(words[0])};{words[1:]}"


def _read_alone(text: str, part: Part) -> Part | None:
    """What the text is, where `part` stands. A line of a table is read with the rest of a table around it."""
    if part.kind not in TABLE_KINDS:
        found = parts_of(parse_text(text))
        return found[0]._replace(depth=part.depth) if len(found) == 1 else None
    width, at = len(part.cells or part.aligns), TABLE_KINDS.index(part.kind)
    lines = ["> " * part.quoted + f"|{cell}" * width + "|" for cell in ("x", "-", "x")]
    lines[at] = text
    found = parts_of(parse_text("\n".join(lines)))
    return found[at]._replace(depth=part.depth) if len(found) == len(lines) else None


def _refusal(part: Part) -> Refused:
    runs = [run for cell in part.cells for run in cell]
    if part.marker not in ("", BULLET) and not MARKER.fullmatch(part.marker):
        why = say("“%(marker)s” cannot mark an item. Use the likes of 4., a), (iv) or 1a.", marker=part.marker[:20])
    elif part.kind == "code" and FENCE in part.words:
        why = say("Preformatted text cannot have a line that is only %(fence)s.", fence=FENCE)
    elif any("code" in run.styles and {"`", "|"} & set(run.text) for run in runs):
        why = say("Words set as code cannot have ` or | in them.")
    elif part.marker == "1.":
        why = say("A list in which every item is 1. is counted 1, 2, 3. Give its items other numbers.")
    elif any(run.href for run in runs):
        why = say("Check its link, which must begin with https://, http://, mailto:, tel: or / and have no spaces.")
    else:
        why = say("Take its formatting off, and put it on again.")
    return Refused(
        say("“%(words)s” would not read as you see it, so nothing was saved.", words=part.words.strip()[:60])
        + f" {why}"
    )
