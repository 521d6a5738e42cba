"""The elements of a page, however untidily it was written."""

import re

from rulebook import limits
from rulebook.content import CONTROL_CHARACTERS
from rulebook.importing.html.appearance import Element
from rulebook.importing.symbols import is_symbol_font
from rulebook.languages.saying import say
from rulebook.refusals import Refused

DEEPEST = 200
# A browser shows what follows these end tags, and what stands between Office's conditions. The parser might not.
PASSED_OVER = re.compile(r"(?i)</(?:body|html)\s*>|<!\[(?:if [^\]]{0,80}|endif)\]>")
CLIPBOARD_HEAD = re.compile(r"\AVersion:\d[^<]{0,2000}?StartHTML:[^<]{0,2000}")


def parsed(text: str) -> Element:
    from lxml import etree

    if len(text) > limits.UPLOAD_BYTES:
        raise Refused(
            say("The page is larger than the limit of %(limit)s MB. Split it.", limit=limits.UPLOAD_BYTES // 2**20)
        )
    source = PASSED_OVER.sub("", CONTROL_CHARACTERS.sub(" ", CLIPBOARD_HEAD.sub("", text)))
    parser: Element = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True)
    root = etree.fromstring(f"{source}<p>".encode(), parser)
    if root is None:
        return etree.Element("html")
    for font in root.iter("font"):
        if not (font.get("class") or font.get("style") or is_symbol_font(font.get("face", ""))):
            font.tag = "plain-font"
    etree.strip_tags(root, "plain-font")  # old editors never close it
    if any(error.level_name == "FATAL" for error in parser.error_log) or root.xpath("/*" * DEEPEST):
        raise Refused(say("The page's elements are nested too deeply to read. Print it to PDF and import that."))
    return root
