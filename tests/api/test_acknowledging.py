def test_a_driver_acknowledges_the_exact_edition_and_a_manager_sees_it(api, book, driver, manager):
    cab, path = api(driver), "books/RB/acknowledgements"
    [briefing] = cab.read("briefings").json()["items"]
    assert briefing["outstanding"] is True
    assert cab.send(path, {"edition": "1", "digest": "0" * 64}).status_code == 400
    for _ in range(2):
        assert cab.send(path, {"edition": "1", "digest": briefing["edition"]["digest"]}).status_code == 200
    assert cab.read("briefings").json()["items"][0]["outstanding"] is False
    assert [(each["user"], each["roles"]) for each in api(manager).read(path).json()["items"]] == [
        ("driver", ["Driver"])
    ]
    assert cab.read(path).status_code == 403
