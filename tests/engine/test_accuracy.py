"""Salonen's accuracy of a node, and Kovarik's position error."""

import math

import numpy as np
import pytest

from tests.engine.support import GON, adjust, places, refused
from tests.simulation import Noise, node
from traverses.engine import salonen
from traverses.engine.kovarik import Ray, position_error
from traverses.engine.precision import Precision

CC = GON / 10_000
INTERSECTION = [Ray(62 * GON, 4000), Ray(184 * GON, 3760), Ray(368 * GON, 3200)]
RESECTION = [Ray(25 * GON, 3600), Ray(65 * GON, 2000), Ray(135 * GON, 2900), Ray(180 * GON, 3900)]
FIFTH_RAY = Ray(317 * GON, 2200)


def test_salonen_table():
    """He prints 30″ for 30 cc, and his slide rule is good to 1.5 %."""
    printed = [110, 220, 385, 630, 920, 1320, 1830, 2420]
    assert [1e6 * salonen.angle_term(n, 100, 30 * CC) for n in range(3, 11)] == pytest.approx(printed, rel=0.015)
    assert [1e6 * salonen.distance_term(n, 0.01) for n in range(3, 11)] == pytest.approx(range(300, 1001, 100))


def test_node_gains_20_to_40_percent():
    assert [salonen.gain(z) for z in (2, 3, 4)] == pytest.approx([1, 1.2, 1.4], abs=0.03)


def test_his_precisions_are_in_balance_between_five_and_seven_sides():
    assert salonen.balanced_angle_sd(7, 100, 0.01) < 30 * CC < salonen.balanced_angle_sd(5, 100, 0.01)


@pytest.mark.parametrize(("traverses", "sides"), [(3, 6), (4, 3)])
def test_simulated_nodes_scatter_as_salonen_says(traverses, sides):
    noise = Noise(30 * CC / math.sqrt(2), 0.01, both_ways=False)
    precision = Precision(noise.direction, noise.distance, 0)
    expected = math.sqrt((sides * 0.01**2 + sides * (sides + 1) * (sides + 2) / 12 * (3000 * CC) ** 2) / traverses)
    errors = []
    for seed in range(600):
        simulation = node(traverses, sides, noise=noise, seed=seed)
        result = adjust(simulation.survey, "node", precision=precision)
        errors.append(math.dist(places(result)["K"], simulation.truth["K"]))
    assert math.hypot(*errors) / math.sqrt(len(errors)) == pytest.approx(expected, rel=0.05)
    assert result.node_network.nodes[0].expected_error == pytest.approx(expected, rel=0.001)


def test_kovarik_intersection():
    """He prints 3.6 cm for the strict value; his own rays give 3.70 cm, and with it a larger neglected term."""
    error = position_error(INTERSECTION, [], 5 * CC)
    assert error.quick == pytest.approx(2 * 0.05 / math.sqrt(9.35), abs=0.0001)
    assert error.neglected == pytest.approx(0.0327 * (1 - (3.27 / 3.70) ** 2) / 2, abs=0.00005)
    assert error.strict == pytest.approx(0.0370, abs=0.00005)


def test_kovarik_resection():
    error = position_error([], [RESECTION], 5 * CC)
    assert error.quick == pytest.approx(2 * 0.05 / math.sqrt(12), abs=0.0005)
    assert error.neglected == pytest.approx(0.004, abs=0.0007)
    assert error.strict == pytest.approx(0.034, abs=0.001)
    assert not error.near_danger_circle


def test_kovarik_resection_with_a_fifth_ray():
    error = position_error([], [[*RESECTION, FIFTH_RAY]], 5 * CC)
    assert error.quick == pytest.approx(0.019, abs=0.0005)
    assert error.strict == pytest.approx(0.0202, abs=0.0003)


def test_ellipse_is_that_of_the_normal_equations():
    outer = [ray._replace(weight=weight) for ray, weight in zip(INTERSECTION, (1, 2, 0.5), strict=True)]
    rays = [(ray, 0) for ray in outer] + [(ray, 1) for ray in RESECTION]
    design = np.array([(math.cos(r.bearing) / r.length, -math.sin(r.bearing) / r.length, zero) for r, zero in rays])
    normal = design.T @ np.diag([ray.weight for ray, _ in rays]) @ design
    variances, axes = np.linalg.eigh((5 * CC) ** 2 * np.linalg.inv(normal)[:2, :2])
    error = position_error(outer, [RESECTION], 5 * CC)
    assert (error.minor, error.major) == pytest.approx(np.sqrt(variances))
    assert error.bearing == pytest.approx(math.atan2(*axes[:, 1]) % math.pi)


def rays_to_a_circle(offset):
    """From a point that lies `offset` outside the circle of 1 km through three targets."""
    targets = [(1000 * math.sin(angle), 1000 * math.cos(angle) + 1000 + offset) for angle in (-1.2, 0.1, 1.3)]
    return [Ray(math.atan2(*target), math.hypot(*target)) for target in targets]


def test_danger_circle():
    assert "danger circle" in refused(position_error, [], [rays_to_a_circle(0)], 5 * CC)[0]
    assert position_error([], [rays_to_a_circle(100)], 5 * CC).near_danger_circle
    assert not position_error([], [rays_to_a_circle(-1000)], 5 * CC).near_danger_circle


@pytest.mark.parametrize(("outer", "inner"), [([], []), (INTERSECTION[:1], []), ([], [RESECTION[:2]])])
def test_too_few_rays(outer, inner):
    assert "do not determine" in refused(position_error, outer, inner, 5 * CC)[0]
