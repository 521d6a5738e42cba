"""Reads a blank as people type it, and gives it back in the one form in which it is stored and printed."""

import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal

from forms.engine.definition import NUMERIC_TYPES, Blank, Form
from rulebook.content import fold, one_line, tidy_text
from rulebook.dates import parse_date
from rulebook.languages.figures import grouped
from rulebook.languages.files import in_any_language, known_of
from rulebook.languages.saying import say
from rulebook.languages.words import WordSet, any_word, one_of
from rulebook.refusals import Refused

CURRENT = "current"
CHARACTERS = {"paragraph": 10_000, "train": 20, "identifier": 60, "marker": 60}
LINE_CHARACTERS = 120
TOP_SPEED = 500
YES = WordSet("forms", "yes", also=("true", "x", "on", "1"))
NO = WordSet("forms", "no", also=("false", "off", "0", ""))
SAYS_CURRENT = WordSet("forms", "current")
KILOMETRE = re.compile(r"(?:km\.? ?)?(-?[0-9]{1,4})(?: ?\+ ?([0-9]{3})|[.,]([0-9]{1,3}))?(?: ?km)?", re.I)
SPEED = r"([0-9]{1,4})(?:[.,]0)? ?(?:km ?/? ?h|%s)?"
METRES = r"([-+]?(?:[0-9]{1,3} [0-9]{3}|[0-9]{1,6})(?:[.,][0-9]{1,2})?) ?(?:m|%s)?"
SEVERAL = r"[,;&+]|\s(?:/|%s)\s"
MARKER_TWICE = re.compile(r"\b([^\W\d_]+)[ -]?\d+[ /-]+\1[ -]?\d", re.I)  # "MB12/MB14"


def read_value(form: Form, blank: Blank, typed: str) -> str:
    text = tidy_text(typed).strip() if blank.type == "paragraph" else one_line(typed)
    most = CHARACTERS.get(blank.type, LINE_CHARACTERS)
    if len(text) > most:
        raise Refused(
            say("it has %(length)s characters; the limit is %(most)s.", length=grouped(len(text)), most=grouped(most))
        )
    if not text:
        return ""
    if fold(text) in SAYS_CURRENT and blank.type in ("km", "place", "marker"):
        if not blank.may_be_current:
            raise Refused(say("it cannot say “current”. Name the place."))
        return CURRENT
    if blank.type == "choice":
        return _choice(form.options(blank), text)
    value = READERS.get(blank.type, str)(text)
    if blank.type in NUMERIC_TYPES:
        _check_range(blank, Decimal(value))
    return value


def as_worded(form: Form, blank: Blank, value: str) -> str:
    """A stored value as the form's language has it."""
    if value != CURRENT or not blank.may_be_current:
        return value
    return str((known_of(form.language, "forms.current") or [CURRENT])[0])


def _check_range(blank: Blank, value: Decimal) -> None:
    least = blank.least if blank.least is not None else 0 if blank.type == "number" else 1
    most = blank.most if blank.most is not None else TOP_SPEED if blank.type == "speed" else 999_999
    unit = {"speed": " km/h", "metres": " m"}.get(blank.type, "")
    if value < least:
        raise Refused(
            say("%(value)s is too low; the least is %(least)s.", value=f"{value}{unit}", least=f"{least}{unit}")
        )
    if value > most:
        raise Refused(say("%(value)s is too high; the most is %(most)s.", value=f"{value}{unit}", most=f"{most}{unit}"))


def _choice(options: dict[str, str], text: str) -> str:
    if text in options:
        return text
    for same in (fold, _loose):
        if len(meant := [key for key, label in options.items() if same(text) in (same(key), same(label))]) == 1:
            return meant[0]
    if set(options) == {"yes", "no"} and fold(text) in YES | NO:
        return "yes" if fold(text) in YES else "no"
    raise Refused(say("“%(text)s” is not one of its choices: %(choices)s.", text=text, choices=", ".join(options)))


def _loose(text: str) -> str:
    from rulebook.search.words import plain  # its patterns are slow to compile, and every command loads this module

    return fold(plain(re.sub("[-_]", " ", text)))


def _kilometre(text: str) -> str:
    if not (found := KILOMETRE.fullmatch(text)):
        raise Refused(
            say("“%(text)s” is not a kilometre. Write it like 15+977, with three digits after the plus.", text=text)
        )
    whole = re.sub(r"(?<!\d)0+(?=\d)", "", found[1])
    return f"{whole}+{found[2] or (found[3] or '').ljust(3, '0')}"


def _place(text: str) -> str:
    """A name, or a kilometre where it cannot be anything else."""
    found = KILOMETRE.fullmatch(text)
    if found and "km" in text.lower():
        return f"km {_kilometre(text)}"
    return _kilometre(text) if found and len(found[2] or found[3] or "") == 3 else text


def _speed(text: str) -> str:
    if not (found := re.fullmatch(SPEED % any_word("quantities.units.km/h"), text, re.I)):
        raise Refused(say("“%(text)s” is not a speed. Give whole km/h, like 40.", text=text))
    return str(int(found[1]))


def _number(text: str) -> str:
    if not (found := re.fullmatch(METRES % any_word("quantities.units.m"), text, re.I)):
        raise Refused(
            say("“%(text)s” is not clear as a number. Write it like 1200 or 755.6, with no thousands mark.", text=text)
        )
    return str(Decimal(found[1].replace(" ", "").replace(",", ".")))


def _is_several(text: str) -> bool:
    return bool(re.search(SEVERAL % one_of(in_any_language("forms", "several")), text, re.I))


def _train(text: str) -> str:
    if _is_several(text) or re.search(r"\d{3}[ /-]+\D{0,4}\d{3}", text):
        raise Refused(say("“%(text)s” looks like several trains. A form is for one train.", text=text))
    if not re.fullmatch(r"[^\W_][\w ./-]*", text):
        raise Refused(say("“%(text)s” is not a train number. Use letters and digits.", text=text))
    return text.upper()


def _marker(text: str) -> str:
    place = _place(text)
    if not KILOMETRE.fullmatch(place) and (_is_several(text) or MARKER_TWICE.search(text)):
        raise Refused(
            say("“%(text)s” looks like several markers. An instruction takes a train past one only.", text=text)
        )
    return place


def _time(text: str) -> str:
    found = re.fullmatch(r"([01]?[0-9]|2[0-3])[:.,h ]?([0-5][0-9])(?::[0-5][0-9])?", text)
    if not found:
        raise Refused(say("“%(text)s” is not a time. Write it like 14:05.", text=text))
    return f"{int(found[1]):02}:{found[2]}"


def dispatch_number(text: str) -> str:
    if not (found := re.fullmatch(r"([0-9]{1,9}) ?/ ?([0-9]{2})", text.strip())):
        raise Refused(
            say(
                "“%(text)s” is not a dispatch number. Write the running number and two digits, like 12/47.",
                text=text[:40],
            )
        )
    return f"{int(found[1])}/{found[2]}"


def train_key(train: str) -> str:
    """The form in which trains are matched: IC 104 is ic104, and 0413 is 413."""
    narrow = unicodedata.normalize("NFKC", train)  # some keyboards type wide letters, or another script's digits
    return _bare_key(re.sub(r"\d", lambda digit: str(int(digit[0])), narrow))


def _bare_key(train: str) -> str:
    return re.sub(r"^(\D*)0+(?=\d)", r"\1", re.sub(r"[\W_]", "", train).upper())


def stored_keys(train: str) -> list[str]:
    """Every key under which the train may be stored: release 1.0.0 kept leading zeros, and its rows are sealed."""
    return [padded for key in dict.fromkeys([train_key(train), _bare_key(train)]) for padded in _with_zeros(key)]


def _with_zeros(key: str) -> list[str]:
    if not (digit := re.search(r"\d", key)):
        return [key] if key else []
    at = digit.start()
    return [key[:at] + "0" * zeros + key[at:] for zeros in range(max(CHARACTERS["train"] - len(key), 0) + 1)]


READERS: dict[str, Callable[[str], str]] = {
    "km": _kilometre,
    "place": _place,
    "speed": _speed,
    "metres": _number,
    "number": _number,
    "train": _train,
    "marker": _marker,
    "date": lambda text: parse_date(text).isoformat(),
    "time": _time,
    "dispatch": dispatch_number,
}
