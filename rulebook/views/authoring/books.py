"""Pages that create books and drafts, and keep the roles."""

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from rulebook.access import in_open_books, may, require
from rulebook.editing.books import change_book, create_book
from rulebook.editing.coming import coming_change
from rulebook.editing.drafts import describe_draft, lock_draft, start_draft
from rulebook.editing.versions import version_in
from rulebook.models import Area, Book, Edition, Proposal, Role, Rule
from rulebook.models.late_notices import NoticeBook
from rulebook.refusals import Refused
from rulebook.roles import add_area, save_role
from rulebook.views.authoring.fields import BookForm, DraftForm, refusals_on
from rulebook.views.authoring.two_tabs import merged_fields, watch
from rulebook.views.authoring.unsaved import keeps_typing
from rulebook.views.opening import open_draft, open_for_editors, open_shelf, posted, whole_number


def drafts(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.see_drafts")
    every = Edition.objects.filter(sequence=None).select_related("book").order_by("book__code", "pk")
    editions = in_open_books(request.user, every, permission="rulebook.see_drafts")
    open_threads = Q(comments__thread=None, comments__resolved_by=None)
    books = Book.objects.exclude(pk__in=NoticeBook.objects.values("book"))
    books = in_open_books(request.user, books, "pk", "rulebook.write_edition")
    proposals = in_open_books(request.user, Proposal.objects.all(), "rule__book", "rulebook.write_edition")
    context = {
        "drafts": editions.annotate(open_threads=Count("comments", filter=open_threads)),
        "proposals": proposals.filter(outcome="open").count(),
        "books": [book for book in books if not book.is_retired()],
        "unpublished": books.exclude(editions__events__action="published"),
    }
    return render(request, "rulebook/authoring/drafts.html", context)


def new_book(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.write_edition")
    form = BookForm(posted(request), initial={"time_zone": settings.TIME_ZONE})
    if not may(request.user, "rulebook.administer"):
        del form.fields["is_public"], form.fields["needs_second_person"]
    if form.is_valid():
        with refusals_on(form):
            return redirect("new_draft", create_book(by=request.user, **form.cleaned_data).code)
    return _form_page(request, form, _("New book"), _("Create the book"))


def book_settings(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.administer")
    book = open_shelf(request, code).book
    form = BookForm(posted(request), initial=vars(book))
    del form.fields["code"]
    watch(form, book)
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            if values := merged_fields(request, form, book.locked()):
                change_book(book, by=request.user, **values)
                messages.success(request, _("The settings are saved."))
                return redirect("editions", book.code)
    return _form_page(request, form, _("Settings of %(book)s") % {"book": book}, _("Save"), retirable=book)


@keeps_typing
def new_draft(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.write_edition")
    book, form = open_shelf(request, code).book, DraftForm(posted(request))
    require(request.user, "rulebook.write_edition", book)
    if form.is_valid():
        with refusals_on(form):
            draft = start_draft(book, by=request.user, **form.cleaned_data)
            rule_id = whole_number(request.GET.get("rule"))
            if rule_id and version_in(draft, rule_id):
                return redirect("edit_rule", draft.pk, rule_id)
            return redirect("draft", draft.pk)
    return _form_page(request, form, _("New draft of %(book)s") % {"book": book}, _("Start the draft"))


@keeps_typing
def draft_details(request: HttpRequest, edition_id: int) -> HttpResponse:
    draft = open_draft(request, edition_id, "rulebook.write_edition")
    form, title = DraftForm(posted(request), initial=vars(draft)), _("Label, date and summary of %(draft)s")
    heading = title % {"draft": draft}
    watch(form, draft)
    if form.is_valid():
        with refusals_on(form), transaction.atomic():
            lock_draft(draft)
            if values := merged_fields(request, form, draft):
                describe_draft(draft, by=request.user, **values)
                return redirect("draft", draft.pk)
    return _form_page(request, form, heading, _("Save"))


def amend_rule(request: HttpRequest, rule_id: int) -> HttpResponse:
    """Asks which draft the amendment belongs in."""
    rule = open_for_editors(request, Rule.objects.all(), rule_id, "rulebook.write_edition")
    context = {"rule": rule, "drafts": rule.book.editions.filter(sequence=None).order_by("pk")}
    return render(request, "rulebook/authoring/amend.html", context | {"coming": coming_change(rule.book, rule.pk)})


def roles(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    error, typed = "", request.POST
    if request.method == "POST":
        try:
            if "area" in typed:
                add_area(typed["area"], by=request.user)
            else:
                role_id = whole_number(typed.get("role"))
                role = Role.objects.filter(pk=role_id).first() if role_id else Role()
                if role is None:
                    raise Refused(_("That role has been merged or removed meanwhile."))
                save_role(role, typed.get("name", ""), typed.get("aliases", "").split(","), by=request.user)
        except Refused as refusal:
            error = str(refusal)
        else:
            messages.success(request, _("Saved."))
            return redirect("roles")
    listed = [*Role.objects.all(), Role(pk=0)]
    rows = [{"id": each.pk, "name": each.name, "aliases": ", ".join(each.aliases)} for each in listed]
    for row in rows:
        if error and typed.get("role") == str(row["id"]):
            row.update(name=typed.get("name", ""), aliases=typed.get("aliases", ""))
    context = {"rows": rows, "areas": Area.objects.all(), "error": error}
    return render(request, "rulebook/authoring/roles.html", context, status=400 if error else 200)


def _form_page(
    request: HttpRequest, form: BookForm | DraftForm, heading: str, button: str, **more: Book
) -> HttpResponse:
    context = {"form": form, "heading": heading, "button": button, **more}
    return render(request, "rulebook/authoring/form.html", context, status=400 if form.errors else 200)
