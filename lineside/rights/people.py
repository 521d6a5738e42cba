"""The page that shows what one person may do, and sets their groups, areas and posts."""

from django import forms
from django.contrib import messages
from django.contrib.auth.models import Group, User
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from forms.models import Post
from lineside.rights.fields import ChangeForm, Ticks
from rulebook.access import require
from rulebook.digests import digest_of
from rulebook.library import shelves
from rulebook.models import Area
from rulebook.models.rights import RightsChange
from rulebook.rights.reach import PERMISSIONS, READ, Oversight
from rulebook.rights.setting import limit_to_areas, limit_to_posts, set_groups
from rulebook.rights.stored import account_of, current_rights
from rulebook.views.opening import posted

CHANGES_SHOWN = 10
Right = RightsChange.Right


class PersonRightsForm(ChangeForm):
    groups = Ticks(Group.objects.order_by("name"), label=_("Groups"))
    areas = Ticks(
        Area.objects.all(),
        label=_("As a manager, only the staff of these areas"),
        help_text=_("With none ticked, all staff."),
    )
    keeps_staff = forms.BooleanField(label=_("May also edit and import the staff of these areas"), required=False)
    posts = Ticks(
        Post.objects.all(),
        label=_("As an issuer, only at these posts"),
        help_text=_("With none ticked, every post. They always see all the orders that a train holds."),
    )


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def person_rights(request: HttpRequest, user_id: int) -> HttpResponse:
    require(request.user, "rulebook.administer")
    person = get_object_or_404(User, pk=user_id)
    stored = _as_stored(person)
    form = PersonRightsForm(posted(request), initial=stored | {"seen": digest_of(stored)})
    if form.is_valid():
        with form.saving():
            form.refuse_unless_seen(digest_of(_as_stored(person)))
            typed, by = form.cleaned_data, request.user
            reason = typed["reason"]
            set_groups(person, typed["groups"], by=by, reason=reason, accepted=request.POST.get("accepted", ""))
            limit_to_areas(person, typed["areas"], by=by, keeps_staff=typed["keeps_staff"], reason=reason)
            limit_to_posts(person, typed["posts"], by=by, reason=reason)
            messages.success(request, _("The rights are saved."))
            return redirect(request.path if account_of(by.pk).holds("administer") else "home")
    rights, account = current_rights(), account_of(person.pk)
    oversight = rights.oversight(account)
    own = Q(right__in=[Right.AREAS, Right.POSTS], subject_id=person.pk)
    changes = RightsChange.objects.filter(own | Q(right__in=[Right.JOINED, Right.LEFT])).select_related("by")
    context = {
        "person": person,
        "form": form,
        "books": [
            (shelf.book, [rights.allows(account, each, shelf.book.pk) for each in (reading, *PERMISSIONS.values())])
            for shelf in shelves()
            if not shelf.notices_for
            for reading in [READ if shelf.editions else "see_drafts"]
        ],
        "administers": account.holds("administer"),
        "oversees": account.holds("audit"),
        "oversight": oversight,
        "areas": Area.objects.filter(pk__in=oversight.areas if oversight else ()),
        "issues": account.holds("issue_form"),
        "posts": Post.objects.filter(pk__in=rights.posts.get(person.pk, ())),
        "changes": [each for each in changes.order_by("-pk") if _concerns(each, person)][:CHANGES_SHOWN],
    }
    return render(request, "lineside/rights/person.html", context, status=400 if form.errors else 200)


def _as_stored(person: User) -> dict[str, object]:
    rights = current_rights()
    oversight = rights.oversights.get(person.pk, Oversight(frozenset()))
    return {
        "groups": sorted(person.groups.values_list("pk", flat=True)),
        "areas": sorted(oversight.areas),
        "keeps_staff": oversight.keeps_staff,
        "posts": sorted(rights.posts.get(person.pk, ())),
    }


def _concerns(change: RightsChange, person: User) -> bool:
    return change.right not in (Right.JOINED, Right.LEFT) or person.pk in (change.limit or {})["people"]
