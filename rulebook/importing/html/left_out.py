"""Which elements of a page are no part of its text, and why."""

from rulebook.importing.html.appearance import Appearance, Element, words_in_element
from rulebook.importing.telling import MESSAGES
from rulebook.languages.saying import say

NOT_TEXT = frozenset({"script", "template", "noscript", "button", "select", "textarea"})
EMBEDDED = frozenset({"iframe", "frame", "object", "embed", "video", "audio", "canvas"})
CONTENTS_NAMES = frozenset({"toc", "table-of-contents", "tableofcontents"})
# Word's marks for comments, and the drawn twin of a formula that the page also holds as MathML.
SAYS_NOTHING = frozenset({"msocomanchor", "katex-html", "mwe-math-fallback-image-inline"})
LONGEST_LABEL, MOST_LABELS = 5, 60  # words


def why_left_out(element: Element, appearance: Appearance) -> tuple[str, str] | None:
    """The cause of a doubt, or "" if there is none, and a message, or "" if there is nothing to say."""
    tag, role, declared = element.tag, element.get("role", ""), appearance.declared(element)
    names = f"{element.get('id', '')} {element.get('class', '')}".lower().split()
    if tag in ("style", "title", "xml") or SAYS_NOTHING.intersection(names):
        return "", ""
    if tag in NOT_TEXT:
        return "", say("The <%(tag)s> element is no part of the text.", tag=tag)
    if is_contents(element):
        return "", say("The contents list makes no rules.")
    if tag == "nav" or _is_frame(element) or role in ("navigation", "banner", "contentinfo"):
        return "", say("The page's menu, header or footer makes no rules.")
    if declared.get("mso-element") == "comment-list":
        return "", say("Reviewers' comments are no part of the text.")
    if tag in EMBEDDED:
        return "picture", say("What the <%(tag)s> element shows is not in the file, and was left out.", tag=tag)
    if tag == "del" and element.get("cite", "").startswith("mailto:"):
        return "tracked", MESSAGES["tracked"]
    if appearance.hides(element) and not any(name.startswith("mwe-math-mathml") for name in names):
        return "hidden", MESSAGES["hidden"]
    if declared.get("position") == "absolute" and _is_label(element):
        return "label", MESSAGES["label"]
    return None


def is_contents(element: Element) -> bool:
    names = f"{element.get('id', '')} {element.get('class', '')}".lower().split()
    return element.get("role") == "doc-toc" or bool(CONTENTS_NAMES.intersection(names) and _is_mostly_links(element))


def _is_frame(element: Element) -> bool:
    parent = element.getparent()
    is_outermost = parent is not None and parent.tag == "body"
    return element.tag in ("header", "footer") and is_outermost and element.find(".//h1") is None


def _is_mostly_links(element: Element) -> bool:
    return 2 * sum(len(words_in_element(link)) for link in element.iter("a")) > len(words_in_element(element))


def _is_label(element: Element) -> bool:
    figure = element.getparent()
    if figure is None or len(figure) > MOST_LABELS or not any(each.tag in ("img", "svg") for each in figure):
        return False
    own, all_words = (len(words_in_element(each).split()) for each in (element, figure))
    return element.tag != "svg" and 0 < own <= LONGEST_LABEL and all_words <= MOST_LABELS
