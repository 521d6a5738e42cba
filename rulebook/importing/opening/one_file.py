"""One file of any format, read as far as its blocks or, if it states them, its rules."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from rulebook.files.containers import container_of
from rulebook.files.decoding import decode_and_tell, guess_in_words
from rulebook.importing.blocks import Document, Doubt
from rulebook.importing.html.encoding import decode_html
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.opening import kinds
from rulebook.importing.opening.markdown_pictures import take_pictures, with_linked_pictures
from rulebook.importing.pictures import Beside
from rulebook.importing.stated.from_json import manuscript_from, read_json
from rulebook.importing.stated.from_markdown import MARK, read_exported_markdown
from rulebook.importing.stated.from_table import is_rule_table, read_rule_table
from rulebook.importing.stated.front_matter import take_front_matter
from rulebook.importing.telling import as_doubts
from rulebook.importing.typed.reader import read_typed
from rulebook.languages.saying import say
from rulebook.notices.reading import is_amending_act

Progress = Callable[[int, int, str], None]
WHOLE = "the file"
NOT_ASCII = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f]\S{0,20}")


@dataclass
class Opened:
    manuscript: Manuscript = field(default_factory=Manuscript)  # what the file says of its book, and any stated rules
    document: Document | None = None  # where the rules have yet to be recognised
    act: str = ""  # its text, if it reads as an amending act


def open_file(
    data: bytes,
    filename: str,
    encoding: str | None,
    progress: Progress,
    beside: Beside | None = None,
    keep: Collection[str] = (),
) -> Opened:
    """`keep` are lines that are no headers. The readers of Word, PDF and HTML are heavy, so they are loaded late."""
    container = container_of(data, filename)
    kinds.refuse_mislabelled(filename, container)
    if container == "docx":
        from rulebook.importing.word.reader import read_word

        return _laid_out(read_word(data))
    if container == "pdf":
        from rulebook.importing.pdf.reader import read_pdf

        return _laid_out(read_pdf(data, lambda done, total: progress(done, total, say("Reading pages")), keep))
    if container == "xlsx":
        return Opened(read_rule_table(data, filename, encoding)[0])
    is_page = kinds.is_web_page(data[:20_000].decode("latin-1"), filename)
    text, guessed = decode_html(data) if is_page and not encoding else decode_and_tell(data, encoding)
    kinds.refuse_xml(text, filename)
    opened = _from_text(text, data, filename, encoding, beside, keep)
    if guessed:
        words = " ".join(list(dict.fromkeys(NOT_ASCII.findall(text[:1_000_000])))[:12])
        _doubt(opened, Doubt("encoding", WHOLE, guess_in_words(guessed), words))
    return opened


def _from_text(
    text: str, data: bytes, filename: str, encoding: str | None, beside: Beside | None, keep: Collection[str]
) -> Opened:
    ending = kinds.ending_of(filename)
    if ending not in kinds.TABLES and kinds.is_web_page(text, filename):
        from rulebook.importing.html.reader import read_html

        return _laid_out(read_html(text, beside))
    if ending == ".json" or (ending not in kinds.TABLES and re.match(r'\s*\{\s*"', text)):
        return Opened(read_json(text))
    if ending in kinds.TABLES or (ending not in kinds.MARKDOWN and is_rule_table(text)):
        return Opened(read_rule_table(data, filename, encoding)[0])
    manuscript = Manuscript()
    text = take_pictures(with_linked_pictures(text, beside, manuscript) if beside else text, manuscript)
    if MARK.search(text := take_front_matter(text, manuscript)):
        read_exported_markdown(text, manuscript)
        return Opened(manuscript)
    document = read_typed(text, is_markdown=ending in kinds.MARKDOWN or bool(manuscript.images), keep=keep)
    opened = Opened(manuscript, document, text if is_amending_act(text) else "")
    if ending not in kinds.ENDINGS:
        message = (
            say(
                "Lineside does not know files that end in %(ending)s, and read it as text. "
                "Any markup in it stands in the rules as typed.",
                ending=ending,
            )
            if ending
            else say(
                "Lineside does not know what kind of file this is, and read it as text. "
                "Any markup in it stands in the rules as typed."
            )
        )
        _doubt(opened, Doubt("format", WHOLE, message))
    return opened


def _laid_out(document: Document) -> Opened:
    if document.stated:
        manuscript = manuscript_from(document.stated)
        manuscript.remarks += document.remarks
        manuscript.images |= document.images
        by_place = {rule.place: rule for rule in manuscript.rules}
        for doubt in as_doubts(document.remarks, "edited"):
            if doubt.place in by_place:
                by_place[doubt.place].doubts.append(doubt)
        return Opened(manuscript)
    if is_amending_act(blocks_as_markdown(document.blocks[:200])):
        return Opened(document=document, act=blocks_as_markdown(document.blocks))
    return Opened(document=document)


def _doubt(opened: Opened, doubt: Doubt) -> None:
    """One about the whole file goes to the first place that shows its words, or else to the very first."""
    opened.manuscript.warn(doubt.place, doubt.message, doubt.source)
    word = doubt.source.partition(" ")[0]
    if opened.document:
        holders = [(block.doubts, f"{block.text} {block.rows or ''}") for block in opened.document.blocks]
    else:
        holders = [(rule.doubts, f"{rule.content.title} {rule.content.text}") for rule in opened.manuscript.rules]
    if holders:
        next((doubts for doubts, words in holders if word in words), holders[0][0]).append(doubt)
