import re

from lineside.accounts.tokens import create_token
from lineside.models import Token


def test_a_token_is_shown_once_stored_hashed_and_dead_once_revoked(api, client, driver):
    client.force_login(driver)
    secret = re.search(r"lineside_[\w-]{43}", client.post("/accounts/tokens/", {"name": "Tablet"}).text)[0]
    assert secret not in client.get("/accounts/tokens/").text + str(Token.objects.values().get())
    assert api(secret=secret).read("briefings").status_code == 200
    client.post(f"/accounts/tokens/{Token.objects.get().pk}/revoke")
    assert api(secret=secret).read("books").json() == {"detail": "The token is wrong or revoked."}


def test_nobody_revokes_anothers_token(client, driver, administrator):
    create_token("Tablet", by=driver)
    client.force_login(administrator)
    assert client.post(f"/accounts/tokens/{Token.objects.get().pk}/revoke").status_code == 404


def test_a_token_dies_with_its_account(api, driver):
    caller = api(driver)
    driver.is_active = False
    driver.save()
    assert caller.read("books").status_code == 401


def test_being_signed_in_to_the_site_does_not_sign_in_to_the_api(client, book, driver):
    client.force_login(driver)
    assert client.get("/api/v1/books/RB").status_code == 401
    assert client.get("/books/RB/").status_code == 200
