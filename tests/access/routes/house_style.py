SECTION = "accounts"
EVERYONE = {"stranger", "reader", "issuer", "author", "approver", "manager", "administrator"}
LINES = [
    ({"administrator"}, "/house-style/"),
    (EVERYONE, "/house-style.css"),
    (EVERYONE, "/offline/files/house-none/house-style.css"),
]


def more_names(names, visitors):
    return {}
