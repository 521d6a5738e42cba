"""What a device keeps of a form outlives any warning, so an altered one is not handed out."""

import pytest

from tests.railway import open_a_post

KEPT = ["/forms/offline.json", "/forms/copies/kept", "/forms/oi-3/copy?kept"]


@pytest.mark.parametrize("path", KEPT)
def test_an_altered_definition_is_not_kept_until_it_is_put_right(client, driver, sql, path):
    open_a_post()
    client.force_login(driver)
    sql("UPDATE forms_definition SET content = content || ' ' WHERE code = 'oi-3'")
    refusal = client.get(path)
    assert refusal.status_code == 400 and "Seal mismatch in oi-3" in refusal.text
    sql("UPDATE forms_definition SET content = substr(content, 1, length(content) - 1) WHERE code = 'oi-3'")
    assert client.get(path).status_code == 200
