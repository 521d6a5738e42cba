"""Settings, all from the environment. docs/administrators.md lists the variables."""

from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from lineside import environment as env
from lineside.web.catalogues import catalogues_in


def _inside(package: str, folder: str) -> Path:
    """A folder of an installed package, found without the cost of importing it."""
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent / folder


PACKAGE_DIR = Path(__file__).resolve().parent
# The wheel carries templates, static files and fixtures inside the package; a checkout has them beside it.
_checkout = None if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
ASSETS_DIR = _checkout or PACKAGE_DIR
FIXTURES_DIR = ASSETS_DIR / "fixtures"
DATA_DIR = env.data_folder(_checkout)

SECRET_KEY = env.secret_key(DATA_DIR)
DEBUG = env.flag("LINESIDE_DEBUG")
DATABASES = {"default": env.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "lineside",
    "links",
    "procedures",
    "forms",
    "rulebook",
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_prose_editor",
    "simple_history",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "lineside.web.headers.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "lineside.accounts.gate.Gate",
    "lineside.web.language.readers_language",
    "django.contrib.messages.middleware.MessageMiddleware",
    "lineside.web.routing.api_routes",
    "lineside.web.inputs.input_limits",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "lineside.web.seal_warnings.seal_warnings",
    "lineside.web.refusals.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]
if env.with_allauth:  # none of its routes or pages is used
    INSTALLED_APPS += ["allauth.account", "allauth.socialaccount", "allauth.mfa"]
    MIDDLEWARE += ["allauth.account.middleware.AccountMiddleware"]
ROOT_URLCONF = "lineside.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "lineside.web.constant_tags"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "rulebook.rights.templates.permissions_here",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 1000}}}
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
# The rulebook links the forms that a rule mentions, and may not import the app above it to find them.
LINESIDE_MENTIONS = "forms.mentions.form_mentions"
# Likewise for what other books have to do with a book: its sources, its translations and the names that it cites.
LINESIDE_LINKS = "links.hooks"
# And for the diagrams of procedures, which the printed book holds.
LINESIDE_DIAGRAMS = "procedures.on_paper.diagram_of"

LANGUAGE_CODE = "en-gb"
LANGUAGES = [(LANGUAGE_CODE, "English"), *catalogues_in(PACKAGE_DIR / "locale")]
TIME_ZONE = env.time_zone()
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS_DIR / "static",
    ("fonts", _inside("font_source_sans_pro", "files")),
    ("ninja", _inside("ninja", "static/ninja")),
]
WHITENOISE_USE_FINDERS = True

# The address that people use. An https one means that a TLS proxy stands in front.
LINESIDE_URL = env.site_url()
LINESIDE_BEHIND_PROXY = LINESIDE_URL.startswith("https:")
ALLOWED_HOSTS = [
    *("127.0.0.1", "localhost", "[::1]", urlsplit(LINESIDE_URL).hostname),
    *env.text("LINESIDE_ALLOWED_HOSTS").replace(",", " ").split(),
]
if LINESIDE_BEHIND_PROXY:
    CSRF_TRUSTED_ORIGINS = [LINESIDE_URL]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(LINESIDE_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^health/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
CSRF_FAILURE_VIEW = "lineside.web.errors.form_expired"
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 1024 * 1024  # a form may hold several rules of the greatest size, %-encoded
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5_000
DATA_UPLOAD_MAX_NUMBER_FILES = 20

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = env.number("LINESIDE_SESSION_DAYS", 14) * 24 * 3600
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "lineside.accounts.gate.Accounts"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# By name and address together: a depot shares one address, and a stranger must not lock a signaller out from afar.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "lineside.accounts.lockout.client_address"
AXES_LOCKOUT_CALLABLE = "lineside.accounts.lockout.locked_out"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_VERBOSE = AXES_ENABLE_ADMIN = False
AXES_SENSITIVE_PARAMETERS: list[str] = []  # the log names who was locked out; passwords are always masked

LINESIDE_OIDC = None
if env.with_allauth:
    from lineside.accounts.provider.configuration import read_provider

    LINESIDE_OIDC = read_provider()
LINESIDE_OIDC_CLIENT_SECRET = env.text("LINESIDE_OIDC_CLIENT_SECRET")
LINESIDE_SECOND_FACTOR_KEY = env.key("LINESIDE_SECOND_FACTOR_KEY")
MFA_ADAPTER = "lineside.accounts.factors.adapter.Adapter"
MFA_TOTP_TOLERANCE = 1  # half a minute either way, for a phone's clock and slow fingers

LINESIDE_BACKUP_FOLDER = env.folder("LINESIDE_BACKUP_FOLDER")
LINESIDE_BACKUPS_KEPT = env.number("LINESIDE_BACKUPS_KEPT", 14)

EMAIL_HOST = env.text("LINESIDE_EMAIL_HOST")  # empty: nothing is sent
if EMAIL_HOST and not env.text("LINESIDE_URL"):
    raise SystemExit("LINESIDE_EMAIL_HOST needs LINESIDE_URL too: the links in a mail must say where the site is.")
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
_mail_security = env.choice("LINESIDE_EMAIL_SECURITY", "starttls", "tls", "none")
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail_security == "starttls", _mail_security == "tls"
EMAIL_PORT = env.number("LINESIDE_EMAIL_PORT", {"starttls": 587, "tls": 465, "none": 25}[_mail_security])
EMAIL_HOST_USER = env.text("LINESIDE_EMAIL_USER")
EMAIL_HOST_PASSWORD = env.text("LINESIDE_EMAIL_PASSWORD")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.text("LINESIDE_EMAIL_FROM", f"lineside@{urlsplit(LINESIDE_URL).hostname}")

_log_level = env.choice("LINESIDE_LOG_LEVEL", "info", "debug", "warning", "error").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {"format": "[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s", "datefmt": "%Y-%m-%d %H:%M:%S %z"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "loggers": {
        name: {"handlers": ["stderr"], "level": level}
        for names, level in (
            (("lineside", "links", "procedures", "forms", "rulebook"), _log_level),
            (("django", "axes", "django_tasks_db"), "WARNING"),
        )
        for name in names
    },
}
