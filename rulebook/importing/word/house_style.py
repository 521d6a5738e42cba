"""The styles and labels by which a Word file from Lineside states its rules. A label is known by its English."""

import re
from collections.abc import Iterable, Mapping

from django.conf import settings
from django.utils import translation

from rulebook.content import KINDS, Local, fold
from rulebook.dates import parse_date
from rulebook.languages.offered import offered
from rulebook.languages.saying import later, say
from rulebook.refusals import Refused

PREFIX = "lineside "  # of a style's name; the templates in templates/rulebook/word/ define them
STEP = 360  # the indent of one level of a list, in twentieths of a point
MEMO = "urn:lineside:word:1"
DELETED = later("Deleted")
CHANGE_PER = later("Change per %(day)s")
KIND_LABELS = {kind: kind.capitalize() for kind in KINDS}  # the catalogues have them from the reading pages
SYMBOLS = {"procedure": later("Operator’s procedure"), "system": later("System restriction")}
FACTS = later("Book"), later("Edition"), later("Valid from"), later("Only for"), later("Compared with")
BOOK, EDITION, VALID_FROM, ROLES, COMPARED = FACTS
EVERY_AREA = later("every area")
LOCAL_FOR_A_TIME = later("Local instruction: %(areas)s. From %(first)s to %(last)s. Supplements %(book)s %(number)s.")
LOCAL = later("Local instruction: %(areas)s. From %(first)s until further notice. Supplements %(book)s %(number)s.")
LABELS = (DELETED, CHANGE_PER, *KIND_LABELS.values(), *SYMBOLS.values(), *FACTS, EVERY_AREA, LOCAL_FOR_A_TIME, LOCAL)
BLANKS = {"areas": ".*", "first": r"\S+", "last": r"\S+", "book": r"\S+", "number": ".+", "day": r"[^\s:]+"}

Wording = Mapping[str, str]  # by the English


def implied_kind(parent_kind: str) -> str:
    """Of a rule with no label in its margin."""
    return "step" if parent_kind == "procedure" else "clause"


def wording_in(language: str) -> Wording:
    """Where a language has one word for two labels, the later stays English, so that the import can tell them apart."""
    wording: dict[str, str] = {}
    with translation.override(offered(language) or None):
        for label in LABELS:
            words = " ".join(say(label).split())
            wording[label] = label if fold(words) in map(fold, wording.values()) else words
    return wording


def local_label(local: Local, wording: Wording) -> str:
    areas = "; ".join(local.areas) or wording[EVERY_AREA]
    facts = {"areas": areas, "first": local.starts_on, "last": local.ends_on, "book": local.book}
    return wording[LOCAL_FOR_A_TIME if local.ends_on else LOCAL] % (facts | {"number": local.number})


class Labels:
    """Reads a file's labels: as it remembers them, in its language as that is worded today, and in English."""

    def __init__(self, remembered: Wording, language: str) -> None:
        today = self._today = wording_in(language)
        self._own = {label: remembered.get(label, today[label]) for label in LABELS}
        self._wordings = [self._own, today, wording_in("")]

    def meaning(self, words: str, among: Iterable[str]) -> str:
        """The label that these words are, or nothing."""
        return _meaning(words, tuple(among), self._wordings)

    def fact(self, words: str) -> str:
        """In any language: a file that is taken for the whole book would delete the rules that it lacks."""
        return _meaning(words, FACTS, [*self._wordings, *(wording_in(code) for code, _ in settings.LANGUAGES)])

    def listed(self, labels: Iterable[str]) -> str:
        return ", ".join(self._own[label] for label in labels)

    def day_of_change(self, caption: str) -> str:
        found = self._filled(caption, CHANGE_PER) or self._filled(caption.rstrip(" :"), CHANGE_PER)
        return parse_date(found.get("day") or caption.removeprefix("Change per").strip(" :")).isoformat()

    def local(self, label: str) -> Local:
        found = self._filled(label, LOCAL_FOR_A_TIME) or self._filled(label, LOCAL)
        if not found.keys() >= {"areas", "first", "book", "number"}:
            example = Local("BOOK", "1.2", ("Area", "Area"), parse_date("2030-01-31"), parse_date("2030-02-28"))
            written = local_label(example, self._today)
            raise Refused(
                say("“%(label)s” cannot be read. Write it as “%(example)s”", label=label[:120], example=written)
            )
        is_everywhere = self.meaning(found["areas"], [EVERY_AREA])
        areas = () if is_everywhere else tuple(area.strip() for area in found["areas"].split(";"))
        last = parse_date(found["last"]) if "last" in found else None
        return Local(found["book"], found["number"], areas, parse_date(found["first"]), last)

    def _filled(self, words: str, label: str) -> dict[str, str]:
        """What stands in the label's blanks, if the words are that label."""
        for wording in self._wordings:
            pieces = re.split(r"%\((\w+)\)s", wording[label])
            if sorted(pieces[1::2]) == sorted(re.findall(r"%\((\w+)\)s", label)):
                pieces[::2] = map(re.escape, pieces[::2])
                pieces[1::2] = [f"(?P<{name}>{BLANKS[name]})" for name in pieces[1::2]]
                if found := re.fullmatch("".join(pieces), words[:2000]):
                    return found.groupdict()
        return {}


def _meaning(words: str, labels: tuple[str, ...], wordings: Iterable[Wording]) -> str:
    typed = fold(words.replace("'", "’"))
    return next((label for each in wordings for label in labels if fold(each[label].replace("'", "’")) == typed), "")
