"""From a file of any format to the rules that it holds."""

import hashlib
import re
from base64 import b64decode
from collections.abc import Callable
from datetime import date
from pathlib import PurePath

from rulebook.files.containers import container_of
from rulebook.files.decoding import decode_and_tell
from rulebook.importing.blocks import Document
from rulebook.importing.manuscript import Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.recognising.rules import recognise_rules
from rulebook.importing.stated.from_json import manuscript_from, read_json
from rulebook.importing.stated.from_markdown import MARK, read_exported_markdown
from rulebook.importing.stated.from_table import is_rule_table, read_rule_table
from rulebook.importing.stated.front_matter import take_front_matter
from rulebook.importing.typed.reader import read_typed
from rulebook.notices.reading import is_amending_act
from rulebook.refusals import Refused

Progress = Callable[[int, int, str], None]
ENDINGS = {
    **dict.fromkeys((".md", ".markdown", ".txt", ".text", ".json", ".csv", ".tsv", ".tab"), "text"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "text"),
    **{".docx": "docx", ".docm": "docx", ".xlsx": "xlsx", ".xlsm": "xlsx", ".pdf": "pdf"},
}
NAMES = {"text": "text", "docx": "a Word file", "xlsx": "an Excel workbook", "pdf": "a PDF"}
WEB_PAGE = re.compile(rb"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)", re.IGNORECASE)
INLINE_PICTURE = re.compile(r"\]\(data:image/(?:png|jpe?g);base64,((?:[A-Za-z0-9+/]{4})+(?:[A-Za-z0-9+/=]{4})?)\)")


def read_source(data: bytes, filename: str, today: date, encoding: str | None, progress: Progress) -> Manuscript:
    container, ending = container_of(data, filename), PurePath(filename).suffix.lower()
    _refuse_mislabelled(filename, ending, container)
    manuscript, guessed, document = Manuscript(), "", None
    is_laid_out = container != "text" or ending in (".html", ".htm", ".xhtml") or WEB_PAGE.match(data)
    if container == "xlsx" or ending in (".csv", ".tsv", ".tab"):
        manuscript, guessed = read_rule_table(data, filename, encoding)
    elif is_laid_out:
        document, guessed = _laid_out(data, container, encoding, progress)
    else:
        text, guessed = decode_and_tell(data, encoding)
        if ending == ".json" or re.match(r'\s*\{\s*"', text):
            manuscript = read_json(text)
        elif ending not in (".md", ".markdown") and is_rule_table(text):
            manuscript, guessed = read_rule_table(data, filename, encoding)
        elif MARK.search(text := take_front_matter(_take_pictures(text, manuscript), manuscript)):
            read_exported_markdown(text, manuscript)
        elif is_amending_act(text):
            manuscript.act = text
        else:
            document = read_typed(text, is_markdown=ending in (".md", ".markdown") or bool(manuscript.images))
    if document and document.stated:
        manuscript = manuscript_from(document.stated)
        manuscript.remarks += document.remarks
        manuscript.images |= document.images
    elif document and is_laid_out and is_amending_act(blocks_as_markdown(document.blocks[:200])):
        manuscript = Manuscript(
            remarks=document.remarks, images=document.images, act=blocks_as_markdown(document.blocks)
        )
    elif document:
        progress(0, 0, "Finding the rules")
        recognise_rules(document, manuscript, today)
    if guessed:
        manuscript.warn(
            "the file", f"It is not UTF-8, and was read as {guessed}. Check its accents, or name its encoding."
        )
    return manuscript


def _refuse_mislabelled(filename: str, ending: str, container: str) -> None:
    if ending in (".doc", ".xls", ".rtf", ".odt", ".ods") and container == "text":
        raise Refused(f"{filename} is not in a format that Lineside reads. Open it and save it as .docx or .xlsx.")
    if ENDINGS.get(ending, container) != container:
        truth = f"{NAMES[container]}. Rename it to end in .{container}."
        if container == "text":
            truth = "not one. If it is text, rename it to end in .md, .txt, .csv or .html; otherwise save it again."
        raise Refused(f"{filename} is named as {NAMES[ENDINGS[ending]]}, but is {truth}")


def _laid_out(data: bytes, container: str, encoding: str | None, progress: Progress) -> tuple[Document, str]:
    """These readers bring heavy libraries with them. Also returns the code page, if it was guessed."""
    if container == "docx":
        from rulebook.importing.word.reader import read_word

        return read_word(data), ""
    if container == "pdf":
        from rulebook.importing.pdf.reader import read_pdf

        return read_pdf(data, lambda done, total: progress(done, total, "Reading pages")), ""
    from rulebook.importing.html.encoding import decode_html
    from rulebook.importing.html.reader import read_html

    text, guessed = decode_and_tell(data, encoding) if encoding else decode_html(data)
    return read_html(text), guessed


def _take_pictures(text: str, manuscript: Manuscript) -> str:
    def take(found: re.Match[str]) -> str:
        try:
            picture = b64decode(found[1])
        except ValueError:
            return found[0]
        digest = hashlib.sha256(picture).hexdigest()
        manuscript.images[digest] = picture
        return f"](image:{digest})"

    return INLINE_PICTURE.sub(take, text)
