"""The rules that test points and pairs of points."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from tests.least_squares.support import SQUARE, adjust, directions, points, polar
from tests.simulation import town
from tests.simulation.networks import measure, mesh
from traverses.engine.rules import RULES


def twice_observed(sd_east, sd_north):
    """B lies 200 m from A by two vectors, so that its standard deviations are the given ones."""
    network = measure({"A": (0, 0), "B": (200, 0)}, "A", ["vector_east A B", "vector_north A B"] * 2, noise=0)
    sds = [sd_east, sd_north] * 2
    return replace(
        network,
        observations=tuple(o._replace(sd=sd * math.sqrt(2)) for o, sd in zip(network.observations, sds, strict=True)),
    )


def checks(network, rule):
    result = adjust(network, rule=RULES[rule])
    return result.verdict, {check.name: check for check in result.checks}


@pytest.mark.parametrize(("semi_axis", "verdict"), [(0.012, "pass"), (0.013, "fail")])
def test_alta_allows_30_mm_between_points_200_m_apart(semi_axis, verdict):
    found, by_name = checks(twice_observed(0.005, semi_axis), "us-alta")
    assert found == verdict
    assert (by_name["relative_ellipse"].value, by_name["relative_ellipse"].limit) == approx((2.448 * semi_axis, 0.03))


@pytest.mark.parametrize(("sd_north", "verdict"), [(0.032, "pass"), (0.0321, "fail")])
def test_austria_limits_the_position_error(sd_north, verdict):
    assert checks(twice_observed(0.024, sd_north), "at-vermv-2016")[0] == verdict


@pytest.mark.parametrize(("level", "limit"), [(2, 0.05), (3, 0.05), (4, 0.1), (5, 0.1)])
def test_switzerland_limits_the_semi_axis_and_the_reliability(level, limit):
    """Of two equal observations each has r = 1/2, so an undetected error moves their mean by δ0 of its σ."""
    verdict, by_name = checks(twice_observed(0.01, 0.04), f"ch-tvav-ts{level}")
    semi_axis, reliability = by_name["major_semi_axis"], by_name["external_reliability"]
    assert (semi_axis.value, semi_axis.limit) == approx((0.04, limit))
    assert (reliability.value, reliability.limit) == approx((4.132 * 0.04, 3 * limit), rel=1e-3)
    assert verdict == ("pass" if limit == 0.1 else "fail")


def test_an_unchecked_point_has_no_reliability_and_so_cannot_pass():
    truth = SQUARE | {"P": (200, 180), "X": (420, 310)}
    result = adjust(measure(truth, "AB", polar("A P", "B P", "A B", "B A", "A X")), rule=RULES["ch-tvav-ts2"])
    assert points(result)["X"].accuracy.external_reliability is None
    assert result.verdict == "unchecked"


@pytest.mark.parametrize("rule", ["at-vermv-2016", "us-alta", "statistical"])
def test_a_network_without_redundancy_is_unchecked(rule):
    network = measure(SQUARE, "AB", [*directions("A", "BC"), *directions("B", "AC")])
    assert checks(network, rule)[0] == "unchecked"


def test_a_network_with_an_undetermined_point_does_not_pass():
    network = measure(SQUARE, "AB", [*polar("A C", "B C", "A B", "B A"), "distance A D"])
    assert checks(network, "at-vermv-2016")[0] == "unchecked"


def test_the_statistical_rule_tests_the_worst_residual():
    assert checks(mesh(), "statistical")[0] == "pass"
    assert checks(mesh().with_error(37, 0.03), "statistical")[0] == "fail"


def test_traverses_inside_a_network_keep_their_checks():
    assert adjust(town(3), rule=RULES["de-bw-2"]).verdict == "pass"
    result = adjust(town(3).with_wrong_side("K0-1e1", "K0-1e2", 0.5), rule=RULES["de-bw-2"])
    worst = max((check for check in result.checks if check.share), key=lambda check: check.share)
    assert worst.verdict == "fail"
    (own,) = (one for one in result.traverses if "K0-1e1" in one.route)
    assert own.longitudinal < -0.1
