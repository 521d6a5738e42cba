"""The page on which an administrator sets who reads, writes and approves one book."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import Group, User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from lineside.rights.fields import ChangeForm, PeopleField, Ticks
from lineside.rights.showing import Overview
from links.books import original_id
from rulebook.access import require
from rulebook.digests import digest_of
from rulebook.library import shelves
from rulebook.models.rights import RightsChange
from rulebook.rights.reach import BOOK_RIGHTS, Circle
from rulebook.rights.setting import set_book_rights
from rulebook.rights.stored import current_rights
from rulebook.views.opening import posted, shelf_among

CHANGES_SHOWN = 10


class BookRightsForm(ChangeForm):
    def __init__(self, data: Any, circles: Mapping[str, Circle]) -> None:
        super().__init__(data, initial={"seen": _digest(circles)})
        for right in BOOK_RIGHTS:
            circle = circles.get(right, Circle())
            names = User.objects.filter(pk__in=circle.people).order_by("username").values_list("username", flat=True)
            self.fields[f"{right}_groups"] = Ticks(
                Group.objects.order_by("name"), label=_("Only these groups"), initial=sorted(circle.groups)
            )
            self.fields[f"{right}_people"] = PeopleField(
                label=_("And these people, by user name"), initial=", ".join(names), required=False
            )

    def circles(self) -> dict[str, Circle]:
        typed = self.cleaned_data
        every = {
            right: Circle(frozenset(group.pk for group in typed[f"{right}_groups"]), typed[f"{right}_people"])
            for right in BOOK_RIGHTS
        }
        return {right: circle for right, circle in every.items() if circle != Circle()}


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def book_rights(request: HttpRequest, code: str) -> HttpResponse:
    require(request.user, "rulebook.administer")
    every = shelves()
    shelf, shown = shelf_among(every, code, request), Overview()
    if shelf.notices_for:
        return redirect("book_rights", next(main.book.code for main in every if main.book.pk == shelf.notices_for))
    book = shelf.book
    form = BookRightsForm(posted(request), shown.rights.circles(book.pk))
    if form.is_valid():
        with form.saving():
            form.refuse_unless_seen(_digest(current_rights().circles(book.pk)))
            said = {"reason": form.cleaned_data["reason"], "accepted": request.POST.get("accepted", "")}
            set_book_rights(book, form.circles(), by=request.user, **said)
            messages.success(request, _("The rights are saved."))
            return redirect("book_rights", book.code)
    family = original_id(shelf) or book.pk
    changes = RightsChange.objects.filter(right__in=BOOK_RIGHTS, subject_id=book.pk)
    context = {
        "shelf": shelf,
        "form": form,
        "parts": [(each, form[f"{each.right}_groups"], form[f"{each.right}_people"]) for each in shown.of(book)],
        "kin": [other.book for other in every if other is not shelf and family in (other.book.pk, original_id(other))],
        "changes": changes.select_related("by").order_by("-pk")[:CHANGES_SHOWN],
    }
    return render(request, "lineside/rights/book.html", context, status=400 if form.errors else 200)


def _digest(circles: Mapping[str, Circle]) -> str:
    return digest_of({right: [sorted(circle.groups), sorted(circle.people)] for right, circle in circles.items()})
