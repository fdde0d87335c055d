"""Read an archive and test it against itself, before any lock is taken.

Checksums show damage and careless changes. They cannot show who made an archive, which is why nobody in it is taken for
a local person, and the history says that its approvals are imported.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from surveyweb.versions import is_later
from traverses.engine.map_grid import MapGrid
from traverses.engine.options import Reduction
from traverses.engine.problems import Problem, refusal
from traverses.engine.reducing.reduce import implausible
from traverses.engine.result import Result
from traverses.engine.rules import RULES
from traverses.engine.units import Units
from traverses.formats.stored_run import Input
from traverses.models import Closure, Event, OfficeRule, Project, Run
from traverses.reports import names
from traverses.reports.amendments import FIELD_NAMES, Amendment
from traverses.reports.messages import describe
from traverses.workflow.archives import layout
from traverses.workflow.archives.packing import Package, damaged, decoded
from traverses.workflow.archives.rows import ROWS, NumberedRow, Row, Station
from traverses.workflow.planning import MOST_POINTS, MOST_SIGHTS
from traverses.workflow.running import closures_of


class CheckedRun(NamedTuple):
    input: bytes
    result: bytes
    summary: dict[str, Any]
    """The fields of a Run that follow from the two."""
    closures: list[Closure]
    has_own_rule: bool


@dataclass
class Archive:
    contents: layout.Contents
    files: list[bytes]
    stations: list[Station]
    rows: list[list[NumberedRow]]
    runs: list[CheckedRun]
    published: list[dict[str, bytes]]
    history: list[layout.Event]


def read_archive(data: bytes, allowance: int) -> Archive:
    """`allowance` bounds the unpacked bytes."""
    package = Package(data, allowance)
    contents = _contents(package)
    _check_settings(contents)
    archive = Archive(
        contents,
        [_source(package, index, file) for index, file in enumerate(contents.files)],
        decoded(layout.STATIONS, package.read(layout.STATIONS), list[Station]),
        [_rows(package, index, held) for index, held in enumerate(contents.sets)],
        [_run(package, index, run) for index, run in enumerate(contents.runs)],
        [
            {suffix: package.read(layout.published_member(index, suffix)) for suffix in publication.files}
            for index, publication in enumerate(contents.publications)
        ],
        decoded(layout.HISTORY, package.read(layout.HISTORY), list[layout.Event]),
    )
    _check_corrections(layout.STATIONS, archive.stations)
    adopted = (one for one in archive.stations if one.adoption or one.adopted_from is not None)
    _require(all(one.adoption.keys() >= {"source", "existed", "before"} for one in adopted), layout.STATIONS)
    _check_words(layout.STATIONS, (), (edit for file in contents.files for edit in file.edits))
    _require({event.action for event in archive.history} <= set(Event.Action.values), layout.HISTORY)
    return archive


def _require(holds: object, part: str) -> None:
    if not holds:
        raise damaged(part)


def _contents(package: Package) -> layout.Contents:
    if not package.has(layout.CONTENTS):
        raise refusal("archive_unknown")
    text = package.read(layout.CONTENTS)
    heading = decoded(layout.CONTENTS, text, layout.Heading)
    if heading.kind != layout.KIND:
        raise refusal("archive_unknown")
    if heading.format > layout.FORMAT or is_later(heading.version):
        raise refusal("archive_later", version=heading.version)
    return decoded(layout.CONTENTS, text, layout.Contents)


def _check_settings(contents: layout.Contents) -> None:
    project = contents.project
    own = {OfficeRule(number=rule.number).rule_id for rule in contents.rules}
    _require({one.tolerance_rule for one in (project, *contents.plans)} <= {"", *RULES, *own}, "tolerance_rule")
    limits = (limit for rule in contents.rules for limit in (*rule.misclosure_limits, *rule.point_limits))
    _require(all(limit.check in names.CHECKS for limit in limits), "rules")
    reduction = Project(**{name: getattr(project, name) for name in Reduction.__dataclass_fields__}).reduction
    _require(not list(implausible(reduction)), "project")
    if project.epsg is not None:
        MapGrid(project.epsg)
    _require(all(held.number <= project.last_set_number for held in contents.sets), "last_set_number")
    _require(all(len(one.points) <= MOST_POINTS and len(one.sights) <= MOST_SIGHTS for one in contents.plans), "plans")
    for review in contents.reviews:
        is_waiting = review.status == "submitted"
        _require(is_waiting == (review.decided_by is None) == (review.decided_at is None), "reviews")


def _source(package: Package, index: int, file: layout.SourceFile) -> bytes:
    content = package.read(layout.source_member(index))
    _require(hashlib.sha256(content).hexdigest() == file.checksum, file.name)
    return content


def _rows(package: Package, index: int, held: layout.ObservationSet) -> list[NumberedRow]:
    name, kind = layout.rows_member(index), ROWS[held.kind]
    rows: list[NumberedRow] = decoded(name, package.read(name), list[kind])  # type: ignore[valid-type]
    numbers = {row.number for row in rows}
    _require(len(numbers) == len({row.position for row in rows}) == len(rows), name)
    _require(max(numbers, default=0) <= held.last_row_number, name)
    _check_corrections(name, rows)
    _check_words(name, held.stated.get("warnings", ()), held.edits)
    return rows


def _check_corrections(name: str, rows: Sequence[Row]) -> None:
    for row in rows:
        for field, first in row.recorded.items():
            _require(field in FIELD_NAMES and field in row.__struct_fields__, name)
            _require(isinstance(first, str) == isinstance(getattr(row, field), str), name)


def _check_words(name: str, warnings: Iterable[Problem], amendments: Iterable[Amendment]) -> None:
    """The pages must be able to say them."""
    _require(all(one.field in FIELD_NAMES for one in amendments), name)
    try:
        for warning in warnings:
            describe(warning, Units())
    except (LookupError, TypeError, ValueError):
        raise damaged(name) from None


def _run(package: Package, index: int, run: layout.Run) -> CheckedRun:
    input_name, result_name = layout.run_members(index)
    packed_input, packed_result = package.read(input_name), package.read(result_name)
    text = package.inflate(input_name, packed_input)
    digest, given = hashlib.sha256(text), decoded(input_name, text, Input)
    summary: dict[str, Any] = {
        "input_checksum": digest.hexdigest(),
        "size": len(given.survey.sights) + len(given.survey.observations),
        "epsg": given.options.reduction.epsg,
    }
    rule = given.options.rule
    del given
    text = package.inflate(result_name, packed_result)
    digest.update(text)
    _require(digest.hexdigest() == run.checksum, result_name)
    result = decoded(result_name, text, Result)
    _check_words(result_name, result.warnings, run.amendments)
    try:
        used = max((check.share for check in result.checks if check.share is not None), default=None)
        closures = list(closures_of(Run(), result))
    except (ArithmeticError, LookupError):
        raise damaged(result_name) from None
    if summary["epsg"] is not None:
        MapGrid(summary["epsg"])
    summary |= {"method": result.method, "verdict": result.verdict, "tolerance_used": used}
    return CheckedRun(packed_input, packed_result, summary, closures, bool(rule and rule.id not in RULES))
