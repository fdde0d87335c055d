"""Take members out of an archive that anyone may have made, and never more bytes than are allowed."""

import io
import re
import struct
import zlib
from typing import TypeVar
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

import msgspec

from traverses.engine.problems import Refusal, problem, refusal
from traverses.formats.limits import LARGEST_FILE, MEGABYTE

T = TypeVar("T")

ZIP_FAULTS = (
    BadZipFile,
    EOFError,
    KeyError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
    struct.error,
    zlib.error,
)
"""What zipfile raises on damaged bytes."""
LARGEST_MEMBER = 400 * MEGABYTE
LARGEST_UNPACKED = 2000 * MEGABYTE

_NULL = re.compile(rb"(?<!\\)(?:\\\\)*\\u0000")


class TooLarge(Refusal):
    def __init__(self) -> None:
        limits = {"limit": LARGEST_FILE, "unpacked": LARGEST_UNPACKED, "member": LARGEST_MEMBER}
        super().__init__([problem("archive_too_large", **{name: size // MEGABYTE for name, size in limits.items()})])


def damaged(part: object) -> Refusal:
    return refusal("archive_damaged", part=str(part).replace("\0", "")[:200])


class Package:
    def __init__(self, data: bytes, allowance: int) -> None:
        if len(data) > LARGEST_FILE:
            raise TooLarge
        try:
            self.zip = ZipFile(io.BytesIO(data))
        except ZIP_FAULTS:
            raise refusal("archive_unknown") from None
        self.allowance = allowance
        self._spend(sum(member.file_size for member in self.zip.infolist()))
        self._unread = set(self.zip.namelist())

    def _spend(self, size: int) -> None:
        self.allowance -= size
        if self.allowance < 0:
            raise TooLarge

    def has(self, name: str) -> bool:
        return name in self._unread

    def read(self, name: str) -> bytes:
        """Each member is read once, as it is counted once."""
        try:
            self._unread.remove(name)
            member = self.zip.getinfo(name)
            if member.file_size > LARGEST_MEMBER:
                raise TooLarge
            if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise damaged(name)
            with self.zip.open(member) as opened:
                # With a size, zipfile stops there, whatever the data would inflate to.
                return opened.read(member.file_size + 1)
        except ZIP_FAULTS:
            raise damaged(name) from None

    def inflate(self, name: str, packed: bytes) -> bytes:
        """A run's members are compressed once more."""
        inflater, most = zlib.decompressobj(), min(self.allowance, LARGEST_MEMBER)
        try:
            text = inflater.decompress(packed, most + 1)
        except zlib.error:
            raise damaged(name) from None
        if len(text) > most:
            raise TooLarge
        if not inflater.eof or inflater.unused_data:
            raise damaged(name)
        self._spend(len(text))
        return text


def decoded(name: str, text: bytes, kind: type[T]) -> T:
    # PostgreSQL cannot store a null character.
    if b"\\u0000" in text and _NULL.search(text):
        raise damaged(name)
    try:
        return msgspec.json.decode(text, type=kind)
    except (ValueError, RecursionError) as error:
        raise damaged(f"{name}: {error}") from None
