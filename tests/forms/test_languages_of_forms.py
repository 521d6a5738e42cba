import json
from datetime import date

import pytest
from django.utils import timezone, translation

from forms.catalogue import every_form, find_form
from forms.engine.checking import check
from forms.engine.reasons import ANSWERS, REASONS, TOPICS
from forms.engine.speech import dictation
from forms.languages import builtin_wordings, choose_language
from forms.loading import add_definition, load_builtin_definitions
from forms.models import IssuedForm
from forms.paper.sheets import issued_sheet
from forms.shipped import example_source
from forms.tailoring import adapt_form
from forms.wording import change_wording
from rulebook.refusals import Refused
from tests.forms.examples import EXAMPLES

CODES = [*(f"oi-{number}" for number in range(1, 10)), "backwards-movement"]
LONG_AGO = date(2020, 1, 1)


def form(code):
    return find_form(code, by=None).form


def test_every_instruction_goes_through_all_four_languages_and_does_the_same_in_each(post):
    def meaning(code):
        return form(code).constraints, form(code).conduct, check(form(code), EXAMPLES[code], "draft").accepted()

    before = {code: (dict(form(code).wording), meaning(code)) for code in CODES}
    for language in ("it", "da", "de"):
        choose_language(CODES, language, LONG_AGO, by=None)
        for code, (wording, meant) in before.items():
            assert (form(code).language, meaning(code)) == (language, meant)
            assert set(form(code).wording.values()) & set(wording.values()) <= {"No"}
            assert find_form(code, by=None).has_builtin_wording
    choose_language(CODES, "en", LONG_AGO, by=None)
    assert {code: (dict(form(code).wording), meaning(code)) for code in CODES} == before


def test_no_two_texts_share_a_translation():
    tables = [table for table in builtin_wordings().values() if table]
    assert [len(set(table.values())) for table in tables] == [len(tables[0])] * 3


def test_a_danish_form_is_dictated_and_printed_in_danish_and_an_earlier_one_stays(issue):
    earlier = issue("oi-3", {"A": "900"})
    choose_language(["oi-3", "oi-5"], "da", timezone.localdate(), by=None)
    assert load_builtin_definitions() == 0
    data = {"A": "Ø72", "C": "Nord", "x.41": True, "x.42": "40 km/t", "x.43": "Aktuel"}
    with translation.override("de"):
        values = check(form("oi-5"), data, "draft", {"post": "Nord"}).accepted()
        spoken = [line.spoken for line in dictation(form("oi-5"), values)]
        sheet = issued_sheet(issue("oi-3"))
    assert values["x.43"] == "current"
    assert spoken[0] == "Tog- eller rangernummer: Ødis syv to"
    assert spoken[-2:] == ["Kør højst fire nul km/t.", "Dette gælder ved eller fra aktuel"]
    assert (sheet.form.title, sheet.mark) == ("Operationel instruks 3", "IKKE GENTAGET")
    assert IssuedForm.objects.get(pk=earlier.pk).title == "Operational Instruction 3"


def test_an_m40_has_no_english_on_it(issue):
    sheet = issued_sheet(issue("m40-telec-1"))
    assert (sheet.mark, "Built-in" in sheet.phrases["builtin"]) == ("NON RILETTO", False)


def test_hidden_fields_a_new_number_and_another_header_are_kept(post):
    add_definition(example_source(), LONG_AGO, by=None)
    adapt_form("backwards-movement", LONG_AGO, by=None, hide=["x.95"], number="25")
    choose_language(["oi-1", "backwards-movement"], "de", LONG_AGO, by=None)
    assert form("oi-1").wording["label.D"] == "Gleis, an einem km mit mehreren Gleisen"
    assert (form("backwards-movement").code_of("21.31"), "x.95" in form("backwards-movement").owners) == (
        "25.31",
        False,
    )
    adapt_form("oi-1", LONG_AGO, by=None, hide=["x.25"])
    assert (form("oi-1").title, "x.25" in form("oi-1").owners) == ("Betrieblicher Befehl 1", False)


def test_approved_wording_stays_unless_it_is_set_aside(post):
    change_wording("oi-3", {"3.15": "Luk ned."}, LONG_AGO, by=None)
    choose_language(["oi-3"], "da", LONG_AGO, by=None)
    assert form("oi-3").wording["3.15"] == "Luk ned."
    choose_language(["oi-3"], "it", LONG_AGO, by=None, drop_approved=True)
    assert form("oi-3").wording["3.15"] == "Terminate la missione."


def test_a_form_with_a_text_of_the_operators_is_never_half_translated(post):
    add_definition(example_source().replace("Proceed in SH.", "Shunt on."), LONG_AGO, by=None)
    with pytest.raises(Refused, match="no translation of “Shunt on"):
        choose_language(["oi-2", "oi-1"], "da", LONG_AGO, by=None)
    assert form("oi-2").language == "en"


def test_the_administrator_picks_the_language_on_a_page(post, administrator, client):
    client.force_login(administrator)
    sent = {"form": ["oi-3"], "language": "it", "valid_from": "2020-01-01"}
    assert "Istruzione operativa 3" in client.post("/forms/languages", sent, follow=True).text
    for wrong, problem in (
        ({}, "already"),
        ({"form": []}, "at least one"),
        ({"form": "m40", "language": "da"}, "M.40"),
    ):
        assert problem in client.post("/forms/languages", sent | wrong).context["problem"]


def test_all_that_our_definitions_say_to_the_issuer_is_marked_for_translation(post):
    said = set()
    for version in every_form(by=None):
        content = json.loads(version.definition.content)
        said |= {each.get("because") for each in content["constraints"]}
        said |= {each.get(key) for each in content.get("settles", ()) for key in ("topic", "as")}
    assert said - {None, "SH", "SR"} == {*REASONS, *TOPICS, *ANSWERS}
