"""A list's count as Word or a browser writes it. The formats go by Word's names."""

from collections.abc import Callable
from string import ascii_lowercase

ROMAN = list(
    zip((1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), "m cm d cd c xc l xl x ix v iv i".split(), strict=True)  # noqa: SIM905
)
SMALL = (  # noqa: SIM905
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen"
).split()
TENS = ("", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
ORDINAL_ENDINGS = {
    **{"one": "first", "two": "second", "three": "third", "five": "fifth", "eight": "eighth", "nine": "ninth"},
    **{"twelve": "twelfth", "ty": "tieth"},
}
RUSSIAN = "абвгдежзиклмнопрстуфхцчшщыэюя"
HIGHEST = 32_767  # Word counts no further, and a letter repeated a billion times would fill the memory


def numeral(count: int, form: str) -> str:
    """In plain figures where the format is unknown or has no way to write the count."""
    writable = 0 < count <= HIGHEST or (count == 0 and form.startswith("decimalZero"))
    return FORMS[form](count) if form in FORMS and writable else str(count)


def _roman(count: int) -> str:
    written = ""
    for worth, letters in ROMAN:
        times, count = divmod(count, worth)
        written += letters * times
    return written


def _repeated(count: int, letters: str) -> str:
    """After z Word goes on with aa, bb, cc."""
    rounds, index = divmod(count - 1, len(letters))
    return letters[index] * (rounds + 1)


def _alphabetic(count: int) -> str:
    """After z a browser goes on with aa, ab, ac."""
    rest, index = divmod(count - 1, 26)
    return (_alphabetic(rest) if rest else "") + ascii_lowercase[index]


def _words(count: int) -> str:
    for size, name in ((1000, "thousand"), (100, "hundred")):
        if count >= size:
            return f"{_words(count // size)} {name}" + (f" {_words(count % size)}" if count % size else "")
    return SMALL[count] if count < 20 else TENS[count // 10] + (f"-{SMALL[count % 10]}" if count % 10 else "")


def _ordinal_words(count: int) -> str:
    words = _words(count)
    ending = next((ending for ending in ORDINAL_ENDINGS if words.endswith(ending)), "")
    return words.removesuffix(ending) + ORDINAL_ENDINGS.get(ending, "th")


def _ordinal(count: int) -> str:
    return f"{count}{'th' if 10 < count % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(count % 10, 'th')}"


def _enclosed(first: str) -> Callable[[int], str]:
    return lambda count: chr(ord(first) + count - 1) if count <= 20 else str(count)


FORMS: dict[str, Callable[[int], str]] = {
    "decimal": str,
    "decimalHalfWidth": str,
    "decimalZero": "{:02}".format,
    "decimalZero3": "{:03}".format,
    "decimalZero4": "{:04}".format,
    "decimalZero5": "{:05}".format,
    "hex": "{:X}".format,
    "numberInDash": "- {} -".format,
    "lowerRoman": _roman,
    "upperRoman": lambda count: _roman(count).upper(),
    "lowerLetter": lambda count: _repeated(count, ascii_lowercase),
    "upperLetter": lambda count: _repeated(count, ascii_lowercase).upper(),
    "lowerAlphabetic": _alphabetic,
    "upperAlphabetic": lambda count: _alphabetic(count).upper(),
    "russianLower": lambda count: _repeated(count, RUSSIAN),
    "russianUpper": lambda count: _repeated(count, RUSSIAN).upper(),
    "chicago": lambda count: _repeated(count, "*†‡§"),
    "ordinal": _ordinal,
    "cardinalText": lambda count: _words(count).capitalize(),
    "ordinalText": lambda count: _ordinal_words(count).capitalize(),
    "decimalEnclosedCircle": _enclosed("①"),
    "decimalEnclosedParen": "({})".format,
    "decimalEnclosedFullstop": "{}.".format,
}
