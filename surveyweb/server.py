"""`surveyweb serve`: prepare the database and run the application on waitress."""

import os
import signal
import sys

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError
from waitress.server import create_server

from surveyweb.worker import keep_one_running

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_EVERYWHERE = ("0.0.0.0", "::")


def serve(host: str, port: int, *, with_worker: bool = True) -> int:
    if host not in _LOOPBACK and not os.environ.get("SURVEYWEB_URL"):
        # An office network reaches the machine by names and addresses that cannot be known here.
        os.environ.setdefault("SURVEYWEB_ALLOWED_HOSTS", "*")
    try:
        from surveyweb.wsgi import application

        call_command("migrate", interactive=False, verbosity=0)
    except (OSError, DatabaseError) as error:
        print(f"The database cannot be prepared: {error}; check SURVEYWEB_DATA_DIR or DATABASE_URL", file=sys.stderr)
        return 2
    try:
        # The first-start page must see a proxy's headers to know that a visitor is not at this machine.
        server = create_server(application, host=host, port=port, threads=8, clear_untrusted_proxy_headers=False)
    except (OSError, ValueError) as error:
        print(f"Cannot listen on {host}:{port}: {error}; choose another --port or --host", file=sys.stderr)
        return 2
    _greet(host, getattr(server, "effective_port", port))
    if with_worker:
        keep_one_running()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server.run()
    return 0


def _greet(host: str, port: int) -> None:
    from traverses.workflow.installation import is_set_up, setup_code  # Models load only after Django has started.

    name = "127.0.0.1" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
    address = f"http://{name}:{port}/"
    print(f"Surveyweb is running at {address} with its data in {settings.DATA_DIR}. Ctrl+C stops it.")
    if not is_set_up():
        print(f"Create your office at {address}setup/?code={setup_code()}")
        print(f"From another computer, that page asks for the set-up code: {setup_code()}")
    sys.stdout.flush()
