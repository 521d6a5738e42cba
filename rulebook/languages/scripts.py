"""Letters that \\w and spaces do not part rightly into words: those of scripts without spaces, and combining marks."""

import re
import unicodedata
from functools import cache
from itertools import chain

KATAKANA = "\u30a1-\u30fa\u30fc-\u30ff\uff66-\uff9f"
# Thai, Lao, Tibetan, Burmese, Khmer, kana and Chinese characters
UNSPACED = (
    f"\u0e00-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u309f{KATAKANA}\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
)
BEYOND_LATIN = re.compile("[^\x00-\u02ff\u1e00-\u2bff\ufffa-\ufffc]")


def is_beyond_latin(text: str) -> bool:
    """Only such a text needs the patterns made from this module, which are slow to compile."""
    return not text.isascii() and bool(BEYOND_LATIN.search(text))


@cache
def marks() -> str:
    """For a character class: accents, vowel signs and joiners, which belong to the letter before them."""
    blocks = ((0x300, 0x2100), (0x2CEF, 0x3100), (0xA66F, 0xAC00), (0xFB1E, 0xFE30), (0x11000, 0x12000))
    letters = map(chr, chain.from_iterable(range(*block) for block in blocks))
    return (
        "".join(each for each in letters if unicodedata.category(each)[0] == "M") + "\u200c\u200d\U000e0100-\U000e01ef"
    )


def spaced_letter() -> str:
    """A pattern for one character of a word that spaces set apart."""
    return rf"(?-i:[^\W{UNSPACED}]|(?![{UNSPACED}])[{marks()}])"
