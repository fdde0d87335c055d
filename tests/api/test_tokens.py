"""The page of a user's tokens, and what closes one."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from tests.api.support import ROOT, Caller
from tests.web.support import stored_state, text_of
from traverses.models import ApiToken, Membership, User

PAGE = "/account/tokens/"


def status_with(token):
    return Client().get(f"{ROOT}/publications", headers={"Authorization": f"Bearer {token}"}).status_code


@pytest.mark.parametrize("role", ["client", "surveyor"])
def test_a_token_is_shown_once_stored_as_a_hash_and_revoked(office, role):
    browser = Caller(office, "owner", role).browser
    made = browser.post(PAGE, {"label": "Field tablet", "last_day": ""})
    token = re.search(r'id="new-link" value="([^"]+)"', made.content.decode())[1]
    assert status_with(token) == 200
    assert token not in browser.get(PAGE).content.decode() + str(stored_state())
    stored = ApiToken.objects.get(label="Field tablet")
    assert stored.last_used_at
    browser.post(f"{PAGE}{stored.pk}/revoke/")
    assert status_with(token) == 401
    assert "Field tablet" not in text_of(browser.get(PAGE))


def test_a_last_day_in_the_past_makes_no_token(surveyor):
    assert "yet to come" in text_of(surveyor.browser.post(PAGE, {"label": "Old", "last_day": "2001-01-01"}))
    assert not ApiToken.objects.filter(label="Old").exists()


def test_nobody_revokes_a_colleagues_token(office, surveyor):
    administrator = Caller(office, "first", "administrator")
    assert (
        administrator.browser.post(f"{PAGE}{ApiToken.objects.get(created_by=surveyor.user).pk}/revoke/").status_code
        == 404
    )
    assert status_with(surveyor.token) == 200


@pytest.mark.parametrize(
    "close",
    [
        lambda: ApiToken.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        lambda: User.objects.update(is_active=False),
        lambda: Membership.objects.all().delete(),
    ],
    ids=["expired", "deactivated", "without an office"],
)
def test_a_token_closes(surveyor, close):
    assert status_with(surveyor.token) == 200
    close()
    assert status_with(surveyor.token) == 401


def test_a_token_has_the_role_that_its_owner_has_now(supervisor):
    supervisor.get("/reviews")
    Membership.objects.update(role="surveyor")
    assert supervisor.get("/reviews", 403)["code"] == "not_a_supervisor"
