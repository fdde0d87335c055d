"""A project that uses every kind of thing that is stored."""

from dataclasses import asdict

from tests.formats.instruments.writers import Setup, Shot, rw5
from tests.simulation import GON, node, traverse
from tests.simulation.networks import mesh
from traverses.engine.compute import compute
from traverses.engine.options import Options
from traverses.engine.rules import Limit
from traverses.formats.gama.writer import write
from traverses.models import Computation, Membership, Office, OfficeRule, Plan, Project, User
from traverses.workflow import adopting, editing, preparing, publishing, recipes, reviewing
from traverses.workflow.examples import FOLDER
from traverses.workflow.importing import import_files
from traverses.workflow.projects import changing, create_project
from traverses.workflow.rules import save_rule
from traverses.workflow.running import run_computation
from traverses.workflow.uploads import read_uploads


def sample_project():
    """Nobody in its office has a password."""
    office = Office.objects.create(name="Sample office")
    surveyor, supervisor = (_person(office, role) for role in ("surveyor", "supervisor"))
    limits = [Limit("angular", "root-of-angles", 0.01 * GON), Limit("linear", "by-length", 0.002, 0.0, 0.05)]
    rule = OfficeRule(office=office, title="Sample rule", source="Made up", misclosure_limits=list(map(asdict, limits)))
    save_rule(rule=rule, user=supervisor)
    project = Project(office=office, name="Mühlweg", client="Sample client", tolerance_rule=rule.rule_id)
    create_project(project=project, user=surveyor)

    def run(name, files, **recipe):
        contents = {text if isinstance(text, bytes) else text.encode(): file for file, text in files.items()}
        sets = import_files(project=project, user=surveyor, uploads=read_uploads(contents, {}, None))
        computation = Computation(project=project, name=name, **recipe)
        recipes.save_computation(computation=computation, user=surveyor, sets=sets)
        return run_computation(computation=computation, user=surveyor)

    ring = run("Ring", {"ring.csv": (FOLDER / "schmid-ring.csv").read_bytes()}, method="schmid", schmid_split="1")
    _correct(ring.computation, surveyor)
    nodes = node()
    network = run("Node", {"control.csv": nodes.control_csv(), "node.csv": nodes.field_book_csv()}, method="node")
    _exclude(run("Least squares", {"mesh.gkf": _mesh_with_blunder()}), surveyor)
    run("Instrument", _instrument_files())
    _publish(network, surveyor, supervisor)
    points, sights = [["N1", 412_050.0, 5_318_040.0]], [["A1", "N1", True, True], ["N1", "A2", True, False]]
    Plan.objects.create(project=project, name="Extension", points=points, sights=sights, tolerance_rule=rule.rule_id)
    return project


def _person(office, role):
    user = User.objects.create_user(role, email=f"{role}@example.com", first_name="Sample", last_name=role.title())
    Membership.objects.create(user=user, office=office, role=role)
    return user


def _correct(computation, user):
    row = computation.sets.get().rows.exclude(distance=None).first()
    with changing(computation.project):
        editing.correct(computation.project, user, row, "distance", row.distance + 0.02, "Misread")
    run_computation(computation=computation, user=user)


def _mesh_with_blunder():
    network = mesh(size=3)
    survey, options = network.with_error(1, 0.08).survey, Options(method="least-squares")
    return write(survey, options, compute(survey, options))


def _exclude(run, user):
    recipes.exclude(run=run, user=user, index=run.result.suspects[0].observation, reason="Wrong prism")
    run_computation(computation=run.computation, user=user)


def _instrument_files():
    line, setups = traverse("connected", 4, seed=3), {}
    for sight in line.sights:
        if sight.distance:
            shot = Shot(f"S{sight.target}", sight.direction / GON, 100.0, sight.distance, 1.5)
            setups.setdefault(f"S{sight.station}", []).append(shot)
    lines = rw5([Setup(station, 1.5, shots) for station, shots in setups.items()])
    control = "".join(f"S{name},{line.truth[name][0]},{line.truth[name][1]}\n" for name in "AE")
    return {"street.rw5": "\n".join(lines), "street.csv": f"point,east [m],north [m]\n{control}"}


def _publish(run, surveyor, supervisor):
    review = reviewing.submit(run=run, user=surveyor, note="Ready")
    reviewing.approve(review=review, user=supervisor, reason="Checked")
    publishing.publish(review=review, user=supervisor)
    publication = publishing.publish(review=review, user=supervisor, title="Node K", note="Second issue")
    preparing.prepared(run=run, what="csv", user=supervisor, publication=publication)
    publishing.make_link(publication=publication, user=supervisor, label="For the client")
    adopting.adopt(run=run, user=supervisor, project=run.computation.project, names=["K"])
