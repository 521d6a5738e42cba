"""import_book's doubts and profiles, and the profile on the upload page."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from rulebook.editions import outline_of
from rulebook.importing.books import preview_import
from rulebook.importing.report import doubt_lines
from rulebook.models import Book, Edition
from rulebook.models.imports import PendingImport, SourcePdf
from rulebook.proofing.offers import take_roles
from rulebook.proofing.remembering import return_roles_to_text
from rulebook.publishing import publish_without_review
from tests.documents.files import at, drawn
from tests.editing.test_reshaping import seen
from tests.importing.test_upload_page import SAVE, upload
from tests.proofing.drafts import keys, manuscript, open_doubts

pytestmark = pytest.mark.django_db
SOUND = "1 Gates\n\n1.1 Stop at the gate.\n\n1.2 Sound the horn.\n\n1.3 Open the gate.\n\n1.4 Drive through.\n"
WITH_GAP = SOUND + "\n1.6 Shut the gate.\n\n1.7 Lock it.\n"
TOPICS = "1.1 Dry – Run at 20 km/h.\n\n1.2 Wet – Run at 10 km/h.\n\n1.3 Iced – Trains must not run.\n"


@pytest.fixture
def run(tmp_path):
    def import_text(text, *flags, out=None):
        (tmp_path / "quarry.txt").write_text(text)
        call_command("import_book", tmp_path / "quarry.txt", "--book", "Q", *flags, stdout=(out := out or StringIO()))
        return out.getvalue()

    return import_text


def roles(edition):
    return [entry.content.roles for entry in outline_of(edition)]


def test_like_doubts_are_printed_together():
    assert doubt_lines(preview_import(manuscript(), "Q"))[-6:] == [
        "doubt: A likely role: Pilot (2)",
        "  page 2, at 1.3: Pilot may be a role.",
        "    “Pilot”",
        "  page 2, at 1.4: Pilot may be a role.",
        "    “Pilot”",
        "Doubts: 4 open.",
    ]


def test_publishing_prints_the_doubts_and_goes_on(run):
    assert "doubt: A gap in the numbers (1)" in run(WITH_GAP, "--publish")
    assert [cause for _, cause in open_doubts(Edition.objects.get(state="published"))] == ["gap"]


def test_strict_prints_them_and_saves_nothing(run):
    with pytest.raises(CommandError, match="1 doubt, so nothing was saved"):
        run(WITH_GAP, "--publish", "--strict", out=(out := StringIO()))
    assert "doubt: A gap in the numbers (1)" in out.getvalue()
    assert not Book.objects.exists()
    assert "Imported as Q edition 1, published" in run(SOUND, "--publish", "--strict")


def test_a_profile_is_written_in_a_dry_run_corrected_and_kept_for_the_next_edition(run, tmp_path):
    path = tmp_path / "quarry.yaml"
    assert "No roles." in run(TOPICS, "--dry-run", "--write-profile", path)
    assert not Book.objects.exists()
    corrected = path.read_text().replace("\nroles: []", "\nroles: [Iced]").replace("role_places: []", "")
    path.write_text(corrected, "utf-16")
    run(TOPICS, "--profile", path, "--publish")
    run(TOPICS.replace("20", "25"))
    assert roles(Edition.objects.get(label="2")) == [(), (), ("Iced",)]


def test_a_false_role_that_was_put_back_stays_in_the_text_in_the_next_edition(run, tmp_path):
    text = "1.1 Iced: Trains must not run.\n\n1.2 Stop at the gate.\n\n1.3 Signaller: Log it.\n\n1.4 Go on at 20.\n"
    (path := tmp_path / "roles.yaml").write_text("roles: [Iced]")
    run(text, "--profile", path, "--valid-from", "2030-01-01")
    first = Edition.objects.get()
    return_roles_to_text(first, seen(first, "1.1"), by=None)
    publish_without_review(first)
    run(text.replace("20", "25"))
    assert outline_of(Edition.objects.get(label="2")).find("1.1").content.text == "Iced: Trains must not run."


def test_a_role_that_was_taken_is_read_as_one_in_the_next_edition(run):
    text = SOUND.replace("Open the", "Shunter: Open the") + "".join(f"\n1.{n} Pass post {n}.\n" for n in range(5, 12))
    run(text, "--valid-from", "2030-01-01")
    first = Edition.objects.get()
    take_roles(first, keys(first, "likely_role"), by=None, seen=seen(first, "1.3"))
    publish_without_review(first)
    assert "Changes from 1: changed 1." in run(text.replace("Drive", "Roll"), "--strict")


def test_a_bad_profile_is_refused_by_name(run, tmp_path):
    (path := tmp_path / "bad.yaml").write_text("rolls: []")
    with pytest.raises(CommandError, match=r"bad\.yaml: The profile has a key “rolls”"):
        run(SOUND, "--profile", path)
    with pytest.raises(CommandError, match="would write over"):
        run(SOUND, "--write-profile", tmp_path / "quarry.txt")


def test_each_pdf_of_a_folder_is_shown_for_its_own_rules(client, author, tmp_path):
    for number in (1, 2):
        lines = (at(60, 760 - 30 * line, f"{number}.{line} Stop at board {number}{line}.") for line in (1, 2, 3))
        (tmp_path / f"{number} Boards.pdf").write_bytes(drawn("".join(lines)))
    call_command("import_book", tmp_path, "--book", "Q", stdout=StringIO())
    client.force_login(author)
    page = client.get(f"/drafts/{Edition.objects.get().pk}/proof?find=2.2").text
    assert f"/sources/{SourcePdf.objects.get(chapter='2 Boards.pdf').pk}/1.png" in page
    assert page.count('<rect class="of-rule"') == 1


def test_an_author_corrects_the_profile_and_sees_the_result(client, author):
    preview = upload(client, author, data=TOPICS.encode(), name="quarry.txt")
    address, form = preview.request["PATH_INFO"], preview.context["profile_form"]
    assert "No roles." in preview.text
    typed = {field.html_name: field.value() for field in form if field.value()}
    assert "is not a number" in client.post(f"{address}profile", typed | {"profile-like_0": "any old"}).text
    again = client.post(f"{address}profile", typed | {"profile-roles": "Iced\r\n"}, follow=True)
    assert ("Iced (1 rule)" in again.text, PendingImport.objects.get().corrections) == (True, {"roles": ["Iced"]})
    client.post(address, SAVE)
    assert roles(Edition.objects.get()) == [(), (), ("Iced",)]


def test_a_file_that_was_read_before_the_upgrade_can_still_be_saved(client, author):
    stored = (
        '{"book": {}, "exported_from": "", "label": "", "summary": "", "extract": "", "amends": "", "valid_from": null,'
        '"rules": [[{"number": "1", "text": "Stop.", "roles": [], "local": null}, "line 1", null, "", [], []]],'
        '"remarks": [], "images": {}, "unstated": []}'
    )
    client.force_login(author)
    client.post(
        PendingImport.objects.create(by=author, filename="a", code="Q", manuscript=stored).get_absolute_url(), SAVE
    )
    assert outline_of(Edition.objects.get()).find("1").content.text == "Stop."
