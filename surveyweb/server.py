"""`surveyweb serve`: prepare the database and run the application on waitress."""

import gc
import signal
import sys
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.db import connections
from waitress.server import BaseWSGIServer, create_server

from surveyweb.bodies import LARGEST_BODY, Channel
from surveyweb.stopping import Stop
from surveyweb.upgrading import upgrade
from surveyweb.worker import one_running
from surveyweb.wsgi import application
from traverses.workflow.installation import is_set_up, setup_code

_EVERYWHERE = ("0.0.0.0", "::")


def serve(host: str, port: int, *, with_worker: bool = True) -> None:
    # A port that is taken may mean that the old version still runs, so nothing is migrated before it is ours.
    server = _listen(host, port)
    upgrade()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    _greet(host, getattr(server, "effective_port", port))
    connections.close_all()
    # Each search for cycles stops every request, so let it come seldom and skip what is loaded for good.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
    with one_running() if with_worker else nullcontext():
        server.run()


def _listen(host: str, port: int) -> Any:
    sockets: dict[int, Any] = {}
    try:
        server = create_server(
            application,
            sockets,
            host=host,
            port=port,
            threads=8,
            # Each browser keeps up to six open.
            connection_limit=400,
            max_request_body_size=LARGEST_BODY,
            recv_bytes=2**18,
            # The first-start page must see a proxy's headers to know that a visitor is not at this machine.
            clear_untrusted_proxy_headers=False,
        )
    except (OSError, ValueError) as error:
        raise Stop(f"Cannot listen on {host}:{port}: {error}; choose another --port or --host") from None
    for listener in sockets.values():
        if isinstance(listener, BaseWSGIServer):
            listener.channel_class = Channel
    return server


def _greet(host: str, port: int) -> None:
    name = "127.0.0.1" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
    address = f"http://{name}:{port}/"
    print(f"Surveyweb is running at {address} with its data in {settings.DATA_DIR}. Ctrl+C stops it.")
    if not is_set_up():
        print(f"Create your office at {address}setup/?code={setup_code()}")
        print(f"From another computer, that page asks for the set-up code: {setup_code()}")
    sys.stdout.flush()
