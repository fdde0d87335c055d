"""The server behind a proxy with HTTPS."""

import json
import secrets
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

from tests.operations.installation import ROOT, Installation

HTTPS = {"SURVEYWEB_URL": "https://survey.example.com"}


def test_djangos_own_checks_find_nothing(tmp_path):
    site, manage = Installation(tmp_path), (sys.executable, str(ROOT / "manage.py"))
    checked = site.run("check", "--deploy", "--fail-level=WARNING", command=manage, SURVEYWEB_SECRET_KEY="", **HTTPS)
    assert (checked.returncode, checked.stderr) == (0, "")


def test_a_setting_that_cannot_be_read_is_named(tmp_path):
    stopped = Installation(tmp_path).run("serve", "--port", "0", SURVEYWEB_JOB_MEGABYTES="2 GB")
    assert (stopped.returncode, stopped.stderr.count("\n")) == (2, 1)
    assert 'SURVEYWEB_JOB_MEGABYTES is "2 GB"' in stopped.stderr


def test_health_needs_no_https_and_tokens_stay_out_of_the_log(tmp_path):
    def ask(path, method="GET", **headers):
        connection = HTTPConnection(urlsplit(site.address).netloc, timeout=30)
        connection.request(method, path, headers=headers)
        with connection.getresponse() as answer:
            return answer.status, answer.read()

    token, proxy = secrets.token_urlsafe(32), {"X-Forwarded-Proto": "https", "Host": "survey.example.com"}
    with Installation(tmp_path) as site:
        site.serve("--no-worker", SURVEYWEB_LOG_LEVEL="debug", **HTTPS)
        assert json.loads(ask("/health/")[1]) == {"status": "ok", "jobs_waiting": 0, "longest_wait_seconds": 0}
        assert ask(f"/shared/{token}/")[0] == 301
        for path in ("/shared/{}/", "/shared/{}/download.pdf", "/invitation/{}/", "/share/{}/", "//shared//{}"):
            assert ask(path.format(token), **proxy)[0] == 404
        assert ask(f"/invitation/{token}/", "POST", Referer=f"https://x.example/invitation/{token}/", **proxy)[0] == 403
        assert ask("/api/v1/projects", Authorization=f"Bearer {token}", **proxy)[0] == 401
        site.sql("DROP TABLE traverses_link")
        assert ask(f"/shared/{token}/", **proxy)[0] == 503
        log = site.log.read_text()
    assert log.count("/shared/…") >= 5
    assert token[:12] not in log
