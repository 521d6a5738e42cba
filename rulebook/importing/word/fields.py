"""Word's fields: an instruction, and the result that Word last showed for it. A field may span paragraphs."""

import re
from dataclasses import dataclass

from rulebook.importing.markup import link_address
from rulebook.importing.symbols import UNKNOWN, shown_in

LISTINGS = ("TOC", "INDEX", "TOA")
UNSTORED = ("AUTONUM", "AUTONUMLGL", "AUTONUMOUT", "LISTNUM", "EQ", "MACROBUTTON", "FORMDROPDOWN")


@dataclass(slots=True)
class Field:
    instruction: str = ""
    has_result: bool = False
    result: str = ""

    @property
    def name(self) -> str:
        return next(iter(self.instruction.upper().split()), "")

    @property
    def address(self) -> str:
        found = re.match(r'\s*HYPERLINK\s+"?([^"\\]+)', self.instruction, re.IGNORECASE)
        return link_address(found[1]) if found else ""

    @property
    def numbered_bookmark(self) -> str:
        """The bookmark whose paragraph number it shows, if it is such a cross-reference."""
        found = re.match(r"\s*REF\s+(\S+).*\\[rwn]\b", self.instruction, re.IGNORECASE)
        return found[1] if found else ""

    @property
    def symbol(self) -> str:
        found = re.match(r'\s*SYMBOL\s+(\d{1,4})\b(?:.*\\f\s+"([^"]*)")?', self.instruction, re.IGNORECASE)
        return shown_in(found[2] or "", chr(int(found[1]))) if found else UNKNOWN


def is_out_of_date(shown: str, marker: str) -> bool:
    """A reference may show less than the whole number ("b)") or more ("4.2 b)")."""
    cited, actual = re.findall(r"\w+", shown), re.findall(r"\w+", marker)
    shared = min(len(cited), len(actual))
    return bool(shared) and cited[-shared:] != actual[-shared:] and cited[-1] not in ("above", "below")
