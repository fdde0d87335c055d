"""The public JSON form of a result and of a survey: metres and gon throughout."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from traverses.engine.checks import Check
from traverses.engine.classical.working import IndirectConnection, Node, TraverseResult
from traverses.engine.geometry import GON
from traverses.engine.problems import Problem
from traverses.engine.result import AdjustedObservation, AdjustedPoint, Result, Suspect
from traverses.engine.survey import ANGULAR_KINDS, Sight, Survey
from traverses.formats import json_text

SCHEMA = 1

Document = dict[str, Any]
Describe = Callable[[Problem], str]


def encode(document: Document) -> bytes:
    return json_text.encode(document) + b"\n"


def result_document(result: Result, describe: Describe) -> Document:
    rule, network = result.rule, result.node_network
    return {
        "schema": SCHEMA,
        "method": result.method,
        "verdict": result.verdict,
        "rule": rule and {"id": rule.id, "title": rule.title, "source": rule.source, "note": rule.note},
        "checks": [_check(check) for check in result.checks],
        "points": [_point(point) for point in result.points],
        "traverses": [_traverse(traverse) for traverse in result.traverses],
        "observations": [_observation(observation) for observation in result.observations],
        "adjustment": None,
        "node_weights": network and network.weights,
        "nodes": [_node(node) for node in network.nodes] if network else [],
        "indirect_connections": [_connection(connection) for connection in result.indirect_connections],
        "suspects": [_suspect(suspect) for suspect in result.suspects],
        "warnings": [_warning(warning, describe) for warning in result.warnings],
    }


def survey_document(survey: Survey, file_format: str, describe: Describe) -> Document:
    return {
        "format": file_format,
        "points": [{"name": p.name, "east": p.east, "north": p.north, "height": p.height} for p in survey.points],
        "sights": [_sight(sight) for sight in survey.sights],
        "observations": [
            {"kind": o.kind, "at": o.at, "value": _in_unit(o.value, o.kind), "line": o.origin.line}
            for o in survey.observations
        ],
        "warnings": [_warning(warning, describe) for warning in survey.warnings],
    }


def _gon(angle: float | None) -> float | None:
    return None if angle is None else angle / GON


def _in_unit(value: float | None, kind: str) -> float | None:
    return _gon(value) if kind in ANGULAR_KINDS or kind in ("angular", "orientation") else value


def _check(check: Check) -> Document:
    return {
        "name": check.name,
        "subject": check.subject,
        "value": _in_unit(check.value, check.name),
        "limit": _in_unit(check.limit, check.name),
        "share": check.share,
        "verdict": check.verdict,
    }


def _point(point: AdjustedPoint) -> Document:
    return {
        "name": point.name,
        "east": point.east,
        "north": point.north,
        "height": point.height,
        "fixed": point.fixed,
        "role": point.role,
        "sd_east": None,
        "sd_north": None,
        "sd_height": None,
        "position_error": None,
        "quick_position_error": None,
        "ellipse": None,
    }


def _traverse(traverse: TraverseResult) -> Document:
    schmid, leemann, relative = traverse.schmid, traverse.leemann, traverse.relative_misclosure
    return {
        "route": traverse.route,
        "form": traverse.form,
        "length": traverse.length,
        "angular_misclosure": _gon(traverse.angular_misclosure),
        "misclosure_east": traverse.misclosure_east,
        "misclosure_north": traverse.misclosure_north,
        "misclosure": traverse.misclosure,
        "longitudinal": traverse.longitudinal,
        "lateral": traverse.lateral,
        "closure_ratio": 1 / relative if relative else None,
        "schmid": schmid
        and {"angle_change": _gon(schmid.angle_change), "side_factor": schmid.side_factor, "split": schmid.split},
        "leemann": leemann
        and {"arms": leemann.arms, "k1": _gon(leemann.k1), "k2": _gon(leemann.k2), "scale": leemann.scale},
    }


def _observation(observation: AdjustedObservation) -> Document:
    unit = GON if observation.kind in ANGULAR_KINDS else 1.0
    return {
        "kind": observation.kind,
        "at": observation.at,
        "value": observation.value / unit,
        "residual": observation.residual / unit,
        "sd": None,
        "redundancy_number": None,
        "normalized_residual": None,
        "spread": None if observation.spread is None else observation.spread / unit,
    }


def _node(node: Node) -> Document:
    return {
        "name": node.name,
        "traverses": [b.traverse for b in node.branches],
        "expected_error": node.expected_error,
        "gain": node.gain,
    }


def _connection(connection: IndirectConnection) -> Document:
    return {name: _gon(value) if "angle" in name else value for name, value in asdict(connection).items()}


def _suspect(suspect: Suspect) -> Document:
    return {
        "kind": suspect.kind,
        "at": suspect.at,
        "error": _in_unit(suspect.error, suspect.kind),
        "likely_value": _in_unit(suspect.likely_value, suspect.kind),
        "recorded_value": _in_unit(suspect.recorded_value, suspect.kind),
        "closing_value": _in_unit(suspect.closing_value, suspect.kind),
        "explanation": suspect.explanation or None,
    }


def _sight(sight: Sight) -> Document:
    return {
        "station": sight.station,
        "target": sight.target,
        "set": sight.setup + 1,
        "direction": _gon(sight.direction),
        "zenith": _gon(sight.zenith),
        "slope_distance": sight.slope_distance,
        "distance": sight.distance,
        "instrument_height": sight.instrument_height,
        "target_height": sight.target_height,
        "line": sight.origin.line,
    }


def _warning(warning: Problem, describe: Describe) -> Document:
    return {"code": warning.code, "message": describe(warning)}
