"""A provider on loopback."""

import os
from unittest import mock

import pytest
from oidc_provider_mock import run_server_in_thread

from lineside.accounts.provider.configuration import read_provider


@pytest.fixture(scope="module")
def issuer():
    with mock.patch.dict(os.environ, NO_PROXY="127.0.0.1"), run_server_in_thread(require_nonce=True) as server:
        yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def configure(issuer, settings, monkeypatch, make_user):
    """configure(JOIN="username") sets LINESIDE_OIDC_JOIN, on top of what every provider needs."""

    def set_variables(**variables):
        usual = {"ISSUER": issuer, "CLIENT_ID": "lineside", "CLIENT_SECRET": "hush-hush", "NAME": "Rail ID"}
        for name, value in (usual | variables).items():
            monkeypatch.setenv(f"LINESIDE_OIDC_{name}", value)
        monkeypatch.setenv("LINESIDE_URL", settings.LINESIDE_URL)
        settings.LINESIDE_OIDC, settings.LINESIDE_OIDC_CLIENT_SECRET = read_provider(), "hush-hush"

    return set_variables
