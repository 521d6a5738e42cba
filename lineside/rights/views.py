"""The administrator's lists: the rights of each book, the people with limits, the groups, and the record."""

from django.contrib import messages
from django.contrib.auth.models import Group, User
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from forms.models import Post
from lineside.rights.showing import Overview
from rulebook.access import require
from rulebook.languages.groups import group_name
from rulebook.library import shelves
from rulebook.models import Area
from rulebook.models.rights import RightsChange
from rulebook.refusals import Refused
from rulebook.rights.setting import add_group
from rulebook.rights.stored import accounts_of, current_rights
from rulebook.staff.listing import narrowed

ROWS_A_PAGE = 50


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    shown = Overview()
    books = [(shelf, shown.of(shelf.book)) for shelf in shelves() if not shelf.notices_for]
    return render(request, "lineside/rights/books.html", {"tab": "books", "books": books})


@require_safe
def people(request: HttpRequest) -> HttpResponse:
    """Those who oversee staff or issue forms; or whoever has the name or the group that is asked for."""
    require(request.user, "rulebook.administer")
    rights, name, group = current_rights(), request.GET.get("name", ""), request.GET.get("group", "")
    found = User.objects.filter(is_active=True)
    if group.isdecimal():
        found = found.filter(groups=int(group[:15]))
    elif not name.strip():
        found = found.filter(groups__permissions__codename__in=["audit", "issue_form"]).distinct()
    found = narrowed(found, {"name": name}).order_by("username").prefetch_related("groups")
    page = Paginator(found, ROWS_A_PAGE).get_page(request.GET.get("page"))
    accounts = accounts_of(User.objects.filter(pk__in=[person.pk for person in page]))
    areas, posts, rows = list(Area.objects.all()), list(Post.objects.all()), []
    for person in page:
        account, oversight = accounts[person.pk], rights.oversight(accounts[person.pk])
        rows.append(
            {
                "person": person,
                "oversees": account.holds("audit"),
                "oversight": oversight,
                "areas": [area for area in areas if oversight and area.pk in oversight.areas],
                "issues": account.holds("issue_form"),
                "posts": [post for post in posts if post.pk in rights.posts.get(person.pk, ())],
            }
        )
    context = {
        "tab": "people",
        "page": page,
        "rows": rows,
        "groups": [(str(each.pk), group_name(each.name)) for each in Group.objects.order_by("name")],
        "unplaced": User.objects.filter(is_active=True, staff__areas=None).count() if rights.oversights else 0,
    }
    return render(request, "lineside/rights/people.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def groups(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    error = ""
    if request.method == "POST":
        try:
            added = add_group(request.POST.get("name", ""), by=request.user)
        except Refused as refusal:
            error = str(refusal)
        else:
            messages.success(request, _("%(name)s is saved.") % {"name": added})
            return redirect("rights_groups")
    rights, books = current_rights(), [shelf.book for shelf in shelves() if not shelf.notices_for]
    counted = Group.objects.annotate(members=Count("user", filter=Q(user__is_active=True))).order_by("name")
    rows = [
        (
            group,
            group_name(group.name),
            [book for book in books if any(group.pk in each.groups for each in rights.circles(book.pk).values())],
        )
        for group in counted
    ]
    context = {"tab": "groups", "rows": rows, "error": error}
    return render(request, "lineside/rights/groups.html", context, status=400 if error else 200)


@require_safe
def record(request: HttpRequest) -> HttpResponse:
    require(request.user, "rulebook.administer")
    changes = RightsChange.objects.select_related("by").order_by("-pk")
    page = Paginator(changes, ROWS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "lineside/rights/record.html", {"tab": "record", "page": page})
