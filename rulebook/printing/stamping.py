"""What is drawn on a page at the joining: footer, page number, change bars and watermark.

None of it is in the stored parts, which is why an amendment can use them again.
"""

import string
from collections.abc import Collection
from dataclasses import dataclass

from rulebook.printing.marks import RUNNING
from rulebook.printing.parts import Page, Part

LABEL_CHARACTERS = string.ascii_letters + string.digits + ".-"
BAR_GAP, BAR_WIDTH = 9, 2.2
LABEL_SIZE, CODE_SIZE = 11, 6.5


@dataclass(frozen=True)
class Leaf:
    """A page in its place in a document. The cover has no label."""

    part: Part
    page: Page
    label: str
    is_left: bool = False  # the back of a sheet, whose wider margin is on its right


class Stamps:
    """`part` is print/stamps.html laid out: a sheet for each stamp, then one that puts every character in the font."""

    FONT = "Label"

    def __init__(self, part: Part, changed: Collection[str]) -> None:
        self.part, self.changed = part, changed
        self.sheets = dict(zip(("Watermark", "Footer", "LeftFooter", "Legend"), part.pages, strict=False))
        self.shift = self.sheets["LeftFooter"].places["footer"][0] - self.sheets["Footer"].places["footer"][0]
        self.font = next(font for font in part.summary.fonts if font.glyphs.keys() >= set(LABEL_CHARACTERS))

    def shift_of(self, leaf: Leaf) -> float:
        """Every page is laid out as a right-hand one, so that it can fall on either side."""
        return self.shift if leaf.is_left else 0

    def drawn_on(self, leaf: Leaf) -> bytes:
        bars = [place for name, place in leaf.page.places.items() if name in self.changed]
        steps = [f"{left - BAR_GAP:.2f} {low} {BAR_WIDTH} {top - low:.2f} re f" for left, top, low in bars]
        if bars:
            steps = [f"q 1 0 0 1 {self.shift_of(leaf):.2f} 0 cm", *steps, "/Legend Do Q"]
        if leaf.label:
            footer = "LeftFooter" if leaf.is_left else "Footer"
            steps += [f"/{footer} Do", self._text(leaf.label, footer, "label", LABEL_SIZE), "0.35 g"]
            steps.append(self._text(leaf.page.code, footer, "code", CODE_SIZE))
        watermark = "/Artifact <</Type /Pagination>> BDC /Watermark Do EMC"
        return "\n".join([f"/Artifact {RUNNING} BDC q", *steps, "Q EMC", watermark]).encode()

    def _text(self, text: str, footer: str, place: str, size: float) -> str:
        """At the page's outer edge, which the footer's element of this name marks."""
        edge, baseline, _ = self.sheets[footer].places[place]
        glyphs = [self.font.glyphs[character] for character in text]
        left = edge if footer == "LeftFooter" else edge - sum(width for _, width in glyphs) * size / 1000
        return f"BT /{self.FONT} {size} Tf {left:.2f} {baseline} Td <{''.join(f'{g:04x}' for g, _ in glyphs)}> Tj ET"
