"""People, rules, the overview and the history."""

import math
import re
from dataclasses import replace

import pytest
from django.core import mail
from django.test import Client

from tests.simulation import EXACT, GON, traverse
from tests.web.support import PASSWORD, computed, figures_of, lengthen_a_side, member, run_again, text_of
from traverses.engine.scale_error import scale_error
from traverses.models import Office, OfficeRule, Project, User

NEW = "a new and longer walk"
SETTINGS = {"angle_unit": "gon", "length_unit": "m", "direction": "1 mgon", "distance": "3 mm + 2 ppm"}
RULE = {"title": "Ours", "source": "Manual 4", "angular": "4 mgon", "angular_growth": "root-of-angles"}


def link_in(response):
    return re.search(r'value="http://testserver(/invitation/[^"]+)"', response.content.decode())[1]


def join(link, name="new", **form):
    return Client().post(link, {"username": name, "password1": PASSWORD, "password2": PASSWORD, **form})


def seen_in(response):
    return re.search(r'name="seen" value="(\w+)"', response.content.decode())[1]


def test_an_invitation_works_once_and_gives_its_role(staff):
    link = link_in(staff.post("/office/", {"label": "A colleague", "role": "supervisor"}))
    assert join(link).url == "/"
    assert join(link, "again").status_code == 404
    membership = User.objects.get(username="new").membership
    assert (membership.role, membership.office) == ("supervisor", staff.user.membership.office)
    assert not mail.outbox


def test_an_invitation_is_mailed_where_mail_is_configured_and_can_be_revoked(staff, settings):
    settings.SENDS_MAIL = True
    link = link_in(staff.post("/office/", {"label": "A client", "role": "client", "email": "to@client.example"}))
    assert link in mail.outbox[0].body
    staff.post(f"/office/invitations/{staff.user.membership.office.invitations.get().pk}/revoke/")
    assert Client().get(link).status_code == 404


def test_only_the_first_office_invites_other_offices(staff):
    form = {"label": "Neighbours", "role": "found"}
    assert "not one of the available choices" in text_of(staff.post("/office/", form))
    Office.objects.update(founded_installation=True)
    join(link_in(staff.post("/office/", form)), office="Second office")
    membership = User.objects.get(username="new").membership
    assert (membership.role, membership.office.name) == ("administrator", "Second office")


def test_a_reset_link_sets_the_password_and_ends_the_old_logins(staff, supervisor):
    link = link_in(staff.post(f"/office/people/{supervisor.user.pk}/", {"action": "reset"}))
    Client().post(link, {"new_password1": NEW, "new_password2": NEW})
    assert supervisor.get("/projects/").url.startswith("/login/")
    assert Client().post("/login/", {"username": "supervisor", "password": NEW}).url == "/"


@pytest.mark.parametrize("form", [{"action": "deactivate"}, {"action": "role", "role": "surveyor"}])
def test_the_last_administrator_stays(staff, form):
    url = f"/office/people/{staff.user.pk}/"
    assert "needs an active administrator" in text_of(staff.post(url, form, follow=True))
    member(staff.user.membership.office, "second")
    staff.post(url, form)
    assert staff.get("/office/").status_code in (302, 403)


def test_logins_are_throttled_by_name_and_address(staff, client):
    statuses = [client.post("/login/", {"username": "first", "password": "guess"}).status_code for _ in range(5)]
    assert statuses == [200, 200, 200, 200, 429]
    right = {"username": "first", "password": PASSWORD}
    assert "Too many attempts" in text_of(client.post("/login/", right))
    assert client.post("/login/", right, REMOTE_ADDR="10.0.0.7").status_code == 302


def test_no_page_allows_an_inline_or_foreign_script(staff, computation):
    page = staff.get(computation.get_absolute_url())
    assert "script-src 'self';" in page["Content-Security-Policy"]
    assert all(' src="/static/' in tag for tag in re.findall(r"<script[^>]*>", page.content.decode()))


def test_an_own_rule_judges_and_its_change_leaves_stored_verdicts(staff, project, simulation):
    staff.post("/rules/new/", {**RULE, "linear_a": "2", "linear_b": "10", "linear_c": "5"})
    rule = OfficeRule.objects.get()
    staff.post(f"/projects/{project.pk}/settings/", {"name": "Mill lane", "tolerance_rule": rule.rule_id, **SETTINGS})
    computation = computed(staff, project, simulation)
    first = computation.runs.get()
    length = first.result.traverses[0].length
    limits = {"angular": 0.004 * GON * math.sqrt(6), "linear": 0.002 * math.sqrt(length) + 10e-6 * length + 0.005}
    assert {check.name: check.limit for check in first.result.checks} == pytest.approx(limits)
    staff.post(f"/rules/{rule.pk}/", {**RULE, "linear_c": "0.01"})
    page = text_of(staff.get(computation.get_absolute_url()))
    assert "Outdated" in page
    assert "All 2 checks pass" in page
    assert (run_again(staff, computation).verdict, computation.runs.get(number=1).verdict) == ("fail", "pass")


def test_the_rules_form_plots_the_limit_and_shows_it_again_as_typed(staff):
    form = {**RULE, "angular": "10 sec", "ratio": "1:5000", "position_error": "2 cm", "height_a": "0.5"}
    angular, by_length = figures_of(
        staff.post("/rules/new/", form, headers={"HX-Request": "true", "HX-Target": "plots"})
    )
    assert not OfficeRule.objects.exists()
    assert angular.data[0].y[3] == pytest.approx(2 * 10 / 3.24)
    assert {curve.name: curve.y[-1] for curve in by_length.data}["Closure ratio"] == pytest.approx(600)
    staff.post("/rules/new/", form)
    shown = staff.get(f"/rules/{OfficeRule.objects.get().pk}/").context["form"].initial
    assert [shown[name] for name in ("angular", "ratio", "position_error", "height_a")] == [
        "10 sec",
        "1:5000",
        "20 mm",
        "0.5",
    ]


def test_a_rule_needs_a_limit_and_belongs_to_its_office(staff):
    assert "at least one limit" in text_of(staff.post("/rules/new/", {**RULE, "angular": ""}))
    staff.post("/rules/new/", RULE)
    form = {"name": "Theirs", "tolerance_rule": "office-1", **SETTINGS}
    assert "not one of the available" in text_of(member("Second office", "second").post("/projects/new/", form))


def test_the_overview_finds_a_scale_error_that_the_traverses_share(staff, project):
    for sides in (3, 5, 8, 12):
        exact = traverse("connected", sides, noise=EXACT)
        short = tuple(s._replace(distance=s.distance and s.distance * (1 - 80e-6)) for s in exact.sights)
        computed(staff, Project.objects.create(office=project.office, name=f"Of {sides}"), replace(exact, sights=short))
    page = staff.get("/overview/")
    assert re.search(r"The 4 traverses share a scale error of \+(79|80|81) ± [01] ppm", text_of(page))
    shares, longitudinal = figures_of(page)
    assert len(shares.data[0].x) == len(longitudinal.data[0].x) == 4


def test_a_blunder_is_left_out_of_the_scale_error():
    fit = scale_error([100, 400, 900, 1600, 500], [0.011, 0.038, 0.093, 0.156, 7.0])
    assert (fit.scale, fit.outliers) == (pytest.approx(0.298 / 3000), {4})
    assert not scale_error([400, 400, 400, 400], [0.01, -0.01, 0.012, -0.008]).is_significant


def test_the_history_has_old_and_new_values(staff, project, computation):
    row = lengthen_a_side(staff, computation, 1.0)
    staff.post(f"/projects/{project.pk}/settings/", {"name": "Mill lane", **SETTINGS, "direction": "2 mgon"})
    text = text_of(staff.get(f"/projects/{project.pk}/history/"))
    assert re.search(rf"line {row.line}: {row} Distance: {int(row.distance)}\.\d+ m → {int(row.distance) + 1}\.", text)
    for wanted in ("Precision of a direction: 1 mgon → 2 mgon", "Imported: control.csv", "Ran: Run, Run 1"):
        assert wanted in text


def test_settings_that_another_has_changed_are_not_overwritten_unnoticed(staff, supervisor, project):
    url = f"/projects/{project.pk}/settings/"
    form = {"name": "Mill lane", "seen": seen_in(staff.get(url)), "tolerance_rule": "statistical", **SETTINGS}
    supervisor.post(url, {**form, "client": "The miller"})
    refused = staff.post(url, {**form, "description": "Mine"})
    assert "Client: The miller" in text_of(refused)
    assert (Project.objects.get().client, refused.context["form"]["description"].value()) == ("The miller", "Mine")
