"""HTML to PDF. The only module that calls WeasyPrint, which is imported on first use because it is slow to load."""

import logging
import mimetypes
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import unquote, urlsplit

from django.conf import settings

from rulebook.refusals import Refused

if TYPE_CHECKING:
    from weasyprint import CSS, Document
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

CRASHED = "The PDF could not be made. Nothing was lost: please try again."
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


@contextmanager
def laid_out(
    html: str, *, images: Mapping[str, bytes] | None = None, stylesheets: Sequence[str] = (), **options: Any
) -> Iterator["Document"]:
    """The pages before they are written, for a caller that needs to count or measure them."""
    with _one_at_a_time:
        try:
            from weasyprint import HTML

            source = HTML(string=html, base_url=SITE, url_fetcher=_fetcher(images or {}))
            yield source.render(_fonts(), stylesheets=[_stylesheet(name) for name in stylesheets], **options)
        except Refused:
            raise
        except Exception as error:
            log.exception("The PDF renderer failed")
            _fonts.cache_clear()
            _stylesheet.cache_clear()
            raise Refused(CRASHED) from error


def static_file(name: str) -> Path:
    root = (settings.ASSETS_DIR / "static").resolve()
    path = (root / name).resolve()
    if not path.is_relative_to(root):
        raise ValueError(f"{name} is not a static file")
    return path


def _printable(picture: bytes) -> bytes:
    """WeasyPrint prints a PNG of 16-bit greys as black."""
    if picture[12:16] != b"IHDR" or picture[24:26] != b"\x10\x00":
        return picture
    from PIL import Image

    Image.open(BytesIO(picture)).convert("I").point(lambda grey: grey / 257).convert("L").save(file := BytesIO(), "PNG")
    return file.getvalue()


def _fetcher(images: Mapping[str, bytes]) -> "URLFetcher":
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnFilesOnly(URLFetcher):
        _fail_on_errors = False

        def __init__(self) -> None:
            """Sets up none of the network and file handlers."""

        def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
            if url.startswith("image:"):
                return URLFetcherResponse(url, _printable(images[unquote(url.removeprefix("image:"))]))
            if not url.startswith(f"{SITE}static/"):
                raise ValueError("only Lineside's own files are printed")
            path = static_file(unquote(urlsplit(url).path).removeprefix("/static/"))
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": mimetypes.guess_type(path)[0] or ""})

    return OwnFilesOnly()


@cache
def _fonts() -> "FontConfiguration":
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


@cache
def _stylesheet(name: str) -> "CSS":
    from weasyprint import CSS

    return CSS(url=f"{SITE}static/{name}", url_fetcher=_fetcher({}), font_config=_fonts())
