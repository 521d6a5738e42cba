"""Blocks become rules. Every format that is a document, not a list of rules, passes through here."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date

from django.utils.text import slugify

from rulebook import limits
from rulebook.content import ChangeMark, Content, fold
from rulebook.importing.blocks import Block, Document, Doubt
from rulebook.importing.doubting.checking import check_against_source
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.numbering.choosing import choose_numbers
from rulebook.importing.numbering.levels import HEADINGS
from rulebook.importing.profiles.profile import Profile
from rulebook.importing.profiles.settling import Settling
from rulebook.importing.recognising.contents import without_contents
from rulebook.importing.recognising.cover import read_cover
from rulebook.importing.recognising.floats import Moved, with_floats_placed
from rulebook.importing.recognising.furniture import without_furniture
from rulebook.importing.recognising.headings import find_headings
from rulebook.importing.recognising.labels import read_labels
from rulebook.importing.recognising.local import read_local_instruction
from rulebook.importing.recognising.nesting import parents_of
from rulebook.importing.recognising.passages import Passage, passages_of
from rulebook.importing.recognising.role_names import SITUATION
from rulebook.importing.recognising.role_offers import offer_roles_of_paragraphs
from rulebook.importing.recognising.roles import read_roles
from rulebook.importing.vocabulary import NOTES
from rulebook.importing.wording import SYMBOL, bare, is_deleted, is_not_in, language_of, opening
from rulebook.languages.saying import later, say

STRUCK = re.compile(r" ?~~.+?~~")
UNKNOWN_LANGUAGE = later(
    "Lineside does not know this document's language, and takes a new book to be in English. "
    "Give the language in the profile or in the book's settings."
)
PRINTED_WHEN_EMPTY = "This rule has no text."  # in our own PDFs


def recognise_rules(
    document: Document, manuscript: Manuscript, today: date, profile: Profile | None = None, kept: Profile | None = None
) -> None:
    """Each step settles its part of the profile from the whole document, and then applies only what is settled.

    `profile` is the author's word. `kept` is the book's from an earlier edition, and adds to what is found.
    """
    settling = Settling(profile, kept)
    manuscript.remarks += document.remarks
    manuscript.images |= document.images
    manuscript.unstated, manuscript.source = {"symbol", "local"}, document.blocks
    for origin, block in enumerate(document.blocks):
        block.origin = origin
    is_language_unknown = _describe_book(document, settling, manuscript)
    blocks = without_furniture(without_contents(document.blocks, settling, manuscript), document, settling, manuscript)
    pieces = choose_numbers(blocks, settling, manuscript)
    has_numbers = any(piece.number and piece.family not in (*HEADINGS, "running") for piece in pieces)
    if not has_numbers and len(blocks) < 300 and read_local_instruction(blocks, manuscript, today):
        return
    pieces, moved = with_floats_placed(pieces, manuscript)
    passages = passages_of(pieces, manuscript)
    read_cover(passages, settling, manuscript)
    read_labels(passages, manuscript)
    read_roles(passages, settling, manuscript)
    passages = [p for p in find_headings(passages, settling, manuscript) if p.number or p.title or p.body or p.boxes]
    parents = parents_of(passages)
    _infer_kinds(passages, parents)
    found: dict[Passage | None, Found] = {}
    for passage in passages:
        rules = _rules_of(passage, found.get(parents[passage]), manuscript)
        found[passage] = rules[0]
        manuscript.rules += rules
    manuscript.profile = settling.profile
    _trace_origins(manuscript, {piece.block.origin for piece in pieces if piece.family != "module"}, moved)
    offer_roles_of_paragraphs(manuscript, settling)
    if is_language_unknown and manuscript.rules:
        manuscript.warn("the file", UNKNOWN_LANGUAGE)
        manuscript.rules[0].doubts.append(Doubt("language", "the file", UNKNOWN_LANGUAGE))
    check_against_source(manuscript, asks_about_letters=settling.given.numbering is None)


def _describe_book(document: Document, settling: Settling, manuscript: Manuscript) -> bool:
    """The language that a file declares is often just its template's. Returns whether the text is in an unknown one."""
    text = " ".join(block.text or str(block.rows) for block in document.blocks[:2000])
    language = manuscript.book.get("language") or language_of(text) or settling.kept.language
    is_unknown = not (language or settling.given.language) and is_not_in(text, document.language or "en")
    language = language or ("" if is_unknown else document.language)
    stated = {"title": document.title[:300]} | manuscript.book | {"language": settling.decide("language", language)}
    manuscript.book = {name: value for name, value in stated.items() if value}
    return is_unknown


def _trace_origins(manuscript: Manuscript, used: set[int], moved: list[Moved]) -> None:
    """Each rule knows the block that it begins with. It gets those up to the next rule's, and their readers' doubts."""
    rules, source = manuscript.rules, manuscript.source
    starts = [rule.origins[0] for rule in rules]
    owners = {
        origin: rule
        for index, (rule, start, end) in enumerate(zip(rules, starts, [*starts[1:], len(source)], strict=False))
        for origin in range(start if index else 0, end)
    }
    for origins, to, doubt in moved:
        owners |= dict.fromkeys(origins, owners[to])
        owners[to].doubts.append(doubt)
    floats = {origin for each in moved for origin in each.origins}
    for origin, rule in owners.items():
        rule.origins += [origin] if origin in used and (origin > rule.origins[0] or origin in floats) else []
        # How a table was read is no matter if it made no rule.
        rule.doubts += [doubt for doubt in source[origin].doubts if origin in used or doubt.cause != "table"]


def _infer_kinds(passages: list[Passage], parents: dict[Passage, Passage | None]) -> None:
    families: dict[Passage | None, list[Passage]] = defaultdict(list)
    for passage in passages:
        families[parents[passage]].append(passage)
    for parent, family in families.items():
        kinds = {passage.kind or passage.announced for passage in family}
        has_roles = any(passage.roles for passage in family)
        is_procedure = bool(kinds & {"precondition", "step"}) or (has_roles and not kinds.isdisjoint(SITUATION))
        if is_procedure and parent and parent.kind == "heading":
            parent.kind = "procedure"
        duty = "step" if is_procedure else "responsibility" if kinds & {"definition", "responsibility"} else "clause"
        for passage in family:
            first_word = re.split(r"[:.*–]| -| \d", opening(passage.body[0].text[:30]))[0] if passage.body else ""
            if not passage.kind and fold(first_word) in NOTES:
                passage.kind = "note"
            elif not passage.kind:
                passage.kind = duty if passage.roles or (is_procedure and passage.number) else "clause"


def _rules_of(passage: Passage, parent: Found | None, manuscript: Manuscript) -> list[Found]:
    """The text under a heading is a rule of its own, without a number."""
    number = passage.piece.name if passage.piece else ""
    marks = tuple(ChangeMark(box.date, blocks_as_markdown(box.blocks)) for box in passage.boxes)
    content = Content(number, passage.kind, passage.title, roles=passage.roles)
    rule = Found(content, passage.place, parent, changes=marks, comments=passage.comments)
    rule.doubts, rule.origins = passage.doubts, [passage.origin]
    if passage.kind in ("heading", "procedure") or not number:
        is_titled = bool(number or passage.title)
        texts = [_text_under(rule if is_titled else parent, blocks) for blocks in _within_limit(passage.body)]
        if texts:
            texts[-1].changes, rule.changes = marks, ()
            texts[0].comments, rule.comments = passage.comments, []
            texts[0].doubts, rule.doubts = ([], rule.doubts) if is_titled else (rule.doubts, [])
        return [rule, *texts] if is_titled or not texts else texts
    text = blocks_as_markdown(passage.body)
    if not text and marks and marks[-1].note:
        text = STRUCK.sub("", marks[-1].note).strip()
        message = say("The text of %(number)s stands only in its change box, and was taken from there.", number=number)
        manuscript.warn(passage.place, message, text)
        rule.doubts.append(Doubt("box", passage.place, message, text))
    if len(text) < 40 and bare(text) == PRINTED_WHEN_EMPTY:
        manuscript.note(passage.place, say("Read as a rule without text."), text)
        text = ""
    symbol = SYMBOL.match(text)
    text = text[symbol.end() :] if symbol else text
    deleted = is_deleted(STRUCK.sub("", text) if "~~" in text else text)
    if deleted and fold(bare(text)) != "deleted":
        manuscript.note(passage.place, say("Read as a deleted rule."), text)
    rule.content = replace(content, text="" if deleted else text, symbol=symbol[1] if symbol else "", deleted=deleted)
    return [rule]


def _text_under(heading: Found | None, blocks: list[Block]) -> Found:
    name = slugify((heading.content.number or heading.content.title).replace(".", " "))[:50] if heading else "opening"
    content, key = Content(text=blocks_as_markdown(blocks)), f"~{name or 'heading'}-text"
    return Found(content, blocks[0].place, heading, key, origins=[blocks[0].origin])


def _within_limit(blocks: list[Block]) -> list[list[Block]]:
    runs: list[list[Block]] = []
    room = 0
    for block in blocks:
        size = len(block.text) + 20 + sum(len(cell) + 8 for row in block.rows for cell in row)
        if size > room:
            runs.append([])
            room = limits.RULE_CHARACTERS * 9 // 10
        runs[-1].append(block)
        room -= size
    return runs
