import pytest

from rulebook.editions import outline_of
from rulebook.models import Edition

pytestmark = pytest.mark.browser


def test_an_author_uploads_a_book_maps_its_role_and_saves_a_draft(visit, author, book):
    page = visit(author, phone=True)
    page.goto("/import/")
    file = {"name": "quarry.md", "mimeType": "text/markdown", "buffer": b"Q.1 **Pilot** You must stop."}
    page.set_input_files("[name=file]", file)
    page.get_by_label("Book code").fill("Q")
    page.get_by_role("button", name="Read the file").click()
    page.get_by_label("Pilot (1 rule)").select_option("Driver")
    page.get_by_role("button", name="Save the draft").click()
    page.wait_for_url("**/drafts/*/")
    assert outline_of(Edition.objects.get(book__code="Q")).find("Q.1").content.roles == ("Driver",)
