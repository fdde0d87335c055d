"""Processes that must not outlive the one that started them."""

import os
import sys
import threading


def end_with_parent() -> None:
    """The parent holds our standard input open. It closes however the parent ends, on every system."""

    def wait() -> None:
        while os.read(sys.stdin.fileno(), 1024):
            pass
        os._exit(1)

    threading.Thread(target=wait, name="parent", daemon=True).start()
