"""An authenticator app, and the steps that a person takes with it."""

import base64
import hmac
import re
import time

from django.contrib.auth.models import Group
from django.test import Client

from lineside.accounts.factors.keeping import require_second_factor

SECOND_STEP = "/accounts/login/second-step/"


def code_for(key, periods_on=0):
    counter = (int(time.time()) // 30 + periods_on).to_bytes(8, "big")
    digest = hmac.digest(base64.b32decode(key.replace(" ", "")), counter, "sha1")
    start = digest[-1] & 15
    return f"{int.from_bytes(digest[start : start + 4], 'big') % 2**31 % 10**6:06}"


def with_password(name, **extra):
    client = Client(**extra)
    client.post("/accounts/login/", {"username": name, "password": name})
    return client


def set_up_app(client):
    """Returns its key and the recovery codes. The code of this half minute is then used up."""
    key = re.search(r'id="key">([^<]+)', client.get("/accounts/second-factor/app/").text)[1]
    page = client.post("/accounts/second-factor/app/", {"code": code_for(key)}).text
    return key, re.findall(r"<code>([\w-]{19})</code>", page)


def is_in(client):
    return client.get("/accounts/").status_code == 200


def require_of(*names):
    require_second_factor(Group.objects.filter(name__in=names), by=None)
