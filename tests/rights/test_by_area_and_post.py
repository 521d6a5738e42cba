import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied

from forms.board import accept_handover
from forms.counters import give_last_numbers
from forms.events import end_form, record_read_back
from forms.issuing import issue_form
from forms.posts import save_post
from rulebook.briefings.mailing import remind_for_tomorrow
from rulebook.models.rights import RightsChange
from rulebook.refusals import Refused
from rulebook.rights.setting import limit_to_areas, limit_to_posts
from rulebook.roles import area_named
from rulebook.staff.loading import load_staff, place_person
from tests.briefings.doing import give
from tests.railway import REMAIN, issue, open_a_post


@pytest.fixture
def keeper(book, manager, driver, signaller, approver):
    for person, areas in ((driver, ["North", "East"]), (signaller, ["South"]), (approver, ["North"])):
        give(person, areas=areas)
    give(manager, areas=["North"])
    limit_to_areas(manager, [area_named("North")], keeps_staff=True, by=None)
    return manager


def areas_of(name):
    return [area.name for area in User.objects.get(username=name).staff.areas.all()]


def test_a_manager_reminds_only_their_own_staff(keeper, mail_set, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        remind_for_tomorrow(User.objects.all(), by=keeper)
    assert sorted(letter.to[0].partition("@")[0] for letter in mailoutbox) == ["approver", "driver", "manager"]


def test_a_manager_imports_their_own_staff_and_leaves_other_areas_as_they_are(keeper):
    loaded = load_staff(b"username,roles,areas\ndriver,Signaller,North\nshunter,Driver,North", "a.csv", by=keeper)
    assert str(loaded) == "1 added, 1 updated, 0 unchanged."
    assert (areas_of("driver"), areas_of("shunter")) == (["East", "North"], ["North"])


def test_a_managers_list_cannot_widen_their_reach(keeper):
    for rows, words in [
        ("username,areas\nsignaller,North", "row 2: only an administrator may change signaller"),
        ("username,areas\nmanager,North;South", "only an administrator may change manager"),
        ("username,roles\napprover,Driver", "only an administrator may change approver"),
        ("email,areas\nsignaller@example.org,North", "only an administrator may change signaller@"),
        ("username,areas\ndriver,South", "only in your own areas"),
        ("username,areas\nshunter,West", "only in your own areas"),
        ("username,roles\nshunter,Driver", "at least one of your areas"),
        ("username,areas,permissions\nshunter,North,administrator", "put people in groups"),
        ("username,email\ndriver,manager2@example.org", "change an e-mail address"),
        ("username,areas,roles\nshunter,North,Pilot", "there is no role"),
    ]:
        with pytest.raises(Refused, match=words):
            load_staff(rows.encode(), "a.csv", by=keeper, add_roles=True)
    assert (User.objects.count(), areas_of("driver"), areas_of("signaller")) == (4, ["East", "North"], ["South"])


def test_a_manager_edits_only_their_own_staff_and_gets_no_invitation_link(keeper, driver, signaller, as_):
    client, north = as_(keeper), area_named("North")
    assert client.post(f"/staff/{driver.pk}/", {"areas": north.pk, "is_active": "on"}).status_code == 302
    assert (areas_of("driver"), driver.staff.roles.count()) == (["East", "North"], 0)
    for person in (signaller, keeper):
        with pytest.raises(PermissionDenied):
            place_person(person, [], [north], is_active=True, by=keeper)
    [new] = load_staff(b"username,areas\nshunter,North", "a.csv", by=keeper).added
    assert "/invitation/" not in client.get(f"/staff/{new.pk}/").text
    assert client.post("/staff/invite").status_code == 403


def test_a_limit_to_areas_does_not_of_itself_let_a_manager_edit(book, manager, as_):
    limit_to_areas(manager, [area_named("North")], by=None)
    assert as_(manager).get("/staff/").status_code == 403
    assert "only the staff of these areas: North" in as_(manager).get("/audit/").text


def test_groups_that_a_staff_list_gives_are_on_the_record(administrator):
    load_staff(b"username,permissions\nshunter,\nrelief,form issuer", "a.csv", by=administrator)
    change = RightsChange.objects.get()
    assert (change.right, change.subject, change.names, change.by) == (
        "joined",
        "form issuer",
        ["relief"],
        administrator,
    )


def test_an_issuer_acts_only_at_their_posts_and_sees_all_that_a_train_holds(signaller, make_user, as_):
    open_a_post()
    theirs = issue(make_user("neighbour", "form issuer"))
    limit_to_posts(signaller, [save_post("SB", "Southby", by=None)], by=None)
    for step in (
        lambda: issue(signaller),
        lambda: record_read_back(theirs, by=signaller),
        lambda: end_form(theirs, "annulled", by=signaller, reason="A slip."),
        lambda: accept_handover("NB", "Relief", by=signaller, seen_digest=""),
        lambda: give_last_numbers("NB", {"": "9"}, by=signaller, reason="Paper."),
    ):
        with pytest.raises(PermissionDenied, match="at this post"):
            step()
    client = as_(signaller)
    assert [post.code for post in client.get("/forms/oi-3/fill").context["desk"].posts] == ["SB"]
    assert "NB-0001" in client.post("/forms/oi-3/fill/check", {"A": "4711", "_post": "SB"}).json()["held"]
    assert "NB-0001" in client.get("/forms/live/").text
    own = issue_form("oi-3", REMAIN | {"A": "4712"}, post="SB", by=signaller, at_standstill=True)
    assert ['name="read_back"' in client.get(form.get_absolute_url()).text for form in (own, theirs)] == [True, False]
