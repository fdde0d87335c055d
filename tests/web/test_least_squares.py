import plotly.graph_objects as go
import pytest

from tests.simulation import GON, node, town
from tests.web.support import cells_of, computed, edit, figures_of, place_of, run_again, text_of, upload, work_off
from traverses.models import Job, Project

LEVELLING = """<gama-local><network><points-observations>
<point id="A" z="100" fix="z"/><point id="B" adj="z"/><point id="C" adj="z"/>
<height-differences>
<dh from="A" to="B" val="1.000" stdev="2"/><dh from="B" to="C" val="2.000" stdev="2"/>
<dh from="C" to="A" val="-2.994" stdev="2"/>
</height-differences></points-observations></network></gama-local>"""


@pytest.fixture
def simulation():
    return town(3)


def test_the_result_leads_with_plain_verdicts_and_every_tab_opens(staff, computation):
    url = computation.get_absolute_url()
    page = staff.get(url)
    for title in ("Global test", "Worst residual", "Weakest point", "Least controlled"):
        assert title in text_of(page)
    for tab in page.context["tabs"]:
        assert staff.get(f"{url}?tab={tab}&sort=-3&only=pairs").status_code == 200
    [histogram] = figures_of(staff.get(f"{url}?tab=statistics"))
    tested = [one for one in computation.runs.get().result.observations if one.normalized is not None]
    assert sum(histogram.data[0].y) == len(tested)


def test_residuals_are_sorted_filtered_and_paged(staff, computation):
    url, result = f"{computation.get_absolute_url()}?tab=residuals", computation.runs.get().result
    sizes = [abs(float(row[5].replace("−", "-"))) for row in cells_of(staff.get(url))[1:]]
    assert sizes == [
        round(w, 1) for w in sorted((abs(o.normalized or 0) for o in result.observations), reverse=True)[:50]
    ]
    rows = cells_of(staff.get(f"{url}&only=distance&q=K1-1e"))[1:]
    assert len(rows) == sum(o.kind == "distance" and "K1-1e" in " ".join(o.at) for o in result.observations) > 0


@pytest.mark.parametrize("colour", ["", "redundancy"])
def test_the_map_has_few_traces_and_an_ellipse_for_each_new_point(staff, computation, colour):
    run = computation.runs.get()
    figure = go.Figure(staff.get(f"{run.get_absolute_url()}map.json?colour={colour}").json())
    [ellipses] = [trace for trace in figure.data if trace.meta]
    factor, first = float(ellipses.name.rpartition("×")[2]), next(p for p in run.result.points if not p.fixed)
    assert len(figure.data) < 10
    assert len(ellipses.meta["ellipses"]) == sum(not point.fixed for point in run.result.points)
    expected = [first.east, first.north, *(factor * axis for axis in first.accuracy.ellipse[:2])]
    assert list(ellipses.meta["ellipses"][0][:4]) == pytest.approx(expected, abs=1e-4)


def test_an_exclusion_needs_a_reason_and_can_be_undone(staff, project, simulation):
    start, end = simulation.runs[2][1:3]
    computation = computed(staff, project, simulation.with_wrong_direction(start, end, 0.1 * GON))
    first = computation.runs.get()
    index = first.result.suspects[0].observation
    assert "Give a reason" in text_of(staff.post(f"{first.get_absolute_url()}observations/{index}/", {"reason": " "}))
    staff.post(f"{first.get_absolute_url()}observations/{index}/", {"reason": "Wrong target"})
    second = computation.runs.first()
    assert (second.result.observations[index].excluded, second.result.suspects) == ("Wrong target", ())
    staff.post(f"{second.get_absolute_url()}observations/{index}/")
    assert computation.runs.first().checksum == first.checksum


def test_a_disturbed_mark_shows_and_can_be_made_a_check_point(staff, project, computation):
    mark = project.stations.filter(name__startswith="K").first()
    edit(
        staff,
        f"/stations/{mark.pk}/",
        "east",
        f"{mark.east:.5f}".removesuffix("0").removesuffix("0"),
        f"{mark.east + 0.3:.4f}",
    )
    run = run_again(staff, computation)
    page = staff.get(f"{run.get_absolute_url()}control/")
    assert [row[0] for row in cells_of(page) if "disturbed" in " ".join(row).lower()] == [mark.name]
    assert mark.name in text_of(staff.get(f"{computation.get_absolute_url()}roles/"))
    staff.post(f"{computation.get_absolute_url()}roles/", {"point": mark.name, "seen": "", "role": "check"})
    [point] = [point for point in computation.runs.first().result.points if point.name == mark.name]
    assert (point.role, point.shift[0]) == ("check", pytest.approx(-0.3, abs=0.03))


def test_least_squares_joins_the_comparison(staff, project):
    run = computed(staff, project, node(), method="node").runs.get()
    assert "Least squares" in [row[0] for row in cells_of(staff.get(f"{run.get_absolute_url()}compare/")) if row]


def test_the_gama_download_computes_to_the_same_coordinates(staff, project, computation):
    run, other = computation.runs.get(), Project.objects.create(office=project.office, name="From Gama")
    upload(staff, other, {"town.gkf": staff.get(f"{run.get_absolute_url()}download.gkf").content}, "compute")
    again = other.computations.get().runs.get()
    for point in run.result.points:
        assert place_of(again, point.name) == pytest.approx((point.east, point.north), abs=1e-5)


def test_a_levelling_network_has_no_map_and_its_values_can_be_corrected(staff, project):
    upload(staff, project, {"levels.gkf": LEVELLING}, "compute")
    computation = project.computations.get()
    assert [point.height for point in computation.runs.get().result.points] == pytest.approx([100, 100.998, 102.996])
    assert 'id="map"' not in staff.get(computation.get_absolute_url()).content.decode()
    row = computation.sets.get().rows.last()
    url = f"/sets/{row.observation_set_id}/rows/{row.pk}/"
    assert edit(staff, url, "kind", "Height difference", "Distance").status_code == 404
    assert "Not saved" in text_of(edit(staff, url, "sd", "0.002", "0"))
    edit(staff, url, "value", "−2.994", "-3")
    assert [point.height for point in run_again(staff, computation).result.points] == pytest.approx([100, 101, 103])


def test_large_work_goes_through_jobs_to_the_same_pages(staff, project, simulation, settings):
    settings.LARGEST_IN_REQUEST = settings.LARGEST_IMPORT_IN_REQUEST = 10
    files = {"control.csv": simulation.control_csv(), "book.csv": simulation.field_book_csv()}
    job = upload(staff, project, files, "compute").url
    assert "Waiting for a worker" in text_of(staff.get(job))
    assert not project.sets.exists()
    work_off()
    assert "Global test" in text_of(staff.get(job, follow=True))
    run = project.computations.get().runs.get().get_absolute_url()
    for part, wanted in (
        ("compare/", "Node network"),
        ("control/", "Check the control"),
        ("download.dxf", "Download the"),
    ):
        job = staff.get(run + part).url
        work_off()
        assert wanted in text_of(staff.get(job, follow=True))
    assert set(Job.objects.values_list("status", flat=True)) == {"done"}
