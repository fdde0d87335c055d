"""The form of a line in the log."""

import logging
import re

# What follows the two routes, and whatever has a token's length in a path that was mistyped.
_TOKEN_IN_PATH = re.compile(r"((?:/|%2F)(?:(?:shared|invitation)(?:/|%2F)+|(?=[\w-]{43})))[\w-]+", re.IGNORECASE)


class WithoutSecrets(logging.Formatter):
    """Django and waitress both log the path of a request that fails, and a link's path holds its token."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _TOKEN_IN_PATH.sub(r"\1…", super().format(record))
