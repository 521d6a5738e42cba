"""Late notices: the list, the one page on which a notice is written, and the one on which it is approved or ended."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from rulebook import limits
from rulebook.access import Actor, in_open_books, may, open_shelves, require, require_account
from rulebook.briefings.due import books_owed_by
from rulebook.late_notices.issuing import approve_notice, content_of, end_notice
from rulebook.late_notices.listing import ShownNotice, notices_for
from rulebook.late_notices.proposing import digest_notice, discard_notice, propose_notice, rules_at_start, send_back
from rulebook.library import shelves
from rulebook.models import Area, EditionEvent, Role
from rulebook.models.late_notices import ProposedNotice
from rulebook.outline import Entry
from rulebook.refusals import Refused
from rulebook.rights.templates import page_is_about
from rulebook.roles import find_role
from rulebook.views.authoring.fields import refusals_on
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import readable_shelves


class WallClockField(forms.DateTimeField):
    """A time as it was typed. Only the book knows its zone."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        if not (typed := str(value or "").strip()):
            return None
        try:
            if len(typed) > len("2027-03-01"):
                return datetime.fromisoformat(typed)
        except ValueError:
            pass
        raise forms.ValidationError(_("Give a date and a time of day, such as 2027-03-01 18:00."))


class NoticeForm(forms.Form):
    book = forms.ChoiceField(label=gettext_lazy("Book"))
    title = forms.CharField(label=gettext_lazy("Title"), max_length=limits.TITLE_CHARACTERS)
    text = forms.CharField(label=gettext_lazy("Text"), widget=forms.Textarea(attrs={"rows": 4}), required=False)
    pdf = forms.FileField(
        label=gettext_lazy("Or attach it as a PDF"),
        widget=forms.FileInput(attrs={"accept": "application/pdf"}),
        required=False,
    )
    without_pdf = forms.BooleanField(label=gettext_lazy("Remove the PDF that is attached"), required=False)
    roles = forms.MultipleChoiceField(
        label=gettext_lazy("Roles"),
        help_text=gettext_lazy("With none ticked, it is for every role."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    areas = forms.MultipleChoiceField(
        label=gettext_lazy("Areas"),
        help_text=gettext_lazy("With none ticked, it is for every area."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    starts_at = WallClockField(label=gettext_lazy("Start"), help_text=gettext_lazy("Empty: at once."), required=False)
    ends_at = WallClockField(label=gettext_lazy("End"), help_text=gettext_lazy("Both in the book’s time zone."))
    rule = forms.CharField(
        label=gettext_lazy("Number of the rule that it supplements, if any"),
        help_text=gettext_lazy("It then stands beside that rule too."),
        max_length=100,
        required=False,
    )


@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    every = notices_for(require_account(request.user), readable_shelves(request.user))
    current = [notice for notice in every if notice.phase != "over"]
    context = {
        "mine": [notice for notice in current if notice.is_mine],
        "others": [notice for notice in current if not notice.is_mine],
        "page": Paginator([notice for notice in every if notice.phase == "over"], 30).get_page(request.GET.get("page")),
        "proposed": waiting_notices(request.user) if may(request.user, "rulebook.see_drafts") else [],
    }
    return render(request, "rulebook/late_notices/list.html", context)


def waiting_notices(by: Actor = None) -> list[ProposedNotice]:
    waiting = in_open_books(by, ProposedNotice.objects.filter(rule=None), permission="rulebook.see_drafts")
    return list(waiting.select_related("book", "sent_by").defer("pdf").order_by("pk"))


@require_http_methods(["GET", "HEAD", "POST"])
@keeps_typing
def write(request: HttpRequest, notice_id: int | None = None) -> HttpResponse:
    require(request.user, "rulebook.write_edition")
    notice = _open(request, notice_id) if notice_id is not None else None
    require(request.user, "rulebook.write_edition", notice.book if notice else None)
    if notice and notice.rule_id and request.method != "POST":
        return redirect("late_notice", notice.pk)
    own = open_shelves(request.user, shelves(), "rulebook.write_edition")
    books = {s.book.code: s.book for s in own if s.editions and not s.notices_for and not s.book.is_retired()}
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    form = NoticeForm(data, files, initial=_as_typed(notice) if notice else request.GET.dict())
    fields: dict[str, Any] = form.fields
    fields["book"].choices = [(code, f"{code}: {book.title} ({book.time_zone})") for code, book in books.items()]
    for name, model in (("roles", Role), ("areas", Area)):
        fields[name].choices = [(each, each) for each in model.objects.values_list("name", flat=True)]
    if not (notice and notice.pdf):
        del fields["without_pdf"]
    if form.is_valid():
        typed = form.cleaned_data.copy()
        file, is_removed = typed.pop("pdf"), typed.pop("without_pdf", False)
        pdf = file.read(limits.IMAGE_BYTES + 1) if file else bytes(notice.pdf) if notice and not is_removed else b""
        with refusals_on(form):
            proposed = propose_notice(books[typed.pop("book")], by=request.user, pdf=pdf, replacing=notice, **typed)
            messages.success(request, _("The notice is sent for approval."))
            return redirect("late_notice", proposed.pk)
    if form.errors and request.FILES:
        form.add_error("pdf", _("Choose the PDF again."))
    context = {"form": form, "has_books": bool(books)}
    return render(request, "rulebook/late_notices/write.html", context, status=400 if form.errors else 200)


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
@keeps_typing
def notice(request: HttpRequest, notice_id: int) -> HttpResponse:
    user, proposed = require_account(request.user), _open(request, notice_id)
    if request.method == "POST":
        messages.success(request, _take_step(request, proposed))
        return redirect("late_notices") if request.POST["step"] == "discard" else redirect("late_notice", notice_id)
    context: dict[str, Any] = {
        "proposed": proposed,
        "target": rules_at_start(proposed).by_id.get(proposed.supplements_id or 0),
    }
    if proposed.rule_id:
        own = [shelf for shelf in shelves() if shelf.notices_for == proposed.book_id]
        events = EditionEvent.objects.filter(edition__versions__rule=proposed.rule_id)
        owed = (item.line.subject for briefing in books_owed_by(user, own) for item in briefing.position.items)
        context |= {
            "notice": next(one for one in notices_for(user, shelves()) if one.entry.rule_id == proposed.rule_id),
            "events": events.select_related("by").order_by("-pk"),
            "is_owed": proposed.rule_id in owed,
        }
    else:
        staffed = set(Area.objects.filter(staff__isnull=False).values_list("name", flat=True))
        context |= {
            "notice": ShownNotice(proposed.book, Entry(0, content_of(proposed)), "waiting"),
            "digest": digest_notice(proposed),
            "is_own": proposed.book.needs_second_person and proposed.writers.filter(pk=user.pk).exists(),
            "empty_areas": [area for area in proposed.areas if area not in staffed],
        }
    return render(request, "rulebook/late_notices/notice.html", context)


@require_safe
@never_cache
def proposed_pdf(request: HttpRequest, notice_id: int) -> HttpResponse:
    require(request.user, "rulebook.see_drafts")
    if not (pdf := _open(request, notice_id).pdf):
        raise Http404(_("No PDF waits for approval here."))
    return HttpResponse(bytes(pdf), content_type="application/pdf")


def _open(request: HttpRequest, notice_id: int) -> ProposedNotice:
    found = in_open_books(request.user, ProposedNotice.objects.select_related("book", "sent_by"))
    notice = get_object_or_404(found, pk=notice_id)
    if not notice.rule_id and not may(request.user, "rulebook.see_drafts", notice.book):
        raise Http404
    page_is_about(request, book=notice.book)
    return notice


def _take_step(request: HttpRequest, proposed: ProposedNotice) -> str:
    by, note = request.user, request.POST.get("note", "")
    match request.POST.get("step"):
        case "approve":
            approve_notice(proposed, by=by, seen_digest=request.POST.get("digest", ""))
            return _("The notice is approved and published.")
        case "send_back":
            send_back(proposed, note, by=by)
            return _("The notice is back with its author.")
        case "discard":
            discard_notice(proposed, by=by)
            return _("The notice is discarded.")
        case "end":
            end_notice(proposed, note, by=by)
            return _("The notice is ended.")
    raise Refused(_("Choose what to do with the notice."))


def _as_typed(notice: ProposedNotice) -> dict[str, Any]:
    zone, target = ZoneInfo(notice.book.time_zone), rules_at_start(notice).by_id.get(notice.supplements_id or 0)
    times = {name: getattr(notice, name).astimezone(zone).replace(tzinfo=None) for name in ("starts_at", "ends_at")}
    said = {name: getattr(notice, name) for name in ("title", "text", "roles", "areas")}
    said["roles"] = [find_role(name).name for name in notice.roles]  # unticked, a renamed role would mean every role
    return said | times | {"book": notice.book.code, "rule": target.address if target else ""}
