"""Chapters that were read one by one, made into one book."""

import re
from collections import Counter
from dataclasses import replace
from typing import TypeVar

from rulebook.content import fold
from rulebook.importing.blocks import Block, Document, Doubt, Remark
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.opening.one_file import WHOLE, Opened
from rulebook.languages.saying import later, say
from rulebook.text.escaping import escape_text

Placed = TypeVar("Placed", Remark, Doubt)
NUMBERED = re.compile(r"\S{0,12} ?\d+[.)]")
FACTS = {
    "label": later("This file gives the edition as “%(own)s”. An earlier one's “%(first)s” was taken."),
    "valid_from": later("This file gives the date as “%(own)s”. An earlier one's “%(first)s” was taken."),
    "summary": later("This file gives the summary as “%(own)s”. An earlier one's “%(first)s” was taken."),
    "exported_from": later("This file gives the book as “%(own)s”. An earlier one's “%(first)s” was taken."),
    "extract": later("This file gives the extract as “%(own)s”. An earlier one's “%(first)s” was taken."),
}


def gather(chapters: dict[str, Opened], remarks: list[Remark]) -> Opened:
    """Every place comes to name its file. Stated rules wait in the manuscript until `in_chapter_order`."""
    whole = Manuscript(remarks=list(remarks))
    if len(chapters) > 1:
        _keep_chapter_titles(list(chapters.values()))
    documents: list[Document] = []
    for name, chapter in chapters.items():
        if chapter.act and len(chapters) > 1:
            message = say(
                "This reads like an amending act, and was taken as a chapter. To carry it out, import it alone."
            )
            chapter.manuscript.warn(WHOLE, message)
        if chapter.document:
            if documents and chapter.document.blocks:
                _doubt_a_bare_start(chapter.document)
            documents.append(_named(chapter.document, name))
        _add(whole, chapter.manuscript, name)
    act = next(iter(chapters.values())).act if len(chapters) == 1 else ""
    return Opened(whole, _joined(documents) if documents else None, act)


def in_chapter_order(rules: list[Found], names: list[str]) -> list[Found]:
    """Puts stated rules among the recognised ones. A rule stays with the one that it stands under."""
    numbers = {name: number for number, name in enumerate(names)}
    chapter: dict[Found, int] = {}
    current = 0
    for rule in rules:
        if rule.parent is None:
            parts = rule.place.split(", ")
            files = (", ".join(parts[:count]) for count in range(len(parts), 0, -1))
            current = next((numbers[name] for name in files if name in numbers), current)
        chapter[rule] = current
    return sorted(rules, key=chapter.__getitem__)


def _keep_chapter_titles(chapters: list[Opened]) -> None:
    """A title is the book's if the chapters share it, or if the first alone has one. Any other heads its chapter."""
    titled = [(chapter, title) for chapter in chapters if chapter.document and (title := _shown_title(chapter))]
    counts = Counter(fold(title) for _, title in titled)
    for chapter, title in titled:
        document = chapter.document
        assert document
        is_cover = chapter is chapters[0] and (len(titled) == 1 or _is_front_page(document))
        if is_cover or 1 < counts[fold(title)] >= len(titled) - 1:
            continue
        place = next((remark.place for remark in document.remarks if remark.about == "title"), "line 1")
        document.remarks = [remark for remark in document.remarks if remark.about != "title"]
        document.title = ""
        chapter.manuscript.book.pop("title", None)
        if document.blocks and fold(document.blocks[0].text).endswith(fold(title)):
            continue
        headings = [block for block in document.blocks if block.kind == "heading"]
        for block in headings if any(block.level == 1 for block in headings) else ():
            block.level += 1
        document.blocks.insert(0, Block("heading", place, escape_text(title), level=1))
    documents = [chapter.document for chapter in chapters if chapter.document]
    for document in documents:  # a web page's <title>, which it does not show
        is_shared = all(other.title == document.title for other in documents)
        if not is_shared and not any(remark.about == "title" for remark in document.remarks):
            document.title = ""


def _is_front_page(document: Document) -> bool:
    return not any(block.kind != "paragraph" or NUMBERED.match(block.text) for block in document.blocks)


def _shown_title(chapter: Opened) -> str:
    remarks = chapter.document.remarks if chapter.document else []
    shown = (remark.source for remark in remarks if remark.about == "title")
    return next(shown, chapter.manuscript.book.get("title", ""))


def _doubt_a_bare_start(document: Document) -> None:
    first = document.blocks[0]
    has_figure = any(map(str.isnumeric, first.text[:20]))
    if first.kind == "paragraph" and not (has_figure or first.text.startswith("**") or first.text.isupper()):
        message = say(
            "This file begins without a heading or a number, so its first words may have joined the rule before."
        )
        first.doubts.append(Doubt("chapter", first.place, message, first.text[:200]))
        document.remarks.append(Remark("warning", first.place, message, first.text[:200]))


def _named(document: Document, name: str) -> Document:
    document.remarks = _placed(document.remarks, name)
    for block in document.blocks:
        block.place, block.doubts = _within(name, block.place), _placed(block.doubts, name)
        block.row_places = [_within(name, place) for place in block.row_places]
    return document


def _joined(documents: list[Document]) -> Document:
    languages = Counter(document.language for document in documents if document.language)
    return Document(
        [block for document in documents for block in document.blocks],
        [remark for document in documents for remark in document.remarks],
        {digest: picture for document in documents for digest, picture in document.images.items()},
        next((document.title for document in documents if document.title), ""),
        max(languages, key=languages.__getitem__, default=""),
        list(dict.fromkeys(line for document in documents for line in document.furniture)),
    )


def _add(whole: Manuscript, part: Manuscript, name: str) -> None:
    for rule in part.rules:
        rule.place, rule.doubts = _within(name, rule.place), _placed(rule.doubts, name)
    whole.rules += part.rules
    whole.remarks += _placed(part.remarks, name)
    whole.images |= part.images
    whole.book = part.book | whole.book
    whole.unstated |= part.unstated
    whole.fingerprint = whole.fingerprint or part.fingerprint
    whole.is_from_draft |= part.is_from_draft
    for fact, differs in FACTS.items():
        first, own = getattr(whole, fact), getattr(part, fact)
        if first and own and first != own:
            whole.warn(name, say(differs, own=own, first=first))
        setattr(whole, fact, first or own)


def _placed(said: list[Placed], name: str) -> list[Placed]:
    return [replace(each, place=_within(name, each.place)) for each in said]


def _within(name: str, place: str) -> str:
    return name if place == WHOLE else f"{name}, {place}"
