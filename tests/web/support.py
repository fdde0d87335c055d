"""What the tests of the pages share."""

import html
import json
import re

import plotly.graph_objects as go
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils.html import strip_tags

from traverses.formats.formatting import Formatter
from traverses.models import Computation, Job, Membership, Office, Review, User
from traverses.workflow import jobs
from traverses.workflow.examples import FOLDER
from traverses.workflow.performing import perform

PASSWORD = "a long walk round the ring"


def example(name):
    return (FOLDER / name).read_text(encoding="utf-8")


def member(office, name, role=Membership.Role.ADMINISTRATOR):
    """Return a logged-in client, with its user as `client.user`."""
    client = Client()
    client.user = User.objects.create_user(name, password=PASSWORD)
    office = office if isinstance(office, Office) else Office.objects.create(name=office)
    Membership.objects.create(user=client.user, office=office, role=role)
    client.force_login(client.user)
    return client


def text_of(response):
    return " ".join(html.unescape(strip_tags(response.content.decode().replace("<", " <"))).split())


def cells_of(response):
    """The rows of all tables, as lists of texts."""
    rows = re.findall(r"<tr.*?</tr>", response.content.decode(), re.DOTALL)
    return [
        [html.unescape(strip_tags(cell)).strip() for cell in re.findall(r"<td.*?</td>", row, re.DOTALL)] for row in rows
    ]


def upload(client, project, files, action="import", **choices):
    contents = {name: text.encode() if isinstance(text, str) else text for name, text in files.items()}
    sent = [SimpleUploadedFile(name, content) for name, content in contents.items()]
    return client.post(f"/projects/{project.pk}/import/", {"files": sent, "action": action, **choices})


def computed(client, project, simulation, **recipe):
    """Import a simulation and run it."""
    upload(client, project, {"control.csv": simulation.control_csv(), "field-book.csv": simulation.field_book_csv()})
    form = {"name": "Run", "sets": [project.sets.last().pk], "node_weights": "length", **recipe}
    client.post(f"/projects/{project.pk}/computations/new/", form)
    return Computation.objects.filter(project=project).last()


def submitted(computation, client, **form):
    """Submit the latest run, and return its review."""
    run = computation.runs.first()
    client.post(f"{run.get_absolute_url()}submit/", {"note": "", **form})
    return run.reviews.first()


def approved(computation, supervisor, comment=""):
    """Have the latest run submitted by whoever made it, and approved."""
    maker = Client()
    maker.force_login(computation.runs.first().made_by)
    review = submitted(computation, maker)
    supervisor.post(review.get_absolute_url(), {"decision": "approve", "comment": comment})
    return Review.objects.get(pk=review.pk, status="approved")


def stored_state():
    """Every row of the product's own tables."""
    models = apps.get_app_config("traverses").get_models(include_auto_created=True)
    return {model.__name__: list(model._base_manager.order_by("pk").values_list()) for model in models}


def work_off():
    """Do the queued jobs here, as a worker's process would."""
    while job := Job.objects.filter(status="queued").last():
        perform(jobs.claim(job.pk))


def place_of(run, name):
    return next((point.east, point.north) for point in run.result.points if point.name == name)


def edit(client, url, field, seen, value):
    return client.post(url, {"field": field, "seen": seen, "value": value})


def lengthen_a_side(client, computation, metres=0.004):
    """Return the row that was changed."""
    row = computation.sets.get().rows.exclude(distance=None).first()
    seen = Formatter(row.observation_set.units).recorded_length(row.distance)
    edit(client, f"/sets/{row.observation_set_id}/rows/{row.pk}/", "distance", seen, f"{row.distance + metres:.4f}")
    return row


def run_again(client, computation):
    client.post(f"{computation.get_absolute_url()}run/")
    return computation.runs.first()


def figures_of(response):
    """The figures that a page carries, checked against Plotly's schema."""
    texts = re.findall(r'data-figure="({.*?)"', response.content.decode())
    return [go.Figure(json.loads(html.unescape(text))) for text in texts]
