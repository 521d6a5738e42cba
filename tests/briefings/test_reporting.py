import pytest

from rulebook.briefings.acknowledging import acknowledge_edition
from rulebook.roles import area_named

REPORT = "/books/RB/briefing/report?edition=2"


@pytest.fixture(autouse=True)
def depot(coming, client, driver, signaller, manager, make_user):
    second = make_user("second", roles=["Driver", "Signaller"])
    second.first_name = "=1+1"
    second.save()
    second.staff.areas.add(area_named("North"))
    gone = make_user("gone", roles=["Driver"])
    gone.is_active = False
    gone.save()
    acknowledge_edition(coming, by=driver, seen_digest=coming.digest)
    client.force_login(manager)


def test_a_manager_sees_who_is_outstanding_by_role_and_area(client):
    page = client.get(REPORT).context
    assert [(t.name, t.outstanding, t.people) for t in page["by_role"]] == [
        ("Driver", 1, 2),
        ("Signaller", 2, 2),
        ("", 1, 1),
    ]
    assert [(t.name, t.outstanding, t.people) for t in page["by_area"]] == [("North", 1, 1), ("", 2, 3)]
    assert [person.username for person in page["page"]] == ["manager", "second", "signaller"]
    assert 'aria-label="25% acknowledged"' in client.get("/briefings/reports/").text


def test_the_csv_follows_the_filters_and_runs_no_formula(client, driver):
    role = driver.staff.roles.get().pk
    assert client.get(f"{REPORT}&role={role}&status=all&format=csv").text.splitlines()[1:] == [
        "RB,2,driver,,driver@example.org,Driver,,acknowledged,2027-02-01T12:00:00+00:00",
        "RB,2,second,'=1+1,second@example.org,Driver; Signaller,North,outstanding,",
    ]


def test_a_reader_may_not_see_the_report(client, driver):
    client.force_login(driver)
    assert [client.get(url).status_code for url in (REPORT, f"{REPORT}&format=csv", "/briefings/reports/")] == [403] * 3
