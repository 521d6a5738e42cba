from rulebook.printing.books import book_pdf
from rulebook.printing.changes import changes_pdf
from rulebook.printing.notices import notice_pdf
from rulebook.printing.replacements import replacement_pdf
from rulebook.roles import find_role
from tests.books import publish
from tests.printing.pdfs import links, pages, text


def test_an_amendment_lays_out_only_the_chapter_that_it_touches(book, laid_out):
    book_pdf(publish(book, "2021-01-01", {"OR.DEF.1": "Run at 30 km/h."}))
    laid_out.clear()
    page = pages(book_pdf(publish(book, "2022-01-01", {"103": "Ring the box."})))["1-1"]
    assert [("Run at 30" in html, "Ring the box" in html) for html in laid_out if 'class="rule' in html] == [
        (False, True)
    ]
    assert "Edition 3" in page
    assert "Change per" not in page


def test_changes_show_each_rule_under_its_headings_with_a_dated_redline(book, first):
    second = publish(book, "2021-01-01", {"OR.DEF.1": "Run at 25 km/h.", "104": None, "103": {"roles": ("Shunter",)}})
    found = pages(changes_pdf(first, second))
    assert "Changes since previous version" in found["-"]
    assert "Changed: 2 · Deleted: 1" in found["i"]
    assert "Caution speed OR.DEF.1 DEFINITION Run at 25 km/h. Change per 2021-01-01 Run at 40 25 km/h." in found["1"]
    assert "Roles: Driver Shunter" in found["1"]
    assert "Deleted Change per 2021-01-01 · Deleted Dictate Operational Instruction 1." in found["1"]
    assert "Watch the line" not in found["1"]


def test_a_roles_changes_leave_out_those_of_others_and_say_if_none_is_left(book):
    second = publish(book, "2021-01-01", {"104": "Dictate slowly."})
    found = text(changes_pdf(None, second, [find_role("Driver").pk]))
    assert "No rule has changed for the readers of this document." in found
    assert "Dictate" not in found


def test_compared_backwards_a_rule_that_was_added_is_listed_as_absent(book, first):
    found = text(changes_pdf(publish(book, "2021-01-01", {"200": "Sound the horn."}), first))
    assert "Rules that this edition does not have 200 Deleted Change · Deleted Sound the horn." in found


def test_the_notice_gives_numbered_instructions(book, first):
    found = text(notice_pdf(first, publish(book, "2021-01-01", {"OR.DEF.1": "Keep <25 km/h.", "104": None})))
    assert "1. Rule OR.DEF.1 is amended as follows: The text is replaced by the following: Keep <25 km/h." in found
    assert "2. Rule 104 is deleted." in found


def test_replacement_pages_are_those_that_differ_and_the_list_matches_the_binder(book, first):
    code_of_kept_page = pages(book_pdf(first))["1-1"].split()[-1]
    pdf = replacement_pdf(first, publish(book, "2021-01-01", {"103": "Ring the box."}))
    found = pages(pdf)
    assert list(found) == ["-", "i", "2-1"]
    assert "Replace 2-1." in found["i"]
    assert f"1-1 {code_of_kept_page} 2-1 {found['2-1'].split()[-1]} *" in found["i"]
    assert ("2-1", "OR.DEF.1", None) in links(pdf)


def test_replacement_pages_say_which_to_insert_and_which_to_remove(book, first):
    longer = publish(book, "2021-01-01", {"OR.DEF.2": "Watch the line. " * 400})
    assert "Replace 1-1. Insert 1-2." in pages(replacement_pdf(first, longer))["i"].replace("3. ", "")
    assert "Remove 1-2." in pages(replacement_pdf(longer, publish(book, "2022-01-01", {"OR.DEF.2": "Watch."})))["i"]
