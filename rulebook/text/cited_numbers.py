"""Which rule a cited number means, where it is cited."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from rulebook.content import TITLED_KINDS, fold
from rulebook.outline import Entry, Outline
from rulebook.text.citations import Citation, cue_before
from rulebook.text.cues import PARTS, Cues, cues_in, cues_of
from rulebook.text.documents import document_of, names_a_document
from rulebook.text.number_index import PARAGRAPH, index_of, pattern_of, squeezed

AFTER_FIGURE = re.compile(r"\d[a-z]?,? $")
MODULE_REACH = 5_000


@dataclass(frozen=True, slots=True)
class Reference:
    start: int
    end: int
    typed: str
    target: Entry | None  # None: the book has no such rule
    by_number: bool = True  # then start and end cover just what a renumbering replaces
    may_be_in: Literal["", "chapter", "document"] = ""  # where a rule that the book lacks may rightly be


def cited_by_number(
    text: str, citations: Iterable[Citation], outline: Outline, within: Entry | None
) -> list[Reference]:
    """`within` is the rule whose text it is. Without it, a number that is relative to its place means nothing."""
    reading = _Reading(text, outline, outline.by_id.get(within.rule_id) if within else None)
    references = list(reading.cited(citations))
    for spelt in reading.spelt_out():
        met = [other for other in references if other.start < spelt.end and spelt.start < other.end]
        if not met or (spelt.target and all(not other.target or other.end <= spelt.end for other in met)):
            references = [*(other for other in references if other not in met), spelt]
    return sorted((reading.placed(reference) for reference in references), key=lambda reference: reference.start)


class _Reading:
    def __init__(self, text: str, outline: Outline, within: Entry | None) -> None:
        self.text, self.outline, self.within, self.index = text, outline, within, index_of(outline)

    @cached_property
    def cues(self) -> Cues:
        return cues_in(self.text)

    def cited(self, citations: Iterable[Citation]) -> Iterator[Reference]:
        section, end = "", -1  # the last that was cited, or "" if it is not ours
        for citation in citations:
            may_go_on = citation.is_of_a_paragraph and 0 <= end <= citation.cue_start
            goes_on = may_go_on and self.cues.same_section.fullmatch(self.text, end, citation.cue_start)
            if citation.is_of_a_paragraph and (goes_on or self._own_section()):
                is_adrift = (
                    citation.document or self._follows_another_module(citation) or self._follows_a_figure(citation)
                )
                section = section if goes_on and not citation.document else "" if is_adrift else self._own_section()
                found = self._paragraph(section, citation.number, citation.cue_start, citation.end)
            else:
                found = self._whole(citation)
                section = found.target.content.number if found and found.target else ""
                found = self._with_paragraph(citation, found)
            end = citation.whole_end
            if found:
                yield found

    def spelt_out(self) -> Iterator[Reference]:
        """Such as "Y 4.1.1", "REQ_4", "Appendix A" and 第一条, which only the book's own numbers show to be one."""
        for start, end in _spans(self.index.shapes, self.text) if self.index.shapes else ():
            typed, (cue, cue_start) = self.text[start:end], cue_before(self.text, start, self.cues)
            is_worded = bool(re.match(r"§|[^\W\d]{4}", typed))
            kinds = {"is_named": is_worded or cue in PARTS, "is_coded": not is_worded, "is_pointed_to": cue == "see"}
            is_faint = re.fullmatch(r"[A-Z]{1,3}\s*\d+", typed) and cue in ("", "passing")
            if (
                is_faint
                or self.cues.quantity.match(self.text, end)
                or document_of(self.text, cue_start, end, self.cues, **kinds)
            ):
                continue
            target = self.index.find(typed)
            is_distinct = is_worded or typed[0] == "第" or typed.count(".") > 1 or cue not in ("", "passing")
            if target or (is_distinct and not typed[0].isdecimal()):
                yield Reference(start, end, typed, target)

    def placed(self, reference: Reference) -> Reference:
        """Says where a missing rule may be."""
        if reference.target:
            return reference
        if self.index.is_an_excerpt and is_in_an_absent_chapter(reference, self.outline):
            return replace(reference, may_be_in="chapter")
        return (
            replace(reference, may_be_in="document")
            if names_a_document(self.text, reference.start, self.cues)
            else reference
        )

    def _whole(self, citation: Citation) -> Reference | None:
        start, end, number, cue, cue_start = citation[:5]
        module = self.index.module_of(self.within)
        if citation.document:
            names = (citation.document, citation.document.rpartition(" ")[2])
            if not (module := next((name for name in names if squeezed(name) in self.index.modules), "")):
                return None
        elif number.isdigit() and self._follows_another_module(citation):
            return None
        for name in [module] if citation.document else dict.fromkeys((module, "")):
            if target := self.index.worded.get((squeezed(name), cue), {}).get(fold(number)):
                start = start if citation.document else cue_start
                return Reference(start, end, self.text[start:end], target, by_number=start < citation.start)
            target = self.index.find(number, name) if name else self.outline.find(number)
            if target and (_is_cited(citation, target) or (citation.paragraph and cue)):
                return Reference(start, end, number, target, by_number=not citation.document)
        if target:
            return None
        if number.isdigit() and (squeezed(module), cue) in self.index.worded:
            return Reference(cue_start, end, self.text[cue_start:end], None)
        if module and cue in ("section", "rule") and self.index.find(re.sub(r"\d+", "1", number), module):
            return Reference(start, end, number, None)
        return Reference(start, end, number, None) if not citation.document and self._is_missed(citation) else None

    def _with_paragraph(self, citation: Citation, whole: Reference | None) -> Reference | None:
        if not (whole and citation.paragraph):
            return whole
        section = whole.target.content.number if whole.target else whole.typed
        found = self._paragraph(section, citation.paragraph, whole.start, citation.whole_end)
        return replace(found, by_number=whole.by_number or not found.target) if found else whole

    def _paragraph(self, section: str, number: str, start: int, end: int) -> Reference | None:
        """None unless the section's paragraphs are rules of their own."""
        if not section:
            return None
        is_article = not section[0].isdecimal()  # whose paragraphs may be numbered "Art. 3.1"
        target = self.index.find(f"{section}({number})") or (is_article and self.index.find(f"{section}.{number}"))
        if target:
            return Reference(start, end, self.text[start:end], target)
        whole = self.outline.find(section)
        texts = (entry.content.text for entry in (self.outline.subtree(whole) if whole else ()))
        is_typed = re.compile(rf"(?m)^\W*\({re.escape(number)}\)").search
        if squeezed(section) not in self.index.divided or any(map(is_typed, texts)):
            return None
        holder = self.index.find(f"{section}({number[:-1]})") if number[-1].isalpha() else None
        if holder and re.search(rf"(?m)^\W*{number[-1]}\)", holder.content.text):  # "Absatz 5c" is item c of (5)
            return Reference(start, end, self.text[start:end], holder, by_number=False)
        return Reference(start, end, self.text[start:end], None)

    def _follows_another_module(self, citation: Citation) -> bool:
        """A text that has named one may be speaking of that one's sections."""
        others = self.index.modules - {squeezed(self.index.module_of(self.within))}
        before = self.text[max(citation.start - MODULE_REACH, 0) : citation.start] if others else ""
        return not others.isdisjoint(re.findall(r"\d+(?:\.\d+)+", before))

    def _follows_a_figure(self, citation: Citation) -> bool:
        """That of a section whose word we do not know, as in "Ziff. 4 Absatz 2"."""
        return bool(AFTER_FIGURE.search(self.text, max(citation.cue_start - 6, 0), citation.cue_start))

    def _own_section(self) -> str:
        for entry in (self.within, *reversed(self.outline.ancestors(self.within))) if self.within else ():
            number = found[1] if (found := PARAGRAPH.match(entry.content.number)) else entry.content.number
            if squeezed(number) in self.index.divided:
                return number
        return ""

    def _is_missed(self, citation: Citation) -> bool:
        """Only a number in the book's own pattern can be missing from it."""
        number, cue = citation.number, citation.cue
        if citation.was_foreign or cue == "module" or pattern_of(number) not in self.index.patterns:
            return False
        if number.isdigit():
            if cue == "section":
                return any(top.content.number.isdigit() for top in self.outline.children(None))
            is_pointed_to = cue == "step" or (cue == "see" and citation.ends_phrase)
            return cue in ("rule", "§") or (len(number) > 2 and is_pointed_to)
        if number[:2].isalpha() and "." in number:
            return True
        return cue not in ("", "passing") and (cue != "see" or citation.ends_phrase or number.count(".") > 1)


def is_in_an_absent_chapter(reference: Reference, outline: Outline) -> bool:
    return index_of(outline).lacks(chapter_of(reference), reference.typed.count("."))


def chapter_of(reference: Reference) -> str:
    """The 4 of "4.2.1" or of "chapter 4"; "" for a number that names no chapter."""
    found = cues_of().by_chapter.fullmatch(reference.typed)
    return found[1] if found else ""


def _is_cited(citation: Citation, target: Entry) -> bool:
    """The less a number looks like a rule's, the more the words before it must say that it is one."""
    number, cue, kind = citation.number, citation.cue, target.content.kind
    if number.isdigit():
        if cue == "see":
            return citation.ends_phrase
        is_long = len(number) > 2
        return {"section": kind in TITLED_KINDS, "step": kind == "step" or is_long}.get(cue, cue in ("rule", "§"))
    if number[0].isalpha() and ("." in number or "-" in number):
        return bool(cue) or number[1].isalpha() or number.count(".") > 1
    return bool(cue) and (cue != "passing" or number.count(".") > 1)


@lru_cache(maxsize=65_536)
def _spans(shapes: str, text: str) -> tuple[tuple[int, int], ...]:
    return tuple(found.span() for found in re.finditer(shapes, text))
