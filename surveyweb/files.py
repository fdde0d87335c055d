"""The files that the command reads and writes."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from secrets import token_hex

from surveyweb import __version__
from traverses.engine.options import Options
from traverses.engine.problems import Origin, Refusal, refusal
from traverses.engine.result import Result
from traverses.engine.survey import Survey
from traverses.formats.limits import LARGEST_FILE, check_size
from traverses.reports.exports import EXPORTS, export
from traverses.reports.exports.report import Report

SUFFIXES = (*EXPORTS, "gkf", "xml")


def _name(file: str) -> str:
    return os.fsencode(file).decode(errors="replace")


def _suffix(file: str) -> str:
    return Path(file).suffix.lower().removeprefix(".")


def contents(files: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    for file in dict.fromkeys(files):
        try:
            check_size(_name(file), Path(file).stat().st_size)
            with open(file, "rb") as stream:
                # A pipe does not tell its size; the readers refuse what goes beyond the limit.
                yield _name(file), stream.read(LARGEST_FILE + 1)
        except OSError as error:
            raise refusal("file_unreadable", Origin(_name(file)), reason=error.strerror or "") from None


def check_outputs(outputs: Sequence[str], inputs: Sequence[str]) -> None:
    """Refuse before the computation what would fail after it."""
    for file in outputs:
        if _suffix(file) not in SUFFIXES:
            raise refusal("output_unknown", Origin(_name(file)), suffixes=tuple(f".{one}" for one in SUFFIXES))
        if any(os.path.exists(file) and os.path.exists(other) and os.path.samefile(file, other) for other in inputs):
            raise refusal("output_is_input", Origin(_name(file)))


def write_outputs(outputs: Sequence[str], survey: Survey, options: Options, result: Result) -> None:
    """Make all the files beside their places first, so that a refusal leaves none and a full disk no half of one."""
    drafts: dict[str, Path] = {}
    try:
        for file in dict.fromkeys(outputs):
            content = _output(file, survey, options, result)
            drafts[file] = Path(file).with_name(f".surveyweb-{token_hex(8)}")
            drafts[file].write_bytes(content)
        for file, draft in drafts.items():
            draft.replace(file)
    except OSError as error:
        raise refusal("output_unwritable", Origin(_name(file)), reason=error.strerror or "") from None
    finally:
        for draft in drafts.values():
            if os.path.exists(draft):
                draft.unlink()


def _output(file: str, survey: Survey, options: Options, result: Result) -> bytes:
    try:
        if _suffix(file) in EXPORTS:
            return export(_suffix(file), Report(result, survey.units, epsg=options.reduction.epsg, version=__version__))
        # It needs SciPy, which takes longer to load than a traverse to compute.
        from traverses.formats.gama.writer import write

        return write(survey, options, result)
    except Refusal as refused:
        here = Origin(_name(file))
        raise Refusal(one if one.origin.file else replace(one, origin=here) for one in refused.problems) from None
