from unittest.mock import Mock

import pytest
from django.core.management import call_command
from django.db import connection

from rulebook.models import Book
from rulebook.search import engines, index
from rulebook.search.letters import spans_in, words_in

GERMAN = {
    "1": "Vor dem Vorsignal wird gebremst.",
    "2": "Die Einfahrgeschwindigkeit ist 30 km/h.",
    "3": "Am Bahn\u00adüber\u00adgang wird gepfiffen.",
    "4": "Wer lange am Bahnsteig steht und wartet, achtet dabei auf die Signale und auf alles andere.",
    "5": "Der Signalmast steht links vom Güterzug.",
}
JAPANESE = {
    "1": "車掌は出発信号機を確かめる。",
    "2": "構内ではATS区間を15㎞/hで走る。",
    "3": "旗で信号。機関車は止まる。",
}


def snippet_for(client, typed):
    return client.get("/search/", {"q": typed, "page": 1}).context["results"].hits[0].snippet


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("Signal", ["4", "1", "5"]),
        ("Signale", ["4", "1", "5"]),
        ('"Signal"', ["4"]),
        ("Geschwindigkeit", ["2"]),
        ("Bahnübergang", ["3"]),
        ("Bahn\u200büber\u00adgang", ["3"]),
        ("ubergange", ["3"]),
        ("Züge Signal", ["5"]),
        ("Signa", ["5", "4"]),
    ],
)
def test_parts_of_german_compounds_follow_the_whole_words(book_of, found, typed, numbers):
    book_of(GERMAN, language="de")
    assert found(typed) == numbers


def test_a_danish_part_is_found_whatever_ending_either_has(book_of, found):
    book_of({"1": "Hold strækningshastigheden.", "2": "Et godstog venter.", "3": "Tag et fotografi."}, language="da")
    assert found("hastighed") == found("hastigheder") == ["1"]
    assert found("tog") == found("toget") == ["2"]


def test_letters_that_stand_in_an_english_word_by_chance_are_no_part_of_it(book_of, found):
    texts = [
        "Reduce speed in the block.",
        "A red lock.",
        "It is unsafe.",
        "Ask the signalman.",
        "Work at the worksite.",
    ]
    book_of(dict(zip("ABCDE", texts, strict=True)))
    assert [found(typed) for typed in ("red", "lock", "safe", "signal", "site")] == [["B"], ["B"], [], ["D"], ["E"]]


def test_however_many_rules_have_the_whole_word_they_all_come_first(book_of, found):
    book_of({"P": {"title": "Vorsignal"}} | {f"W{n}": f"Signal {n} gilt." for n in range(120)}, language="de")
    assert "P" not in found("Signal")
    assert found("Signal", page=13) == ["P"]


def test_a_part_of_hundreds_of_words_finds_them(book_of, found):
    words = [f"{a}{b}{c}gleis" for a in "bdfghk" for b in "aeiouy" for c in "lmnprt"]
    book_of({"A": " ".join(words[1:]), "B": f"Im {words[0]} halten.", "C": "Halten."}, language="de")
    assert (sorted(found("Gleis")), found("halten Gleis")) == (["A", "B"], ["B"])


@pytest.mark.parametrize(
    ("language", "texts", "typed", "numbers"),
    [
        ("ja", JAPANESE, "信号機", ["1"]),
        ("ja", JAPANESE, "ＡＴＳ", ["2"]),
        ("ja", JAPANESE, "15 km/h", ["2"]),
        ("ja", {"1": "ﾌﾞﾚｰｷを試す。", "2": "フレーキ"}, "ブレーキ", ["1"]),
        ("zh", {"1": "司机确认进站\n信号。", "2": "号信"}, "站信号", ["1"]),
        ("th", {"1": "หยุดรถที่สัญญาณ", "2": "รถไฟ"}, "สัญญาณ", ["1"]),
        ("hi", {"1": "चालक सीटी बजाएगा।", "2": "चिलका में रुकें।"}, "चालक", ["1"]),
        ("ko", {"1": "신호기를 확인한다.", "2": "신호 기관사"}, "신호기", ["1"]),
        ("he", {"1": "הַנַּהָג יעצור", "2": "נהג ימתין"}, "נהג", ["2", "1"]),
        ("he", {"1": 'עד 30 קמ"ש בלבד', "2": "ש קמ בלבד"}, 'בלבד קמ"ש', ["1"]),
        ("ar", {"1": "السرعة ٤٠ فقط", "2": "السرعة ١٤٠"}, "سرعة 40", ["1"]),
        ("en", {"1": "The **main**line.", "2": "The main line."}, '"mainline"', ["1"]),
        ("en", {"1": "Run at 40<sup>1</sup> km/h.", "2": "Run at 400."}, "401", []),
        ("en", {"1": "Run at 150."}, "15", []),
    ],
)
def test_words_are_found_in_their_own_script(book_of, found, language, texts, typed, numbers):
    book_of(texts, language=language)
    assert found(typed) == numbers


@pytest.mark.parametrize(
    ("language", "text", "typed", "shown"),
    [
        ("de", GERMAN["3"], "Bahnübergang", "Am <mark>Bahn\u00adüber\u00adgang</mark> wird gepfiffen."),
        ("de", "Signal und Vorsignal", "signal", "<mark>Signal</mark> und <mark>Vorsignal</mark>"),
        ("ja", JAPANESE["1"], "信号機", "車掌は出発<mark>信号機</mark>を確かめる。"),
        ("hi", "गाड़ी रोकें", "गाड़ी", "<mark>गाड़ी</mark> रोकें"),
        ("en", "½ a ﬂag at 40<sup>1</sup>", "flag 40", "½ a <mark>ﬂag</mark> at <mark>40</mark>¹"),
    ],
)
def test_just_the_words_found_are_marked(book_of, client, language, text, typed, shown):
    book_of({"A": text}, language=language)
    assert snippet_for(client, typed) == shown


def test_a_long_text_without_spaces_is_cut_around_the_mark(book_of, client):
    book_of({"A": "線路を見る" * 200 + "踏切" + "を渡る" * 200}, language="ja")
    shown = snippet_for(client, "踏切")
    assert ("<mark>踏切</mark>" in shown, shown[:2], shown[-2:], len(shown) < 300) == (True, "… ", " …", True)


def test_a_snippet_that_begins_among_struck_words_says_so(book_of, client):
    book_of({"A": "~~" + "Old words here. " * 30 + "Pass the lamp.~~ Wait."})
    assert snippet_for(client, "lamp").startswith("… [✗ ")


@pytest.mark.parametrize("times", [300, 9000])
def test_a_phrase_is_found_after_any_number_of_uses_of_its_words(book_of, found, times):
    filler = "red a lamp " * times
    book_of({"A": f"{filler}and a red lamp.", "B": filler.strip()})
    assert found('"red lamp"') == ["A"]


def test_an_index_made_by_the_first_release_is_made_again(book_of, found):
    book_of({"3": GERMAN["3"]}, language="de")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM search_rules")
        cursor.execute("UPDATE search_marks SET mark = replace(mark, ' 2 ', ' 1 ')")
    assert found("Bahnübergang") == ["3"]


def test_each_word_has_its_place():
    text = "İ ㎞ e\u0301\u00adt ½ 信ｶﾞ"
    assert words_in(text) == ["i", "km", "ét", "1", "2", "信", "ガ"]
    assert [text[start:end] for start, end in spans_in(text)] == ["İ", "㎞", "e\u0301\u00adt", "½", "½", "信", "ｶﾞ"]


def test_the_contents_name_a_rule_without_its_markup(book_of, client):
    book_of({"A": "Do **not** pass."})
    assert '<span class="name">Do not pass.</span>' in client.get("/books/PUB/").text


@pytest.mark.parametrize(
    ("name", "searches"),
    [
        ("search-german", {"Signal": ["1.4", "1.1"], "Geschwindigkeit": ["1.2"], "Bahnübergang": ["1.3"]}),
        ("japanese-1", {"信号機": ["1.1"], "ETCS": ["1.2"]}),
        ("hindi", {"चालक": ["1.1"]}),
    ],
)
def test_the_sample_cases(samples, client, driver, found, set_clock, name, searches):
    set_clock("2026-06-01")
    call_command("import_book", str(samples / "cases" / f"{name}.json"), "--book", "X", "--publish")
    client.force_login(driver)
    assert {typed: found(typed) for typed in searches} == searches


def test_an_index_that_was_left_half_made_is_finished_by_the_next_search(book_of, found, monkeypatch):
    book = book_of({"A": "Fermare i treni.", "B": "Muovere i treni."})
    Book.objects.filter(pk=book.pk).update(language="it")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(index, "SLICE", 1)
        patch.setattr(
            engines, "store", Mock(side_effect=[None] * (connection.vendor == "sqlite") + [KeyboardInterrupt])
        )
        index.update_index(book)
    assert found("treno") == ["A", "B"]
