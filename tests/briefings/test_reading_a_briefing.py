from datetime import date
from io import BytesIO

from pypdf import PdfReader

from rulebook.content import Content, Local
from rulebook.editing.books import create_book
from rulebook.publishing import withdraw_edition
from rulebook.roles import area_named
from tests.books import draft, publish, publish_first


def numbers(client, label):
    return [c.content.number for c in client.get(f"/books/RB/briefing?edition={label}").context["changes"]]


def test_a_briefing_shows_my_redlines_before_they_are_in_force(coming, client, driver):
    client.force_login(driver)
    page = client.get("/books/RB/briefing?edition=2").text
    assert numbers(client, "2") == ["OR.DEF.1"]
    for words in ("<del>40</del>", "<ins>25</ins>", "2027-03-01", "Not yet in force", "1 more change is for other"):
        assert words in page


def test_browsing_as_another_role_leaves_my_briefing_mine(coming, client, driver):
    client.force_login(driver)
    client.get("/books/RB/?role=Signaller")
    assert numbers(client, "2") == ["OR.DEF.1"]


def test_a_rule_that_left_my_role_is_in_my_briefing(book, client, driver):
    publish(book, "2099-01-01", {"OR.DEF.2": {"roles": ("Signaller",)}})
    client.force_login(driver)
    assert numbers(client, "2") == ["OR.DEF.2"]


def test_a_local_instruction_enters_the_briefing_of_its_area_and_of_the_one_it_leaves(book, client, driver):
    def local(area):
        return {"text": "Use the telephone.", "local": Local("RB", "103", (area,), date(2099, 6, 1))}

    publish(book, "2099-01-01", {"L1": local("North"), "L2": local("South")})
    publish(book, "2099-02-01", {"L1": local("South")})
    client.force_login(driver)
    assert numbers(client, "2") == ["L1", "L2"]
    driver.staff.areas.add(area_named("North"))
    assert (numbers(client, "2"), numbers(client, "3")) == (["L1"], ["L1"])


def test_a_draft_and_a_withdrawn_edition_have_no_briefing(coming, book, client, author):
    withdraw_edition(coming, "Too early.", by=None)
    draft(book, "2099-01-01", {"103": "Wave."})
    client.force_login(author)
    assert [client.get(f"/books/RB/briefing?edition={label}").status_code for label in "23"] == [404, 404]
    assert "edition 2" not in client.get("/briefings/").text


def test_the_briefing_comes_as_a_pdf_of_my_changes(book, client, driver):
    publish(book, "2099-01-01", {"OR.DEF.1": "Run at 25 km/h.", "OR.DEF.3": "Log it."})
    client.force_login(driver)
    url = client.get("/books/RB/briefing?edition=2").context["pdf_url"]
    assert client.get(url).url.startswith("/jobs/")
    response = client.get(url)
    text = "".join(page.extract_text() for page in PdfReader(BytesIO(response.getvalue())).pages)
    assert ("OR.DEF.1" in text, "OR.DEF.3" in text) == (True, False)


def test_a_first_edition_briefs_its_local_instructions_on_screen_and_labelled_in_the_pdf(book, client, driver):
    rules = [
        (None, Content(number, text="Use the hut.", local=Local("RB", "103", (area,), date(2020, 1, 1))))
        for number, area in (("L1", "North"), ("L2", "South"))
    ]
    publish_first(create_book("LI", "Local instructions", by=None), rules)
    driver.staff.areas.add(area_named("North"))
    client.force_login(driver)
    page = client.get("/books/LI/briefing?edition=1")
    assert [change.content.number for change in page.context["changes"]] == ["L1"]
    assert "The PDF is for your roles in every area." in page.text
    client.get(page.context["pdf_url"])
    text = "".join(
        each.extract_text() for each in PdfReader(BytesIO(client.get(page.context["pdf_url"]).getvalue())).pages
    )
    assert ("Local instruction: North" in text, "Local instruction: South" in text) == (True, True)


def test_a_visitor_is_sent_to_sign_in(book, client):
    assert client.get("/briefings/").url == "/accounts/login/?next=/briefings/"
