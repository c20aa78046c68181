"""Worker processes on this machine, by loky. They leave nothing behind when they are stopped."""

import math
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from whp.running.blocks import Batch, Task, run_blocks
from whp.running.pool import Pool, Vanished, Worker

_MAX_DEFAULT_JOBS = 8
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # every worker, on any machine, must hash strings alike
    "PYTHONSAFEPATH": "1",  # a user's select.py must not shadow the standard library's
    "OPENBLAS_NUM_THREADS": "1",
}


@contextmanager
def processes(jobs: int | None) -> Iterator[Pool]:
    import loky

    workers = [LocalWorker() for _ in range(jobs or min(loky.cpu_count(), _MAX_DEFAULT_JOBS))]
    with ExitStack() as stack:
        for worker in workers:
            stack.callback(worker.stop)
        yield Pool(workers)


class LocalWorker(Worker):
    """An executor of its own, since one death breaks all the tasks of an executor."""

    def __init__(self) -> None:
        self._executor: Any = None
        self._pid: Future[int] = Future()

    def submit(self, task: Task) -> Future[Batch]:
        import loky

        future: Future[Batch] = Future()
        try:
            if self._executor is None:
                self._executor = loky.ProcessPoolExecutor(
                    1, initializer=_detach, initargs=(os.getpid(),), env=_ENVIRONMENT
                )
                self._pid = self._executor.submit(os.getpid)
            future = self._executor.submit(run_blocks, task)
        except BrokenExecutor:
            future.set_exception(Vanished("a worker process died between two tasks"))
        return future

    def stop(self) -> None:
        executor, self._executor = self._executor, None
        if executor is not None:
            if self._pid.done() and not self._pid.exception():
                _kill(self._pid.result())
            executor.shutdown(kill_workers=True)


def _detach(parent: int) -> None:
    """Lead a silent process group, which takes all that a target started with it when it ends."""
    from loky import process_executor

    # Or loky would quietly replace a process that has grown by 300 MB, and the target with it.
    process_executor._MAX_MEMORY_LEAK_SIZE = math.inf
    del os.environ["PYTHONSAFEPATH"]
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(null, descriptor)
    if not hasattr(os, "setsid"):
        return
    os.setsid()

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=follow_parent, daemon=True).start()


def _kill(pid: int) -> None:
    """Kill the worker, give an adapter a moment to see its input close, and kill the rest."""
    import psutil

    descendants: list[psutil.Process] = []
    with suppress(psutil.Error):
        worker = psutil.Process(pid)
        descendants = worker.children(recursive=True)
        worker.kill()
    for process in psutil.wait_procs(descendants, timeout=0.3)[1]:
        with suppress(psutil.Error):
            process.kill()
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)
