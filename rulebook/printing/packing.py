"""Lays out one part and takes WeasyPrint's PDF objects before they are written. Needs no database."""

import gc
import hashlib
import multiprocessing
import os
import re
import threading
import zlib
from collections import defaultdict
from collections.abc import Mapping
from functools import partial
from typing import Any

import pydyf

from rulebook.printing import letters
from rulebook.printing.marks import RUNNING, own_marks
from rulebook.printing.parts import DOCUMENT_TAG, Font, Objects, Page, Part, Source, Summary, pdf_string
from rulebook.printing.renderer import SITE, laid_out, unprintable_in

POINTS_IN_PIXEL = 0.75
REFERENCE = re.compile(r"@(\d+) 0 R")
INNER_LINK = "place:"
COLOURS = (b" rg", b" RG")


def stylesheets_for(paper: str) -> list[str]:
    return ["css/text.css", "css/print/book.css", f"css/print/{paper}.css"]


def start_process() -> None:
    """Prepares a layout process. It ends with its parent, even one that is killed."""
    os.nice(10)  # a signaller's page goes before a book's PDF
    gc.disable()  # until the first part is done: all that loading makes stays alive
    import weasyprint  # noqa: F401

    gc.freeze()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def pack(source: Source, images: Mapping[str, bytes]) -> bytes:
    """Returns the data of a Part."""
    options: dict[str, Any] = {"pdf_tags": True, "pdf_variant": "pdf/a-2u" if source.is_archival else None}
    packed, lacking = [], unprintable_in(source.html)
    if unprintable := letters.letters_among(lacking):
        raise letters.Unprintable(unprintable)
    html, stylesheets = letters.spelt_out(source.html, lacking), stylesheets_for(source.paper)

    def take(document: Any, pdf: Any) -> None:
        packed.append(_part_of(document, pdf, "".join(lacking)).data)
        del pdf.objects[3:]  # nothing reads the file that WeasyPrint goes on to write

    gc.disable()  # layout makes millions of objects that all stay alive, and looking at them takes a fifth of the time
    try:
        with laid_out(html, images=images, stylesheets=stylesheets, is_well_formed=True, **options) as document:
            for page in document.pages:
                page.links = _kept_links(page.links)
                page.paint = partial(_paint, page)
            document.write_pdf(finisher=take, **options)
    finally:
        gc.enable()
    return packed[0]


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _paint(page: Any, stream: Any, *arguments: Any, **options: Any) -> None:
    """WeasyPrint forgets which box made each mark as it writes the tags."""
    type(page).paint(page, stream, *arguments, **options)
    stream.own_marks = own_marks(stream._tags, page._page_box.children[0].element)


def _kept_links(links: list[Any]) -> list[Any]:
    """WeasyPrint would drop a link into another part, so inner links pass through it as outer ones."""
    kept: list[Any] = []
    for kind, target, area, box in links:
        is_inside_last = kept and kept[-1][3].element is box.element and box in kept[-1][3].children
        if box.element_tag == "a" and not is_inside_last and kind != "attachment" and not target.startswith(SITE):
            kept.append(("external", INNER_LINK + target if kind == "internal" else target, area, box))
    return kept


def _part_of(document: Any, pdf: Any, spelt_out: str) -> Part:
    tag_root = _follow(pdf, pdf.catalog["StructTreeRoot"])
    document_tag = _follow(pdf, tag_root["K"][0])
    parents = _follow(pdf, tag_root["ParentTree"])["Nums"][1::2]
    tops: dict[int, list[Any]] = defaultdict(list)
    for reference in document_tag["K"]:
        tag = _follow(pdf, reference)
        tag["P"] = f"{DOCUMENT_TAG} 0 R"
        tops[_number(tag["Pg"])].append(tag)

    pages = []
    for index, (number, rendered) in enumerate(zip(pdf.pages["Kids"][::3], document.pages, strict=True)):
        pages.append(_page_of(pdf, pdf.objects[number], rendered, tops[number], parents, index))
    objects: Objects = {number: _serialised(pdf.objects[number]) for page in pages for number in page.own}

    resources = _follow(pdf, pdf.objects[pages[0].number]["Resources"])
    fonts = resources["Font"] = pydyf.Dictionary(_follow(pdf, resources["Font"]))
    for kind in ("Pattern", "Shading"):  # empty, and a validator that knows neither would stop at them
        if not resources[kind]:
            del resources[kind]
    catalog = "".join(
        f"/{key} {_text(pdf.catalog[key])}" for key in ("Metadata", "OutputIntents") if key in pdf.catalog
    )
    shared = _reachable(pdf, f"@{resources.number} 0 R {catalog}")
    glyphs = [
        Font(_number(fonts[font.hash]), {text: [glyph, font.widths[glyph]] for glyph, text in font.to_unicode.items()})
        for font in document.fonts.values()
        if font.hash in fonts and font.to_unicode.keys() <= font.widths.keys()
    ]
    info = _text(pdf.info)
    summary = Summary(pages, len(pdf.objects), list(shared), resources.number, info, catalog, glyphs, spelt_out)
    return Part.of(summary, objects | shared)


def _page_of(pdf: Any, page: Any, rendered: Any, tops: list[Any], parents: list[Any], index: int) -> Page:
    content = _follow(pdf, page["Contents"])
    marks: dict[int, int] = {}
    tags: list[int] = []
    for tag in tops:
        _gather_tags(pdf, tag, tags, marks)
    look = b"".join(item for item in content.stream if isinstance(item, bytes) and not item.endswith(COLOURS))
    _finish_marks(content, marks, content.own_marks)
    annotations, link_tags = [], []
    for _, target, _, box in rendered.links:
        annotation = box.link_annotation
        if "StructParent" in annotation:
            link_tags.append(_number(parents[annotation["StructParent"]]))
            annotations.append(annotation.number)
            _finish_link(annotation, target, " ".join(box.element.itertext()))
    return Page(
        number=page.number,
        size=[round(side * POINTS_IN_PIXEL, 3) for side in (rendered.width, rendered.height)],
        content=content.number,
        links=annotations,
        tags=[tag.number for tag in tops],
        marks=" ".join(f"@{marks[mark]} 0 R" if mark in marks else "null" for mark in range(len(parents[index]))),
        link_tags=link_tags,
        own=[content.number, *annotations, *tags],
        places=_places(rendered),
        code=hashlib.sha256(look).hexdigest()[:6].upper(),
        filled=_filled(rendered._page_box),
    )


def _places(rendered: Any) -> dict[str, list[float]]:
    """Not by id: WeasyPrint shares no styles between elements that have one, and takes a quarter longer."""
    places: dict[str, list[float]] = {}
    for box in rendered._page_box.descendants(placeholders=True):
        if box.element is not None and (name := box.element.get("data-place")) and name not in places:
            top = rendered.height - box.border_box_y()
            sides = (box.border_box_x(), top, top - box.border_height())
            places[name] = [round(side * POINTS_IN_PIXEL, 2) for side in sides]
    return places


def _filled(page: Any) -> float:
    blocks = [block for body in page.children[0].children for block in body.children]
    bottom = max((block.border_box_y() + block.border_height() for block in blocks), default=0)
    return round((bottom - page.content_box_y()) / page.height, 3)


def _gather_tags(pdf: Any, tag: Any, tags: list[int], marks: dict[int, int]) -> None:
    """Also folds the element that WeasyPrint makes for every line of text into its parent, which halves the tree."""
    tags.append(tag.number)
    if tag.get("S") in ("/TH", "/TD"):  # ids would clash between parts, and a header's scope says as much
        tag["A"].pop("Headers", None)
        if tag.pop("ID", None):
            tag["A"]["Scope"] = "/Column"
    for place, kid in enumerate(tag.get("K", ())):
        if not isinstance(kid, int):
            child = _follow(pdf, kid)
            if child.get("S") not in ("/Span", "/NonStruct") or [type(k) for k in child["K"]] != [int]:
                _gather_tags(pdf, child, tags, marks)
                continue
            tag["K"][place] = kid = child["K"][0]
        marks[kid] = tag.number


def _finish_marks(content: Any, marks: Mapping[int, int], own: Mapping[int, str]) -> None:
    """Running headers are marked content with no place in the tag tree. A screen reader should pass over them."""
    items = content.stream
    for place, item in enumerate(items):
        mark = item.get("MCID") if isinstance(item, dict) else None
        if mark is not None and mark not in marks:
            items[place - 1 : place + 1] = ["/Artifact", RUNNING]
        elif mark is not None and mark in own:
            items[place] = f"<</MCID {mark}{own[mark]}>>"
    content.stream = [_bytes_of(content)]


def _bytes_of(stream: Any) -> bytes:
    return b"\n".join(item if isinstance(item, bytes) else _operand(item) for item in stream.stream)


def _operand(item: Any) -> bytes:
    return item.data if isinstance(item, pydyf.Object) else str(item).encode("ascii")


def _finish_link(annotation: Any, target: str, words: str) -> None:
    annotation.update(F=4, StructParent=f"@{annotation.number}", Contents=pydyf.String(" ".join(words.split())))
    if target.startswith(INNER_LINK):
        del annotation["A"]
        annotation["Dest"] = pydyf.String(target.removeprefix(INNER_LINK))


def _reachable(pdf: Any, text: str) -> Objects:
    found: Objects = {}
    waiting = [text]
    while waiting:
        for number in map(int, REFERENCE.findall(waiting.pop())):
            if number not in found:
                found[number] = _serialised(pdf.objects[number])
                waiting.append(found[number][0])
    return found


def _serialised(item: Any) -> tuple[str, bytes | None]:
    if not isinstance(item, pydyf.Stream):
        return _text(item), None
    body = zlib.compress(_bytes_of(item), 5) if item.compress else _bytes_of(item)
    entries = {**item.extra, "Length": len(body)} | ({"Filter": "/FlateDecode"} if item.compress else {})
    entries.pop("Interpolate", None)  # PDF/A forbids it
    return _text(entries), body


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        text = value.decode("latin-1")
        return f"@{text}" if text.endswith(" 0 R") else text.replace("@", "#40")
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return f"<<{''.join([f'/{key} {_text(item)}' for key, item in value.items()])}>>"
    if isinstance(value, list):
        return f"[{' '.join([_text(item) for item in value])}]"
    if isinstance(value, pydyf.String):
        return f"<{value.string.hex()}>" if isinstance(value.string, bytes) else pdf_string(str(value.string))
    return f"{value:.4f}" if isinstance(value, float) else str(value)


def _number(reference: bytes) -> int:
    return int(reference.split()[0])


def _follow(pdf: Any, reference: bytes) -> Any:
    return pdf.objects[_number(reference)]
