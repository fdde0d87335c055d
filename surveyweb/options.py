"""From the command's arguments to the options of reading and computing."""

import argparse
from functools import partial

from surveyweb.arguments import ROLE_OPTIONS
from traverses.engine.options import Options, Reduction
from traverses.engine.problems import refusal
from traverses.engine.rules import RULES
from traverses.engine.survey import Role
from traverses.engine.units import LengthUnit
from traverses.formats.cells import ReadOptions
from traverses.formats.parsing import parse_length
from traverses.formats.settings_text import (
    control_precision,
    parse_exclusion,
    parse_precision,
    parse_route,
    read_option,
)


def compute_options(arguments: argparse.Namespace) -> Options:
    return Options(
        method=arguments.method or ("schmid" if arguments.schmid_split else None),
        route=parse_route(arguments.route),
        precision=parse_precision(arguments.sd_direction, arguments.sd_distance, arguments.sd_centring),
        rule=RULES.get(arguments.tolerance),
        schmid_split=arguments.schmid_split,
        node_weights=arguments.node_weights,
        roles=_roles(arguments),
        control_role=arguments.control,
        control_sd=read_option(control_precision, arguments.sd_control, "--sd-control"),
        exclusions=tuple(map(parse_exclusion, arguments.exclude)),
        robust=arguments.robust,
        reweight=arguments.reweight,
    )


def reduction_options(arguments: argparse.Namespace, unit: LengthUnit) -> Reduction:
    """`unit` is that of the observations, and so of a height without one."""

    def length(text: str | None, option: str) -> float | None:
        return None if text is None else read_option(partial(parse_length, unit=unit), text, option)

    return Reduction(
        refraction=arguments.refraction,
        epsg=arguments.epsg,
        grid_factor=arguments.grid_factor,
        to_ellipsoid=arguments.to_ellipsoid or arguments.mean_height is not None or arguments.geoid_height is not None,
        mean_height=length(arguments.mean_height, "--mean-height"),
        geoid_height=length(arguments.geoid_height, "--geoid-height") or 0.0,
        applied_factor=arguments.applied_factor,
        applied=tuple(dict.fromkeys(arguments.applied)),
    )


def _roles(arguments: argparse.Namespace) -> tuple[tuple[str, Role], ...]:
    roles: dict[str, Role] = {}
    for role in ROLE_OPTIONS:
        for name in parse_route(getattr(arguments, role)):
            if roles.setdefault(name, role) != role:
                raise refusal("two_roles", point=name)
    return tuple(roles.items())


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        angles=arguments.angles,
        lengths=arguments.lengths,
        axes=arguments.axes,
        decimal_mark="." if arguments.decimal == "point" else "," if arguments.decimal else None,
        encoding=arguments.encoding,
        columns=arguments.columns,
        order=arguments.order,
        station_code=arguments.station_code,
        dimensions=arguments.dimensions,
    )
