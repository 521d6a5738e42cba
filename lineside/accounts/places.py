"""The pages that a signed-in person may go to, beyond those in the masthead."""

from typing import TYPE_CHECKING, NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Place(NamedTuple):
    url: str
    name: "StrOrPromise"
    about: "StrOrPromise"
    permission: str = ""


PLACES = (
    Place("/drafts/", _("Drafts"), _("Editions being written or reviewed"), "rulebook.see_drafts"),
    Place("/import/", _("Import a book"), _("From Word, PDF, Markdown or a spreadsheet"), "rulebook.write_edition"),
    Place("/links/", _("Links and translations"), _("Rules whose source has changed"), "rulebook.write_edition"),
    Place("/late-notices/", _("Late notices"), _("Restrictions and orders that cannot wait for an edition")),
    Place("/offline/", _("On this device"), _("Keep your rules for where there is no signal")),
    Place("/bookmarks/", _("Bookmarks"), _("The rules that you have marked")),
    Place("/walks/", _("Walk-throughs"), _("Procedures followed step by step, and their logs")),
    Place("/forms/register/", _("Register"), _("Every form that has been issued")),
    Place("/forms/copies/", _("Your copies of forms"), _("What you wrote down when a form was dictated")),
    Place("/proposals/", _("Proposals"), _("Changes that readers have asked for")),
    Place("/briefings/reports/", _("Briefing reports"), _("Who is not briefed for tomorrow"), "rulebook.audit"),
    Place("/audit/", _("Audit"), _("What was in force, acknowledged and issued on a day"), "rulebook.audit"),
    Place("/links/", _("Compliance"), _("How a book meets each clause of a regulation"), "rulebook.audit"),
    Place("/staff/", _("Staff"), _("Import a staff list, with roles and areas"), "rulebook.administer"),
    Place("/rights/", _("Rights"), _("Who reads, writes and approves each book"), "rulebook.administer"),
    Place("/outbox/", _("Outbox"), _("Mail that is waiting or has failed"), "rulebook.administer"),
    Place("/roles/", _("Roles"), _("Their names and aliases"), "rulebook.administer"),
    Place("/house-style/", _("House style"), _("Your logo, colour and cover"), "rulebook.administer"),
    Place("/forms/posts/", _("Posts"), _("The signal boxes and desks that issue forms"), "forms.change_wording"),
    Place("/forms/upload/", _("Add a form"), _("Load a form of your own from its definition"), "forms.change_wording"),
    Place("/admin/", _("Accounts"), _("Add, unlock and deactivate people; set what they may do"), "auth.change_user"),
    Place("/accounts/rules/", _("Signing in"), _("Who must have a second factor"), "auth.change_user"),
    Place("/status/", _("Status of the site"), _("The last backup and check, jobs and mail"), "rulebook.administer"),
)


def places_for(user: User) -> list[Place]:
    return [place for place in PLACES if not place.permission or user.has_perm(place.permission)]
