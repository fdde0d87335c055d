"""The stored form of a run's input and result: the engine's classes as compressed JSON, in metres and radians."""

import hashlib
import threading
import zlib
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import msgspec

from traverses.engine.options import Options
from traverses.engine.result import Result
from traverses.engine.survey import Survey
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.json_text import encode

T = TypeVar("T")

# A result in memory takes about 2 kB for each sight.
_REMEMBERED_SIGHTS, _REMEMBERED_RESULTS = 500_000, 64
_remembered: OrderedDict[str, tuple[int, Result]] = OrderedDict()
_remembering, _reading_large = threading.Lock(), threading.Lock()


@dataclass(frozen=True)
class Input:
    survey: Survey
    options: Options
    format: int = 1


class Packed(NamedTuple):
    input: bytes
    result: bytes
    input_checksum: str
    checksum: str
    """SHA-256 of the two JSON texts, one after the other."""


def write(value: object) -> bytes:
    return zlib.compress(encode(value), 1)


def read(stored: bytes, kind: type[T]) -> T:
    with without_cycle_collection():
        return msgspec.json.decode(zlib.decompress(stored), type=kind)


def checksum(given: Input) -> str:
    return hashlib.sha256(encode(given)).hexdigest()


def pack(given: Input, result: Result) -> Packed:
    digest, parts = hashlib.sha256(), []
    for value in (given, result):
        text = encode(value)
        digest.update(text)
        parts.append((zlib.compress(text, 1), digest.hexdigest()))
    (stored_input, input_checksum), (stored_result, whole_checksum) = parts
    return Packed(stored_input, stored_result, input_checksum, whole_checksum)


def read_input(stored: bytes) -> Input:
    return read(stored, Input)


def read_result(stored: bytes) -> Result:
    return read(stored, Result)


def remembered_result(key: str, size: int, fetch: Callable[[], bytes]) -> Result:
    """A page, its map and each of its tables ask for the same run in turn."""
    # Two threads that read one large result at once would need its memory twice.
    with _reading_large if size > _REMEMBERED_SIGHTS // 50 and key not in _remembered else threading.Lock():
        entry = _remembered.get(key) or (size, read_result(fetch()))
        with _remembering:
            _remembered[key] = entry
            _remembered.move_to_end(key)
            while len(_remembered) > 1 and _is_too_much():
                _remembered.popitem(last=False)
    return entry[1]


def _is_too_much() -> bool:
    return len(_remembered) > _REMEMBERED_RESULTS or sum(one[0] for one in _remembered.values()) > _REMEMBERED_SIGHTS
