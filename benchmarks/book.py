"""A made-up rulebook with the shape of a real one, the same on every run, in the formats that the rows need."""

import random
from dataclasses import dataclass
from html import escape
from itertools import groupby, product


def _listed(words: str) -> list[str]:
    return words.split(", ")


ROLES = _listed(
    "Driver, Signaller, Shunter, PICOP, Dispatcher, Lookout, Train preparer, Guard, Crossing keeper, "
    "Electrical controller, Maintainer, Site warden, Pilot, Incident officer, Route manager"
)
THINGS = _listed(
    "train, signal, marker board, points, route, possession, level crossing, platform, brake, cab display, balise, "
    "axle counter, radio, movement authority, speed restriction, worksite, siding, tunnel, bridge, catenary, "
    "pantograph, coupling, wagon, locomotive, buffer stop, derailer, track circuit, handheld terminal, logbook, "
    "timetable, barrier, interlocking, neutral section, tail lamp, horn, scotch, ground frame, depot, junction, "
    "gradient, obstruction, isolation, key, detonator"
)
VERBS = _listed(
    "check, confirm, report, protect, secure, release, record, observe, inspect, cancel, request, acknowledge, "
    "isolate, examine, clear, lock, test, restore, identify, approach"
)
STATES = _listed(
    "occupied, clear, failed, locked, out of use, at a standstill, damaged, in order, unknown, reversed, detected, "
    "closed"
)
SYLLABLES = _listed("ash, bel, cor, dun, el, fen, gar, hol, ink, kel, lor, mar, nor, os, pen, ros, sal, tor, ul, wen")
PLACES = [f"{a}{b}{end}".capitalize() for a, b, end in product(SYLLABLES, SYLLABLES, ("by", "ford", "wick"))]
SENTENCES = (
    "When the {thing} is {state}, you must {verb} the {other} before the train moves.",
    "You must {verb} the {thing} and tell the {role} whether it is {state}.",
    "Do not exceed {speed} km/h between the {thing} and the {other} at {place}.",
    "If you cannot {verb} the {thing} within {minutes} minutes, treat the {other} as {state}.",
    "The {role} may {verb} the {thing} only after the {other} has been reported {state}.",
    "At {place} the {thing} stays {state} until the {role} has been told.",
)
RULES_IN_CHAPTER, RULES_IN_SECTION = 150, 15
# The same paper, margins and type as Lineside's A4 book.
TABLE_STYLE = """
@page { size: A4; margin: 25mm 18mm 28mm 22mm }
body { margin: 0; font: 10pt/1.36 "Liberation Sans", Arial, sans-serif }
td { vertical-align: top; padding: 0 2mm 2mm 0 } p { margin: 0 0 .45em }
"""


@dataclass(frozen=True)
class Rule:
    number: str
    title: str = ""
    role: str = ""
    text: str = ""

    @property
    def chapter(self) -> int:
        return int(self.number.split(".")[0])


def generate(count: int) -> list[Rule]:
    """`count` rules of about 40 words, and the headings above them."""
    chance = random.Random(1435)
    book: list[Rule] = []
    for index in range(count):
        chapter, rest = divmod(index, RULES_IN_CHAPTER)
        section, place = divmod(rest, RULES_IN_SECTION)
        if rest == 0:
            book.append(Rule(f"{chapter + 1}", f"Working at {chance.choice(PLACES)}"))
        if place == 0:
            title = f"How to {chance.choice(VERBS)} the {chance.choice(THINGS)}"
            book.append(Rule(f"{chapter + 1}.{section + 1}", title))
        role = chance.choices([*ROLES, ""], [8, 8, *[1] * 13, 6])[0]
        cited = chance.choice(book).number if index % 8 == 7 else ""
        book.append(Rule(f"{chapter + 1}.{section + 1}.{place + 1}", "", role, _text(chance, index, cited)))
    return book


def amendments(book: list[Rule], seed: int, count: int, chapters: tuple[int, ...] = ()) -> dict[str, str]:
    """New texts by number, each with one sentence rewritten."""
    chance = random.Random(seed)
    open_to_change = [rule for rule in book if rule.text and (not chapters or rule.chapter in chapters)]
    chosen = chance.sample(open_to_change, min(count, len(open_to_change)))
    return {rule.number: f"{_sentence(chance)} {rule.text.split('. ', 1)[1]}" for rule in chosen}


def amended(book: list[Rule], texts: dict[str, str]) -> list[Rule]:
    return [Rule(rule.number, rule.title, rule.role, texts.get(rule.number, rule.text)) for rule in book]


def unrelated_text(seed: int, characters: int) -> str:
    chance = random.Random(seed)
    return " ".join(_sentence(chance) for _ in range(characters // 50))[:characters]


def search_words() -> list[str]:
    """No two alike: common words, rare words and pairs."""
    chance = random.Random(7)
    pairs = [f"{verb} {thing}" for verb, thing in product(VERBS, THINGS)]
    words = [*THINGS, *VERBS, *chance.sample(PLACES, 100), *chance.sample(pairs, 100)]
    return chance.sample(words, len(words))


def as_markdown(book: list[Rule]) -> str:
    blocks = ["---\ntitle: Benchmark rules\nlanguage: en\n---"]
    for rule in book:
        if rule.title:
            blocks.append(f"{'#' * (rule.number.count('.') + 1)} {rule.number} {rule.title}")
        else:
            blocks.append(f"{rule.number} {f'**{rule.role}** ' if rule.role else ''}{rule.text}")
    return "\n\n".join(blocks) + "\n"


def as_html_tables(book: list[Rule]) -> str:
    """The usual way to set number and role beside a rule: a table for each section."""
    from markdown import markdown

    html = [f"<style>{TABLE_STYLE}</style>"]
    for is_heading, rules in groupby(book, key=lambda rule: bool(rule.title)):
        if is_heading:
            html += [f"<h2>{rule.number} {escape(rule.title)}</h2>" for rule in rules]
        else:
            cells = ((rule.number, rule.role, markdown(rule.text, extensions=["tables"])) for rule in rules)
            html += [
                "<table>",
                *("<tr><td>{}</td><td>{}</td><td>{}</td></tr>".format(*row) for row in cells),
                "</table>",
            ]
    return "".join(html)


def as_strictdoc(book: list[Rule]) -> dict[str, str]:
    """A document for each chapter, by file name."""
    files = {}
    for chapter, rules in groupby(book, key=lambda rule: rule.chapter):
        first, *rest = rules
        nodes = [f"[DOCUMENT]\nTITLE: {first.title}\nOPTIONS:\n  MARKUP: Markdown"]
        for rule in rest:
            if rule.title:
                nodes += ["[[/SECTION]]"] * (len(nodes) > 1) + [f"[[SECTION]]\nTITLE: {rule.title}"]
            else:
                tags = f"TAGS: {rule.role.replace(' ', '_')}\n" if rule.role else ""
                nodes.append(f"[REQUIREMENT]\nUID: R-{rule.number}\n{tags}STATEMENT: >>>\n{rule.text}\n<<<")
        files[f"chapter-{chapter}.sdoc"] = "\n\n".join([*nodes, "[[/SECTION]]\n"])
    return files


def _text(chance: random.Random, index: int, cited: str) -> str:
    text = " ".join(_sentence(chance) for _ in range(2 if index % 10 == 3 or cited else 3))
    if cited:
        text += f" See also {'rule' if cited.count('.') == 2 else 'section'} {cited}."
    if index % 10 == 3:
        text += " Then:\n\n" + "\n".join(f"- {chance.choice(VERBS)} the {thing}" for thing in chance.sample(THINGS, 3))
    if index % 100 == 50:
        rows = (f"| {place} | {chance.randrange(20, 160, 5)} km/h |" for place in chance.sample(PLACES, 4))
        text += "\n\n| Place | Speed |\n| --- | --- |\n" + "\n".join(rows)
    return text


def _sentence(chance: random.Random) -> str:
    thing, other = chance.sample(THINGS, 2)
    return chance.choice(SENTENCES).format(
        thing=thing,
        other=other,
        verb=chance.choice(VERBS),
        state=chance.choice(STATES),
        role=chance.choice(ROLES),
        place=chance.choice(PLACES),
        speed=chance.randrange(5, 165, 5),
        minutes=chance.randrange(2, 30),
    )
