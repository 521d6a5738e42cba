import pytest
from django.core.exceptions import PermissionDenied

from rulebook.editing.doubts import doubts_in, reopen_doubt, settle_doubts, sources_of
from rulebook.editing.drafts import discard_draft, start_draft
from rulebook.editing.splitting import split_rule
from rulebook.editions import outline_of
from rulebook.importing.blocks import Doubt
from rulebook.importing.books import HasDoubts, save_manuscript
from rulebook.models import Book
from rulebook.proofing.offers import take_number, take_roles
from rulebook.publishing import publish_without_review
from rulebook.refusals import Refused
from tests.books import amend, rule_id
from tests.editing.test_reshaping import at, join, seen
from tests.proofing.drafts import INSIDE, ROLE, RULES, doubted, keys, manuscript, open_doubts

pytestmark = pytest.mark.django_db
ALL = [("1.1", "number_inside"), ("1.1", "table"), ("1.3", "likely_role"), ("1.4", "likely_role")]
NEXT = RULES | {"1.5": ("Lock the gate.",)}


def published_with_roles_settled(author):
    edition = doubted(valid_from=Book().today())
    settle_doubts(edition, keys(edition, "likely_role"), by=author)
    publish_without_review(edition)
    return edition


def test_a_doubt_stays_until_someone_settles_it_by_name(author, approver):
    edition = doubted()
    amend(edition, {"1.1": "Quite other words."})
    assert open_doubts(edition) == ALL
    with pytest.raises(PermissionDenied):
        settle_doubts(edition, keys(edition, "table"), by=approver)
    assert settle_doubts(edition, keys(edition, "likely_role"), by=author) == 2
    assert settle_doubts(edition, keys(edition, "likely_role"), by=None) == 0
    settled = doubts_in(edition)[keys(edition, "likely_role")[0]]
    assert (open_doubts(edition), settled.settled_by, bool(settled.settled_at)) == (ALL[:2], author, True)
    reopen_doubt(edition, settled.key, by=author)
    assert open_doubts(edition) == ALL[:3]


def test_the_next_edition_keeps_what_is_open_and_does_not_ask_what_was_settled(author):
    published_with_roles_settled(author)
    assert open_doubts(doubted(NEXT)) == ALL[:2]


def test_a_doubt_that_the_next_file_does_not_raise_stays_on_an_unchanged_rule(author):
    published_with_roles_settled(author)
    assert open_doubts(doubted({number: (text,) for number, (text, *_) in NEXT.items()})) == ALL[:2]


def test_a_settled_doubt_is_asked_again_when_its_rule_has_other_words(author):
    published_with_roles_settled(author)
    assert open_doubts(doubted(RULES | {"1.3": ("Pilot: Ride in the cab.", ROLE)})) == ALL[:3]


def test_an_answer_holds_on_another_page_but_not_for_another_question(author):
    def gap(message):
        return NEXT | {"1.5": ("Lock the gate.", Doubt("gap", "page 4", message))}

    first = doubted(gap("1.4a is missing after page 3."), valid_from=Book().today())
    settle_doubts(first, keys(first, "gap"), by=author)
    publish_without_review(first)
    assert open_doubts(doubted(gap("1.4a is missing after page 9."), label="2")) == ALL
    assert open_doubts(doubted(gap("1.4a and 1.4b are missing after page 3."), label="3")) == [*ALL, ("1.5", "gap")]


def test_only_a_file_that_was_checked_ends_the_doubts_of_a_rule_that_it_replaces(author):
    published_with_roles_settled(author)
    replaced = RULES | {"1.1": ("Stop at the gate.",)}
    stated = manuscript(replaced)
    stated.source = []
    assert open_doubts(save_manuscript(stated, "quarry.json", code="Q", by=None).edition) == ALL[:2]
    assert open_doubts(doubted(replaced)) == []


def test_what_a_discarded_draft_settled_is_open_again(author):
    first = published_with_roles_settled(author)
    with pytest.raises(Refused, match="is published"):
        settle_doubts(first, keys(first, "table"), by=author)
    second = start_draft(first.book, "2", by=author)
    settle_doubts(second, keys(second, "table"), by=author)
    assert (open_doubts(first), open_doubts(second)) == (ALL[:2], ALL[:1])
    discard_draft(second, by=author)
    assert open_doubts(start_draft(first.book, "3", by=author)) == ALL[:2]


def test_a_second_draft_of_an_unpublished_book_has_the_first_ones_answers(author):
    first = doubted()
    settle_doubts(first, keys(first, "table"), by=author)
    second = doubted(NEXT)
    discard_draft(first, by=author)
    assert open_doubts(second) == [ALL[0], *ALL[2:]]


def test_a_strict_import_saves_nothing():
    with pytest.raises(HasDoubts, match="has 4 doubts"):
        doubted(strict=True, publish=True)
    assert not Book.objects.exists()


def test_doubts_and_places_follow_their_words_through_a_split_and_a_join():
    edition = doubted()
    new = at(split_rule, edition, "1.1", "Call the", number="1.2a")
    first = rule_id(edition, "1.1")
    assert open_doubts(edition)[:2] == [("1.1", "number_inside"), ("1.2a", "table")]
    assert [sources_of(edition).get().origins[str(each)] for each in (first, new)] == [[0, 1], [2]]
    join(edition, "1.1")
    assert (open_doubts(edition), sources_of(edition).get().origins[str(first)]) == (ALL, [0, 1, 2])


def test_taking_a_number_makes_the_rule_and_settles_the_doubt(author):
    edition = doubted()
    take_number(edition, *keys(edition, "number_inside"), by=author, seen=seen(edition, "1.1"))
    assert outline_of(edition).find("1.2").content.text == "Sound the horn.\n\nCall the quarry office first."
    assert open_doubts(edition) == [("1.2", "table"), *ALL[2:]]


def test_a_citation_of_the_offered_number_is_not_taken_for_it(author):
    edition = doubted({"1.1": ("Stop, as 1.2 and 11.2 say. 1.2 Sound the horn.", INSIDE)})
    take_number(edition, *keys(edition, "number_inside"), by=author, seen=seen(edition, "1.1"))
    assert [entry.content.text for entry in outline_of(edition)] == ["Stop, as 1.2 and 11.2 say.", "Sound the horn."]


def test_a_role_that_is_taken_leaves_a_label_but_not_a_sentence(author):
    edition = doubted()
    take_roles(edition, keys(edition, "likely_role"), by=author, seen=seen(edition, "1.3", "1.4"))
    taken = [(each.content.roles, each.content.text) for each in map(outline_of(edition).find, ("1.3", "1.4"))]
    assert taken == [(("Pilot",), "Walk ahead."), (("Pilot",), "Pilot must carry a lamp.")]
    assert open_doubts(edition) == ALL[:2]
