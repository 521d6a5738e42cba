"""What is drawn on a page at the joining: footer, page number, change bars and watermark.

None of it is in the stored parts, which is why an amendment can use them again.
"""

import string
from collections.abc import Collection
from dataclasses import dataclass

from rulebook.printing.parts import Page, Part

LABEL_CHARACTERS = string.ascii_letters + string.digits + ".-"
BAR_GAP, BAR_WIDTH = 9, 2.2
LABEL_SIZE, CODE_SIZE = 9.5, 6


@dataclass(frozen=True)
class Leaf:
    """A page in its place in a document. The cover has no label."""

    part: Part
    page: Page
    label: str


class Stamps:
    """`part` is print/stamps.html laid out: a sheet for each stamp, then one that puts every character in the font."""

    FONT = "Label"

    def __init__(self, part: Part, changed: Collection[str]) -> None:
        self.part, self.changed = part, changed
        self.sheets = dict(zip(("Watermark", "Footer", "Legend"), part.pages, strict=False))
        self.font = next(font for font in part.summary.fonts if font.glyphs.keys() >= set(LABEL_CHARACTERS))

    def drawn_on(self, leaf: Leaf) -> bytes:
        bars = [place for name, place in leaf.page.places.items() if name in self.changed]
        steps = [f"{left - BAR_GAP:.2f} {low} {BAR_WIDTH} {top - low:.2f} re f" for left, top, low in bars]
        if bars:
            steps.append("/Legend Do")
        if leaf.label:
            steps += ["/Footer Do", self._text(leaf.label, "label", LABEL_SIZE), "0.35 g"]
            steps.append(self._text(leaf.page.code, "code", CODE_SIZE))
        return "\n".join(["/Artifact <</Type /Pagination>> BDC q", *steps, "Q /Watermark Do EMC"]).encode()

    def _text(self, text: str, place: str, size: float) -> str:
        """Ends at the point that the footer's element of this name marks."""
        right, baseline, _ = self.sheets["Footer"].places[place]
        glyphs = [self.font.glyphs[character] for character in text]
        left = right - sum(width for _, width in glyphs) * size / 1000
        return f"BT /{self.FONT} {size} Tf {left:.2f} {baseline} Td <{''.join(f'{g:04x}' for g, _ in glyphs)}> Tj ET"
