"""Text that was taken from a PDF has a form feed or a page's number between its pages."""

from collections import Counter, defaultdict
from collections.abc import Collection

from rulebook.importing.markup import pattern_of
from rulebook.importing.rule_numbers import split_number
from rulebook.importing.vocabulary import CHANGE_BOX, PAGE_NUMBER
from rulebook.importing.wording import OBLIGES, ends_sentence, is_deleted, names_a_person

EDGE = 2  # lines at the top and at the bottom of a page


def running_headers(lines: list[str], keep: Collection[str]) -> dict[int, str]:
    """Where a line stands that opens or closes most pages, and its pattern, with # for each figure."""
    pages: list[list[int]] = [[]]
    for index, line in enumerate(lines):
        is_page_number = len(line) < 100 and PAGE_NUMBER.fullmatch(line.strip())
        pages += [[]] if line.startswith("\f") or is_page_number else []
        pages[-1] += [index] if line.strip() and not is_page_number else []
    pages = [page for page in pages if page]
    if len(pages) < 2:
        return {}
    places: dict[tuple[str, bool], list[int]] = defaultdict(list)
    for page in pages:
        for is_top, edge in ((True, page[:EDGE]), (False, page[-EDGE:])):
            for index in edge:
                if _could_be_header(words := " ".join(lines[index].split())):
                    places[pattern_of(words), is_top].append(index)
    return {
        index: pattern
        for (pattern, _), indexes in places.items()
        if len(indexes) > max(1, (len(pages) - 1) / 2) and pattern not in keep
        for index in indexes
    }


def page_numbers(lines: list[str]) -> set[int]:
    """Where a figure stands alone beside a form feed and counts the pages. Another may be a rule's number."""
    offsets: dict[int, int] = {}
    page = 0
    for index, line in enumerate(lines):
        page += line.count("\f")
        figure = line.strip()
        if figure.isdecimal() and len(figure) < 5 and "\f" in "".join(lines[max(index - 2, 0) : index + 3]):
            offsets[index] = int(figure) - page
    counts = Counter(offsets.values())
    return {i for i, offset in offsets.items() if counts[offset] > 1 or (page < 3 and len(lines[i].strip()) < 3)}


def _could_be_header(words: str) -> bool:
    if PAGE_NUMBER.search(words) and not OBLIGES.search(words):
        return not PAGE_NUMBER.fullmatch(words)
    is_text = ends_sentence(words) or OBLIGES.search(words) or is_deleted(words) or names_a_person(words.lower())
    return " " in words and not (
        is_text or words.startswith("|") or split_number(words.lstrip("#-* ")) or CHANGE_BOX.match(words)
    )
