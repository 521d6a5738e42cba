import json
from dataclasses import astuple

import pytest
from django.core.management import call_command

from rulebook.checks.book import check_outline
from rulebook.checks.coverage import unchecked
from rulebook.content import Content
from rulebook.dates import parse_date
from rulebook.glossary import glossary_of
from rulebook.models import Book
from rulebook.redline.alerts import alerts
from rulebook.redline.html import redline_html
from rulebook.redline.watched import unwatched
from rulebook.redline.words import redline
from tests.books import draft, publish_first
from tests.outlines import outline

DANISH = ("Toget må ikke køre, før dørene er lukket.", "Lokomotivføreren skal melde det til trafiklederen.")
FINNISH = ("Juna ei saa lähteä ennen kuin ovet ovat kiinni.", "Kuljettajan täytyy ilmoittaa viasta ohjaajalle heti.")
ENGLISH = ("The train must not start until the doors are shut.", "The driver must tell the signaller at once.")
POLISH = "Pociąg nie może ruszyć, jeśli nie jest gotowy do jazdy i nie ma zgody na wyjazd z toru."


def chapter(*texts):
    rules = [("1", Content(f"1.{at}", text=text)) for at, text in enumerate(texts, 1)]
    return [(None, Content("1", "heading", "A")), *rules]


@pytest.mark.parametrize(
    ("language", "old", "new", "expected"),
    [
        ("da-DK", "Toget må ikke køre.", "Toget må køre.", [("negation", "ikke", "")]),
        ("da", "Føreren skal standse.", "Føreren bør standse.", [("obligation", "skal", "bør")]),
        ("da", "Der må kun rangeres her.", "Der må rangeres her.", [("negation", "kun", "")]),
        ("da", "Kør 40 km/t.", "Kør 60 km/t.", [("quantity", "40 km/t", "60 km/t")]),
        ("da", "Vent to timer.", "Vent femogtyve timer.", [("quantity", "to timer", "femogtyve timer")]),
        (
            "da",
            "Hold mindst 2,5 meter.",
            "Hold højst 2,5 meter.",
            [("quantity", "mindst 2,5 meter", "højst 2,5 meter")],
        ),
        (
            "DE",
            "Es darf kein Wagen stehen.",
            "Es darf ein Wagen stehen.",
            [("quantity", "", "ein Wagen"), ("negation", "kein", "")],
        ),
        (
            "de",
            "Das ist unzulässig.",
            "Das ist zulässig.",
            [("obligation", "", "zulässig"), ("negation", "unzulässig", "")],
        ),
        (
            "de",
            "Warte zwölf Minuten.",
            "Warte einundzwanzig Minuten.",
            [("quantity", "zwölf Minuten", "einundzwanzig Minuten")],
        ),
        ("de", "Rangieren ist ver\u00adboten.", "Rangieren ist üblich.", [("negation", "verboten", "")]),
        (
            "it",
            "È vietato fumare.",
            "È consentito fumare.",
            [("obligation", "", "consentito"), ("negation", "vietato", "")],
        ),
        (
            "it",
            "Attendere ventuno minuti.",
            "Attendere ventitré minuti.",
            [("quantity", "ventuno minuti", "ventitré minuti")],
        ),
        ("fr", "Il ne doit pas partir.", "Il doit partir.", [("negation", "ne", ""), ("negation", "pas", "")]),
        ("fr", "Le train n’avance que lentement.", "Le train avance lentement.", [("negation", "n’", "")]),
        ("fr", "Il doit siffler.", "Il peut siffler.", [("obligation", "doit", "peut")]),
        (
            "fr",
            "Laisser vingt-cinq mètres.",
            "Laisser vingt mètres.",
            [("quantity", "vingt-cinq mètres", "vingt mètres")],
        ),
        ("nl_BE", "Hij mag niet rijden.", "Hij mag rijden.", [("negation", "niet", "")]),
        ("nl", "Rijd 1,5 km/u.", "Rijd 15 km/u.", [("quantity", "1,5 km/u", "15 km/u")]),
        ("en", "Toget må ikke køre.", "Toget må køre.", [("negation", "ikke", "")]),
        ("en", "Give it to trains, plus wagons.", "Give it for trains, and wagons.", []),
        ("fi", "Odota 3 minuuttia.", "Odota 5 minuuttia.", [("quantity", "3", "5")]),
    ],
)
def test_the_approver_is_alerted_in_each_language(language, old, new, expected):
    assert [astuple(alert) for alert in alerts(old, new, language)] == expected


@pytest.mark.parametrize(
    ("text", "missing"),
    [
        ("Se punkt 1.9.", ["1.9"]),
        ("Følg pkt. 1.9, der gælder for alle tog.", ["1.9"]),
        ("Det står i punkterne 1.1, 1.8 eller 1.9.", ["1.8", "1.9"]),
        ("Følg reglerne 1.1 til 1.9 i denne håndbog.", ["1.9"]),
        ("Se punkt 1.9 i bekendtgørelsen.", []),
        ("Toget får fareseddel nr. 1.9 på siden.", []),
        ("Valgono i punti 1.8 e 1.9 del presente capitolo.", ["1.8", "1.9"]),
        ("Vedi il punto 1.9 del decreto.", []),
        ("Es gelten die Ziffern 1.1 sowie 1.9.", ["1.9"]),
        ("Der Zug fährt nach Nr. 1.9 weiter.", ["1.9"]),
        ("Er hat in der Regel 1.9 Sekunden Zeit.", []),
        ("Voir les points 1.8 et 1.9 du présent chapitre.", ["1.8", "1.9"]),
        ("Appliquer l’article 1.9.", ["1.9"]),
        ("Voir le point 1.9 du règlement.", []),
        ("Zie punt 1.1 of 1.9.", ["1.9"]),
        ("Hier is artikel 1.9 van toepassing.", ["1.9"]),
        ("Zie punt 1.9 van het handboek.", []),
    ],
)
def test_a_missing_rule_is_found_by_each_languages_citing_words(text, missing):
    findings = check_outline(outline(*chapter("Stop.", text)))
    assert [(each.grade, each.code, each.subject) for each in findings] == [
        ("error", "missing_reference", number) for number in missing
    ]


@pytest.mark.parametrize(
    ("language", "texts", "doubted"),
    [
        ("da-DK", DANISH, []),
        ("en", ENGLISH, []),
        ("it", ENGLISH, []),
        ("en", ("Stop.", "Wait at Łódź Żabieniec for the driver."), []),
        ("fi", FINNISH, ["book"]),
        ("pl", (POLISH,), ["book"]),
        ("en", FINNISH, ["label"]),
        ("en", DANISH, ["label"]),
        ("en", (POLISH,), ["label"]),
        ("en", (*ENGLISH * 3, POLISH), ["rules"]),
        ("en", ("運転士は駅の手前で汽笛を鳴らすこと。",), ["rules"]),
    ],
)
def test_checks_that_could_not_run_are_named(language, texts, doubted):
    assert [finding.subject for finding in unchecked(outline(*chapter(*texts)), language)] == doubted


def test_a_change_says_which_alerts_could_not_be_looked_for():
    cases = [(DANISH[0], "en"), (ENGLISH[0], "en"), (POLISH, "en"), (" ".join(FINNISH), "en"), ("Seis.", "fi")]
    assert [len(unwatched(*case)) for case in cases] == [0, 0, 3, 3, 3]


def review_of(client, author, language, texts, change):
    book = Book.objects.create(code="XX", title="Rules", language=language)
    publish_first(book, chapter(*texts))
    client.force_login(author)
    return client.get(f"/drafts/{draft(book, '2099-01-01', {'1.1': change}, author).pk}/").text


def test_a_danish_draft_that_drops_a_negation_and_cites_a_missing_rule_is_stopped(client, author):
    page = review_of(client, author, "da", DANISH, "Toget må køre, før dørene er lukket, jf. punkt 1.9.")
    assert "<del>ikke</del>" in page and "It cites 1.9, which does not exist." in page
    assert "The checks found nothing" not in page and "Not fully checked" not in page


def test_a_language_without_a_file_never_gets_the_all_clear(client, author, capsys):
    page = review_of(client, author, "fi", FINNISH, "Juna saa lähteä.")
    assert page.count("could not check: citations of rules, changed negations, changed obligations") == 1
    assert "The checks found nothing" not in page
    call_command("check_book", "XX", "--strict")
    assert capsys.readouterr().out.endswith("XX, edition 1: 1 warning; not fully checked.\n")
    call_command("check_book", "XX", "--format", "json")
    assert [each["code"] for each in json.loads(capsys.readouterr().out)["findings"]] == ["not_checked"]


@pytest.mark.parametrize(
    ("old", "new", "marked", "alerted"),
    [
        (
            "構内ではATS区間で25km/h以下で走る。",
            "構内ではATS区間で15km/h以下で走る。",
            ["25", "15"],
            ["25km/h", "15km/h"],
        ),
        ("駅の手前で止まる。", "駅の直前で止まる。", ["手", "直"], []),
        ("ブレーキを確かめる。", "ライトを確かめる。", ["ブレーキ", "ライト"], []),
        ("调车速度不得超过30公里。", "调车速度不得超过40公里。", ["30", "40"], ["30", "40"]),
        ("ขับไม่เกิน25กิโลเมตร", "ขับไม่เกิน15กิโลเมตร", ["25", "15"], ["25", "15"]),
        ("चालक गाड़ी रोके।", "चालक गाड़ी रोकें।", ["रोके", "रोकें"], []),
        ("सीमा २५ किमी है।", "सीमा १५ किमी है।", ["२५", "१५"], ["२५", "१५"]),
        ('סע עד 40 קמ"ש ליד ETCS.', 'סע עד 25 קמ"ש ליד ETCS.', ["40", "25"], ["40", "25"]),
        ('סע 40 קמ"ש כאן.', 'סע 40 מי"ש כאן.', ['קמ"ש', 'מי"ש'], []),
    ],
)
def test_only_what_changed_is_marked_in_any_script(old, new, marked, alerted):
    assert [words for op, words in redline(old, new) if op != "equal"] == marked
    assert f"<del>{marked[0]}</del>" in redline_html(old, new)
    assert [words for alert in alerts(old, new) for words in (alert.old, alert.new)] == alerted


def test_paragraphs_without_spaces_are_paired_by_their_letters():
    old, new = "運転士は駅の手前で汽笛を鳴らす。", "車掌が扉を閉める。\n\n運転士は橋の手前で汽笛を鳴らす。"
    assert [words for op, words in redline(old, new) if op == "delete"] == ["駅"]


def test_terms_and_dates_are_read_in_the_books_language():
    book = outline(Content("1", "definition", "Rangerleder", "Den, der leder en rangering og er ved toget."))
    assert [end - start for start, end, _ in glossary_of(book).uses("Spørg rangerlederen.")] == [13]
    assert {str(parse_date(day)) for day in ("1er mars 2027", "1. März 2027", "1 mrt 2027")} == {"2027-03-01"}
