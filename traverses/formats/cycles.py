"""Pause Python's search for reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """A large survey is a million objects without cycles. Searching them for some takes a third of the time."""
    # Only the thread that finds it on turns it off, so it is always turned on again.
    if was_collecting := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
