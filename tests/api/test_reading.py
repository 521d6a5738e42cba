from datetime import date

from rulebook.content import Local
from rulebook.models import Book
from tests.books import draft, publish
from tests.railway import picture


def numbers(response):
    return [rule["number"] for rule in response.json()["items"]]


def test_a_book_names_the_edition_in_force_and_the_next(api, book, driver):
    publish(book, "2999-01-01", {"103": "Call control."})
    [found] = api(driver).read("books").json()["items"]
    assert (found["code"], found["in_force"]["label"], found["upcoming"]["valid_from"]) == ("RB", "1", "2999-01-01")


def test_a_rule_is_read_as_it_stands_on_a_day_and_says_whether_that_is_now(api, book, driver):
    publish(book, "2999-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    before, after = (api(driver).read("books/RB/rules/OR.DEF.1", on=day).json() for day in ("2998-12-31", "2999-01-01"))
    assert (before["text"], before["edition"]["standing"], before["parent"]) == (
        "Run at 40 km/h.",
        "in_force",
        "OR.DEF.10",
    )
    assert (after["text"], after["edition"]["standing"]) == ("Run at 25 km/h.", "future")
    assert after["changes"] == [{"date": "2999-01-01", "note": ""}]


def test_a_role_narrows_that_one_request_only(api, book, driver):
    caller = api(driver)
    assert numbers(caller.read("books/RB/rules", role="signaller"))[-3:] == ["101", "102", "104"]
    assert numbers(caller.read("books/RB/rules"))[-3:] == ["103", "104", "105"]
    assert numbers(caller.read("books/RB/rules", role="mine"))[-3:] == ["102", "103", "105"]
    assert caller.read("books/RB/rules", role="Pilot").json() == {"detail": "There is no role “Pilot”."}


def test_the_next_page_stays_on_the_same_day(api, book, driver, set_clock):
    publish(book, "2030-03-01", {"105": "Stop."})
    caller = api(driver)
    set_clock("2030-02-28T23:59")
    first = caller.read("books/RB/rules", limit=11).json()
    set_clock("2030-03-01T00:01")
    second = caller.get(first["next"]).json()
    assert (first["count"], second["next"], second["items"][0]["text"]) == (12, None, "Proceed as OR.DEF.1 says.")


def test_an_etag_holds_until_the_answer_changes(api, book, driver):
    caller, path = api(driver), "/api/v1/books/RB/rules"
    seen = {"If-None-Match": caller.get(path)["ETag"]}
    assert caller.get(path, headers=seen).status_code == 304
    publish(book, "2021-01-01", {"103": "Call control."})
    assert caller.get(path, headers=seen).status_code == 200


def test_changes_come_with_their_redline(api, book, driver):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    publish(book, "2022-01-01", {"104": None})
    [change] = api(driver).read("books/RB/changes", edition="2").json()["items"]
    assert change["redline"] == [["equal", "Run at "], ["delete", "40"], ["insert", "25"], ["equal", " km/h."]]
    assert change["alerts"] == [{"what": "quantity", "old": "40 km/h", "new": "25 km/h"}]
    assert numbers(api(driver).read("books/RB/changes", old="1")) == ["OR.DEF.1", "104"]
    assert numbers(api(driver).read("books/RB/changes", old="1", role="Driver")) == ["OR.DEF.1"]


def test_a_local_instruction_comes_with_its_dates_and_only_within_them(api, book, driver):
    local = Local("RB", "103", ("Coast",), date(2021, 6, 1), date(2021, 6, 30))
    publish(book, "2021-01-01", {"L.1": {"text": "Use the lineside telephone.", "local": local}})
    caller = api(driver)
    [beside] = caller.read("books/RB/rules/103", on="2021-06-30").json()["supplements"]
    assert (beside["number"], beside["local"]["areas"], beside["local"]["ends_on"]) == ("L.1", ["Coast"], "2021-06-30")
    assert caller.read("books/RB/rules/103", on="2021-07-01").json()["supplements"] == []
    assert "L.1" not in numbers(caller.read("books/RB/rules", on="2021-07-01"))
    assert caller.read("books/RB/rules/L.1", on="2021-07-01").json()["applies"] is False


def test_search_marks_what_it_found(api, book, driver):
    [hit] = api(driver).read("search", q="box").json()["items"]
    assert (hit["rule"]["number"], hit["snippet"]) == ("103", "Call the signal <mark>box</mark>.")


def test_a_picture_is_fetched_with_the_token(api, book, driver):
    digest = picture(book, "red")
    publish(book, "2021-01-01", {"103": f"![Board](image:{digest})"})
    assert api(driver).read(f"books/RB/images/{digest}")["Content-Type"] == "image/png"


def test_a_stranger_reads_only_public_books_and_a_reader_no_drafts(api, book, driver, author):
    draft(book, "2999-01-01", {"103": "Call control."}, by=author)
    assert (api().read("books").json()["count"], api().read("books/RB/rules").status_code) == (0, 401)
    Book.objects.update(is_public=True)
    assert [api(user).read("books/RB/editions").json()["count"] for user in (None, driver, author)] == [1, 1, 2]
    assert [api(user).read("books/RB/rules", edition="2").status_code for user in (None, driver, author)] == [
        404,
        404,
        200,
    ]


def test_a_malformed_parameter_is_named(api, book, driver):
    answer = api(driver).read("books/RB/rules", limit=10**30)
    assert (answer.status_code, answer.json()["detail"]) == (422, "limit: Input should be less than or equal to 1000.")
    assert api(driver).read("register", since="0").status_code == 422
    assert api().read("nowhere").json() == {"detail": "There is nothing at this address."}
