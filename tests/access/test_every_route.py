import re
from urllib.parse import urlsplit

import pytest
from django.urls import get_resolver, resolve

from lineside.web.routing import API_URLCONF
from tests.access.table import ANYONE, TABLE

ENORMOUS = "9" * 30
ODD_QUERIES = [
    "&".join(f"{name}={ENORMOUS}" for name in ("page", "offset", "old", "new", "roles", "role", "area", "copies", "p")),
    "&".join(f"{name}={'x' * 300}%E2%80%AE²" for name in ("q", "page", "part", "term", "train", "number", "person")),
    "on=9999-12-31&since=0001-01-01&until=9999-12-31",
    "on=0001-01-01",
]


def routes(patterns, above=""):
    for pattern in patterns:
        route = above + str(pattern.pattern).removeprefix("^" if above else "")
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


def lines(section, names):
    for allowed, address, *posted in TABLE[section]:
        data = {key: value.format(**names) if isinstance(value, str) else value for key, value in dict(*posted).items()}
        yield allowed, address.format(**names), data if posted else None


def is_turned_away(response):
    return response.status_code in (401, 403, 404, 405) or "login/?next=" in response.get("Location", "")


def test_the_table_has_every_route(names):
    addresses = [address for section in TABLE for _, address, _ in lines(section, names)]
    reached = {resolve(urlsplit(address).path, API_URLCONF).route for address in addresses}
    # The API's own root is hidden behind the redirect to its docs.
    assert set(routes(get_resolver(API_URLCONF).url_patterns)) - reached == {"api/v1/"}


@pytest.mark.parametrize("section", TABLE)
def test_each_route_admits_those_that_the_table_names_and_nobody_else(section, names, visitors):
    assert visitors.keys() == ANYONE
    faults = []
    for allowed, address, data in lines(section, names):
        for name, visitor in visitors.items():
            answers = [visitor.get(address) if data is None else visitor.post(address, data)]
            if name in allowed:  # a POST may be refused for what it holds, but not for who sent it
                is_right = not is_turned_away(answers[0]) and answers[0].status_code <= (399 if data is None else 400)
            else:
                answers.append(visitor.post(address, {}) if data is None and "/api/" not in address else answers[0])
                is_right = all(map(is_turned_away, answers))
            if not is_right:
                faults.append(f"{name} got {[answer.status_code for answer in answers]} at {address}")
    assert faults == []


def test_no_route_breaks_on_enormous_numbers_odd_text_or_an_empty_form(names, visitors):
    faults = []
    for section in TABLE:
        for allowed, address, data in lines(section, names):
            if not allowed or "/OPEN/" in address.replace("/OPEN/propose", "").replace("/OPEN/briefing", ""):
                continue
            visitor = visitors[min(allowed)]
            answers = {"an empty form": visitor.post(address, {})}
            if (beyond := re.sub(r"/\d+\b", f"/{ENORMOUS}", address)) != address:
                answers[beyond] = visitor.get(beyond) if data is None else visitor.post(beyond, data)
            if data is None and not re.search(r"[./]pdf", address):
                answers |= {
                    query: visitor.get(f"{address}{'&' if '?' in address else '?'}{query}") for query in ODD_QUERIES
                }
            faults += [f"{address} with {what[:40]}" for what, answer in answers.items() if answer.status_code >= 500]
    assert faults == []
