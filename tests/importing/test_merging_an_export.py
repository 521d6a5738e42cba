"""Our own exports, imported after the book has moved on."""

import json
import random
import re
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest

from rulebook.content import Content
from rulebook.editing.conflicts import conflicts_in, resolve_conflict
from rulebook.editing.drafts import describe_draft, discard_draft
from rulebook.editing.places import Place
from rulebook.editing.rules import add_rule
from rulebook.editions import changes_in, outline_of
from rulebook.exporting.extract import Extract
from rulebook.exporting.formats import export_edition
from rulebook.library import shelf_of
from rulebook.publishing import obstacles_to_publishing, publish_without_review, withdraw_edition
from rulebook.refusals import Refused
from tests.books import amend, draft, publish, rule_id
from tests.briefings.doing import urgent
from tests.importing.reading import bring

FILES = {"json": "book.json", "markdown": "book.md", "csv": "book.csv", "docx": "book.docx"}
SLOWER = {"OR.DEF.1": "Run at 25 km/h."}


class Export:
    """A file as a user has it. An old one has no fingerprint, as release 1.0.0 wrote none."""

    def __init__(self, edition, format="json", old=False, role_ids=()):
        with pytest.MonkeyPatch.context() as patch:
            if old:
                patch.setattr(Extract, "fingerprint", "")
            data = export_edition(edition, format, role_ids)
        self.format, self.data = format, data if format == "docx" else data.encode()

    def retyped(self, old, new):
        if self.format != "docx":
            assert old.encode() in self.data
            self.data = self.data.replace(old.encode(), new.encode())
            return self
        with ZipFile(BytesIO(self.data)) as source, ZipFile(saved := BytesIO(), "w") as target:
            assert old.encode() in source.read("word/document.xml")
            for name in source.namelist():
                part = source.read(name)
                target.writestr(
                    name, part.replace(old.encode(), new.encode()) if name.endswith("document.xml") else part
                )
        self.data = saved.getvalue()
        return self

    def edited(self, changes):
        """JSON only. A number maps to its new fields, or to None to leave the rule out."""
        data = json.loads(self.data)
        for number, fields in changes.items():
            rule = next((rule for rule in data["rules"] if rule["number"] == number), None)
            if fields is None:
                data["rules"].remove(rule)
            elif rule:
                rule |= fields
            else:
                data["rules"].append({"number": number, "kind": "step", "parent": "100", **fields})
        self.data = json.dumps(data).encode()
        return self

    def imported(self, **options):
        return bring(self.data, FILES[self.format], "RB", **({"publish": False} | options))


@pytest.fixture
def first(book):
    return shelf_of(book).latest()


def changed(edition):
    return {change.entry.content.number: change.entry.content.text for change in changes_in(edition)}


def warned(imported):
    return [(remark.message, remark.source) for remark in imported.preview.remarks if remark.grade == "warning"]


def conflicting(edition):
    return [conflict.ours.number for conflict in conflicts_in(edition)]


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("format", FILES)
def test_an_export_brings_only_what_was_changed_in_it(first, format, old):
    file = Export(first, format, old)
    publish(first.book, "2099-01-01", SLOWER | {"104": None, "9": "Added since."})
    untouched = file.imported()
    assert not untouched.is_written
    assert [source for _, source in warned(untouched)] == ["OR.DEF.1, 104, 9"]
    edition = file.retyped("Call the signal box.", "Radio the signal box.").imported().edition
    assert (changed(edition), conflicting(edition), edition.valid_from) == ({"103": "Radio the signal box."}, [], None)


@pytest.mark.parametrize(("format", "old"), [("docx", False), ("docx", True), ("csv", False)])
def test_a_text_that_both_changed_is_a_conflict_which_publishing_refuses(first, format, old):
    file = Export(first, format, old).retyped("Run at 40", "Run at 35")
    publish(first.book, "2021-01-01", SLOWER)
    with pytest.raises(Refused, match=r"both changed OR\.DEF\.1 since"):
        file.imported(publish=True)
    assert first.book.editions.count() == 2
    [conflict] = conflicts_in(file.imported().edition)
    sides = conflict.base, conflict.theirs, conflict.ours
    assert [side.text for side in sides] == ["Run at 40 km/h.", "Run at 25 km/h.", "Run at 35 km/h."]


def test_different_parts_of_one_rule_are_merged_and_stay_so_when_a_conflict_is_settled(first):
    file = Export(first).edited({"103": {"text": "Radio."}, "104": {"text": "Write."}})
    later = {"103": {"number": "103a", "roles": ("Shunter",)}, "104": {"title": "Orders", "text": "Dictate."}}
    publish(first.book, "2021-01-01", later)
    edition = file.imported(valid_from=date(2022, 1, 1)).edition
    [conflict] = conflicts_in(edition)
    resolve_conflict(edition, conflict.ours.rule_id, "ours", by=None, seen=conflict.token)
    assert [outline_of(edition).find(number).content for number in ("103a", "104")] == [
        Content("103a", "step", text="Radio.", roles=("Shunter",)),
        Content("104", "step", "Orders", "Write.", ("Signaller",)),
    ]
    assert obstacles_to_publishing(edition) == []


@pytest.mark.parametrize(("in_file", "in_book"), [(None, "Ring."), ({"roles": ["Shunter"]}, None)])
def test_deleting_on_one_side_what_the_other_changed_is_a_conflict(first, in_file, in_book):
    file = Export(first).edited({"103": in_file})
    publish(first.book, "2021-01-01", {"103": in_book})
    assert conflicting(file.imported().edition) == ["103"]


@pytest.mark.parametrize("old", [False, True])
def test_a_change_can_be_taken_back_on_purpose_from_an_export_that_has_it(first, old):
    file = Export(publish(first.book, "2021-01-01", SLOWER), old=old).edited({"OR.DEF.1": {"text": "Run at 40 km/h."}})
    assert changed(file.imported(publish=True).edition) == {"OR.DEF.1": "Run at 40 km/h."}


def test_a_file_imported_twice_adds_its_rule_once(first):
    file = Export(first).edited({"106": {"text": "Report that you have passed."}})
    file.imported(publish=True)
    assert not file.imported().is_written
    assert conflicting(file.edited({"106": {"text": "Report when you have passed."}}).imported().edition) == ["106"]


def test_rules_that_both_sides_put_in_one_place_are_both_kept_and_a_shared_number_is_not_published(first):
    file = Export(first).edited({"106": {"text": "Report."}})
    later = draft(first.book, "2021-01-01", {}, is_imported=True)
    add_rule(later, Content("106", "step", text="Lift the blockings."), Place("after", rule_id(later, "105")), by=None)
    publish_without_review(later)
    with pytest.raises(Refused, match="Two different rules would have the number 106"):
        file.imported(publish=True)
    theirs, ours = outline_of(file.imported().edition).entries[-2:]
    assert (theirs.content.text, ours.content.text, theirs.position < ours.position) == (
        "Lift the blockings.",
        "Report.",
        True,
    )


@pytest.mark.parametrize(("format", "old"), [("docx", False), ("markdown", True)])
def test_an_export_of_a_draft_does_not_undo_what_was_written_in_the_draft_afterwards(first, format, old):
    working = draft(first.book, "2099-01-01", {"104": "Write it out."})
    file = Export(working, format, old).retyped("Call the signal box.", "Radio.")
    amend(working, SLOWER)
    assert file.imported(consent=True).edition == working
    assert changed(working) == SLOWER | {"103": "Radio.", "104": "Write it out."}


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize("format", FILES)
def test_an_export_of_a_draft_that_was_then_corrected_and_published_changes_nothing(first, format, old):
    working = draft(first.book, "2099-01-01", {"OR.DEF.1": "Run at 30 km/h."})
    file = Export(working, format, old)
    publish_without_review(amend(working, SLOWER))
    assert not file.imported().is_written


def test_a_clash_with_the_draft_itself_keeps_its_version_and_adds_the_files_as_a_comment(first):
    working = draft(first.book, "2099-01-01", {})
    file = Export(working).edited({"OR.DEF.1": {"text": "Run at 35 km/h."}})
    amend(working, SLOWER)
    file.imported()
    assert changed(working) == SLOWER
    assert working.comments.get().text.endswith("OR.DEF.1\nRun at 35 km/h.")


def test_a_draft_is_found_after_it_was_given_another_label_date_and_summary(first):
    working = draft(first.book, "2099-01-01", {"104": "Write it out."})
    describe_draft(working, "2", date(2099, 1, 1), "First thoughts.", by=None)
    file = Export(working).edited({"103": {"text": "Radio."}})
    describe_draft(amend(working, SLOWER), "Spring", date(2099, 4, 1), "Second thoughts.", by=None)
    edition = file.imported(label="Spring", consent=True).edition
    assert (edition.valid_from, edition.summary, list(changed(edition))) == (
        date(2099, 4, 1),
        "Second thoughts.",
        ["OR.DEF.1", "103", "104"],
    )
    assert [mark.date for mark in outline_of(edition).find("104").changes] == [date(2099, 4, 1)]


def test_an_export_of_a_discarded_draft_brings_that_drafts_changes_and_undoes_no_other(first):
    working = draft(first.book, "2099-01-01", {"104": "Write it out."}, label="Idea")
    file = Export(working)
    discard_draft(working, by=None)
    publish(first.book, "2021-01-01", SLOWER)
    assert changed(file.imported().edition) == {"104": "Write it out."}


def test_an_export_of_an_edition_that_was_withdrawn_and_corrected_keeps_the_correction(first):
    edition = publish(first.book, "2099-01-01", {"OR.DEF.1": "Run at 30 km/h."})
    files = [Export(edition), Export(edition, old=True)]
    withdraw_edition(edition, "Too fast.", by=None)
    publish_without_review(amend(edition, SLOWER))
    assert [file.imported().is_written for file in files] == [False, False]


@pytest.mark.parametrize("old", [False, True])
def test_the_edition_is_found_although_its_label_was_typed_over(first, old):
    file = Export(first, old=old).retyped('"label": "1"', '"label": "Next"').edited({"103": {"text": "Radio."}})
    publish(first.book, "2021-01-01", SLOWER)
    edition = file.imported().edition
    assert (edition.label, changed(edition)) == ("Next", {"103": "Radio."})


def test_an_export_for_one_role_is_merged_too(first, driver):
    file = Export(first, role_ids=[driver.staff.roles.get().pk]).edited({"103": {"text": "Radio."}})
    publish(first.book, "2021-01-01", SLOWER)
    assert changed(file.imported().edition) == {"103": "Radio."}


@pytest.mark.parametrize("old", [False, True])
def test_a_copy_of_the_book_follows_an_edition_that_puts_a_speed_back(first, old):
    editions = [first, publish(first.book, "2021-01-01", SLOWER)]
    editions.append(publish(first.book, "2022-01-01", {"OR.DEF.1": "Run at 40 km/h."}))
    for edition in editions:
        copy = bring(Export(edition, old=old).data.replace(b'"RB"', b'"COPY"'), "book.json", "COPY").edition
    assert (copy.label, changed(copy)) == ("3", {"OR.DEF.1": "Run at 40 km/h."})


def test_any_other_file_that_puts_earlier_words_back_is_warned_of(db):
    source = "1.1 Run at {} km/h on the quay.\n\n1.2 Ring the bell.\n"
    for speed in (40, 25):
        bring(source.format(speed))
    [(message, source)] = warned(bring(source.format(40)))
    assert (message[:29], source) == ("This puts back what the rule ", "1.1: Run at 40 km/h on the quay.")


@pytest.mark.parametrize("format", ["json", "markdown"])
def test_an_old_summary_is_left_behind_and_a_new_one_is_taken(first, format):
    edition = draft(first.book, "2021-01-01", SLOWER, is_imported=True)
    describe_draft(edition, "2", edition.valid_from, "Lowers the speed.", by=None)
    publish_without_review(edition)
    file = Export(edition, format).retyped("Call the signal box.", "Radio.")
    assert file.imported(label="A").edition.summary == ""
    assert file.retyped("Lowers the speed.", "Uses the radio.").imported(label="B").edition.summary == "Uses the radio."


@pytest.mark.parametrize("written", ["x", "r/1", "rzzzzzzzzzzzz/1", "r000000000000000000/nowhere"])
def test_a_spoilt_fingerprint_never_undoes_a_change_in_silence(first, written):
    file = Export(first)
    file.data = re.sub(rb'(?<="fingerprint": ")[^"]*', written.encode(), file.data)
    publish(first.book, "2021-01-01", SLOWER)
    assert ["OR.DEF.1" in source for _, source in warned(file.imported())] == [True]


@pytest.mark.parametrize("seed", range(4))
def test_each_part_is_as_the_side_that_changed_it_has_it(first, seed):
    chance, numbers = random.Random(seed), ["OR.DEF.2", "OR.DEF.3", "103", "104", "105"]
    values = {"text": ["Aa.", "Bb."], "title": ["Cc", "Dd"], "symbol": ["system", "procedure"]}
    ours, theirs = (
        {
            n: {part: chance.choice(values[part]) for part in chance.sample(list(values), chance.randrange(3))}
            for n in numbers
        }
        for _ in range(2)
    )
    file = Export(first, old=seed % 2).edited(ours)
    publish(first.book, "2021-01-01", theirs)
    edition = file.imported(label="new").edition
    for number in numbers:
        content, wanted = outline_of(edition).find(number).content, theirs[number] | ours[number]
        assert {part: getattr(content, part) for part in wanted} == wanted
    assert conflicting(edition) == [n for n in numbers if ours[n] | theirs[n] != theirs[n] | ours[n]]


@pytest.mark.parametrize("old", [False, True])
def test_an_export_of_a_coming_edition_keeps_an_urgent_amendment_that_was_carried_into_it(first, old):
    file = Export(publish(first.book, "2099-01-01", {"104": "Write it out."}), old=old)
    publish_without_review(urgent(first.book, SLOWER, on=first.book.today().isoformat()))
    assert changed(file.edited({"103": {"text": "Radio."}}).imported().edition) == {"103": "Radio."}
