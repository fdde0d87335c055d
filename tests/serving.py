"""Start the real server, as a user would."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from http.cookiejar import CookieJar
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener


@contextmanager
def serving(data_folder, command=(sys.executable, "-m", "surveyweb"), **options):
    """Yield the server's address."""
    environment = {
        name: value for name, value in os.environ.items() if name not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")
    }
    environment |= {"SURVEYWEB_DATA_DIR": str(data_folder), **options.pop("env", {})}
    arguments = [*command, "serve", "--port", "0"]
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield re.search(r"(http://\S+)/ ", server.stdout.readline())[1]
        finally:
            server.terminate()


class Visitor:
    """Fills in the server's forms without a browser."""

    def __init__(self, address):
        self.address, self.cookies = address, CookieJar()
        self.open = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies)).open

    def get(self, path):
        with self.open(self.address + path) as response:
            return response.read().decode()

    def post(self, path, **form):
        """Return the path that the answer leads to."""
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        with self.open(self.address + path, urlencode(form | {"csrfmiddlewaretoken": token}).encode()) as response:
            return urlsplit(response.url).path

    def set_up(self):
        self.get("/setup/")
        password = "a long walk round the ring"
        self.post("/setup/", office="Survey office", username="first", password1=password, password2=password)

    def compute(self, tables):
        """Paste tables into a new project, and return the path of their result."""
        settings = {"angle_unit": "gon", "length_unit": "m", "direction": "1mgon", "distance": "3mm"}
        importing = self.post("/projects/new/", name="Project", tolerance_rule="de-bw-2", **settings)
        return self.post(importing, pasted=tables, action="compute")
