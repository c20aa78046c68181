"""Feed jobs to a pool, breadth first, and hand each job its blocks in order.

The clock decides only which blocks travel together and when. A job sees the same results in the
same order on any pool, so until a deadline cuts it short it ends after the same trials.
"""

import re
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any

from whp.errors import TargetLost, UsageError
from whp.running.blocks import Batch, Work, block_sizes, hung, run_blocks
from whp.running.pool import Pool

_TASK_SECONDS = (0.004, 0.25)
_HEAD_START = 2e-6  # seconds for each step of cost: cheap jobs get going before dear ones start


class Job(ABC):
    def __init__(self, name: str, work: Work, cost: int, max_trials: int | None) -> None:
        self.name = name  # seeds the blocks
        self.work = work
        self.cost = cost
        self.max_trials = max_trials
        self.trials = 0
        self.seconds = 0.0  # that its blocks took
        self.done = False
        self.error: Exception | None = None

    @abstractmethod
    def take(self, result: Any) -> bool:
        """Digest the next block's result, and say whether that is enough."""

    def block_sizes(self) -> Iterator[int]:
        return block_sizes(self.cost, self.max_trials)

    def lose(self, lost: TargetLost) -> None:
        self.error, self.done = lost, True

    def receive(self, result: Any, size: int) -> None:
        self.trials += size
        try:
            if isinstance(result, Exception):
                raise result
            self.done = self.take(result) or self.trials == self.max_trials
        except Exception as error:
            self.error, self.done = error, True


@dataclass
class _Task:
    future: Future[Batch]
    sizes: list[int]
    limit: float | None
    sent: float


class _Feed:
    """One job's way through its blocks."""

    def __init__(self, job: Job, pool: Pool) -> None:
        self.job, self.pool = job, pool
        self.work = _pack(job.work) if pool.remote else job.work
        self.sizes = job.block_sizes()
        self.upcoming = next(self.sizes, 0)
        self.blocks = 0
        self.tasks: deque[_Task] = deque()
        self.seconds = 0.0
        self.pace = 0.0  # seconds a trial, lately

    def turn(self) -> tuple[int, float]:
        return len(self.tasks), self.seconds + _HEAD_START * self.job.cost

    def send(self, timeout: float | None) -> Future[Batch]:
        # Trials past the verdict are wasted, so a task is a small part of the time spent so far.
        aim = min(max(self.seconds / 5, _TASK_SECONDS[0]), _TASK_SECONDS[1])
        room = min(aim / self.pace, 4 * self.job.trials) if self.pace and self.pool.remote else 0
        sizes: list[int] = []
        while self.upcoming and (not sizes or self.upcoming <= room):
            sizes.append(self.upcoming)
            room -= self.upcoming
            self.upcoming = next(self.sizes, 0)
        limit = timeout + 3 * self.pace * sum(sizes) if timeout and self.pool.remote else None
        future: Future[Batch]
        try:
            future = self.pool.executor.submit(
                run_blocks, self.work, self.job.name, self.blocks, sizes, limit
            )
        except RuntimeError as broken:  # a worker died between tasks
            future = Future()
            future.set_exception(broken)
        self.blocks += len(sizes)
        self.tasks.append(_Task(future, sizes, limit, time.monotonic()))
        return future

    def collect(self) -> TargetLost | None:
        """Pass on the results that are in. A lost target counts even in trials no longer needed."""
        while self.tasks:
            task = self.tasks[0]
            if not task.future.done():
                late = task.limit and time.monotonic() > task.sent + task.limit + self.pool.patience
                return hung(task.limit) if late else None
            self.tasks.popleft()
            if task.future.cancelled():
                return TargetLost("the connection to the workers was lost")
            if crash := task.future.exception():
                return _died(crash)
            results, seconds = task.future.result()
            self.seconds += seconds
            self.job.seconds += seconds
            self.pace = seconds / sum(task.sizes)
            for result, size in zip(results, task.sizes, strict=False):
                if isinstance(result, TargetLost):
                    return result
                if not self.job.done:
                    self.job.receive(result, size)
        return None


def run(
    jobs: Sequence[Job],
    pool: Pool,
    *,
    timeout: float | None = None,
    keep_going: Callable[[], bool] = lambda: True,
) -> None:
    """Run until every job is done or `keep_going()` is false. One trial may take `timeout` seconds.

    Raises TargetLost, after which the pool is of no more use. Then, as on KeyboardInterrupt, the
    jobs keep what they have.
    """
    feeds = [_Feed(job, pool) for job in jobs]
    flying: dict[Future[Batch], _Feed] = {}
    while feeds and keep_going():
        while len(flying) < pool.slots and (ready := [feed for feed in feeds if feed.upcoming]):
            feed = min(ready, key=_Feed.turn)
            flying[feed.send(timeout)] = feed
        landed = wait(flying, timeout=0.1, return_when=FIRST_COMPLETED).done
        for feed in flying.values():
            if lost := feed.collect():
                feed.job.lose(lost)
                raise lost
        for future in landed:
            del flying[future]
        feeds = [feed for feed in feeds if not feed.job.done]


def _pack(work: Work) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(work))
    except Exception as error:
        raise UsageError(f"the target cannot be sent to a worker: {error}") from None


def _died(crash: BaseException) -> TargetLost:
    how = re.search(r"exit codes of the workers are \{(.+?)\}", str(crash))
    return TargetLost(f"crashed or exited the process that ran it: {how[1] if how else crash}")
