"""The book of forms, each form's page, and blanks to print."""

from dataclasses import dataclass
from datetime import date, datetime, time

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from forms.catalogue import days_of_change, list_forms, require_reader
from forms.mentions import form_mentions, rules_calling
from forms.models import Definition, Settings
from forms.paper import pdfs
from forms.paper.ordering import order_book
from forms.paper.sheets import blank_sheet
from forms.views.device import frame_to_keep, kept_pages, refuse_altered_forms
from forms.views.opening import asked_day, download, file_or_job, open_form
from rulebook.outline import Entry
from rulebook.reading import Reading
from rulebook.views.opening import readable_shelves, whole_number

COMING_DAYS_KEPT = 10


@dataclass(frozen=True)
class Call:
    entry: Entry
    url: str
    heading: str


@require_safe
def book(request: HttpRequest) -> HttpResponse:
    versions = list_forms(by=request.user)
    known = Definition.objects.filter(valid_from__lte=timezone.localdate()).values("code")
    coming = Definition.objects.exclude(code__in=known).order_by("valid_from")
    return render(
        request, "forms/blanks/book.html", {"versions": versions, "coming": coming.defer("content", "source")}
    )


@require_safe
def phrases(request: HttpRequest) -> HttpResponse:
    require_reader(request.user)
    return render(request, "forms/blanks/phrases.html")


@require_safe
def form_page(request: HttpRequest, code: str) -> HttpResponse:
    today = timezone.localdate()
    first = Definition.objects.filter(code=code).order_by("valid_from").values_list("valid_from", flat=True).first()
    day = asked_day(request) or max(today, first or today)
    version = open_form(request, code, day)
    context = {
        "version": version,
        "sheet": blank_sheet(version),
        "is_switched_off": version.code in Settings.in_force().switched_off,
        "day": None if day == today else day,
        "calls": _calls(request, version.code, day),
        "most_in_pad": pdfs.MOST_IN_PAD,
    }
    return render(request, "forms/blanks/form.html", context)


def _calls(request: HttpRequest, code: str, day: date) -> list[tuple[Reading, list[Call]]]:
    """The rules that mention the form, in the editions in force of the books that this person may read."""
    mentions, found = form_mentions(), []
    for shelf in readable_shelves(request.user):
        is_today = day == timezone.localdate()
        if edition := shelf.in_force(None if is_today else day):
            reading = Reading(shelf, edition, shelf.book.today() if is_today else day)
            reading.pin = {} if is_today else {"on": day.isoformat()}
            entries = filter(reading.applies, rules_calling(reading.outline, mentions).get(code, []))
            if calls := [Call(entry, reading.url(entry), _heading(reading, entry)) for entry in entries]:
                found.append((reading, calls))
    return found


def _heading(reading: Reading, entry: Entry) -> str:
    titles = (each.content.title for each in reversed([*reading.outline.ancestors(entry), entry]))
    return next(filter(None, titles), "")


@require_safe
def blank(request: HttpRequest, code: str, is_fillable: bool = False) -> HttpResponse:
    version = open_form(request, code, asked_day(request))
    return download(
        pdfs.blank_pdf(version, is_fillable), f"{version.code}-{'fillable' if is_fillable else 'blank'}", "pdf"
    )


@require_safe
def pad(request: HttpRequest, code: str) -> HttpResponse:
    version, copies = open_form(request, code, asked_day(request)), whole_number(request.GET.get("copies", "25"))
    return download(pdfs.pad_pdf(version, copies or 0), f"{version.code}-pad", "pdf")


@require_safe
def book_pdf(request: HttpRequest) -> HttpResponse:
    return file_or_job(order_book(by=request.user))


@require_safe
def offline_list(request: HttpRequest) -> JsonResponse:
    """The blanks that a phone keeps for when it has no signal: today's, then those to come, each with its start."""
    today = timezone.localdate()
    days = dict.fromkeys(list_forms(by=request.user), today)
    for day in days_of_change(today)[:COMING_DAYS_KEPT]:
        days |= {version: day for version in list_forms(day, by=request.user) if version not in days}
    refuse_altered_forms(days)
    midnights = {day: timezone.make_aware(datetime.combine(day, time.min)).timestamp() * 1000 for day in days.values()}
    starts = {version: 0 if day == today else midnights[day] for version, day in days.items()}
    queries = {version: "" if day == today else f"?on={day}" for version, day in days.items()}
    forms = [
        {
            "code": version.code,
            "title": version.title,
            "stamp": version.stamp,
            "starts": starts[version],
            "page": reverse("form", args=[version.code]),
            "url": reverse("form_blank", args=[version.code]),
            "query": queries[version],
        }
        for version in days
    ]
    frame = frame_to_keep(request) if "frame" in request.GET else {}
    return JsonResponse({"forms": forms, "pages": kept_pages(request, starts, queries), **frame})
