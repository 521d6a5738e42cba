from datetime import date

from rulebook.content import Local
from rulebook.publishing import publish_without_review, withdraw_edition
from rulebook.roles import area_named
from tests.books import amend, draft, publish


def test_a_driver_finds_their_own_rules_and_is_told_of_the_others(book, client, driver, found):
    client.force_login(driver)
    assert found("caution") == ["OR.DEF.10"]
    assert "Rules for other roles match" in client.get("/search/?q=caution").text
    assert "Rules for other roles match" not in client.get("/search/?q=line").text
    assert found("caution", role="all") == ["OR.DEF.10", "OR.DEF.3"]


def test_each_day_has_its_own_editions_words(book, client, driver, found, set_clock):
    set_clock("2027-02-28")
    publish(book, "2027-03-01", {"OR.DEF.1": "Creep at 25 km/h.", "OR.DEF.2": None})
    client.force_login(driver)
    assert (found("creep"), found("40 km/h"), found("watch")) == ([], ["OR.DEF.1"], ["OR.DEF.2"])
    assert found("creep", on="2027-03-01") == ["OR.DEF.1"]
    assert "Not yet in force" in client.get("/search/?q=creep&on=2027-03-01").text
    set_clock("2027-03-01")
    assert (found("creep"), found("40 km/h"), found("watch")) == (["OR.DEF.1"], [], [])


def test_a_draft_is_neither_found_nor_suggested_even_to_its_author(book, client, author, found):
    draft(book, "2099-01-01", {"OR.DEF.1": "Mind the detonator.", "900": "New."})
    client.force_login(author)
    assert found("detonator") == found("detonator", on="2099-01-01") == found("900", book="RB", edition="2") == []
    assert "detonator" not in client.get("/search/?q=detonatr&book=RB&edition=2").text


def test_a_withdrawn_editions_words_go_and_its_new_words_come(book, client, driver, found):
    edition = publish(book, "2099-01-01", {"OR.DEF.1": "Mind the detonator."})
    withdraw_edition(edition, "Wrong.", by=None)
    client.force_login(driver)
    assert found("detonator", on="2099-01-01") == []
    publish_without_review(amend(edition, {"OR.DEF.1": "Mind the lamp."}))
    assert (found("detonator", on="2099-01-01"), found("lamp", on="2099-01-01")) == ([], ["OR.DEF.1"])


def test_a_private_book_gives_a_visitor_no_hit_suggestion_or_number(book, book_of, client, found):
    book_of({"A": "Open to all."})
    assert found("marker") == found("OR.DEF.1") == []
    assert "marker" not in client.get("/search/?q=markr").text
    assert client.get("/search/?q=marker&book=RB").url.startswith("/accounts/login/")


def test_a_local_instruction_is_found_only_in_its_area_and_time(book, client, driver, found, set_clock):
    local = Local("RB", "103", ("North",), date(2027, 3, 1), date(2027, 3, 31))
    publish(book, "2021-01-01", {"L1": {"text": "Use the lineside telephone.", "local": local}})
    set_clock("2027-03-31")
    client.force_login(driver)
    assert "Local instruction: North" in client.get("/search/?q=telephone").text
    assert found("telephone", on="2027-04-01") == found("telephone", on="2027-02-28") == []
    driver.staff.areas.add(area_named("South"))
    assert found("telephone") == []
    assert "telephone" not in client.get("/search/?q=telefone").text
