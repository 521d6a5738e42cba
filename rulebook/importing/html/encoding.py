"""The text of an HTML file, in the encoding that it declares."""

import codecs
import re
from contextlib import suppress

from rulebook.files.decoding import decode, decode_and_tell, is_utf8
from rulebook.refusals import Refused

DECLARATION = re.compile(rb"<(?:meta[^>]*?charset|\?xml[^>]*?encoding)\s*=\s*[\"']?\s*([\w-]+)", re.IGNORECASE)
AS_BROWSERS_READ = {"iso8859-1": "cp1252", "ascii": "cp1252", "iso8859-9": "cp1254"}


def decode_html(data: bytes) -> tuple[str, str]:
    """Also returns the code page, if it was guessed.

    Editors save a page in another encoding and leave its declaration, so one that cannot be true is passed over.
    """
    declared = DECLARATION.search(data[:4096])
    if declared and not is_utf8(data):
        with suppress(LookupError, Refused):
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith("utf"):
                return decode(data, AS_BROWSERS_READ.get(name, name)), ""
    return decode_and_tell(data)
