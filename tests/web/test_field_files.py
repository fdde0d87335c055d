"""An instrument's file, from its preview to a result."""

import hashlib
import math

import pytest

from tests.web.support import cells_of, figures_of, place_of, run_again, text_of, upload
from traverses.models import Project

# A square of 100 m that starts on 1 with its backsight on 4. The closing shots to 4 and 1 have the new numbers 5 and 6.
SQUARE = """JB,NMsquare,DT01-01-2026,TM08:00:00
MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU0
SP,PN1,N 5000.000,E 1000.000,EL50.000,--PEG
SP,PN4,N 5000.000,E 1100.000,EL50.000,--PEG
SP,PN99,N 1.000,E 1.000,EL0.000,--DUMMY
OC,OP1,N 5000.000,E 1000.000,EL50.000,--PEG
LS,HI1.500,HR1.500
BK,OP1,BP4,BS90.0000,BC0.0000
TR,OP1,FP2,AR270.0000,ZE90.0000,SD100.000,--PEG
OC,OP2,N 5100.000,E 1000.000,EL50.000,--PEG
BK,OP2,BP1,BS180.0000,BC0.0000
TR,OP2,FP3,AR270.0000,ZE90.0000,SD100.000,--PEG
OC,OP3,N 5100.000,E 1100.000,EL50.000,--PEG
BK,OP3,BP2,BS270.0000,BC0.0000
TR,OP3,FP5,AR270.0000,ZE90.0000,SD100.012,--PEG
OC,OP5,N 5000.000,E 1100.000,EL50.000,--PEG
BK,OP5,BP3,BS0.0000,BC0.0000
TR,OP5,FP6,AR270.0000,ZE90.0000,SD100.000,--PEG
"""
PREFIX = "f" + hashlib.sha256(SQUARE.encode()).hexdigest()[:12]
CLOSED = {"rename-0-old": "5", "rename-0-new": "4", "rename-0-line": "", "same-6": "6\t1"}
CONTROL = {"control-1": "1", "control-2": "4"}


def send(staff, project, action="", **choices):
    return upload(staff, project, {"square.rw5": SQUARE}, action, **{f"{PREFIX}-{k}": v for k, v in choices.items()})


def test_the_preview_names_the_format_and_sketches_the_network(staff, project):
    page = send(staff, project)
    for wanted in ("Carlson RW5", "degrees, minutes, seconds, metres", "Stations 4", "Control points 0", "6 = 1"):
        assert wanted in text_of(page)
    [sketch] = figures_of(page)
    assert [list(trace.customdata) for trace in sketch.data if trace.name == "stations"] == [["1", "2", "3", "5"]]
    assert not project.files.exists()


def test_merged_names_close_the_loop_on_the_chosen_control(staff, project):
    send(staff, project, "compute", **CLOSED, **CONTROL)
    run = project.computations.get().runs.get()
    assert place_of(run, "2") == pytest.approx((1000, 5100), abs=0.012)
    assert place_of(run, "3") == pytest.approx((1100, 5100), abs=0.012)
    assert max(traverse.misclosure for traverse in run.result.traverses) == pytest.approx(0.012, abs=1e-4)
    kinds = dict(project.stations.values_list("name", "kind"))
    assert (kinds["1"], kinds["4"], kinds["99"]) == ("control", "control", "listed")
    assert {(one.old, one.new) for one in run.amendments} == {("5", "4"), ("6", "1")}


def test_the_original_is_kept_and_a_second_upload_noticed(staff, project):
    send(staff, project, "import", **CLOSED)
    assert staff.get(f"/files/{project.files.get().pk}/").content == SQUARE.encode()
    assert "already has this file" in text_of(send(staff, project))


def test_a_setup_is_named_and_one_target_renamed(staff, project):
    edits = {"setup-0-line": "16", "setup-0-station": "4", "rename-0-old": "5", "rename-0-new": "4"}
    send(staff, project, "import", **edits, **{"rename-0-line": "15"})
    sights = list(project.sets.get().rows.values_list("station", "target"))
    assert sights[-3:] == [("3", "4"), ("4", "3"), ("4", "6")]


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"rename-0-old": "77", "rename-0-new": "1"}, "77"),
        ({"rename-0-old": "2", "rename-0-new": "1"}, "cannot be one point"),
        ({"rename-0-old": "2", "rename-0-new": ""}, "filled in by half"),
        ({"rename-0-old": "2", "rename-0-new": "7", "rename-0-line": "15"}, 'line 15 : no sight to "2"'),
        ({"setup-0-line": "x", "setup-0-station": "7"}, "not a line number"),
        ({"setup-0-line": "99", "setup-0-station": "7"}, "no sight stands"),
    ],
)
def test_a_wrong_edit_is_refused_and_stays_on_the_form(staff, project, edits, message):
    page = send(staff, project, "import", **edits)
    assert message in " ".join(text_of(page).partition("to put right")[2].partition("Import")[0].split())
    assert all(f'value="{value}"' in page.content.decode() for value in edits.values())
    assert not project.files.exists()


def test_reductions_follow_the_projects_settings_and_show_their_steps(staff, project):
    send(staff, project, "compute", **CLOSED, **{"control-1": "1"})
    form = {"grid_factor": "0,9996", "mean_height": "", "refraction": "0.13", "applied_factor": "1"}
    assert staff.post(f"/projects/{project.pk}/reductions/", form).status_code == 302
    computation = project.computations.get()
    run = run_again(staff, computation)
    assert math.dist(place_of(run, "2"), place_of(run, "3")) == pytest.approx(99.96, abs=1e-3)
    steps = cells_of(staff.get(f"{computation.get_absolute_url()}?tab=reductions"))
    assert steps[1][-1] == "99.9600"
    assert len(figures_of(staff.get(f"{computation.get_absolute_url()}?tab=heights"))) == 1


@pytest.mark.parametrize(
    "wrong", [{"epsg": "4326"}, {"epsg": "UTM"}, {"grid_factor": "9996"}, {"mean_height": "15000"}]
)
def test_an_impossible_reduction_is_refused(staff, project, wrong):
    page = staff.post(f"/projects/{project.pk}/reductions/", {"refraction": "0.13", "applied_factor": "1", **wrong})
    assert page.context["form"].errors.keys() == wrong.keys()


def test_a_coordinate_system_brings_its_exports_and_a_warning_of_swapped_axes(staff, project):
    form = {"epsg": "EPSG:25832", "mean_height": "300", "refraction": "0.13", "applied_factor": "1"}
    book = "station,target,direction,distance\nA,B,0,\nA,1,100,50\n"
    swapped = Project.objects.create(office=project.office, name="Swapped")
    for one, header in ((project, "point,east,north"), (swapped, "point,north,east")):
        staff.post(f"/projects/{one.pk}/reductions/", form)
        upload(staff, one, {"c.csv": f"{header}\nA,500000,5400000\nB,500000,5400100\n", "b.csv": book}, "compute")
    features = staff.get(f"{project.computations.get().runs.get().get_absolute_url()}download.geojson").json()[
        "features"
    ]
    assert features[0]["geometry"]["coordinates"][0] == pytest.approx(9.0)
    assert "swapped" not in text_of(staff.get(project.get_absolute_url()))
    assert "swapped" in text_of(staff.get(swapped.get_absolute_url()))
