"""Decides where a paragraph ends, from the space between lines, their lengths and how they begin."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from rulebook.importing.pdf.columns import right_edge
from rulebook.importing.pdf.labels import BULLETS, MARKER, is_number, opens_with_number
from rulebook.importing.pdf.lines import Line
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CHANGE_BOX
from rulebook.importing.wording import LANGUAGES, ends_sentence, starts_small

LEADING_WORDS = frozenset({"see", "rule", "section", "§"}.union(*LANGUAGES.values()) - {"and", "or", "e", "og", "und"})


@dataclass(frozen=True, slots=True)
class Setting:
    """How the body of a document is set."""

    size: float
    pitch: float  # from line to line within a paragraph, in ems
    right: float
    left: float = 0


def body_size(lines: list[Line]) -> float:
    sizes: Counter[float] = Counter()
    for stretch in (stretch for line in lines for stretch in line.stretches):
        sizes[stretch.size] += len(stretch.words)
    return sizes.most_common(1)[0][0] if sizes else 10


def setting_of(lines: list[Line], page_width: float, margin_lefts: list[float]) -> Setting:
    size = body_size(lines)
    text = [line for line in lines if line.stretches]
    pitches = Counter(
        round((line.base - before.base) / line.size, 2)
        for before, line in pairwise(text)
        if before.size == line.size and line.words[:1].islower() and 0.9 < (line.base - before.base) / line.size < 2.5
        if not ends_sentence(before.words) and not MARKER.match(line.words)
    )
    right = right_edge(text) if pitches else max(right_edge(text), 0.8 * page_width)
    lefts = sorted([*margin_lefts, *(line.left for line in text)])
    left = lefts[len(lefts) // 50] if lefts else 0
    return Setting(size, pitches.most_common(1)[0][0] if pitches else 1.25, right, left)


def paragraphs_of(lines: list[Line], setting: Setting, openers: Collection[Line] = ()) -> list[list[Line]]:
    paragraphs: list[list[Line]] = []
    floating: list[list[Line]] = []  # pictures wait for the end of the paragraph that they stand beside
    for line in lines:
        if line.solid and line.floats and paragraphs and line not in openers:
            floating.append([line])
        elif paragraphs and line not in openers and _continues(paragraphs[-1], line, setting):
            paragraphs[-1].append(line)
        else:
            paragraphs += [*floating, [line]]
            floating = []
    return paragraphs + floating


def text_left(line: Line) -> float:
    """Where the words after a number or bullet begin."""
    first = line.stretches[0]
    is_alone = " " not in first.words and len(line.stretches) > 1
    return (line.stretches[1].left if is_alone else first.second_word_left) - line.shift


def _continues(paragraph: list[Line], line: Line, setting: Setting) -> bool:
    before = paragraph[-1]
    if not (before.stretches and line.stretches) or abs(before.size - line.size) > 0.06 * line.size:
        return False
    words, last, size = line.words, before.words, line.size
    if not words or (before.floats and line.floats):
        return True
    is_overleaf = line.page != before.page or line.base < before.base
    leeway = 0.4 if size > 1.12 * setting.size else 0.2
    if not is_overleaf and line.base - before.base > (setting.pitch + leeway) * size:
        return False
    if words[0] in BULLETS or CHANGE_BOX.match(words) or CHANGE_BOX.fullmatch(last):
        return False
    first = line.stretches[0]
    spare = setting.right - before.right - (first.first_word_right - first.left)  # had the next word gone on that line
    is_full, is_ended = spare < 1.5 * size, ends_sentence(last)
    is_aligned = abs(line.left - before.left) < 0.4 * size
    hangs = len(paragraph) == 1 and abs(line.left - text_left(before)) < 0.4 * size
    if MARKER.match(words) or opens_with_number(words):
        is_sibling = not hangs and abs(line.left - paragraph[0].left) < size and _opens_alike(paragraph[0].words, words)
        is_tabbed = len(line.stretches) > 1 and (" " not in first.words or is_number(first.words))
        is_cited = is_full and last.rpartition(" ")[2] in LEADING_WORDS and not MARKER.match(words)
        if (
            (is_sibling and not is_cited)
            or is_tabbed
            or not (is_aligned or hangs)
            or (is_ended and not _is_quantity(words))
        ):
            return False
        return is_full or (spare < 4 * size and not is_ended)
    if before.is_bold != line.is_bold and not starts_small(words) and (is_ended or not is_full):
        return False
    if is_overleaf:
        return (starts_small(words) and not last.endswith((".", ":"))) or (is_full and not is_ended)
    if not (is_aligned or hangs) and line.left > before.left and is_ended:  # a first line, indented
        return False
    if len(paragraph) > 1 and line.left < before.left - size and not starts_small(words) and size <= setting.size:
        return False
    return is_full or (not is_ended and (starts_small(words) or spare < 4 * size or size > 1.1 * setting.size))


def _opens_alike(one: str, other: str) -> bool:
    if (a := MARKER.match(one)) and (b := MARKER.match(other)):
        return a[0].strip()[-1] == b[0].strip()[-1]
    first, second = split_number(one), split_number(other)
    return bool(first and second and first.scheme == second.scheme and second.rest[:1].isupper())


def _is_quantity(words: str) -> bool:
    number = split_number(words)
    return bool(number and not number.closer and starts_small(number.rest))
