from datetime import date

import pytest

from rulebook.content import Content, Local
from rulebook.editing.books import change_book, create_book
from rulebook.models import Area
from tests.books import draft, publish, publish_first

CHAPTER = "/books/RB/chapters/1"


@pytest.fixture
def as_driver(client, book, driver):
    client.force_login(driver)
    return client


def test_a_reader_sees_their_own_role_and_everyones_rules(as_driver):
    page = as_driver.get(CHAPTER).text
    assert ("Run at 40 km/h." in page, "Watch the line ahead." in page, "Log the caution." in page) == (
        True,
        True,
        False,
    )


def test_the_chosen_role_is_remembered_until_mine_is_chosen(as_driver):
    as_driver.get("/books/RB/", {"role": "signaller"})
    assert "Log the caution." in as_driver.get(CHAPTER).text
    assert "Log the caution." not in as_driver.get(CHAPTER, {"role": "mine"}).text


def test_a_rule_for_all_shows_in_every_roles_view(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.3": {"roles": ("All",)}})
    assert "Log the caution." in as_driver.get(CHAPTER).text


def test_someone_whose_role_the_book_does_not_know_sees_all_of_it(client, book, make_user):
    client.force_login(make_user("guard", roles=["Guard"]))
    assert "Log the caution." in client.get(CHAPTER).text


def test_other_roles_steps_fold_to_a_line(as_driver):
    page = as_driver.get("/books/RB/chapters/2").text
    assert ("1 step by" in page, "Dictate" in page) == (True, False)


def test_a_quoted_rule_shows_whatever_the_role(as_driver):
    page = as_driver.get("/books/rb/rules/or.def.3").text
    assert "Log the caution." in page
    assert "This rule is for another role: Signaller." in page
    assert "renumbered" not in page


def test_the_day_before_has_the_old_text_and_the_day_itself_the_box(as_driver, book):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 140 km/h."})
    before, on_the_day = (as_driver.get(CHAPTER, {"on": day}).text for day in ("2099-02-28", "2099-03-01"))
    assert ("Run at 40 km/h." in before, "Change per" in before) == (True, False)
    assert all(shown in on_the_day for shown in ("Change per 2099-03-01", "<del>40</del><ins>140</ins>"))
    assert "Not yet in force." in on_the_day


def test_an_old_edition_says_that_it_is_no_longer_in_force(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    assert "No longer in force." in as_driver.get(CHAPTER, {"edition": "1"}).text
    assert "not-in-force" not in as_driver.get(CHAPTER).text


def test_a_correction_on_the_same_day_keeps_the_first_editions_boxes(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    publish(book, "2021-01-01", {"OR.DEF.2": "Watch the track ahead."})
    assert as_driver.get(CHAPTER).text.count("Change per 2021-01-01") == 2


def test_a_deleted_rule_reads_deleted(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.2": None})
    assert '<p class="deleted-stub">Deleted</p>' in as_driver.get("/books/RB/rules/OR.DEF.2").text


def test_an_old_number_leads_to_the_renumbered_rule(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.2": {"number": "OR.DEF.22"}})
    assert "Rule OR.DEF.2 has been renumbered. It is now OR.DEF.22." in as_driver.get("/books/RB/rules/OR.DEF.2").text


def test_a_rule_tells_of_its_coming_change_and_what_cites_it(as_driver, book):
    publish(book, "2099-03-01", {"OR.DEF.1": "Run at 25 km/h."})
    page = as_driver.get("/books/RB/rules/OR.DEF.1").text
    assert all(shown in page for shown in ("This rule changes on 2099-03-01.", 'href="/books/RB/rules/105"'))
    assert "<del>40</del><ins>25</ins>" in as_driver.get("/books/RB/timeline/OR.DEF.1").text


@pytest.mark.parametrize("page", ["", "chapters/1", "rules/OR.DEF.1", "timeline/OR.DEF.1", "changes", "editions"])
def test_a_reader_never_sees_a_draft(as_driver, book, page):
    draft(book, "2020-06-01", {"OR.DEF.1": "Unapproved words."}, label="Hidden")
    assert not {"Unapproved", "Hidden"} & set(as_driver.get(f"/books/RB/{page}").text.replace("<", " ").split())
    assert as_driver.get(f"/books/RB/{page}", {"edition": "Hidden"}).status_code == 404


def test_a_stranger_is_asked_to_sign_in_unless_the_book_is_public(client, book):
    assert client.get(CHAPTER).url == f"/accounts/login/?next={CHAPTER}"
    assert "Test rules" not in client.get("/books/").text
    change_book(book, by=None, is_public=True)
    assert "Log the caution." in client.get(CHAPTER).text
    change_book(book, by=None, is_public=False)
    assert client.get(CHAPTER).status_code == 302


@pytest.mark.parametrize(
    ("query", "status", "message"),
    [
        ({"on": "2019-12-31"}, 404, "No edition of RB is in force on 2019-12-31."),
        ({"on": "01/02/2027"}, 400, "could be day first or month first"),
        ({"on": "2027-02-30"}, 400, "is not a date"),
        ({"role": "Pilot"}, 400, "There is no role “Pilot”."),
    ],
)
def test_an_address_that_cannot_be_answered_says_why(as_driver, query, status, message):
    response = as_driver.get(CHAPTER, query)
    assert (response.status_code, message in response.text) == (status, True)


def test_the_changes_for_a_role_include_a_rule_that_left_it(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.2": {"roles": ("Signaller",)}, "104": "Dictate it."})
    page = as_driver.get("/books/RB/changes").text
    assert all(
        shown in page for shown in ("<del>Driver</del><ins>Signaller</ins>", "1 more change is for other roles.")
    )


def test_any_two_editions_compare_side_by_side(as_driver, book):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 30 km/h."})
    publish(book, "2022-01-01", {"OR.DEF.1": "Run at 20 km/h."})
    page = as_driver.get("/books/RB/compare", {"old": "1", "new": "3", "layout": "sides"}).text
    assert all(shown in page for shown in ("at <del>40</del> km/h", "at <ins>20</ins> km/h"))


def test_a_kept_page_is_never_another_editions_roles_or_books(client, book, driver, signaller):
    publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h."})
    publish_first(create_book("XB", by=None), [(None, Content("1", text="Another book."))])
    client.force_login(driver)
    assert "Run at 40" in client.get(CHAPTER, {"edition": "1"}).text
    assert "Run at 25" in client.get(CHAPTER).text
    assert "Run at" not in client.get("/books/XB/chapters/1").text
    client.force_login(signaller)
    assert "Watch the line" not in client.get(CHAPTER).text


def test_a_long_chapter_is_cut_into_pages_and_needs_no_more_queries(as_driver, django_assert_max_num_queries):
    rules = [(None, Content("1", "heading", "Long")), *(("1", Content(f"1.{n}", text="Go.")) for n in range(1, 401))]
    publish_first(create_book("LB", by=None), rules)
    assert as_driver.get("/books/LB/chapters/1").text.count("Go.") == 299
    assert as_driver.get("/books/LB/chapters/1.400").text.count("Go.") == 101
    with django_assert_max_num_queries(5):
        as_driver.get("/books/LB/chapters/1")


@pytest.fixture(params=["the same book", "another book"])
def local_instruction(request, book):
    local = Local("RB", "OR.DEF.1", ("North",), date(2030, 1, 1), date(2030, 1, 31))
    if request.param == "the same book":
        publish(book, "2021-01-01", {"L1": {"text": "Sound the horn.", "local": local}})
    else:
        publish_first(create_book("LI", by=None), [(None, Content("L1", text="Sound the horn.", local=local))])


def test_a_local_instruction_shows_beside_its_rule_between_its_dates(as_driver, local_instruction):
    days = ("2029-12-31", "2030-01-01", "2030-01-31", "2030-02-01")
    assert ["Sound the horn." in as_driver.get(CHAPTER, {"on": day}).text for day in days] == [False, True, True, False]


def test_a_local_instruction_is_for_its_areas_and_for_readers_with_none(
    as_driver, driver, local_instruction, set_clock
):
    set_clock("2030-01-15")
    as_driver.force_login(driver)
    assert "Local instruction: North." in as_driver.get(CHAPTER).text
    driver.staff.areas.set([Area.objects.create(name="South")])
    assert "Sound the horn." not in as_driver.get(CHAPTER).text
    driver.staff.areas.add(Area.objects.get(name="North"))
    assert "Sound the horn." in as_driver.get(CHAPTER).text


def test_a_private_books_instruction_does_not_show_in_a_public_one(as_driver, book):
    local = Local("RB", "OR.DEF.1", ("North",), date(2020, 1, 1))
    publish_first(create_book("LI", by=None), [(None, Content("L1", text="Sound the horn.", local=local))])
    change_book(book, by=None, is_public=True)
    assert "Sound the horn." in as_driver.get(CHAPTER, {"role": "all"}).text
    as_driver.logout()
    assert "Sound the horn." not in as_driver.get(CHAPTER).text
