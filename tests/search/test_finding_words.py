import pytest
from django.core.management import call_command
from django.db import connection
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rulebook.editing.books import change_book
from rulebook.search.index import rebuild_index


@pytest.mark.parametrize(
    ("language", "text", "typed"),
    [
        ("en", "The train stopped short.", "stopping trains"),
        ("en-GB", "Ask the signaller.", "signaller's"),
        ("it", "Ridurre la velocità dei treni.", "velocita"),
        ("it", "Il nome dell'agente sui treni.", "treno agente"),
        ("de", "Vor dem Überweg halten.", "überweg"),
        ("de", "Vor den Überwegen halten.", "UBERWEG"),
        ("de", "Die Straße sperren.", "strasse"),
        ("da", "Kørslen med togene.", "korslen tog"),
        ("fr", "La rame est arrêtée.", "arretee"),
        ("ru", "Красный сигнал.", "красного"),
        ("cy", "Rhaid i'r trên aros.", "tren"),
        ("en", "At most 40km/h here.", "40 km/h"),
        ("en", "Check V_MAMODE<>127 first.", "V_MAMODE<>127"),
        ("en", "Do **not** pass, or wait near it.", "NOT OR NEAR"),
        ("en", "Measure CO<sub>2</sub> &amp; smoke.", '"co2 smoke"'),
    ],
)
def test_a_rule_is_found_by_other_forms_of_its_words(book_of, found, language, text, typed):
    book_of({"A": text, "B": "Zzz."}, language=language)
    assert found(f"{typed} ") == ["A"]


def test_a_phrase_needs_its_words_together(book_of, found):
    book_of({"A": "Sound the horn at the crossing.", "B": "The horn must sound."})
    assert sorted(found("sound horn")) == ["A", "B"]
    assert found('"sound the horn"') == found("“sounding the horn”") == ["A"]


def test_a_speed_is_not_found_inside_a_greater_one(book_of, found):
    book_of({"A": "Run at 140 km/h.", "B": "Run at 40 km/h."})
    assert found("40 km/h") == ["B"]


def test_the_address_of_a_link_is_not_searched(book_of, found):
    book_of({"A": "See [the plan](https://example.org/depot)."})
    assert (found("depot"), found("plan")) == ([], ["A"])


def test_an_unfinished_word_or_number_finds_what_it_begins(book_of, found):
    book_of({"OR.DEF.1": "Call the signalling centre.", "OR.DEF.2": "Wait.", "IN.1": "Read."})
    assert found("call signalli") == ["OR.DEF.1"]
    assert found("or.def") == ["OR.DEF.1", "OR.DEF.2"]


def test_a_title_comes_first_however_many_rules_match_and_paging_reaches_them_all(book_of, found):
    book_of({f"R{n}": f"Brake wagon {n} by hand." for n in range(130)} | {"T": {"kind": "heading", "title": "Brakes"}})
    pages = [found("brake", page=page) for page in range(1, 15)]
    assert pages[0][0] == "T"
    assert sorted(sum(pages, [])) == sorted(["T", *(f"R{n}" for n in range(130))])  # noqa: RUF017


def test_the_snippet_marks_the_words_and_keeps_text_as_text(book_of, client):
    book_of({"A": "Filler words here. " * 30 + "Tell the <Driver> about stopped wagons. " + "More filler. " * 30})
    snippet = client.get("/search/", {"q": "stop wagon"}).context["results"].hits[0].snippet
    assert "&lt;Driver&gt; about <mark>stopped</mark> <mark>wagons</mark>." in snippet
    assert (snippet[:2], snippet[-2:]) == ("… ", " …")


def test_a_hits_number_title_and_role_stay_text(book_of, client):
    book_of({"A&<1>": {"title": "<i>Wagons</i>", "text": "Secure them.", "roles": ("<Shunter>",)}})
    page = client.get("/search/", {"q": "secure"}).text
    assert "A&amp;&lt;1&gt;</span>" in page
    assert "&lt;i&gt;Wagons&lt;/i&gt;</span>" in page
    assert "&lt;Shunter&gt;</span>" in page


def test_a_snippet_keeps_a_tables_cells_apart_and_shows_what_is_struck(book_of, client):
    book_of({"A": "| Line | Limit |\n|---|---|\n| 1 | ~~40~~ 25 |\n| 2 | 15 |"})
    snippet = client.get("/search/?q=limit").context["results"].hits[0].snippet
    assert snippet == "• Line | <mark>Limit</mark> • 1 | [✗ 40] 25 • 2 | 15"


def test_the_word_as_typed_comes_before_another_with_its_stem(book_of, found):
    book_of({"A": "Ask the signaller.", "B": "Wait there until the signal clears."})
    assert found("signal") == ["B", "A"]


def test_a_misspelling_gets_a_suggestion(book_of, client):
    book_of({"A": "Stop at the marker board."})
    assert client.get("/search/", {"q": "stop makrer"}).context["results"].suggestion == "stop marker"


def test_a_number_is_never_corrected(book_of, client):
    book_of({"A": "Run at 140 km/h."})
    assert client.get("/search/", {"q": "150 km/h"}).context["results"].suggestion == ""


@pytest.mark.parametrize(
    ("typed", "number"),
    [("3.2.1", "3.2.1"), (" 3.2.1. ", "3.2.1"), ("or.def.147", "OR.DEF.147"), ("pub 3.2.1", "3.2.1"), ("1.10", "1.10")],
)
def test_a_rule_number_goes_straight_to_the_rule(book_of, client, typed, number):
    book_of({"1.1": "See 3.2.1 and OR.DEF.147.", "1.10": "Wait.", "3.2.1": "Stop.", "OR.DEF.147": "Go."})
    assert client.get("/search/", {"q": typed}).url == f"/books/PUB/rules/{number}"


def test_a_numbered_rule_stands_before_those_that_cite_it(book_of, found):
    book_of({"1": "See 3.2.1.", "3.2.1": "Stop."})
    assert found("3.2.1") == ["3.2.1", "1"]


def test_a_number_that_two_books_have_lists_both(book_of, client):
    book_of({"7": "Stop."}, "ONE")
    book_of({"7": "Go."}, "TWO")
    assert [hit.url for hit in client.get("/search/?q=7").context["results"].hits] == [
        "/books/ONE/rules/7",
        "/books/TWO/rules/7",
    ]


def test_nothing_that_is_typed_is_an_error(book_of, client):
    book_of({"A": "Stop at 40 km/h."})

    @settings(max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(st.text("\"'*:&|!()<->\\%_^ aé4½ͅﷺﾞ\u0301", max_size=8))
    def check(typed):
        assert client.get("/search/as-you-type", {"q": typed}).status_code == 200

    check()
    assert "No rule matches" in client.get("/search/", {"q": '"'}).text


def test_an_overlong_search_is_refused(book_of, client):
    response = client.get("/search/", {"q": "x" * 201})
    assert (response.status_code, "up to 200 characters" in response.text) == (400, True)


def test_the_index_follows_a_change_of_language(book_of, found):
    book = book_of({"A": "Fermare i treni."})
    assert found("treno fermare") == []
    change_book(book, by=None, language="it")
    assert found("treno fermare") == ["A"]


def test_a_lost_index_is_rebuilt(book_of, found):
    book_of({"A": "Stop the train."})
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM search_rules")
    rebuild_index()
    assert found("train") == ["A"]


def test_the_imported_sample_is_searched_by_number_and_by_unit(samples, client, driver, found):
    call_command("import_book", str(samples / "orf-changes.md"), "--book", "ORF", "--publish")
    client.force_login(driver)
    assert client.get("/search/?q=or.def.147").url == "/books/ORF/rules/OR.DEF.147"
    assert "<mark>km/h</mark>" in client.get("/search/", {"q": "km/h"}).text
    assert found('"') == []
