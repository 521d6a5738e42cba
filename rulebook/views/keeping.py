"""The pages that delete or retire a book, and merge or remove a role."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from rulebook.access import in_open_books, require
from rulebook.content import fold
from rulebook.keeping import books, roles
from rulebook.models import Book, Role
from rulebook.refusals import Refused
from rulebook.views.authoring.fields import DayField, refusals_on
from rulebook.views.opening import posted


class DeletionForm(forms.Form):
    code = forms.CharField(label=gettext_lazy("To confirm, type the book’s code"), max_length=40)


class RetirementForm(forms.Form):
    retired_from = DayField(
        label=gettext_lazy("Retired from"),
        required=False,
        help_text=gettext_lazy("The first day on which none of its rules is in force."),
    )
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text=gettext_lazy("For the record, and for its readers: say what takes its place."),
    )


def delete_book(request: HttpRequest, code: str) -> HttpResponse:
    books.require_right_to_delete(request.user)
    book = get_object_or_404(in_open_books(request.user, Book.objects.all(), "pk"), code__iexact=code)
    books.require_right_to_delete(request.user, book)
    form = DeletionForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            if fold(form.cleaned_data["code"]) != fold(book.code):
                raise Refused(_("That is not the code of this book, which is %(code)s.") % {"code": book.code})
            books.delete_book(book, by=request.user)
            messages.success(request, _("%(book)s is deleted.") % {"book": book})
            return redirect("library")
    context = {"book": book, "form": form, "was_published": books.was_ever_published(book)}
    return render(request, "rulebook/keeping/delete_book.html", context, status=400 if form.errors else 200)


def retire_book(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.administer")
    book = get_object_or_404(Book, code__iexact=code)
    if not books.was_ever_published(book):
        return redirect("delete_book", book.code)
    form = RetirementForm(posted(request), initial={"retired_from": book.retired_from})
    if form.is_valid():
        with refusals_on(form):
            day, reason = form.cleaned_data["retired_from"], form.cleaned_data["reason"]
            if "call_off" in request.POST:
                books.call_off_retirement(book, reason, by=request.user)
            elif day:
                books.retire_book(book, day, reason, by=request.user)
            else:
                raise Refused(_("Choose the day from which the book is retired."))
            messages.success(request, _("That is on the record."))
            return redirect("retire_book", book.code)
    context = {"book": book, "form": form, "record": book.retirements.select_related("by").order_by("-pk")}
    return render(request, "rulebook/keeping/retire_book.html", context, status=400 if form.errors else 200)


def merge_role(request: HttpRequest, role_id: int) -> HttpResponse:
    require(request.user, "rulebook.administer")
    role, others = get_object_or_404(Role, pk=role_id), Role.objects.exclude(pk=role_id)
    if "remove" in request.POST:
        roles.remove_role(role, by=request.user)
        messages.success(request, _("%(role)s is removed.") % {"role": role})
        return redirect("roles")
    form = forms.Form(posted(request))
    form.fields["into"] = forms.ModelChoiceField(others, label=_("Merge into"))
    if form.is_valid():
        with refusals_on(form):
            into = form.cleaned_data["into"]
            roles.merge_role(role, into, by=request.user)
            messages.success(request, _("%(role)s is now another name for %(into)s.") % {"role": role, "into": into})
            return redirect("roles")
    context = {"role": role, "uses": roles.uses_of(role), "form": form, "has_others": others.exists()}
    return render(request, "rulebook/keeping/merge_role.html", context, status=400 if form.errors else 200)
