import os
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from threading import Thread

import pytest
from PIL import Image

from rulebook.printing import typesetting
from rulebook.printing.books import book_pdf
from rulebook.printing.renderer import render_pdf, static_file
from rulebook.refusals import Refused
from tests.printing.pdfs import reader, text


@pytest.fixture
def picture():
    Image.new("RGB", (5, 5), "red").save(data := BytesIO(), "PNG")
    return data.getvalue()


def test_only_the_pictures_passed_in_are_fetched(picture, tmp_path):
    asked = []

    class Counting(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    (tmp_path / "own.png").write_bytes(picture)
    with HTTPServer(("127.0.0.1", 0), Counting) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        sources = [(tmp_path / "own.png").as_uri(), f"http://127.0.0.1:{server.server_port}/a.png", "image:given"]
        pdf = render_pdf("".join(f'<img src="{source}">' for source in sources), images={"given": picture})
        server.shutdown()
    assert asked == []
    assert len(reader(pdf).pages[0].images) == 1


def test_a_static_address_cannot_leave_the_static_folder(settings, tmp_path):
    settings.ASSETS_DIR = tmp_path
    with pytest.raises(ValueError, match="not a static file"):
        static_file("../beside.css")


def test_threads_each_get_their_own_text():
    with ThreadPoolExecutor(4) as threads:
        pdfs = list(threads.map(render_pdf, [f"<p>Form {number}" for number in range(4)]))
    assert [text(pdf) for pdf in pdfs] == ["Form 0", "Form 1", "Form 2", "Form 3"]


def test_a_layout_process_that_dies_is_a_refusal_and_the_next_try_works(first, monkeypatch):
    monkeypatch.setattr(typesetting, "WORTH_A_PROCESS", 0)
    monkeypatch.setattr(typesetting, "MOST_PROCESSES", 1)

    class Fatal:
        def __reduce__(self):
            return os._exit, (1,)

    with monkeypatch.context() as crashing:
        crashing.setattr(typesetting, "start_process", None)
        crashing.setattr(typesetting, "pack", Fatal())
        with pytest.raises(Refused, match="please try again"):
            book_pdf(first)
    assert "Run at 40 km/h." in text(book_pdf(first))
