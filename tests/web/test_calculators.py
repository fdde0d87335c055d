import pytest

from tests.web.support import figures_of, text_of


def rays(*rows, at="known"):
    query = {"sd_direction": "10cc"}
    for number, (bearing, length) in enumerate(rows, 1):
        query |= {f"bearing{number}": bearing, f"length{number}": length, f"at{number}": at}
    return query


@pytest.mark.parametrize("name", ["node-accuracy", "position-error", "bearing", "polar"])
def test_each_opens_with_a_figure(staff, name):
    assert figures_of(staff.get(f"/calculators/{name}/"))[0].data


def test_salonens_node(staff):
    """His table has 389 mm² from the angles for n = 5, so M = √((500 + 389)/4)."""
    query = {"traverses": 4, "sides": 5, "length": 100, "sd_distance": "10mm", "sd_angle": "30cc"}
    text = text_of(staff.get("/calculators/node-accuracy/", query))
    assert "M 14.9 mm" in text
    assert "1.41 times" in text


def test_two_square_rays_give_a_circle(staff):
    """10 cc at 1 km is 15.7 mm on each axis."""
    text = text_of(staff.get("/calculators/position-error/", rays((0, 1000), (100, 1000))))
    assert "2m/√T 22.2 mm Strict position error 22.2 mm" in text


def test_the_danger_circle(staff):
    on_circle = rays((350, 1414.2136), (0, 2000), (50, 1414.2136), at="new")
    assert "lies on the danger circle" in text_of(staff.get("/calculators/position-error/", on_circle))
    assert "near the danger circle" in text_of(staff.get("/calculators/position-error/", on_circle | {"length2": 2100}))


def test_bearing_and_polar_point_on_a_3_4_5_triangle(staff):
    query = {"east": 0, "north": 0, "to_east": "-30", "to_north": "40", "angles": "dms"}
    text = text_of(staff.get("/calculators/bearing/", query))
    assert "Bearing 323°07′48.4″ Distance 50.000 m" in text
    assert "N 36°52′11.6″ W" in text
    query = {"east": 0, "north": 0, "bearing": "N 36-52-11.6 W", "distance": 50}
    assert "East −30.000 m North 40.000 m" in text_of(staff.get("/calculators/polar/", query))


@pytest.mark.parametrize(
    ("name", "query", "reason"),
    [
        ("bearing", {"east": 1, "north": 1, "to_east": 1, "to_north": 1}, "at one place"),
        ("polar", {"east": "x", "north": 1, "bearing": 1, "distance": 1}, "is not a number"),
        ("position-error", rays(), "do not determine the point"),
        ("position-error", rays((10, "")), "Give both Bearing 1 and Length 1"),
    ],
)
def test_bad_input_is_named(staff, name, query, reason):
    assert reason in text_of(staff.get(f"/calculators/{name}/", query))


def test_the_subtense_bar_gives_the_distance_and_its_precision(staff):
    """A 2 m bar at 100 m subtends 2·atan(0.01) = 1.273197 gon, and σ is D²·σα/b."""
    text = text_of(staff.get("/calculators/subtense/", {"angle": "1.273197", "bar_length": "2", "sd_angle": "1 mgon"}))
    assert "100.000 m" in text
    assert "78.5 mm" in text
