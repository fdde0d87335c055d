"""A prediction is what adjusting the measured survey gives."""

import math
import statistics
from dataclasses import replace

import pytest
from pytest import approx

from tests.least_squares.support import adjust, points
from tests.simulation import GON, Noise, node, observe, town, traverse
from tests.simulation.plans import plan_of
from traverses.engine.planning import PlannedPoint, PlannedSight, predict
from traverses.engine.precision import Precision
from traverses.engine.rules import RULES
from traverses.engine.survey import NetworkSettings
from traverses.engine.units import Units
from traverses.reports.messages import describe

PRECISION = Precision(instrument_centring=0.0005, target_centring=0.001)
A, B = PlannedPoint("A", 0, 0, True), PlannedPoint("B", 200, 0, True)
P, Q = PlannedPoint("P", 100, 100, False), PlannedPoint("Q", 150, 250, False)


def sights(text, **kinds):
    return [PlannedSight(*pair, **kinds) for pair in text.split()]


@pytest.mark.parametrize("rule", ["at-vermv-2016", "ch-tvav-ts2", "us-alta"])
@pytest.mark.parametrize("simulation", [traverse(), traverse("ring"), node(bend=0.4), town(3)], ids=range(4))
def test_it_equals_the_adjustment_with_the_stated_precision(simulation, rule):
    predicted = predict(*plan_of(simulation), PRECISION, RULES[rule])
    result = adjust(replace(simulation.survey, network=NetworkSettings(True)), precision=PRECISION, rule=RULES[rule])
    assert len(predicted.points) == len(simulation.truth) - len(simulation.control)
    for point in predicted.points:
        assert point.ellipse == approx(points(result)[point.name].accuracy.ellipse, rel=5e-3)
    shares = [share for sight in predicted.sights for share in sight[1:] if share is not None]
    assert shares == approx([one.redundancy for one in result.observations], abs=1e-3)
    assert (predicted.redundancy, predicted.verdict) == (result.adjustment.redundancy, result.verdict)
    values = [sorted(check.value for check in one.checks if check.value) for one in (predicted, result)]
    assert values[0] == approx(values[1], rel=5e-3)


def test_a_third_branch_shrinks_the_node_as_salonen_says():
    """Straight traverses of 4 sides of 100 m, with 3 mm and 1 mgon: M² = (4·3² + 10·(100 m·√2 mgon)²)/z in mm²."""
    errors, noise = {}, Noise(0, 0, both_ways=False)
    for branches in (2, 3):
        prediction = predict(*plan_of(node(branches, noise=noise)), Precision(distance_ppm=0), None)
        errors[branches] = next(point for point in prediction.points if point.name == "K")
    assert errors[3].node_error == approx(math.sqrt((36 + 10 * 2 * (100 * GON) ** 2) / 3) / 1000)
    assert errors[3].position_error == approx(errors[3].node_error, rel=0.2)
    assert errors[3].position_error < 0.9 * errors[2].position_error
    assert errors[2].node_error is None


def test_nodes_that_hang_on_each_other_have_no_value_after_salonen():
    nodes = {point.name for point in predict(*plan_of(town(3)), PRECISION, None).points if point.node_error}
    assert not nodes


def test_kovarik_stands_beside_a_point_fixed_by_directions():
    """Two square rays of equal length, each an angle: the ellipse is a circle and the quick value exact."""
    prediction = predict([A, B, P], sights("AB AP BA BP", distance=False), Precision(), None)
    strict = math.sqrt(2) * math.hypot(100, 100) * math.sqrt(2) * 0.001 * GON
    assert prediction.points[0].position_error == approx(strict)
    assert prediction.points[0].quick_position_error == approx(strict / math.sqrt(2))
    assert predict([A, B, P], sights("AB AP"), Precision(), None).points[0].quick_position_error is None


def test_predicted_misclosures_are_those_of_nineteen_surveys_in_twenty():
    noise, precision = Noise(0.001 * GON, 0.003, both_ways=False), Precision(distance_ppm=0)
    simulation = traverse(noise=noise)
    predicted = {c.name: c.value for c in predict(*plan_of(simulation), precision, RULES["de-bw-2"]).checks}
    ties = simulation.truth, simulation.control, simulation.runs, ["AP", "EQ"]
    surveys = (observe(*ties, noise=noise, seed=seed) for seed in range(300))
    sheets = [adjust(survey, method="compass").traverses[0].misclosures for survey in surveys]
    assert predicted == approx({name: 1.96 * statistics.stdev(s[name] for s in sheets) for name in predicted}, rel=0.12)
    assert len(predicted) == 3


@pytest.mark.parametrize(("form", "verdict"), [("connected", "pass"), ("ring", "pass"), ("open", "unchecked")])
@pytest.mark.parametrize("rule", ["de-bw-2", "us-wa-urban", "statistical"])
def test_verdicts_under_rules_for_misclosures(rule, form, verdict):
    assert predict(*plan_of(traverse(form)), Precision(), RULES[rule]).verdict == verdict


@pytest.mark.parametrize("rule", ["de-bw-2", "at-vermv-2016"])
def test_a_poor_instrument_fails(rule):
    assert predict(*plan_of(traverse()), Precision(0.03 * GON, 0.05), RULES[rule]).verdict == "fail"


@pytest.mark.parametrize(
    ("places", "planned", "undetermined", "codes"),
    [
        ([], [], "", []),
        ([A, B], sights("AB BA"), "", []),
        ([A, P], [], "P", ["plan_unsighted"]),
        ([P, Q], sights("PQ QP"), "PQ", ["plan_part_apart"]),
        ([A, P, Q], sights("AP PA PQ QP"), "PQ", ["part_on_one_point"]),
        ([A, B, P], sights("AP"), "P", ["lacks_orientation"]),
        ([A, B, P, Q], sights("AB AP BA BP") + sights("PQ", distance=False), "Q", ["lacks_distance"]),
        ([A, P._replace(east=0, north=0)], sights("AP"), "P", ["plan_sight_unusable", "plan_unsighted"]),
        ([A, B], sights("AA AX") + sights("AB", direction=False, distance=False), "", ["plan_sight_unusable"] * 2),
        (
            [A, B, P, Q._replace(east=100, north=100)],
            sights("AB", distance=False) + sights("AP AQ"),
            "",
            ["no_redundancy"],
        ),
    ],
)
def test_unfinished_plans_say_what_they_lack(places, planned, undetermined, codes):
    prediction = predict(places, planned, PRECISION, RULES["at-vermv-2016"])
    assert prediction.undetermined == tuple(undetermined)
    assert [warning.code for warning in prediction.warnings] == codes
    assert all(describe(warning, Units()) for warning in prediction.warnings)
    assert prediction.verdict == "unchecked"
    assert [one.sight for one in prediction.sights] == planned
