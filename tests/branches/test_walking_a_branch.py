import random
from io import BytesIO

import pytest
from lxml import html
from pypdf import PdfReader

from procedures.models import Mark
from procedures.swimlane import Exit, Step, draw_swimlane
from procedures.walking import answer_step, end_walk, mark_step, progress_of, start_walk
from rulebook.refusals import Refused
from tests.books import rule_id
from tests.branches.procedure import publish_steps

STEPS = [
    "Look at the screen. If the points are locked, go to step 105; otherwise go to step 102.",
    "Clamp the points.",
    "If the clamp slips, go back to step 102; otherwise log it.",
    "Pass at walking pace. The procedure ends.",
    "Pass at line speed.",
]
YES, NO = 0, 1


class Walker:
    def __init__(self, edition, user):
        self.edition, self.user = edition, user
        self.walk = start_walk(edition, rule_id(edition, "100"), "", by=user)

    def press(self, number, what="done"):
        act = mark_step if isinstance(what, str) else answer_step
        act(self.walk, rule_id(self.edition, str(number)), what, by=self.user, seen=progress_of(self.walk).place)
        return [int(step.content.number) for step in progress_of(self.walk).unmarked]


@pytest.fixture
def walker(db, signaller, client):
    client.force_login(signaller)
    return Walker(publish_steps(*STEPS), signaller)


def words(client, address, path):
    return [" ".join(each.text_content().split()) for each in html.fromstring(client.get(address).text).xpath(path)]


def test_the_page_asks_the_question_and_the_log_keeps_the_answer_and_the_skipped_steps(walker, client):
    url = walker.walk.get_absolute_url()
    assert words(client, url, "//*[@aria-current='step']//*[self::legend or self::button]") == [
        "If the points are locked",
        "Yes → go to step 105",
        "No → go to step 102",
    ]
    client.post(url, {"place": 0, "step": rule_id(walker.edition, "101"), "way": YES})
    assert walker.press(105) == []
    end_walk(walker.walk, by=walker.user)
    assert walker.walk.state == "completed"
    assert words(client, url, "//*[@class='turn']/dd") == [
        "If the points are locked",
        "Yes",
        "go to step 105",
        "102, 103, 104",
    ]
    paper = " ".join(PdfReader(BytesIO(client.get(f"{url}log.pdf").content)).pages[0].extract_text().split())
    assert "If the points are locked Yes go to step 105 102, 103, 104" in paper


def test_a_way_back_opens_its_steps_again_and_an_end_skips_the_rest(walker, client):
    walker.press(101, NO)
    walker.press(102)
    assert walker.press(103, YES) == [102, 103, 104, 105]
    walker.press(102)
    walker.press(103, NO)
    assert walker.press(104) == []
    end_walk(walker.walk, by=walker.user)
    assert words(client, walker.walk.get_absolute_url(), "//*[@class='turn']")[1:] == [
        "QuestionIf the clamp slips AnswerYes Thengo to step 102 Open again 102, 103",
        "QuestionIf the clamp slips AnswerNo Thengo to step 104",
        "Thenthe procedure ends Skipped 105",
    ]


def test_a_slip_is_taken_back_whichever_way_it_led(walker):
    walker.press(101, YES)
    assert walker.press(101, "reopened") == [101, 102, 103, 104, 105]
    walker.press(101, NO)
    walker.press(102)
    walker.press(103, YES)
    assert walker.press(103, "reopened") == [103, 104, 105]


def test_a_double_tap_is_one_answer_even_on_a_way_back(walker):
    walker.press(101, NO)
    walker.press(101, NO)
    seen, step = progress_of(walker.walk).place, rule_id(walker.edition, "103")
    answer_step(walker.walk, step, YES, by=walker.user, seen=seen)
    with pytest.raises(Refused, match="already moved"):
        answer_step(walker.walk, step, YES, by=walker.user, seen=seen)
    assert walker.walk.marks.count() == 2


def test_answers_can_never_disagree(walker):
    with pytest.raises(Refused, match="Mark step 101 first"):
        walker.press(104)
    walker.press(101, YES)
    for press in ((102, "done"), (101, NO)):
        with pytest.raises(Refused, match="Step 101 has led another way"):
            walker.press(*press)
    walker.press(101, "reopened")
    walker.press(101, NO)
    walker.press(103, NO)
    with pytest.raises(Refused, match="Take back the mark of step 103 first"):
        walker.press(101, "reopened")


@pytest.mark.parametrize("press", [(101, 2), (102, 0), (104, 0)])
def test_an_answer_that_the_step_does_not_have_is_refused(walker, press):
    with pytest.raises(Refused, match="no such answer"):
        walker.press(*press)


def test_a_log_from_before_there_were_answers_reads_as_it_was_kept(walker, client):
    for number in ("101", "104"):
        step_id = rule_id(walker.edition, number)
        Mark.objects.create(walk=walker.walk, action="done", step_id=step_id, at=walker.walk.started_at)
    assert client.get(walker.walk.get_absolute_url()).status_code == 200
    end_walk(walker.walk, "Enough.", by=walker.user)
    assert words(client, walker.walk.get_absolute_url(), "//main//*[contains(@class, 'notice')]") == [
        "Steps not marked: 102, 103, 105"
    ]


def test_an_unclear_step_is_drawn_and_walked_as_a_plain_one_and_both_say_so(db, signaller, client):
    client.force_login(signaller)
    walker = Walker(publish_steps("At night go to step 103.", "The procedure ends.", "Leave."), signaller)
    page = client.get("/books/BR/procedures/100").text
    assert ("Step 101 may send you to another step" in page, 'class="asked' in page) == (True, False)
    assert "skips nothing for you" in client.get(walker.walk.get_absolute_url()).text
    assert walker.press(101) == [102, 103]
    assert walker.press(102, "not_applicable") == [103]


def test_the_diagram_draws_each_question_with_its_ways(walker, client):
    address = "/books/BR/procedures/100"
    assert words(client, address, "//*[@class='asked']/title") == ["If the points are locked", "If the clamp slips"]
    assert words(client, address, "//*[@class='answer']") == ["Yes ↓105", "No", "Yes ↑102", "No: log it", ""]
    assert words(client, address, "//svg//*[@class='end']") == ["End"]


def test_a_jump_is_drawn_through_every_sheet_that_it_crosses():
    steps = [Step(str(n), "W" * 90, "", [], exits=[Exit("", 0)] if n == 39 else []) for n in range(40)]
    first, *between, last = draw_swimlane(steps, "Everyone")
    assert [sheet.jumps for sheet in between] == [[f"M321 {sheet.height}V0"] for sheet in between] != []
    assert (last.jumps[0].endswith("H321V0"), first.jumps[0].startswith(f"M321 {first.height}V")) == (True, True)


@pytest.mark.parametrize("seed", range(3))
def test_the_next_step_is_always_the_one_that_the_words_lead_to(db, signaller, seed):
    chance = random.Random(seed)
    places = [*range(101, 109), None]
    ways = {n: chance.sample(places, chance.choice([0, 0, 1, 2, 2])) for n in range(101, 109)}
    said = {n: [f"go to step {to}" if to else "the procedure ends" for to in each] for n, each in ways.items()}
    shapes = ["Wait.", "Then {}.", "If it is wet, {}; otherwise {}."]
    walker = Walker(publish_steps(*(shapes[len(each)].format(*each) for each in said.values())), signaller)
    at = 101
    for _ in range(20):
        way = chance.randrange(2) if len(ways[at]) == 2 else 0
        unmarked = walker.press(at, way if len(ways[at]) == 2 else "done")
        at = ways[at][way] if ways[at] else places[places.index(at) + 1]
        assert unmarked[:1] == ([at] if at else [])
        if not at:
            break
