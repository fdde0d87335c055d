"""Node networks by weighted means."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from tests.engine.support import GON, STATED, adjust, assert_places, bearing, example, read, refused, warnings_of
from tests.simulation import EXACT, node, observe, town, traverse


def by_hand(survey, runs, exponent):
    """Eggert's method for the one node K, step by step. Return the places, K's among them."""
    control = {point.name: np.array(point[1:3]) for point in survey.points}
    reading = {sight[:2]: sight.direction for sight in survey.sights}
    length = {sight[:2]: sight.distance for sight in survey.sights}
    bearings, zeros = [], []
    for target, *run in runs:
        carried = [bearing(control[target], control[run[0]])]
        for back, station, forward in zip((target, *run), run, run[1:], strict=False):
            carried.append(carried[-1] + reading[station, forward] - reading[station, back] - math.pi)
        bearings.append(np.array(carried[1:]))
        zeros.append(carried[-1] + math.pi - reading["K", run[-2]])
    zeros = np.unwrap(zeros)
    zero = np.average(zeros, weights=[1 / (len(run) - 1) for run in runs])
    paths, sums = [], []
    for (_, *run), carried, own_zero in zip(runs, bearings, zeros, strict=True):
        carried = carried + (zero - own_zero) / len(run) * np.arange(1, len(run))
        sides = np.array([length[ends] for ends in pairwise(run)])
        paths.append(control[run[0]] + np.cumsum((sides * [np.sin(carried), np.cos(carried)]).T, axis=0))
        sums.append(np.cumsum(sides))
    mean = np.average([path[-1] for path in paths], axis=0, weights=[total[-1] ** -exponent for total in sums])
    return {
        name: tuple(place + (mean - path[-1]) * covered / total[-1])
        for run, path, total in zip(runs, paths, sums, strict=True)
        for name, place, covered in zip(run[2:], path, total, strict=True)
    }


@pytest.mark.parametrize(("weights", "exponent"), [("length", 1), ("length-squared", 2), ("equal", 0)])
def test_one_node_agrees_with_the_computation_by_hand(weights, exponent):
    survey = read(example("node-control"), example("node-field-book"))
    runs = [run.split() for run in ("Church A 11 12 13 K", "Mast B 21 22 K", "Tower C 31 32 33 34 K")]
    result = adjust(survey, "node", node_weights=weights, rule="de-bw-2")
    assert_places(result, by_hand(survey, runs, exponent), 1e-8)
    assert (result.verdict, len(result.checks), result.node_network.weights) == ("pass", 9, weights)


def test_weighted_deviations_cancel_at_every_node():
    nodes = adjust(town(4).survey, "node").node_network.nodes
    assert len(nodes) == 12
    for found in nodes:
        assert sum(b.weight * np.array(b.deviation) for b in found.branches) == pytest.approx([0, 0], abs=1e-7)
        assert sum(b.orientation_weight * b.orientation_deviation for b in found.branches) == pytest.approx(
            0, abs=1e-12
        )


@pytest.mark.parametrize(("noise", "within"), [({"noise": EXACT}, 1e-7), ({}, 0.04)])
def test_town_comes_out_at_its_true_places(noise, within):
    simulation = town(12, **noise)
    result = adjust(simulation.survey, "node", rule="de-bw-2")
    assert (len(result.points), len(result.traverses), result.verdict) == (952, 264, "pass")
    assert simulation.largest_error(result.points) < within


def test_single_traverse_gets_the_compass_rule():
    survey = traverse().survey
    assert_places(adjust(survey, "node"), {p.name: p[1:3] for p in adjust(survey, "compass").points}, 1e-9)


@pytest.mark.parametrize("kind", ["angle", "distance"])
def test_traverse_that_disagrees_is_named(kind):
    sound = town(5)
    run = next(run for run in sound.runs if run[0] == "K2-2")
    spoilt = sound.with_wrong_direction(*run[2:4], GON) if kind == "angle" else sound.with_wrong_side(*run[2:4], 20)
    suspects = adjust(spoilt.survey, "node", rule="de-bw-2", precision=STATED).suspects
    assert [set(suspect.at) for suspect in suspects if suspect.kind == "traverse"] == [set(run)]
    assert (suspects[0].kind, set(suspects[0].at)) == (kind, set(run[2:3] if kind == "angle" else run[2:4]))


def test_node_without_an_oriented_traverse_is_refused():
    simulation = node()
    sights = tuple(sight for sight in simulation.sights if not sight.target.startswith("P"))
    assert 'node "K" gets no orientation' in refused(adjust, replace(simulation.survey, sights=sights), "node")[0]


def test_traverse_whose_control_point_is_missing_is_called_unchecked():
    simulation = node(4)
    survey = replace(simulation, control=tuple(name for name in simulation.control if name != "A4")).survey
    assert set(warnings_of(adjust(survey, "node"))["spur_unchecked"]["points"]) == {"4.3", "4.2", "4.1", "A4"}


TRUTH = {"P": (-500, 90), "A": (0, 0), "1": (100, 10), "K": (200, 0), "2": (280, 70), "3": (290, -60), "4": (90, -90)}


def test_only_way_to_a_node_is_unchecked():
    simulation = observe(TRUTH, "AP", ["A1K", "K23K"], ["AP"])
    result = adjust(simulation.survey, "node", rule="de-bw-2")
    assert result.verdict == "unchecked"
    assert warnings_of(result)["only_way_to_node"] == {"traverse": "A–1–K"}
    assert simulation.largest_error(result.points) < 1e-9


def test_rings_without_orientation_are_not_given_a_north_each():
    simulation = observe(TRUTH, "K", ["K23K", "K14K"])
    assert "is not tied" in refused(adjust, simulation.survey, "node")[0]


def test_node_method_needs_closed_traverses_and_takes_no_route():
    assert "use the compass rule" in refused(adjust, traverse("open").survey, "node")[0]
    assert "leave out --route" in refused(adjust, node().survey, "node", route="A1,1.1")[0]
