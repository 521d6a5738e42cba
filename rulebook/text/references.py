"""Which rules a text cites, by number or by a procedure's name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache

from rulebook.content import fold
from rulebook.languages.files import in_any_language
from rulebook.layers.derived import once_an_outline
from rulebook.outline import Entry, Outline
from rulebook.phrases import WORD, words_of
from rulebook.text.citations import Citation, citations_in
from rulebook.text.cited_numbers import Reference, cited_by_number
from rulebook.text.cues import Cues, cues_in
from rulebook.text.links import Link, Linker

__all__ = ["Reference", "citing", "find_references", "reference_linker", "references_by_rule"]

# Blanked out at their own length, so that offsets hold: pictures, links, code, emphasis and list numbers.
NOT_PROSE = re.compile(r"!?\[[^\[\]]*\]\((?:image:|https?:|mailto:|/)[^\s)]*\)|`[^`]+`|https?://\S+")
EMPHASIS = re.compile(r"\*+|~~|</?(?:b|i|u|s|em|strong)>|(?<!\w)_+|(?<=[^\W_])_+(?!\w)|\\(?=[\[\]])")
LIST_NUMBER = re.compile(r"(?<=\n) *\(?\d{1,3}[.)](?= )")
DASHES = ("-", "–", "—")


def find_references(text: str, outline: Outline, within: Entry | None = None) -> list[Reference]:
    """`text` is Markdown, and the offsets are into it. "Absatz 2" and a module's numbers go by the rule `within`."""
    prose = _prose(text)
    return [found for found in _resolved(prose, citations_in(prose), outline, within) if not found.may_be_in]


def reference_linker(outline: Outline, url: Callable[[Entry], str], within: Entry | None = None) -> Linker:
    def link(words: str) -> Iterator[Link]:
        for reference in _resolved(words, citations_in(words), outline, within):
            if target := reference.target:
                content = target.content
                is_outdated = reference.by_number and fold(reference.typed) in map(fold, target.former_numbers)
                title = f"{content.number} {content.title}".strip() if is_outdated else content.title
                yield Link(reference.start, reference.end, url(target), "reference", title)

    return link


@once_an_outline
def references_by_rule(outline: Outline) -> dict[int, list[Reference]]:
    """What each rule cites, if anything."""
    found = ((entry.rule_id, _resolved(*_scanned(entry.content.text), outline, entry)) for entry in outline)
    return {rule_id: references for rule_id, references in found if references}


@once_an_outline
def citing(outline: Outline) -> dict[int, list[Entry]]:
    """The rules that cite each rule, in reading order."""
    citers: dict[int, list[Entry]] = defaultdict(list)
    for rule_id, references in references_by_rule(outline).items():
        for target_id in {reference.target.rule_id for reference in references if reference.target} - {rule_id}:
            citers[target_id].append(outline.by_id[rule_id])
    return dict(citers)


@lru_cache(maxsize=65_536)
def _scanned(text: str) -> tuple[str, tuple[Citation, ...]]:
    """Each save makes a new outline, in which all texts but one are as they were."""
    prose = _prose(text)
    return prose, tuple(citations_in(prose))


def _prose(text: str) -> str:
    if "](" in text or "`" in text or "://" in text:
        text = NOT_PROSE.sub(lambda found: "#" * len(found[0]), text)
    if any(mark in text for mark in "*~<_\\"):
        text = EMPHASIS.sub(lambda found: " " * len(found[0]), text).replace("<br>", "\n   ")
    if "\n" in text:
        text = LIST_NUMBER.sub(lambda found: "#" * len(found[0]), text)
    return text


def _resolved(text: str, citations: Iterable[Citation], outline: Outline, within: Entry | None) -> list[Reference]:
    references = cited_by_number(text, citations, outline, within)
    if not any(stem in text for stem in _procedure_stems()):
        return references
    named = list(_by_name(text, outline))
    covered = {at for reference in named if reference.target for at in range(reference.start, reference.end)}
    return sorted([*named, *(r for r in references if r.start not in covered)], key=lambda r: r.start)


@cache
def _procedure_stems() -> frozenset[str]:
    """Without the first letter, which may be a capital."""
    return frozenset(word[1:] for word in in_any_language("citations", "procedure"))


def _by_name(text: str, outline: Outline) -> Iterator[Reference]:
    """One "procedure" may introduce several: "A - X, A - Y or B - Z"."""
    end, cues = 0, cues_in(text)
    for cue in cues.procedure.finditer(text):
        before: re.Match[str] | None = cue
        while before and before.end() > end and (reference := _name_at(text, before.end(), outline, cues)):
            yield reference
            end = reference.end
            before = cues.next_name.match(text, end)


def _name_at(text: str, start: int, outline: Outline, cues: Cues) -> Reference | None:
    dash = cues.chapter_dash.match(text, start)
    found = _procedure_at(text, start, outline)
    if dash and (not found or found[0] < dash.end()):
        found = _procedure_at(text, dash.end(), outline)
    if found and len(found[1]) == 1 and not cues.name_goes_on.match(text, found[0]):
        return Reference(start, found[0], text[start : found[0]], found[1][0], by_number=False)
    if dash and not found and (rest := cues.rest_of_name.match(text, dash.end())):
        return Reference(start, rest.end(), text[start : rest.end()], None, by_number=False)
    return None


def _procedure_at(text: str, start: int, outline: Outline) -> tuple[int, list[Entry]] | None:
    """Where the longest name that starts here ends, and the procedures that bear it."""
    names = _procedure_names(outline)
    key: tuple[str, ...] = ()
    longest = None
    for word in WORD.finditer(text[start : start + 300].replace("’", "'")):
        if word[0] not in DASHES:
            key += (word[0].casefold(),)
            longest = (start + word.end(), names[key]) if key in names else longest
    return longest


@lru_cache(maxsize=12)
def _procedure_names(outline: Outline) -> dict[tuple[str, ...], list[Entry]]:
    names: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for entry in outline:
        if entry.content.kind == "procedure" and entry.content.title:
            for chapter in {"", *(above.content.title for above in outline.ancestors(entry))}:
                words = words_of(f"{chapter} {entry.content.title}")
                names[tuple(word.casefold() for word in words if word != "-")].append(entry)
    return {key: [entry for entry in alike if not entry.content.deleted] or alike for key, alike in names.items()}
