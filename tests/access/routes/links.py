from links.models import Link
from links.translating.pairing import pair_by_number, start_translation
from rulebook.content import Content
from rulebook.editing.books import create_book
from rulebook.library import find_book
from tests.books import publish, publish_first
from tests.links.shorthand import link

OVERSEERS = {"author", "approver", "manager", "administrator"}
STAFF = OVERSEERS | {"reader", "issuer"}

SECTION = "accounts"
LINES = [
    *((OVERSEERS, address) for address in ("/links/", "/books/RB/links", "/books/RB/compliance/REG")),
    (OVERSEERS, "/api/v1/books/RB/compliance/REG"),
    ({"author", "approver"}, "/rules/{linked}/links"),
    ({"author"}, "/links/{link}/answer", {"step": "remove", "reason": "Wrong."}),
    ({"author"}, "/drafts/{translating}/translate"),
    (STAFF, "/books/REG-IT/in/REG/1.1?both"),
]


def more_names(names, visitors):
    regulation, italian = create_book("REG", by=None), create_book("REG-IT", language="it", by=None)
    publish_first(regulation, [(None, Content("1.1", text="Run slowly."))])
    pair_by_number(publish_first(italian, [(None, Content("1.1", text="Vai piano."))]), regulation, by=None)
    link(find_book("RB"), "OR.DEF.1,REG,1.1")
    publish(regulation, "2021-01-01", {"1.1": "Run very slowly."})
    made = Link.objects.get(kind="meets")
    translating = start_translation(regulation, "REG-DE", "Regeln", "de", by=None)
    return {"link": made.pk, "linked": made.rule_id, "translating": translating.pk}
