"""The pictures of a Markdown file: those written into it, and those that lie beside it in a folder."""

import hashlib
import html
import re
from base64 import b64decode, b64encode

from rulebook.importing.manuscript import Manuscript
from rulebook.importing.pictures import Beside, usable_picture
from rulebook.text.escaping import escape_markup

INLINE = re.compile(r"\]\(data:image/(?:png|jpe?g);base64,((?:[A-Za-z0-9+/]{4})+(?:[A-Za-z0-9+/=]{4})?)\)")
DEFINITION = re.compile(r"""^ {0,3}\[([^\]\n]{1,200})\]: +<?([^\s<>]{1,500})>?(?: +["'(].*["')])? *$""", re.MULTILINE)
LINKED = re.compile(
    r"(?<!\\)!\[(?P<words>[^\]\n]{0,500})\]"
    r"""(?:\( *<?(?P<address>(?:[^()<>\n"]|\([^()\n]{0,99}\)){1,500}?)>?(?: +(?:"[^"\n]*"|'[^'\n]*'))? *\)"""
    r"|\[(?P<name>[^\]\n]{0,200})\]|(?!\())"
)
TAG = re.compile(r"<(/?)table\b|<img\s[^<>\n]{1,2000}>", re.IGNORECASE)
ATTRIBUTE = re.compile(r"""\s(src|alt)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""", re.IGNORECASE)


def take_pictures(text: str, manuscript: Manuscript) -> str:
    def take(found: re.Match[str]) -> str:
        try:
            picture = b64decode(found[1])
        except ValueError:
            return found[0]
        return f"]({_kept(picture, manuscript)})"

    return INLINE.sub(take, text)


def with_linked_pictures(text: str, beside: Beside, manuscript: Manuscript) -> str:
    """One that is missing or unusable keeps its address, and is reported with its rule."""
    defined = {name.lower(): address for name, address in DEFINITION.findall(text)}
    written: dict[str, str] = {}
    open_tables = 0

    def kept(address: str) -> str:
        if address not in written:
            picture = usable_picture(beside(address) or b"")
            written[address] = _kept(picture, manuscript) if picture else ""
        return written[address]

    def linked(found: re.Match[str]) -> str:
        address = found["address"] or defined.get((found["name"] or found["words"]).lower(), "")
        return f"![{found['words']}]({kept(address)})" if address and kept(address) else found[0]

    def tagged(found: re.Match[str]) -> str:
        nonlocal open_tables
        if found[1] is not None:
            open_tables = max(open_tables + (-1 if found[1] else 1), 0)
        stated = {name.lower(): html.unescape("".join(value)) for name, *value in ATTRIBUTE.findall(found[0])}
        if "src" not in stated:
            return found[0]
        address, words = stated["src"], stated.get("alt", "")
        if not open_tables:
            return f"![{escape_markup(words)}]({kept(address) or address})"
        picture = beside(address)  # the reader of HTML takes the table, and knows only data: addresses
        return (
            f'<img src="data:;base64,{b64encode(picture).decode()}" alt="{html.escape(words)}">'
            if picture
            else found[0]
        )

    text = TAG.sub(tagged, LINKED.sub(linked, text))
    return DEFINITION.sub(lambda found: "" if written.get(found[2]) else found[0], text)


def _kept(picture: bytes, manuscript: Manuscript) -> str:
    digest = hashlib.sha256(picture).hexdigest()
    manuscript.images[digest] = picture
    return f"image:{digest}"
