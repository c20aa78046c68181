"""Workers on a Dask cluster.

Each Dask worker hands its tasks to local processes that last for one run. In its own process,
Dask's threads would draw from the global generator that a target is using, and a hang could not be
stopped.
"""

import logging
import multiprocessing
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from whp.errors import UsageError
from whp.running.local import processes
from whp.running.pool import Pool

_RELAYS: dict[str, tuple[ExitStack, Pool] | None] = {}  # on a worker, by run; None once it is over
_LOCK = threading.Lock()


@contextmanager
def cluster(address: str, jobs: int | None) -> Iterator[Pool]:
    """With `jobs`, it uses that many of the cluster's workers, and one process on each."""
    try:
        from distributed import Client
    except ImportError:
        raise UsageError("--scheduler needs Dask: install whp with its `cluster` extra") from None
    for name in ("distributed", "tornado", "asyncio"):  # a lost cluster is reported as a verdict
        logging.getLogger(name).setLevel(logging.CRITICAL)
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
        threads = client.nthreads()
        chosen = {"workers": sorted(threads)[:jobs], "allow_other_workers": True} if jobs else {}
        executor = _Relayed(client.get_executor(pure=False, **chosen), uuid4().hex, bool(jobs))
        try:
            yield Pool(executor, slots=2 * (jobs or sum(threads.values())), patience=60)
        finally:
            executor.dask.shutdown(wait=False)
            with suppress(OSError, RuntimeError):  # the cluster may be gone
                client.run(_close, executor.run, on_error="ignore")


@dataclass
class _Relayed(Executor):
    dask: Executor
    run: str
    single: bool

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self.dask.submit(_relay, self.run, self.single, fn, args)


def _relay(run: str, single: bool, fn: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    from distributed import get_worker

    with _LOCK:
        if run not in _RELAYS:
            multiprocessing.current_process().daemon = False  # a daemon may not have children
            stack, jobs = ExitStack(), 1 if single else get_worker().state.nthreads
            _RELAYS[run] = stack, stack.enter_context(processes(jobs))
        relay = _RELAYS[run]
    return relay and relay[1].executor.submit(fn, *args).result()


def _close(run: str) -> None:
    with _LOCK:
        if relay := _RELAYS.get(run):
            relay[0].close()
        _RELAYS[run] = None
