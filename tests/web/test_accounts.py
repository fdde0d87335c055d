import stat
import sys

import pytest
from django.test import Client

from surveyweb.data_folder import secret_key
from tests.web.support import PASSWORD, text_of
from traverses.models import Office, User
from traverses.workflow.installation import setup_code

pytestmark = pytest.mark.django_db

FORM = {"office": "Survey office", "username": "first", "password1": PASSWORD, "password2": PASSWORD}
AT_THIS_MACHINE = {"HTTP_HOST": "127.0.0.1:8000", "REMOTE_ADDR": "127.0.0.1"}


def test_the_first_visit_creates_the_office_and_logs_its_administrator_in():
    client = Client(**AT_THIS_MACHINE)
    assert not User.objects.exists()
    assert client.get("/projects/").url == "/setup/"
    assert "No projects yet" in text_of(client.post("/setup/", FORM, follow=True))
    membership = User.objects.get().membership
    assert (membership.office.name, membership.role) == ("Survey office", "administrator")


@pytest.mark.parametrize(
    "stranger",
    [
        {"REMOTE_ADDR": "192.0.2.7"},
        {"HTTP_X_FORWARDED_FOR": "192.0.2.7"},
        {"HTTP_FORWARDED": "for=192.0.2.7"},
        {"HTTP_HOST": "testserver"},
        {"SERVER_PROTOCOL": "HTTP/1.0"},
    ],
)
def test_a_visitor_from_elsewhere_needs_the_code(stranger):
    client = Client(**AT_THIS_MACHINE | stranger)
    assert setup_code() not in client.get("/setup/").content.decode()
    client.post("/setup/", FORM)
    assert "not the set-up code" in text_of(client.post("/setup/", FORM | {"code": "guess"}))
    assert not Office.objects.exists()
    client.post("/setup/", FORM | {"code": setup_code()})
    assert Office.objects.exists()


def test_an_installation_is_claimed_once(staff):
    assert Client(**AT_THIS_MACHINE).post("/setup/", FORM | {"username": "second"}).url == "/login/"
    assert Office.objects.count() == User.objects.count() == 1


def test_a_weak_password_is_refused():
    response = Client(**AT_THIS_MACHINE).post("/setup/", FORM | {"password1": "password", "password2": "password"})
    assert "too common" in text_of(response)


def test_logging_in_and_out(staff, client):
    assert client.post("/login/", {"username": "first", "password": "wrong"}).status_code == 200
    assert client.post("/login/", {"username": "first", "password": PASSWORD}).url == "/"
    client.post("/logout/")
    assert client.get("/projects/").url.startswith("/login/")


def test_changing_the_password_keeps_the_login(staff):
    staff.post("/password/", {"old_password": PASSWORD, "new_password1": "lateral 47x", "new_password2": "lateral 47x"})
    assert User.objects.get().check_password("lateral 47x")
    assert staff.get("/projects/").status_code == 200


def test_an_expired_login_leads_htmx_back_to_the_whole_page(staff, client):
    response = client.post(
        "/sets/1/rows/", headers={"HX-Request": "true", "HX-Current-URL": "http://testserver/sets/1/"}
    )
    assert response["HX-Redirect"] == "/login/?next=/sets/1/"


def test_the_secret_key_is_made_once_and_kept_private(tmp_path):
    (other := tmp_path / "other").mkdir()
    assert secret_key(tmp_path) == secret_key(tmp_path) != secret_key(other)
    assert sys.platform == "win32" or stat.S_IMODE((tmp_path / "secret-key").stat().st_mode) == 0o600
