from io import StringIO
from smtplib import SMTPRecipientsRefused

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.core.management import CommandError, call_command

from rulebook.briefings import mailing
from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.briefings.due import outstanding_for
from rulebook.publishing import withdraw_edition
from tests.books import publish


@pytest.fixture
def mail_set(settings):
    settings.EMAIL_HOST, settings.LINESIDE_URL = "mail.example.org", "https://rules.example.org"


def test_publication_mails_each_person_a_link_batch_by_batch(
    book, driver, signaller, manager, mail_set, mailoutbox, django_capture_on_commit_callbacks, monkeypatch
):
    monkeypatch.setattr(mailing, "MESSAGES_A_CONNECTION", 2)
    with django_capture_on_commit_callbacks(execute=True):
        publish(book, "2099-01-01", {"103": "Wave."}, label="A&B")
        assert mailoutbox == []
    assert [m.to for m in mailoutbox] == [["driver@example.org"], ["signaller@example.org"], ["manager@example.org"]]
    assert mailoutbox[0].subject == "RB: edition A&B is valid from 2099-01-01"
    assert "https://rules.example.org/books/RB/briefing?edition=A%26B" in mailoutbox[0].body


def test_an_edition_withdrawn_before_its_mail_goes_is_not_announced(
    book, driver, mail_set, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_edition(publish(book, "2099-01-01", {"103": "Wave."}), "A slip.", by=None)
    assert mailoutbox == []


def test_nothing_is_sent_until_mail_is_set(book, driver, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        publish(book, "2099-01-01", {"103": "Wave."})
    with pytest.raises(CommandError, match="Nothing was sent"):
        call_command("send_reminders")
    call_command("send_reminders", "--dry-run", stdout=(out := StringIO()))
    assert (mailoutbox, out.getvalue()) == ([], "driver <driver@example.org>: RB 1, RB 2\n")


def test_a_reminder_goes_once_to_each_who_is_outstanding(book, driver, signaller, mail_set, mailoutbox):
    publish(book, "2099-01-01", {"103": "Wave."})
    for briefing in outstanding_for(driver):
        acknowledge_edition(briefing.edition, by=driver, seen_digest=briefing.edition.digest)
    call_command("send_reminders", stdout=StringIO())
    assert [(m.to, m.subject) for m in mailoutbox] == [
        (["signaller@example.org"], "Reminder: 1 briefing is waiting for you")
    ]


def test_one_refused_address_does_not_stop_the_others(book, driver, signaller, mail_set, mailoutbox, monkeypatch):
    send = EmailBackend.send_messages

    def choosy(backend, messages):
        if messages[0].to == ["driver@example.org"]:
            raise SMTPRecipientsRefused({})
        return send(backend, messages)

    monkeypatch.setattr(EmailBackend, "send_messages", choosy)
    with pytest.raises(CommandError, match=r"turned down: driver@example\.org"):
        call_command("send_reminders", stdout=StringIO())
    assert [m.to for m in mailoutbox] == [["signaller@example.org"]]
