import socket
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.contrib.auth.models import Group, User
from django.core.cache import cache
from django.test import Client

from lineside.accounts.provider import claims as read
from lineside.accounts.provider.protocol import Exchange
from rulebook.briefings.due import books_owed_by
from rulebook.models import Area
from tests.accounts.factors import SECOND_STEP, is_in, require_of, with_password
from tests.briefings.doing import acknowledge

DRIVER = {"email": "Driver@example.org", "preferred_username": "someone-else"}


@pytest.fixture
def way_back(issuer):
    def go(client, subject="one", answer=None, **claims):
        requests.put(f"{issuer}/users/{subject}", json=claims)
        there = client.get("/accounts/oidc/?next=/books/").url
        back = requests.post(there, answer or {"sub": subject}, allow_redirects=False).headers["Location"]
        return urlsplit(back)._replace(scheme="", netloc="").geturl()

    return go


@pytest.fixture
def arrive(way_back):
    """Returns the name of the account that they get into, or else the page that they end on."""

    def sign_in(subject="one", client=None, **claims):
        client = client or Client()
        page = client.get(way_back(client, subject, **claims), follow=True)
        return page.context["user"].username or page.text

    return sign_in


def held(name):
    user = User.objects.get(username=name)
    return [sorted(map(str, each.all())) for each in (user.groups, user.staff.roles, user.staff.areas)]


def test_a_newcomer_gets_an_account_and_keeps_it_when_renamed(client, configure, way_back, arrive):
    configure(NEW_ACCOUNTS="1")
    assert "Sign in with Rail ID" in client.get("/accounts/login/").text
    facts = {"preferred_username": "relief", "given_name": "Relief", "email": "relief@example.org"}
    assert client.get(way_back(client, **facts)).url == "/books/"
    user = User.objects.get()
    assert (is_in(client), user.first_name, user.email, user.has_usable_password()) == (True, "Relief", "", False)
    assert arrive(preferred_username="renamed") == "relief"


@pytest.mark.parametrize(
    ("rule", "claims", "outcome"),
    [
        ("never", DRIVER | {"email_verified": True}, "it is not joined to Rail ID"),
        ("never", {"preferred_username": "driver"}, "it is not joined to Rail ID"),
        ("verified-email", DRIVER | {"email_verified": True}, "driver"),
        ("verified-email", DRIVER | {"xms_edov": True}, "driver"),
        ("verified-email", DRIVER | {"email_verified": "false"}, "you have no account here"),
        ("verified-email", DRIVER, "you have no account here"),
        ("username", {"preferred_username": "DRIVER"}, "driver"),
        ("username", {"preferred_username": "drıver"}, "Ask an administrator"),
    ],
)
def test_an_existing_account_is_joined_only_by_the_rule(configure, arrive, driver, rule, claims, outcome):
    configure(JOIN=rule)
    found = arrive(**claims)
    assert found == "driver" if outcome == "driver" else outcome.lower() in found.lower()
    assert driver.socialaccount_set.exists() == (outcome == "driver")


def test_a_name_that_is_an_unverified_address_neither_joins_nor_makes_an_account(configure, arrive):
    User.objects.create_user("box@example.org")
    configure(JOIN="username", NEW_ACCOUNTS="1")
    typed = {"preferred_username": "box@example.org", "email": "box@example.org"}
    assert "no account here" in arrive(**typed, email_verified=False)
    configure(USERNAME_CLAIM="email")
    assert "no account here" in arrive(**typed)
    assert arrive(**typed, email_verified=True) == "box@example.org"


def test_no_rule_joins_a_superuser_a_shared_address_or_an_account_that_is_joined(configure, arrive, driver):
    User.objects.create_superuser("root", "root@example.org")
    User.objects.bulk_create(User(username=name, email="depot@example.org") for name in ("early", "late"))
    configure(JOIN="verified-email", NEW_ACCOUNTS="1")
    assert arrive(**DRIVER, email_verified=True) == "driver"
    for name in ("root", "depot", "driver"):
        assert "not joined" in arrive("two", email=f"{name}@example.org", email_verified=True, preferred_username="x")


def test_a_deactivated_account_stays_out(configure, arrive, driver, author):
    configure(JOIN="username", NEW_ACCOUNTS="1")
    arrive(preferred_username="driver")
    User.objects.update(is_active=False)
    assert "has been deactivated" in arrive(preferred_username="driver")
    assert "has been deactivated" in arrive("two", preferred_username="author")


def test_claims_give_and_take_away_what_they_govern_and_nothing_else(configure, arrive, book, manager):
    Area.objects.bulk_create([Area(name="North"), Area(name="South")])
    groups = "CN=Writers,OU=Rail=author; leads=approver"
    configure(JOIN="username", GROUPS=groups, ROLES="cab=Driver", ROLES_CLAIM="realm.roles", AREAS_CLAIM="depot")
    who = {"preferred_username": "manager"}
    arrive(**who, groups=["CN=Writers,OU=Rail", "administrator"], realm={"roles": ["cab"]}, depot=["north", "Moon"])
    assert held("manager") == [["author", "manager", "reader"], ["Driver"], ["North"]]
    arrive(**who, groups="leads", depot="South")
    assert held("manager") == [["approver", "manager", "reader"], [], ["South"]]
    configure(GROUPS="CN=Writers,OU=Rail=author")
    arrive(**who, groups="leads")
    assert held("manager") == [["manager", "reader"], [], []]


def test_a_role_gained_from_a_claim_is_briefed(configure, arrive, book, driver):
    configure(JOIN="username", ROLES_CLAIM="job")
    acknowledge(Client(), driver)
    arrive(preferred_username="driver", job=["Driver"])
    assert books_owed_by(driver) == []
    arrive(preferred_username="driver", job=["Driver", "Signaller"])
    assert "Log the caution." in with_password("driver").get("/books/RB/briefing").text


def test_groups_that_the_provider_withholds_are_not_taken_for_none(configure, arrive, author):
    configure(JOIN="username", GROUPS="writers=author")
    assert "did not say enough" in arrive(preferred_username="author", _claim_names={"groups": "elsewhere"})
    assert held("author")[0] == ["author", "reader"]


def test_whoever_is_no_longer_admitted_is_turned_away_and_loses_what_was_given(configure, arrive):
    configure(NEW_ACCOUNTS="1", ADMIT="groups=staff;agency", GROUPS="staff=author")
    assert "has not given you access" in arrive(preferred_username="relief")
    assert arrive(preferred_username="relief", groups=["staff"]) == "relief"
    assert "has not given you access" in arrive(preferred_username="relief")
    assert held("relief")[0] == ["reader"]


def test_the_second_factor_is_asked_for_unless_the_providers_own_is_trusted(configure, way_back, client):
    configure(NEW_ACCOUNTS="1", GROUPS="writers=author")
    require_of("author")
    facts = {"preferred_username": "relief", "groups": "writers"}
    assert client.get(way_back(client, **facts, methods="mfa")).url == f"{SECOND_STEP}?next=/books/"
    configure(SECOND_FACTOR="methods=mfa")
    assert client.get(way_back(client, **facts, methods="mfa")).url == "/books/"
    client.get(way_back(client, **facts, methods="pwd"))
    assert not is_in(client)


def test_an_account_that_has_only_the_provider_cannot_mail_itself_a_password(configure, arrive, settings, mailoutbox):
    configure(NEW_ACCOUNTS="1")
    settings.EMAIL_HOST = "localhost"
    cache.clear()
    assert arrive(preferred_username="relief", email="relief@example.org", email_verified=True) == "relief"
    Client().post("/accounts/reset/", {"email": "relief@example.org"})
    assert mailoutbox == []


def test_after_signing_out_the_provider_must_ask_who_is_there(configure, arrive, client):
    def asked():
        return parse_qs(urlsplit(client.get("/accounts/oidc/").url).query)

    configure(NEW_ACCOUNTS="1")
    assert ("prompt" in asked(), asked()["code_challenge_method"]) == (False, ["S256"])
    arrive(client=client, preferred_username="relief")
    client.post("/accounts/logout/")
    assert asked()["prompt"] == ["login"]


def test_detaching_a_wrongly_joined_identity_signs_it_out(configure, arrive, client, driver, administrator):
    configure(JOIN="username")
    arrive(client=client, preferred_username="driver")
    office = with_password("administrator")
    assert "one (http://127.0.0.1" in office.get(f"/admin/auth/user/{driver.pk}/change/").text
    office.post("/admin/auth/user/", {"action": "detach_identity", "_selected_action": driver.pk})
    assert not is_in(client)
    assert arrive("two", preferred_username="driver") == "driver"


def test_an_answer_serves_once_and_only_in_the_browser_that_asked(configure, way_back, client):
    configure(NEW_ACCOUNTS="1")
    back = way_back(client, preferred_username="relief")
    assert "began in another browser" in Client().get(back, follow=True).text
    assert client.get(back).url == "/books/"
    assert "began in another browser" in client.get(back, follow=True).text


@pytest.mark.parametrize(
    ("step", "lie"), [("_decode_id_token", {"nonce": "old"}), ("_fetch_user_info", {"sub": "two"})]
)
def test_an_answer_about_another_request_or_person_is_refused(configure, arrive, monkeypatch, step, lie):
    configure(NEW_ACCOUNTS="1")
    honest = getattr(Exchange, step)
    monkeypatch.setattr(Exchange, step, lambda *arguments: honest(*arguments) | lie)
    assert "may be set up wrongly" in arrive(preferred_username="relief")


def test_a_provider_that_is_down_or_misconfigured_is_said_plainly_beside_the_password_form(
    configure, issuer, client, driver, caplog
):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for address, words in (
            (f"http://127.0.0.1:{closed.getsockname()[1]}", "Rail ID does not answer"),
            (f"{issuer}/wrong-realm", "may be set up wrongly"),
            (f"{issuer}/jwks?", "may be set up wrongly"),
            (f"{issuer}/?", "may be set up wrongly"),
        ):
            configure(ISSUER=address)
            page = client.get("/accounts/oidc/", follow=True).text
            assert (words in page, 'name="password"' in page) == (True, True)
    assert is_in(with_password("driver"))
    assert ("404" in caplog.text, "hush-hush" in caplog.text) == (True, False)


def test_a_wrong_code_from_the_provider_is_said_plainly(configure, way_back, client):
    configure(NEW_ACCOUNTS="1")
    assert "set up wrongly" in client.get(way_back(client).replace("code=", "code=x"), follow=True).text
    denied = way_back(client).replace("code=", "error=access_denied&x=")
    assert "cancelled or refused" in client.get(denied, follow=True).text


def test_a_name_in_the_settings_that_nothing_has_is_shown_to_administrators(configure, administrator):
    configure(GROUPS="a=Author; b=aprover")
    assert "nobody is given them: aprover." in with_password("administrator").get("/accounts/rules/").text
    assert not Group.objects.filter(name="aprover").exists()


def test_none_of_allauths_own_pages_is_there(configure, client, driver):
    configure()
    client.force_login(driver)
    pages = ("signup/", "email/", "3rdparty/", "3rdparty/signup/", "password/set/", "2fa/", "oidc/oidc/login/")
    assert {client.get(f"/accounts/{page}").status_code for page in pages} == {404}


def test_an_address_is_not_verified_by_a_word_about_another():
    token, userinfo = {"email": "chief@example.org"}, {"email": "own@example.org", "email_verified": True}
    assert read.verified_address(read.merged(token, userinfo)) == ""
    assert read.verified_address(read.merged({}, userinfo)) == "own@example.org"


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("ISSUER", "http://id.example.org", "ISSUER must be an https:// address"),
        ("CLIENT_SECRET", "", "needs LINESIDE_OIDC_CLIENT_SECRET"),
        ("JOIN", "email", "JOIN must be one of"),
        ("GROUPS", "author", "GROUPS must look like VALUE=NAME"),
        ("GROUPS_CLAIM", "groups", "needs LINESIDE_OIDC_GROUPS too"),
        ("ADMIT", "staff", "ADMIT must look like CLAIM=VALUE"),
    ],
)
def test_a_bad_setting_stops_the_start_with_its_name(configure, variable, value, message):
    with pytest.raises(SystemExit, match=message):
        configure(**{variable: value})
