import io
import json
import random
import zlib
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.stored import ARCHIVE
from tests.stored.sample import sample_project
from tests.web.support import member, stored_state, text_of, work_off
from traverses.engine.problems import Refusal
from traverses.models import Closure, Job, Link, OfficeRule, Project, Run, User
from traverses.workflow import jobs
from traverses.workflow.archives import layout, packing, rows
from traverses.workflow.archives.exporting import export_project
from traverses.workflow.archives.importing import import_project
from traverses.workflow.permissions import Forbidden
from traverses.workflow.running import is_outdated

pytestmark = pytest.mark.django_db

NOT_IN_AN_ARCHIVE = {
    "Project": {"office", "clients", "example", "revision", "changed_at"},
    "Computation": {"latest_verdict"},
    "Run": {"method", "verdict", "tolerance_used", "size", "epsg", "input_checksum", "project_revision"},
    "SourceFile": {"content"},
    **{model: {"office"} for model in ("Review", "Event", "OfficeRule")},
}


@pytest.fixture
def other():
    """Named like one of the archive's people."""
    client = member("Another office", "other", "supervisor")
    User.objects.filter(pk=client.user.pk).update(first_name="Sample", last_name="Supervisor")
    return client


def imported(client, data):
    return import_project(client.user.membership.office, client.user, data)


def members(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def changed(name, change):
    """The stored archive with one member rewritten, and a sound ZIP file around it."""
    parts, output = members(ARCHIVE.read_bytes()), io.BytesIO()
    if name.endswith(".json"):
        change(value := json.loads(parts[name]))
        parts[name] = json.dumps(value)
    else:
        parts[name] = change(parts[name])
    with ZipFile(output, "w", ZIP_DEFLATED) as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return output.getvalue()


def put(*path):
    *way, key, value = path

    def change(holder):
        for step in way:
            holder = holder[step]
        holder[key] = value

    return change


def test_every_field_of_a_model_is_archived_or_left_out_on_purpose():
    kinds = [getattr(layout, name) for name in ("Project", "SourceFile", "ObservationSet", "Computation", "Run")]
    kinds += [layout.Review, layout.Publication, layout.Plan, layout.Event, layout.OwnRule]
    for kind in (*kinds, rows.Station, *rows.ROWS.values()):
        model = apps.get_model("traverses", kind.__name__.replace("Own", "Office"))
        fields = {field.name for field in (*model._meta.fields, *model._meta.many_to_many)}
        left_out = fields - {"id", "project", "observation_set", *kind.__struct_fields__}
        assert left_out == NOT_IN_AN_ARCHIVE.get(model.__name__, set()), model


def test_a_project_arrives_whole_and_its_people_stay_strangers(other):
    original = sample_project()
    User.objects.update(password="pbkdf2_secret")
    data = export_project(original)
    for secret in ("pbkdf2_secret", "@example.com", Link.objects.get().token_hash):
        assert secret.encode() not in b"".join(members(data).values())
    copy = imported(other, data)

    first, second = members(data), members(export_project(copy))
    contents = [json.loads(one.pop("project.json")) | {"made_at": "", "office": ""} for one in (first, second)]
    history, longer = (json.loads(one.pop("history.json")) for one in (first, second))
    contents[1]["people"].pop()
    assert contents[0] == contents[1]
    assert first == second
    assert [event["at"] for event in history] == [event["at"] for event in longer[:-2]]
    fields = sorted(NOT_IN_AN_ARCHIVE["Run"] - {"project_revision"})
    runs = [list(Run.objects.filter(computation__project=p).order_by("pk").values(*fields)) for p in (original, copy)]
    assert runs[0] == runs[1]
    closures = [Closure.objects.filter(run__computation__project=p).order_by("name", "pk") for p in (original, copy)]
    assert list(closures[0].values("name", "shares")) == list(closures[1].values("name", "shares")) != []

    approver = copy.publications.first().review.decided_by
    assert (str(approver), approver.is_active, approver.role) == ("Sample Supervisor", False, "")
    assert not approver.has_usable_password()
    assert "not given here" in copy.events.get(action="approved").remark


def test_an_approval_is_marked_though_the_history_is_silent(other):
    project = imported(other, changed("history.json", list.clear))
    history = text_of(other.get(f"{project.get_absolute_url()}history/"))
    assert "The archive says that Sample Supervisor approved it" in history


def test_a_rule_whose_number_is_taken(other):
    office = other.user.membership.office
    local = OfficeRule.objects.create(office=office, number=1, title="Ours", source="Here")
    first = imported(other, ARCHIVE.read_bytes())
    second = imported(other, export_project(first))
    assert list(office.rules.values_list("number", "title")) == [(1, local.title), (2, "Sample rule")]
    for project in (first, second):
        assert project.tolerance_rule == project.plans.get().tolerance_rule == "office-2"
        assert [is_outdated(one.runs.first()) for one in project.computations.all()] == [False] * 4
    office.rules.filter(number=2).update(misclosure_limits=[{"check": "linear", "formula": "constant", "a": 1.0}])
    assert is_outdated(first.computations.first().runs.first())


def test_a_changed_observation_outdates_its_run(other):
    project = imported(other, changed("sets/1.json", put(1, 8, 99.0)))
    assert [is_outdated(one.runs.first()) for one in project.computations.all()] == [False, True, False, False]


def moved(packed):
    return zlib.compress(zlib.decompress(packed).replace(b"412", b"413", 1))


@pytest.mark.parametrize(
    ("name", "change", "code"),
    [
        ("project.json", put("kind", "other"), "archive_unknown"),
        ("project.json", put("format", 2), "archive_later"),
        ("project.json", put("version", "99.0"), "archive_later"),
        ("runs/2.result", moved, "archive_damaged"),
        ("runs/2.input", lambda packed: packed[:-9], "archive_damaged"),
        ("files/0", lambda content: content + b"\n", "archive_damaged"),
        ("project.json", put("publications", 0, "approved_by_name", "Someone else"), "archive_damaged"),
        ("project.json", put("reviews", 0, "status", "returned"), "archive_damaged"),
        ("project.json", put("reviews", 0, "decided_by", None), "archive_damaged"),
        ("project.json", put("runs", 0, "made_by", 99), "archive_damaged"),
        ("project.json", put("runs", 0, "number", 2), "archive_damaged"),
        ("project.json", put("runs", 0, "made_at", "0001-01-01T00:00:00+05:00"), "archive_damaged"),
        ("project.json", put("people", 0, "is_superuser", True), "archive_damaged"),
        ("project.json", put("project", "name", "a\0b"), "archive_damaged"),
        ("project.json", put("project", "tolerance_rule", "office-7"), "archive_damaged"),
        ("project.json", put("project", "applied_factor", 0), "archive_damaged"),
        ("project.json", put("sets", 0, "stated", {"warnings": [{"code": "unheard_of"}]}), "archive_damaged"),
        ("stations.json", lambda stations: stations.append(stations[0]), "archive_damaged"),
        ("sets/1.json", put(0, 1, {"pk": 1}), "archive_damaged"),
        ("history.json", put(0, "user", 99), "archive_damaged"),
    ],
)
def test_a_changed_archive_is_refused_and_nothing_stored(other, name, change, code):
    before = stored_state()
    with pytest.raises(Refusal, match=code):
        imported(other, changed(name, change))
    assert stored_state() == before


def test_damaged_bytes_are_refused_or_harmless(other):
    whole, chance, refusals = ARCHIVE.read_bytes(), random.Random(1), 0
    for _ in range(60):
        # Half of them hit the ZIP file's directory, which no checksum covers.
        at = chance.randrange(chance.choice((0, len(whole) - 1800)), len(whole))
        data = whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :]
        try:
            is_harmless = members(whole) == members(data)
        except Exception:
            is_harmless = False
        if not is_harmless:
            with pytest.raises(Refusal):
                imported(other, data)
            refusals += 1
    assert refusals > 30
    assert not Project.objects.exists()


def test_an_archive_that_inflates_beyond_the_limit(other, monkeypatch):
    monkeypatch.setattr(packing, "LARGEST_MEMBER", 10**6)
    for name, content in (("files/0", bytes(10**7)), ("runs/0.input", zlib.compress(bytes(10**7)))):
        with pytest.raises(Refusal, match="archive_too_large"):
            imported(other, changed(name, lambda _, content=content: content))


def send(client, data):
    return client.post("/projects/import/", {"archive": SimpleUploadedFile("p.surveyweb", data)}, follow=True)


def test_the_pages(other):
    surveyor = member(other.user.membership.office, "surveyor", "surveyor")
    assert surveyor.get("/projects/import/").status_code == send(surveyor, ARCHIVE.read_bytes()).status_code == 403
    with pytest.raises(Forbidden):
        imported(surveyor, ARCHIVE.read_bytes())
    assert "p.surveyweb: This is not a project archive" in text_of(send(other, b"point,east,north"))
    assert "The project is imported" in text_of(send(other, ARCHIVE.read_bytes()))
    export = f"{Project.objects.get().get_absolute_url()}export/"
    assert "project.json" in members(surveyor.get(export).content)
    assert member("Third office", "third").get(export).status_code == 404


def test_large_archives_go_through_jobs(other, settings):
    settings.LARGEST_IN_REQUEST = settings.LARGEST_IMPORT_IN_REQUEST = 10
    outsider = member("Third office", "third")
    job = send(other, ARCHIVE.read_bytes()).request["PATH_INFO"]
    assert job in other.get("/projects/import/").text
    assert (outsider.get(job).status_code, Project.objects.count()) == (404, 0)
    work_off()
    project = other.get(job).url
    assert project == Project.objects.get().get_absolute_url()

    job = other.get(f"{project}export/").url
    work_off()
    jobs.tidy()
    file = other.get(job).context["file_url"]
    assert members(other.get(file).content)["runs/0.result"] == members(ARCHIVE.read_bytes())["runs/0.result"]
    assert (other.get(f"{project}export/").url, outsider.get(file).status_code) == (job, 404)

    job = send(other, changed("files/0", bytes.upper)).request["PATH_INFO"]
    work_off()
    assert (Job.objects.first().status, "is damaged" in text_of(other.get(job))) == ("refused", True)
