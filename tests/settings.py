import os
import tempfile

# A developer's own settings must not reach the tests. DATABASE_URL does: it chooses the database that they run on.
for _name in [name for name in os.environ if name.startswith("LINESIDE_") and name != "LINESIDE_CHROMIUM"]:
    del os.environ[_name]
os.environ["LINESIDE_DATA"] = (_data := tempfile.TemporaryDirectory(prefix="lineside-tests-")).name

from lineside.settings import *  # noqa: E402, F403
from lineside.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
AXES_ENABLED = False  # it needs a request, which `client.login` has not
WHITENOISE_AUTOREFRESH = True  # or every test client would first list all static files
DATABASES["default"]["CONN_MAX_AGE"] = 0  # a connection left by a live server's thread would outlive the test database
if "sqlite" in DATABASES["default"]["ENGINE"]:  # a file, so that the live server's threads each have a connection
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
