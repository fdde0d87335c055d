"""The product's settings, kept away from the user's own data."""

import atexit
import os
import shutil
import tempfile

os.environ["SURVEYWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="surveyweb-tests-")
atexit.register(shutil.rmtree, os.environ["SURVEYWEB_DATA_DIR"], ignore_errors=True)

from surveyweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
