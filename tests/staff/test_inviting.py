import re

import pytest
from django.contrib.auth.models import User

from rulebook.staff.invitations import invitation_path
from rulebook.staff.loading import load_staff

PASSWORD = dict.fromkeys(["new_password1", "new_password2"], "ballast under the sleepers")


@pytest.fixture
def invited(make_user, set_clock):
    set_clock("2027-03-01")
    return load_staff(b"username,email\nd1,d1@example.org\n", "staff.csv", by=None).added[0]


def test_a_link_sets_the_password_signs_in_and_works_once(invited, client):
    link = invitation_path(invited)
    assert client.post(link, dict.fromkeys(PASSWORD, "short")).status_code == 200
    assert client.post(link, PASSWORD).url == "/"
    assert client.get("/briefings/").status_code == 200
    assert User.objects.get(username="d1").check_password("ballast under the sleepers")
    assert "has been used" in client.post(link, PASSWORD).text


def test_a_link_expires_after_fourteen_days(invited, client, set_clock):
    link = invitation_path(invited)
    set_clock("2027-03-14")
    assert client.get(link).status_code == 200
    set_clock("2027-03-16")
    assert client.get(link).status_code == 400


def test_a_link_dies_when_it_is_altered_or_the_address_is_corrected(invited, client):
    link = invitation_path(invited)
    assert client.get(re.sub(r"/(\d+)-", r"/9\1-", link)).status_code == 400
    load_staff(b"username,email\nd1,right@example.org\n", "staff.csv", by=None)
    assert client.get(link).status_code == 400


def test_links_are_offered_only_for_people_who_have_not_joined(invited, client, administrator, driver):
    client.force_login(administrator)
    assert "/invitation/" in client.get(f"/staff/{invited.pk}/").text
    assert "/invitation/" not in client.get(f"/staff/{driver.pk}/").text
    assert [line.split(",")[0] for line in client.post("/staff/invite").text.splitlines()[1:]] == ["d1"]


def test_new_people_are_mailed_their_link_once_mail_is_set(
    make_user, client, settings, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        load_staff(b"email\nfirst@example.org\n", "staff.csv", by=None)
        settings.EMAIL_HOST = "mail.example.org"
        load_staff(b"email\nfirst@example.org\nsecond@example.org\n", "staff.csv", by=None)
    assert [message.to for message in mailoutbox] == [["second@example.org"]]
    assert client.get(re.search(r"/invitation/\S+", mailoutbox[0].body)[0]).status_code == 200
