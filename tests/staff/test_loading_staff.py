from io import BytesIO, StringIO

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from rulebook.models import Area
from rulebook.refusals import Refused
from rulebook.roles import find_role, save_role
from rulebook.staff.loading import load_staff

LIST = 'username,name,email,roles,areas\nd1,Driver Øne,d1@example.org,driver,"North, South"\ns1,,,Signaller;Driver,\n'
LOADED = {
    "d1": ("Driver Øne", "d1@example.org", ["Driver"], ["North", "South"]),
    "s1": ("", "", ["Driver", "Signaller"], []),
}
pytestmark = pytest.mark.usefixtures("book", "make_user")


def load(text, **options):
    return load_staff(text.encode(), "staff.csv", **{"by": None} | options)


def stored():
    return {
        u.username: (u.get_full_name(), u.email, [*map(str, u.staff.roles.all())], [*map(str, u.staff.areas.all())])
        for u in User.objects.filter(groups__name="reader").exclude(username="administrator")
    }


@pytest.mark.parametrize(
    "data",
    [
        LIST.encode(),
        LIST.encode("utf-16"),
        (
            "Depot list\n\n" + LIST.replace("username,name,email,roles,areas", "User name,Name,E-mail,Role,Area")
        ).encode(),
    ],
)
def test_a_list_makes_readers_with_their_roles_and_areas(data):
    assert str(load_staff(data, "staff.csv", by=None)) == "2 added, 0 updated, 0 unchanged."
    assert stored() == LOADED
    assert not User.objects.get(username="d1").has_usable_password()


def test_a_workbook_with_staff_numbers_and_role_aliases_loads():
    save_role(find_role("Driver"), "Driver", ["Macchinista"], by=None)
    workbook, file = Workbook(), BytesIO()
    workbook.active.append(["Staff number", "First name", "Surname", "Role", "Permissions"])
    workbook.active.append([1042, "Driver", "Two", "macchinista", "Form issuer"])
    workbook.save(file)
    load_staff(file.getvalue(), "staff.xlsx", by=None)
    assert stored() == {"1042": ("Driver Two", "", ["Driver"], [])}
    assert User.objects.filter(groups__name="form issuer").count() == 1


def test_loading_again_updates_only_the_columns_and_people_in_the_list():
    load(LIST)
    assert str(load(LIST)) == "0 added, 0 updated, 2 unchanged."
    assert str(load("username,roles\nD1,Signaller\n")) == "0 added, 1 updated, 0 unchanged."
    assert stored() == LOADED | {"d1": ("Driver Øne", "d1@example.org", ["Signaller"], ["North", "South"])}


def test_a_list_of_addresses_finds_the_people_who_have_them():
    load(LIST)
    assert str(load("email,areas\nd1@example.org,East\nnew@example.org,East\n")) == "1 added, 1 updated, 0 unchanged."
    assert sorted(stored()) == ["d1", "new@example.org", "s1"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x1,,,Drivr,", "In cell D4: there is no role “Drivr”"),
        ("x1,,not-an-address,,", "In cell C4: “not-an-address” is not an e-mail address"),
        ("two words,,,,", "In cell A4: “two words” is not a user name"),
        ("D1,,,,", "In row 4: D1 is in row 2 too"),
        (",Nameless,,,", "In row 4: there is neither"),
        (f"x1,{'n' * 151},,,", "longer than 150 characters"),
    ],
)
def test_one_faulty_row_is_named_and_nobody_is_loaded(row, message):
    with pytest.raises(Refused, match=message):
        load(LIST + row)
    assert (stored(), Area.objects.count()) == ({}, 0)


def test_a_new_role_is_made_only_when_allowed_and_a_trial_changes_nothing():
    assert load("username,roles\nx1,Shunter\n", add_roles=True, dry_run=True).remarks == ["New role: Shunter."]
    assert stored() == {}


def test_an_administrator_cannot_redirect_a_superusers_mail(administrator):
    User.objects.create_superuser("root", "root@example.org")
    with pytest.raises(Refused, match="only a superuser may change root"):
        load("username,email\nroot,other@example.org\n", by=administrator)


def test_the_page_loads_a_list_and_edits_a_person(client, administrator):
    client.force_login(administrator)
    assert "2 added" in client.post("/staff/load", {"file": SimpleUploadedFile("staff.csv", LIST.encode())}).text
    assert [person.username for person in client.get("/staff/?name=driver").context["page"]] == ["d1"]
    client.post(
        f"/staff/{User.objects.get(username='d1').pk}/", {"roles": find_role("Signaller").pk, "is_active": "on"}
    )
    assert stored()["d1"][2:] == (["Signaller"], [])
    assert client.post(f"/staff/{administrator.pk}/", {}).status_code == 400


def test_only_an_administrator_reaches_the_staff_pages(client, manager):
    client.force_login(manager)
    assert [client.get(url).status_code for url in ("/staff/", "/staff/load", f"/staff/{manager.pk}/")] == [403] * 3
    assert client.post("/staff/invite").status_code == 403


def test_the_command_prints_the_links_and_loads_nobody_if_it_cannot_write_them(tmp_path):
    (file := tmp_path / "staff.csv").write_text(LIST, encoding="utf-8")
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("import_staff", file, "-o", tmp_path / "absent" / "links.csv")
    call_command("import_staff", file, stdout=(out := StringIO()), stderr=StringIO())
    assert out.getvalue().count("/invitation/") == 2
