"""Joins pages from many parts into one tagged PDF, and stamps on them all that belongs to one edition."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from rulebook.printing.parts import CATALOG, DOCUMENT_TAG, PAGE_TREE, Page, Part, pdf_string
from rulebook.printing.pdf_file import PdfFile, compressed
from rulebook.printing.stamping import Leaf, Stamps

OWN_NUMBER = re.compile(r"@(\d+)")
AREA = re.compile(r"/Rect \[([^]]*)]")
DESTINATION = re.compile(r"/Dest <([0-9a-f]*)>")
ROOM_ABOVE_A_PLACE = 8


@dataclass(frozen=True)
class Bookmark:
    level: int
    title: str
    place: str


@dataclass
class _Branch:
    number: int
    level: int = 0
    entries: str = ""
    children: list["_Branch"] = field(default_factory=list)


def join(leaves: Sequence[Leaf], stamps: Stamps, bookmarks: Sequence[Bookmark], language: str) -> bytes:
    file = PdfFile(reserved=DOCUMENT_TAG)
    stamp_offset = file.reserve(stamps.part.summary.object_count)
    stamp_resources = _write_stamps(file, stamps, stamp_offset)
    runs = [(part, list(run)) for part, run in groupby(leaves, key=lambda leaf: leaf.part)]
    placed = [(part, run, file.reserve(part.summary.object_count)) for part, run in runs]
    pages = [(leaf, offset) for _, run, offset in placed for leaf in run]

    destinations: dict[str, str] = {}
    for leaf, offset in pages:
        for name, (_, top, _) in leaf.page.places.items():
            destinations.setdefault(name, f"[{leaf.page.number + offset} 0 R /XYZ 0 {top + ROOM_ABOVE_A_PLACE:.1f} 0]")

    openings = {shift: file.add(*compressed(b"q 1 0 0 1 %.2f 0 cm" % shift)) for shift in (0, stamps.shift)}
    for part, run, offset in placed:
        shifts = [(leaf.page, stamps.shift_of(leaf)) for leaf in run]
        _write_part(file, part, shifts, offset, destinations, stamp_resources)
        for leaf in run:
            closing = file.add(*compressed(b"Q\n" + stamps.drawn_on(leaf)))
            page = _page_object(leaf, openings[stamps.shift_of(leaf)], closing)
            file.put(leaf.page.number + offset, _moved(page, offset))

    kids = " ".join(f"{leaf.page.number + offset} 0 R" for leaf, offset in pages)
    file.put(PAGE_TREE, f"<</Type /Pages/Count {len(pages)}/Kids [{kids}]>>")
    labels = " ".join(f"{index} <</P {pdf_string(leaf.label or '-')}>>" for index, leaf in enumerate(leaves))
    file.put(
        CATALOG,
        f"<</Type /Catalog/Pages {PAGE_TREE} 0 R/PageLabels <</Nums [{labels}]>>/Lang {pdf_string(language)}"
        f"/StructTreeRoot {_write_tag_tree(file, pages)} 0 R/MarkInfo <</Marked true>>"
        f"/ViewerPreferences <</DisplayDocTitle true>>{_write_bookmarks(file, bookmarks, destinations)}"
        f"{_moved(stamps.part.summary.catalog, stamp_offset)}>>",
    )
    return file.finish(info=file.add(stamps.part.summary.info))


def _moved(text: str, offset: int) -> str:
    pieces = OWN_NUMBER.split(text)
    pieces[1::2] = [str(int(number) + offset) for number in pieces[1::2]]
    return "".join(pieces)


def _write_stamps(file: PdfFile, stamps: Stamps, offset: int) -> dict[str, str]:
    """Returns what to add to every part's resources."""
    objects, summary = stamps.part.objects(), stamps.part.summary
    for number in summary.shared:
        file.put(number + offset, _moved(objects[number][0], offset), objects[number][1])
    forms = ""
    for name, page in stamps.sheets.items():
        text, body = objects[page.content]
        entries = f"/Type /XObject/Subtype /Form/BBox [0 0 {page.size[0]} {page.size[1]}]"
        file.put(page.content + offset, f"<<{entries}/Resources {summary.resources + offset} 0 R{text[2:]}", body)
        forms += f"/{name} {page.content + offset} 0 R"
    return {"/XObject <<": forms, "/Font <<": f"/{stamps.FONT} {stamps.font.number + offset} 0 R"}


def _write_part(
    file: PdfFile,
    part: Part,
    pages: list[tuple[Page, float]],
    offset: int,
    destinations: dict[str, str],
    additions: dict[str, str],
) -> None:
    """Each page comes with how far it is moved to the right."""

    def resolved(link: re.Match[str]) -> str:
        destination = destinations.get(bytes.fromhex(link[1]).decode("latin-1"))
        return f"/Dest {destination}" if destination else ""

    objects = part.objects()
    resources = objects[part.summary.resources][0]
    for opening, entries in additions.items():
        resources = resources.replace(opening, opening + entries)
    objects[part.summary.resources] = (resources, None)
    for page, shift in pages:
        for number in page.links:
            objects[number] = (_shifted(DESTINATION.sub(resolved, objects[number][0]), shift), None)
    for number in (*part.summary.shared, *(number for page, _ in pages for number in page.own)):
        file.put(number + offset, _moved(objects[number][0], offset), objects[number][1])


def _shifted(link: str, shift: float) -> str:
    def moved(area: re.Match[str]) -> str:
        left, top, right, bottom = area[1].split()
        return f"/Rect [{float(left) + shift:.2f} {top} {float(right) + shift:.2f} {bottom}]"

    return AREA.sub(moved, link) if shift else link


def _page_object(leaf: Leaf, opening: int, closing: int) -> str:
    page = leaf.page
    links = f"/Annots [{' '.join(f'@{link} 0 R' for link in page.links)}]" if page.links else ""
    return (
        f"<</Type /Page/Parent {PAGE_TREE} 0 R/MediaBox [0 0 {page.size[0]} {page.size[1]}]"
        f"/Resources @{leaf.part.summary.resources} 0 R/Contents [{opening} 0 R @{page.content} 0 R {closing} 0 R]"
        f"/Tabs /S/StructParents @{page.number}{links}>>"
    )


def _write_tag_tree(file: PdfFile, pages: list[tuple[Leaf, int]]) -> int:
    """The key of a page or link in the parent tree is its own object number, which is unique and in order."""
    root, parents, tops = file.reserve(1), [], []
    for leaf, offset in pages:
        page = leaf.page
        parents.append(f"{page.number + offset} {file.add(_moved(f'[{page.marks}]', offset))} 0 R")
        parents += [f"{link + offset} {tag + offset} 0 R" for link, tag in zip(page.links, page.link_tags, strict=True)]
        tops += [f"{tag + offset} 0 R" for tag in page.tags]
    parent_tree = file.add(f"<</Nums [{' '.join(parents)}]>>")
    file.put(DOCUMENT_TAG, f"<</Type /StructElem/S /Document/P {root} 0 R/K [{' '.join(tops)}]>>")
    file.put(root, f"<</Type /StructTreeRoot/K [{DOCUMENT_TAG} 0 R]/ParentTree {parent_tree} 0 R>>")
    return root


def _write_bookmarks(file: PdfFile, bookmarks: Sequence[Bookmark], destinations: dict[str, str]) -> str:
    path = [root := _Branch(file.reserve(1), entries="/Type /Outlines")]
    for bookmark in bookmarks:
        if destination := destinations.get(bookmark.place):
            while path[-1].level >= bookmark.level:
                path.pop()
            entries = f"/Title {pdf_string(bookmark.title)}/Dest {destination}/Parent {path[-1].number} 0 R"
            path[-1].children.append(branch := _Branch(file.reserve(1), bookmark.level, entries))
            path.append(branch)
    if not root.children:
        return ""
    _write_branch(file, root)
    return f"/Outlines {root.number} 0 R/PageMode /UseOutlines"


def _write_branch(file: PdfFile, branch: _Branch) -> None:
    children = branch.children
    for before, after in pairwise(children):
        before.entries += f"/Next {after.number} 0 R"
        after.entries += f"/Prev {before.number} 0 R"
    for child in children:
        _write_branch(file, child)
    if children:
        count = -len(children) if branch.level else len(children)  # below the top level they start closed
        branch.entries += f"/First {children[0].number} 0 R/Last {children[-1].number} 0 R/Count {count}"
    file.put(branch.number, f"<<{branch.entries}>>")
