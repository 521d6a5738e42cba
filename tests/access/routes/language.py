SECTION = "accounts"
ANYONE = {"stranger", "reader", "issuer", "author", "approver", "manager", "administrator"}
LINES = [(ANYONE, "/language/"), (ANYONE, "/language/", {"language": "it"})]


def more_names(names, visitors):
    return {}
