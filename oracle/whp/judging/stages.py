"""The stages of a sweep: start the target, settle its checks, hunt, and look into failures."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from whp.claims.registry import mutants_of
from whp.errors import UsageError, unforeseen
from whp.judging.checks import STARTS, Check, ExactCheck, check_for
from whp.judging.clock import Clock
from whp.judging.consecutive import NO_SEED
from whp.judging.diagnosis import Diagnosis, Failure
from whp.judging.hunt import Hunting
from whp.judging.probe import calling_notes, reproducible
from whp.judging.request import Request
from whp.judging.settings import Settings
from whp.kinds.common.model import Sweep
from whp.kinds.registry import kind_named
from whp.running import Pool, run
from whp.verdict import Status

NOT_REPRODUCIBLE = (
    "The target does not follow the seed. The verdict holds, but cannot be replayed exactly. Each "
    "check ran in one process, since copies of a generator of its own could repeat each other."
)


class Stages:
    """Whenever `run` ends, and however, the attributes hold what has been found."""

    def __init__(self, request: Request, settings: Settings) -> None:
        self.request, self.settings = request, settings
        self.clock = Clock(request.budget, request.timeout, settings.deep)
        self.sweeps = kind_named(request.target.shape.name).sweeps
        inputs = [
            (sweep.claim, cases)
            for sweep in self.sweeps
            for point in sweep.pinned(request.pins)
            if (cases := sweep.cases(request.target, point))
        ]
        if not inputs:
            pins = ", ".join(f"{name}={value}" for name, value in request.pins.items())
            raise UsageError(f"there is no input to test with {pins}")
        self.stage_alpha = request.alpha / 2 / STARTS  # half for settling, and half for the hunt
        self.alpha = self.stage_alpha / sum(len(cases) for _, cases in inputs)
        self.checks = [
            check_for(claim, case, settings, self.alpha, trusted=False)
            for claim, cases in settings.shard_of(inputs)
            for case in cases
        ]
        self.hunting: Hunting | None = None
        self.failures: dict[Check, Failure] = {}
        self.notes: tuple[str, ...] = ()
        self.takes_seed = False

    def run(self) -> None:
        """Raises TargetLost if the target cannot be started."""
        with self.settings.workers.open() as pool:
            self._settle(pool)
            if pool.failure:
                return
            if self.clock.unhurried:
                self.clock.restart()
            with self._optional("The hunt"):
                self._hunt(pool)
            with self._optional("Shrinking"):
                self._diagnose(pool)

    @contextmanager
    def _optional(self, stage: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.notes += (f"{stage} {unforeseen(error)}",)

    def _settle(self, pool: Pool) -> None:
        """In the caller's own process nothing is interrupted here, since that would be an error."""
        target, clock = self.request.target, self.clock
        timeout = clock.settling_timeout if pool.remote else None
        seeded, self.takes_seed = pool.start(
            lambda *_: (target.start(), target.takes_seed), timeout and clock.start_timeout
        )
        if self.settings.consecutive_seeds and not self.takes_seed:
            raise UsageError(NO_SEED)
        clock.restart()
        self.notes = calling_notes(target, self.checks, pool, timeout)
        if seeded and reproducible(self.checks, pool, timeout, clock.may_probe):
            with clock.stopped():
                pool.widen()
        else:
            self.notes += (NOT_REPRODUCIBLE,)

        def keep_going() -> bool:
            self._show_progress()
            if not any(check.trials for check in self.checks if not isinstance(check, ExactCheck)):
                return True  # a target that never answers is in error, however small the budget
            return clock.may_settle(self._failed())

        run(self.checks, pool, timeout=timeout, keep_going=keep_going)

    def _hunt(self, pool: Pool) -> None:
        target, pins = self.request.target, self.request.pins
        if not pins.get("hunt", True) or self._failed() or not any(c.status for c in self.checks):
            return
        self.hunting = Hunting(
            self.sweeps, target, pins, self.settings, self.stage_alpha, self.checks
        )

        def keep_going() -> bool:
            self._show_progress()
            return self.clock.may_hunt(self._failed())

        self.hunting.run(pool, self.clock.timeout, keep_going)

    def _diagnose(self, pool: Pool) -> None:
        """Looks into the smallest failure of each claim, by the builders that made its case."""
        by_size = sorted(self.checks, key=lambda check: check.cost)
        groups: list[tuple[Sweep, Sequence[Check]]] = [
            (sweep, [check for check in by_size if check.claim == sweep.claim])
            for sweep in self.sweeps
        ]
        if self.hunting and (hunted := self.hunting.failure):
            groups = [(hunted.sweep, [hunted])]
        failing = [group for group in groups if any(c.status is Status.FAIL for c in group[1])]
        last = self.clock.diagnosis_end()
        for done, (sweep, checks) in enumerate(failing):
            end = time.monotonic() + max((last - time.monotonic()) / (len(failing) - done), 2)
            mutants, target = mutants_of(sweep.claim), self.request.target
            diagnosis = Diagnosis(
                sweep, mutants, target, self.settings, self.alpha, pool, self.clock.timeout
            )
            first = next(check for check in checks if check.status is Status.FAIL)
            self.failures[first] = diagnosis.examine(checks, end)

    def _everything(self) -> list[Check]:
        return [*self.checks, *(self.hunting.checks if self.hunting else ())]

    def _failed(self) -> bool:
        return any(check.status is Status.FAIL for check in self._everything())

    def _show_progress(self) -> None:
        checks = self._everything()
        self.settings.progress(sum(check.done for check in checks), len(checks))
