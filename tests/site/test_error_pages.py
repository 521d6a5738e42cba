import pytest
from django.db import OperationalError
from django.test import Client

from lineside.accounts import views
from lineside.web import health

pytestmark = pytest.mark.django_db


def failing(error):
    def fail(*arguments):
        raise error

    return fail


def test_pages_allow_only_our_own_scripts_and_stay_out_of_shared_caches(client):
    headers = client.get("/accounts/login/").headers
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert client.get("/books/")["Cache-Control"] == "private, no-cache"


def test_a_missing_rule_is_named_and_a_wrong_address_lists_no_routes(client, book, driver):
    client.force_login(driver)
    assert "1 has no rule 999." in client.get("/books/RB/rules/999").text
    nowhere = client.get("/nowhere")
    assert (nowhere.status_code, "There is nothing at this address." in nowhere.text) == (404, True)


@pytest.mark.parametrize("address", ["/books/%00/", "/search/?q=a%00b", "/api/v1/books?%00"])
def test_a_nul_in_an_address_is_refused(client, address):
    assert client.get(address).status_code == 400


def test_a_nul_in_a_form_is_refused(client):
    assert "NUL character" in client.post("/accounts/login/", {"username": "a\0b"}).text


def test_a_request_beyond_the_limit_is_refused_unread(client):
    response = client.post("/import/", CONTENT_LENGTH=str(60 * 1024 * 1024))
    assert (response.status_code, "the limit is 50 MB" in response.text) == (413, True)


def test_a_form_with_too_many_fields_is_refused(client):
    body = "&".join(f"{n}=x" for n in range(6000))
    assert client.post("/accounts/login/", body, "application/x-www-form-urlencoded").status_code == 413


def test_a_stale_form_says_that_nothing_was_saved():
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert (response.status_code, "Nothing was saved" in response.text) == (403, True)


def test_an_unknown_host_name_points_to_the_setting(client):
    assert "LINESIDE_URL" in client.get("/", headers={"Host": "other.example"}).text


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (RuntimeError("inner detail"), 500, "Something went wrong"),
        (OperationalError("inner detail"), 503, "busy, full or out of reach"),
        (OverflowError("inner detail"), 400, "too large"),
    ],
)
def test_a_failure_gets_a_page_without_its_details(driver, monkeypatch, error, status, words):
    monkeypatch.setattr(views, "places_for", failing(error))
    client = Client(raise_request_exception=False)
    client.force_login(driver)
    response = client.get("/accounts/")
    assert (response.status_code, words in response.text, "inner detail" in response.text) == (status, True, False)


def test_the_health_address_asks_the_database(client, monkeypatch):
    assert client.get("/health").json() == {"status": "ok"}
    monkeypatch.setattr(health.Book.objects, "exists", failing(OperationalError()))
    assert client.get("/health").status_code == 503
