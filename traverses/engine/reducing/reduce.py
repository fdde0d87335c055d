"""Bring a whole survey from the ground to the plane of its coordinates."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from traverses.engine.faces import reduce_to_face_one, without_index_error
from traverses.engine.map_grid import MapGrid
from traverses.engine.options import Options, Reduction
from traverses.engine.problems import Origin, Problem, Refusal, problem, refusal
from traverses.engine.reducing.approximate import approximate_places, given_places, line_heights
from traverses.engine.reducing.lines import AS_RECORDED, Ends, Lines, distortions, reduce_lines
from traverses.engine.reducing.values import REDUCED_KINDS, reduce_observation, reduce_sight, with_lone_zeniths_reduced
from traverses.engine.reducing.working import ReducedSight
from traverses.engine.reductions import bend_of
from traverses.engine.result import Result, Suspect
from traverses.engine.survey import Sight, Survey, observed_names
from traverses.engine.units import METRES

_PLAUSIBLE = {
    "refraction": ("refraction_implausible", -10, 10),
    "grid_factor": ("factor_implausible", 0.9, 1.1),
    "applied_factor": ("factor_implausible", 0.9, 1.1),
    "mean_height": ("mean_height_implausible", -6000, 9000),
    "geoid_height": ("geoid_height_implausible", -200, 200),
}


@dataclass(frozen=True)
class Reduced:
    survey: Survey
    steps: tuple[ReducedSight, ...] = ()
    lines: Lines = AS_RECORDED
    places: Mapping[str, complex] = field(default_factory=dict)
    """Where the projection was evaluated; empty where it was not."""


def reduce_survey(survey: Survey, options: Options, places: Mapping[str, complex] | None = None) -> Reduced:
    """`places` are those of an earlier pass. A survey that needs nothing comes back as it is."""
    reduction = options.reduction
    if faults := list(implausible(reduction)):
        raise Refusal(faults)
    grid = None if reduction.epsg is None else MapGrid(reduction.epsg)
    warnings = list(_cautions(survey, reduction, grid))
    has_lines = reduction.needs_ellipsoid or reduction.needs_grid
    if not has_lines and reduction.applied_factor == 1 and all(s.slope_distance is None for s in survey.sights):
        return Reduced(replace(survey, warnings=(*survey.warnings, *warnings)))
    levelled = without_index_error(*reduce_to_face_one(survey.sights)[:2])
    lines, places = Lines({}, reduction.applied_factor), places or {}
    if has_lines and (ends := _ends(survey)):
        lines, places = _lines(ends, survey, levelled, options, grid, places, warnings)
    bend = bend_of(reduction)
    sights = [reduce_sight(*pair, lines, bend) for pair in zip(survey.sights, levelled, strict=True)]
    changes = has_lines or reduction.applied_factor != 1
    others = [reduce_observation(one, lines, places) if changes else (one, None) for one in survey.observations]
    reduced = replace(
        survey,
        sights=with_lone_zeniths_reduced([sight for sight, _ in sights], lines),
        observations=tuple(one for one, _ in others),
        warnings=(*survey.warnings, *warnings),
    )
    steps = tuple(one for _, one in (*sights, *others) if one and (one.reduced or one.arc_to_chord is not None))
    return Reduced(reduced, steps, replace(lines, steps=steps), places if grid else {})


def implausible(reduction: Reduction) -> Iterator[Problem]:
    for name, (code, least, most) in _PLAUSIBLE.items():
        if (value := getattr(reduction, name)) is not None and not least <= value <= most:
            yield problem(code, value=f"{value:g}")


def _cautions(survey: Survey, reduction: Reduction, grid: MapGrid | None) -> Iterator[Problem]:
    if reduction.applied_factor != 1 and "grid" in reduction.applied:
        yield problem("applied_factor_and_grid")
    if (reduction.needs_ellipsoid or reduction.needs_grid) and any("vector" in o.kind for o in survey.observations):
        yield problem("vectors_not_reduced")
    if grid:
        observed = observed_names(survey)
        yield from grid.cautions(point for point in survey.points if point.name in observed)
        if 1e-6 < abs(grid.metres_per_unit / METRES[survey.units.length] - 1) < 3e-6:
            yield problem("grid_in_other_foot", system=grid.name)


def _ends(survey: Survey) -> list[Ends]:
    sighted = [sight[:2] for sight in survey.sights]
    sighted += [(one.at[0], end) for one in survey.observations if one.kind in REDUCED_KINDS for end in one.at[1:]]
    return list(dict.fromkeys((start, end) if start < end else (end, start) for start, end in sighted))


def _lines(
    ends: Sequence[Ends],
    survey: Survey,
    sights: Sequence[Sight],
    options: Options,
    grid: MapGrid | None,
    places: Mapping[str, complex],
    warnings: list[Problem],
) -> tuple[Lines, Mapping[str, complex]]:
    reduction, kinds, given = options.reduction, {one.kind for one in survey.observations}, given_places(survey)
    if grid and not given and "east" not in kinds:
        if reduction.needs_grid and reduction.grid_factor is None:
            raise refusal("grid_needs_control", system=grid.name)
        grid = None
    heights = line_heights(ends, survey, sights, reduction, warnings) if reduction.needs_ellipsoid else None
    if grid or "slope_distance" in kinds:
        places = places or given | approximate_places(survey, options)
    try:
        lines = reduce_lines(ends, heights, grid if places else None, places, reduction)
    except Refusal as refused:
        raise Refusal([*refused.problems, *warnings]) from None
    warnings += distortions(lines, grid) if grid and reduction.grid_factor is None else ()
    return lines, places


def as_recorded(result: Result, lines: Lines) -> Result:
    """Let the suspects of least squares speak of the values in the field book."""
    suspects = (
        one if one.observation is None else _as_recorded(one, result.observations[one.observation].origin, lines)
        for one in result.suspects
    )
    return replace(result, suspects=tuple(suspects))


def _as_recorded(suspect: Suspect, origin: Origin, lines: Lines) -> Suspect:
    recorded, likely = suspect.recorded_value, suspect.likely_value
    if recorded is None or likely is None:
        return suspect
    if suspect.kind in ("direction", "angle"):
        turn = lines.turn(suspect.at)
        return replace(suspect, recorded_value=(recorded - turn) % math.tau, likely_value=(likely - turn) % math.tau)
    if suspect.kind not in ("distance", "slope_distance"):
        return suspect
    scale = lines.scale(suspect.at) / (lines.slope(suspect.at, origin) or 1.0)
    return replace(
        suspect,
        error=(recorded - likely) / scale,
        recorded_value=recorded / scale,
        likely_value=likely / scale,
        corrections=tuple(one._replace(change=one.change / scale) for one in suspect.corrections),
    )
