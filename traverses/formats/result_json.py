"""The public JSON form of a result and of a survey: metres and gon throughout."""

from collections.abc import Callable
from dataclasses import asdict

from traverses.engine.checks import Check
from traverses.engine.classical.working import IndirectConnection, Node, TraverseResult
from traverses.engine.geometry import GON
from traverses.engine.least_squares.findings import Accuracy, Adjustment, Ellipse
from traverses.engine.problems import Problem
from traverses.engine.result import AdjustedObservation, AdjustedPoint, Result, Suspect
from traverses.engine.survey import ANGULAR_KINDS, Sight, Survey
from traverses.formats import json_text
from traverses.formats.reductions_json import Document, gon, height_leg, mean_sight, reduced_sight

SCHEMA = 1
_NO_ACCURACY = Accuracy(None, None, None, None)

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
        "adjustment": result.adjustment and _adjustment(result.adjustment),
        "relative_ellipses": [
            {"at": pair[:2], "distance": pair.distance, "ellipse": _ellipse(pair.ellipse)}
            for pair in (result.adjustment.relative_ellipses if result.adjustment else ())
        ],
        "node_weights": network and network.weights,
        "nodes": [_node(node) for node in network.nodes] if network else [],
        "indirect_connections": [_connection(connection) for connection in result.indirect_connections],
        "reduction": asdict(result.reduction),
        "mean_sights": [mean_sight(mean) for mean in result.mean_sights],
        "reductions": [reduced_sight(steps) for steps in result.reduced_sights],
        "height_lines": [line._asdict() | {"name": line.name} for line in result.height_lines],
        "height_differences": [height_leg(leg) for leg in result.height_legs],
        "suspects": [_suspect(suspect) for suspect in result.suspects],
        "warnings": [_warning(warning, describe) for warning in result.warnings],
    }


def survey_document(survey: Survey, file_format: str, describe: Describe) -> Document:
    return {
        "format": file_format,
        "points": [
            {"name": p.name, "east": p.east, "north": p.north, "height": p.height, "role": p.role}
            for p in survey.points
        ],
        "sights": [_sight(sight) for sight in survey.sights],
        "observations": [
            {"kind": o.kind, "at": o.at, "value": _in_unit(o.value, o.kind), "line": o.origin.line}
            for o in survey.observations
        ],
        "warnings": [_warning(warning, describe) for warning in survey.warnings],
    }


def _in_unit(value: float | None, kind: str) -> float | None:
    return gon(value) if kind in ANGULAR_KINDS or kind in ("angular", "orientation") else value


def _check(check: Check) -> Document:
    return {
        "name": check.name,
        "subject": check.subject,
        "value": _in_unit(check.value, check.name),
        "limit": _in_unit(check.limit, check.name),
        "share": check.share,
        "verdict": check.verdict,
    }


def _adjustment(adjustment: Adjustment) -> Document:
    return {
        "observations": adjustment.observations,
        "unknowns": adjustment.unknowns,
        "defect": adjustment.defect,
        "redundancy": adjustment.redundancy,
        "sigma0_ratio": adjustment.sigma0_ratio,
        "iterations": adjustment.iterations,
        "global_test": adjustment.global_test,
        "confidence": adjustment.confidence,
        "sigma0_bounds": adjustment.bounds,
        "variance": "a posteriori" if adjustment.a_posteriori else "a priori",
        "ellipse_multiplier": adjustment.ellipse_multiplier,
        "critical_value": adjustment.critical_value,
        "variance_components": [component._asdict() for component in adjustment.components],
        "reweighted": adjustment.reweighted,
        "undetermined": adjustment.undetermined,
    }


def _ellipse(ellipse: Ellipse) -> Document:
    return {"major": ellipse.major, "minor": ellipse.minor, "bearing": ellipse.bearing / GON}


def _point(point: AdjustedPoint) -> Document:
    accuracy = point.accuracy or _NO_ACCURACY
    return {
        "name": point.name,
        "east": point.east,
        "north": point.north,
        "height": point.height,
        "fixed": point.fixed,
        "role": point.role,
        "sd_east": accuracy.sd_east,
        "sd_north": accuracy.sd_north,
        "sd_height": accuracy.sd_height,
        "position_error": accuracy.position_error,
        "quick_position_error": accuracy.quick_position_error,
        "ellipse": accuracy.ellipse and _ellipse(accuracy.ellipse),
        "external_reliability": accuracy.external_reliability,
        "shift": point.shift and dict(zip(("east", "north", "height"), point.shift, strict=True)),
    }


def _traverse(traverse: TraverseResult) -> Document:
    schmid, leemann, relative = traverse.schmid, traverse.leemann, traverse.relative_misclosure
    return {
        "route": traverse.route,
        "form": traverse.form,
        "length": traverse.length,
        "angular_misclosure": gon(traverse.angular_misclosure),
        "misclosure_east": traverse.misclosure_east,
        "misclosure_north": traverse.misclosure_north,
        "misclosure": traverse.misclosure,
        "longitudinal": traverse.longitudinal,
        "lateral": traverse.lateral,
        "closure_ratio": 1 / relative if relative else None,
        "schmid": schmid
        and {"angle_change": gon(schmid.angle_change), "side_factor": schmid.side_factor, "split": schmid.split},
        "leemann": leemann
        and {"arms": leemann.arms, "k1": gon(leemann.k1), "k2": gon(leemann.k2), "scale": leemann.scale},
    }


def _observation(observation: AdjustedObservation) -> Document:
    unit = GON if observation.kind in ANGULAR_KINDS else 1.0
    return {
        "kind": observation.kind,
        "at": observation.at,
        "value": observation.value / unit,
        "residual": observation.residual and observation.residual / unit,
        "sd": observation.sd and observation.sd / unit,
        "redundancy_number": observation.redundancy,
        "normalized_residual": observation.normalized,
        "estimated_error": observation.error and observation.error / unit,
        "minimal_detectable_bias": observation.detectable and observation.detectable / unit,
        "effect": observation.effect,
        "excluded": observation.excluded,
        "spread": observation.spread and observation.spread / unit,
        "line": observation.origin.line,
    }


def _node(node: Node) -> Document:
    return {
        "name": node.name,
        "traverses": [b.traverse for b in node.branches],
        "expected_error": node.expected_error,
        "gain": node.gain,
    }


def _connection(connection: IndirectConnection) -> Document:
    return {name: gon(value) if "angle" in name else value for name, value in asdict(connection).items()}


def _suspect(suspect: Suspect) -> Document:
    return {
        "kind": suspect.kind,
        "at": suspect.at,
        "error": _in_unit(suspect.error, suspect.kind),
        "likely_value": _in_unit(suspect.likely_value, suspect.kind),
        "recorded_value": _in_unit(suspect.recorded_value, suspect.kind),
        "closing_value": _in_unit(suspect.closing_value, suspect.kind),
        "explanation": suspect.explanation or None,
        "observation": suspect.observation,
        "normalized_residual": suspect.normalized,
        "alike": suspect.alike,
    }


def _sight(sight: Sight) -> Document:
    return {
        "station": sight.station,
        "target": sight.target,
        "set": sight.setup + 1,
        "direction": gon(sight.direction),
        "zenith": gon(sight.zenith),
        "slope_distance": sight.slope_distance,
        "distance": sight.distance,
        "instrument_height": sight.instrument_height,
        "target_height": sight.target_height,
        "height_difference": sight.height_difference,
        "sd_distance": sight.sd_distance,
        "code": sight.code or None,
        "line": sight.origin.line,
    }


def _warning(warning: Problem, describe: Describe) -> Document:
    return {"code": warning.code, "message": describe(warning)}
