SECTION = "authoring"
LINES = [
    ({"author"}, "/books/OPEN/urgent-amendment", {}),
    ({"author"}, "/drafts/{draft}/urgent", {}),
    ({"author"}, "/drafts/{draft}/settle", {}),
]


def more_names(names, visitors):
    return {}
