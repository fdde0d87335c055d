"""A German and an English reader work on the same data."""

import html
import re

import pytest
from django.urls import reverse

from tests.simulation import traverse
from tests.web.support import computed, edit, lengthen_a_side, member, run_again, text_of
from traverses.engine.geometry import GON
from traverses.models import Project
from traverses.workflow.running import is_outdated


@pytest.fixture
def english(db):
    return member("Office", "ann")


@pytest.fixture
def project(english):
    return Project.objects.create(office=english.user.membership.office, name="Mill lane")


@pytest.fixture
def german(project):
    client = member(project.office, "bernd")
    client.user.language = "de"
    client.user.save()
    return client


def values_of(page):
    """The text fields of a form, as a browser would send them back."""
    fields = re.findall(r'<input type="(?:text|hidden)" name="(\w+)" value="([^"]*)"', page.content.decode())
    return {name: html.unescape(value) for name, value in fields}


def add_station(client, project, name, east, north):
    client.post(reverse("stations", args=[project.pk]), {"name": name, "east": east, "north": north, "kind": "control"})
    return project.stations.get(name=name)


def test_a_grid_takes_and_shows_decimal_commas(english, german, project):
    station = add_station(german, project, "1.10", "1234,567", "20.5")
    assert (station.east, station.north) == (1234.567, 20.5)
    url = reverse("stations", args=[project.pk])
    for client, east in ((german, "1234,567"), (english, "1234.567")):
        markup = client.get(url).content.decode()
        assert f'value="{east}"' in markup
        assert 'value="1.10"' in markup


def test_an_edit_in_german_passes_the_test_of_what_was_seen(german, project):
    station = add_station(german, project, "A", "10,5", "20")
    url = reverse("station", args=[station.pk])
    assert "aufgezeichnet: 10,500" in text_of(edit(german, url, "east", "10,500", "11,25"))
    assert "inzwischen in „11,250“ geändert" in text_of(edit(german, url, "east", "10,500", "12"))
    assert project.stations.get().east == 11.25


def test_a_form_takes_and_shows_decimal_commas(english, german, project):
    url, units = reverse("project-settings", args=[project.pk]), {"angle_unit": "gon", "length_unit": "m"}
    typed = {"direction": "0,3 mgon", "distance": "1,5 mm + 2,5 ppm", "centring": "0,5 mm; 1,5 mm"}
    assert german.post(url, values_of(german.get(url)) | units | typed).status_code == 302
    project.refresh_from_db()
    stored = (project.sd_direction, project.sd_distance, project.sd_distance_ppm, project.target_centring)
    assert stored == pytest.approx((0.0003 * GON, 0.0015, 2.5, 0.0015))
    assert typed.items() <= values_of(german.get(url)).items()
    assert values_of(english.get(url))["distance"] == "1.5 mm + 2.5 ppm"


def test_a_calculator_opens_on_an_example_with_commas(german):
    page = german.get(reverse("calculator", args=["polar"]))
    assert values_of(page)["bearing"] == "59,0334"
    assert "1120,000 m" in text_of(page)


def test_a_forms_fingerprint_is_the_same_in_both_languages(english, german, project):
    computation = computed(english, project, traverse())
    english.post(
        reverse("new-rule"), {"title": "Own", "source": "Ours", "linear_a": "0.5", "angular_growth": "constant"}
    )
    pages = {"project-settings": project, "reductions": project, "computation-settings": computation}
    for name, about in (pages | {"rule": project.office.rules.get()}).items():
        url = reverse(name, args=[about.pk])
        assert values_of(german.get(url))["seen"] == values_of(english.get(url))["seen"] != ""


def test_a_run_does_not_depend_on_the_language(english, german, project):
    simulation = traverse()
    for name in simulation.control:
        add_station(english, project, name, *(f"{value:.4f}" for value in simulation.truth[name]))
    computation = computed(english, project, simulation)
    lengthen_a_side(english, computation)
    made = run_again(german, computation)
    add_station(german, project, "Unused", "1", "2")
    assert run_again(english, computation) == made
    assert not is_outdated(computation.runs.first())
    assert re.fullmatch(r"\d+\.\d+ m", made.amendments[0].new)


def test_the_history_reads_in_the_language_of_the_reader(english, german, project):
    station = add_station(english, project, "1.10", "10.5", "20")
    edit(english, reverse("station", args=[station.pk]), "east", "10.500", "11.25")
    edit(german, reverse("station", args=[station.pk]), "north", "20,000", "20,75")
    computed(english, project, traverse(), name="Pass", method="least-squares")
    in_german, in_english = (text_of(one.get(reverse("history", args=[project.pk]))) for one in (german, english))
    for words in ("Geändert: 1.10 Rechtswert: 10,500 m → 11,250 m", "Punkt: – → 1.10", "Gerechnet: Pass, Lauf 1 Ausgl"):
        assert words in in_german
    for words in ("Changed: 1.10 North: 20.000 m → 20.750 m", "Ran: Pass, Run 1 Least squares"):
        assert words in in_english
    assert "Lauf 1" in text_of(german.get(reverse("history", args=[project.pk]), {"q": "gerechnet"}))


def test_a_letter_is_in_the_language_of_its_reader(english, german, project, settings, monkeypatch):
    letters = []
    monkeypatch.setattr("traverses.workflow.mail._send", lambda *letter: letters.append(letter))
    monkeypatch.setattr("traverses.workflow.mail.transaction.on_commit", lambda start: (start(), start.__self__.join()))
    settings.SENDS_MAIL, german.user.email = True, "bernd@example.org"
    german.user.save()
    run = computed(english, project, traverse(), name="Lane").runs.get()
    english.post(f"{run.get_absolute_url()}submit/", {"note": ""})
    assert [subject for _, subject, _ in letters] == ["Zur Freigabe: Mill lane, Lane, Lauf 1"]
