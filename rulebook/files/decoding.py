"""The text of a file, however it was saved."""

import codecs
import re
import unicodedata

from rulebook.files.code_pages import guess_code_page
from rulebook.languages.saying import say
from rulebook.refusals import Refused

# UTF-32's mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
BINARY = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(data: bytes, encoding: str | None = None) -> str:
    """With "\\n" for every line ending."""
    return decode_and_tell(data, encoding)[0]


def decode_and_tell(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the code page if it had to be guessed."""
    stated = next((name for mark, name in MARKS if data.startswith(mark)), encoding) or _unmarked_utf16(data)
    guessed = ""
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        raise Refused(
            say("“%(stated)s” is not an encoding. Use a name such as utf-8 or cp1252.", stated=stated)
        ) from None
    except UnicodeError as error:
        if stated or _is_mostly_utf8(data):
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise Refused(
                say(
                    "Line %(line)s is not valid %(stated)s: the file is damaged or mixes encodings. "
                    "Save it again as UTF-8.",
                    line=line,
                    stated=stated or "utf-8",
                )
            ) from None
        guessed = guess_code_page(data)
        text = data.decode(guessed, errors="replace")
    start = text[:20_000].rstrip("\x00")
    if len(BINARY.findall(start)) > len(start) // 50 + 1:
        raise Refused(say("This is not a text file. Save it again as UTF-8 text."))
    text = text.lstrip("\ufeff").rstrip("\x1a\x00").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text), guessed


def guess_in_words(guessed: str) -> str:
    """What to tell whoever brought a file whose code page was guessed."""
    return say(
        "It is not UTF-8, and was read as %(guessed)s. Check its accents, or name its encoding.", guessed=guessed
    )


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 10:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 10:
        return "utf-16-be"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Reading such a file in a code page would garble every accent that is right."""
    text = data.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - broken >= broken
