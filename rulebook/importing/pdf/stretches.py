"""Gathers words into stretches, with their spaces and their raised and lowered parts, and stretches into lines."""

from collections.abc import Iterable
from itertools import groupby

from rulebook.importing.pdf.labels import LIST_LABEL, LONG_NUMBER, RUN_TOGETHER
from rulebook.importing.pdf.lines import Line, Stretch, Word
from rulebook.text.runs import Run, cut, joined

MOST_SEAMS = 4
LONGEST_NUMBER = 24
WIDEST_SPACE = 0.7  # in ems, as are the next two
SPACE = 0.22
THIN_SPACE = 0.13


def lines_of(words: Iterable[Word], page: int) -> list[Line]:
    return in_lines(map(stretch_of, chains_of(words)), page)


def in_lines(stretches: Iterable[Stretch], page: int) -> list[Line]:
    lines: list[Line] = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.base):
        if not lines or stretch.base - lines[-1].base > 0.5 * max(stretch.size, lines[-1].stretches[0].size):
            lines.append(Line(page, stretch.base))
        lines[-1].stretches.append(stretch)
    for line in lines:
        line.stretches.sort(key=lambda stretch: stretch.left)
        line.stretches = _touching_joined(line.stretches)
        line.base = line.bottom = max(line.stretches, key=lambda stretch: stretch.right - stretch.left).base
    return lines


def part_numbers(lines: list[Line]) -> None:
    """A long number may run into text that opens with a figure. That text begins where its neighbours' does."""
    firsts = [line.stretches[0] for line in lines]
    edges = {round(each.left) for line in lines for each in line.stretches}
    edges |= {round(each.second_word_left) for each in firsts if LONG_NUMBER.fullmatch(each.words.partition(" ")[0])}
    for stretch in firsts:
        for left, length in stretch.seams:
            number, rest = stretch.words[:length], stretch.words[length:]
            if round(left) in edges and rest[:1].isalnum() and number.count(".") > 1 and LONG_NUMBER.fullmatch(number):
                before, after = cut(stretch.runs, [length])
                stretch.reword(joined((*before, Run(" "), *after)))
                stretch.first_word_right = stretch.second_word_left = left
                break


def chains_of(words: Iterable[Word]) -> list[list[Word]]:
    """Words that were drawn one after the other, with no more than a space between them."""
    chains: list[list[Word]] = []
    last = None
    for word in words:
        size = word.size if last is None or word.size > last.size else last.size
        if last and abs(word.base - last.base) < 0.55 * size and -size < word.left - last.right < WIDEST_SPACE * size:
            chains[-1].append(word)
        else:
            chains.append([word])
        last = word
    return chains


def stretch_of(words: list[Word]) -> Stretch:
    size, base = _main_type(words)
    pieces: list[tuple[str, tuple[str, ...], str]] = []
    seams: list[tuple[float, int]] = []
    first_gap, last, text = None, words[0], ""
    for word in words:
        if pieces and _is_spaced(text, last, word, size):
            pieces.append((" ", last.styles, ""))
            first_gap, text = first_gap or (last.right, word.left), text + " "
        if word.is_drawn_apart and pieces and len(seams) < MOST_SEAMS:
            seams.append((word.left, len(text)))
        styles, own = word.styles, word.text
        if word.base != base and abs(word.base - base) > (0.1 if word.size < 0.95 * size else 0.24) * size:
            styles = styles if word.image else tuple(sorted((*styles, "sup" if word.base < base else "sub")))
        if len(text) < LONGEST_NUMBER and (number := RUN_TOGETHER.match(text + own)):
            end = number.end() - len(text)
            own = f"{own[:end]} {own[end:]}" if end >= 0 else own
        pieces.append((own, styles, word.image))
        last, text = word, text + own
    runs = [
        Run("".join([piece[0] for piece in alike]), styles, "", image)
        for (styles, image), alike in groupby(pieces, lambda piece: piece[1:])
    ]
    first_gap = first_gap or (last.right, last.right)
    return Stretch(tuple(runs), words[0].left, last.right, base, size, *first_gap, tuple(seams))


def _main_type(words: list[Word]) -> tuple[float, float]:
    """The size and the baseline of most letters. Small capitals count as the type that they stand for."""
    letters: dict[tuple[float, float], int] = {}
    for word in words:
        letters[word.size, word.base] = letters.get((word.size, word.base), 0) + len(word.text)
    size, base = max(letters, key=letters.__getitem__)
    largest = max(letters, key=lambda key: (key[0], letters[key]))
    if largest[0] == size:
        return size, base
    is_level = abs(largest[1] - base) < 0.1 * size
    is_small_capitals = is_level and "".join(word.text for word in words if word.size == size).isupper()
    is_mostly_index = not is_level and size > 0.55 * largest[0]
    return largest if is_small_capitals or is_mostly_index or sum(letters.values()) < 6 else (size, base)


def _is_spaced(text: str, last: Word, word: Word, size: float) -> bool:
    gap = (word.left - last.right) / size
    if gap > SPACE or (word.after_space and gap > 0.05):
        return True
    if gap > THIN_SPACE and word.base == last.base and word.text[:1].isalpha():
        return text[-1:].isdecimal() or (word.is_drawn_apart and text[-1:].islower())  # as in "25 km"
    if not word.is_drawn_apart or len(text) > LONGEST_NUMBER:
        return False
    # A number may be too wide for its place, and touch the text.
    if len(text) < 7 and LIST_LABEL.fullmatch(text):
        return word.text[:1].isalpha() or abs(gap) > 0.03
    return bool(LONG_NUMBER.fullmatch(text)) and (word.text[:1].isupper() or gap < -0.15)


def _touching_joined(stretches: list[Stretch]) -> list[Stretch]:
    """Some writers draw the parts of one word out of order."""
    whole = stretches[:1]
    for stretch in stretches[1:]:
        last = whole[-1]
        is_touching = abs(stretch.left - last.right) < 0.12 * last.size and stretch.size == last.size
        if is_touching and not (LONG_NUMBER.fullmatch(last.words) and stretch.words[:1].isupper()):
            last.seams += ((stretch.left, len(last.words)),)
            last.reword(joined((*last.runs, *stretch.runs)))
            last.right = stretch.right
        else:
            whole.append(stretch)
    return whole
