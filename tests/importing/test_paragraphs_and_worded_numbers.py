"""Numbers that are words, paragraphs with marks of their own, lettered rules, and letters after the last module."""

from datetime import date

import pytest

from rulebook.importing.books import no_progress
from rulebook.importing.profiles.as_yaml import profile_from_yaml
from rulebook.importing.sources import read_source
from rulebook.refusals import Refused
from tests.documents.files import docx, p, table
from tests.importing.reading import as_bytes, numbers, read, sketch, texts


def paragraphs(*lines):
    return "\n\n".join(lines)


def causes(source, filename="book.txt"):
    return [(rule.content.number, doubt.cause) for rule in read(source, filename).rules for doubt in rule.doubts]


def with_profile(source, profile):
    return read_source(as_bytes(source), "book.txt", date(2026, 1, 1), None, no_progress, profile_from_yaml(profile))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("CHAPTER ONE", "CHAPTER TWO"),
        ("PARTE PRIMA", "PARTE SECONDA"),
        ("Erster Abschnitt", "Zweiter Abschnitt"),
        ("1. Abschnitt", "2. Abschnitt"),
        ("Titre premier", "Titre II"),
    ],
)
def test_a_division_may_be_numbered_in_words(first, second):
    source = paragraphs(first, "Ropes", "§ 1 Coil the rope.", second, "Gates", "§ 2 Shut the gate.")
    assert sketch(source, "book.txt") == [
        f"{first} heading Ropes",
        "  § 1 clause Coil the rope.",
        f"{second} heading Gates",
        "  § 2 clause Shut the gate.",
    ]


@pytest.mark.parametrize("line", ["Second Section Signals", "Section two is closed at night.", "2. Teil der Strecke"])
def test_words_that_only_sound_like_a_division_are_none(line):
    assert numbers(paragraphs("1.1 Coil the rope.", line, "1.2 Shut the gate."), "book.txt") == ["1.1", "1.2"]


DANISH = paragraphs(
    "§ 1. Porten holdes lukket.",
    "Stk. 2. Nøglen hænger i boden, jf. stk. 3.",
    "Stk. 3. Boden låses om natten.",
    "§ 2. Tovet efterses hver dag.",
    "Stk. 2. Et slidt tov kasseres.",
)


def test_a_danish_section_is_its_own_first_paragraph():
    assert sketch(DANISH, "book.txt") == [
        "§ 1 clause Porten holdes lukket.",
        "  § 1 Stk. 2 clause Nøglen hænger i boden, jf. stk. 3.",
        "  § 1 Stk. 3 clause Boden låses om natten.",
        "§ 2 clause Tovet efterses hver dag.",
        "  § 2 Stk. 2 clause Et slidt tov kasseres.",
    ]
    assert causes(DANISH) == []


def test_the_author_may_keep_paragraphs_in_their_section():
    assert list(texts(with_profile(DANISH, "numbering: [§ 1]"))) == ["§ 1", "§ 2"]


def test_a_japanese_article_counts_on_from_its_second_paragraph():
    source = paragraphs(
        "第1条 門は閉めておく。", "２ 鍵は詰所に置く。", "３ 詰所は夜間施錠する。", "第2条 綱は毎日調べる。"
    )
    assert numbers(source, "book.txt") == ["第1条", "第1条 ２", "第1条 ３", "第2条"]


def test_an_amount_under_an_article_is_no_paragraph():
    source = paragraphs("§ 1 Am Berg gilt eine Grenze.", "2 Wagen sind das Höchste.", "§ 2 Das Tor bleibt zu.")
    assert numbers(source, "book.txt") == ["§ 1", "§ 2"]


def test_signs_that_start_again_under_each_article_are_its_paragraphs():
    source = paragraphs(
        "Art. 1º O portão fica fechado.",
        "§ 1º A chave fica na guarita.",
        "§ 2º A guarita fica trancada.",
        "Art. 2º O cabo é examinado.",
        "§ 1º Um cabo gasto é trocado.",
    )
    assert numbers(source, "book.txt") == ["Art. 1º", "Art. 1º § 1º", "Art. 1º § 2º", "Art. 2º", "Art. 2º § 1º"]
    assert causes(source) == []


LETTERED = paragraphs(
    "§ 7.1 Ropes",
    "(a) A rope must be changed when:",
    "(1) It is frayed; or",
    "(2) It is ten years old.",
    "(b) The old rope must be cut up.",
    "§ 7.2 Gates",
    "A gate must be shut when:",
    "(a) A wagon is moving; or",
    "(b) It is dark.",
)


def test_lettered_paragraphs_stay_in_their_rule_with_one_doubt():
    assert numbers(LETTERED, "book.txt") == ["§ 7.1", "§ 7.2"]
    assert [cause for _, cause in causes(LETTERED)] == ["paragraphs"]


def test_the_profile_makes_rules_of_lettered_paragraphs_and_a_list_stays_a_list():
    manuscript = with_profile(LETTERED, "numbering: [§ 7.1, {like: (a), within: § 7.1}]")
    assert [number for number in texts(manuscript) if number] == ["§ 7.1", "§ 7.1(a)", "§ 7.1(b)", "§ 7.2"]
    assert texts(manuscript)["§ 7.1(a)"].endswith("(2) It is ten years old.")
    assert not any(rule.doubts for rule in manuscript.rules)


def test_the_profile_makes_rules_of_capital_letters():
    source = paragraphs("6.1 Ropes", "A. Look at the rope daily.", "B. Cut up an old one.", "6.2 Gates", "Shut them.")
    found = texts(with_profile(source, "numbering: ['6.1', {like: A., within: '6.1'}]"))
    assert (found["6.1 A"], found["6.1 B"]) == ("Look at the rope daily.", "Cut up an old one.")


def test_lettered_sentences_under_a_heading_of_their_own_are_rules():
    source = paragraphs(
        "Quarry line",
        "GENERAL RULES",
        *(f"{letter}. Staff must keep rule {letter.lower()} in mind." for letter in "ABCDEFGHIJKL"),
        "SIGNALS",
        "1. A red flag means stop.",
        "2. A green flag means go.",
    )
    assert numbers(source, "book.txt") == [*"ABCDEFGHIJKL", "1", "2"]
    assert [rule.depth for rule in read(source, "book.txt").rules] == [0, *[1] * 12, 0, 1, 1]


def test_lettered_sentences_inside_a_rule_are_a_list():
    source = paragraphs("1.1 Do this each day.", "A. Oil it.", "B. Wipe it.", "C. Shut it.", "1.2 Go home.")
    assert numbers(source, "book.txt") == ["1.1", "1.2"]


def test_a_gap_is_named_with_the_books_own_noughts():
    source = paragraphs("Rule 2-01 Oil it.", "Rule 2-02 Wipe it.", "Rule 2-04 Shut it.")
    assert [doubt.offer for rule in read(source, "book.txt").rules for doubt in rule.doubts] == ["Rule 2-03"]


def modules(*after):
    def module(code, title):
        head = table([p(title), p(code)], [p("Bergbahn"), p("Seite 1")])
        return head, p("1 Seile", style="Heading1"), p("Das Seil wird geprüft."), p("2 Tore", style="Heading1")

    shut = p("Das Tor bleibt zu.")
    return docx(*module("77.0101", "Fahren"), shut, *module("77.0102", "Rangieren"), shut, *after)


LETTER = p("Bergbahn, Am Hang"), p("Neuausgabe der Richtlinie"), p("Sehr geehrte Damen und Herren,")


def test_a_letter_after_the_last_module_is_no_part_of_it():
    source = modules(*LETTER, p("Bitte tauschen Sie die Seiten aus."), p("Abschnitt 1 Seile"), p("Er ist neu."))
    *_, last, letter, words = read(source, "book.docx").rules
    assert (last.parent.content.number, last.content.text) == ("77.0102 2", "Das Tor bleibt zu.")
    assert (letter.content.title, letter.depth, letter.doubts[0].cause) == ("Neuausgabe der Richtlinie", 0, "heading")
    assert words.content.text.startswith("Bergbahn, Am Hang\n\nSehr geehrte")


def test_a_module_may_show_a_model_letter_and_go_on():
    source = modules(*LETTER, p("Das Tor ist defekt."), p("3 Lampen", style="Heading1"), p("Die Lampe brennt."))
    assert numbers(source, "book.docx")[-1] == "77.0102 3"


@pytest.mark.parametrize("spelling", ["{number} Stop here.", "{marks} {number} Stopping"])
def test_an_outline_is_as_deep_as_its_numbers_or_is_refused(spelling):
    def outline(depth):
        return paragraphs(*(spelling.format(number=".".join("1" * n), marks="#" * n) for n in range(2, depth + 2)))

    deepest = read(outline(12)).rules[-1]
    assert deepest.content.number.count(".") == 12
    with pytest.raises(Refused, match=r"Line \d+: This is nested more than 12 deep"):
        read(outline(14))


def test_points_that_start_again_take_the_number_of_their_own_article():
    source = paragraphs(
        *("AFSNIT 1 PORTE", "§ 1. Porte", "1. Lukning", "1.1. Porten lukkes.", "1.2. Nøglen gemmes."),
        *("§ 2. Tove", "1. Eftersyn", "1.1. Tovet efterses.", "2. Kassation", "2.1. Et slidt tov kasseres."),
    )
    assert numbers(source, "book.txt") == [
        *("AFSNIT 1", "§ 1", "§ 1 1", "§ 1 1.1", "§ 1 1.2"),
        *("§ 2", "§ 2 1", "§ 2 1.1", "§ 2 2", "§ 2 2.1"),
    ]


def test_an_annex_may_say_what_it_is_an_annex_to():
    source = paragraphs("1.1 Oil it.", "1.2 Wipe it.", "Annex 1 to the rules", "1.1 Paint it.", "1.2 Dry it.")
    assert numbers(source, "book.txt") == ["1.1", "1.2", "Annex 1", "Annex 1 1.1", "Annex 1 1.2"]


def test_counted_titles_of_an_unknown_kind_are_doubted_but_examples_are_not():
    def book(word):
        return paragraphs(
            "1.1 Oil it.", "1.2 Wipe it.", f"{word} 1 - Gates", "Shut them.", f"{word} 2 - Ropes", "Coil."
        )

    assert causes(book("Leaflet")) == [("1.2", "number_inside")]
    assert causes(book("Example")) == []


def test_a_role_that_the_book_has_established_holds_whoever_the_text_begins_with():
    rules = [f"1.{n} **{'Driver' if n % 2 else 'Signaller'}** You must look at gate {n}." for n in range(1, 25)]
    last = read(paragraphs(*rules, "1.25 **Signaller** The driver must be told.")).rules[-1]
    assert (last.content.roles, [doubt.cause for doubt in last.doubts]) == (("Signaller",), ["role"])
