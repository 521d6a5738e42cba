import gzip
from datetime import timedelta
from io import StringIO

import pytest
from django.contrib.auth.models import Group, User
from django.contrib.auth.tokens import default_token_generator
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from lineside.accounts.factors.adapter import encrypt_stored_secrets
from lineside.accounts.tokens import create_token
from lineside.record.backing_up import back_up
from lineside.record.restoring import restore
from rulebook.staff.invitations import invitation_path
from tests.accounts.factors import SECOND_STEP, code_for, is_in, require_of, set_up_app, with_password

NEW = {"new_password1": "amber distant lamp", "new_password2": "amber distant lamp"}


@pytest.fixture
def app(driver):
    return set_up_app(with_password("driver"))


@pytest.fixture
def wait(monkeypatch):
    def minutes(count):
        later = timezone.now() + timedelta(minutes=count)
        monkeypatch.setattr(timezone, "now", lambda: later)

    return minutes


def act(client, action, user):
    return client.post("/admin/auth/user/", {"action": action, "_selected_action": user.pk})


def test_the_password_leads_to_the_code_and_the_code_to_the_page_that_was_asked_for(client, app):
    step = client.post("/accounts/login/", {"username": "driver", "password": "driver", "next": "/books/?a=1&b=2"}).url
    assert (step, is_in(client)) == (f"{SECOND_STEP}?next=/books/%3Fa%3D1%26b%3D2", False)
    before = client.session.session_key
    code = code_for(app[0], 1)
    assert client.post(step, {"code": f" {code[:3]} {code[3:]}"}).url == "/books/?a=1&b=2"
    assert is_in(client)
    assert client.session.session_key != before


def test_no_code_serves_twice_and_none_leads_to_another_site(app):
    key, recovery = app
    assert len(set(recovery)) == 10
    for code in (code_for(key, 1), recovery[0].upper()):
        first, second = with_password("driver"), with_password("driver")
        assert first.post(SECOND_STEP, {"code": code, "next": "https://elsewhere.example/"}).url == "/"
        assert "wrong, or has been used" in second.post(SECOND_STEP, {"code": code}).text
        assert (is_in(first), is_in(second)) == (True, False)


def test_half_signed_in_is_a_stranger_everywhere(administrator, book):
    set_up_app(with_password("administrator"))
    half, factor = with_password("administrator"), administrator.authenticator_set.get().pk
    changes = [f"/accounts/second-factor/{page}" for page in ("app/", "passkey/", "codes/", f"{factor}/remove")]
    for address in ("/admin/auth/user/", "/books/RB/", "/accounts/tokens/", "/accounts/password/", *changes):
        answer = (
            half.get(address, follow=True) if "/books/" in address else half.post(address, {"name": "x"}, follow=True)
        )
        assert answer.request["PATH_INFO"] == SECOND_STEP, address
    assert half.get("/api/v1/books/RB").status_code == 401
    assert (administrator.tokens.count(), administrator.authenticator_set.count()) == (0, 1)


def test_a_requirement_reaches_open_sessions_and_spares_tokens_and_other_groups(author, driver, administrator, book):
    open_session, token = with_password("author"), create_token("feed", by=author)
    with_password("administrator").post("/accounts/rules/", {"groups": Group.objects.get(name="author").pk})
    assert "Set up a second factor" in open_session.get("/drafts/", follow=True).text
    assert is_in(with_password("driver"))
    assert Client().get("/api/v1/books/RB", headers={"Authorization": f"Bearer {token}"}).status_code == 200
    set_up_app(open_session)
    assert is_in(open_session)
    refused = open_session.post(f"/accounts/second-factor/{author.authenticator_set.get().pk}/remove")
    assert "must have a second factor" in refused.text


def test_joining_a_group_or_being_a_superuser_brings_the_requirement(driver):
    User.objects.create_superuser("root", password="root")
    session = with_password("driver")
    require_of("approver")
    assert (is_in(session), is_in(with_password("root"))) == (True, False)
    driver.groups.add(Group.objects.get(name="approver"))
    assert not is_in(session)
    driver.groups.clear()
    require_of("reader")
    assert not is_in(session)


def test_a_session_from_the_first_release_goes_on_at_no_more_cost_until_a_factor_is_owed(
    client, driver, django_assert_num_queries
):
    client.force_login(driver, "django.contrib.auth.backends.ModelBackend")
    session = client.session
    for key in [key for key in session.keys() if not key.startswith("_auth")]:  # noqa: SIM118
        del session[key]
    session.save()
    assert is_in(client)
    with django_assert_num_queries(2):  # the session and the account
        assert client.get(SECOND_STEP).url == "/"
    set_up_app(with_password("driver"))
    assert not is_in(client)


def test_a_screen_left_signed_in_cannot_change_the_second_factor(driver, wait):
    client = with_password("driver")
    wait(16)
    assert client.get("/accounts/second-factor/app/").url.endswith("again=1")
    require_of("reader")
    assert 'name="password"' in client.get("/accounts/second-factor/app/", follow=True).text


def test_a_reset_link_and_an_invitation_do_not_get_round_it(client, driver, app, make_user):
    driver.refresh_from_db()
    link = f"/accounts/reset/{urlsafe_base64_encode(b'%d' % driver.pk)}/{default_token_generator.make_token(driver)}/"
    client.post(client.get(link).url, NEW)
    signed = client.post("/accounts/login/", {"username": "driver", "password": NEW["new_password1"]})
    assert (signed.url, is_in(client)) == (f"{SECOND_STEP}?next=/", False)
    require_of("author")
    (newcomer := make_user("newcomer", "author")).set_unusable_password()
    newcomer.save()
    assert "Set up a second factor" in client.post(invitation_path(newcomer), NEW, follow=True).text
    assert not is_in(client)


def test_five_wrong_codes_lock_the_account_from_every_address_whatever_the_password_does(
    driver, administrator, app, settings, wait
):
    settings.AXES_ENABLED = True

    def guess(answer, address="127.0.0.1"):
        return with_password("driver", REMOTE_ADDR=address).post(SECOND_STEP, answer).status_code

    wrong = [{"code": "abcdef"}, {"code": ""}, {"credential": "{"}, {"credential": "[]"}, {"code": "x" * 5000}]
    assert [guess(answer, f"127.0.0.{n}") for n, answer in enumerate(wrong, 2)] == [400, 400, 400, 400, 429]
    assert guess({"code": app[1][0]}) == 429
    wait(16)
    assert [guess(wrong[0]), guess({"code": app[1][0]})] == [429, 429]  # one more guess, not five
    act(with_password("administrator"), "unlock_sign_in", driver)
    assert guess({"code": app[1][0]}) == 302


def test_a_reset_by_an_administrator_signs_the_lost_phone_out(driver, administrator):
    phone, office = with_password("driver"), with_password("administrator")
    set_up_app(phone)
    assert act(office, "reset_second_factor", administrator).status_code == 400
    act(office, "reset_second_factor", driver)
    assert (is_in(phone), is_in(with_password("driver"))) == (False, True)
    assert "Reset the second factor." in office.get(f"/admin/auth/user/{driver.pk}/history/").text


def test_the_command_resets_it_for_the_only_administrator(app):
    call_command("reset_second_factor", "driver", stdout=StringIO())
    assert is_in(with_password("driver"))
    with pytest.raises(CommandError, match="There is no account “nobody”"):
        call_command("reset_second_factor", "nobody")


def test_new_recovery_codes_end_the_old_and_the_last_factor_takes_them_with_it(driver):
    client = with_password("driver")
    assert "not the code" in client.post("/accounts/second-factor/app/", {"code": "12"}).text
    _, old = set_up_app(client)
    client.post("/accounts/second-factor/codes/")
    assert with_password("driver").post(SECOND_STEP, {"code": old[0]}).status_code == 400
    client.post(f"/accounts/second-factor/{driver.authenticator_set.get().pk}/remove")
    assert is_in(with_password("driver"))
    assert len(set_up_app(client)[1]) == 10


def test_a_backup_restores_it_and_with_a_key_gives_no_secret_away(transactional_db, app, settings, tmp_path):
    key, recovery = app
    require_of("author")
    settings.LINESIDE_SECOND_FACTOR_KEY = "k" * 32
    encrypt_stored_secrets()
    back_up(tmp_path / "backup")
    held = gzip.decompress((tmp_path / "backup").read_bytes()).decode()
    assert [
        secret for secret in (key.replace(" ", ""), recovery[0], recovery[0].replace("-", "")) if secret in held
    ] == []
    restore(tmp_path / "backup", overwrite=True)
    assert Group.objects.get(guarded__isnull=False).name == "author"
    assert with_password("driver").post(SECOND_STEP, {"code": code_for(key, 1)}).status_code == 302
    settings.LINESIDE_SECOND_FACTOR_KEY = ""
    client = with_password("driver")
    assert "key for them has changed" in client.post(SECOND_STEP, {"code": code_for(key)}).text
    assert client.post(SECOND_STEP, {"code": recovery[0]}).status_code == 302


@pytest.mark.parametrize("form", ["192.0.2.{}:{}", "[2001:db8::{}]:{}"])
def test_behind_a_proxy_that_adds_the_port_only_the_guesser_is_locked_out(client, driver, settings, form):
    settings.AXES_ENABLED = settings.LINESIDE_BEHIND_PROXY = True

    def sign_in(password, host, port):
        headers = {"X-Forwarded-For": form.format(host, port)}
        return client.post(
            "/accounts/login/", {"username": "driver", "password": password}, headers=headers
        ).status_code

    assert [sign_in("wrong", 1, 5000 + n) for n in range(5)][-1] == 429
    assert (sign_in("driver", 1, 6000), sign_in("driver", 2, 6000)) == (429, 302)
