import os
import tempfile

os.environ["LINESIDE_DATA"] = (_data := tempfile.TemporaryDirectory(prefix="lineside-tests-")).name

from lineside.settings import *  # noqa: E402, F403
from lineside.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
if "sqlite" in DATABASES["default"]["ENGINE"]:  # a file, so that the live server's threads each have a connection
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
