"""A local instruction that arrives as a document of its own."""

import re
from datetime import date

from rulebook.content import Content, Local
from rulebook.dates import MONTHS, parse_date
from rulebook.importing.blocks import Block
from rulebook.importing.manuscript import Found, Manuscript
from rulebook.importing.markup import blocks_as_markdown
from rulebook.importing.recognising.cover import VALID_FROM
from rulebook.importing.vocabulary import DAY
from rulebook.importing.wording import bare, ends_sentence, looks_like_title
from rulebook.languages.saying import say
from rulebook.languages.words import any_word

SUPPLEMENT, PARTS, ENDS = (any_word(f"local.{key}") for key in ("supplements", "parts", "until"))
RULEBOOK, MODULE, OF, THE = (any_word(f"local.{key}") for key in ("rulebook", "module", "of", "the"))
AREA, FOLLOWING, APPLIES = (any_word(f"local.{key}") for key in ("areas", "following", "applies"))
FILLERS, AND = any_word("local.fillers"), any_word("local.joiners")
BOOK, NUMBER = r"(?P<book>[A-Z][A-Z\d.-]*)", r"(?P<number>[A-Z.]*\d+(?:\.\d+)*[a-z]?)"
PART = rf"(?i:{PARTS}) {NUMBER}"
BEFORE_BOOK = rf"(?i:(?:{THE} )?(?:{RULEBOOK},? )?(?:{MODULE} )?)"
SUPPLEMENTS = (
    re.compile(rf"^(?i:(?:{RULEBOOK},? )?{MODULE}) {BOOK}\b[^\n]*?[\n ]{PART}", re.MULTILINE),
    re.compile(rf"\b(?i:{SUPPLEMENT}):? {BEFORE_BOOK}{BOOK},? {PART}"),
    re.compile(rf"\b(?i:{SUPPLEMENT}):? {BOOK},? {NUMBER}"),
    re.compile(rf"\b(?i:{SUPPLEMENT}):? {PART} {OF} {BEFORE_BOOK}{BOOK}\b"),
)
AREAS = re.compile(
    rf"(?:^{AREA}:|\b{FOLLOWING} {AREA}:?$|^{APPLIES}:?)[ \n](?P<areas>(?:- [^\n]+\n)*[^\n]+)",
    re.IGNORECASE | re.MULTILINE,
)
UNTIL = re.compile(rf"\b{ENDS}:? (?P<day>{DAY})", re.IGNORECASE)
FOOTER = re.compile(r"(?P<month>[^\W\d]+) (?P<year>\d{4})(?: \d{1,4})?")
HEAD_LINES = 6


def read_local_instruction(blocks: list[Block], manuscript: Manuscript, today: date) -> bool:
    """It names the rule that it supplements in its first lines. Returns whether this is one."""
    lines = [bare(f"{block.marker} {block.text}") for block in blocks]
    head = "\n".join(line for line in lines[:HEAD_LINES] if len(line) < 200)
    target = next(filter(None, (pattern.search(head) for pattern in SUPPLEMENTS)), None)
    if not target:
        return False
    text, place = "\n".join(lines), blocks[0].place
    footer = FOOTER.fullmatch(lines[-1])
    starts_on = manuscript.valid_from
    if stated := VALID_FROM.search(text):
        starts_on = parse_date(stated["day"])
    if footer and footer["month"].lower() in MONTHS:
        starts_on = starts_on or date(int(footer["year"]), MONTHS[footer["month"].lower()], 1)
        manuscript.note(blocks[-1].place, say("The footer made no rule."), lines[-1])
        blocks = blocks[:-1]
    until = UNTIL.search(text)
    local = Local(
        target["book"], target["number"], _areas(text), starts_on or today, until and parse_date(until["day"])
    )
    short = next((i for i, line in enumerate(lines[:HEAD_LINES]) if ends_sentence(line)), HEAD_LINES)
    titles = [
        line for line in lines[:short] if looks_like_title(line, 20) and not re.search(r":|^\w+ \S*\d|\d{4}", line)
    ]
    title = max(
        (line for line in titles if line not in target.string[target.start() :].split("\n")[:1]), key=len, default=""
    )
    body = [block for block, line in zip(blocks, lines, strict=False) if line != title or not line]
    comments = [comment for block in blocks for comment in block.comments]
    content = Content(title=title, text=blocks_as_markdown(body), local=local)
    manuscript.rules.append(Found(content, place, comments=comments))
    manuscript.valid_from, manuscript.extract = starts_on, say("a local instruction")
    read = {"book": local.book, "number": local.number, "day": local.starts_on}
    if local.areas:
        message = say(
            "Read as a local instruction to %(book)s %(number)s, for %(areas)s, from %(day)s. Check these.",
            areas=", ".join(local.areas),
            **read,
        )
    else:
        message = say(
            "Read as a local instruction to %(book)s %(number)s, for every area, from %(day)s. Check these.", **read
        )
    manuscript.warn(place, message, target[0])
    return True


def _areas(text: str) -> tuple[str, ...]:
    found = AREAS.search(text)
    lines = found["areas"].split("\n") if found else []
    listed = "\n".join([line[2:] for line in lines if line.startswith("- ")] or lines)
    names = re.sub(rf"\(.*?\)|\b{FILLERS}\b", "", listed, flags=re.IGNORECASE)
    return tuple(filter(None, (name.strip(" .") for name in re.split(rf"[,;&\n]|\b{AND}\b", names))))
