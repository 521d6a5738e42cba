"""A late notice that has gone from the database must not pass for there being none."""

from tests.briefings.doing import issue_notice

WARNING = "What is stored for RB-LN is not what was published."
NOTICES = "WHERE book_id IN (SELECT book_id FROM rulebook_noticebook)"


def test_a_books_only_notice_is_missed_until_it_is_put_back(client, book, driver, approver, sql, set_clock):
    set_clock("2026-06-01")
    issue_notice(book, approver, "2026-06-03T18:00")
    client.force_login(driver)
    sql(f"UPDATE rulebook_edition SET state = 'draft', sequence = NULL {NOTICES}", cold=False)
    assert [WARNING in client.get(path).text for path in ("/", "/late-notices/")] == [True, True]
    assert client.get("/offline/books/RB/plan").status_code == 409  # or the device would drop its own copy of it
    sql(f"UPDATE rulebook_edition SET state = 'published', sequence = 1 {NOTICES}", cold=False)
    for path in ("/", "/late-notices/", "/offline/books/RB/plan"):
        assert "Go at 20 km/h." in (page := client.get(path).text) and "mismatch" not in page.lower()
