"""First contact with a target: does it start, and does it follow the seed?"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from whp.errors import TargetLost
from whp.judging.checks import Check, SampledCheck
from whp.running import Job, Pool, run
from whp.targets import PythonTarget, Target


class _Start(Job):
    seeded = False

    def take(self, result: bool) -> bool:
        self.seeded = result
        return True


def start(target: Target, pool: Pool, timeout: float) -> bool:
    """Import or launch the target, on a clock of its own. False if it says it is not seeded."""
    jobs = [_Start("start", lambda rng, trials: target.start(), 1, 1) for _ in range(pool.slots)]
    run(jobs, pool, timeout=timeout)
    for job in jobs:
        if job.error:
            raise TargetLost(str(job.error))
    return jobs[0].seeded


class _Repeat(Job):
    """Runs every block from one seed, and compares blocks of the same size."""

    def __init__(self, check: Check) -> None:
        draw = check.work
        super().__init__("repeat", lambda rng, n: (n, draw(Random(1), n)), check.cost, 128)
        self.seen: dict[int, Any] = {}
        self.differed = False

    def take(self, result: tuple[int, Any]) -> bool:
        self.differed = self.seen.setdefault(*result) != result[1]
        return self.differed or (self.cost > 2_000 and self.trials >= 4)


def reproducible(
    checks: Sequence[Check], pool: Pool, timeout: float, in_time: Callable[[], bool]
) -> bool:
    """Tries two cases of modest size, among those whose tallies can differ at all."""
    sampled = [check for check in checks if isinstance(check, SampledCheck)]
    varied = [check for check in sampled if check.varies] or sampled
    jobs = [_Repeat(check) for check in sorted(varied, key=lambda c: abs(c.cost - 100))[:2]]

    def keep_going() -> bool:
        begun = all(job.done or job.trials >= 2 for job in jobs)
        return not any(job.differed for job in jobs) and (in_time() or not begun)

    run(jobs, pool, timeout=timeout, keep_going=keep_going)
    return not any(job.differed for job in jobs)


class _Notes(Job):
    notes: tuple[str, ...] = ()

    def take(self, result: tuple[str, ...]) -> bool:
        self.notes = result
        return True


def calling_notes(
    target: Target, checks: Sequence[Check], pool: Pool, timeout: float
) -> tuple[str, ...]:
    """What one trial of modest size shows about how the target must be called."""
    sampled = [check for check in checks if isinstance(check, SampledCheck)]
    if not sampled or not isinstance(target, PythonTarget):
        return ()
    draw = min(sampled, key=lambda check: abs(check.cost - 10)).work

    def trial(rng: Random, trials: int) -> tuple[str, ...]:
        with suppress(Exception):  # the check itself will report it
            draw(rng, trials)
        return target.calling_notes

    job = _Notes("notes", trial, 1, 1)
    run([job], pool, timeout=timeout)
    return job.notes
