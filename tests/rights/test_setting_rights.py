from io import StringIO

import pytest
from django.contrib.auth.models import Group
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from lineside.record.verifying import verify_record
from rulebook.access import may_read
from rulebook.editing.books import change_book, create_book
from rulebook.models.rights import RightsChange
from rulebook.refusals import Refused
from rulebook.rights.setting import add_group, limit_to_areas, set_groups
from rulebook.roles import area_named
from tests.rights.narrowing import narrow

PAGE = "/rights/books/RB/"


def sent(page, **changes):
    (form,) = html.fromstring(page.text).xpath("//main//form[@method='post']")
    values = {}
    for name, value in form.form_values():
        values.setdefault(name, []).append(value)
    return values | changes


def test_whoever_narrows_a_book_is_first_told_who_works_by_it(book, as_, administrator, driver, signaller, manager):
    client = as_(administrator)
    warned = client.post(PAGE, sent(client.get(PAGE), read_people="Signaller", reason="A trial."))
    warning = warned.context["form"].warning
    assert [(loss.name, loss.roles) for loss in warning.working] == [("driver", ("Driver",))]
    assert [loss.name for loss in warning.others] == ["manager"]
    assert client.post(PAGE, sent(warned)).status_code == 200  # the box is not ticked
    assert may_read(driver, book.editions.get())

    assert client.post(PAGE, sent(warned, accepted=warning.digest)).status_code == 302
    assert not may_read(driver, book.editions.get())
    change = RightsChange.objects.get()
    assert (change.by, change.right, change.names, change.reason) == (administrator, "read", ["signaller"], "A trial.")
    assert "A trial." in client.get("/rights/record/").text


def test_a_warning_is_accepted_only_for_the_people_that_it_named(book, as_, administrator, driver, make_user):
    client = as_(administrator)
    warned = client.post(PAGE, sent(client.get(PAGE), read_people="administrator"))
    make_user("shunter", roles=["Driver"])
    again = client.post(PAGE, sent(warned, accepted=warned.context["form"].warning.digest))
    assert [loss.name for loss in again.context["form"].warning.working] == ["driver", "shunter"]


def test_taking_someone_out_of_a_group_warns_of_the_book_that_they_lose(book, as_, administrator, driver):
    driver.groups.add(crew := add_group("Crew", by=None))
    narrow(book, read=[crew])
    client, address = as_(administrator), f"/rights/people/{driver.pk}/"
    warned = client.post(address, sent(client.get(address), groups=[]))
    warning = warned.context["form"].warning
    assert ([(loss.book, loss.roles) for loss in warning.working], driver.groups.count()) == ([("RB", ("Driver",))], 2)
    client.post(address, sent(warned, accepted=warning.digest))
    assert list(RightsChange.objects.filter(right="left").values_list("subject", "names", "by")) == [
        ("Crew", ["driver"], administrator.pk),
        ("reader", ["driver"], administrator.pk),
    ]


def test_a_page_from_before_another_change_saves_nothing(book, as_, administrator, author, insider):
    client = as_(administrator)
    stale = client.get(PAGE)
    narrow(book, write=[author])
    assert "changed after you opened" in client.post(PAGE, sent(stale)).text
    assert RightsChange.objects.count() == 1


def test_a_misspelt_name_is_refused(book, as_, administrator):
    client = as_(administrator)
    assert (
        "No account has this user name: drivr." in client.post(PAGE, sent(client.get(PAGE), read_people="drivr")).text
    )


def test_nobody_can_lock_everybody_out(book, author, approver, driver, administrator, insider):
    for rights, words in [
        ({"read": [add_group("Empty", by=None)]}, "Nobody would read RB"),
        ({"read": [driver]}, "Nobody could write RB"),
        ({"write": [driver]}, "Nobody could write RB"),
        ({"approve": [author]}, "Nobody could approve RB"),
        ({"write": [insider], "approve": [insider]}, "needs a second person"),
    ]:
        with pytest.raises(Refused, match=words):
            narrow(book, **rights)
    with pytest.raises(Refused, match="last administrator"):
        set_groups(administrator, [Group.objects.get(name="manager")], by=administrator)
    with pytest.raises(Refused, match="cannot be limited"):
        limit_to_areas(administrator, [area_named("North")], by=administrator)
    with pytest.raises(PermissionDenied):
        narrow(book, by=author, write=[author])
    assert not RightsChange.objects.exists()


def test_a_book_is_never_both_public_and_limited(book, driver):
    with pytest.raises(Refused, match="is public"):
        narrow(create_book("OPEN", is_public=True, by=None), read=[driver])
    narrow(book, read=[driver])
    with pytest.raises(Refused, match="Lift that limit"):
        change_book(book, is_public=True, by=None)


def test_rights_that_were_widened_in_sql_are_found(book, driver):
    narrow(book, read=[driver])
    assert verify_record().problems == []
    with connection.cursor() as cursor:
        cursor.execute('UPDATE rulebook_rightschange SET "limit" = NULL')
    assert ["has been altered" in problem for problem in verify_record().problems] == [True]


def test_rights_and_their_record_come_back_from_a_backup(transactional_db, book, driver, signaller, tmp_path):
    narrow(book, read=[signaller])
    call_command("backup", str(tmp_path / "file"), stdout=StringIO())
    narrow(book)
    assert may_read(driver, book.editions.get())
    call_command("restore", str(tmp_path / "file"), "--overwrite", stdout=StringIO(), stderr=StringIO())
    assert (may_read(driver, book.editions.get()), RightsChange.objects.get().names) == (False, ["signaller"])


def test_limits_cost_a_warm_chapter_one_query_and_other_pages_none_for_each_book_or_person(
    book, as_, driver, administrator, make_user
):
    def queries(user, address):
        (client := as_(user)).get(address)
        with CaptureQueriesContext(connection) as made:
            assert client.get(address).status_code == 200
        return len(made)

    before = queries(driver, "/books/RB/chapters/1")
    narrow(book, read=[driver])
    assert queries(driver, "/books/RB/chapters/1") == before + 1
    pages = ["/rights/", "/rights/people/", "/rights/groups/", "/rights/record/", PAGE, "/briefings/tomorrow/"]
    few = [queries(administrator, page) for page in pages]
    for number in range(4):
        narrow(create_book(f"B{number}", by=None), read=[make_user(f"issuer{number}", "form issuer")])
    assert [queries(administrator, page) for page in pages] == few
