from tests.api.test_issuing import ORDER, box  # noqa: F401

PASS = ORDER | {"form": "oi-1", "values": {"A": "04711", "1.10": True, "1.11.2": "MB 12"}}


def test_a_program_says_what_it_ends_and_learns_what_the_train_holds(box):  # noqa: F811
    box.send("register", ORDER, "stop")
    refused = box.send("register", PASS | {"ends": []}, "pass")
    assert (refused.status_code, refused.json()["problems"][0]["fields"]) == (400, ["_ends"])
    authority = box.send("register", PASS | {"ends": ["NB-0001"]}, "pass").json()
    train = box.read("trains/4711").json()
    assert train["stopped"]
    assert [(each["status"], each["state"], each["held"]) for each in train["orders"]] == [
        ("revoked", "ending", True),
        ("live", "waiting", True),
    ]
    assert [box.read("register", status=status).json()["count"] for status in ("live", "held")] == [1, 2]
    assert box.send(f"register/{authority['id']}/read-back", {"handed_over": True}).json()["state"] == "live"
    assert not box.read("trains/4711").json()["stopped"]


def test_a_program_is_warned_and_not_refused_where_the_screen_would_ask(box):  # noqa: F811
    answer = box.send("register", PASS | {"values": PASS["values"] | {"x.30": 300}}, "fast")
    assert (answer.status_code, "300 km/h is unusual" in answer.json()["warnings"][0]) == (201, True)
