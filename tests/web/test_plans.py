import math

import pytest

from tests.simulation import GON, node
from tests.simulation.plans import plan_of
from tests.web.support import cells_of, computed, figures_of, text_of, upload
from traverses.models import Plan


@pytest.fixture
def plan(staff, project):
    upload(staff, project, {"control.csv": "point,east,north\nA,0,0\nP,0,500\nB,200,0\n"})
    staff.post(f"/projects/{project.pk}/plans/new/")
    return Plan.objects.get()


def step(client, plan, action, **values):
    return client.post(plan.get_absolute_url(), {"action": action, **values})


def polar_point(client, plan):
    step(client, plan, "point", name="<i>1", east="100", north="0")
    step(client, plan, "sight", station="A", target="P", measure="direction")
    return step(client, plan, "sight", station="A", target="<i>1", measure="both")


def test_a_polar_point_has_the_error_of_its_angle_and_its_distance(staff, plan):
    page = polar_point(staff, plan)
    along, across = 3 + 0.2, 100_000 * math.sqrt(2) * 0.001 * GON
    assert cells_of(page)[1][:6] == [
        "<i>1",
        "100.0",
        "0.0",
        *(f"{v:.1f}" for v in (along, across, math.hypot(along, across))),
    ]
    assert len(figures_of(page)) == 1


def test_an_undetermined_point_is_shown_and_the_advice_determines_it(staff, plan):
    step(staff, plan, "point", name="1", east="100", north="0")
    assert "undetermined" in cells_of(step(staff, plan, "sight", station="A", target="1", measure="both"))[1]
    step(staff, plan, "reach", reach="600")
    advice = staff.get(f"{plan.get_absolute_url()}?tab=advice").context["tables"][0].rows[0]
    staff.post(plan.get_absolute_url(), advice.step[1], content_type="application/x-www-form-urlencoded")
    assert "Weakest point 1:" in text_of(staff.get(plan.get_absolute_url()))


@pytest.mark.parametrize(
    ("action", "values", "message"),
    [
        ("point", {"name": "A", "east": "1", "north": "1"}, "is a control point"),
        ("point", {"east": "x", "north": "1"}, "is not a number"),
        ("sight", {"station": "A", "target": "Z", "measure": "both"}, 'no point "Z"'),
        ("sight", {"station": "A", "target": "A", "measure": "both"}, "itself"),
        ("click", {"tool": "station", "east": "1e300", "north": "0"}, "lie on no map"),
    ],
)
def test_a_wrong_step_is_refused_and_stores_nothing(staff, plan, action, values, message):
    assert message in text_of(step(staff, plan, action, **values))
    assert Plan.objects.values_list("points", "sights").get() == ([], [])


def test_a_station_is_moved_and_removed_with_its_sights(staff, plan):
    polar_point(staff, plan)
    step(staff, plan, "click", tool="move", east="50", north="5", current="<i>1")
    assert Plan.objects.get().points == [["<i>1", 50, 5]]
    step(staff, plan, "remove-point", name="<i>1")
    assert Plan.objects.values_list("points", "sights").get() == ([], [["A", "P", True, False]])


def test_the_crew_gets_each_stations_targets_clockwise(staff, plan):
    polar_point(staff, plan)
    assert [row[:5] for row in cells_of(staff.get(f"{plan.get_absolute_url()}list/"))[-2:]] == [
        ["A", "P", "Direction", "0.0000", "500.0"],
        ["", "<i>1", "Direction and distance", "100.0000", "100.0"],
    ]


def test_a_plan_that_was_followed_differs_from_the_result_by_the_sigma0_ratio(staff, project):
    simulation = node()
    result = computed(staff, project, simulation, method="least-squares").runs.get().result
    points, sights = plan_of(simulation)
    plan = project.plans.create(name="Node", points=[p[:3] for p in points if not p.fixed], sights=sights)
    rows = cells_of(staff.get(f"{plan.get_absolute_url()}beside/"))[1:]
    assert len(rows) == len(plan.points)
    assert [float(row[-1]) for row in rows] == pytest.approx([result.adjustment.sigma0_ratio] * len(rows), abs=0.011)
