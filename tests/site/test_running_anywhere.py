import json
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from importlib import import_module
from pathlib import Path
from zoneinfo import TZPATH

import pytest
from django.apps import apps

from forms.models import Post
from forms.posts import save_post
from lineside.accounts.tokens import create_token
from rulebook.clocks import zones
from rulebook.editing.books import create_book
from rulebook.models import Book
from rulebook.refusals import Refused
from tests.processes import own_database
from tests.railway import REMAIN, open_a_post
from tests.site.test_serving import serving


def without(modules, folder, word, then=""):
    script = f"import sys; sys.modules.update(dict.fromkeys({modules})); from lineside.command import main; main()"
    command = [sys.executable, "-c", f"{script}; {then}", word]
    return subprocess.run(command, env=own_database(folder), capture_output=True, text=True)


def test_a_body_in_chunks_is_read_like_any_other(transactional_db, signaller):
    open_a_post()
    body = json.dumps({"form": "oi-3", "post": "NB", "values": REMAIN, "at_standstill": True}).encode()
    token = create_token("desk", may_write=True, by=signaller)
    headers = {"Authorization": f"Bearer {token}", "Idempotency-Key": "one", "Content-Type": "application/json"}

    def post(chunks, **more):
        with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
            connection.request("POST", "/api/v1/register", chunks, headers | more)
            return json.load(connection.getresponse())

    with serving(LINESIDE_WEB_PROCESSES="1", LINESIDE_JOB_PROCESSES="0") as (_, port):
        assert post(iter([body[:9], body[9:]]))["number"] == "NB-0001"
        assert "chunks that could not be read" in post(b"no size\r\n", **{"Transfer-Encoding": "chunked"})["detail"]


@pytest.mark.no_database
def test_help_and_links_need_neither_allauth_nor_fcntl_and_windows_is_told_of_wsl(tmp_path):
    link = "from django.urls import reverse; print(reverse('second_step'))"
    helped, served = without(["fcntl", "allauth"], tmp_path, "--help", link), without(["fcntl"], tmp_path, "serve")
    assert helped.stdout.endswith("/accounts/login/second-step/\n"), helped.stderr
    assert (helped.returncode, "import_book" in helped.stdout, "Install WSL" in helped.stderr) == (0, True, True)
    assert (served.returncode, "Install WSL" in served.stderr, "Traceback" in served.stderr) == (1, True, False)


@pytest.mark.parametrize("zone", ["localtime", "Factory"])
def test_a_zone_that_no_browser_knows_is_neither_offered_nor_taken(client, make_user, zone):
    client.force_login(make_user("chief", "author", "administrator"))
    for page in (client.get("/new-book/").text, client.get("/forms/posts/").text):
        assert ("Europe/Rome" in page, zone in page) == (True, False)
    with pytest.raises(Refused, match="is not a time zone"):
        create_book("NEW", time_zone=zone, by=None)
    with pytest.raises(Refused, match="is not a time zone"):
        save_post("SB", "South Box", zone, by=None)


def test_a_stored_one_gets_the_name_of_the_zone_that_it_stood_for(book, tmp_path, monkeypatch):
    rome = next(path for folder in TZPATH if (path := Path(folder, "Europe/Rome")).exists())
    (tmp_path / "localtime").symlink_to(rome)
    monkeypatch.setattr(zones, "TZPATH", (str(tmp_path), *TZPATH))
    open_a_post()
    Book.objects.update(time_zone="localtime")
    Post.objects.update(time_zone="Factory")
    import_module("lineside.migrations.0003_proper_time_zones").rename_zones(apps, None)
    assert (Book.objects.get().time_zone, Post.objects.get().time_zone) == ("Europe/Rome", "UTC")
