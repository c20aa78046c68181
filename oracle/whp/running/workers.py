"""Where blocks run: in this process, in loky's worker processes, or on a Dask cluster."""

import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from whp.errors import UsageError

_MAX_DEFAULT_JOBS = 8


@dataclass(frozen=True)
class Pool:
    executor: Executor
    slots: int  # tasks to keep in flight
    remote: bool = True  # whether work is pickled, and can be abandoned when it hangs
    patience: float = 2  # seconds that a task may spend outside the target's control


@dataclass(frozen=True)
class Workers:
    """`jobs=None` takes every core up to eight, or the whole cluster; `jobs=0` is this process."""

    jobs: int | None = None
    scheduler: str | None = None

    def open(self) -> AbstractContextManager[Pool]:
        if self.scheduler is not None:
            return _cluster(self.scheduler, self.jobs)
        return _this_process() if self.jobs == 0 else _processes(self.jobs)


class _Inline(Executor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


@contextmanager
def _this_process() -> Iterator[Pool]:
    yield Pool(_Inline(), slots=1, remote=False)


@contextmanager
def _processes(jobs: int | None) -> Iterator[Pool]:
    import loky

    jobs = jobs or min(loky.cpu_count(), _MAX_DEFAULT_JOBS)
    env = {
        # Every worker must hash strings alike. Dask's workers use this value too.
        "PYTHONHASHSEED": os.environ.get("PYTHONHASHSEED", "6640"),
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


@contextmanager
def _cluster(address: str, jobs: int | None) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--scheduler needs Dask: install whp with its `cluster` extra") from None
    connect: Any = Client
    try:
        client = connect(address, timeout=5, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise UsageError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise UsageError(f"the Dask scheduler at {address} has no workers") from None
        members = sorted(client.nthreads())
        chosen = members[:jobs] if jobs else None
        executor = client.get_executor(pure=False, workers=chosen)
        try:
            yield Pool(executor, slots=2 * len(chosen or members), patience=60)
        finally:
            executor.shutdown(wait=False)
