from datetime import date

import pytest

from rulebook.content import Local

RULES = {
    "1": "Keep the speed low.",
    "2": "Keep the lamp in sight.",
    "3": "Drive on sight, at no more than 20 km/h.",
    "4": "Stand on the step.",
    "5": "Report the speed.",
    "6": "Note the speed.",
}


@pytest.fixture
def nearest(client):
    def listed(typed):
        results = client.get("/search/", {"q": typed, "page": 1}).context["results"]
        return [(hit.entry.content.number, *hit.lacking) for hit in results.nearest]

    return listed


def test_the_rules_with_most_of_the_words_are_offered_with_what_they_lack(book_of, nearest, found):
    book_of(RULES)
    assert found("on sight speed") == []
    assert nearest("on sight speed")[:3] == [("3", "speed"), ("2", "on", "speed"), ("1", "on", "sight")]


def test_none_is_offered_beside_a_hit_or_for_a_small_word_alone(book_of, nearest):
    book_of(RULES)
    assert nearest("on sight") == nearest("on zebra") == nearest("zebra") == []


@pytest.mark.parametrize("address", ["/search/", "/search/as-you-type"])
def test_a_page_never_shows_them_as_matches(book_of, client, address):
    book_of(RULES)
    page = client.get(address, {"q": "sight <b>40 km/h"}).text
    assert "No rule matches" in page
    assert "Not a match. It lacks: <bdi>&lt;b&gt;40</bdi></p>" in page
    assert 'class="hit"' not in page


def test_a_phrase_whose_words_stand_apart_says_so(book_of, client):
    book_of(RULES)
    assert "the words are not together" in client.get("/search/", {"q": '"low speed"'}).text


def test_a_script_without_spaces_is_taken_in_pairs_of_signs(book_of, nearest):
    book_of({"1": "列車を停止する。", "2": "旗を出す。"}, language="ja")
    assert nearest("列車停止") == [("1", "車停")]


def test_only_what_the_person_reads_is_offered(book_of, client, nearest):
    lapsed = Local("PUB", "1", ("North",), date(2020, 2, 1), date(2020, 2, 2))
    book_of({"1": "Wait.", "2": {"text": "Mind the gap.", "local": lapsed}})
    book_of({"9": "Mind the step."}, "SECRET", is_public=False)
    assert nearest("mind zebra") == []


def test_the_api_keeps_them_out_of_its_items_and_its_count(book_of, client):
    book_of(RULES)
    answer = client.get("/api/v1/search", {"q": "on sight speed"}).json()
    assert (answer["count"], answer["items"]) == (0, [])
    assert (answer["nearest"][0]["rule"]["number"], answer["nearest"][0]["lacking"]) == ("3", ["speed"])
