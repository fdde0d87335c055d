"""Django's settings. docs/running.md lists the environment variables."""

import os
import re
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import dj_database_url
from tzlocal import get_localzone_name

from surveyweb.data_folder import data_folder, secret_key

_PACKAGE = Path(__file__).resolve().parent
# A checkout keeps templates/ and static/ beside the package; the wheel carries them inside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent


def _positive(name: str, usual: float) -> float:
    text = os.environ.get(name) or str(usual)
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or not float(text):
        raise ValueError(f'{name} is "{text}"; give a number above zero, without a unit')
    return float(text)


DATA_DIR = data_folder()
SECRET_KEY = os.environ.get("SURVEYWEB_SECRET_KEY") or secret_key(DATA_DIR)
DEBUG = os.environ.get("SURVEYWEB_DEBUG") == "1"

LOCAL_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
PUBLIC_URL = os.environ.get("SURVEYWEB_URL", "").rstrip("/")
PUBLIC_HOSTS = os.environ.get("SURVEYWEB_ALLOWED_HOSTS", "").replace(",", " ").split()
PUBLIC_HOSTS += [urlsplit(PUBLIC_URL).hostname or ""] if PUBLIC_URL else []
ALLOWED_HOSTS = LOCAL_HOSTS + PUBLIC_HOSTS
CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in PUBLIC_HOSTS if host != "*"] + (
    [PUBLIC_URL] if PUBLIC_URL else []
)

BEHIND_HTTPS = PUBLIC_URL.startswith("https://")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_HTTPS
SECURE_HSTS_SECONDS = 365 * 86_400 if BEHIND_HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_HTTPS else None
SECURE_REDIRECT_EXEMPT = [r"^health/$"]
# The path of a client's link is its secret. With no referrer at all, browsers would send forms without their origin.
SECURE_REFERRER_POLICY = "strict-origin"

INSTALLED_APPS = [
    "traverses",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "template_partials",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "traverses.views.guards.GuardMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "traverses.views.languages.LanguageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "traverses.views.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "surveyweb.urls"
WSGI_APPLICATION = "surveyweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "template_partials.templatetags.partials",
                "django.templatetags.i18n",
                "traverses.views.template_tags",
            ],
        },
    }
]

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "surveyweb.sqlite3",
    "CONN_MAX_AGE": 60,
    "OPTIONS": {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA journal_size_limit=64000000",
        # A transaction that starts as a reader cannot wait for the write lock, so all start as writers.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    },
}
_URL = os.environ.get("DATABASE_URL")
DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(_URL, conn_max_age=60, conn_health_checks=True) if _URL else _SQLITE
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "traverses.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]

# By name and address together, so that a stranger cannot lock a colleague out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_CLIENT_IP_CALLABLE = "traverses.views.guards.address_of"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
LARGEST_IN_REQUEST = 3000
"""Sights. More go to a worker."""
LARGEST_IMPORT_IN_REQUEST = 500_000
"""Bytes."""
JOB_SECONDS = _positive("SURVEYWEB_JOB_SECONDS", 1800)
JOB_MEGABYTES = int(_positive("SURVEYWEB_JOB_MEGABYTES", 6000))
JOB_SILENCE = _positive("SURVEYWEB_JOB_SILENCE", 60)

_MAIL = urlsplit(os.environ.get("SURVEYWEB_MAIL_URL", ""))
SENDS_MAIL = bool(_MAIL.hostname)
EMAIL_USE_SSL, EMAIL_USE_TLS = _MAIL.scheme == "smtps", _MAIL.scheme == "smtp+starttls"
EMAIL_HOST, EMAIL_PORT = _MAIL.hostname or "", _MAIL.port or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_MAIL.username or ""), unquote(_MAIL.password or "")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("SURVEYWEB_MAIL_FROM", f"surveyweb@{EMAIL_HOST}")

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch")]
try:
    TIME_ZONE = os.environ.get("SURVEYWEB_TIME_ZONE") or get_localzone_name() or "UTC"
except (LookupError, ValueError):
    TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static", ("plotly", str(distribution("plotly").locate_file("plotly/package_data")))]
STATICFILES_DIRS += [("ninja", str(distribution("django-ninja").locate_file("ninja/static/ninja")))]
# Files are served from where they are installed, so there is nothing to collect.
WHITENOISE_USE_FINDERS = True

DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"()": "surveyweb.logs.WithoutSecrets"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "surveyweb": {"level": os.environ.get("SURVEYWEB_LOG_LEVEL", "INFO").upper()},
        "django": {"handlers": [], "level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
