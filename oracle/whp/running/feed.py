"""One job's way through its blocks, and the processes that may run them.

Each process has a copy of the target, and copies of a generator of its own repeat each other's
draws. So a job stays in the process where it began, unless it is seen to follow the seed. That
cannot be seen for sure, so a conclusion that needs one process, and had several, is reached again.
proofs/oracle.md has the argument.
"""

from collections import deque
from dataclasses import dataclass
from functools import partial

from whp.errors import TargetLost
from whp.running.blocks import Batch, Task, largest_block
from whp.running.jobs import Job, Repeat
from whp.running.pool import Outcome, Pool, Process, Vanished

_TASK_SECONDS = (0.004, 0.25)
_HEAD_START = 2e-6  # seconds for each step of cost: cheap jobs get going before costly ones start
_WORTH_SHARING = 0.1  # seconds that a job has taken
_REPEATS = 24
_MOST_VANISHED = 5


@dataclass(eq=False)
class _Sent:
    task: Task
    flying: bool = False
    batch: Batch | None = None


class Feed:
    def __init__(self, job: Job, pool: Pool, timeout: float | None) -> None:
        self.job, self.pool, self.timeout = job, pool, timeout
        self.work = pool.pack(job.work)
        self.pace = 0.0  # seconds a trial, lately
        self.repeat: Repeat | None = None
        self.confined = isinstance(job, Repeat)
        self.vanished = 0
        self.doubted = 0  # the blocks in which several processes reached a conclusion
        self._begin()

    def _begin(self) -> None:
        self.sizes = self.job.block_sizes()
        self.upcoming = next(self.sizes, 0)
        self.blocks = self.trials = 0  # that have been sent
        self.digested = 0  # blocks
        self.sent: deque[_Sent] = deque()
        self.processes: list[Process] = []  # that it has used; the first is its home

    @property
    def _shared(self) -> bool:
        return not self.confined and self.repeat is not None and self.repeat.convinced

    @property
    def confirming(self) -> bool:
        return self.digested < self.doubted

    def _at_home(self, process: Process) -> bool:
        if not self.pool.has_target or not self.processes:
            return True
        return self.processes[0] is process or self.processes[0].ended

    def may_use(self, process: Process) -> bool:
        waiting = self.upcoming or any(not sent.flying for sent in self.sent)
        return bool(waiting) and not self.job.done and (self._at_home(process) or self._shared)

    def turn(self, process: Process) -> tuple[bool, bool, int, float]:
        """Who goes first. An untried input as costly as one that was lost may well be lost too."""
        risky = not self.pace and self.job.cost >= self.pool.cheapest_loss
        spent = self.job.seconds + _HEAD_START * self.job.cost
        return risky, not self._at_home(process), len(self.sent), spent

    @property
    def worth_sharing(self) -> bool:
        asked = self.repeat or self.confined or self.job.ignores_seed or self.job.done
        return bool(self.upcoming) and not asked and self.job.seconds >= _WORTH_SHARING

    def ask_to_share(self) -> "Feed":
        """The feed of a job that finds out whether this one follows the seed."""
        size = min(max(1, int(_TASK_SECONDS[0] / self.pace)), largest_block(self.job.cost))
        self.repeat = Repeat(self.job, [size] * _REPEATS)
        feed = Feed(self.repeat, self.pool, self.timeout)
        feed.pace = self.pace
        return feed

    def send(self, process: Process) -> None:
        if self.pool.has_target and self.processes and self.processes[0].ended and not self._shared:
            self._start_over()
        sent = next((sent for sent in self.sent if not sent.flying), None)
        if sent is None:
            self.sent.append(sent := _Sent(self._next_task()))
        if process not in self.processes:
            self.processes.append(process)
        sent.flying = True
        self.pool.send(process, sent.task, partial(self._land, sent))

    def _next_task(self) -> Task:
        # Trials past the verdict are wasted, so a task is a small part of the time spent so far.
        aim = min(max(self.job.seconds / 5, _TASK_SECONDS[0]), _TASK_SECONDS[1])
        room = min(aim / self.pace, 4 * self.job.trials) if self.pace and self.pool.remote else 0
        seeds: list[str] = []
        sizes: list[int] = []
        starts: list[int] = []
        while self.upcoming and (not sizes or self.upcoming <= room):
            seeds.append(self.job.block_seed(self.blocks))
            sizes.append(self.upcoming)
            starts.append(self.job.block_start(self.blocks, self.trials))
            self.trials += self.upcoming
            room -= self.upcoming
            self.blocks, self.upcoming = self.blocks + 1, next(self.sizes, 0)
        limit = self.timeout and self.timeout + self.job.allowance + 3 * self.pace * sum(sizes)
        return Task(self.work, seeds, sizes, limit, starts)

    def _land(self, sent: _Sent, outcome: Outcome) -> None:
        if isinstance(outcome, TargetLost):  # it counts even in trials that are no longer needed
            self.pool.cheapest_loss = min(self.pool.cheapest_loss, self.job.cost)
            self.job.lose(outcome)
        elif isinstance(outcome, Vanished):
            sent.flying = False
            self.vanished += 1
            if self.vanished > _MOST_VANISHED and not self.job.done:
                self.job.lose(TargetLost(str(outcome)))
        else:
            sent.batch = outcome
            self.job.seconds += outcome.seconds
            self.pace = outcome.seconds / sum(sent.task.sizes)
            self._digest()

    def _digest(self) -> None:
        job = self.job
        while not job.done and self.sent and (batch := self.sent[0].batch):
            for result, size in zip(batch.results, self.sent.popleft().task.sizes, strict=False):
                if not job.done:
                    job.receive(result, size)
                    self.digested += 1
            mixed = self.pool.has_target and len(self.processes) > 1
            if job.done and mixed and job.needs_one_process:
                self.confined, self.doubted = True, self.digested
                self._start_over()

    def _start_over(self) -> None:
        if self.job.trials:
            self.job.start_over()
        self._begin()
