"""What the visual editor asks of the server: Markdown as a document and back, a paste, a decision's words."""

from django.http import HttpRequest

from rulebook import limits
from rulebook.branches.forks import END, NEXT
from rulebook.branches.wording import decision_wording, write_decision
from rulebook.content import Content, one_line
from rulebook.importing.blocks import Document
from rulebook.languages.saying import say
from rulebook.models import Edition
from rulebook.refusals import Refused
from rulebook.views.authoring.answering import Answer, answers_script
from rulebook.visual.clipboard import losses_in, read_clipboard, rules_in, text_of
from rulebook.visual.documents import document_of
from rulebook.visual.pasting import keep_pictures
from rulebook.visual.round_trip import markdown_of


@answers_script
def as_document(request: HttpRequest, draft: Edition) -> Answer:
    return {"document": document_of(Content(text=request.POST.get("text", "")).tidied().text)}


@answers_script
def as_markdown(request: HttpRequest, draft: Edition) -> Answer:
    return {"text": markdown_of(request.POST.get("document", ""), request.POST.get("opened", ""))}


@answers_script
def paste(request: HttpRequest, draft: Edition) -> Answer:
    pasted = clipboard_in(request)
    keep_pictures(draft, pasted, by=request.user)
    return {
        "document": document_of(text := text_of(pasted)),
        "text": text,
        "losses": losses_in(pasted),
        "numbers": [rule.number for rule in rules_in(pasted)],
    }


@answers_script
def decision(request: HttpRequest, draft: Edition) -> Answer:
    question, yes, no = (one_line(request.POST.get(name, "")) for name in ("question", "yes", "no"))
    if not decision_wording(draft.book.language):
        raise Refused(say("Lineside does not know how a decision is worded in this book's language."))
    if not (question and yes and no):
        raise Refused(say("A decision needs its condition, and where each answer leads."))
    if yes == no:
        raise Refused(say("Both answers lead the same way, so there is nothing to decide."))
    ways = {":next": NEXT, ":end": END}
    return {"words": write_decision(draft.book.language, question, ways.get(yes, yes), ways.get(no, no))}


def clipboard_in(request: HttpRequest) -> Document:
    """Both come as files, since Word's HTML is often larger than a form's field may be."""
    files = [request.FILES.get(name) for name in ("html", "plain")]
    if any(file and (file.size or 0) > limits.UPLOAD_BYTES for file in files):
        raise Refused(say("That is more than %(limit)s MB. Paste less at a time.", limit=limits.UPLOAD_BYTES // 2**20))
    html, plain = (file.read().decode(errors="replace") if file else "" for file in files)
    return read_clipboard(html, plain)
