import pytest

from forms.models import IssuedForm
from tests.railway import REMAIN, open_a_post

ORDER = {"form": "oi-3", "post": "NB", "values": REMAIN, "at_standstill": True}


@pytest.fixture
def box(api, signaller):
    open_a_post()
    return api(signaller)


def test_a_definition_lists_the_keys_to_fill_in(box):
    assert {"key": "3.10", "type": "tick"}.items() <= next(
        field for field in box.read("forms/oi-3").json()["fields"] if field["key"] == "3.10"
    ).items()
    assert box.read("forms/oi-99").status_code == 404
    assert [post["code"] for post in box.read("posts").json()["items"]] == ["NB"]


def test_a_resent_request_issues_once(box):
    answers = [box.send("register", ORDER, key) for key in ("first", "first", "second")]
    assert [(answer.status_code, answer.json()["number"]) for answer in answers] == [
        (201, "NB-0001"),
        (201, "NB-0001"),
        (201, "NB-0002"),
    ]


def test_a_key_is_needed_and_serves_one_content_only(box):
    assert box.send("register", ORDER).status_code == 422
    box.send("register", ORDER, "first")
    assert box.send("register", ORDER | {"values": REMAIN | {"A": "4712"}}, "first").status_code == 409
    assert IssuedForm.objects.count() == 1


def test_a_refusal_names_the_field_and_issues_nothing(box):
    answer = box.send("register", ORDER | {"values": {"3.10": True}}, "first")
    assert (answer.status_code, answer.json()["problems"][0]["fields"]) == (400, ["A"])
    assert not IssuedForm.objects.exists()


@pytest.mark.parametrize("body", ["{", '{"form": "\\u0000"}', '{"form": "\\ud800"}', "[" * 100_000], ids=range(4))
def test_a_body_that_is_not_text_or_not_json_is_refused(box, body):
    assert box.send("register", body, "first").status_code == 400


def test_a_form_is_read_back_completed_found_again_and_printed(box):
    entry = f"register/{box.send('register', ORDER, 'first').json()['id']}"
    assert box.read("register", train="4711", status="live").json()["count"] == 1
    box.send(f"{entry}/read-back", {"receiver": "D 17"})
    ended = box.send(f"{entry}/end", {"status": "completed"}).json()
    assert [event["kind"] for event in ended["events"]] == ["read_back", "completed"]
    assert box.read("register", status="live").json()["count"] == 0
    assert box.read(f"{entry}/pdf").content.startswith(b"%PDF")
    assert box.read(f"register/{10**30}").status_code == 404


def test_only_an_issuer_with_a_writing_token_issues(box, api, driver, signaller):
    callers = (api(), api(driver), api(signaller, may_write=False))
    assert [caller.send("register", ORDER, "first").status_code for caller in callers] == [401, 403, 403]
