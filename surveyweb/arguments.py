"""The arguments of the `surveyweb` command."""

import argparse
import codecs
import re
from collections.abc import Callable
from typing import get_args

from surveyweb import __version__
from traverses.engine.options import Method, NodeWeights, Reduction, Step
from traverses.engine.rules import RULES
from traverses.engine.survey import Role
from traverses.engine.units import AXES, METRES, RADIANS
from traverses.formats.columns import FIELDS
from traverses.formats.parsing import TYPED, Unreadable, tidy

ROLE_OPTIONS: dict[Role, str] = {
    "fixed": "points whose coordinates are held",
    "weighted": "points whose coordinates are observations",
    "free": "the datum points of a free network",
    "check": "points that are computed anew and compared",
    "new": "points whose coordinates are only approximate",
}
_STEPS = ", ".join(get_args(Step))


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="surveyweb", description="Compute traverses and control networks.")
    main.add_argument("--version", action="version", version=__version__)
    commands = main.add_subparsers(dest="command", required=True)

    serve = commands.add_parser("serve", help="prepare the database and run the application")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens it to the network (default: %(default)s)")
    serve.add_argument("--port", type=_port, default=8000, help="default: %(default)s")
    serve.add_argument("--no-worker", action="store_true", help="leave the jobs to `surveyweb worker`")
    commands.add_parser("worker", help="do the jobs that are too long for a request")
    _add_backups(commands.add_parser)

    compute = commands.add_parser(
        "compute",
        help="adjust, with no database and no server",
        epilog="Exit status: 0 computed; 3 computed, and a tolerance check failed; 2 refused.",
    )
    compute.add_argument("files", nargs="+", metavar="FILE", help="observations and control points, in any order")
    _add_computing(compute)
    _add_reductions(compute)
    _add_least_squares(compute)
    _add_reading(compute)
    compute.add_argument(
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="also write a .pdf, .xlsx, .csv, .dxf, .geojson, .kml, or Gama's .gkf or .xml; may be given several times",
    )

    inspect = commands.add_parser("inspect", help="show what was read from a file")
    inspect.add_argument("files", nargs=1, metavar="FILE")
    _add_reading(inspect)
    return main


def _add_backups(add_command: Callable[..., argparse.ArgumentParser]) -> None:
    backup = add_command("backup", help="write the whole database to one file; the server may keep running")
    backup.add_argument("file", nargs="?", metavar="FILE", help="a new file, or a folder (default: in the data folder)")
    restore = add_command("restore", help="bring a backup back, into SQLite or PostgreSQL")
    restore.add_argument("file", metavar="FILE")
    restore.add_argument("--replace", action="store_true", help="back up the data that is there, and replace it")


def _add_computing(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("computing")
    group.add_argument("--method", choices=get_args(Method), help="default: found from the data")
    group.add_argument("--route", default="", metavar="P,A,1,E,Q", help="the stations, with the orientation targets")
    group.add_argument("--tolerance", choices=RULES, metavar="RULE", help=", ".join(RULES))
    group.add_argument("--sd-direction", metavar="SD", help="1mgon, 10cc or 3sec; an angle gets √2 times this")
    group.add_argument("--sd-distance", metavar="SD", help="3mm or 2mm+2ppm")
    group.add_argument("--sd-centring", metavar="SD,SD", help="0.5mm,1mm for instrument and target")
    group.add_argument(
        "--schmid-split", metavar="STATION", help="where the first run of angle changes starts in a ring"
    )
    group.add_argument("--node-weights", choices=get_args(NodeWeights), default="length", help="default: 1/length")


def _add_reductions(command: argparse.ArgumentParser) -> None:
    group, usual = command.add_argument_group("reductions"), Reduction()
    group.add_argument("--epsg", type=_epsg, metavar="CODE", help="the map grid; reduces to its ellipsoid and to it")
    group.add_argument("--grid-factor", type=_number, metavar="FACTOR", help="a constant scale, such as 0.9996")
    group.add_argument("--to-ellipsoid", action="store_true", help="reduce for height; --epsg implies it")
    group.add_argument(
        "--mean-height", metavar="HEIGHT", help="of points without one, as 1500m; implies --to-ellipsoid"
    )
    group.add_argument("--geoid-height", metavar="HEIGHT", help="above the ellipsoid; 47m or 154ft (default: 0)")
    group.add_argument("--refraction", type=_number, default=usual.refraction, metavar="K", help="default: %(default)s")
    group.add_argument(
        "--applied", type=_steps, action="extend", default=[], metavar="STEP,STEP", help=f"already done: {_STEPS}"
    )
    group.add_argument(
        "--applied-factor", type=_number, default=1.0, metavar="FACTOR", help="the instrument's scale, to be taken out"
    )


def _add_least_squares(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("least squares")
    group.add_argument("--control", choices=("fixed", "weighted", "free"), default="fixed", help="default: fixed")
    for role, meaning in ROLE_OPTIONS.items():
        group.add_argument(f"--{role}", default="", metavar="A,B", help=meaning)
    group.add_argument("--sd-control", default="10mm", metavar="SD", help="of weighted control (default: %(default)s)")
    group.add_argument(
        "--exclude", action="append", default=[], metavar="KIND:A,B[@LINE]=REASON", help="may be given several times"
    )
    group.add_argument("--robust", action="store_true", help="find several blunders at once by robust estimation")
    group.add_argument("--reweight", action="store_true", help="weight each kind by its variance component")


def _add_reading(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("reading, where the files leave it open")
    group.add_argument("--angles", choices=RADIANS, help="the unit of plain numbers; dms is packed D.MMSS")
    group.add_argument("--lengths", choices=METRES, help="default: m")
    group.add_argument("--axes", choices=AXES, help="where x and y point: ne is x north, y east")
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark, where 1,234 is ambiguous")
    group.add_argument("--encoding", type=_encoding, help="the code page of files that are not Unicode, such as cp1251")
    group.add_argument(
        "--columns", type=_columns, default=(), metavar="point,east,north", help="for a table without header"
    )
    group.add_argument("--order", choices=("ne", "en"), help="whether north or east comes first in a field file")
    group.add_argument("--station-code", metavar="CODE", help="the GSI code block that starts a set-up")
    group.add_argument("--dimensions", type=int, choices=(2, 3), help="for a STAR*NET file without .2D or .3D")
    command.add_argument(
        "--same",
        action="append",
        default=[],
        metavar="OLD=NEW",
        help="two names of one point; may be given several times",
    )
    command.add_argument("--json", action="store_true", help="print JSON, in metres and gon")


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f'"{text}" is not a port; give a number up to 65535')
    return int(text)


def _epsg(text: str) -> int:
    if not (found := re.fullmatch(r"\s*(?:epsg:?\s*)?([0-9]{1,9})\s*", text, re.IGNORECASE)):
        raise argparse.ArgumentTypeError(f'"{text}" is not an EPSG code; give a number such as 25832')
    return int(found[1])


def _number(text: str) -> float:
    try:
        return TYPED.read(tidy(text))
    except Unreadable:
        raise argparse.ArgumentTypeError(f'"{text}" is not a number') from None


def _steps(text: str) -> list[str]:
    steps = [step.strip().lower() for step in text.split(",")]
    if unknown := [step for step in steps if step not in get_args(Step)]:
        raise argparse.ArgumentTypeError(f'"{unknown[0]}" is not a step; choose from {_STEPS}')
    return steps


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "replace")
    except LookupError:
        raise argparse.ArgumentTypeError(f'"{name}" is not an encoding; give one such as cp1250') from None
    return codecs.lookup(name).name


def _columns(text: str) -> tuple[str, ...]:
    columns = tuple(name.strip().lower() for name in text.split(","))
    if unknown := [name for name in columns if name and name not in FIELDS]:
        raise argparse.ArgumentTypeError(f'"{unknown[0]}" is not a column; choose from {", ".join(FIELDS)}')
    return columns
