"""The Python API: read files, adjust, and get a result. It needs neither Django nor a database.

    survey = read("control.csv", "field-book.csv")
    result = adjust(survey, tolerance="de-bw-2")
    result.document["points"]

The keywords are the options of `surveyweb compute`, and go through its parser. docs/api.md has the details.
"""

import argparse
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple, TypedDict, Unpack

from surveyweb.arguments import parser
from surveyweb.files import check_outputs, contents, write_outputs
from surveyweb.options import compute_options, read_options, reduction_options
from traverses.engine import options as engine_options
from traverses.engine import result as engine_result
from traverses.engine import survey as engine_survey
from traverses.engine.compute import compute
from traverses.engine.problems import Problem, Refusal
from traverses.engine.renaming import renamed
from traverses.engine.units import Units
from traverses.formats import result_json
from traverses.formats.reading import read_survey
from traverses.formats.settings_text import parse_same, route_text
from traverses.reports.messages import describe

__all__ = ["Fault", "Refused", "Result", "Survey", "adjust", "read"]

_Path = str | os.PathLike[str]
_Names = str | Sequence[str]


class _Reading(TypedDict, total=False):
    angles: str | None
    lengths: str | None
    axes: str | None
    decimal: str | None
    encoding: str | None
    columns: _Names | None
    order: str | None
    station_code: str | None
    dimensions: int | None
    same: _Names | None


class _Adjusting(TypedDict, total=False):
    method: str | None
    route: _Names | None
    tolerance: str | None
    sd_direction: str | None
    sd_distance: str | None
    sd_centring: str | None
    schmid_split: str | None
    node_weights: str | None
    epsg: int | None
    grid_factor: float | None
    to_ellipsoid: bool
    mean_height: str | float | None
    geoid_height: str | float | None
    refraction: float | None
    applied: _Names | None
    applied_factor: float | None
    control: str | None
    fixed: _Names | None
    weighted: _Names | None
    free: _Names | None
    check: _Names | None
    new: _Names | None
    sd_control: str | None
    exclude: _Names | None
    robust: bool
    reweight: bool


_SWITCHES, _REPEATED = ("to_ellipsoid", "robust", "reweight"), ("same", "exclude")
_KEYWORDS = {f"--{name.replace('_', '-')}": name for kind in (_Reading, _Adjusting) for name in kind.__annotations__}


class Fault(NamedTuple):
    code: str
    message: str
    """It starts with the file and the line, where they are known."""
    file: str | None = None
    line: int | None = None


class Refused(ValueError):
    """The files or the options cannot be used. The message has a line for each of the `problems`."""

    def __init__(self, problems: Sequence[Fault]) -> None:
        super().__init__(problems)
        self.problems = tuple(problems)

    def __str__(self) -> str:
        return "\n".join(problem.message for problem in self.problems)


class Survey:
    """What `read` has found in the files. It can be adjusted any number of times."""

    def __init__(self, survey: engine_survey.Survey, paths: Sequence[str]) -> None:
        self._survey, self._paths = survey, paths


class Result:
    """What `adjust` has computed."""

    def __init__(self, source: Survey, options: engine_options.Options, result: engine_result.Result) -> None:
        self._source, self._options, self._result = source, options, result

    @property
    def verdict(self) -> str:
        """It is "pass", "fail" or "unchecked"."""
        return self._result.verdict

    @cached_property
    def document(self) -> dict[str, Any]:
        """What `surveyweb compute --json` prints, as dictionaries and lists, in metres and gon."""
        written = result_json.encode(result_json.result_document(self._result, partial(describe, units=Units())))
        document: dict[str, Any] = json.loads(written)
        return document

    def write(self, *files: _Path) -> None:
        """Write each file in the format of its ending, as `--output` does: all of them, or none."""
        paths = [os.fspath(file) for file in files]
        with _in_words(self._source._survey.units):
            check_outputs(paths, self._source._paths)
            write_outputs(paths, self._source._survey, self._options, self._result)


def read(*files: _Path | tuple[str, bytes], **options: Unpack[_Reading]) -> Survey:
    """Read observations and control points, in any order. A file is a path, or a pair of a name and the content."""
    if not files:
        raise TypeError("read() needs at least one file")
    arguments = _parsed(options, _Reading)
    paths = [os.fspath(file) for file in files if not isinstance(file, tuple)]
    with _in_words(Units(arguments.angles or "gon", arguments.lengths or "m")):
        found = [*contents(paths), *dict.fromkeys(file for file in files if isinstance(file, tuple))]
        survey = renamed(read_survey(found, read_options(arguments)), parse_same(arguments.same))
    return Survey(survey, [os.path.abspath(path) for path in paths])


def adjust(survey: Survey, **options: Unpack[_Adjusting]) -> Result:
    """Compute the survey. A failed tolerance check is a verdict, and no exception."""
    if not isinstance(survey, Survey):
        raise TypeError("adjust() takes what read() returns")
    arguments, units = _parsed(options, _Adjusting), survey._survey.units
    with _in_words(units):
        chosen = replace(compute_options(arguments), reduction=reduction_options(arguments, units.length))
        return Result(survey, chosen, compute(survey._survey, chosen))


def _words(name: str, value: Any) -> list[str]:
    """The keyword as it would be typed on the command line."""
    option = f"--{name.replace('_', '-')}"
    if name in _SWITCHES:
        if not isinstance(value, bool):
            raise TypeError(f"{name} is True or False")
        return [option] if value else []
    if isinstance(value, Mapping):
        raise TypeError(f"{name} is a text or a list, and no mapping")
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [f"{option}={value}"]
    parts = [str(part) for part in value]
    if name in _REPEATED:
        return [f"{option}={part}" for part in parts]
    return [f"{option}={route_text(parts)}"] if parts else []


def _parsed(options: Mapping[str, Any], allowed: type) -> argparse.Namespace:
    if unknown := sorted(options.keys() - allowed.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}; choose from {', '.join(allowed.__annotations__)}")
    words = [word for name, value in options.items() if value is not None for word in _words(name, value)]
    commands: Any = next(action.choices for action in parser()._actions if action.dest == "command")
    command: argparse.ArgumentParser = commands["compute"]
    command.exit_on_error = False
    try:
        return command.parse_args(["FILE", *words])
    except argparse.ArgumentError as error:
        raise Refused([Fault("invalid", _with_keywords(f"{error.argument_name}: {error.message}"))]) from None


def _with_keywords(message: str) -> str:
    return re.sub(
        r"(?<![\w-])--[a-z-]+", lambda one: f"`{_KEYWORDS[one[0]]}`" if one[0] in _KEYWORDS else one[0], message
    )


def _fault(problem: Problem, units: Units) -> Fault:
    message = _with_keywords(describe(problem, units))
    return Fault(problem.code, message, problem.origin.file or None, problem.origin.line)


@contextmanager
def _in_words(units: Units) -> Iterator[None]:
    try:
        yield
    except Refusal as refused:
        raise Refused([_fault(problem, units) for problem in refused.problems]) from None
