"""Write a computation as input for gama-local: x north, y east, gon, and every standard deviation spelt out."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from traverses.engine.compute import as_adjusted
from traverses.engine.geometry import Floats
from traverses.engine.least_squares.determinacy import lacks_control
from traverses.engine.least_squares.network import EAST, HEIGHT, NORTH, PLAN, Network
from traverses.engine.least_squares.restatement import Restatement, restate
from traverses.engine.options import Options
from traverses.engine.problems import refusal
from traverses.engine.result import Result
from traverses.engine.survey import NetworkSettings, Survey
from traverses.formats.gama.clusters import decimal, groups
from traverses.language import gettext as _

_NAMESPACE = "http://www.gnu.org/software/gama/gama-local"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Gama drops an observation that misses its approximate value by more than this many millimetres.
_KEEP_ALL = "1e9"


def write(survey: Survey, options: Options, result: Result) -> bytes:
    """Roles, reductions, exclusions and precisions are applied, and the result gives the approximate coordinates."""
    restated = restate(*as_adjusted(survey, options), result)
    if name := next(filter(_NOT_IN_XML.search, restated.network.points.names), None):
        raise refusal("gama_cannot_name", point=_NOT_IN_XML.sub("?", name))
    settings = survey.network or NetworkSettings()
    root = Element("gama-local", xmlns=_NAMESPACE)
    network = SubElement(root, "network", {"axes-xy": "ne", "angles": "left-handed"})
    SubElement(network, "description").text = _NOT_IN_XML.sub(" ", "\n".join(_description(restated)))
    scaling = "apriori" if settings.a_priori else "aposteriori"
    parameters = {"sigma-apr": "1", "conf-pr": decimal(settings.confidence), "sigma-act": scaling, "tol-abs": _KEEP_ALL}
    SubElement(network, "parameters", parameters)
    section = SubElement(network, "points-observations")
    section.extend(list(_points(restated.network, result)))
    section.extend(list(groups(restated.observations, restated.correlations)))
    indent(root, " ")
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _description(restated: Restatement) -> Iterator[str]:
    yield _("Written by Surveyweb. x is north and y is east, in metres; angles are in gon.")
    if restated.network.rows.held.any():
        yield _("Known bearings are written as azimuths with a very small standard deviation.")
    for one, reason in restated.excluded:
        yield _("Excluded: {kind} {at}: {reason}").format(kind=one.kind, at="–".join(one.at), reason=reason)


def _points(network: Network, result: Result) -> Iterator[Element]:
    points, placed = network.points, {point.name: point[1:4] for point in result.points}
    adjusted: Floats = np.array([placed.get(name, (None,) * 3) for name in (*points.names, "")], dtype=float)
    in_plan, in_height = _local_datum(network, result)
    is_local, is_named = np.array([in_plan, in_plan, in_height]), points.roles == "free"
    # A datum point is written where it was given, since the network is fitted onto that place.
    as_given = (points.fixed | (is_named & ~is_local) | np.isnan(adjusted)) & ~np.isnan(points.given)
    coordinates = np.where(as_given, points.given, adjusted)
    in_datum = (is_named | is_local) & ~np.isnan(coordinates)
    is_unknown = network.observed & ~points.fixed & (points.roles != "unused")
    for number, name in enumerate(points.names):
        attributes, fix, adj = {"id": name}, "", ""
        for axis, letter in ((NORTH, "x"), (EAST, "y"), (HEIGHT, "z")):
            if points.fixed[number, axis]:
                fix += letter
            elif is_unknown[number, axis]:
                adj += letter.upper() if in_datum[number, axis] else letter
            if not np.isnan(coordinates[number, axis]):
                attributes[letter] = decimal(coordinates[number, axis])
        yield Element("point", attributes | {key: value for key, value in (("fix", fix), ("adj", adj)) if value})


def _local_datum(network: Network, result: Result) -> tuple[bool, bool]:
    """Whether all points make the datum, in plan and in height."""
    if result.adjustment:
        codes = {warning.code for warning in result.warnings}
        return "local_datum" in codes, "local_heights" in codes
    is_named = network.observed & (network.points.roles == "free")
    in_plan, in_height = lacks_control(network)
    return in_plan and not is_named[:, PLAN].any(), in_height and not is_named[:, HEIGHT].any()
