import re
from io import BytesIO

import pytest
from PIL import Image

from rulebook.editions import outline_of
from rulebook.models.imports import SourcePdf
from rulebook.proofing.cut_points import cut_points
from tests.books import amend, draft, rule_id
from tests.editing.test_reshaping import seen, shape
from tests.proofing.drafts import RULES, doubted, doubted_pdf, keys, open_doubts


@pytest.fixture
def client(client, author):
    client.force_login(author)
    return client


def post(client, edition, step, *numbers, query="", **typed):
    tokens = " ".join(f"{each}:{token}" for each, token in seen(edition, *numbers).items())
    return client.post(f"/drafts/{edition.pk}/proof{query}", {"step": step, "seen": tokens} | typed)


def test_the_approver_sees_the_open_doubts_and_the_source_but_no_tools(client, approver):
    edition = doubted()
    client.force_login(approver)
    review = client.get(f"/drafts/{edition.pk}/").text
    assert "1.2 stands inside 1.1." in review
    assert "A likely role: Pilot" in review
    page = client.get(f"/drafts/{edition.pk}/proof").text
    assert re.search(r'(?s)class="piece of-doubt".{0,200}1.2 Sound the horn.', page)
    assert 'name="step"' not in page


def test_a_pdf_is_shown_with_the_place_marked_and_only_with_its_own_edition(client, book):
    edition = doubted_pdf()
    page = client.get(f"/drafts/{edition.pk}/proof").text
    assert '<rect class="of-doubt" x="9.20" y="19.60" width="51.60" height="5.80"' in page
    picture = client.get(address := re.search(r'src="([^"]+/1\.png)"', page)[1])
    assert Image.open(BytesIO(picture.content)).width == 1400
    assert client.get(address, headers={"If-None-Match": picture["ETag"]}).status_code == 304
    assert client.get(address.replace("/1.png", "/5.png")).status_code == 404
    other = draft(book, "2030-01-01", {})
    assert client.get(f"/drafts/{other.pk}/sources/{SourcePdf.objects.get().pk}/1.png").status_code == 404


def test_settling_goes_on_to_the_next_doubt_and_round_to_the_first(client):
    edition = doubted()
    [first], [table], roles = (keys(edition, cause) for cause in ("number_inside", "table", "likely_role"))
    assert post(client, edition, "settle", query=f"?doubt={table}", doubts=table).url.endswith(f"?doubt={roles[0]}")
    assert post(client, edition, "settle", query=f"?doubt={roles[0]}", doubts=" ".join(roles)).url.endswith(first)
    last = post(client, edition, "settle", query=f"?doubt={first}", doubts=first)
    assert "Every doubt is settled" in client.get(last.url).text
    assert re.search(r"author, <time>", client.get(f"/drafts/{edition.pk}/proof?like=settled").text)


def test_the_buttons_split_nest_and_join(client):
    edition = doubted({"1.1": ("Stop. Gates\nShut them.",), "1.2": ("Go.",)})
    post(client, edition, "heading", "1.1", at=6)
    assert shape(edition) == [(0, "1.1", "Stop."), (0, "", "Gates"), (1, "", "Shut them."), (1, "1.2", "Go.")]
    post(client, edition, "out", "1.2")
    post(client, edition, "run_on", "1.1", "~gates")
    assert shape(edition) == [(0, "1.1", "Stop. Gates"), (0, "", "Shut them."), (0, "1.2", "Go.")]


def test_a_role_goes_from_every_rule_unless_the_draft_has_changed(client):
    edition = amend(doubted(), {number: {"roles": ("Iced",)} for number in ("1.3", "1.5")})
    refused = post(client, edition, "roles_to_text", "1.1", scope="role:Iced", stamp="earlier")
    assert (refused.status_code, "changed after you opened" in refused.text) == (400, True)
    post(client, edition, "roles_to_text", "1.1", scope="role:Iced", stamp=edition.stamp)
    assert [entry.content.roles for entry in outline_of(edition)] == [()] * 4
    assert outline_of(edition).find("1.5").content.text == "Iced: Shut the gate."


def test_a_number_in_use_is_refused_until_that_is_meant(client):
    edition = doubted()
    typed = {"at": RULES["1.1"][0].index("Call"), "number": "1.5", "query": f"?rule={rule_id(edition, '1.1')}"}
    assert "Use the number all the same" in post(client, edition, "split", "1.1", **typed).text
    post(client, edition, "split", "1.1", reuse_number="on", **typed)
    assert len(outline_of(edition).numbered("1.5")) == 2


def test_a_doubt_outlives_its_rule(client):
    edition = amend(doubted(), {"1.1": None})
    [key] = keys(edition, "table")
    assert "has been deleted" in client.get(f"/drafts/{edition.pk}/proof?doubt={key}").text
    assert "A deleted rule" in client.get(f"/drafts/{edition.pk}/").text
    post(client, edition, "settle", doubts=" ".join([key, *keys(edition, "number_inside")]))
    assert open_doubts(edition) == [("1.3", "likely_role"), ("1.4", "likely_role")]


def test_only_a_number_of_several_parts_is_suggested():
    [line] = cut_points("Run at 40 then stop.**4.2.1** Go. 4.2.2 Wait.4.2.3 Call.")
    assert [point.number for point in line if point.number] == ["4.2.1", "4.2.2", "4.2.3"]
