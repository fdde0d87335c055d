"""The `surveyweb` command. `compute` and `inspect` do not load Django."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from surveyweb.arguments import parser
from surveyweb.files import check_outputs, contents, write_outputs
from surveyweb.options import compute_options, read_options, reduction_options
from traverses.engine.compute import compute
from traverses.engine.problems import Refusal
from traverses.engine.renaming import renamed
from traverses.engine.units import Units
from traverses.formats import result_json
from traverses.formats.cycles import without_cycle_collection
from traverses.formats.reading import read_field_file, read_survey
from traverses.formats.settings_text import parse_same
from traverses.reports.messages import describe
from traverses.reports.messages.field_files import lines_read

COMPUTED, REFUSED, FAILED = 0, 2, 3


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a redirected stream in a code page that has no β or minus sign.
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = parser().parse_args(argv)
    if arguments.command not in ("compute", "inspect"):
        from surveyweb.administration import administer

        return administer(arguments)
    try:
        return _compute(arguments) if arguments.command == "compute" else _inspect(arguments)
    except Refusal as refused:
        units = Units(arguments.angles or "gon", arguments.lengths or "m")
        print(*(describe(problem, units) for problem in refused.problems), sep="\n", file=sys.stderr)
        return REFUSED


@without_cycle_collection()
def _compute(arguments: argparse.Namespace) -> int:
    options, new_names = compute_options(arguments), parse_same(arguments.same)
    check_outputs(arguments.output, arguments.files)
    survey = renamed(read_survey(contents(arguments.files), read_options(arguments)), new_names)
    options = replace(options, reduction=reduction_options(arguments, survey.units.length))
    result = compute(survey, options)
    write_outputs(arguments.output, survey, options, result)
    if arguments.json:
        _write(result_json.encode(result_json.result_document(result, partial(describe, units=Units()))))
    else:
        from traverses.reports.terminal import result_text  # JSON need not wait for all the tables to load.

        _write(result_text(result, survey.units).encode(errors="replace"))
    return FAILED if result.verdict == "fail" else COMPUTED


@without_cycle_collection()
def _inspect(arguments: argparse.Namespace) -> int:
    files, options = list(contents(arguments.files)), read_options(arguments)
    field_file = read_field_file(*files[0], options)
    survey = renamed(field_file.survey if field_file else read_survey(files, options), parse_same(arguments.same))
    kind = "traverse sheet" if survey.routes else "field book" if survey.sights else "coordinate list"
    if arguments.json:
        document = result_json.survey_document(survey, kind, partial(describe, units=Units()))
        if field_file:
            document.update(format=field_file.format, lines_used=field_file.lines_used, skipped=field_file.skipped)
        _write(result_json.encode(document))
    else:
        from traverses.reports.terminal import survey_text

        lead = lines_read(field_file) + "\n" if field_file else ""
        _write((lead + survey_text(survey, "read" if field_file else kind)).encode(errors="replace"))
    return COMPUTED


def _write(output: bytes) -> None:
    try:
        sys.stdout.buffer.write(output)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough; keep the flush at exit from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
