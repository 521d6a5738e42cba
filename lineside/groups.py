"""Who may do what: the permission groups. Reading needs no permission, only an account where a book is private."""

from django.contrib.auth.models import Group, Permission

ACCOUNTS = ["auth.view_user", "auth.add_user", "auth.change_user", "auth.view_group"]
GROUPS = {
    "reader": [],
    "author": ["rulebook.see_drafts", "rulebook.write_edition", "rulebook.publish_edition"],
    "approver": ["rulebook.see_drafts", "rulebook.approve_edition", "rulebook.publish_edition", "rulebook.audit"],
    "form issuer": ["forms.issue_form"],
    "manager": ["rulebook.audit"],
    "administrator": ["rulebook.administer", "rulebook.audit", "forms.change_wording", *ACCOUNTS],
}


def create_groups() -> None:
    known = {f"{p.content_type.app_label}.{p.codename}": p for p in Permission.objects.select_related("content_type")}
    for name, permissions in GROUPS.items():
        group, _ = Group.objects.get_or_create(name=name)
        group.permissions.add(*(known[permission] for permission in permissions if permission in known))
