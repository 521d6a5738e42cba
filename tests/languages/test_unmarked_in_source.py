"""Finds words that were never marked, also on the paths that no page in a test takes."""

import ast
import re
from pathlib import Path

from django.template.base import Lexer, TokenType

from tests.languages.made_up import NO_WORDS, WORD, Data, texts_of

ROOT = Path(__file__).parents[2]
APPS = ("lineside", "links", "procedures", "forms", "rulebook")
# Only a command or the API can reach these, and they speak English.
NEVER_ON_A_PAGE = re.compile(
    r"/(management|migrations|api|serving)/|lineside/(record/(?!views|auditing)|demo|command|installing|environment)"
    r"|lineside/accounts/creating|links/(demo|importing)|rulebook/library.py"
    r"|lineside/upkeep/backups|rulebook/languages/files"  # for the operator
    r"|rulebook/models/permanence.py"  # guards against a programming error
)
SHOWS_ITS_WORDS = re.compile(
    r"\w*Refused|PermissionDenied|Http404|ValidationError|Problem|Question|NumberTaken|NoSuch\w+|progress|add_error"
)
NAMES = set(Data.NAMES.split())
NOT_PAGES = ("templates/lineside/api.html", "templates/forms/filling/attributes.html")  # the API's, and part of a tag
SENTENCE = re.compile(r"[A-Za-z]{2,}[,:]? [a-z]{2,}")


def sources(folders, *endings):
    paths = (path for folder in folders for path in sorted((ROOT / folder).rglob("*")) if path.suffix in endings)
    return [(path.relative_to(ROOT).as_posix(), path.read_text("utf-8")) for path in paths]


def bare_words(node):
    """The literals in an expression, except those that it hands to a function."""
    if isinstance(node, ast.Constant):
        return [node.value] if isinstance(node.value, str) and SENTENCE.search(node.value) else []
    is_opaque = isinstance(node, ast.Call) and getattr(node.func, "attr", "") not in ("join", "strip", "format")
    return [] if is_opaque else [words for child in ast.iter_child_nodes(node) for words in bare_words(child)]


def bare_messages(source):
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        name = getattr(call.func, "id", getattr(call.func, "attr", ""))
        if SHOWS_ITS_WORDS.fullmatch(name) or getattr(getattr(call.func, "value", None), "id", "") == "messages":
            found = [words for argument in call.args for words in bare_words(argument)]
            if not re.search(r"--[a-z]|command line", " ".join(found)):  # only a command is told of its flags
                yield from ((call.lineno, words) for words in found)


def test_a_bare_refusal_is_told_from_a_marked_one():
    source = 'Refused(say("Not now."))\nRefused(f"{x} is gone.")\nHttp404(_("No such") + " old rule")'
    assert list(bare_messages(source)) == [(2, " is gone."), (3, " old rule")]


def test_no_refusal_that_a_page_can_show_is_a_bare_literal():
    found = [
        f"{path}:{line}: {words}"
        for path, source in sources(APPS, ".py")
        if not NEVER_ON_A_PAGE.search(path)
        for line, words in bare_messages(source)
    ]
    assert not found, "Not marked for translation:\n" + "\n".join(found)


def literal_words(template):
    pieces, skipping = [], False
    for token in Lexer(template).tokenize():
        tag = token.contents if token.token_type == TokenType.BLOCK else ""
        if tag.startswith(("blocktrans", "comment", "block width")):  # the last holds the names of classes
            skipping = True
        elif tag.startswith(("endblock", "endcomment")):
            skipping = False
        pieces.append(token.contents if token.token_type == TokenType.TEXT and not skipping else " ")
    html = re.sub(r"<\?xml.*?>|<!doctype html>", "", "".join(pieces))
    return [text for text in texts_of(f"<div>{html}</div>") if set(WORD.findall(re.sub(NO_WORDS, " ", text))) - NAMES]


def test_a_templates_own_words_are_told_from_marked_ones():
    template = '<p title="Close">{% translate "Open" %} {{ rule }} again{% blocktranslate %}Yes{% endblocktranslate %}'
    assert literal_words(template) == ["Close", "again"]


def test_no_template_has_unmarked_words():
    found = [
        f"{path}: {text}"
        for path, source in sources(["templates"], ".html", ".txt")
        if path not in NOT_PAGES
        for text in literal_words(source)
    ]
    assert not found, "Not marked for translation:\n" + "\n".join(found)


def test_no_script_or_style_sheet_has_words_of_its_own():
    literal = re.compile(r"""//.*|"((?:[^"\\\n]|\\.)*)"|`([^`]*)`""")
    prose = re.compile(r"(?:^|>)\s*[A-Z][a-z]+(?: [a-z]+)+|>[A-Za-z ]{3,}<")
    found = [
        f"{path}: {text}"
        for path, source in sources(["static/js"], ".js")
        for match in literal.finditer(re.sub(r"new Error\(.*", "", source))
        if prose.search(text := match[1] or match[2] or "")
    ]
    found += [
        f"{path}: {text}"
        for path, source in sources(["static/css"], ".css")
        for value in re.findall(r"(?<![\w-])content:[^;}]*", source)
        for text in re.findall(r'"([^"]*)"', value)
        if WORD.search(text)  # not the name of an icon in a font, which has an underscore
    ]
    assert not found, "Words that cannot be translated:\n" + "\n".join(found)
