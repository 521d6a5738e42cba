from io import StringIO

import pytest
from django.contrib.auth.models import Group, Permission, User
from django.core.management import CommandError, call_command
from django.test import Client

from rulebook.models import Role

NO_STAFF_ROW = {"staff-TOTAL_FORMS": 0, "staff-INITIAL_FORMS": 0}


@pytest.fixture
def admin(client, administrator):
    client.force_login(administrator)
    return client


def test_the_account_page_offers_only_what_the_person_may_do(client, driver, author):
    client.force_login(driver)
    page = client.get("/accounts/").text
    assert ("Driver" in page, "/bookmarks/" in page, "/drafts/" in page, "/admin/" in page) == (
        True,
        True,
        False,
        False,
    )
    client.force_login(author)
    assert "/drafts/" in client.get("/accounts/").text


def test_an_administrator_adds_a_person_with_a_group_and_a_role(admin, driver):
    person = {"username": "relief", "groups": Group.objects.get(name="form issuer").pk, "usable_password": "false"}
    staff = {"staff-TOTAL_FORMS": 1, "staff-INITIAL_FORMS": 0, "staff-0-roles": Role.objects.get().pk}
    assert admin.post("/admin/auth/user/add/", person | staff).status_code == 302
    relief = User.objects.get(username="relief")
    assert relief.has_perm("forms.issue_form")
    assert [role.name for role in relief.staff.roles.all()] == ["Driver"]


def test_an_administrator_cannot_become_a_superuser_or_take_a_single_permission(admin, administrator):
    wish = {"is_superuser": "on", "user_permissions": Permission.objects.get(codename="write_edition").pk}
    assert admin.post(f"/admin/auth/user/{administrator.pk}/change/", wish | NO_STAFF_ROW).status_code == 302
    after = User.objects.get(pk=administrator.pk)
    assert (after.is_active, after.is_superuser, after.user_permissions.count()) == (True, False, 0)


def test_an_administrator_cannot_set_a_superusers_password(admin):
    root = User.objects.create_superuser("root", password="kept")
    new = {"usable_password": "true", "password1": "amber distant lamp", "password2": "amber distant lamp"}
    assert admin.post(f"/admin/auth/user/{root.pk}/password/", new).status_code == 404


def test_someone_who_leaves_is_deactivated_and_cannot_be_deleted(admin, administrator, driver):
    theirs = Client()
    theirs.force_login(driver)
    assert admin.post(f"/admin/auth/user/{driver.pk}/delete/", {"post": "yes"}).status_code == 403
    admin.post("/admin/auth/user/", {"action": "deactivate", "_selected_action": [driver.pk, administrator.pk]})
    assert dict(User.objects.values_list("username", "is_active")) == {"administrator": True, "driver": False}
    assert theirs.get("/accounts/").status_code == 302


def test_the_first_administrator_is_made_from_the_command_line(client, make_user):
    printed = StringIO()
    call_command("add_user", "chief", "--group", "Administrator", stdout=printed, stderr=StringIO())
    assert client.login(username="chief", password=printed.getvalue().strip())
    assert client.get("/admin/", follow=True).status_code == 200


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["Driver"], "There is an account “Driver” already"),
        (["new", "--group", "king"], "There is no group “king”"),
        (["new", "--role", "Pilot"], "There is no role “Pilot”"),
        (["two words"], "Enter a valid username"),
    ],
)
def test_a_bad_account_is_refused_and_not_half_made(driver, arguments, message):
    with pytest.raises(CommandError, match=message):
        call_command("add_user", *arguments)
    assert User.objects.count() == 1
