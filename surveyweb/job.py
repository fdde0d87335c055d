"""The process that does one job: python -m surveyweb.job JOB ATTEMPT. A worker starts it."""

import gc
import logging
import os
import signal
import sys
import threading
import time

import django
from django.conf import settings

from surveyweb.children import end_with_parent


def main(job_id: int, attempt: int) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with_parent()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "surveyweb.settings")
    django.setup()
    from traverses.workflow.performing import perform  # Models load only after Django has started.
    from traverses.workflow.progress import Progress
    from traverses.workflow.supervising import OUT_OF_MEMORY

    _restrain(settings.JOB_MEGABYTES * 10**6, OUT_OF_MEMORY)
    gc.disable()
    try:
        perform(Progress(job_id, attempt))
    except MemoryError:
        return OUT_OF_MEMORY
    except Exception:
        logging.getLogger("surveyweb.jobs").exception("job=%s attempt=%s ended in an error", job_id, attempt)
        return 1
    return 0


def _restrain(most: int, status: int) -> None:
    """Let the pages go first, and cap the memory. Windows offers Python neither."""
    if sys.platform == "win32":
        return
    import resource

    os.nice(10)
    unit = 1 if sys.platform == "darwin" else 1024

    def watch() -> None:
        while resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit <= most:
            time.sleep(0.1)
        os._exit(status)

    threading.Thread(target=watch, name="memory", daemon=True).start()
    if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_DATA)[1] == resource.RLIM_INFINITY:
        # For one huge allocation, which the watch would see too late. Libraries reserve far more than they use.
        resource.setrlimit(resource.RLIMIT_DATA, (2 * most + 2 * 10**9, resource.RLIM_INFINITY))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:3])))
