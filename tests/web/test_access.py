"""Every route as every kind of visitor, by GET and POST. The routes come from the URL configuration."""

from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from tests.web.support import approved, member, stored_state, text_of
from traverses.models import ApiToken, Invitation, Job, OfficeRule, Plan, Project
from traverses.workflow import people, publishing
from traverses.workflow.rules import save_rule

# Who may use a route, from the widest circle to the narrowest. A new route fails the first test until it is listed.
CIRCLES = {
    "stranger": "health setup login invitation shared shared-part",
    "client": "home logout account password tokens revoke-token publication publication-part",
    "surveyor": """
        projects new-project examples project project-settings reductions archive history import row-by-key stations
        new-set indirect new-computation sample file job station delete-station set compute-set delete-set rows row
        delete-row computation computation-settings roles run-again include-all delete-computation run map coordinates
        download compare control suggestion exclusion submit review calculators calculator new-plan plan plan-settings
        crew-list plan-beside delete-plan export-project take-out
    """,
    "supervisor": """
        queue overview rules new-rule rule delete-project project-clients publish adopt manage-publication withdraw
        revoke-link import-project
    """,
    "administrator": "office office-settings office-history member revoke-invitation",
}
NEEDS = {name: role for role, names in CIRCLES.items() for name in names.split()}
RANK = list(CIRCLES).index
# These find nothing: the fixture's run has no suspect and is no network, and its token is a colleague's.
ABSENT = {"suggestion", "exclusion", "row-by-key", "revoke-token"}
FORM = {"kind": "sheet", "action": "deactivate", "reason": "Wrong", "field": "station", "name": "Mill lane"}


def walk(patterns):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern
        elif pattern.namespace != "api":
            yield from walk(pattern.url_patterns)


ROUTES = list(walk(get_resolver().url_patterns))
OWNED = [route for route in ROUTES if any(name.endswith("_id") for name in route.pattern.converters)]


@pytest.fixture
def office(staff, project, computation):
    """An office with one of everything, and a visitor in each role."""
    visitors = {role: member(project.office, role, role) for role in ("client", "surveyor", "supervisor")}
    publication = publishing.publish(review=approved(computation, visitors["supervisor"]), user=staff.user)
    project.clients.add(visitors["client"].user)
    rule = OfficeRule(office=project.office, title="Own")
    save_rule(rule=rule, user=staff.user)
    invitation = Invitation(purpose="join", role="surveyor")
    observations = computation.sets.get()
    colleague = member(project.office, "colleague", "surveyor").user
    values = {
        "token_id": ApiToken.objects.create(created_by=colleague).pk,
        "token": publishing.make_link(publication=publication, user=staff.user),
        "invitation_token": people.invite(invitation=invitation, user=staff.user),
        "invitation_id": invitation.pk,
        "link_id": publication.links.get().pk,
        "publication_id": publication.pk,
        "review_id": publication.review_id,
        "rule_id": rule.pk,
        "user_id": colleague.pk,
        "job_id": Job.objects.create(project=project, kind="run", status="cancelled").pk,
        "plan_id": Plan.objects.create(project=project, name="Plan").pk,
        "project_id": project.pk,
        "set_id": observations.pk,
        "row_id": observations.rows.first().pk,
        "station_id": project.stations.first().pk,
        "file_id": project.files.first().pk,
        "computation_id": computation.pk,
        "number": 1,
        "index": 0,
        "name": "polar",
        "suffix": "csv",
        "part": "map.json",
    }
    own = {"invitation": {"token": values["invitation_token"]}, "sample": {"name": "control.csv"}}

    def url(route):
        known = values | own.get(route.name, {})
        return reverse(route.name, kwargs={name: known[name] for name in route.pattern.converters})

    return SimpleNamespace(url=url, visitors=visitors | {"stranger": Client(), "administrator": staff})


def answers(visitor, url):
    """To GET and to POST. What the POST does is undone."""
    with transaction.atomic():
        found = visitor.get(url), visitor.post(url, FORM)
        transaction.set_rollback(True)
    return found


def test_every_route_is_assigned_to_a_circle():
    assert sorted(route.name for route in ROUTES) == sorted(NEEDS)


@pytest.mark.parametrize("role", CIRCLES)
def test_a_role_reaches_its_routes(office, role):
    for route in ROUTES:
        if RANK(NEEDS[route.name]) <= RANK(role) and route.name not in ("logout", *ABSENT):
            for response in answers(office.visitors[role], office.url(route)):
                assert response.status_code in (200, 302, 400, 405, 409) or route.name == "station", route.name
                assert not response.get("Location", "").startswith("/login/?next="), route.name


@pytest.mark.parametrize("role", CIRCLES)
def test_a_role_reaches_no_other_route_and_changes_nothing(office, role):
    before, visitor = stored_state(), office.visitors[role]
    for route in (route for route in ROUTES if RANK(NEEDS[route.name]) > RANK(role)):
        by_get, by_post = visitor.get(office.url(route)), visitor.post(office.url(route), FORM)
        if role == "stranger":
            assert all(response.url.startswith("/login/") for response in (by_get, by_post)), route.name
        else:
            assert (by_get.status_code, by_post.status_code) in ((403, 403), (405, 403)), route.name
    assert stored_state() == before


@pytest.mark.parametrize("role", ["client", "surveyor", "supervisor", "administrator"])
def test_another_office_finds_nothing(office, role):
    outsider, before = member("Second office", "second", role), stored_state()
    for route in OWNED:
        hidden = 403 if role == "client" and NEEDS[route.name] != "client" else 404
        by_get, by_post = outsider.get(office.url(route)), outsider.post(office.url(route), FORM)
        assert {by_get.status_code, by_post.status_code} - {405} == {hidden}, route.name
    assert stored_state() == before
    for route in ROUTES:
        if not route.pattern.converters:
            text = text_of(outsider.get(office.url(route)))
            assert not [word for word in ("Mill lane", "First office", "colleague", "Own") if word in text], route.name


def test_a_client_of_the_office_sees_only_their_own_projects(office, project):
    other = member(project.office, "other client", "client")
    for route in ROUTES:
        if route.name in ("publication", "publication-part"):
            assert other.get(office.url(route)).status_code == 404
    assert "Mill lane" not in text_of(other.get("/"))
    assert "Mill lane" in text_of(office.visitors["client"].get("/"))


def test_a_deactivated_account_is_a_stranger(office):
    surveyor = office.visitors["surveyor"]
    office.visitors["administrator"].post(f"/office/people/{surveyor.user.pk}/", {"action": "deactivate"})
    assert surveyor.get("/projects/").url.startswith("/login/")


def test_an_archived_project_can_be_read_and_not_changed(staff, project, office):
    staff.post(f"/projects/{project.pk}/archive/", {"archived": "yes"})
    of_the_office = {"rule", "member", "revoke-invitation", "revoke-token"}
    always_open = {
        "archive",
        "job",
        "delete-project",
        "project-clients",
        "manage-publication",
        "withdraw",
        "revoke-link",
    }
    for route in (route for route in OWNED if route.name not in of_the_office | always_open):
        by_get, by_post = answers(staff, office.url(route))
        assert by_get.status_code in (200, 302, 404, 405), route.name
        assert by_post.status_code in (403, 405), route.name
    staff.post(f"/projects/{project.pk}/archive/")
    assert not Project.objects.get().archived


def test_a_computation_cannot_take_another_projects_observations(staff, computation):
    other = Project.objects.create(office=computation.project.office, name="Other")
    form = {"name": "Borrowed", "sets": [computation.sets.get().pk], "node_weights": "length"}
    assert "not one of the available choices" in text_of(staff.post(f"/projects/{other.pk}/computations/new/", form))


@pytest.mark.parametrize(
    "query", ["page=x&row=-1&traverse=99&sort=9&q=%00&at=?&set=x&status=x&key=%00:9&only=x", "page=9" + "9" * 30]
)
def test_no_query_breaks_a_page(staff, office, computation, query):
    for route in ROUTES:
        assert staff.get(f"{office.url(route)}?{query}").status_code < 500, route.name
    for tab in ("sheet", "residuals", "coordinates", "checks", "observations", "runs", "nodes"):
        assert staff.get(f"{computation.get_absolute_url()}?tab={tab}&{query}").status_code == 200
