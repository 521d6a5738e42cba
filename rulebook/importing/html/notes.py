"""A page's footnotes: found at its end, so that each can follow the words that cite it."""

import re
from urllib.parse import unquote

from rulebook.importing.html.appearance import Appearance, Element, words_in_element

NAMED_A_NOTE = re.compile(r"(?i)footnote|endnote|cite_note|(?<![a-z])(?:ftnt?|edn|fn)(?![a-z])")
HOLDERS = ("p", "li", "div", "aside", "dd")
LONGEST_MARK = 6


def take_notes(root: Element, appearance: Appearance) -> dict[Element, tuple[str, Element | None]]:
    """For each link to a note, its mark and the note, which is taken out of the page. A second link has None."""
    links = {link: link.get("href")[1:] for link in root.iter("a") if link.get("href", "").startswith("#")}
    targets: dict[str, tuple[int, Element]] = {}
    order: dict[Element, int] = {}
    for at, element in enumerate(root.iter() if links else ()):
        order[element] = at
        for name in filter(None, (element.get("id"), element.get("name"))):
            targets.setdefault(name, (at, element))
    found: dict[Element, tuple[str, Element | None]] = {}
    taken: set[Element] = set()
    for link, address in links.items():
        at, target = targets.get(unquote(address), (0, None))
        mark = "".join(link.itertext()).strip("[]() \n\xa0")
        if at <= order[link] or not 0 < len(mark) <= LONGEST_MARK or not taken.isdisjoint(link.iterancestors()):
            continue
        note = _holder_of(target, appearance)
        if note is None or note in link.iterancestors():
            continue
        own = {f"#{each.get(name)}" for each in (link, link.getparent()) for name in ("id", "name") if each.get(name)}
        back = [each for each in note.iter("a") if each.get("href") in own]
        names = " ".join(each.get(name, "") for each in (target, note) for name in ("id", "name", "class", "role"))
        is_raised = any("sup" in appearance.styles(each, ()) for each in (link.getparent(), *link.iter()))
        if sum(map(bool, (back, is_raised, NAMED_A_NOTE.search(names)))) > 1:
            found[link] = mark, None if note in taken else note
            if note not in taken:
                _take_out(note, back, mark)
                _drop_brackets(link)
            taken.add(note)
    return found


def _holder_of(target: Element, appearance: Appearance) -> Element | None:
    holders = [each for each in (target, *target.iterancestors()) if each.tag in HOLDERS][:2]
    whole = (each for each in holders if appearance.declared(each).get("mso-element") in ("footnote", "endnote"))
    return next(whole, next(iter(holders), None))


def _take_out(note: Element, links_back: list[Element], mark: str) -> None:
    for link in links_back:
        if words_in_element(link).strip("[]() ") == mark or not any(map(str.isalnum, words_in_element(link))):
            _drop_brackets(link)
            link.clear(keep_tail=True)
            link.tail = re.sub(r"\A[.:](?=\s)", "", link.tail or "")
    stand_in = note.makeelement("span")
    stand_in.tail, note.tail = note.tail, None
    note.getparent().replace(note, stand_in)


def _drop_brackets(link: Element) -> None:
    """The mark gets brackets of its own."""
    parent = link.getparent()
    if link.getprevious() is None and f"{parent.text}{(link.tail or '')[:1]}" in ("[]", "()"):
        parent.text, link.tail = "", link.tail[1:]
