"""The installable app, and what a device fetches in order to keep a book."""

from datetime import UTC, datetime
from pathlib import Path

from django.contrib.staticfiles import finders
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST, require_safe

from rulebook.access import require_account
from rulebook.briefings.acknowledging import acknowledge_shown
from rulebook.offline import icons
from rulebook.offline.parts import part_of, version_of
from rulebook.offline.personal import sheet_for_device
from rulebook.offline.phrases import phrases
from rulebook.offline.plans import plan_for, reading_for
from rulebook.offline.shell import shell, shell_files, shell_version
from rulebook.refusals import Refused
from rulebook.roles import merged_role_ids, own_areas, own_role_ids
from rulebook.views.briefings import open_briefed_shelf
from rulebook.views.opening import open_edition, open_shelf, readable_shelves

EARLIEST, LATEST = (datetime(year, 1, 1, tzinfo=UTC) for year in (1970, 9000))  # what any time zone can show


@require_safe
def device(request: HttpRequest) -> HttpResponse:
    shelves = [
        shelf for shelf in readable_shelves(request.user) if shelf.current_and_coming() and not shelf.notices_for
    ]
    return render(request, "rulebook/offline/device.html", {"shelves": shelves})


@require_safe
@never_cache
@gzip_page
def plan(request: HttpRequest, code: str) -> HttpResponse:
    """With `mine`, the copy follows the person's own roles as they change."""
    user, shelf = request.user, open_shelf(request, code)
    if not shelf.editions:
        raise Http404(_("Only a published edition can be kept on a device."))
    own, asked = own_role_ids(user), _role_ids(request)
    # Release 1.0's script sends no `person`, and would take a stranger's smaller copy in place of its owner's.
    if asked and "mine" in request.GET and "person" not in request.GET:
        require_account(user)
    follows = user.is_authenticated and "mine" in request.GET
    role_ids = own if follows else asked
    return JsonResponse(
        {
            "person": user.get_username(),
            "csrf": get_token(request) if user.is_authenticated else "",
            "now": timezone.now(),
            "shell": shell(),
            "phrases": phrases(),
            "wanted": {"roles": ",".join(map(str, role_ids)), "mine": follows or (bool(own) and own == asked)},
            "book": plan_for(shelf, readable_shelves(user), role_ids, own_areas(user), user)
            | {"saidIn": get_language()},
        }
    )


@require_safe
@never_cache
@gzip_page
def part(request: HttpRequest, code: str, number: int) -> HttpResponse:
    shelf = open_shelf(request, code)
    edition = open_edition(request, shelf, request.GET.get("edition", ""))
    if not edition.is_published:
        raise Http404(_("Only a published edition can be kept on a device."))
    reading = reading_for(shelf, edition, _role_ids(request))
    if request.GET.get("version") != version_of(reading):
        raise Refused(_("The book changed while it was being stored. Synchronise again."))
    return JsonResponse(part_of(reading, number))


@require_safe
@never_cache
@gzip_page
def sheet(request: HttpRequest, code: str, digest: str) -> HttpResponse:
    return JsonResponse(sheet_for_device(open_briefed_shelf(request, code), require_account(request.user), digest))


@require_POST
def acknowledgement(request: HttpRequest, code: str) -> HttpResponse:
    """One that was made without a signal. The device's time is recorded beside the server's, and decides nothing."""
    book = open_briefed_shelf(request, code).book
    try:
        device_at = datetime.fromisoformat(request.POST.get("device_at", "")).astimezone(UTC)
        device_at = min(max(device_at, EARLIEST), LATEST)
    except (ValueError, OverflowError):
        raise Refused(_("The acknowledgement does not say when it was made.")) from None
    acknowledge_shown(book, request.POST.get("shown", ""), by=request.user, device_at=device_at)
    return JsonResponse({})


@require_safe
def file(request: HttpRequest, version: str, name: str) -> FileResponse:
    if version != shell_version() or name not in shell_files():
        raise Http404
    return FileResponse(shell_files()[name].open("rb"))


@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """A worker looks after only the addresses below its own, so this one is served from the root."""
    script = Path(str(finders.find("js/offline/worker.js"))).read_bytes()
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    pictures = [
        {
            "src": reverse("offline_icon", args=[size]),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": purpose,
        }
        for size in icons.SIZES
        for purpose in ("any", "maskable")
    ]
    app = {
        "name": "Lineside",
        "short_name": "Lineside",
        "lang": get_language(),
        "description": _("The rulebook, also where there is no signal"),
        "start_url": "/",
        "scope": "/",
        "display": "standalone",
        "theme_color": icons.ACCENT,
        "background_color": icons.ACCENT,
        "icons": pictures,
    }
    return JsonResponse(app, content_type="application/manifest+json")


@require_safe
def icon(request: HttpRequest, size: int) -> HttpResponse:
    if size not in icons.SIZES:
        raise Http404
    return HttpResponse(icons.icon_png(size), "image/png", headers={"Cache-Control": "max-age=86400"})


def _role_ids(request: HttpRequest) -> tuple[int, ...]:
    asked = [int(typed) for typed in request.GET.get("roles", "")[:1000].split(",") if typed.isdecimal()]
    merged = merged_role_ids() if asked else {}
    return tuple(sorted({merged.get(role_id, role_id) for role_id in asked}))
