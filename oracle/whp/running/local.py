"""Worker processes on this machine, by loky. They leave nothing behind when they are closed."""

import os
import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from whp.running.pool import Pool

_MAX_DEFAULT_JOBS = 8


@contextmanager
def processes(jobs: int | None) -> Iterator[Pool]:
    import loky

    jobs = jobs or min(loky.cpu_count(), _MAX_DEFAULT_JOBS)
    env = {
        "PYTHONHASHSEED": "0",  # every worker, on any machine, must hash strings alike
        "PYTHONSAFEPATH": "1",  # a user's select.py must not shadow the standard library's
        "OPENBLAS_NUM_THREADS": "1",
    }
    with tempfile.TemporaryDirectory(prefix="whp-") as register:
        executor = loky.ProcessPoolExecutor(
            jobs, initializer=_detach, initargs=(register, os.getpid()), env=env
        )
        try:
            for started in [executor.submit(os.getpid) for _ in range(jobs)]:
                started.result()  # start-up is not the target's time
            yield Pool(executor, slots=jobs)
        finally:
            _stop([int(entry.name) for entry in Path(register).iterdir()])
            executor.shutdown(kill_workers=True)


def _detach(register: str, parent: int) -> None:
    """Lead a silent process group, which takes all that a target started with it when it ends."""
    del os.environ["PYTHONSAFEPATH"]
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(null, descriptor)
    (Path(register) / str(os.getpid())).touch()
    if not hasattr(os, "setsid"):
        return
    os.setsid()

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=follow_parent, daemon=True).start()


def _stop(pids: list[int]) -> None:
    """Kill the workers, give adapters a moment to see their input close, and kill the rest."""
    import psutil

    descendants: list[psutil.Process] = []
    workers: list[psutil.Process] = []
    for pid in pids:
        with suppress(psutil.Error):
            workers.append(psutil.Process(pid))
            descendants += workers[-1].children(recursive=True)
    for group, grace in ((workers, 0.0), (descendants, 0.3)):
        for process in psutil.wait_procs(group, timeout=grace)[1] if grace else group:
            with suppress(psutil.Error):
                process.kill()
    if hasattr(os, "killpg"):
        for pid in pids:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(pid, signal.SIGKILL)
