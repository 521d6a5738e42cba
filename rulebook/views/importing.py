"""The upload page, and the preview of what a file would do."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rulebook.access import in_open_books, require
from rulebook.digests import digest_of
from rulebook.importing.blocks import Remark
from rulebook.importing.books import Preview, preview_import
from rulebook.importing.causes import called, listed
from rulebook.importing.manuscript import Found
from rulebook.importing.profiles.as_yaml import profile_as_yaml
from rulebook.importing.profiles.describing import describe_profile
from rulebook.importing.uploads import READ_AGAIN, manuscript_of, read_again, read_upload, reading_of, save_upload
from rulebook.jobs.running import start_job
from rulebook.languages.saying import say
from rulebook.models import Book
from rulebook.models.imports import PendingImport
from rulebook.presenting import CHANGE_NAMES, KIND_NAMES
from rulebook.refusals import Refused
from rulebook.text.render import render_text
from rulebook.views.authoring.fields import refusals_on
from rulebook.views.import_fields import SaveForm, UploadForm
from rulebook.views.profile_fields import ProfileForm

WRITE = "rulebook.write_edition"
RULES_A_PAGE = 150


def upload(request: HttpRequest) -> HttpResponse:
    user = require(request.user, WRITE)
    is_posted = request.method == "POST"
    form = (
        UploadForm(request.POST, request.FILES) if is_posted else UploadForm(initial={"book": request.GET.get("book")})
    )
    if form.is_valid():
        file, code, encoding = (form.cleaned_data[name] for name in ("file", "book", "encoding"))
        require(user, WRITE, Book.objects.filter(code__iexact=code).first())
        arguments = {"filename": file.name, "code": code, "encoding": encoding}
        title, back_url = _("Reading %s") % file.name[:100], f"{reverse('import')}?book={code}"
        return redirect(
            start_job(
                title,
                read_upload,
                by=user,
                arguments=arguments,
                upload=file.read(),
                permission=WRITE,
                back_url=back_url,
            )
        )
    return _upload_page(request, form)


def _upload_page(request: HttpRequest, form: UploadForm, *, is_gone: bool = False) -> HttpResponse:
    waiting = PendingImport.objects.filter(by=require(request.user, WRITE)).defer("manuscript", "upload")
    context = {
        "form": form,
        "books": in_open_books(request.user, Book.objects.all(), "pk", WRITE),
        "waiting": waiting.order_by("-at"),
        "is_gone": is_gone,
    }
    return render(request, "rulebook/importing/upload.html", context, status=404 if is_gone else 200)


def preview(request: HttpRequest, pending_id: str) -> HttpResponse:
    try:
        pending = _open_pending(request, pending_id)
    except Http404:  # as after going back from the saved draft
        return _upload_page(request, UploadForm(), is_gone=True)
    seen = request.POST.get("reading", "")
    if seen and seen != reading_of(pending):
        messages.error(request, say(READ_AGAIN))
        return redirect(pending)
    shown = preview_import(manuscript_of(pending), pending.code)
    form = SaveForm(request.POST if request.method == "POST" else None, shown, pending.filename, request.user)
    if form.is_valid():
        options = form.options()
        with refusals_on(form):
            shown = preview_import(shown.manuscript, pending.code, options["label"], options["roles"])
            if shown.questions and request.POST.get("consent") != digest_of(shown.questions):
                raise Refused(
                    _("Nothing was saved. Read the warning above the button, and tick its box if that is meant.")
                )
            arguments = options | {"pending": str(pending.pk), "consent": bool(shown.questions), "reading": seen}
            title = _("Saving %s") % pending.filename[:100]
            return redirect(
                start_job(
                    title, save_upload, by=request.user, arguments=arguments, permission=WRITE, back_url=request.path
                )
            )
    profile = shown.manuscript.profile
    return _preview_page(request, pending, shown, form, ProfileForm(None, profile) if profile else None)


@require_POST
def correct_profile(request: HttpRequest, pending_id: str) -> HttpResponse:
    pending = _open_pending(request, pending_id)
    manuscript, is_reset = manuscript_of(pending), "reset" in request.POST
    if manuscript.profile is None:
        raise Refused(_("This file states its own rules, so it has no profile."))
    form = ProfileForm(request.POST, manuscript.profile)
    if is_reset or form.is_valid():
        corrections = {} if is_reset else pending.corrections | form.corrections()
        arguments = {"pending": str(pending.pk), "corrections": corrections}
        title, back_url = _("Reading %s") % pending.filename[:100], pending.get_absolute_url()
        return redirect(
            start_job(title, read_again, by=request.user, arguments=arguments, permission=WRITE, back_url=back_url)
        )
    shown = preview_import(manuscript, pending.code)
    return _preview_page(request, pending, shown, SaveForm(None, shown, pending.filename, request.user), form)


def download_profile(request: HttpRequest, pending_id: str) -> HttpResponse:
    profile = manuscript_of(_open_pending(request, pending_id)).profile
    if profile is None:
        raise Refused(_("This file states its own rules, so it has no profile."))
    headers = {"Content-Disposition": 'attachment; filename="profile.yaml"'}
    return HttpResponse(profile_as_yaml(profile), content_type="application/yaml; charset=utf-8", headers=headers)


def _preview_page(
    request: HttpRequest, pending: PendingImport, shown: Preview, form: SaveForm, profile_form: ProfileForm | None
) -> HttpResponse:
    profile, remarks = shown.manuscript.profile, shown.other_remarks
    edited = {edit.rule_id for edit in shown.plan.edits}
    rules = [rule for rule, rule_id in shown.plan.ids.items() if rule_id in edited or not shown.manuscript.amends]
    page = Paginator(rules, RULES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "pending": pending,
        "preview": shown,
        "form": form,
        "reading": reading_of(pending),
        "consent": digest_of(shown.questions),
        "counts": [(CHANGE_NAMES[kind], kind, count) for kind, count in shown.plan.counts.items()],
        "page": page,
        "rules": _rules_on(page, shown),
        "warnings": _by_message(remarks, "warning"),
        "notes": _by_message(remarks, "info"),
        "doubts": _doubts_among(rules, shown),
        "profile": describe_profile(profile) if profile else [],
        "profile_form": profile_form,
        "language": shown.book.language if shown.book else shown.manuscript.book.get("language", ""),
    }
    return render(request, "rulebook/importing/preview.html", context)


@require_POST
def discard(request: HttpRequest, pending_id: str) -> HttpResponse:
    _open_pending(request, pending_id).delete()
    return redirect("import")


def _open_pending(request: HttpRequest, pending_id: str) -> PendingImport:
    pending = get_object_or_404(PendingImport.objects.defer("upload"), by=require(request.user, WRITE), pk=pending_id)
    require(request.user, WRITE, Book.objects.filter(code__iexact=pending.code).first())
    return pending


def _by_message(remarks: list[Remark], grade: str) -> list[tuple[str, list[Remark]]]:
    groups = defaultdict(list)
    for remark in remarks:
        if remark.grade == grade:
            groups[remark.message].append(remark)
    return list(groups.items())


def _doubts_among(rules: list[Found], shown: Preview) -> list[dict[str, Any]]:
    """Each links to its rule in the outline."""
    links = {
        doubt.key: (called(rule.content), f"?page={index // RULES_A_PAGE + 1}#found-{index + 1}")
        for index, rule in enumerate(rules)
        for doubt in shown.doubts.asked.get(rule, ())
    }
    return listed(shown.doubts.open, lambda doubt: links.get(doubt.key, ("", "")))


def _rules_on(page: "Page[Found]", shown: Preview) -> list[dict[str, Any]]:
    changes = {change.entry.rule_id: change for change in shown.plan.changes} if shown.base else {}
    warnings = defaultdict(list)
    for remark in shown.other_remarks:
        if remark.grade == "warning":
            warnings[remark.place].append(remark.message)
    return [
        {
            "found": rule,
            "index": index,
            "doubts": shown.doubts.asked.get(rule),
            "depth": min(rule.depth, 5),
            "html": mark_safe(render_text(rule.content.text)),
            "kind": KIND_NAMES[rule.content.kind],
            "change": (change := changes.get(shown.plan.ids[rule])),
            "change_name": change and CHANGE_NAMES[change.type],
            "warnings": warnings.get(rule.place),
        }
        for index, rule in enumerate(page, page.start_index())
    ]
