"""References in every style of number, and which missing ones are errors."""

import pytest

from rulebook.checks.book import check_outline
from rulebook.content import Content
from rulebook.editing.renumbering import citations_renumbered
from rulebook.text.references import find_references, reference_linker
from rulebook.text.render import render_text
from tests.outlines import outline


def rule(number, text="Stop."):
    return Content(number, text=text)


def heading(number):
    return Content(number, "heading", "Sheds")


def cited(text, book, within=None):
    found = find_references(text, book, within and book.find(within))
    return [(text[each.start : each.end], each.target and each.target.content.number) for each in found]


def findings(*rules):
    return [str(finding) for finding in check_outline(outline(*rules))]


ODD = outline(*map(rule, ("REQ_4", "CR 1.1", "§ 5(2)a", "Y 4.1.1", "T2.3.4", "第一条", "第十二条", "Appendix A")))
LAW = outline(
    heading("§ 1"),
    *(("§ 1", rule(f"§ 1({count})")) for count in (1, 2, 3)),
    heading("§ 2"),
    ("§ 2", rule("§ 2(1)", "Stop.\n\n(1a) Look.")),
    ("§ 2", rule("§ 2(2)")),
    rule("§ 3"),
)
MODULES = outline(
    *(
        each
        for module in ("77.0101", "77.0102")
        for each in (
            heading(module),
            (module, heading(f"{module} 1")),
            (f"{module} 1", rule(f"{module} 1(1)")),
            (f"{module} 1", rule(f"{module} 1(2)")),
            (module, heading(f"{module} 2")),
        )
    )
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("See REQ_4. See CR 1.1. See § 5(2)a.", [("REQ_4", "REQ_4"), ("CR 1.1", "CR 1.1"), ("§ 5(2)a", "§ 5(2)a")]),
        (
            "As Y 4.1.1 and Y4.1.1 and T 2.3.4 say.",
            [("Y 4.1.1", "Y 4.1.1"), ("Y4.1.1", "Y 4.1.1"), ("T 2.3.4", "T2.3.4")],
        ),
        ("See Y 4.1.9 and see REQ_5.", [("Y 4.1.9", None), ("REQ_5", None)]),
        (
            "违反本条例第一条、第十二条和第九条的，停车。",
            [("第一条", "第一条"), ("第十二条", "第十二条"), ("第九条", None)],
        ),
        ("依照《缆车法》第一条、第九条处理。依照缆车法第九条处理。", []),
        ("The list is in appendix A, not Appendix C.", [("appendix A", "Appendix A"), ("Appendix C", None)]),
        ("See Appendix A of the maker's manual. See SUBSET-026, Appendix C.", []),
    ],
)
def test_numbers_of_any_shape_are_found(text, expected):
    assert cited(text, ODD) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Es gilt § 1 Absatz 2.", [("§ 1 Absatz 2", "§ 1(2)")]),
        ("Es gilt § 1(3) und § 1 (2).", [("§ 1(3)", "§ 1(3)"), ("§ 1 (2)", "§ 1(2)")]),
        ("Es gilt Absatz 2 Satz 1.", [("Absatz 2", "§ 2(2)")]),
        ("Subject to paragraph (2), stop.", [("paragraph (2)", "§ 2(2)")]),
        ("Es gilt § 1 Abs. 1 Satz 2 und Abs. 3.", [("§ 1 Abs. 1", "§ 1(1)"), ("Abs. 3", "§ 1(3)")]),
        ("Es gilt § 1 Abs. 1 und 3.", [("§ 1 Abs. 1", "§ 1(1)"), ("3", "§ 1(3)")]),
        ("Es gilt Absatz 7, auch § 1 Abs. 8.", [("Absatz 7", None), ("§ 1 Abs. 8", None)]),
        ("Es gilt § 3 Absatz 4, ferner gilt Absatz 1a.", [("§ 3", "§ 3")]),
        ("Es gilt § 58 Abs. 1 des Seilbahngesetzes.", []),
        ("Es gilt § 1 Absatz 1 Satz 2 und Absatz 9 der Seilbahnverordnung.", []),
        ("Es gilt § 1 Abs. 9 SeilbG.", []),
        ("Es gilt § 1 Absatz 3, § 2 Absatz 2.", [("§ 1 Absatz 3", "§ 1(3)"), ("§ 2 Absatz 2", "§ 2(2)")]),
        ("Es gilt Absatz 2 des § 1.", [("§ 1", "§ 1")]),
        ("Es gilt Teilnr. 4 Absatz 2.", []),
        ("Der Abstand ist in der Regel 10 bis 13 m.", []),
    ],
)
def test_a_paragraph_is_of_the_section_that_is_named_or_else_of_its_own(text, expected):
    assert cited(text, LAW, "§ 2(1)") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("See section 2.", "77.0102 2"),
        ("Siehe Abschnitt 1 Absatz 2.", "77.0102 1(2)"),
        ("See 1(2).", "77.0102 1(2)"),
        ("Es gilt Absatz 2.", "77.0102 1(2)"),
        ("As 77.0101 1(2) says.", "77.0101 1(2)"),
        ("Siehe Modul 77.0101 Abschn. 1 Abs. 2.", "77.0101 1(2)"),
        ("See section 2 of module 77.0101.", "77.0101 2"),
        ("See section 9.", None),
    ],
)
def test_a_citation_inside_a_module_means_that_module_unless_it_names_another(text, expected):
    assert [target for _, target in cited(text, MODULES, "77.0102 1(1)") if target != "77.0101"] == [expected]


def test_a_module_that_the_book_lacks_and_a_number_with_no_place_mean_nothing():
    assert cited("Siehe Richtlinie 88.0300 Abschnitt 2.", MODULES, "77.0102 1(1)") == []
    assert cited("Es gilt Absatz 2.", LAW) == []
    assert cited("Module 77.0101 is new. Its section 2 has moved.", MODULES, "77.0102 1(1)") == [("77.0101", "77.0101")]


def test_a_relative_citation_is_a_link_and_follows_a_renumbering():
    linker = reference_linker(LAW, lambda entry: f"/{entry.index}", LAW.find("§ 2(1)"))
    assert 'href="/6">Absatz 2</a>' in render_text("Es gilt Absatz 2.", linkers=[linker])
    book = outline(heading("§ 1"), ("§ 1", rule("§ 1(1)", "Es gilt Absatz 2.")), ("§ 1", rule("§ 1(2)")))
    [edit] = citations_renumbered(book, book.find("§ 1(2)").rule_id, "§ 1(3)")
    assert edit.content.text == "Es gilt Absatz 3."


@pytest.mark.parametrize(
    "text",
    [
        "Brakes are tested as in the document “Wagon Care” [3], in particular paragraph 2.5 and 2.6.",
        "For lighting, see chapter 4 of the Works Handbook.",
        "See section 2.5 in the Works Handbook.",
        "See the Works Handbook, section 2.5.",
        "See EN 50126 (especially clause 2.5).",
    ],
)
def test_another_documents_numbers_raise_nothing(text):
    assert findings(heading("1"), rule("1.1", text), heading("2"), rule("2.1")) == []


def test_a_missing_number_after_a_documents_name_is_a_warning_and_in_the_next_sentence_an_error():
    text = (
        "The Works Handbook has a list of lamps, which section 2.5 explains. Also see 2.6. This manual has section 2.7."
    )
    assert [line[:26] for line in findings(rule("1.1", text), rule("2.1"))] == [
        "warning: 1.1: It cites 2.5",
        "error: 1.1: It cites 2.6, ",
        "error: 1.1: It cites 2.7, ",
    ]


def test_the_other_chapters_of_a_book_are_only_noted_but_its_own_are_checked():
    assert findings(heading("5"), rule("5.1", "See 3.4.1, chapter 12 and section 5.9.")) == [
        "info: 5.1: The book cites chapters that it does not hold (3, 12). That was not checked.",
        "error: 5.1: It cites 5.9, which does not exist.",
    ]


def test_a_whole_book_that_cites_a_chapter_too_many_has_an_error_unless_it_often_does():
    assert findings(rule("1.1", "See 9.1."), rule("2.1")) == ["error: 1.1: It cites 9.1, which does not exist."]
    assert [line[:4] for line in findings(rule("1.1", "See 3.1, 3.2, 4.1 and 6.2."), rule("2.1"))] == ["info"]


@pytest.mark.parametrize(("module", "name"), [("Annex A", "Annex A"), ("Module M2", "Module M2"), ("", "Snow boards")])
def test_a_part_whose_numbers_start_again_cites_its_own_first(module, name):
    book = outline(rule("1.1"), rule("1.2"), rule("1.3"), heading(module), rule(f"{name} 1.1"), rule(f"{name} 1.2"))
    assert cited("See 1.2. See 1.3.", book, f"{name} 1.1") == [("1.2", f"{name} 1.2"), ("1.3", "1.3")]
    assert cited(f"See 1.2. See {name} 1.2.", book, "1.1") == [("1.2", "1.2"), (f"{name} 1.2", f"{name} 1.2")]
