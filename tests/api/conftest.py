import pytest
from django.test import Client

from lineside.accounts.tokens import create_token


class Caller(Client):
    def __init__(self, secret=None):
        super().__init__(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"} if secret else {})

    def read(self, path, **query):
        return self.get(f"/api/v1/{path}", query)

    def send(self, path, body, key=None):
        return self.post(f"/api/v1/{path}", body, "application/json", headers={"Idempotency-Key": key} if key else {})


@pytest.fixture
def api(db):
    """api(user) calls with a new token of theirs; api() as a stranger."""

    def caller(user=None, may_write=True, secret=None):
        return Caller(create_token("test", may_write=may_write, by=user) if user else secret)

    return caller
