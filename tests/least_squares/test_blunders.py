"""Suspects, exclusions and reweighting."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.least_squares.support import adjust, assert_true_places, refused, warnings
from tests.simulation import GON, town, traverse
from tests.simulation.networks import free_stations, mesh
from traverses.engine.least_squares import iteration, solution
from traverses.engine.options import Exclusion
from traverses.engine.precision import Precision

NETWORKS = {
    "mesh": mesh,
    "free": lambda: mesh(role="free"),
    "without control": lambda: mesh(role=None),
    "triangulation": lambda: mesh(("direction",)),
    "trilateration": lambda: mesh(("distance",)),
    "space": lambda: mesh(("direction", "slope_distance", "zenith")),
    "levelling": lambda: mesh(("height_difference",)),
    "free stations": free_stations,
}


def error_for(observation, gross):
    return (
        (50 * GON if gross else 0.02 * GON) if observation.kind in ("direction", "zenith") else 100 if gross else 0.06
    )


@pytest.mark.parametrize("name", NETWORKS)
def test_a_sound_network_has_no_suspect(name):
    assert adjust(NETWORKS[name]()).suspects == ()


@pytest.mark.parametrize(("index", "gross"), [(37, False), (2, True), (37, True)])
@pytest.mark.parametrize("name", NETWORKS)
def test_one_blunder_is_the_only_suspect(name, index, gross):
    network = NETWORKS[name]()
    one = network.observations[index]
    result = adjust(network.with_error(index, error_for(one, gross)))
    (suspect,) = result.suspects
    assert index in (suspect.observation, *suspect.alike)
    if not suspect.alike:
        assert suspect.likely_value == approx(one.value, abs=8 * one.sd)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("gross", [False, True])
def test_several_blunders_are_found_with_their_sizes(gross, robust):
    network, errors = mesh(size=5), {}
    for index in (3, 60, 61, 150, 231):
        errors[index] = error_for(network.observations[index], gross)
        network = network.with_error(index, errors[index])
    found = {one.observation: one.error for one in adjust(network, robust=robust).suspects}
    assert found == approx(errors, rel=0.001 if gross else 0.25)


@pytest.mark.parametrize("target", ["K2-1", "K0-1n1", "K3-3"])
def test_a_wrong_target_accuses_its_direction_and_its_distance(target):
    survey = town(4).survey
    sights = tuple(s._replace(target=target) if s[:2] == ("K1-1e2", "K1-1e3") else s for s in survey.sights)
    suspects = adjust(replace(survey, sights=sights)).suspects
    assert {one.at[0] for one in suspects} == {"K1-1e2"}
    assert sorted(one.kind for one in suspects) == ["direction", "distance"]


def test_a_side_that_is_wrong_from_both_ends_does_not_hide_behind_itself():
    suspects = adjust(town(6).with_wrong_side("K4-4", "K4-4e1", 0.5)).suspects
    assert {(one.kind, frozenset(one.at)) for one in suspects} == {("distance", frozenset(("K4-4", "K4-4e1")))}


def test_the_two_directions_of_an_angle_look_alike():
    result = adjust(traverse().with_wrong_direction("2", "3", 50 * GON))
    (suspect,) = result.suspects
    assert {result.observations[index].at for index in (suspect.observation, *suspect.alike)} == {
        ("2", "1"),
        ("2", "3"),
    }
    assert abs(suspect.error) == approx(50 * GON, abs=0.02 * GON)


def test_an_excluded_observation_is_kept_with_its_reason_and_its_error():
    network = mesh().with_error(37, 100)
    one = network.observations[37]
    result = adjust(network, exclusions=(Exclusion(one.kind, one.at, "wrong prism"),))
    assert result.adjustment.sigma0_ratio == approx(adjust(mesh()).adjustment.sigma0_ratio, abs=0.02)
    assert result.observations[37].excluded == "wrong prism"
    assert result.observations[37].error == approx(100, abs=0.02)
    assert result.adjustment.redundancy == adjust(mesh()).adjustment.redundancy - 1
    assert_true_places(network, result)


def test_a_precision_stated_too_finely_accuses_nobody():
    result = adjust(mesh(noise=4))
    assert result.adjustment.global_test == "fail"
    assert not result.suspects
    assert "no_suspect" in warnings(result)


def test_reweighting_finds_the_true_precisions():
    result = adjust(town(6), precision=Precision(0.004 * GON, 0.001, 0), reweight=True)
    assert {c.kind: c.ratio for c in result.adjustment.components} == approx(
        {"direction": 0.25, "distance": 3}, rel=0.2
    )
    assert result.adjustment.sigma0_ratio == approx(1, abs=0.01)


def test_a_run_that_does_not_converge_gives_no_coordinates_but_names_the_cause(monkeypatch):
    monkeypatch.setattr(solution, "iterate", lambda system, reference: iteration.iterate(system, reference, 2))
    problems = refused(mesh().with_error(37, 100))
    assert problems["far_off"].origin.line == 38
    assert "not_converged" in problems
