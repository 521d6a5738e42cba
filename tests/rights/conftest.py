import pytest


@pytest.fixture
def insider(make_user):
    return make_user("insider", "author", "approver")


@pytest.fixture
def as_(client):
    def sign_in(user):
        client.force_login(user)
        return client

    return sign_in


@pytest.fixture
def mail_set(settings):
    settings.EMAIL_HOST, settings.LINESIDE_URL = "mail.example.org", "https://rules.example.org"
