"""What kind of document a file is, going by its name and its content, and which kinds are refused."""

import re
from pathlib import PurePath

from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

MARKDOWN = (".md", ".markdown", ".mdown", ".mkd")
TABLES = (".csv", ".tsv", ".tab")
WEB_PAGES = (".html", ".htm", ".xhtml")
ENDINGS = {
    **dict.fromkeys((*MARKDOWN, *TABLES, *WEB_PAGES, ".txt", ".text", ".json"), "text"),
    **{".docx": "docx", ".docm": "docx", ".xlsx": "xlsx", ".xlsm": "xlsx", ".pdf": "pdf"},
}
OTHER_OFFICE = (".doc", ".xls", ".rtf", ".odt", ".ods", ".fodt", ".fods", ".mht", ".mhtml")
XML = (".xml", ".dita", ".ditamap", ".dbk", ".akn", ".reqif", ".svg")
MISNAMED = {  # by what its name says, and what it is
    ("text", "docx"): later("%(filename)s is named as text, but is a Word file. Rename it to end in .docx."),
    ("text", "xlsx"): later("%(filename)s is named as text, but is an Excel workbook. Rename it to end in .xlsx."),
    ("text", "pdf"): later("%(filename)s is named as text, but is a PDF. Rename it to end in .pdf."),
    ("docx", "text"): later(
        "%(filename)s is named as a Word file, but is not one. "
        "If it is text, rename it to end in .md, .txt, .csv or .html; otherwise save it again."
    ),
    ("docx", "xlsx"): later(
        "%(filename)s is named as a Word file, but is an Excel workbook. Rename it to end in .xlsx."
    ),
    ("docx", "pdf"): later("%(filename)s is named as a Word file, but is a PDF. Rename it to end in .pdf."),
    ("xlsx", "text"): later(
        "%(filename)s is named as an Excel workbook, but is not one. "
        "If it is text, rename it to end in .md, .txt, .csv or .html; otherwise save it again."
    ),
    ("xlsx", "docx"): later(
        "%(filename)s is named as an Excel workbook, but is a Word file. Rename it to end in .docx."
    ),
    ("xlsx", "pdf"): later("%(filename)s is named as an Excel workbook, but is a PDF. Rename it to end in .pdf."),
    ("pdf", "text"): later(
        "%(filename)s is named as a PDF, but is not one. "
        "If it is text, rename it to end in .md, .txt, .csv or .html; otherwise save it again."
    ),
    ("pdf", "docx"): later("%(filename)s is named as a PDF, but is a Word file. Rename it to end in .docx."),
    ("pdf", "xlsx"): later("%(filename)s is named as a PDF, but is an Excel workbook. Rename it to end in .xlsx."),
}
READS = later("Word (.docx), PDF, HTML, Markdown, plain text, CSV, Excel (.xlsx) and JSON, and a folder or zip of them")
PROLOGUE = re.compile(r"(?:\s++|<\?[^>]*+>|<!--.*?-->)*+", re.DOTALL)
ROOT = re.compile(r"<(!doctype\s+)?([^\W\d][\w:.-]*+)[\s>/]", re.IGNORECASE)
OF_HTML = re.compile(
    r"(?i)html|head|body|meta|p|div|span|h[1-6]|[oud]l|li|table|center|section|article|main|header|blockquote|pre|"
    r"details|figure|font|strong|em|[abiu]"
)


def ending_of(filename: str) -> str:
    return PurePath(filename).suffix.lower()


def refuse_mislabelled(filename: str, container: str) -> None:
    ending = ending_of(filename)
    if ending in OTHER_OFFICE and container == "text":
        raise Refused(
            say(
                "%(filename)s is not in a format that Lineside reads. Open it and save it as .docx or .xlsx.",
                filename=filename,
            )
        )
    if ENDINGS.get(ending, container) != container:
        raise Refused(say(MISNAMED[ENDINGS[ending], container], filename=filename))


def is_web_page(text: str, filename: str) -> bool:
    return ending_of(filename) in WEB_PAGES or _root_of(text).lower() == "html"


def refuse_xml(text: str, filename: str) -> None:
    """Whatever its name, a file is XML if it says so, or if one element that is not HTML's holds all of it."""
    root, ending = _root_of(text), ending_of(filename)
    is_declared = text[:1000].lstrip().startswith("<?xml") and not (ending in WEB_PAGES and OF_HTML.fullmatch(root))
    is_one_element = root and not OF_HTML.fullmatch(root) and text.rstrip().endswith(f"</{root}>")
    if root.lower() != "html" and (ending in XML or is_declared or is_one_element):
        raise Refused(
            say(
                "%(filename)s is XML, which Lineside does not read. It reads %(formats)s.",
                filename=filename,
                formats=say(READS),
            )
        )


def _root_of(text: str) -> str:
    prologue = PROLOGUE.match(text[:20_000])
    found = ROOT.match(text, prologue.end() if prologue else 0)
    return found[2] if found else ""
