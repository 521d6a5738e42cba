import pytest
from django.db import OperationalError
from django.test import Client

from lineside.accounts.tokens import create_token
from lineside.web.catalogues import catalogues_in
from rulebook.languages.choosing import choose_language
from tests.languages.made_up import widened


def language_of(client, browser="", address="/accounts/login/"):
    response = client.get(address, headers={"Accept-Language": browser})
    assert f'<html lang="{response["Content-Language"]}"' in response.text
    return response["Content-Language"]


def sign_in(client, user, browser=""):
    sent = {"username": user.username, "password": user.username}
    assert client.post("/accounts/login/", sent, headers={"Accept-Language": browser}).status_code == 302
    return client


@pytest.mark.parametrize(
    ("browser", "shown"),
    [
        ("", "en-gb"),
        ("en-US,en;q=0.9,it;q=0.8", "en-gb"),
        ("it-CH", "it"),
        ("fr, de;q=0.5, da;q=0.7", "da"),
        ("fr, de;q=0", "en-gb"),
        ("*", "en-gb"),
        ("../../it;;q=x", "en-gb"),
    ],
)
def test_the_default_is_the_browsers_language(db, client, browser, shown):
    assert language_of(client, browser) == shown


def test_a_page_says_what_its_language_depends_on(db, client):
    assert {"Accept-Language", "Cookie"} <= set(client.get("/")["Vary"].split(", "))


def test_a_visitor_chooses_and_comes_back_to_their_page(db, client):
    assert 'href="/language/?next=/books/"' in client.get("/books/").text
    assert client.post("/language/", {"language": "da", "next": "/books/"})["Location"] == "/books/"
    assert language_of(client, "de") == "da"
    client.post("/language/", {"language": ""})
    assert language_of(client, "de") == "de"


def test_only_our_languages_and_addresses_are_taken(db, client):
    refused = client.post("/language/", {"language": "fr"})
    assert (refused.status_code, "does not come in the language “fr”" in refused.text) == (400, True)
    assert client.post("/language/", {"language": "it", "next": "//example.org/"})["Location"] == "/"


def test_a_choice_reaches_the_persons_other_devices_and_nobody_else(driver, signaller):
    desk, phone, other = sign_in(Client(), driver), sign_in(Client(), driver), sign_in(Client(), signaller)
    desk.post("/language/", {"language": "da"})
    assert [language_of(each, "de") for each in (desk, phone, sign_in(Client(), driver), other)] == [*["da"] * 3, "de"]
    phone.post("/language/", {"language": ""})
    assert language_of(desk, "de") == "de"


def test_the_next_person_at_a_shared_desk_does_not_inherit_a_choice(driver, signaller, client):
    sign_in(client, driver).post("/language/", {"language": "da"})
    client.post("/accounts/logout/")
    assert language_of(sign_in(client, signaller), "it") == "it"


def test_what_was_chosen_just_before_signing_in_becomes_that_persons_choice(driver, signaller, client):
    client.post("/language/", {"language": "it"})
    sign_in(client, driver).post("/accounts/logout/")
    sign_in(client, signaller)
    assert [language_of(sign_in(Client(), user), "de") for user in (driver, signaller)] == ["it", "de"]


def test_a_persons_own_choice_outweighs_that_of_the_desk(driver, client):
    choose_language("da", by=driver)
    client.post("/language/", {"language": "it"})
    assert language_of(sign_in(client, driver)) == "da"


def test_the_api_is_english_whatever_was_chosen(book, driver, client, made_up):
    choose_language(made_up, by=driver)
    headers = {"Accept-Language": made_up, "Authorization": f"Bearer {create_token('one', may_write=False, by=driver)}"}
    answer = sign_in(client, driver).get("/api/v1/books/RB/rules?on=1999-01-01", headers=headers)
    assert "No edition of RB is in force" in answer.json()["detail"]
    assert widened("No edition of") in client.get("/books/RB/?on=1999-01-01").text


def test_the_page_about_a_failed_database_needs_no_session(driver, client, monkeypatch):
    def fail(*args):
        raise OperationalError("out of reach")

    sign_in(client, driver)
    monkeypatch.setattr("django.contrib.sessions.backends.db.SessionStore.load", fail)
    answer = client.get("/accounts/", headers={"Accept-Language": "de"})
    assert (answer.status_code, answer["Content-Language"]) == (503, "de")


def test_a_language_is_offered_once_it_has_a_compiled_catalogue(tmp_path):
    for code, name in [("pt_BR", "django.mo"), ("fr", "django.mo"), ("nl", "django.po")]:
        (folder := tmp_path / code / "LC_MESSAGES").mkdir(parents=True)
        (folder / name).touch()
    assert catalogues_in(tmp_path) == [("fr", "Français"), ("pt-br", "Português Brasileiro")]
