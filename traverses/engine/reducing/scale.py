"""Call a misclosure by its name where it looks like a missing or doubled reduction, or a wrong unit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean, median

import numpy as np

from traverses.engine.geometry import position
from traverses.engine.map_grid import MapGrid
from traverses.engine.options import Options, Reduction
from traverses.engine.problems import Problem, problem
from traverses.engine.reducing.approximate import approximate_places, given_places
from traverses.engine.reducing.scale_evidence import ScaleEvidence
from traverses.engine.reductions import EARTH_RADIUS
from traverses.engine.result import Result
from traverses.engine.survey import Survey
from traverses.engine.units import METRES

_FOOT = METRES["ft"]
_BETWEEN_FEET = METRES["usft"] / _FOOT - 1
_SIX_SIGMA = 36.0
_CLEARLY_BETTER = 11.0
_LARGEST_REDUCTION = 0.0015
# With no precision stated, a single traverse that is out by less may just have been taped.
_BEYOND_A_TAPE = 250e-6
# An unstated geoid height, or the change of the grid's scale across a survey.
_DOUBT = 12e-6
_SUPERSEDED = ("no_single_blunder", "no_suspect", "cannot_locate", "shots_may_be_turned")


def with_diagnosis(result: Result, evidence: ScaleEvidence | None, survey: Survey, options: Options) -> Result:
    """Where the scale explains the misfit clearly better than any one observation, it replaces the suspects."""
    if shifted := list(_ends_in_other_foot(result)):
        return replace(result, warnings=(*shifted, *result.warnings))
    if evidence is None or not _fits(evidence):
        return result
    noise = max(1.0, evidence.remaining / max(evidence.redundancy, 1))
    lead, error, sd = (evidence.explained - evidence.blunder) / noise, evidence.factor - 1, evidence.sd * noise**0.5
    if evidence.explained < _SIX_SIGMA * noise or lead < -_CLEARLY_BETTER:
        return result
    causes = [
        (abs(error - expected), code)
        for code, expected, doubt in _causes(result, survey, options.reduction)
        if abs(error - expected) <= 3 * sd + doubt
    ]
    is_clear = lead > _CLEARLY_BETTER
    is_trusted = not options.precision.assumed or evidence.redundancy > 5 or abs(error) > _BEYOND_A_TAPE
    if causes and (is_clear or abs(error) > 12 * sd):
        code = min(causes)[1]
    elif is_clear and is_trusted and abs(error) < _LARGEST_REDUCTION:
        code = "scale_error"
    else:
        return result
    found = problem(code, ppm=round(error * 1e6))
    if not is_clear:
        return replace(result, warnings=(found, *result.warnings))
    return _instead_of_suspects(result, found)


def _instead_of_suspects(result: Result, cause: Problem) -> Result:
    others = (warning for warning in result.warnings if warning.code not in _SUPERSEDED)
    return replace(result, suspects=(), warnings=(cause, *others))


def _fits(evidence: ScaleEvidence) -> bool:
    """What is left is noise, or little beside what was removed."""
    redundancy = max(evidence.redundancy, 0)
    return evidence.remaining <= max(redundancy + 4 * math.sqrt(2 * redundancy) + 4, 0.05 * evidence.explained)


def _causes(result: Result, survey: Survey, reduction: Reduction) -> Iterator[tuple[str, float, float]]:
    """Yield each mistake that is possible here, the change of scale that undoes it, and how far that may be off."""
    yield "feet_read_as_metres", _FOOT - 1, 0.002
    yield "metres_read_as_feet", 1 / _FOOT - 1, 0.02
    if survey.units.length != "m":
        yield "wrong_foot", _BETWEEN_FEET if survey.units.length == "ft" else -_BETWEEN_FEET, 0.0
    heights = [point.height for point in result.points if point.height is not None]
    height = fmean(heights) if heights else reduction.mean_height
    lowering = None if height is None else -(height + reduction.geoid_height) / EARTH_RADIUS
    if lowering is not None and abs(lowering) > _DOUBT:
        yield ("height_twice", -lowering, _DOUBT) if reduction.needs_ellipsoid else ("height_missing", lowering, _DOUBT)
    sense = -1 if reduction.needs_grid else 1
    for change in (factor - 1 for factor in _grid_factors(survey, reduction)):
        if abs(change) > _DOUBT:
            yield "grid_twice" if reduction.needs_grid else "grid_missing", sense * change, _DOUBT
        if lowering is not None and reduction.needs_grid == reduction.needs_ellipsoid:
            yield "both_twice" if reduction.needs_grid else "both_missing", sense * (change + lowering), _DOUBT


def _grid_factors(survey: Survey, reduction: Reduction) -> Iterator[float]:
    """Where no system is named, those of UTM and Gauss–Krüger, if the coordinates have their form."""
    places = list(given_places(survey).values())
    centre = sum(places) / max(len(places), 1)
    from_meridian = centre.imag % 1e6 - 500_000
    if reduction.grid_factor:
        yield reduction.grid_factor
    elif reduction.epsg is not None:
        factor = float(MapGrid(reduction.epsg).lines(np.array([centre]), np.array([centre])).scale[0])
        yield from [factor] if math.isfinite(factor) else []
    elif centre.real > 1e6 and centre.imag > 0 and abs(from_meridian) < 400_000:
        growth = 1 + from_meridian**2 / (2 * EARTH_RADIUS**2)
        yield from (0.9996 * growth, growth) if centre.imag > 1e6 else (0.9996 * growth,)


def _ends_in_other_foot(result: Result) -> Iterator[Problem]:
    """Two parts in a million are nothing on a side, but feet on a grid coordinate."""
    control = {p.name: position(p.east or 0.0, p.north or 0.0) for p in result.points if p.fixed}
    for traverse in result.traverses:
        gap = position(traverse.misclosure_east or 0.0, traverse.misclosure_north or 0.0)
        if abs(gap) > 0.2 and traverse.form != "ring" and traverse.stations[-1] in control:
            shift = _BETWEEN_FEET * control[traverse.stations[-1]]
            if min(abs(gap - shift), abs(gap + shift)) < 0.02 + 0.02 * abs(gap):
                yield problem("ends_in_different_feet", start=traverse.stations[0], end=traverse.stations[-1])


def wrong_unit(survey: Survey, options: Options) -> Problem | None:
    """Feet for metres bend a network too far to adjust it; so compare the control with the observations' own shape."""
    given = given_places(survey)
    if len(given) < 2:
        return None
    own = approximate_places(replace(survey, points=()), options)
    names = [name for name in given if name in own]
    pairs = [(a, b) for a, b in zip(names, names[1:] + names[:1], strict=True) if abs(own[a] - own[b]) > 1]
    ratio = median([abs(given[a] - given[b]) / abs(own[a] - own[b]) for a, b in pairs] or [1.0])
    if abs(ratio / _FOOT - 1) < 0.005:
        return problem("feet_read_as_metres")
    return problem("metres_read_as_feet") if abs(ratio * _FOOT - 1) < 0.005 else None


def with_wrong_unit(result: Result, survey: Survey, options: Options) -> Result | None:
    """Return the result with that diagnosis, if it has one. Only a gross misfit is looked into."""
    is_gross = any(
        abs(one.residual) > 0.01 * (one.value if one.kind == "distance" else 1.0)
        for one in result.observations
        if one.residual and one.kind in ("distance", "direction", "angle")
    )
    cause = wrong_unit(survey, options) if is_gross else None
    return _instead_of_suspects(result, cause) if cause else None
