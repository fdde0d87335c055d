"""What must hold of any adjustment."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2

from tests.least_squares.support import adjust, points
from tests.least_squares.textbook import Textbook
from tests.simulation import town
from tests.simulation.networks import free_stations, lattice, measure, mesh, to_nearest
from traverses.engine.least_squares.residuals import ratio_bounds

SPATIAL = ("direction", "slope_distance", "zenith")


def every_kind():
    truth = lattice(3, 3)
    wanted = to_nearest(truth, SPATIAL, 3) + to_nearest(truth, ("distance", "height_difference", "azimuth"), 1)
    wanted += ["angle 1-1 0-2 2-0", "angle 0-1 2-2 1-0", "east 2-2", "north 2-2", "height 2-2"]
    return measure(truth, ["0-0"], [*wanted, *(f"vector_{axis} 0-2 2-1" for axis in ("east", "north", "up"))])


def correlated():
    network = mesh(size=3)
    for index in (0, 5, 13, 18, 26):
        network = network.with_changed(index, correlations=(0.3, -0.4, 0.1))
    return network


def held_bearings(roles):
    truth = lattice(3, 3)
    return measure(
        truth, roles, [*to_nearest(truth, ("direction", "distance"), 4), "bearing 0-1 1-1", "bearing 2-0 2-2"]
    )


NETWORKS = {
    "fixed": lambda: mesh(size=3),
    "free": lambda: mesh(size=3, role="free"),
    "free triangulation": lambda: mesh(("direction",), 3, role="free"),
    "free trilateration": lambda: mesh(("distance",), 3, role="free"),
    "free in space": lambda: mesh(SPATIAL, 3, role="free"),
    "levelling": lambda: mesh(("height_difference",), 3),
    "free levelling": lambda: mesh(("height_difference",), 3, role="free"),
    "turning about one point": lambda: replace(mesh(size=3), roles={"0-0": "fixed", "2-2": "free", "0-2": "free"}),
    "free stations": lambda: free_stations(4),
    "every kind": every_kind,
    "correlated": correlated,
    "held bearings": lambda: held_bearings(["0-0"]),
    "free with held bearings": lambda: held_bearings({"0-0": "free", "2-2": "free"}),
}


@pytest.fixture(scope="module", params=NETWORKS)
def both(request):
    network = NETWORKS[request.param]()
    return adjust(network), Textbook(network).adjust()


def assert_ellipse(ellipse, wanted):
    assert ellipse[:2] == approx(wanted[:2], rel=1e-4, abs=2e-6)
    if wanted[0] > 1.01 * wanted[1]:
        assert math.remainder(ellipse.bearing - wanted[2], math.pi) == approx(0, abs=1e-3)


def test_points_equal_the_dense_computation(both):
    result, dense = both
    assert result.adjustment.redundancy == dense.redundancy
    assert result.adjustment.sigma0_ratio == approx(dense.sigma0, rel=1e-5)
    for name, axis in dense.coordinates:
        point, picking = points(result)[name], dense.picking(name)
        assert point[1 + axis] == approx(dense.places[name][axis], abs=1e-6)
        assert point.accuracy[axis] == approx(math.sqrt(picking[axis] @ dense.cofactors @ picking[axis]), rel=1e-4)
        if axis == 0:
            assert_ellipse(point.accuracy.ellipse, dense.ellipse(picking))
    for start, end, _, ellipse in result.adjustment.relative_ellipses:
        assert_ellipse(ellipse, dense.ellipse(dense.picking(end) - dense.picking(start)))


def test_observations_equal_the_dense_computation(both):
    result, dense = both
    measured = [one for one in result.observations if one.sd]
    assert [one.residual / one.sd for one in measured] == approx(dense.residuals / [o.sd for o in measured], abs=1e-3)
    assert [one.redundancy for one in measured] == approx(dense.redundancy_numbers, abs=1e-5)
    controlled = [(index, one) for index, one in enumerate(measured) if one.normalized is not None]
    assert len(controlled) > len(measured) / 2
    for index, one in controlled:
        assert one.normalized == approx(dense.normalized[index], abs=2e-3)
        assert one.detectable == approx(dense.detectable[index], rel=1e-3)


@pytest.mark.parametrize("name", ["fixed", "free", "free triangulation", "held bearings"])
def test_external_reliability_equals_the_dense_computation(name):
    network = NETWORKS[name]()
    result, dense = adjust(network), Textbook(network).adjust()
    shifts = {point: np.linalg.norm(dense.picking(point) @ dense.shifts, axis=0) for point in network.truth}
    for point in (point for point in result.points if point.accuracy):
        assert point.accuracy.external_reliability == approx(shifts[point.name].max(), rel=1e-3)
    for index, one in enumerate(one for one in result.observations if one.sd):
        assert one.effect == approx(max(shifts[end][index] for end in one.at), rel=1e-3, abs=1e-7)


def test_redundancy_numbers_sum_to_the_redundancy(both):
    result, _ = both
    assert sum(one.redundancy or 0 for one in result.observations) == approx(result.adjustment.redundancy, abs=1e-5)


def test_redundancy_numbers_sum_up_in_a_town_too():
    result = adjust(town(8))
    assert sum(one.redundancy for one in result.observations) == approx(result.adjustment.redundancy, abs=1e-4)


@pytest.mark.parametrize("kinds", [("direction", "distance"), SPATIAL, ("height_difference",)])
def test_residuals_of_a_free_network_do_not_depend_on_its_datum(kinds):
    network = mesh(kinds, role="free")
    first = adjust(network)
    for roles in (dict.fromkeys(network.truth, "free"), {"1-1": "free", "1-2": "free"}, {"2-1": "fixed"}, {}):
        other = adjust(replace(network, roles=roles))
        assert other.adjustment.redundancy == first.adjustment.redundancy
        for field in ("normalized", "redundancy"):
            values = [[getattr(one, field) for one in result.observations] for result in (first, other)]
            assert values[0] == approx(values[1], abs=1e-3)


@pytest.mark.parametrize("a_priori", [True, False])
def test_confidence_ellipses_hold_the_true_point_as_often_as_they_claim(a_priori):
    """Few observations, so that the multiplier for an estimated variance matters."""
    truth, inside = lattice(3, 2), []
    for seed in range(100):
        network = measure(truth, ["0-0", "2-1"], to_nearest(truth, ("direction", "distance"), 2), seed=seed)
        result = adjust(replace(network, a_priori=a_priori))
        for point in (point for point in result.points if point.accuracy):
            major, minor, bearing = point.accuracy.ellipse
            east, north = point.east - truth[point.name][0], point.north - truth[point.name][1]
            turned = complex(north, east) / complex(math.cos(bearing), math.sin(bearing))
            inside.append(math.hypot(turned.real / major, turned.imag / minor) <= result.adjustment.ellipse_multiplier)
    assert np.mean(inside) == approx(0.95, abs=0.03)


@pytest.mark.parametrize("redundancy", [1, 999, 1000, 50_000])
def test_the_bounds_of_the_global_test_are_quantiles_of_chi_squared(redundancy):
    assert ratio_bounds(redundancy, 0.95) == approx(
        np.sqrt(chi2.interval(0.95, redundancy)) / redundancy**0.5, abs=1e-5
    )
