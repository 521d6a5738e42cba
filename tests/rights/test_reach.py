"""The model of rights against a plainer one, made of sets of people."""

from random import Random

from rulebook.rights.reach import BOOK_RIGHTS, Account, Circle, Rights

GIVEN = {
    1: set(),
    2: {"see_drafts", "write_edition", "publish_edition"},
    3: {"see_drafts", "approve_edition", "publish_edition", "audit"},
    4: {"administer", "audit"},
    5: set(),
}
MAIN, OTHER, NOTICES, UNSET = 1, 2, 3, 4


def some(random, among, most):
    return frozenset(random.sample(list(among), random.randint(0, most)))


def railway(seed):
    random, accounts = Random(seed), []
    for pk in range(1, 9):
        groups = some(random, GIVEN, 2)
        accounts.append(Account(pk, groups, frozenset().union(*(GIVEN[group] for group in groups))))
    books = {
        book: {
            right: Circle(some(random, GIVEN, 2), some(random, range(1, 9), 3))
            for right in BOOK_RIGHTS
            if random.random() < 0.5
        }
        for book in (MAIN, OTHER)
    }
    return accounts, Rights(books, follows={NOTICES: MAIN})


def plainly(accounts, circles):
    def having(permission):
        return {one.id for one in accounts if permission in one.permissions}

    everyone = {one.id for one in accounts}
    named = {right: {a.id for a in accounts if a.id in c.people or a.groups & c.groups} for right, c in circles.items()}
    readers = having("administer").union(*named.values()) if "read" in named else everyone
    writers = readers & having("write_edition") & named.get("write", everyone)
    approvers = readers & having("approve_edition") & named.get("approve", everyone)
    editors = {"see_drafts": writers | approvers, "publish_edition": writers | approvers}
    return {"read": readers, "write_edition": writers, "approve_edition": approvers} | editors


def test_each_permission_reaches_those_that_the_plain_model_names():
    for seed in range(300):
        accounts, rights = railway(seed)
        for book, main in ((MAIN, MAIN), (OTHER, OTHER), (NOTICES, MAIN), (UNSET, UNSET)):
            for permission, expected in plainly(accounts, rights.books.get(main, {})).items():
                assert {one.id for one in accounts if rights.allows(one, permission, book)} == expected, seed
            assert [book in rights.closed_to(one) for one in accounts] == [not rights.reads(a, book) for a in accounts]


def test_words_are_shared_only_with_a_book_all_of_whose_readers_read_them_anyway():
    shared = 0
    for seed in range(600):
        accounts, rights = railway(seed)
        if rights.readers(MAIN) and rights.is_open_to_readers_of(MAIN, OTHER):
            shared += 1
            assert all(rights.reads(one, MAIN) for one in (*accounts, Account()) if rights.reads(one, OTHER)), seed
    assert shared
