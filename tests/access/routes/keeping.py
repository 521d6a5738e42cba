from rulebook.editing.books import create_book
from rulebook.roles import find_role

SECTION = "accounts"
LINES = [
    ({"author", "administrator"}, "/books/{unpublished}/delete"),
    ({"administrator"}, "/books/RB/retire"),
    ({"administrator"}, "/roles/{role}/merge"),
]


def more_names(names, visitors):
    return {"unpublished": create_book("IDEA", by=None).code, "role": find_role("Driver").pk}
