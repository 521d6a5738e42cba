"""Invented books in many house styles, and the same book as text, Markdown, Word and PDF."""

import html
import random
import textwrap
from dataclasses import dataclass, field

from rulebook.importing.numerals import numeral
from tests.documents.files import docx, p, printed, run, style, table

THINGS = ["gate", "lamp", "ramp", "rope", "chock", "bell", "flag", "crane", "hose", "ladder", "capstan", "token"]
PLACES = ["quay", "viaduct", "tunnel", "summit", "shed", "wharf", "incline", "loop", "pit", "halt", "ford", "quarry"]
ROLES = ["Driver", "Shunter", "Signaller", "Yard master", "Guard"]
SENTENCES = [
    "The {thing} at the {place} must be looked over before each shift.",
    "Nobody may leave a {thing} on the line near the {place}.",
    "A damaged {thing} is reported at once, and is not used again until it has been mended and tried at the {place}.",
    "Wagons that stand at the {place} for more than an hour must be secured as it is described in {cited} Securing.",
    "When the {thing} is in use the speed over the whole length of the {place} must never be more than 15 km/h.",
    "A gap must be left between the {thing} and the nearest rail of the {place}, and it is never less than 2.5 m wide.",
    "Iced – Trains must not run through the {place}.",
    "Driver A will take the {thing} to the {place}, and Driver B will bring it back.",
    "Note 1: The {thing} is kept at the {place}.",
    "All OHL switches at the {place} must be locked while the {thing} is up.",
    "Keep the {thing} clear of the {place}",
]
# How chapters, sections and rules are numbered; None where there is no such level.
SCHEMES = {
    "decimal": ("{c}", "{c}.{s}", "{c}.{s}.{r}"),
    "short": ("{c}", None, "{c}.{n}"),
    "deep": (None, "8.12.{c}.{s}", "8.12.{c}.{s}.{r}"),
    "coded": ("T{c}", "T{c}.{s}", "T{c}.{s}.{r}"),
    "spaced": ("Y {c}", "Y {c}.{s}", "Y {c}.{s}.{r}"),
    "chapters": ("Chapter {c}", None, "{c}.{n}"),
    "hundreds": ("{c}", "{c}0{s}", "{c}0{s}.{r}"),
    "articles": ("Part {roman}", "§ {a}", "({r})"),
    "rules": ("Section {c}", None, "Rule {all}"),
    "roman": ("{roman}", None, "{roman}.{n}"),
    "modules": ("Module M{c}", "{s}", "{s}.{r}"),
    "serial": (None, None, "{serial}"),
    "serial codes": (None, None, "QR.{serial}"),
}
HEADER = "Valley Line Handbook"


@dataclass
class Line:
    typed: str  # its number as the document has it
    name: str  # and as the book should
    text: str
    level: int = 0  # of a heading
    role: str = ""
    more: list[str] = field(default_factory=list)  # paragraphs after the first


@dataclass
class Book:
    scheme: str
    lines: list[Line]
    numbers: str  # inline, bold, above or cell
    headings: str  # marked, bold or capitals
    roles: str  # bold, colon, line or cell
    closer: str
    has_contents: bool
    has_changes: bool
    has_header: bool


def invented(seed):
    pick = random.Random(seed)
    scheme = list(SCHEMES)[seed % len(SCHEMES)]
    numbers = pick.choice(["inline", "inline", "bold", "above", "cell"] if scheme != "articles" else ["inline"])
    roles = pick.choice(["", "", "cell" if numbers == "cell" else pick.choice(["bold", "colon", "line"])])
    closer = (
        "." if scheme in ("roman", "hundreds") else pick.choice(["", "."]) if scheme in ("decimal", "short") else ""
    )
    lines = _lines(pick, scheme, bool(roles))
    has_contents, has_changes, has_header = (pick.random() < 0.4 for _ in range(3))
    headings = pick.choice(["marked", "marked", "bold", "capitals"])
    is_plain = scheme in ("articles", "modules")
    return Book(scheme, lines, numbers, headings, roles, closer, has_contents, has_changes and not is_plain, has_header)


def _lines(pick, scheme, has_roles):
    chapter, section, rule = SCHEMES[scheme]
    lines, serials, counts = [], iter(pick.sample(range(1000, 4000), 200)), {"a": 0, "all": 0}

    def words(pattern):
        cited = pick.choice([line.typed for line in lines if not line.level] or ["9.9"])
        return pattern.format(thing=pick.choice(THINGS), place=pick.choice(PLACES), cited=cited)

    for c in range(1, pick.randint(2, 4) + 1):
        counts |= {"c": c, "n": 0, "roman": numeral(c, "upperRoman")}
        module = f"{chapter.format(**counts)} " if scheme == "modules" else ""
        if chapter:
            lines.append(Line(chapter.format(**counts), chapter.format(**counts), words("Work at the {place}"), 1))
        for s in range(1, pick.randint(2, 3) + 1):
            counts |= {"s": s, "a": counts["a"] + 1}
            above = section.format(**counts) if section else ""
            if section:
                lines.append(Line(above, module + above, words("Use of the {thing}"), 2))
            for r in range(1, pick.randint(1, 4) + 1):
                counts |= {"r": r, "n": counts["n"] + 1, "all": counts["all"] + 1, "serial": next(serials)}
                typed = rule.format(**counts)
                line = Line(typed, (above if scheme == "articles" else module) + typed, words(pick.choice(SENTENCES)))
                line.role = pick.choice(ROLES) if has_roles and not line.text.startswith("Note") else ""
                if pick.random() < 0.2:
                    line.text = words("Do this at the {place}:")
                    line.more = [f"{n}. {words('Check the {thing}.')}" for n in range(1, pick.randint(2, 5) + 1)]
                elif pick.random() < 0.2 and line.text.endswith("."):
                    line.more = [words(pick.choice(["25 Wagons may stand at the {place}.", *SENTENCES[:3]]))]
                lines.append(line)
    return lines


def parts_of(book):
    """("heading", level, text), ("paragraph", [(text, is_bold)…]) and ("row", cells), in order."""
    parts = [("paragraph", [("Valley line rules", True)]), ("paragraph", [("Edition 4", False)])]
    rules = [line for line in book.lines if not line.level]
    if book.has_contents and (titled := [line for line in book.lines if line.level]):
        parts.append(("paragraph", [("Contents", True)]))
        parts += [("paragraph", [(f"{h.typed} {h.text} {'.' * 20} {n}", False)]) for n, h in enumerate(titled, 2)]
    if book.has_changes:
        parts.append(("paragraph", [("List of changes", True)]))
        parts += [("paragraph", [(f"{line.typed} Reworded for clarity", False)]) for line in rules[1::3]]
    for line in book.lines:
        closer = book.closer if line.typed[0] != "(" else ""
        parts += _heading(book, line, closer) if line.level else _rule(book, line, closer)
    return parts


def _heading(book, line, closer):
    text = f"{line.typed}{closer} {line.text.upper() if book.headings == 'capitals' else line.text}"
    return [
        ("heading", line.level, text) if book.headings == "marked" else ("paragraph", [(text, book.headings == "bold")])
    ]


def _rule(book, line, closer):
    more = [("paragraph", [(text, False)]) for text in line.more]
    lead = {"bold": [(line.role, True)], "colon": [(f"{line.role}:", False)]}.get(book.roles, []) if line.role else []
    if book.numbers == "cell":
        return [("row", [line.typed + closer, *([line.role] if book.roles else []), line.text]), *more]
    number = [(line.typed + closer, book.numbers == "bold")]
    paragraphs = [number, [(line.role, False)]] if book.roles == "line" and line.role else [number]
    paragraphs.append([*lead, (line.text, False)])
    if book.numbers != "above":
        paragraphs[:2] = [paragraphs[0] + paragraphs[1]]
    return [*(("paragraph", runs) for runs in paragraphs), *more]


def as_markdown(book):
    written = []
    for index, part in enumerate(parts_of(book)):
        if book.has_header and index % 9 == 8:
            written += [HEADER, f"Page {index // 9 + 2}"]
        if part[0] == "heading":
            written.append(f"{'#' * part[1]} {part[2]}")
        elif part[0] == "row":
            written.append(f"| {' | '.join(part[1])} |")
        else:
            written.append(" ".join(f"**{text}**" if is_bold else text for text, is_bold in part[1]))
    return "\n\n".join(written).encode()


def as_text(book):
    lines = []
    for part in parts_of(book):
        if part[0] == "row":
            lines += ["\t".join(part[1]), ""]
        else:
            lines += [*textwrap.wrap(part[2] if part[0] == "heading" else " ".join(t for t, _ in part[1]), 72), ""]
    pages = ["\n".join(lines[start : start + 23]) for start in range(0, len(lines), 23)]
    return ("\n\f".join(f"{HEADER}\n{page}" for page in pages) if book.has_header else "\n".join(pages)).encode()


def as_word(book):
    body = []
    for part in parts_of(book):
        if part[0] == "heading":
            body.append(p(part[2], style=f"heading {part[1]}"))
        elif part[0] == "row":
            body += [table(part[1]), p("")]
        else:
            body.append(p(*(run(f"{text} ", "<w:b/>" if is_bold else "") for text, is_bold in part[1])))
    return docx(*body, styles="".join(style(f"heading {n}", f'<w:outlineLvl w:val="{n - 1}"/>') for n in (1, 2)))


def as_pdf(book):
    body = []
    for part in parts_of(book):
        if part[0] == "heading":
            body.append(f"<h{part[1] + 1}>{part[2]}</h{part[1] + 1}>")
        elif part[0] == "row":
            *margin, text = map(html.escape, part[1])
            body.append(f"<div class=row>{''.join(f'<span>{cell}</span>' for cell in margin)}<div>{text}</div></div>")
        else:
            body.append(f"<p>{' '.join(f'<b>{text}</b>' if is_bold else text for text, is_bold in part[1])}</p>")
    furniture = f'@page {{ @top-left {{ content: "{HEADER}" }} @bottom-center {{ content: counter(page) }} }}'
    rows = ".row { display: flex; margin: 1em 0 } .row span { flex: none; width: 24mm } .row div { flex: 1 }"
    return printed("".join(body), rows + (furniture if book.has_header else ""))


FORMATS = {"md": as_markdown, "txt": as_text, "docx": as_word, "pdf": as_pdf}
