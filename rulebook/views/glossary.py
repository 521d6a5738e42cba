"""A book's glossary, and one term's definition for showing in place."""

from dataclasses import dataclass

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString

from rulebook.glossary import LONGEST_NAME, Term, glossary_of
from rulebook.presenting import form_mentions, text_html
from rulebook.reading import Reading
from rulebook.views.reading import book_page

TERMS_A_PAGE = 300


@dataclass
class ShownTerm:
    term: Term
    url: str
    texts: list[SafeString]
    has_local_instruction: bool


@book_page
def glossary(request: HttpRequest, reading: Reading) -> HttpResponse:
    """A long glossary is shown one letter at a time."""
    terms = glossary_of(reading.outline).terms
    initials = list(dict.fromkeys(term.initial for term in terms))
    letter = ""
    if len(terms) > TERMS_A_PAGE:
        letter = next((initial for initial in initials if initial == request.GET.get("letter")), initials[0])
        terms = [term for term in terms if term.initial == letter]
    context = {"reading": reading, "tab": "glossary", "initials": initials, "letter": letter}
    return render(request, "rulebook/glossary/glossary.html", context | {"terms": _show(reading, terms)})


@book_page
def definition(request: HttpRequest, reading: Reading) -> HttpResponse:
    terms = glossary_of(reading.outline).meanings(request.GET.get("term", "")[: 2 * LONGEST_NAME].strip())
    if not terms:
        raise Http404
    return render(request, "rulebook/glossary/definition.html", {"reading": reading, "terms": _show(reading, terms)})


def _show(reading: Reading, terms: list[Term]) -> list[ShownTerm]:
    form_linker = form_mentions().linker
    return [
        ShownTerm(
            term,
            reading.url(term.home),
            [text_html(reading, entry, form_linker) for entry in term.definitions],
            any(entry.rule_id in reading.supplements for entry in (term.home, *term.definitions)),
        )
        for term in terms
    ]
