"""The product's settings, without the half second that each password costs."""

from surveyweb.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
