import csv
import io

import plotly.graph_objects as go
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.simulation import EXACT, FORMS, town, traverse
from tests.web.support import cells_of, computed, lengthen_a_side, place_of, text_of, upload
from traverses.models import Project, Run


@pytest.mark.parametrize("form", FORMS)
def test_every_form_shows_its_true_coordinates_and_a_valid_map(staff, project, form):
    simulation = traverse(form, noise=EXACT)
    files = {"book.csv": simulation.field_book_csv()} | (
        {"control.csv": simulation.control_csv()} if simulation.control else {}
    )
    url = upload(staff, project, files, "compute").url
    row = next(row for row in cells_of(staff.get(f"{url}?tab=coordinates")) if row[:1] == ["2"])
    assert [float(cell.replace("−", "-")) for cell in row[1:3]] == pytest.approx(simulation.truth["2"], abs=0.001)
    figure = go.Figure(staff.get(f"{url}runs/1/map.json").json())
    drawn = {
        name: (x, y) for t in figure.data if t.customdata for name, x, y in zip(t.customdata, t.x, t.y, strict=True)
    }
    assert drawn["2"] == pytest.approx(simulation.truth["2"], abs=0.001)
    assert figure.layout.yaxis.scaleanchor == "x"


def test_running_again_adds_a_run_and_leaves_the_first_as_it_was(staff, computation):
    url, first = computation.get_absolute_url(), computation.runs.get()
    staff.post(f"{url}run/")
    assert computation.runs.count() == 1
    lengthen_a_side(staff, computation)
    assert "Outdated" in text_of(staff.get(url))
    assert "Outdated" not in text_of(staff.post(f"{url}run/", follow=True))
    assert place_of(computation.runs.get(number=2), "1") != place_of(first, "1")
    assert computation.runs.get(number=1).checksum == first.checksum
    assert "This is an earlier run" in text_of(staff.get(first.get_absolute_url()))


def test_a_run_cannot_be_changed(computation):
    with pytest.raises(TypeError):
        computation.runs.get().save()
    with pytest.raises(TypeError):
        Run.objects.update(verdict="pass")


def test_a_refused_run_says_why_above_the_outdated_one(staff, computation):
    computation.sets.get().rows.filter(station="2", target="1").update(direction=None)
    response = staff.post(f"{computation.get_absolute_url()}run/", follow=True)
    assert 'no angle was measured at "2"' in text_of(response)
    assert computation.runs.count() == 1


def test_the_route_can_be_overridden(staff, project, simulation):
    result = computed(staff, project, simulation, route="P, A, 1, 2").runs.get().result
    assert [(one.route, one.form) for one in result.traverses] == [(("P", "A", "1", "2"), "open")]


def test_the_download_is_in_the_projects_units(staff, project):
    project.length_unit = "ft"
    project.save()
    simulation = traverse(noise=EXACT)
    response = staff.get(f"{computed(staff, project, simulation).get_absolute_url()}runs/1/coordinates.csv")
    rows = {row["point"]: row for row in csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))}
    assert float(rows["3"]["north [ft]"]) * 0.3048 == pytest.approx(simulation.truth["3"][1], abs=0.001)


def test_names_stay_text(staff, project):
    sheet = 'station,angle,distance\n<b>&,,10\n=1+1,100,10\n"</script>""",,'
    url = upload(staff, project, {"<i>.csv": sheet}, "compute").url
    for page in (f"?tab={tab}" for tab in ("sheet", "residuals", "coordinates", "observations")):
        content = staff.get(url + page).content.decode()
        assert "&lt;b&gt;&amp;" in content
        assert not any(markup in content for markup in ("<b>&", "<i>", '</script>"'))
    assert b'</script>\\"' not in staff.get(f"{url}runs/1/compare/").content
    hovers = [
        text for trace in staff.get(f"{url}runs/1/map.json").json()["data"] for text in trace.get("hovertext", ())
    ]
    assert any(text.startswith("&lt;b&gt;&amp;<br>") for text in hovers)
    assert b"\n'=1+1," in staff.get(f"{url}runs/1/coordinates.csv").content


def test_long_tables_are_paged_sorted_and_filtered(staff, project):
    simulation = town(5)
    url = f"{computed(staff, project, simulation, method='node').get_absolute_url()}?tab=coordinates"

    def names(query):
        return [row[0] for row in cells_of(staff.get(f"{url}&{query}")) if row]

    by_north = sorted(simulation.truth, key=lambda name: -simulation.truth[name][1])
    assert names("sort=-2")[:3] == by_north[:3]
    assert names("sort=-2&page=2")[0] == by_north[50]
    assert by_north[-1] in names(f"sort=-2&at={by_north[-1]}")
    assert set(names("q=k2-2")) == {name for name in simulation.truth if name.startswith("K2-2")}


def test_htmx_gets_only_the_fragment(staff, computation):
    response = staff.get(computation.get_absolute_url(), headers={"HX-Request": "true", "HX-Target": "panel"})
    assert response.content.decode().strip().startswith('<section id="panel"')
    assert "no-store" in response["Cache-Control"]


@pytest.mark.parametrize("tab", ["sheet", "residuals", "coordinates", "observations", "runs"])
def test_the_queries_do_not_grow_with_the_data(staff, project, computation, tab):
    large = computed(staff, Project.objects.create(office=project.office, name="Large"), traverse(sides=60))
    for _ in range(3):
        lengthen_a_side(staff, large)
        staff.post(f"{large.get_absolute_url()}run/")
    counts = []
    for one in (computation, large):
        staff.get(one.get_absolute_url())
        with CaptureQueriesContext(connection) as queries:
            staff.get(f"{one.get_absolute_url()}?tab={tab}")
        counts.append(len(queries))
    assert large.runs.count() == 4
    assert counts[0] == counts[1]
