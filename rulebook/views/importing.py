"""The upload page, and the preview of what a file would do."""

from collections import defaultdict
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rulebook.access import require
from rulebook.digests import digest_of
from rulebook.importing.blocks import Remark
from rulebook.importing.books import Preview, preview_import
from rulebook.importing.manuscript import Found
from rulebook.importing.uploads import manuscript_of, read_upload, save_upload
from rulebook.jobs.running import start_job
from rulebook.models import Book
from rulebook.models.imports import PendingImport
from rulebook.presenting import CHANGE_NAMES, KIND_NAMES
from rulebook.refusals import Refused
from rulebook.text.render import render_text
from rulebook.views.authoring.fields import refusals_on
from rulebook.views.import_fields import SaveForm, UploadForm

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
    waiting = PendingImport.objects.filter(by=user).defer("manuscript").order_by("-at")
    return render(
        request, "rulebook/importing/upload.html", {"form": form, "books": Book.objects.all(), "waiting": waiting}
    )


def preview(request: HttpRequest, pending_id: str) -> HttpResponse:
    pending = _open_pending(request, pending_id)
    shown = preview_import(manuscript_of(pending), pending.code)
    form = SaveForm(request.POST if request.method == "POST" else None, shown, pending.filename)
    if form.is_valid():
        options = form.options()
        with refusals_on(form):
            shown = preview_import(shown.manuscript, pending.code, options["label"], options["roles"])
            if shown.questions and request.POST.get("consent") != digest_of(shown.questions):
                raise Refused(
                    _("Nothing was saved. Read the warning above the button, and tick its box if that is meant.")
                )
            arguments = options | {"pending": str(pending.pk), "consent": bool(shown.questions)}
            title = _("Saving %s") % pending.filename[:100]
            return redirect(
                start_job(
                    title, save_upload, by=request.user, arguments=arguments, permission=WRITE, back_url=request.path
                )
            )
    edited = {edit.rule_id for edit in shown.plan.edits}
    rules = [rule for rule, rule_id in shown.plan.ids.items() if rule_id in edited or not shown.manuscript.amends]
    page = Paginator(rules, RULES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "pending": pending,
        "preview": shown,
        "form": form,
        "consent": digest_of(shown.questions),
        "counts": [(CHANGE_NAMES[kind], kind, count) for kind, count in shown.plan.counts.items()],
        "page": page,
        "rules": _rules_on(page, shown),
        "warnings": _by_message(shown.remarks, "warning"),
        "notes": _by_message(shown.remarks, "info"),
        "language": shown.book.language if shown.book else shown.manuscript.book.get("language", ""),
    }
    return render(request, "rulebook/importing/preview.html", context)


@require_POST
def discard(request: HttpRequest, pending_id: str) -> HttpResponse:
    _open_pending(request, pending_id).delete()
    return redirect("import")


def _open_pending(request: HttpRequest, pending_id: str) -> PendingImport:
    return get_object_or_404(PendingImport, by=require(request.user, WRITE), pk=pending_id)


def _by_message(remarks: list[Remark], grade: str) -> list[tuple[str, list[Remark]]]:
    groups = defaultdict(list)
    for remark in remarks:
        if remark.grade == grade:
            groups[remark.message].append(remark)
    return list(groups.items())


def _rules_on(page: "Page[Found]", shown: Preview) -> list[dict[str, Any]]:
    changes = {change.entry.rule_id: change for change in shown.plan.changes} if shown.base else {}
    warnings = defaultdict(list)
    for remark in shown.remarks:
        if remark.grade == "warning":
            warnings[remark.place].append(remark.message)
    return [
        {
            "found": rule,
            "depth": min(rule.depth, 5),
            "html": mark_safe(render_text(rule.content.text)),
            "kind": KIND_NAMES[rule.content.kind],
            "change": (change := changes.get(shown.plan.ids[rule])),
            "change_name": change and CHANGE_NAMES[change.type],
            "warnings": warnings.get(rule.place),
        }
        for rule in page
    ]
