SECTION = "accounts"
LINES = [
    *(({"administrator"}, f"/rights/{page}") for page in ("", "people/", "groups/", "record/")),
    *(({"administrator"}, f"/rights/{page}") for page in ("books/RB/", "people/{person}/")),
]


def more_names(names, visitors):
    return {}
