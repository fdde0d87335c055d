"""An edit in one place must not quietly undo a decision that was made in another."""

import re

from tests.simulation import GON, town
from tests.web.support import computed, edit, text_of, upload
from traverses.workflow.loading import load_input
from traverses.workflow.recipes import computation_for

BOOK = "station,target,direction,distance,set\nA,B,0,,1\nA,C,50,,1\n"


def setups(staff, project):
    computation = computation_for(project=project, user=staff.user, sets=[project.sets.get()])
    return [sight.setup for sight in load_input(computation).survey.sights]


def test_a_row_typed_into_a_setup_joins_it(staff, project):
    upload(staff, project, {"book.csv": BOOK})
    held = project.sets.get()
    staff.post(
        f"/sets/{held.pk}/rows/", {"station": "A", "target": "B", "distance": "9", "before": held.rows.last().pk}
    )
    assert setups(staff, project) == [0, 0, 0]


def test_two_setups_stay_apart_when_the_row_between_them_goes(staff, project):
    upload(staff, project, {"book.csv": "station,target,direction\nA,B,0\nB,A,0\nA,B,7\nA,C,57\nC,A,0\n"})
    held = project.sets.get()
    staff.post(f"/sets/{held.pk}/rows/{held.rows[1].pk}/delete/")
    assert setups(staff, project) == [0, 1, 1, 2]


def test_the_row_of_an_exclusion_is_neither_deleted_nor_renamed(staff, project):
    simulation = town(3)
    computation = computed(staff, project, simulation.with_wrong_direction(*simulation.runs[2][1:3], 0.1 * GON))
    run = computation.runs.get()
    index = run.result.suspects[0].observation
    staff.post(f"{run.get_absolute_url()}observations/{index}/", {"reason": "Wrong target"})
    row = computation.sets.get().rows.get(line=run.result.observations[index].origin.line)
    url = f"/sets/{row.observation_set_id}/rows/{row.pk}/"
    for answer in (staff.post(f"{url}delete/"), edit(staff, url, "target", row.target, "other")):
        assert "include it there first" in text_of(answer)


def test_a_role_follows_its_point_and_is_not_overwritten_unnoticed(staff, supervisor, project, computation):
    url = f"{computation.get_absolute_url()}roles/"
    staff.post(url, {"point": "E", "seen": "", "role": "check"})
    assert "meanwhile" in text_of(supervisor.post(url, {"point": "E", "seen": "", "role": "weighted"}))
    edit(staff, f"/stations/{project.stations.get(name='E').pk}/", "name", "E", "E1")
    assert project.computations.get().roles == {"E1": "check"}


def test_a_second_import_leaves_a_demoted_mark_and_records_what_it_changes(staff, project):
    upload(staff, project, {"control.csv": "point,east,north\nA,1,2\nB,3,4\n"})
    edit(staff, f"/stations/{project.stations.get(name='A').pk}/", "kind", "control", "unused")
    upload(staff, project, {"more.csv": "point,east,north,height\nA,1,2,10\nB,3,4,20\nC,5,6,30\n"})
    assert list(project.stations.values_list("kind", "height")) == [("unused", None), ("control", 20), ("control", 30)]
    assert "of B: 3.000 m; 4.000 m → 3.000 m; 4.000 m; 20.000 m" in text_of(
        staff.get(f"/projects/{project.pk}/history/")
    )


def test_coordinates_typed_on_a_sheet_replace_listed_ones(staff, project):
    project.stations.create(name="A", east=1000, north=1000, kind="listed")
    url = staff.post(f"/projects/{project.pk}/sets/new/", {"kind": "sheet"}).url
    staff.post(f"{url}rows/", {"station": "A", "east": "412000", "north": "5318000"})
    assert project.stations.values_list("east", "north", "kind").get() == (412000, 5318000, "control")


def test_a_wrong_import_is_undone_and_made_again(staff, project):
    upload(staff, project, {"swapped.csv": "point,north,east\nA,1,2\n"})
    staff.post(f"/files/{project.files.get().pk}/take-out/")
    upload(staff, project, {"right.csv": "point,east,north\nA,1,2\n"})
    assert project.stations.values_list("east", "north").get() == (1, 2)


def test_a_long_table_is_searched(staff, project):
    upload(staff, project, {"control.csv": "point,east,north\n" + "".join(f"P{n},{n},0\n" for n in range(250))})
    page = staff.get(f"/projects/{project.pk}/stations/?q=p24")
    assert re.findall(r'class="cell" value="(P\d+)"', page.content.decode()) == ["P24", *(f"P24{n}" for n in range(10))]
