import re

import pytest
from django.core.cache import cache

NEW = {"new_password1": "amber distant lamp", "new_password2": "amber distant lamp"}


def sign_in(client, name, password, query="", **extra):
    return client.post(f"/accounts/login/{query}", {"username": name, "password": password}, **extra)


@pytest.fixture
def limited(settings):
    settings.AXES_ENABLED = True


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST, settings.LINESIDE_URL = "localhost", "https://rules.example.org"
    cache.clear()
    return mailoutbox


def test_signing_in_returns_to_the_page_that_was_asked_for(client, driver):
    assert client.get("/accounts/").url == "/accounts/login/?next=/accounts/"
    assert sign_in(client, "driver", "driver", "?next=/accounts/").url == "/accounts/"


def test_signing_in_never_leads_to_another_site_or_to_signing_in_again(client, driver):
    assert sign_in(client, "driver", "driver", "?next=/accounts/login/").url == "/"
    assert sign_in(client, "driver", "driver", "?next=https://elsewhere.example/").url == "/"


def test_five_wrong_passwords_lock_that_name_at_that_address_only(client, driver, author, limited):
    assert [sign_in(client, "driver", "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    locked = sign_in(client, "driver", "driver")
    assert locked.status_code == 429
    assert "Wait 15 minutes" in locked.text
    assert sign_in(client, "author", "author").status_code == 302
    assert sign_in(client, "driver", "driver", REMOTE_ADDR="127.0.0.2").status_code == 302


def test_behind_a_proxy_a_made_up_address_does_not_escape_the_lock(client, driver, limited, settings):
    settings.LINESIDE_BEHIND_PROXY = True
    for n in range(5):
        sign_in(client, "driver", "wrong", headers={"X-Forwarded-For": f"127.0.1.{n}, 127.0.0.9"})
    assert sign_in(client, "driver", "driver", headers={"X-Forwarded-For": "127.0.0.9"}).status_code == 429
    assert sign_in(client, "driver", "driver", headers={"X-Forwarded-For": "127.0.0.8"}).status_code == 302


def test_an_administrator_lifts_the_lock(client, driver, administrator, limited):
    for _ in range(5):
        sign_in(client, "driver", "wrong")
    client.force_login(administrator)
    client.post("/admin/auth/user/", {"action": "unlock_sign_in", "_selected_action": driver.pk})
    assert sign_in(client, "driver", "driver").status_code == 302


def test_an_endless_user_name_is_just_a_wrong_one(client, db, limited):
    assert sign_in(client, "x" * 5000, "y" * 5000, headers={"User-Agent": "z" * 5000}).status_code == 200


def test_signing_out_clears_what_the_browser_kept(client, driver):
    client.force_login(driver)
    assert client.post("/accounts/logout/")["Clear-Site-Data"] == '"cache", "storage"'
    assert client.get("/accounts/").status_code == 302


def test_a_password_is_changed_only_with_the_old_one_and_never_to_a_weak_one(client, driver):
    client.force_login(driver)
    assert client.post("/accounts/password/", {"old_password": "wrong", **NEW}).status_code == 200
    assert "too short" in client.post("/accounts/password/", dict.fromkeys(["old_password", *NEW], "driver")).text
    assert client.post("/accounts/password/", {"old_password": "driver", **NEW}).url == "/accounts/"
    assert client.login(username="driver", password="amber distant lamp")


def test_a_reset_link_sets_a_first_password_once(client, driver, mail):
    driver.set_unusable_password()
    driver.save()
    client.post("/accounts/reset/", {"email": "Driver@example.org"})
    link = re.search(r"https://rules\.example\.org(/\S+)", mail[0].body)[1]
    client.post(client.get(link).url, NEW)
    assert "has been used or has run out" in client.get(link).text
    assert client.login(username="driver", password="amber distant lamp")


def test_asking_again_and_again_sends_one_mail_and_tells_nothing_about_who_has_an_account(client, driver, mail):
    addresses = ["driver@example.org", "driver@example.org", "nobody@example.org"]
    assert {client.post("/accounts/reset/", {"email": address}).url for address in addresses} == {"/accounts/login/"}
    assert len(mail) == 1


def test_without_mail_settings_the_reset_page_says_whom_to_ask(client, driver, mailoutbox):
    assert "Ask an administrator" in client.post("/accounts/reset/", {"email": driver.email}).text
    assert mailoutbox == []
