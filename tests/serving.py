"""Start the real server, as a user would."""

import os
import re
import secrets
import subprocess
import sys
from contextlib import contextmanager
from http.cookiejar import CookieJar
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

SURVEYWEB = (sys.executable, "-m", "surveyweb")


def environment_for(data_folder, variables):
    """Whatever the tests themselves run with, a server uses only what it is given."""
    own = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "SURVEYWEB_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return inherited | {"SURVEYWEB_DATA_DIR": str(data_folder), **variables}


def address_of(server):
    """Wait for its greeting."""
    found = re.search(r"(http://\S+)/ ", server.stdout.readline())
    assert found, "The server has not started"
    return found[1]


@contextmanager
def serving(data_folder, command=SURVEYWEB, *, with_worker=True, **options):
    """Yield the server's address."""
    environment = environment_for(data_folder, options.pop("env", {}))
    arguments = [*command, "serve", "--port", "0", *(() if with_worker else ["--no-worker"])]
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield address_of(server)
        finally:
            server.terminate()


class Visitor:
    """Fills in the server's forms without a browser. With a session's key, it is logged in."""

    def __init__(self, address, session=None):
        self.address, self.cookies, self.token = address, CookieJar(), secrets.token_hex(16)
        opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        if session:
            opener = build_opener(ProxyHandler({}))
            opener.addheaders = [("Cookie", f"sessionid={session}; csrftoken={self.token}")]
        self.open = opener.open

    def get(self, path):
        with self.open(self.address + path) as response:
            return response.read().decode()

    def send(self, path, body, content_type="application/x-www-form-urlencoded"):
        """Return the path that the answer leads to, and its text."""
        token = next((cookie.value for cookie in self.cookies if cookie.name == "csrftoken"), self.token)
        headers = {"X-CSRFToken": token, "Content-Type": content_type}
        with self.open(Request(self.address + path, body, headers)) as response:
            return urlsplit(response.url).path, response.read().decode()

    def submit(self, path, **form):
        return self.send(path, urlencode(form).encode())

    def post(self, path, **form):
        """Return the path that the answer leads to."""
        return self.submit(path, **form)[0]

    def upload(self, path, files, field="files", **form):
        """Return the path that the answer leads to."""
        boundary = secrets.token_hex(16)
        parts = [(f'name="{name}"', value) for name, value in form.items()]
        parts += [(f'name="{field}"; filename="{name}"', content) for name, content in files.items()]
        body = b"".join(
            f"--{boundary}\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode()
            + (content.encode() if isinstance(content, str) else content)
            + b"\r\n"
            for names, content in parts
        )
        return self.send(path, body + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}")[0]

    def set_up(self):
        self.get("/setup/")
        password = "a long walk round the ring"
        self.post("/setup/", office="Survey office", username="first", password1=password, password2=password)

    def new_project(self, name="Project"):
        """Return the path of its page for importing."""
        settings = {"angle_unit": "gon", "length_unit": "m", "direction": "1mgon", "distance": "3mm"}
        return self.post("/projects/new/", name=name, tolerance_rule="de-bw-2", **settings)

    def compute(self, tables):
        """Paste tables into a new project, and return the path of their result."""
        return self.post(self.new_project(), pasted=tables, action="compute")
