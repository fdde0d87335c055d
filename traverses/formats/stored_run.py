"""The stored form of a run's input and result: the engine's classes as compressed JSON, in metres and radians."""

import hashlib
import zlib
from dataclasses import dataclass
from functools import lru_cache

import msgspec

from traverses.engine.options import Options
from traverses.engine.result import Result
from traverses.engine.survey import Survey
from traverses.formats.json_text import encode


@dataclass(frozen=True)
class Input:
    survey: Survey
    options: Options
    format: int = 1


def write(value: Input | Result) -> bytes:
    return zlib.compress(encode(value), 1)


def checksum(*values: Input | Result) -> str:
    """SHA-256 of the JSON texts, one after the other."""
    return hashlib.sha256(b"".join(map(encode, values))).hexdigest()


def read_input(stored: bytes) -> Input:
    return msgspec.json.decode(zlib.decompress(stored), type=Input)


@lru_cache(maxsize=4)
def read_result(stored: bytes) -> Result:
    """Cached, since a page, its map and each of its tables ask for the same run in turn."""
    return msgspec.json.decode(zlib.decompress(stored), type=Result)
