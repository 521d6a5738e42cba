"""A device stores all of its forms or none, so one page that fails leaves a driver without any."""


def test_every_page_that_a_device_is_told_to_keep_opens(post, client, driver):
    client.force_login(driver)
    pages = client.get("/forms/offline.json").json()["pages"]
    assert [client.get(page["url"]).status_code for page in pages] == [200] * 14
