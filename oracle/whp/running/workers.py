"""Where blocks run: in this process, in worker processes, or on a Dask cluster."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

from whp.running.cluster import cluster
from whp.running.local import processes
from whp.running.pool import Pool


@dataclass(frozen=True)
class Workers:
    """`jobs=None` takes every core up to eight, or the whole cluster; `jobs=0` is this process."""

    jobs: int | None = None
    scheduler: str | None = None

    def open(self) -> AbstractContextManager[Pool]:
        if self.scheduler is not None:
            return cluster(self.scheduler, self.jobs)
        if self.jobs == 0:
            return nullcontext(Pool(_Inline(), slots=1, remote=False))
        return processes(self.jobs)


class _Inline(Executor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future
