import pytest
from django.core import mail
from django.test import Client

from rulebook.briefings import mailing
from rulebook.editing.books import change_book
from rulebook.languages.choosing import choose_language, language_for_mail
from rulebook.library import shelf_of
from rulebook.publishing import withdraw_edition
from rulebook.staff.invitations import write_invitation
from tests.books import publish
from tests.briefings.doing import issue_notice
from tests.languages.made_up import Data, widened
from tests.languages.test_choosing import sign_in
from tests.railway import open_a_post


@pytest.fixture
def mail_set(settings):
    settings.EMAIL_HOST, settings.LINESIDE_URL = "mail.example.org", "https://rules.example.org"


def test_mail_goes_by_the_choice_then_the_last_browser_then_the_book(book, driver):
    book.language = "it-CH"
    assert language_for_mail(driver, book) == "it"
    sign_in(Client(), driver, "de")
    sign_in(Client(), driver)
    assert language_for_mail(driver, book) == "de"
    choose_language("da", by=driver)
    assert language_for_mail(driver, book) == "da"


@pytest.mark.parametrize(("books", "letter"), [("da", "da"), ("fr", "en-gb")])
def test_an_invitation_is_in_the_language_of_the_books_if_we_have_it(book, driver, books, letter):
    change_book(book, by=None, language=books)
    assert language_for_mail(driver) == letter


def test_each_recipient_of_one_announcement_gets_their_own_language(
    book, driver, signaller, made_up, mail_set, mailoutbox, django_capture_on_commit_callbacks
):
    choose_language(made_up, by=driver)
    with django_capture_on_commit_callbacks(execute=True):
        publish(book, "2099-01-01", {"103": "Wave."})
    subjects = [letter.subject for letter in mailoutbox]
    assert subjects == [
        f"RB: {widened('edition 2 is valid from')} 2099-01-01",
        "RB: edition 2 is valid from 2099-01-01",
    ]


def test_no_letter_has_unmarked_text(book, driver, approver, made_up, mail_set, client):
    choose_language(made_up, by=driver)
    edition = publish(book, "2099-01-01", {"103": "Wave."})
    issue_notice(book, approver, "2099-01-01T10:00")
    notice = next(each for each in book.editions.model.objects.all() if shelf_of(each.book).notices_for)
    letters = [mailing.write_announcement(driver, each.pk) for each in (edition, notice)]
    letters.append(mailing.write_reminder(driver, None))
    withdraw_edition(edition, "A slip.", by=None)
    letters.append(mailing.write_withdrawal(driver, edition.pk))
    driver.set_unusable_password()
    driver.save()
    client.post("/accounts/reset/", {"email": driver.email})
    letters += [write_invitation(driver), mail.outbox[-1]]
    lines = [line for letter in letters for line in (letter.subject, *letter.body.splitlines())]
    assert Data("testserver").unmarked_in(line for line in lines if not line.startswith("https://")) == set()


def test_all_that_a_device_keeps_is_marked_and_is_fetched_again_in_another_language(
    book, driver, approver, made_up, client
):
    open_a_post()
    publish(book, "2021-01-01", {"103": "Wave."})
    issue_notice(book, approver, "2099-01-01T10:00", rule="103")
    client.force_login(driver)

    def kept():
        plan = client.get("/offline/books/RB/plan").json()
        sheets = [sheet["url"] for briefing in plan["book"]["briefings"] for sheet in briefing["sheets"]]
        return plan, plan["book"]["editions"][0]["parts"], sheets, client.get("/forms/offline.json").json()["pages"]

    _, *english = kept()
    choose_language(made_up, by=driver)
    plan, parts, sheets, pages = kept()
    assert [one for now, then in zip((parts, sheets, pages), english, strict=True) for one in now if one in then] == []
    pieces = [plan["shell"]["html"], *(client.get(url).json()["html"] for url in sheets)]
    pieces += [rule["html"] for url in parts for rule in client.get(url).json()["rules"] if "html" in rule]
    pieces += [notice["html"] for notice in plan["book"]["notices"]] + [client.get(pages[0]["url"]).text]
    data, manifest = Data(), client.get("/manifest.webmanifest").json()
    assert {fault for html in pieces for fault in data.faults_in(html)} == set()
    assert data.unmarked_in([*plan["phrases"].values(), manifest["description"]]) == set()
    assert (manifest["lang"], plan["book"]["saidIn"]) == (made_up, made_up)
