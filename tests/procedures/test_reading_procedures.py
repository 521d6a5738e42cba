from datetime import date

import pytest
from lxml import html

from procedures.swimlane import Onward, Step, draw_swimlane
from rulebook.content import Local
from tests.books import draft, publish, rule_id

DRIVER, SIGNALLER = ("Driver", "1"), ("Signaller", "2")


@pytest.fixture
def read(client, driver, yard):
    client.force_login(driver)
    return lambda address: html.fromstring(client.get(f"/books/YD/procedures/{address}").content)


def words(page, path):
    return [" ".join(element.text_content().split()) for element in page.xpath(path)]


def test_the_index_sets_apart_procedures_in_which_the_role_has_no_step(read):
    page = read("")
    assert words(page, "//main/ul//a") == ["Passing a marker", "Still to be written"]
    assert words(page, "//details[@class='other-procedures']//a") == ["Clamping points"]
    assert words(page, "//main/ul//*[@class='count']") == ["1 of 3 steps", "0 steps"]


def test_own_steps_stand_out_and_the_others_fold_with_their_whole_text(read):
    page = read("100")
    assert words(page, "//*[@class='own']//*[@class='text']") == ["Call the signal box."]
    assert words(page, "//details/summary/*[@class='who']") == ["103 Signaller", "104 Signaller"]
    assert words(page, "//details//*[@class='text']")[1] == "Dictate Operational Instruction 1."
    assert read("100?role=all").xpath("//details[@class='fold']") == []


def test_a_step_with_a_local_instruction_for_the_reader_is_not_folded(read, yard):
    local = Local("YD", "104", (), date(2020, 1, 1))
    publish(yard.book, "2021-01-01", {"L1": {"text": "Use the blue pad.", "roles": ("Driver",), "local": local}})
    page = read("100")
    assert words(page, "//details/summary/*[@class='who']") == ["103 Signaller"]
    assert words(page, "//*[@class='local']/*[@class='text']") == ["Use the blue pad."]


def test_the_diagram_has_a_lane_a_role_and_links_calls_and_forms(read):
    page = read("100?edition=1")
    assert words(page, "//svg/g[contains(@class, 'lane')]") == ["Driver", "Signaller"]
    assert page.xpath("//svg/a[contains(@class, 'onward')]/@href") == [
        "/books/YD/procedures/200?edition=1",
        "/forms/oi-1/",
    ]


def test_calls_are_listed_both_ways_and_a_missing_procedure_is_named(read):
    assert words(read("100"), "//section[h2='Calls']//li") == [
        "Clamping points at 103",
        "Failures - Towing a train Not in this edition at 103",
    ]
    assert words(read("200"), "//section[h2='Called from']//li")[0] == "100 Passing a marker at 103"


def test_a_deleted_procedure_is_no_longer_offered(read, yard):
    publish(yard.book, "2021-01-01", {"200": None})
    assert read("100").xpath("//svg/a[contains(@class, 'call')]") == []
    assert "Clamping points" not in read("?role=all").text_content()


def test_markup_in_a_step_stays_text_in_the_diagram(read, yard):
    publish(yard.book, "2021-01-01", {"102": "</text><script>x</script>"})
    assert read("100").xpath("//main//script") == []


def test_the_address_of_a_step_leads_to_its_procedure(read, client, yard):
    assert client.get("/books/YD/procedures/104").url == f"/books/YD/procedures/100#r{rule_id(yard, '104')}"
    assert client.get("/books/YD/procedures/1").url == "/books/YD/rules/1"
    assert client.get("/books/YD/procedures/999").status_code == 404


def test_drafts_and_private_books_are_not_shown(read, client, yard):
    draft(yard.book, "2099-01-01", {"102": "Secret."}, label="next")
    assert client.get("/books/YD/procedures/100?edition=next").status_code == 404
    client.logout()
    assert client.get("/books/YD/procedures/").url.startswith("/accounts/login/")


def test_a_shared_step_is_drawn_in_each_lane_and_everyones_spans_them():
    [sheet] = draw_swimlane([Step("1", "Talk.", "", [DRIVER, SIGNALLER]), Step("2", "Wait.", "", [])], "Everyone")
    shared, everyones = sheet.nodes
    assert (shared.box.x, [box.x for _, box in shared.partners]) == (3, [167])
    assert (everyones.box.x, everyones.box.width) == (3, 322)


def test_text_cut_short_ends_in_an_ellipsis():
    [sheet] = draw_swimlane([Step("1", "Wait here. " * 50, "", [DRIVER])], "Everyone")
    assert [line[-1] for line, _ in sheet.nodes[0].box.lines][-1] == "…"


def test_a_long_diagram_is_cut_into_parts_that_fit_a_page():
    steps = [Step(str(n), "W" * 90, "", [DRIVER], [Onward("form", "A form", "/")]) for n in range(40)]
    sheets = draw_swimlane(steps, "Everyone")
    assert [node.step for sheet in sheets for node in sheet.nodes] == steps
    assert max(sheet.height for sheet in sheets) < 960
