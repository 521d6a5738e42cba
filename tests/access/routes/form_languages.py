"""The language of the built-in forms."""

SECTION = "forms"
LINES = [({"administrator"}, "/forms/languages")]


def more_names(names, visitors):
    return {}
