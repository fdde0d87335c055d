"""What a backup is. It is a released format: every later version must read it.

A ZIP file. contents.json lists the migrations and the tables. Each table is a member that holds batches of rows: a
length in eight bytes, then a MessagePack array of arrays. Times are UTC, and JSON columns are their text.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import IO, Any

import msgspec

FORMAT = 1
KIND = "surveyweb backup"
CONTENTS = "contents.json"
_LENGTH, _PIECE = 8, 2**20


class Heading(msgspec.Struct):
    """What every format starts with."""

    kind: str
    format: int
    version: str


class Table(msgspec.Struct):
    name: str
    columns: list[str]
    rows: int

    @property
    def member(self) -> str:
        return f"tables/{self.name}"


class Contents(Heading):
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: list[Table]


def write_batch(member: IO[bytes], rows: Sequence[Sequence[Any]]) -> None:
    packed = memoryview(msgspec.msgpack.encode(rows))
    member.write(len(packed).to_bytes(_LENGTH))
    # In pieces, or the compressor would hold two more copies of a large file.
    for start in range(0, len(packed), _PIECE):
        member.write(packed[start : start + _PIECE])


def read_rows(member: IO[bytes]) -> Iterator[list[Any]]:
    while length := member.read(_LENGTH):
        yield from msgspec.msgpack.decode(member.read(int.from_bytes(length)), type=list[list[Any]])
