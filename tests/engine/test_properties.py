"""What holds for every traverse, whatever its shape."""

import math
import random
from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.support import GON, METHODS, adjust, assert_places, bearing, places, warnings_of
from tests.simulation import EXACT, FORMS, Noise, node, observe, traverse
from traverses.engine.problems import Refusal
from traverses.engine.survey import Observation

quick = settings(derandomize=True, deadline=None, database=None, max_examples=15)
seeds, side_counts = st.integers(0, 10**6), st.integers(3, 14)

TAPE = Noise(0.005 * GON, 0.03)
SERVED = [(method, form) for method in METHODS for form in FORMS if (method, form) != ("leemann", "ring")]
CLOSED = [(method, form) for method, form in SERVED if form not in ("open", "free")]


@pytest.mark.parametrize(("method", "form"), CLOSED)
@quick
@given(side_counts, seeds)
def test_every_method_closes_exactly(method, form, sides, seed):
    simulation = traverse(form, sides, noise=TAPE, seed=seed)
    result = adjust(simulation.survey, method)
    (found,) = result.traverses
    reached = simulation.truth["A"] + np.cumsum([np.add(s.difference, s.correction) for s in found.sides], axis=0)
    assert tuple(reached[-1]) == pytest.approx(simulation.truth[found.stations[-1]], abs=1e-7, rel=0)
    assert_places(result, dict(zip(found.stations[1:], map(tuple, reached), strict=True)), 1e-7)


@pytest.mark.parametrize(("method", "form"), SERVED)
@quick
@given(side_counts, seeds)
def test_error_free_data_is_left_alone(method, form, sides, seed):
    simulation = traverse(form, sides, noise=EXACT, seed=seed)
    result = adjust(simulation.survey, method)
    assert simulation.largest_error(result.points) < 1e-7
    assert max(abs(observation.residual) for observation in result.observations) < 1e-7
    assert result.suspects == ()


@pytest.mark.parametrize(("method", "form"), [*CLOSED, ("node", "")])
@quick
@given(side_counts, seeds, st.floats(-6e6, 6e6), st.floats(-6e6, 6e6))
def test_shifting_the_control_shifts_the_result(method, form, sides, seed, east, north):
    simulation = traverse(form, sides, noise=TAPE, seed=seed) if form else node(3, sides, bend=0.3, seed=seed)
    survey = simulation.survey
    points = tuple(point._replace(east=point.east + east, north=point.north + north) for point in survey.points)
    shifted = {name: (e + east, n + north) for name, (e, n) in places(adjust(survey, method)).items()}
    assert_places(adjust(replace(survey, points=points), method), shifted, 1e-6)


# Schmid's ring holds its closing side and counts its runs in the direction of travel, so it is not reversible.
@pytest.mark.parametrize(("method", "form"), [pair for pair in CLOSED if pair[1] != "ring"])
@quick
@given(side_counts, seeds)
def test_reversing_the_route_changes_nothing(method, form, sides, seed):
    survey = traverse(form, sides, noise=TAPE, seed=seed).survey
    forwards = adjust(survey, method)
    backwards = adjust(survey, method, route=",".join(reversed(forwards.traverses[0].route)))
    assert backwards.traverses[0].stations == forwards.traverses[0].stations[::-1]
    # Leemann takes his arms from the unadjusted run, which starts at the other end.
    assert_places(backwards, places(forwards), 1e-4 if method == "leemann" else 1e-7)


@pytest.mark.parametrize("method", ["compass", "transit", "crandall"])
@quick
@given(side_counts, seeds)
def test_reversing_a_ring_tied_at_both_ends_changes_nothing(method, sides, seed):
    simulation = traverse("ring", sides, noise=TAPE, seed=seed)
    route = ["P", *simulation.runs[0], "P"]
    forwards, backwards = (adjust(simulation.survey, method, route=",".join(way)) for way in (route, route[::-1]))
    assert_places(backwards, places(forwards), 1e-7)


def numbers_in(value):
    if isinstance(value, float | complex):
        yield abs(value)
    elif isinstance(value, tuple | list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(part)


@pytest.mark.parametrize("method", [*METHODS, "node"])
@settings(quick, max_examples=60)
@given(
    st.sampled_from(FORMS),
    st.integers(3, 6),
    seeds,
    st.sampled_from([0, 1e-6, 50 * GON, 100 * GON]),
    st.sampled_from([0, 100 * GON, 200 * GON]) | st.floats(-math.pi, math.pi),
    st.sampled_from([0, 1e5]) | st.floats(-25, 1000),
)
def test_no_result_holds_nan(method, form, sides, seed, bend, angle_error, side_error):
    simulation = traverse(form, sides, bend=(bend, bend), noise=EXACT, seed=seed)
    survey = simulation.with_wrong_direction("1", "2", angle_error).with_wrong_side("1", "2", side_error).survey
    try:
        result = adjust(survey, method, rule="statistical")
    except Refusal as refused:
        assert refused.problems
    else:
        assert all(map(math.isfinite, numbers_in(astuple(result))))


def tangle(chance):
    """Error-free runs, rings and spurs across a few points, with ties and sights missing at random."""
    names = [f"S{index}" for index in range(chance.randint(4, 10))]
    truth = {name: (chance.uniform(0, 900), chance.uniform(0, 900)) for name in (*names, "P", "Q", "shot")}
    control = [*chance.sample(names, chance.randint(0, 3)), "P", "Q"]
    runs = [chance.sample(names, chance.randint(2, 4)) for _ in range(chance.randint(1, 3))]
    runs = [[*run, run[0]] if len(run) > 2 and chance.random() < 0.3 else run for run in runs]
    stations = sorted({name for run in runs for name in run})
    rays = [(name, chance.choice("PQ")) for name in stations if chance.random() < (0.7 if name in control else 0.1)]
    simulation = observe(truth, control, runs, rays, [(chance.choice(stations), "shot")])
    sights = tuple(sight for sight in simulation.sights if chance.random() > 0.02)
    known = [sight[:2] for sight in sights if chance.random() < 0.03]
    bearings = tuple(Observation("bearing", at, bearing(truth[at[0]], truth[at[1]])) for at in known)
    return truth, replace(simulation.survey, sights=sights, observations=bearings)


@pytest.mark.parametrize("method", ["compass", "node"])
def test_any_tangle_is_refused_or_computed_right(method):
    computed = 0
    for seed in range(1000):
        truth, survey = tangle(random.Random(seed))
        try:
            result = adjust(survey, method, rule="statistical")
        except Refusal:
            continue
        computed += 1
        found = places(result)
        assert result.verdict != "fail", seed
        if warnings_of(result).keys() & {"local_origin", "local_north"}:
            gaps = [math.dist(found[a], found[b]) - math.dist(truth[a], truth[b]) for a in found for b in found]
        else:
            gaps = [math.dist(place, truth[name]) for name, place in found.items()]
        assert max(map(abs, gaps)) < 1e-6, seed
    assert computed > 100
