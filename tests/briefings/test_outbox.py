"""Against a mail server of the test's own, on loopback."""

import socketserver
import threading
from datetime import timedelta
from io import StringIO

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from rulebook.late_notices.issuing import end_notice
from rulebook.models.outbox import Letter
from rulebook.outbox.posting import drain_outbox
from rulebook.publishing import withdraw_edition
from tests.books import publish
from tests.briefings.doing import acknowledge, issue_notice


class Conversation(socketserver.StreamRequestHandler):
    disable_nagle_algorithm = True

    def handle(self):
        server, taken = self.server, 0
        self.say(server.greeting)
        while line := self.rfile.readline().decode().strip():
            verb = line[:4].upper()
            if verb == "MAIL" and taken >= server.most:
                return server.when_full and self.say(server.when_full)
            if verb == "RCPT":
                address = line.partition("<")[2].rstrip(">")
                if (reply := server.replies.get(address, "250 fine")) is None:
                    return None
                self.say(reply)
            elif verb == "DATA":
                self.say("354 go on")
                while self.rfile.readline() not in (b".\r\n", b""):
                    pass
                taken += 1
                server.received.append(address)
                self.say("250 taken")
            else:
                self.say("221 bye" if verb == "QUIT" else "250 fine")
        return None

    def say(self, reply):
        self.wfile.write(f"{reply}\r\n".encode())


@pytest.fixture
def server(settings, book):
    """`replies` has the answer for an address; None drops the connection."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as running:
        vars(running).update(
            received=[], replies={}, most=1000, when_full="", greeting="220 ready", daemon_threads=True
        )
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        (settings.EMAIL_HOST, settings.EMAIL_PORT), settings.EMAIL_USE_TLS = running.server_address, False
        threading.Thread(target=running.serve_forever, args=[0.02], daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def announce(book, django_capture_on_commit_callbacks, set_clock):
    def to(count):
        set_clock("2027-02-01")
        User.objects.bulk_create(User(username=f"d{n}", email=f"d{n}@example.org") for n in range(count))
        with django_capture_on_commit_callbacks(execute=True):
            return publish(book, "2027-03-01", {"103": "Wave."})

    return to


def states():
    return list(Letter.objects.order_by("to").values_list("state", flat=True))


@pytest.mark.parametrize(("when_full", "people"), [("421 too many", 300), ("550 too many", 70), ("", 70)])
def test_a_server_that_takes_30_a_connection_reaches_everyone_once(server, announce, when_full, people):
    server.most, server.when_full = 30, when_full
    announce(people)
    assert sorted(server.received) == sorted(f"d{n}@example.org" for n in range(people))


def test_each_recipient_has_a_state_and_only_passing_failures_are_tried_again(
    server, announce, set_clock, client, make_user, caplog
):
    server.replies = {"d0@example.org": None, "d1@example.org": "550 no such <box>", "d2@example.org": "451 later"}
    announce(5)
    assert states() == ["waiting", "failed", "waiting", "sent", "sent"]
    assert "d1@example.org (failed): 550 no such <box>" in caplog.text
    client.force_login(make_user("administrator", "administrator"))
    assert "3 letters have not been delivered" in client.get("/").text
    assert "550 no such &lt;box&gt;" in client.get("/outbox/").text
    server.replies = {}
    drain_outbox.enqueue()
    assert len(server.received) == 2  # not before the pause is over
    set_clock("2027-02-01T12:01")
    drain_outbox.enqueue()
    assert (states(), len(server.received)) == (["sent", "failed", "sent", "sent", "sent"], 4)


def test_a_server_that_is_down_is_tried_ever_more_rarely_and_then_given_up(
    server, announce, set_clock, client, make_user, django_capture_on_commit_callbacks
):
    server.greeting, pauses = "421 closed", []
    announce(6)
    while (letter := Letter.objects.last()).state == "waiting":
        pauses.append((letter.due_at - timezone.now()) // timedelta(minutes=1))
        set_clock(f"{letter.due_at:%Y-%m-%dT%H:%M}")
        drain_outbox.enqueue()
    assert (pauses[:5], sum(pauses) // 60, set(states())) == ([1, 2, 5, 15, 30], 47, {"failed"})
    server.greeting = "220 ready"
    client.force_login(make_user("administrator", "administrator"))
    with django_capture_on_commit_callbacks(execute=True):
        client.post("/outbox/")
    assert len(server.received) == 6


def test_a_letter_that_waits_is_dropped_if_its_edition_is_withdrawn(server, announce, set_clock):
    server.greeting = "421 closed"
    withdraw_edition(announce(1), "A slip.", by=None)
    server.greeting = "220 ready"
    set_clock("2027-02-02")
    drain_outbox.enqueue()
    assert (states(), server.received) == (["needless"], [])


def test_a_withdrawal_is_mailed_to_those_who_had_acknowledged(
    server, coming, client, driver, signaller, django_capture_on_commit_callbacks
):
    acknowledge(client, driver)
    with django_capture_on_commit_callbacks(execute=True):
        withdraw_edition(coming, "A slip.", by=None)
    assert server.received == ["driver@example.org"]


def test_reminders_do_not_pile_up_and_an_address_that_is_none_stops_nobody(server, driver, signaller, manager):
    User.objects.filter(pk=driver.pk).update(email="two\nlines@example.org")
    server.replies = {"signaller@example.org": "450 later"}
    for _ in range(2):
        with pytest.raises(CommandError, match="1 wait in the outbox"):
            call_command("send_reminders", stdout=StringIO())
    assert (Letter.objects.filter(to=signaller).count(), set(server.received)) == (1, {"manager@example.org"})


def test_the_worker_hears_of_a_publication_only_with_it_and_comes_back_for_what_was_put_off(
    server, book, driver, settings
):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    mail = DBTaskResult.objects.exclude(task_path__contains="pdf").order_by("enqueued_at")
    with transaction.atomic():
        publish(book, "2099-01-01", {"103": "Wave."})
        transaction.set_rollback(True)
    assert not mail.exists()
    publish(book, "2099-01-01", {"103": "Wave."})
    assert (mail.count(), Letter.objects.count()) == (1, 0)
    server.greeting = "421 closed"
    mail.get().task.call(*mail.get().args_kwargs["args"])
    drain_outbox.call()
    assert mail.filter(run_after=Letter.objects.get().due_at).count() == 1


def test_a_letter_that_was_put_off_does_not_announce_a_notice_that_has_ended_since(
    server, book, approver, set_clock, django_capture_on_commit_callbacks
):
    set_clock("2027-02-01")
    server.replies["approver@example.org"] = "451 later"
    with django_capture_on_commit_callbacks(execute=True):
        notice = issue_notice(book, approver, "2027-02-09T16:00")
    set_clock("2027-02-01T13:00")
    end_notice(notice, by=None)
    server.replies.clear()
    drain_outbox.call()
    assert (server.received, Letter.objects.get().state) == ([], Letter.State.NEEDLESS)
