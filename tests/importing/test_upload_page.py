import re

from django.core.files.uploadedfile import SimpleUploadedFile

from rulebook.editions import outline_of
from rulebook.models import Book, Edition
from rulebook.models.imports import PendingImport

SOURCE = b"Q.1 **Pilot** You must stop <script>x</script>.\n\nChange per 2021-01-01:\n\nNew.\n\nQ.2 **Pilot**\n"
SAVE = {"title": "Quarry", "language": "en", "time_zone": "UTC", "label": "A", "valid_from": "2030-01-01"}


def upload(client, user, code="Q", data=SOURCE, name="quarry.md"):
    client.force_login(user)
    return client.post("/import/", {"file": SimpleUploadedFile(name, data), "book": code}, follow=True)


def test_the_preview_shows_outline_roles_and_warnings_before_anything_is_saved(client, author):
    page = upload(client, author).text
    for shown in (
        "You must stop &lt;script&gt;",
        "Pilot (2 rules)",
        "Q.2 has no text.",
        "line 7",
        "Change per 2021-01-01",
    ):
        assert shown in page
    assert not Book.objects.exists()


def test_saving_makes_a_draft_with_the_roles_as_mapped(client, author, book):
    address = upload(client, author).request["PATH_INFO"]
    response = client.post(address, SAVE | {"role_0": "Driver"}, follow=True)
    edition = Edition.objects.get(book__code="Q", label="A", state="draft", writers=author)
    assert response.request["PATH_INFO"] == f"/drafts/{edition.pk}/"
    assert outline_of(edition).find("Q.1").content.roles == ("Driver",)
    assert not PendingImport.objects.exists()


def test_deleting_much_needs_the_box_ticked(client, author, book):
    preview = upload(client, author, code="RB")
    assert "This would delete 12 of the 12 rules" in preview.text
    assert "Nothing was saved." in client.post(preview.request["PATH_INFO"], SAVE).text
    consent = re.search(r'name="consent" value="(\w+)"', preview.text)[1]
    client.post(preview.request["PATH_INFO"], SAVE | {"consent": consent})
    assert book.editions.filter(label="A").exists()


def test_a_label_that_is_taken_is_refused_on_the_page(client, author, book):
    address = upload(client, author, code="RB").request["PATH_INFO"]
    assert "has a published edition 1 already" in client.post(address, SAVE | {"label": "1"}).text


def test_an_unreadable_file_says_what_to_do(client, author):
    assert "Save it as .docx" in upload(client, author, data=b"\xd0\xcf\x11\xe0", name="old.doc").text


def test_only_its_uploader_sees_or_discards_a_file(client, author, make_user, driver):
    address = upload(client, author).request["PATH_INFO"]
    client.force_login(make_user("colleague", "author"))
    assert [client.get(address).status_code, client.post(f"{address}discard").status_code] == [404, 404]
    client.force_login(driver)
    assert client.get("/import/").status_code == 403
    client.force_login(author)
    client.post(f"{address}discard")
    assert not PendingImport.objects.exists()
