import pytest
from django.contrib.auth.models import User

from rulebook.search.names import exactly, named

NAMES = ["Østergaard", "ÅGÅRD", "Weiß", "Mu\u0308ller", "D’Angelò", "Жуков", "山田", "a.b+c"]


@pytest.fixture
def people(db):
    User.objects.bulk_create(User(username=f"driver{n}", last_name=name) for n, name in enumerate(NAMES))
    return lambda which: list(User.objects.filter(which).order_by("username").values_list("last_name", flat=True))


def test_a_name_is_found_whatever_its_capitals_and_accents(people):
    typed = ["østergaard", "ågård", "WEISS", "müller", "d'angelo", "жУк", "山", ".b+"]
    assert [people(named(one, "last_name")) for one in typed] == [[name] for name in NAMES]
    assert people(named("oestergaard", "last_name")) == people(named("OSTER", "last_name")) == ["Østergaard"]
    assert people(named("aagaard", "last_name")) == ["ÅGÅRD"]


def test_every_word_must_be_in_some_field_and_nothing_typed_is_syntax(people):
    assert people(named("driver2 weiß", "username", "last_name")) == ["Weiß"]
    for typed in ("driver1 weiß", ".*", "[", "\\", "(?i)", "***:", "%", "a\0z9", "½", "ﷺ" * 200):
        assert people(named(typed, "username", "last_name")) == []


def test_an_exact_name_may_differ_only_in_capitals(people):
    assert (people(exactly("ågård", "last_name")), people(exactly("ågår", "last_name"))) == (["ÅGÅRD"], [])


def test_the_staff_list_finds_a_name_in_any_capitals(client, administrator, driver):
    User.objects.filter(pk=driver.pk).update(last_name="Østergaard")
    client.force_login(administrator)
    assert "Østergaard" in client.get("/staff/", {"name": "østergaard"}).text
    assert "Østergaard" not in client.get("/staff/", {"name": "vestergaard"}).text
