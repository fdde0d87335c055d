import io
import re
from dataclasses import replace
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from pypdf import PdfReader

from tests.simulation import traverse
from tests.web.support import (
    approved,
    computed,
    edit,
    lengthen_a_side,
    member,
    place_of,
    run_again,
    stored_state,
    submitted,
    text_of,
    upload,
    work_off,
)
from traverses.models import Link, Project, Publication
from traverses.workflow.publishing import checksum_of
from traverses.workflow.running import is_outdated


def publish(client, review, title="Control points", **form):
    client.post(f"{review.get_absolute_url()}publish/", {"title": title, "language": "en", **form})
    return Publication.objects.first()


def link_to(client, publication, **form):
    page = client.post(f"{publication.get_absolute_url()}manage/", form).content.decode()
    return re.search(r'value="http://testserver(/shared/[^"]+)"', page)[1]


@pytest.fixture
def publication(computation, supervisor):
    return publish(supervisor, approved(computation, supervisor, "For the office's eyes"), note="Pegs are red")


def test_only_an_approved_run_is_published(staff, supervisor, computation):
    assert publish(supervisor, submitted(computation, staff)) is None


def test_the_clients_page_has_the_result_and_nothing_internal(supervisor, publication):
    link = link_to(supervisor, publication)
    text, run = text_of(Client().get(link)), publication.review.run
    for wanted in ("First office", "Pegs are red", "meets the tolerances", f"{place_of(run, '2')[0]:.3f}"):
        assert wanted in text
    report = PdfReader(io.BytesIO(Client().get(f"{link}download.pdf").content))
    printed = "".join("".join(page.extract_text() for page in report.pages).split())
    assert publication.checksum in text
    assert publication.checksum in printed
    assert "eyes" not in text + printed
    assert "field-book.csv" not in text + printed
    assert Client().get(f"{link}download.gkf").status_code == 404


def test_a_publication_outlasts_every_edit(staff, supervisor, project, computation, publication):
    link = link_to(supervisor, publication)

    def seen():
        return text_of(Client().get(link)), *(
            Client().get(link + part).content for part in ("map.json", "download.csv")
        )

    before = seen()
    settings = {"angle_unit": "dms", "length_unit": "ft", "axes": "sw", "direction": "9 mgon", "distance": "9 mm"}
    staff.post(f"/projects/{project.pk}/settings/", {"name": "Renamed", "client": "Another", **settings})
    staff.post("/office/settings/", {"name": "Merged office"})
    for one in (staff, supervisor):
        one.post("/account/", {"last_name": "Married"})
    staff.post(f"/sets/{computation.sets.get().pk}/delete/")
    staff.post(f"/office/people/{supervisor.user.pk}/", {"action": "deactivate"})
    assert Project.objects.get().length_unit == "ft"
    publication.files.all().delete()
    assert seen() == before
    assert checksum_of(Publication.objects.get()) == publication.checksum


def test_a_revision_is_superseded_and_withdrawn(staff, supervisor, computation, publication):
    first_link = link_to(supervisor, publication)
    assert publish(supervisor, publication.review, note="Pegs are red") == publication
    lengthen_a_side(staff, computation, 0.002)
    run_again(staff, computation)
    second = publish(supervisor, approved(computation, supervisor))
    assert second.revision == 2
    assert "Revision 2 has replaced this one" in text_of(Client().get(first_link))
    link = link_to(supervisor, second)
    supervisor.post(f"{second.get_absolute_url()}withdraw/", {"reason": "A mark has moved"})
    for part in ("", "map.json", "download.csv"):
        answer = Client().get(link + part)
        assert answer.status_code == 410
        assert "A mark has moved" in text_of(answer)


def test_a_link_is_stored_hashed_and_expires(supervisor, publication):
    link = link_to(supervisor, publication, last_day=timezone.localdate().isoformat())
    assert link.split("/")[2] not in repr(stored_state())
    answer = Client().get(link)
    assert (answer.status_code, answer["Referrer-Policy"]) == (200, "strict-origin")
    assert Client().get(f"{link[:-2]}/").status_code == 404
    Link.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert [Client().get(link + part).status_code for part in ("", "map.json", "download.pdf")] == [404] * 3


def test_a_client_account_sees_what_it_is_given(supervisor, project, publication):
    client = member(project.office, "client", "client")
    assert "Nothing has been published" in text_of(client.get("/"))
    supervisor.post(f"/projects/{project.pk}/clients/", {"clients": [client.user.pk]})
    assert "Control points, revision 1" in text_of(client.get("/"))
    assert client.get(f"{publication.get_absolute_url()}download.xlsx").content[:2] == b"PK"


def test_a_large_file_is_prepared_for_a_visitor_by_a_worker(supervisor, publication, settings):
    settings.LARGEST_IN_REQUEST = 1
    url = link_to(supervisor, publication) + "download.csv"
    waiting = Client().get(url)
    assert waiting.status_code == 202
    work_off()
    assert "Download the file" in text_of(Client().get(url + waiting["Refresh"].partition("url=")[2]))
    assert Client().get(url)["Content-Type"].startswith("text/csv")


def adopt(client, review, project, points=""):
    return client.post(f"{review.get_absolute_url()}adopt/", {"project": project.pk, "points": points}, follow=True)


def test_adopted_points_serve_other_computations_and_not_their_own(staff, supervisor, project, computation):
    review = approved(computation, supervisor)
    assert "adopted from Mill lane, Run, Run 1" in text_of(adopt(supervisor, review, project))
    station = project.stations.get(name="2")
    assert ((station.east, station.north), station.adopted_from) == (place_of(review.run, "2"), review.run)
    assert not is_outdated(computation.runs.get())
    upload(staff, project, {"spur.csv": "station,target,direction,distance\n2,1,0,\n2,X,100,50\n"}, "compute")
    later = project.computations.last().runs.get().result
    assert {point.name for point in later.points if point.fixed} == {"1", "2"}


def test_adoption_never_overwrites_other_control(staff, supervisor, project, computation):
    review, other = approved(computation, supervisor), Project.objects.create(office=project.office, name="Next")
    upload(staff, other, {"control.csv": "point,east,north\n2,10,20\n"})
    assert "already has 2 as control with other coordinates" in text_of(adopt(supervisor, review, other))
    assert "has computed no point 9" in text_of(adopt(supervisor, review, other, "1, 9"))
    assert other.stations.count() == 1
    adopt(supervisor, review, other, "1, 3")
    assert sorted(other.stations.values_list("name", flat=True)) == ["1", "2", "3"]


def test_a_free_network_leaves_the_control_and_its_side_shots_unadopted(staff, supervisor, project):
    simulation = traverse()
    shot = simulation.sights[-1]._replace(target="tree", direction=1.0, distance=20.0)
    computation = computed(staff, project, replace(simulation, sights=(*simulation.sights, shot)), control_role="free")
    given = list(project.stations.values_list("name", "east", "north"))
    review = approved(computation, supervisor, "A free network")
    assert "already has A as control" in text_of(adopt(supervisor, review, project, "A"))
    adopt(supervisor, review, project)
    assert list(project.stations.filter(adopted_from=None).values_list("name", "east", "north")) == given
    assert {station.name for station in review.run.adopted.all()} == set(simulation.runs[0][1:-1])


def test_a_local_frame_is_not_mixed_with_true_control(staff, supervisor, project):
    ring = traverse("ring")
    upload(staff, project, {"book.csv": ring.field_book_csv().replace("A,P,", "A,tower,")}, "import")
    upload(staff, project, {"other.csv": "point,east,north\nfar,412000,5318000\n"})
    project.sets.get().rows.filter(distance=None).delete()
    staff.post(f"/sets/{project.sets.get().pk}/compute/")
    review = approved(project.computations.get(), supervisor, "Local")
    assert "origin or north is arbitrary" in text_of(adopt(supervisor, review, project))
    alone = Project.objects.create(office=project.office, name="Site")
    adopt(supervisor, review, alone)
    assert alone.stations.count() == len(review.run.result.points)


def test_adoption_keeps_the_kind_of_a_height_and_ends_with_an_edit(staff, supervisor, project, computation):
    typed = {"name": "2", "height": "300", "kind": "check"}
    staff.post(f"/projects/{project.pk}/stations/", typed)
    run = run_again(staff, computation)
    adopt(supervisor, approved(computation, supervisor, "With a check height"), project, "2")
    station = project.stations.get(name="2")
    assert (station.kind, station.height_kind, station.height) == ("control", "check", 300)
    assert not is_outdated(computation.runs.get(pk=run.pk))
    edit(staff, f"/stations/{station.pk}/", "kind", "control", "new")
    assert project.stations.get(name="2").adopted_from is None


def test_an_earlier_run_does_not_replace_what_a_later_one_gave(staff, supervisor, project, computation):
    first = approved(computation, supervisor)
    lengthen_a_side(staff, computation)
    run_again(staff, computation)
    adopt(supervisor, first, project)
    second = approved(computation, supervisor)
    adopt(supervisor, second, project)
    refused = text_of(adopt(supervisor, first, project))
    assert "Run 2 is later than this one" in refused
    assert "as control with other coordinates" in refused
    assert project.stations.get(name="2").adopted_from == second.run


def test_the_files_are_made_when_it_is_published(publication):
    work_off()
    assert sorted(file.key.partition(".")[2] for file in publication.files.all()) == ["csv", "dxf", "pdf", "xlsx"]


def test_a_point_named_like_markup_stays_text(staff, supervisor, project):
    computation = computed(staff, project, traverse())
    for row in computation.sets.get().rows:
        for field in (field for field in ("station", "target") if getattr(row, field) == "2"):
            edit(staff, f"/sets/{row.observation_set_id}/rows/{row.pk}/", field, "2", "<b>=1+1")
    run_again(staff, computation)
    link = link_to(supervisor, publish(supervisor, approved(computation, supervisor)))
    assert "&lt;b&gt;=1+1" in Client().get(link).content.decode()
    hover = [text for trace in Client().get(f"{link}map.json").json()["data"] for text in trace.get("hovertext", ())]
    assert [text.partition("<br>")[0] for text in hover if "1+1" in text] == ["&lt;b&gt;=1+1"]
