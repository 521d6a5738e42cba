"""Word's paragraphs and runs, plain or as tracked changes."""

import re
from collections.abc import Iterable
from html import escape
from io import BytesIO

from django.template.loader import render_to_string

from rulebook.exporting.word.package import Package
from rulebook.importing.markup import link_address
from rulebook.languages.saying import say
from rulebook.printing.letters import ANY_RIGHT_TO_LEFT, RIGHT_TO_LEFT
from rulebook.redline.blocks import Stretch
from rulebook.redline.marking import Op
from rulebook.text.links import Linker
from rulebook.text.runs import Run

# In the order that Word's schema demands.
SETTINGS = {"strong": "<w:b/><w:bCs/>", "em": "<w:i/><w:iCs/>", "s": "<w:strike/>", "u": '<w:u w:val="single"/>'}
SCRIPTS = {"sup": '<w:vertAlign w:val="superscript"/>', "sub": '<w:vertAlign w:val="subscript"/>'}
CONTROLS = {"\n": "<w:br/>", "\t": "<w:tab/>"}
RIGHTWARD = re.compile(rf"([^\W\d_{RIGHT_TO_LEFT}](?:[^{RIGHT_TO_LEFT}]*[^\W_{RIGHT_TO_LEFT}])?)")
ELEMENTS = {"insert": "w:ins", "delete": "w:del"}
EMU_PER_PIXEL, EMU_PER_TWIP = 9525, 635
TALLEST_PICTURE = 11_000  # twentieths of a point


class Pen:
    keeps_markers = False  # types the numbers of a list, where Word would count them

    def __init__(self, package: Package, author: str = "", linker: Linker | None = None) -> None:
        self.package, self.linker = package, linker
        self.author = author  # of the tracked changes; empty where there are none
        self.keeps_markers |= bool(author)
        self.room, self.headroom = 0, TALLEST_PICTURE  # the widest and tallest that a picture may be

    def tracked(self, op: Op, inner: str = "", element: str = "") -> str:
        if op == "equal":
            return inner
        name = element or ELEMENTS[op]
        return f'<{name} w:id="{self.package.new_id()}" w:author="{escape(self.author)}">{inner}</{name}>'

    def paragraph(self, style: str, inner: str = "", op: Op = "equal", settings: str = "") -> str:
        mark = "" if op == "equal" else f"<w:rPr>{self.tracked(op)}</w:rPr>"
        return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{settings}{mark}</w:pPr>{inner}</w:p>'

    def words(self, text: str, op: Op = "equal") -> str:
        return self.tracked(op, self._run(Run(text), op)) if text else ""

    def stretches(self, stretches: Iterable[Stretch]) -> str:
        return "".join(self._linked(run, op) for op, runs in stretches for run in runs)

    def picture_words(self, run: Run) -> str:
        return say("[Picture: %(words)s]", words=run.text)

    def _linked(self, run: Run, op: Op) -> str:
        if address := link_address(run.href):
            inner = self.tracked(op, self._run(run, op, "Hyperlink"))
            return f'<w:hyperlink r:id="{self.package.link(address)}">{inner}</w:hyperlink>'
        written, at = "", 0
        for link in self.linker(run.text) if self.linker and not run.image and "code" not in run.styles else ():
            if link.href and link.start >= at:
                written += self._run(run._replace(text=run.text[at : link.start]), op)
                cited = self._run(run._replace(text=run.text[link.start : link.end]), op, "LinesideReference")
                written += f'<w:hyperlink w:anchor="{link.href}">{cited}</w:hyperlink>'
                at = link.end
        return written + self.tracked(op, self._run(run._replace(text=run.text[at:]), op))

    def _run(self, run: Run, op: Op, style: str = "") -> str:
        if run.image in self.package.images:
            return f"<w:r>{self._picture(run)}</w:r>"
        text = self.picture_words(run) if run.image else run.text
        style = "HTMLCode" if "code" in run.styles else style
        settings = f'<w:rStyle w:val="{style}"/>' if style else ""
        settings += "".join(setting for name, setting in SETTINGS.items() if name in run.styles)
        settings += next((setting for name, setting in SCRIPTS.items() if name in run.styles), "")
        if not (self.package.runs_leftward or ANY_RIGHT_TO_LEFT.search(text)):
            return _run_xml(text, settings, op)
        # Word orders a run by its setting, whatever its letters.
        pieces = enumerate(RIGHTWARD.split(text))
        return "".join(_run_xml(piece, settings + "<w:rtl/>" * (not at % 2), op) for at, piece in pieces)

    def _picture(self, run: Run) -> str:
        from PIL import Image

        with Image.open(BytesIO(self.package.picture(run.image))) as picture:
            width, height = picture.size
        scale = min(EMU_PER_PIXEL, EMU_PER_TWIP * self.room / width, EMU_PER_TWIP * self.headroom / height)
        size = {"width": max(int(width * scale), 1), "height": max(int(height * scale), 1)}
        return render_to_string("rulebook/word/picture.xml", {"id": self.package.new_id(), "run": run, **size})


def _run_xml(text: str, settings: str, op: Op) -> str:
    tag = "w:delText" if op == "delete" else "w:t"
    content = "".join(
        CONTROLS.get(part) or f'<{tag} xml:space="preserve">{escape(part, quote=False)}</{tag}>'
        for part in re.split("([\n\t])", text)
        if part
    )
    return f"<w:r>{settings and f'<w:rPr>{settings}</w:rPr>'}{content}</w:r>" if content else ""
