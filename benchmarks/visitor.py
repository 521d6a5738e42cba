"""A signed-in person at a browser, as far as a benchmark needs one."""

from http.client import HTTPConnection, RemoteDisconnected
from http.cookies import SimpleCookie
from typing import Any
from urllib.parse import urlencode

from lxml import html

from benchmarks.measuring import Failed


class Visitor:
    def __init__(self, port: int, session: str = "") -> None:
        self._connection = HTTPConnection("127.0.0.1", port, timeout=300)
        self._cookies = SimpleCookie(f"sessionid={session}" if session else "")

    def get(self, path: str, showing: bytes = b"") -> bytes:
        """A page that lacks `showing` is a failure, however quickly it came."""
        status, _, body = self._ask("GET", path, None)
        if status != 200 or showing not in body:
            raise Failed(f"GET {path} answered {status}{f' without {showing!r}' if status == 200 else ''}.")
        return body

    def post(self, path: str, fields: list[tuple[str, str]]) -> str:
        """Returns where the site goes next."""
        status, location, _ = self._ask("POST", path, urlencode(fields))
        if status != 302:
            raise Failed(f"POST {path} answered {status}.")
        return location

    def _ask(self, method: str, path: str, body: str | None) -> tuple[int, str, bytes]:
        headers = {"Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in self._cookies.items())}
        if body is not None:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        was_open = self._connection.sock is not None
        try:
            self._connection.request(method, path, body and body.encode(), headers)
            response = self._connection.getresponse()
        except (RemoteDisconnected, ConnectionResetError, BrokenPipeError):
            self._connection.close()
            if not was_open:
                raise
            return self._ask(method, path, body)  # the server had closed an idle connection; a browser does the same
        for cookie in response.headers.get_all("Set-Cookie", []):
            self._cookies.load(cookie)
        return response.status, response.headers.get("Location", ""), response.read()


def filled_in(page: bytes, typed: dict[str, str]) -> list[tuple[str, str]]:
    """What the page's form with these fields would send."""
    document: Any = html.fromstring(page)
    form = next(form for form in document.forms if all(name in form.inputs for name in typed))
    return [*((name, value) for name, value in form.form_values() if name not in typed), *typed.items()]


def instruction_for(train: int) -> dict[str, str]:
    """Operational Instruction 1, as typed on its page."""
    return {"A": str(train), "1.10": "on", "1.11.2": "MB 12", "_standstill": "on"}
