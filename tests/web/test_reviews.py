import io

import pytest
from django.core import mail as outbox
from pypdf import PdfReader

from tests.simulation import traverse
from tests.web.support import approved, cells_of, computed, edit, lengthen_a_side, member, run_again, submitted, text_of
from traverses.engine.problems import Refusal
from traverses.models import Project, Review, Run
from traverses.workflow import mail, reviewing


def decide(client, review, decision, comment=""):
    return client.post(review.get_absolute_url(), {"decision": decision, "comment": comment}, follow=True)


def status(review):
    return Review.objects.get(pk=review.pk).status


def test_the_queue_has_the_worst_first(staff, supervisor, project):
    errors = {"Close": 0.0, "Far off": 3.0, "Off": 0.5, "Unjudged": 0.0}
    for name, error in errors.items():
        rule = "" if name == "Unjudged" else "statistical"
        own = Project.objects.create(office=project.office, name=name, tolerance_rule=rule)
        submitted(computed(staff, own, traverse().with_wrong_side("1", "2", error)), staff)
    rows = cells_of(supervisor.get("/reviews/"))[1:]
    assert [row[0].partition("Run")[0] for row in rows] == ["Far off", "Off", "Unjudged", "Close"]


def test_the_review_shows_every_check_with_its_limit_and_source(staff, supervisor, computation):
    page = supervisor.get(submitted(computation, staff, note="<b>Please</b>").get_absolute_url())
    checks = {row[0]: row for row in cells_of(page) if row}
    for check in computation.runs.get().result.checks:
        row = checks[f"{check.name.capitalize()} misclosure"]
        assert row[4] == str(round(100 * abs(check.value) / check.limit))
    assert "Source: Error propagation" in text_of(page)
    assert "<b>Please</b>" in text_of(page)


def test_nobody_approves_their_own_run_unless_the_office_allows_it(staff, supervisor, computation):
    review = submitted(computation, supervisor)
    for maker_or_submitter in (staff, supervisor):
        assert decide(maker_or_submitter, review, "approve").status_code == 403
    staff.post("/office/settings/", {"name": "First office", "allows_own_approval": "on"})
    decide(staff, review, "approve")
    assert status(review) == "approved"


def test_a_surveyor_decides_nothing_but_to_take_back_their_own(staff, project, computation):
    surveyor, review = member(project.office, "surveyor", "surveyor"), submitted(computation, staff)
    for decision in ("approve", "return", "take-back"):
        assert decide(surveyor, review, decision, "Because").status_code == 403
    decide(staff, review, "take-back")
    assert status(submitted(computation, surveyor)) == "submitted"


def test_a_failed_run_needs_a_reason_which_its_report_shows(staff, supervisor, computation):
    lengthen_a_side(staff, computation, 1.0)
    run = run_again(staff, computation)
    review = submitted(computation, staff)
    assert "needs a written reason" in text_of(decide(supervisor, review, "approve", "  "))
    assert status(review) == "submitted"
    decide(supervisor, review, "approve", "Good enough for the fence")
    report = PdfReader(io.BytesIO(staff.get(f"{run.get_absolute_url()}download.pdf").content))
    assert "Good enough for the fence" in " ".join(" ".join(page.extract_text() for page in report.pages).split())


def test_an_outdated_run_is_neither_submitted_nor_approved(staff, supervisor, computation):
    review = submitted(computation, staff)
    lengthen_a_side(staff, computation)
    assert "has changed since this run" in text_of(decide(supervisor, review, "approve"))
    decide(supervisor, review, "return", "Run it again")
    assert submitted(computation, staff) == review


def test_a_return_needs_a_comment_and_reaches_the_surveyor(staff, supervisor, computation):
    review = submitted(computation, staff)
    assert "Say what is to be put right" in text_of(decide(supervisor, review, "return"))
    decide(supervisor, review, "return", "Measure 1–2 again")
    for url in ("/", computation.get_absolute_url()):
        assert "Measure 1–2 again" in text_of(staff.get(url))
    submitted(computation, staff)
    assert "Returned to you" not in text_of(staff.get("/"))


def test_of_two_who_decide_the_second_is_told_of_the_first(staff, supervisor, project, computation):
    review, second = submitted(computation, staff), member(project.office, "second", "supervisor")
    stale = Review.objects.get(pk=review.pk)
    decide(supervisor, review, "approve")
    answer = text_of(decide(second, review, "return", "My long comment"))
    assert "Supervisor has already dealt with" in answer
    assert "My long comment" in answer
    with pytest.raises(Refusal):
        reviewing.send_back(review=stale, user=second.user, comment="Too late")
    assert status(review) == "approved"


def test_a_later_submission_replaces_the_waiting_one_and_shows_what_changed(staff, supervisor, computation):
    first = submitted(computation, staff)
    row = lengthen_a_side(staff, computation, 0.02)
    run_again(staff, computation)
    second = submitted(computation, staff, **{"reason-0": "The prism constant was wrong"})
    assert status(first) == "withdrawn"
    rows = cells_of(supervisor.get(second.get_absolute_url()))
    [corrected] = [cells for cells in rows if "The prism constant was wrong" in cells]
    [changed] = [cells for cells in rows if f"{row}: Distance" in cells]
    for old, new in (corrected[3:5], changed[2:]):
        assert float(old[:-2]) == pytest.approx(row.distance, abs=1e-5)
        assert float(new[:-2]) == pytest.approx(row.distance + 0.02, abs=1e-4)


def test_a_deleted_line_of_the_file_is_shown_to_the_supervisor(staff, supervisor, computation):
    row = computation.sets.get().rows.first()
    staff.post(f"/sets/{row.observation_set_id}/rows/{row.pk}/delete/")
    run_again(staff, computation)
    rows = cells_of(supervisor.get(submitted(computation, staff).get_absolute_url()))
    assert [cells[0] for cells in rows if "deleted" in cells] == [f"field-book.csv, line {row.line}"]


def test_retyped_or_demoted_control_and_added_rows_are_shown_to_the_supervisor(staff, supervisor, project, computation):
    end, target = project.stations.get(name="E"), project.stations.get(name="Q")
    staff.post(f"/stations/{end.pk}/delete/")
    typed = {"name": "E", "east": end.east + 0.008, "north": end.north, "kind": "control"}
    staff.post(f"/projects/{project.pk}/stations/", typed)
    edit(staff, f"/stations/{target.pk}/", "kind", "control", "weighted")
    staff.post(
        f"/sets/{computation.sets.get().pk}/rows/", {"station": "E", "target": "X", "direction": "1", "distance": "9"}
    )
    staff.post(f"{computation.get_absolute_url()}roles/", {"point": "P", "seen": "", "role": "weighted"})
    amendments = {(one.subject, one.field) for one in computation.runs.first().amendments}
    assert amendments == {("E", "row"), ("Q", "kind"), ("E–X", "row")}
    assert "Role of P Weighted" in text_of(supervisor.get(submitted(computation, staff).get_absolute_url()))


def test_deleting_asks_first_and_never_takes_an_approved_run(staff, supervisor, project, computation):
    draft = computed(staff, project, traverse("connected", 5))
    waiting = submitted(draft, staff)
    approved(computation, supervisor)
    assert staff.post(f"{computation.get_absolute_url()}delete/").status_code == 409
    assert staff.post(f"/projects/{project.pk}/delete/", {"name": project.name}).status_code == 409
    assert Run.objects.count() == 2
    assert "waiting for review" in text_of(staff.post(f"{draft.get_absolute_url()}delete/"))
    decide(staff, waiting, "take-back")
    staff.post(f"{draft.get_absolute_url()}delete/")
    assert Run.objects.get().computation == computation


def test_a_project_is_deleted_only_by_its_name(staff, project, computation):
    staff.post(f"/projects/{project.pk}/delete/", {"name": "Another"})
    assert Project.objects.exists()
    staff.post(f"/projects/{project.pk}/delete/", {"name": project.name})
    assert not Project.objects.exists()
    assert "Deleted: Mill lane" in text_of(staff.get("/office/history/"))


def test_mail_is_sent_where_it_is_configured(
    staff, supervisor, computation, settings, monkeypatch, django_capture_on_commit_callbacks
):
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://survey.example"
    monkeypatch.setattr(mail.Thread, "start", mail.Thread.run)
    for one in (staff, supervisor):
        one.post("/account/", {"email": f"{one.user.username}@office.example"})
    with django_capture_on_commit_callbacks(execute=True):
        review = submitted(computation, staff)
        decide(supervisor, review, "return", "Again")
    assert [letter.to for letter in outbox.outbox] == [["supervisor@office.example"], ["first@office.example"]]
    assert outbox.outbox[1].body.endswith(f"https://survey.example/reviews/{review.pk}/")
