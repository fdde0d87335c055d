"""Advice equals what predicting every variant of the plan gives."""

import math
import random
from dataclasses import replace
from itertools import permutations

import pytest
from pytest import approx

from tests.simulation import traverse
from tests.simulation.plans import plan_of
from traverses.engine.planning import PlannedPoint, PlannedSight, advise, predict
from traverses.engine.precision import Precision
from traverses.engine.rules import RULES

PRECISION = Precision(instrument_centring=0.0005, target_centring=0.001)
REACH, ALL = 420, 200


def random_plan(seed, count):
    chance = random.Random(seed)
    points = [PlannedPoint(name, chance.uniform(0, 500), chance.uniform(0, 500), name in "AB") for name in "ABPQRS"]
    pairs = chance.sample(list(permutations("ABPQRS", 2)), count)
    return points, [PlannedSight(*pair) for pair in pairs]


def errors(points, sights):
    return {point.name: point.position_error for point in predict(points, sights, PRECISION, None).points}


def variants(points, sights):
    for start, end in permutations(points, 2):
        sight = PlannedSight(start.name, end.name)
        if math.dist(start[1:3], end[1:3]) <= REACH and sight not in sights:
            yield sight, errors(points, [*sights, sight])


@pytest.mark.parametrize("seed", range(2))
def test_extra_sights_are_ranked_by_their_gain(seed):
    points, sights = random_plan(seed, 16)
    advice = advise(points, sights, PRECISION, None, REACH, 4)
    name, error = advice.weakest.name, max(errors(points, sights).values())
    gains = {sight: error - after[name] for sight, after in variants(points, sights)}
    assert [one.sight for one in advice.extra] == sorted(gains, key=gains.get, reverse=True)[:4]
    assert [one.gain for one in advice.extra] == approx([gains[one.sight] for one in advice.extra])


@pytest.mark.parametrize(("seed", "count"), [(0, 3), (2, 6), (4, 7)])
def test_sights_that_determine_points_lead(seed, count):
    points, sights = random_plan(seed, count)
    before = errors(points, sights).keys()
    wanted = {sight: new for sight, after in variants(points, sights) if (new := after.keys() - before)}
    extra = advise(points, sights, PRECISION, None, REACH, ALL).extra
    found = {one.sight: set(one.determines) for one in extra if one.determines}
    assert found.items() <= wanted.items()
    # Of a sight and its reverse, the one that gives no more than the other may be left out.
    for sight, new in wanted.items():
        assert found.get(sight, found.get(PlannedSight(sight.target, sight.station))) >= new
    assert (counts := [len(one.determines) for one in extra]) == sorted(counts, reverse=True)


def test_a_traverse_that_lacks_its_orientation_is_told_to_sight_control():
    points, sights = plan_of(traverse("open"))
    best = advise(points, [sight for sight in sights if sight.target != "P"], PRECISION, None, 2000).extra[0]
    assert best.sight.target == "P"
    assert set(best.determines) == {"1", "2", "3", "4", "E"}


def test_a_spire_gets_directions_only():
    extra = advise(*plan_of(traverse("open")), PRECISION, None, 3000, 30).extra
    assert {one.sight[2:] for one in extra if "P" in one.sight[:2]} == {(True, False)}
    assert all(one.sight.station != "P" for one in extra)


@pytest.mark.parametrize(("seed", "count"), [(0, 16), (5, 11)])
def test_spare_sights_are_those_that_lose_no_point_and_no_check(seed, count):
    points, sights = random_plan(seed, count)
    now, wanted = predict(points, sights, PRECISION, None), {}
    assert not now.undetermined
    for sight in sights:
        then = predict(points, [other for other in sights if other != sight], PRECISION, None)
        shares = zip((one for one in now.sights if one.sight != sight), then.sights, strict=True)
        if not then.undetermined and all(
            b >= 0.001 or a < 0.001 for x, y in shares for a, b in zip(x[1:], y[1:], strict=True)
        ):
            wanted[sight] = max(
                b.position_error - a.position_error for a, b in zip(now.points, then.points, strict=True)
            )
    spare = advise(points, sights, PRECISION, None, 0, ALL).spare
    assert {one.sight: one.cost for one in spare} == approx(wanted, abs=1e-8)
    assert [one.cost for one in spare] == sorted(one.cost for one in spare)


def test_no_sight_is_spare_if_the_plan_would_no_longer_pass():
    plan, rule = random_plan(0, 16), RULES["at-vermv-2016"]
    error = predict(*plan, PRECISION, None).weakest.position_error
    strict = replace(rule, point_limits=(replace(rule.point_limits[0], a=1.0001 * error),))
    easy, hard = (advise(*plan, PRECISION, one, 0, ALL).spare for one in (rule, strict))
    assert hard == tuple(one for one in easy if one.largest_error <= 1.0001 * error)
    assert len(hard) < len(easy)


@pytest.mark.parametrize(
    "places", [[], [("A", 0, 0, True)], [("A", 0, 0, True), ("P", 0, 0, False), ("Q", 9, 9, False)]]
)
def test_an_empty_plan_gets_no_advice(places):
    advice = advise([PlannedPoint(*place) for place in places], [], PRECISION, RULES["de-bw-2"], REACH)
    assert (advice.weakest, advice.extra, advice.spare) == (None, (), ())
