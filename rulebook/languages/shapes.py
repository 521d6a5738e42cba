"""The keys that a language's file may have, and the refusal of one that is malformed."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from rulebook.refusals import Refused

ANY = "*"
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

# A shape is a function that says what is wrong with a text, a list of one shape, or a mapping of keys to shapes.
Check = Callable[[str], str]


class Whole(dict[str, Any]):
    """A mapping that needs all its keys, but for those in `may_lack`."""

    def __init__(self, parts: Mapping[str, Any], may_lack: str = "") -> None:
        super().__init__(parts)
        self.needed = [key for key in parts if key not in may_lack.split()]


class Counted(list[Any]):
    def __init__(self, count: int) -> None:
        super().__init__([_text])
        self.length = count


def anything(text: str) -> str:
    return ""


def _text(text: str) -> str:
    return "" if text.strip() else "this is empty."


def _phrase(text: str) -> str:
    rest = re.sub(r"\([^()]+\)", "", text)
    if re.search(r"[()|]", rest):
        return f"“{text}” has a stray bracket or bar. Write it like rule(s) or regol(a|e)."
    return "" if rest.strip("* ") or re.search(r"\([^()|]+(?:\|[^()|]+)+\)", text) else f"“{text}” has no fixed word."


def _letters(text: str) -> str:
    ranges = re.findall(r"(.)-(.)", text)
    is_right = text and not re.search(r"[\\\[\]^]", text) and all(first <= last for first, last in ranges)
    return "" if is_right else f"“{text}” is not a range of letters. Write it like а-я."


def _figure(text: str) -> str:
    return "" if re.fullmatch("[1-9]", text) else "give a figure from 1 to 9."


def _pair(text: str) -> str:
    return "" if len(text) == 2 else "give the opening and the closing mark, like “”."


def _with(*needed: str, may: str = "") -> Check:
    """A sentence with those blanks. In "rule|to_rule", either will do."""
    allowed = {*may.split(), *(name for names in needed for name in names.split("|"))}

    def check(text: str) -> str:
        given = PLACEHOLDER.findall(text)
        if stray := [name for name in given if name not in allowed]:
            return f"{{{stray[0]}}} is not a blank of this sentence."
        if wrong := [names for names in needed if sum(map(given.count, names.split("|"))) != 1]:
            return f"this sentence needs {{{wrong[0].split('|')[0]}}}, once."
        return "there is a stray brace." if re.search("[{}]", PLACEHOLDER.sub("", text)) else _text(text)

    return check


def _act(text: str) -> str:
    return _with(may="target is where noun following")(text) or _phrase(text)


def _each(keys: str, shape: Any) -> dict[str, Any]:
    return dict.fromkeys(re.split(r",\s*" if "," in keys else r"\s+", keys), shape)


WORDS, PHRASES = [_text], [_phrase]
KINDS = "heading definition responsibility procedure precondition purpose step clause note"
BRANCHES = """step steps jumps next ends conditions otherwise if_yes if_no joiners duties hedges hedging_openers
    leavings reports moves"""
CITATIONS = """rule article section module step point paragraph number_signs idioms see passing either ranges after
    name_ends name_goes_on history_date history_version"""
SENTENCES = {
    **_each("heading, draft, convention, lists, nothing, a new rule, text, first, reads, not local", _with()),
    **_each("one at start, several at start, no number, no title, no roles, no symbol", _with()),
    **_each("number is, number becomes, title is, title becomes, roles is, roles becomes", _with("value")),
    **_each("kind is, kind becomes, symbol is, symbol becomes", _with("value")),
    **_each("rule, to rule, named rule, to named rule, new rule, by new rule, new rule of item", _with("name")),
    **_each("amended once, amended, deleted, restored, after, under", _with("rule|to_rule", may="o")),
    **_each("part replaced, part deleted, one after, several after", _with("part")),
    **_each("paragraph, after paragraph", _with("ordinal")),
    **_each("valid_from, until", _with("date")),
    "subject": _with("title"),
    "editions": _with("new", "old"),
    "inserted": _with("place", "rule"),
    "moved": _with("place"),
    "local": _with("number", "book", "starts_on", "until", "within"),
    "within": _with("areas"),
}
SHEET = {
    **_each(
        """altered altered_detail draft draft_detail copy completed revoked superseded annulled pending suspended unread
        unread_detail standstill reason continues continuation builtin script log train time state approaching
        acknowledged cautioned""",
        _with(),
    ),
    **_each("copy_detail ended_detail pending_detail", _with("who", "when")),
    **_each("handed_over uploaded read_back", _with("when")),
    "suspended_detail": _with("who"),
    "issued": _with("number", "who", "post", "when", "zone"),
}
KEYS: dict[str, Any] = {
    "name": _text,
    "own_name": _text,
    "noun_first": _text,
    "script": _letters,
    "letters": _text,
    **_each(
        """also common telltales false_friends articles somebody things openers conjunctions modals forbids
        after_an_order you defines citing abbreviations units steps_follow duties_follow deleted notes not_roles
        role_labels no_role everyone people doer_endings not_doers maybe_people topic_endings contents changes index
        back_matter page markings captions change_box valid_from dated edition reference ordinal_endings
        counting salutations after_open_hyphen""",
        WORDS,
    ),
    "divisions": _each("annex part title chapter section article paragraph", WORDS),
    "labels": _each("definition precondition purpose", WORDS),
    "columns": _each("number kind parent title roles text", WORDS),
    "page_number": _each("before of", WORDS),
    "local": _each("supplements rulebook module parts of the areas following applies fillers joiners until", PHRASES),
    "months": Counted(12),
    "search": {"endings": WORDS, "compounds": _text, "spelled": {ANY: _text}},
    "obligations": PHRASES,
    "negations": PHRASES,
    "quantities": {**_each("numbers joiners bounds counted phrases", PHRASES), "units": {ANY: PHRASES}},
    "citations": {**_each(CITATIONS, PHRASES), "procedure": WORDS},
    "documents": _each("divisions kinds names own of in the thereof closer within laws this_law", PHRASES),
    "glossary": {**_each("short_forms lists fillers meaning means", PHRASES), "inflections": {ANY: WORDS}},
    "branches": Whole(
        {
            **_each(BRANCHES, WORDS),
            "write": Whole({"decision": _with("question", "yes", "no"), **_each("jump next end", _text)}),
        },
        may_lack="leavings reports write",
    ),
    "forms": {
        "digits": Counted(10),
        "signs": Whole(_each(". + / -", _text)),
        "alphabet": {ANY: _text},
        **_each("yes no current several", WORDS),
        "sheet": Whole(SHEET),
    },
    "notices": Whole(
        {
            "quotes": _pair,
            "ordinals": WORDS,
            "from_end": Counted(2),
            "figures": {ANY: _text},
            "named_by": WORDS,
            "contractions": {ANY: anything},
            "endings": Whole(_each("rule named", anything)),
            "kinds": Whole(_each(KINDS, _text)),
            "symbols": Whole(_each("procedure system", _text)),
            "sentences": Whole(SENTENCES),
        },
        may_lack="figures named_by contractions endings",
    ),
    "acts": {
        **_each(
            """is following after before end start parts own_parts articles elided the_text text_of paragraphs
            text commi rules inserted_rules any_rule article of_book amended amends may_open""",
            PHRASES,
        ),
        **_each("scope replace delete insert", [_act]),
        "from_end": {ANY: _figure},
        "properties": _each("number kind title roles symbol", WORDS),
        "set": [_with("property", may="value")],
        "values": {ANY: _text},
    },
}


def fault(path: Path, line: int, problem: str) -> Refused:
    return Refused(f"{path}, line {line}: {problem}")


def unknown_key(key: str, keys: Iterable[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(key, list(keys), 1)
    return f"“{key[:60]}” is not a key here. " + (f"Is “{close[0]}” meant?" if close else "en.yaml explains the keys.")
