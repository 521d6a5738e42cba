"""The sentences of amending acts: our own notices', and those that drafters commonly write."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from rulebook.languages.files import languages
from rulebook.languages.shapes import PLACEHOLDER
from rulebook.languages.words import any_word, one_of, pattern_of_phrase
from rulebook.notices.phrasing import Phrasing, phrasing_for

DATE = r"\d{4}-\d\d-\d\d"
# The first that fits the whole sentence counts.
VERBS = ("set", "localise", "move", "create", "restore", "scope", "replace", "delete", "insert")
NEEDS_NO_PART = ("scope", "set", "localise", "move", "create")
TARGET = "(?P<target>.+)"


@dataclass(frozen=True, slots=True)
class Sentence:
    verb: str  # "" if it amends something, but not in a way that is understood
    parts: dict[str, str] = field(default_factory=dict)


@dataclass
class _Wording:
    verb: str
    template: str
    source: str
    fixed: Mapping[str, str] = field(default_factory=dict)  # the parts that the wording itself gives
    is_plain_speech: bool = False  # "It is a note" might be anybody's sentence

    @cached_property
    def needle(self) -> str:
        """A word that it must hold. Few sentences do, so few patterns are ever compiled."""
        words = re.findall(r"\w+", re.sub(r"\([^()]*\)|\{\w+\}", " ", self.template.lower()))
        return max(words, key=len, default="")

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self.source, re.IGNORECASE)


class Setting(NamedTuple):
    """How a sentence stands in its act."""

    stands_out: bool = False  # as the steps of an item do
    is_item: bool = False  # it has a number
    own: Phrasing | None = None  # of the notice, if Lineside wrote it


def act_words(*parts: str) -> str:
    return any_word(*(f"acts.{part}" for part in parts))


def parse_sentence(words: str, setting: Setting) -> Sentence | None:
    """None for ordinary text. "The lamp is replaced" is such, unless it stands out as the instructions do."""
    lowered, is_marked = words.lower(), setting.stands_out or bool(setting.own and setting.is_item)
    for wording in _wordings(setting.own):
        if wording.needle in lowered and (found := wording.pattern.fullmatch(words)):
            parts = {**wording.fixed, **{name: value.strip() for name, value in found.groupdict().items() if value}}
            named = f"{parts.get('target', '')} {parts.get('noun', '')}".strip()
            if is_marked or (not wording.is_plain_speech and (wording.verb in NEEDS_NO_PART or _names_a_part(named))):
                return Sentence(wording.verb, parts)
    if setting.own and is_marked and "acts" not in languages()[setting.own.code]:
        return Sentence("")
    return Sentence("") if _amends().search(words) and (setting.stands_out or _names_a_part(words)) else None


def quoted_values(listed: str) -> tuple[str, ...]:
    return tuple(listed[1:-1].split(f"{listed[-1]}, {listed[0]}")) if listed else ()


@cache
def _wordings(own: Phrasing | None) -> list[_Wording]:
    drafted = [code for code, file in languages().items() if "acts" in file]
    ours = dict.fromkeys([*([own] if own else []), *map(phrasing_for, drafted)])
    wordings = [each for code in drafted for each in _drafters(code)]
    wordings += [each for phrasing in ours for each in (*_properties(phrasing), *_places(phrasing), *_others(phrasing))]
    return sorted(wordings, key=lambda wording: VERBS.index(wording.verb))


def _drafters(code: str) -> Iterator[_Wording]:
    acts = languages()[code]["acts"]
    places = (f"(?P<{place}>{one_of(acts.get(place, ()))})" for place in ("after", "before", "end", "start"))
    blanks = {
        "is": one_of(acts.get("is", ())),
        "following": f"(?: {one_of(acts.get('following', ()))})?",
        "where": f"(?:{'|'.join(places)})",
        "noun": r"(?: (?P<noun>\w+))?",
        "value": "(?P<value>[“«].*[”»])",
    }

    def source(template: str, **more: str) -> str:
        pieces = enumerate(PLACEHOLDER.split(template))
        return "".join((blanks | more)[piece] if at % 2 else pattern_of_phrase(piece) for at, piece in pieces)

    for verb in ("scope", "replace", "delete", "insert"):
        target = "(?P<target>.*?)" if verb == "insert" else TARGET
        yield from (_Wording(verb, template, source(template, target=target)) for template in acts.get(verb, ()))
    for name, spellings in acts.get("properties", {}).items():
        for template in (each.replace("{property}", word) for each in acts.get("set", ()) for word in spellings):
            yield _Wording("set", template, source(template), {"property": name})


def _properties(phrasing: Phrasing) -> Iterator[_Wording]:
    def wording(phrase: str, value: str, **fixed: str) -> _Wording:
        return _Wording("set", phrasing.sentences[phrase], phrasing.pattern(phrase, value=value), fixed, True)

    for name in ("number", "title", "roles"):
        for phrase in (f"{name} is", f"{name} becomes", f"no {name}"):
            yield wording(phrase, f"(?P<value>{phrasing.quoted('.*')})", property=name)
    for name, words in (("kind", phrasing.words["kinds"]), ("symbol", phrasing.words["symbols"])):
        for value, word in words.items():
            for phrase in (f"{name} is", f"{name} becomes"):
                yield wording(phrase, re.sub("['’]", "['’]", re.escape(word)), property=name, word=value)
    yield wording("no symbol", "", property="symbol")


def _places(phrasing: Phrasing) -> Iterator[_Wording]:
    pattern, sentences = phrasing.pattern, phrasing.sentences
    rule = f"(?:{pattern('new rule', name='(?P<number>.+)')}|{pattern('a new rule')})"
    for where in ("first", "under", "after"):
        place = pattern(where, rule="(?P<target>.+?)", to_rule="(?P<target>.+?)", o=r"\w*")
        yield _Wording("move", sentences["moved"], pattern("moved", place=place), {where: where})
        yield _Wording("create", sentences["inserted"], pattern("inserted", place=place, rule=rule), {where: where})


def _others(phrasing: Phrasing) -> Iterator[_Wording]:
    pattern = phrasing.pattern
    blanks = {
        **dict.fromkeys(("rule", "to_rule", "part"), TARGET),
        "o": r"\w*",
        "number": phrasing.quoted("(?P<number>.*?)"),
        "book": phrasing.quoted("(?P<book>.*?)"),
        "starts_on": f"(?P<starts_on>{DATE})",
        "until": f"(?:{pattern('until', date=f'(?P<ends_on>{DATE})')})?",
        "within": "(?:" + pattern("within", areas=f"(?P<value>{phrasing.quoted('.*')})") + ")?",
    }
    for verb, phrases, fixed in (
        ("localise", ("local", "not local"), {}),
        ("restore", ("restored",), {}),
        ("scope", ("amended", "amended once"), {}),
        ("replace", ("reads",), {"target": phrasing.sentences["text"]}),
        ("replace", ("part replaced",), {}),
        ("delete", ("deleted", "part deleted"), {}),
        ("insert", ("one after", "several after"), {"after": "after", "of_text": "yes"}),
        ("insert", ("one at start", "several at start"), {"start": "start", "of_text": "yes"}),
    ):
        yield from (_Wording(verb, phrasing.sentences[each], pattern(each, **blanks), fixed) for each in phrases)


def _names_a_part(words: str) -> bool:
    """ "The points are moved" is about the railway, and "point 4 is moved" about the book."""
    return bool(_opens_with_part().match(words))


@cache
def _opens_with_part() -> re.Pattern[str]:
    return re.compile(
        rf"(?:[\w°]+[ ']){{0,4}}?(?:{act_words('parts')}\.? (?-i:[\dA-Z“«\"‘(]|[a-z]\))|{act_words('article')}\.\d|§"
        rf"|{act_words('own_parts')}\b)|{act_words('the_text')}(?:$| {act_words('text_of')}\b)",
        re.IGNORECASE,
    )


@cache
def _amends() -> re.Pattern[str]:
    return re.compile(rf"\b{act_words('is')} (?:\w+ )?{act_words('amended')}\b|{act_words('amends')}", re.IGNORECASE)
