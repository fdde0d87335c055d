"""Say that two names are one point, as where a closing shot got a new number."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from traverses.engine.problems import Problem, Refusal, problem, refusal
from traverses.engine.survey import ROLES, Point, Survey, unique_points


def renamed(survey: Survey, new_names: Mapping[str, str]) -> Survey:
    """Return the survey with each old name replaced. A new name may itself be replaced: 1 = 2 and 2 = 3 make all 3."""
    if not (names := {old: _last_name(old, new_names) for old, new in new_names.items() if old != new}):
        return survey
    if faults := list(_faults(survey, names, set(new_names.values()))):
        raise Refusal(faults)

    def each(at: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(names.get(name, name) for name in at)

    sights = (
        s._replace(station=names.get(s.station, s.station), target=names.get(s.target, s.target))
        if s.station in names or s.target in names
        else s
        for s in survey.sights
    )
    return replace(
        survey,
        points=_points(survey.points, names),
        sights=tuple(sights),
        observations=tuple(one._replace(at=each(one.at)) for one in survey.observations),
        routes=tuple(map(each, survey.routes)),
    )


def _last_name(name: str, new_names: Mapping[str, str]) -> str:
    passed = [name]
    while (name := new_names.get(name, name)) != passed[-1]:
        if name in passed:
            raise refusal("same_in_a_circle", points=tuple(passed))
        passed.append(name)
    return name


def _faults(survey: Survey, names: Mapping[str, str], given: set[str]) -> Iterator[Problem]:
    records = [(s[:2], s.origin) for s in survey.sights] + [(o.at, o.origin) for o in survey.observations]
    known = given.union((point.name for point in survey.points), *(at for at, _ in records))
    yield from (problem("same_unknown_point", point=old) for old in names if old not in known)
    reported = set()
    for at, origin in records:
        for other in at[1:] if not names.keys().isdisjoint(at) else ():
            if names.get(at[0], at[0]) == names.get(other, other) and frozenset((at[0], other)) not in reported:
                reported.add(frozenset((at[0], other)))
                yield problem("same_sights_itself", origin, station=at[0], target=other)


def _points(points: tuple[Point, ...], names: Mapping[str, str]) -> tuple[Point, ...]:
    """What an instrument listed under the old name is where it thought it had arrived, and gives way."""
    kept = [point for point in points if point.name not in names]
    placed = {point.name for point in kept}
    moved = [point._replace(name=names[point.name]) for point in points if point.name in names]
    listed = ROLES.index("listed")
    return unique_points(kept + [p for p in moved if p.name not in placed or ROLES.index(p.role) < listed])
