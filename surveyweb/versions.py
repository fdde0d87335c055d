import re

from surveyweb import __version__


def is_later(version: str) -> bool:
    """Than this one. Only the three numbers of a release count."""
    return _numbers(version) > _numbers(__version__)


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"[0-9]{1,9}", version[:40])[:3]]
