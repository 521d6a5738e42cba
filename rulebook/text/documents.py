"""Whether the words around a cited number say that it is another document's."""

import re

UNNAMED = "?"
REACH = 60
PARAGRAPH_WORDS = (
    r"absatz(?:es)?|absätzen?|abs\.|(?:sub-?)?paragraphs?|paras?\.?|subsections?|comm[ai]|stk\.|lid|ledd|alinéas?"
)
DIVISION = (
    r"\b(?i:annex|appendix|allegato|anhang|anlage|index|module?|form|volume|subset)[ -](?:[A-Z]{1,4}\d*|\d+(?:\.\d+)?)"
)
DOCUMENT = rf"\[\w{{1,8}}\]|\b[A-Z]{{2,}}[ -]?\d[\w:/.-]*(?<![.:])|\b\d{{2,4}}/\d+(?:/[A-Z]+)?|{DIVISION}"
OWN = r"this|these|(?:the )?present|quest|diese|denne|dette|本"
KIND = (
    r"(?i:do[ck]uments?|manuals?|handbooks?|specifications?|guidelines?|directives?|\w*gesetz(?:es)?|\w*ordnung|"
    r"\w*handbuchs?|decreto|legge|direttiva|manuale)|Standards?|Regulations?|Decision|Act|Code|Guide|Rule ?[Bb]ook"
)
NAMED_KIND = rf"(?<!(?i:this) )(?<!(?i:these) )(?<!(?i:diese[rsm]) )(?<!(?i:present) )(?<!(?i:presente) )\b(?:{KIND})\b"
CLOSER = r"(?:[\s,:(]|\b(?:in particular|particularly|especially|notably|namely|insbesondere|in particolare)\b)*"
AFTER_DOCUMENT = re.compile(rf"({DOCUMENT}){CLOSER}$")
AFTER_TITLE = re.compile(rf"{NAMED_KIND}(?: [“‘\"„][^”’\"“]*[”’\"“]|[”’\"])?{CLOSER}$")
AFTER_ACRONYM = re.compile(r"\b(?<!\w\.)(?!SEE\b|NOTE\b|AND\b|OR\b|IN\b)[A-Z]{3,},? +$")
AFTER_MODULE = re.compile(r"(?<![\w.])(\d+\.\d{3,}\w*),? $")
TAIL = (
    rf"(?: ?\(?\w{{1,2}}\))*(?:,?(?: und| oder)? (?i:{PARAGRAPH_WORDS}|figura|lettera|"
    r"satz|sätze|nr\.|nummer|buchstabe|und|oder|bis)"
    r" ?\(?\w{1,3}\b\)?){0,8}(?:\s+(?:\([^()]*\)|[“‘\"][^”’\"]*[”’\"]))?"
)
OF_ANOTHER = re.compile(
    rf"{TAIL},?\s+(?:of|de[il]|dell[aeo]|degli|dell(?=['’])|des|der|aus de[mr])[\s'’]++"
    rf"(?!(?i:{OWN}|chapter|(?:sub-?)?section|capitol|cap\.|sezion|kapitel|abschnitt|art(?:icl|icol|ikel|t?\b)))"
)
IN_ANOTHER = re.compile(
    rf"{TAIL},?\s+(?:of|in|to|from|i|im)\s+(?:the\s+)?"
    rf"(?:({DOCUMENT})|Directive|Regulation|Decision|[“‘\"]?(?!(?i:{OWN}))(?:[A-Z][\w’'-]* ){{0,5}}(?:{KIND})\b)"
    rf"|{TAIL} thereof"
)
BEFORE_LAW = re.compile(rf"{TAIL} [A-Z][A-Za-z]{{0,5}}[A-Z]\b(?<=[GOVB])")  # "§ 5 Abs. 2 AEG"
# Chinese and Japanese name another law in title marks, or by its last word; their own has 本 or この before that.
AFTER_LAW = re.compile(r"[》」](?:[^。；本]{0,40})$|(?<!本)(?<!この)(?<!办)(?:法|条例|办法|规定|規則|省令)$")
MENTION = re.compile(rf"{NAMED_KIND}|(?<!\^)\[\d{{1,3}}\](?!</sup>)|\b[A-Z]{{2,}}[ -]?\d{{3,}}|\b\d{{2,4}}/\d+/[A-Z]+")
SENTENCE_END = re.compile(r"[.;!?]\s+(?=[A-Z])|\n\n|\|")


def document_of(text: str, start: int, end: int, *, is_named: bool, is_coded: bool, is_pointed_to: bool) -> str:
    """The name that the words right beside it give, UNNAMED if they give none that we can tell, or "" for this book.

    It `is_named` after a word such as "section", and `is_coded` if it begins with letters.
    """
    before, after = text[max(start - REACH, 0) : start], text[end : end + 3 * REACH]
    if found := IN_ANOTHER.match(after):
        return found[1] or UNNAMED
    if not is_pointed_to and (is_named or not is_coded) and (found := AFTER_DOCUMENT.search(before)):
        return found[1]
    if is_named and (found := AFTER_MODULE.search(before)):
        return found[1]
    is_another = (
        (not is_coded and OF_ANOTHER.match(after))
        or (is_named and (AFTER_ACRONYM.search(before) or AFTER_TITLE.search(before) or BEFORE_LAW.match(after)))
        or (not before.isascii() and AFTER_LAW.search(before))
    )
    return UNNAMED if is_another else ""


def names_a_document(text: str, start: int) -> bool:
    """Earlier in the same sentence, so that the number at `start` may be that document's."""
    return bool(MENTION.search(SENTENCE_END.split(text[max(start - 4 * REACH, 0) : start])[-1]))
