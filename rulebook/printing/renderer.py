"""HTML to PDF. WeasyPrint is imported on first use because it is slow to load."""

import logging
import mimetypes
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit
from xml.etree.ElementTree import TreeBuilder

from django.conf import settings

from rulebook.languages.saying import later, say
from rulebook.printing import letters
from rulebook.printing.fonts import font_configuration, lacking_a_font
from rulebook.refusals import Refused

if TYPE_CHECKING:
    from weasyprint import CSS, HTML, Document
    from weasyprint.urls import URLFetcher

CRASHED = later("The PDF could not be made. Nothing was lost: please try again.")
NOTE = '<p style="margin: 2mm 0 0; font: bold 8pt sans-serif">{}</p>'
SITE = "https://lineside.invalid/"  # what relative addresses resolve against; no such host can exist

log = logging.getLogger(__name__)
# Pango's font map is not safe to share between threads, and layout holds the interpreter lock anyway.
_one_at_a_time = threading.RLock()


def render_pdf(
    html: str, *, images: Mapping[str, bytes] | None = None, stylesheets: Sequence[str] = (), **options: Any
) -> bytes:
    """`images` are shown by <img src="image:NAME">; `stylesheets` are paths under static/; `options` WeasyPrint's."""
    with laid_out(html, images=images, stylesheets=stylesheets, **options) as document:
        return document.write_pdf(**options)


def render_or_refuse(html: str, **options: Any) -> bytes:
    """For a book's text. Unlike a form, it can wait until its letters can be printed."""
    if phrase := letters.out_of_order(html):
        raise Refused(letters.leftward(phrase))
    if lacking := letters.letters_among(unprintable_in(html)):
        raise Refused(letters.without_font(lacking))
    return render_pdf(html, **options)


@contextmanager
def laid_out(
    html: str,
    *,
    images: Mapping[str, bytes] | None = None,
    stylesheets: Sequence[str] = (),
    is_well_formed: bool = False,
    **options: Any,
) -> Iterator["Document"]:
    """The pages before they are written, for a caller that needs to count or measure them.

    No text is refused: what cannot be printed as it is gets a note at the end.
    """
    with _guarded():
        from weasyprint import HTML

        html = _with_notes(html)
        source = HTML(string="" if is_well_formed else html, base_url=SITE, url_fetcher=_fetcher(images or {}))
        if is_well_formed:
            _parse_quickly(source, html)
        yield source.render(font_configuration(), stylesheets=[_stylesheet(name) for name in stylesheets], **options)


def unprintable_in(html: str) -> list[str]:
    with _guarded():
        return lacking_a_font(html)


@contextmanager
def _guarded() -> Iterator[None]:
    with _one_at_a_time:
        try:
            yield
        except Refused:
            raise
        except Exception as error:
            log.exception("The PDF renderer failed")
            font_configuration.cache_clear()
            _stylesheet.cache_clear()
            raise Refused(say(CRASHED)) from error


def _with_notes(html: str) -> str:
    lacking = lacking_a_font(html)
    notes = [letters.note_on_codes(lacking)] if lacking else []
    html = letters.spelt_out(html, lacking)
    notes += [letters.note_on_order()] if letters.out_of_order(html) else []
    return html + "".join(NOTE.format(escape(note)) for note in notes)


class _Builder(TreeBuilder):
    def start(self, tag: Any, attributes: Any) -> Any:
        return super().start(tag, dict(attributes))


def _parse_quickly(source: "HTML", html: str) -> None:
    """WeasyPrint's own parser mends HTML as a browser does, and takes a tenth of a book's time for it."""
    from cssselect2 import ElementWrapper
    from lxml import etree

    builder: Any = _Builder()
    parser = etree.HTMLParser(target=builder, encoding="utf-8", remove_comments=True, huge_tree=True)
    source.etree_element = etree.fromstring(html.encode(), parser)
    source.wrapper_element = ElementWrapper.from_html_root(source.etree_element)


def static_file(name: str) -> Path:
    root = (settings.ASSETS_DIR / "static").resolve()
    path = (root / name).resolve()
    if not path.is_relative_to(root):
        raise ValueError(f"{name} is not a static file")
    return path


def _fetcher(images: Mapping[str, bytes]) -> "URLFetcher":
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    from rulebook.printing.pictures import printable

    class OwnFilesOnly(URLFetcher):
        _fail_on_errors = False

        def __init__(self) -> None:
            """Sets up none of the network and file handlers."""

        def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
            if url.startswith("image:"):
                return URLFetcherResponse(url, printable(images[unquote(url.removeprefix("image:"))]))
            if url.startswith("drawing:"):
                return URLFetcherResponse(url, unquote(url.removeprefix("drawing:")), {"Content-Type": "image/svg+xml"})
            if not url.startswith(f"{SITE}static/"):
                raise ValueError("only Lineside's own files are printed")
            path = static_file(unquote(urlsplit(url).path).removeprefix("/static/"))
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": mimetypes.guess_type(path)[0] or ""})

    return OwnFilesOnly()


@cache
def _stylesheet(name: str) -> "CSS":
    from weasyprint import CSS

    return CSS(url=f"{SITE}static/{name}", url_fetcher=_fetcher({}), font_config=font_configuration())
