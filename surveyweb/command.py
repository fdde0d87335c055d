"""The `surveyweb` command. Only `serve` loads Django."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from surveyweb.arguments import parser
from surveyweb.options import compute_options, read_options
from traverses.engine.compute import compute
from traverses.engine.problems import Origin, Refusal, refusal
from traverses.engine.units import Units
from traverses.formats import result_json
from traverses.formats.reading import read_field_file, read_survey
from traverses.reports import terminal
from traverses.reports.messages import describe
from traverses.reports.messages.field_files import lines_read

COMPUTED, REFUSED, FAILED = 0, 2, 3


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a redirected stream in a code page that has no β or minus sign.
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = parser().parse_args(argv)
    if arguments.command == "serve":
        from surveyweb.server import serve

        return serve(arguments.host, arguments.port)
    try:
        return _compute(arguments) if arguments.command == "compute" else _inspect(arguments)
    except Refusal as refused:
        units = Units(arguments.angles or "gon", arguments.lengths or "m")
        print(*(describe(problem, units) for problem in refused.problems), sep="\n", file=sys.stderr)
        return REFUSED


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A large survey is a million objects without cycles. Searching them for some takes a third of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_cycle_collection()
def _compute(arguments: argparse.Namespace) -> int:
    options = compute_options(arguments)
    survey = read_survey(_contents(arguments.files), read_options(arguments))
    result = compute(survey, options)
    if arguments.json:
        _write(result_json.encode(result_json.result_document(result, partial(describe, units=Units()))))
    else:
        _write(terminal.result_text(result, survey.units).encode(errors="replace"))
    return FAILED if result.verdict == "fail" else COMPUTED


@_without_cycle_collection()
def _inspect(arguments: argparse.Namespace) -> int:
    files, options = list(_contents(arguments.files)), read_options(arguments)
    field_file = read_field_file(*files[0], options)
    survey = field_file.survey if field_file else read_survey(files, options)
    kind = "traverse sheet" if survey.routes else "field book" if survey.sights else "coordinate list"
    if arguments.json:
        document = result_json.survey_document(survey, kind, partial(describe, units=Units()))
        if field_file:
            document.update(format=field_file.format, lines_used=field_file.lines_used, skipped=field_file.skipped)
        _write(result_json.encode(document))
    else:
        lead = lines_read(field_file) + "\n" if field_file else ""
        _write((lead + terminal.survey_text(survey, "read" if field_file else kind)).encode(errors="replace"))
    return COMPUTED


def _contents(files: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    for file in dict.fromkeys(files):
        name = os.fsencode(file).decode(errors="replace")
        try:
            yield name, Path(file).read_bytes()
        except OSError as error:
            raise refusal("file_unreadable", Origin(name), reason=error.strerror or "") from None


def _write(output: bytes) -> None:
    try:
        sys.stdout.buffer.write(output)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough; keep the flush at exit from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
