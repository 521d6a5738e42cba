"""Which lines begin a rule is decided by the order and setting of all the numbers together."""

from itertools import combinations, pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.importing.number_paths import follows, is_first
from rulebook.importing.numbering.chain import FOLLOWS, OPENS, TURNS_BACK, best_chain
from tests.documents.files import docx, p, run, table
from tests.importing.reading import numbers, read, sketch, texts

BOLD, BOLD_ITALIC = "<w:b/>", "<w:b/><w:i/>"


def score(chain, paths, weights):
    steps = [
        FOLLOWS if a < b and follows(a, b) else 0 if a < b else TURNS_BACK for a, b in pairwise(paths[i] for i in chain)
    ]
    return sum(steps) + sum(weights[i] for i in chain) + (OPENS if chain and is_first(paths[chain[0]]) else 0)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.lists(
        st.tuples(st.lists(st.integers(1, 3), min_size=1, max_size=3).map(tuple), st.sampled_from([-4, -2, 0.5, 2])),
        max_size=7,
    )
)
def test_no_choice_of_candidates_scores_more_than_the_chain(candidates):
    paths, weights = [path for path, _ in candidates], [weight for _, weight in candidates]
    choices = (choice for size in range(len(paths) + 1) for choice in combinations(range(len(paths)), size))
    assert score(best_chain(paths, weights), paths, weights) == max(score(c, paths, weights) for c in choices)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("8.4.10.1The winch is manned.\n\n8.4.10.2It is oiled.", ["8.4.10.1", "8.4.10.2"]),
        ("1.1 Stop.\n\n1.2A train waits here.\n\n1.3 Go.", ["1.1", "1.2", "1.3"]),
        ("# K 2 Hoists\n\n## K 2.1 Chains\n\n**K 2.1.1** Oil them.", ["K 2", "K 2.1", "K 2.1.1"]),
        ("**F 1** YARDS\n\nF1.1 Walk.\n\n**F 2** SHEDS\n\nF2.1 Sweep.", ["F1", "F1.1", "F2", "F2.1"]),
        ("I. **FARES**\n\nAll pay.\n\nII. **DOGS**\n\nDogs ride free.", ["I", "II"]),
        (
            "Ⅱ－１ 点検\n\n毎朝試す。長さが\n\n# 3.5m を超える時は止まる。\n\nⅡ－２ 合図\n\n鐘を鳴らす。",
            ["Ⅱ－１", "Ⅱ－２"],
        ),
        ("第九条 停车。\n\n第十条 鸣笛。\n\n第十一条 开车。", ["第九条", "第十条", "第十一条"]),
        ("12-1 Stop.\n\n12-2 Look.\n\n10-15 wagons may pass.\n\n13-1 Go.", ["12-1", "12-2", "13-1"]),
        ("[REQ-01] Stop.\n\n[REQ-02] Go.", ["REQ-01", "REQ-02"]),
        ("§ 1. 1. Stój.\n\n2. Jedź.", ["§ 1", "§ 1.1", "§ 1.2"]),
        ("I. Yards\n\n1. Walk.\n\nII. Sheds\n\n2. Sweep.\n\n3. Lock up.", ["I", "1", "II", "2", "3"]),
        ("9. Bells\nRing.\n\n12. Flags\nWave.\n\n116. Fog\nWait.", ["9", "12", "116"]),
        ("B4.1 The force is:\n\nF =\n\n0.75\n\nIt is in tonnes.\n\nB4.2 Go.", ["B4.1", "B4.2"]),
        ("1.1 Stop.\n\n1.2 Wait.\n\n7.3 Look.\n\n1.4 Go.", ["1.1", "1.2", "7.3", "1.4"]),
        ("1.1 Stop.\n\n\\* 1.2 Wait.\n\n1.3 Go.", ["1.1", "1.2", "1.3"]),
    ],
)
def test_each_way_of_numbering_is_known(source, expected):
    assert numbers(source) == expected


def test_a_gap_is_looked_into_again():
    assert texts(read("1.1 Stop. 1.2 Wait for rule 1.3 to apply.\n\n1.3 Go.")) == {
        "1.1": "Stop.",
        "1.2": "Wait for rule 1.3 to apply.",
        "1.3": "Go.",
    }


def test_a_rule_is_found_after_a_line_with_no_full_stop():
    source = "1.1 The guard tells the driver which siding the wagons are to be left in\n1.2 Couplings\n1.2.1 Oil them."
    assert numbers(source, "book.txt") == ["1.1", "1.2", "1.2.1"]


def test_a_wrapped_reference_begins_no_rule():
    source = """
        ### § 1 Gleise

        (1) Es gibt zwei.

        ### § 2 Loren

        (1) Loren führen

        1.  eine Kette,

        1a. eine zweite Kette, wenn sie auf Gleisen nach
            § 1 Absatz 1 rollen,

        2.  eine Lampe.

        (2) Sie werden geschoben.
    """
    found = texts(read(source))
    assert list(found) == ["§ 1", "§ 1(1)", "§ 2", "§ 2(1)", "§ 2(2)"]
    assert found["§ 2(1)"].endswith("nach § 1 Absatz 1 rollen,\n2. eine Lampe.")


def test_bold_subheadings_stand_among_numbers_on_lines_of_their_own():
    body = [p("3.1.1"), p("Sweep it."), p(run("3.1.2 Sand", BOLD_ITALIC)), p("3.1.2.1"), p("Cover it.")]
    assert sketch(docx(p(run("3.1 Wagons", BOLD)), *body), "book.docx") == [
        "3.1 heading Wagons",
        "  3.1.1 clause Sweep it.",
        "  3.1.2 heading Sand",
        "    3.1.2.1 clause Cover it.",
    ]


def test_a_paragraph_keeps_its_number_in_a_heading_style():
    assert sketch("# 1 Post A\n\n## (1) Halt.\n\n(2) A white disc.") == [
        "1 heading Post A",
        "  1(1) clause Halt.",
        "  1(2) clause A white disc.",
    ]


def test_chapters_hold_sections_that_count_in_hundreds():
    source = "1. At the depot\n\n100. Tools\n\n100.1. Count them.\n\n2. On the road\n\n200. General\n\n201. Halts\n\n"
    assert sketch(source + "201.1. Wait.", "book.txt") == [
        "1 heading At the depot",
        "  100 heading Tools",
        "    100.1 clause Count them.",
        "2 heading On the road",
        "  200 heading General",
        "  201 heading Halts",
        "    201.1 clause Wait.",
    ]


def test_modules_that_start_again_lend_their_codes():
    def module(code, title):
        head = table(["Incline handbook", "Posts"], [title, p(code) + p("Page 1")])
        return head + p(run("1 First post", BOLD)) + p("(1) Slow down.") + p("(2) Whistle.")

    assert sketch(docx(module("40.0101", "Rope posts"), module("40.0102", "Fog posts")), "book.docx")[3:] == [
        "    40.0101 1(2) clause Whistle.",
        "40.0102 heading Fog posts",
        "  40.0102 1 heading First post",
        "    40.0102 1(1) clause Slow down.",
        "    40.0102 1(2) clause Whistle.",
    ]


def test_an_annex_that_starts_again_leaves_the_main_part_its_numbers():
    source = "# 1 Yards\n\n1.1 Walk.\n\n1.2 Wave.\n\n# Annex A Forms\n\n1.1 Keep them.\n\n1.2 Sign them."
    assert numbers(source) == ["1", "1.1", "1.2", "Annex A", "Annex A 1.1", "Annex A 1.2"]


def test_an_appendix_takes_the_heading_under_it_as_its_title():
    source = (
        "## 1 Yards\n\nWalk.\n\n## Appendix A\n\n### Whistles\n\nOne is stop.\n\n## Appendix B\n\n### Flags\n\nRed."
    )
    assert sketch(source)[2::2] == ["Appendix A heading Whistles", "Appendix B heading Flags"]


RULES = "# J1 Dock\n\nJ1.1 Stop at the gate.\n\nJ1.2 Never exceed 5 km/h.\n\nJ1.3 Wave.\n\nJ1.4 Whistle.\n\n"
ENTRIES = "J1.2 Lowered the speed.\n\nJ1.4 Reworded.\n\n"


@pytest.mark.parametrize(
    "source",
    [
        f"List of changes\n\n{ENTRIES}{RULES}",
        f"What is new\n\n{ENTRIES}{RULES}",
        f"{RULES}# Revision history\n\n{ENTRIES}",
        f"# Changelog\n\n| J1.2 | 2.0 | Lowered the speed. |\n\n{RULES}",
    ],
)
def test_a_list_of_changes_takes_no_rules_number(source):
    manuscript = read(source)
    assert numbers(source) == ["J1", "J1.1", "J1.2", "J1.3", "J1.4"]
    assert texts(manuscript)["J1.2"] == "Never exceed 5 km/h."
    assert "Lowered the speed." in texts(manuscript)[""]


def test_a_serial_number_at_the_top_of_a_page_is_no_page_number():
    assert numbers("4410\n\nStop.\n\f1207\n\nWait.\n\n3318\n\nGo.", "book.txt") == ["4410", "1207", "3318"]


def test_chinese_articles_stand_under_their_chapters():
    source = "## 第一章 出发\n\n第一条 司机检查车灯。\n\n## 第二章 停车\n\n第二条 车长关门。"
    assert sketch(source)[1:] == ["  第一条 clause 司机检查车灯。", "第二章 heading 停车", "  第二条 clause 车长关门。"]
    assert read(source).book["language"] == "zh"
    assert read("第一条 運転士はブレーキをためす。").book["language"] == "ja"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("7. Stop.\n\n7A. Wait.\n\n8. Go.", ["7", "7A", "8"]),
        ("**§ 3.** Stands.\n\n**§ 3 a.** Vent.\n\n**§ 4.** Kør.", ["§ 3", "§ 3 a", "§ 4"]),
        ("# Article 1er - Objet\n\nLisez.\n\n# Article 2 - Voie\n\nRoulez.", ["Article 1er", "Article 2"]),
        ("**1.** Stop.\n\n**2.**—(1) Wait.\n\n(2) Look.\n\n**3.** Go.", ["1", "2", "2(1)", "2(2)", "3"]),
        (
            "3.01 Stop.\n\nS.R. 3.01.1 Wait.\n\nS.R. 3.01.2 Look.\n\n3.02 Go.",
            ["3.01", "S.R. 3.01.1", "S.R. 3.01.2", "3.02"],
        ),
        ("# Art. 1\n\n# Campo\n\n1. Vale.\n\n2. Resta.", ["Art. 1", "Art. 1.1", "Art. 1.2"]),
        (
            "K 40.1 Yards\n\n1 Scope\n\n1.1 Walk.\n\nK 40.3 Sheds\n\n1 Scope\n\n1.1 Sweep.",
            ["K 40.1", "K 40.1 1", "K 40.1 1.1", "K 40.3", "K 40.3 1", "K 40.3 1.1"],
        ),
    ],
)
def test_inserted_and_subsidiary_rules_and_coded_modules_are_known(source, expected):
    assert numbers(source) == expected


@pytest.mark.parametrize(
    "lines",
    [
        "2-1 Goods train\n\n2-2 Light engine\n\n2-3 Snow plough",
        "06.00 Unlock the frame\n\n06.15 Test the bells",
        "300 m from the quay side\n\n1 in 80 from the old mill\n\n1 in 90 from the new one",
        "**A. Guards**\n\n1. Wave.\n2. Board.\n\n**B. Porters**\n\n1. Carry.\n2. The porter must sweep.",
    ],
)
def test_what_a_rule_lists_stays_in_it_line_by_line(lines):
    found = texts(read(f"1.1 Walk.\n\n1.2 Note these:\n\n{lines}\n\n1.3 Go.\n\n2.1 Stop."))
    assert found == {"1.1": "Walk.", "1.2": f"Note these:\n\n{lines}", "1.3": "Go.", "2.1": "Stop."}


def test_plain_text_keeps_its_figures_as_typed():
    assert texts(read("2.1 Geprüft wird am\n\n1. Mai und am\n\n1. Juli.", "book.txt"))["2.1"].endswith("1. Juli.")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("1. Yards.\n\n1.1 Walk.\n\n2. FOG.\n\nWait.\n\n3. SNOW.\n\nDig.", ["1", "1.1", "2", "3"]),
        (
            "Chapter 1. Yards\n\nWalk.\n\nChapter 2. Sheds\n\n2.1. Doors\n\nShut them.",
            ["Chapter 1", "Chapter 2", "2.1"],
        ),
        ("13. § Állj.\n\n13/A. § Várj.\n\n14. § Indulj.", ["13. §", "13/A. §", "14. §"]),
        ("8.1 Stop.\n\n*8.2 Wait.\n\n▲8.3 Look.\n\n8.4 Go.", ["8.1", "8.2", "8.3", "8.4"]),
    ],
)
def test_last_chapters_lone_sections_and_marked_numbers_are_known(source, expected):
    assert numbers(source) == expected
