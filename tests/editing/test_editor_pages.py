from rulebook.editions import outline_of
from rulebook.models import Book, Proposal, Role, RuleVersion
from tests.books import amend, draft, publish, rule_id


def opened(client, address):
    """The editor's fields, as a browser would send them back untouched."""
    form = client.get(address).context["form"]
    return {field.name: field.value() for field in form if field.value() is not None}


def editor(client, author, book, number="103"):
    client.force_login(author)
    edition = draft(book, "2099-01-01", {}, by=author)
    return edition, f"/drafts/{edition.pk}/rules/{rule_id(edition, number)}/"


def test_a_book_is_made_from_nothing(client, author):
    client.force_login(author)
    made = client.post("/new-book/", {"code": "YB", "title": "Yard book", "language": "en", "time_zone": "Europe/Rome"})
    address = client.post(made.url, {"label": "2099-1", "valid_from": "1 March 2099"}).url + "rules/new"
    client.post(address, opened(client, address) | {"title": "General", "new_role": "Yard master"})
    [entry] = outline_of(Book.objects.get(code="YB").editions.get(valid_from="2099-03-01"))
    assert (entry.content.number, entry.content.kind, entry.content.roles) == ("1", "heading", ("Yard master",))


def test_saving_an_untouched_form_changes_nothing(client, author, book):
    publish(book, "2098-01-01", {"103": {"roles": ("Signaller", "Driver"), "text": "One.\n\n  - two"}})
    edition, address = editor(client, author, book)
    assert "Nothing was changed." in client.post(address, opened(client, address), follow=True).text
    assert not RuleVersion.history.filter(edition_id=edition.pk).exists()


def test_the_second_of_two_tabs_is_refused_sees_both_texts_and_keeps_its_own(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address)
    client.post(address, fields | {"text": "First tab."})
    refused = client.post(address, fields | {"text": "Second tab."})
    assert refused.status_code == 400
    assert "First tab." in refused.text
    assert "Second tab.</textarea>" in refused.text
    assert outline_of(edition).find("103").content.text == "First tab."
    client.post(address, fields | {"text": "Second tab.", "seen": refused.context["seen"]})
    assert outline_of(edition).find("103").content.text == "Second tab."


def test_typing_comes_back_when_the_sign_in_has_expired(client, author, book):
    _, address = editor(client, author, book)
    fields = opened(client, address)
    client.logout()
    assert "An hour of work.</textarea>" in client.post(address, fields | {"text": "An hour of work."}).text


def test_typing_comes_back_when_the_rule_or_its_draft_has_gone(client, author, book):
    edition, address = editor(client, author, book)
    fields = opened(client, address) | {"text": "An hour of work."}
    amend(edition, {"103": None})
    assert "An hour of work.</textarea>" in client.post(address, fields).text
    client.post(f"/drafts/{edition.pk}/", {"step": "discard"})
    assert "An hour of work.</textarea>" in client.post(address, fields).text


def test_a_local_instruction_needs_a_rule_that_exists(client, author, book):
    edition, _ = editor(client, author, book)
    address = f"/drafts/{edition.pk}/rules/new"
    fields = opened(client, address) | {"text": "Whistle.", "new_area": "North", "starts_on": "2099-01-01"}
    assert "RB has no published rule 999" in client.post(address, fields | {"local_number": "999"}).text
    client.post(address, fields | {"local_number": "103"})
    assert outline_of(edition).find("3").supplements_id == rule_id(edition, "103")


def test_the_history_compares_any_two_saves(client, author, book):
    edition, _ = editor(client, author, book, "OR.DEF.1")
    for speed in (30, 20):
        amend(edition, {"OR.DEF.1": f"Run at {speed} km/h."}, author)
    identity = rule_id(edition, "OR.DEF.1")
    last, _middle, first = RuleVersion.history.filter(rule_id=identity).values_list("history_id", flat=True)
    page = client.get(f"/rules/{identity}/history", {"old": first, "new": last})
    assert "<del>40</del><ins>20</ins>" in page.context["comparison"].html


def test_a_proposal_is_accepted_into_a_draft_and_the_proposer_sees_it(client, author, driver, signaller, book):
    client.force_login(driver)
    client.post("/books/RB/propose/103", {"text": "Call the signaller.", "reason": "Boxes are closed."})
    edition, _ = editor(client, author, book)
    answer = {"accept": "yes", "answer": "Good point.", "draft": edition.pk}
    client.post(f"/proposals/{Proposal.objects.get().pk}/answer", answer)
    assert outline_of(edition).find("103").content.text == "Call the signaller."
    client.force_login(driver)
    assert "Good point." in client.get("/proposals/").text
    client.force_login(signaller)
    assert "Boxes are closed." not in client.get("/proposals/").text


def test_a_proposal_is_not_declined_without_a_reason(client, author, driver, book):
    client.force_login(driver)
    client.post("/books/RB/propose/103", {"reason": "Unclear."})
    client.force_login(author)
    assert "Write the reason for declining." in client.post(f"/proposals/{Proposal.objects.get().pk}/answer").text
    assert Proposal.objects.get().outcome == "open"


def test_an_administrator_gives_a_role_an_alias_and_opens_a_book(client, administrator, book):
    client.force_login(administrator)
    role = Role.objects.get(name="Driver")
    client.post("/roles/", {"role": role.pk, "name": "Driver", "aliases": "Macchinista, Lokfører"})
    client.post("/books/RB/settings", opened(client, "/books/RB/settings") | {"is_public": "on"})
    client.logout()
    assert client.get("/books/RB/", {"role": "LOKFØRER"}).context["reading"].role_ids == (role.pk,)


def test_a_rule_is_moved_under_a_heading_named_by_its_title(client, author, book):
    edition, address = editor(client, author, book)
    moved = client.post(f"{address}move", {"where": "under", "anchor": "caution speed"}, follow=True)
    assert "The rule now stands last under OR.DEF.10." in moved.text
    assert outline_of(edition).find("103").parent_id == rule_id(edition, "OR.DEF.10")
