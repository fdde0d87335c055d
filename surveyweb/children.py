"""Processes that must not outlive the one that started them."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable


def start(module: str, *arguments: object) -> "subprocess.Popen[bytes]":
    # -P keeps whatever lies in the working folder from being imported.
    return subprocess.Popen([sys.executable, "-P", "-m", module, *map(str, arguments)], stdin=subprocess.PIPE)


def end_with_parent(end: Callable[[], object] = lambda: os._exit(1)) -> None:
    """The parent holds our standard input open. It closes however the parent ends, on every system."""

    def wait() -> None:
        while os.read(sys.stdin.fileno(), 1024):
            pass
        end()

    threading.Thread(target=wait, name="parent", daemon=True).start()
