"""Judging somebody else's code: every claim of its kind, on inputs chosen to find faults."""

import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

from whp.claims.registry import mutants_of
from whp.errors import NotEnumerable, TargetLost, UsageError
from whp.judging.checks import TOO_SLOW, Check, ExactCheck, check_for, share_of
from whp.judging.diagnosis import Diagnosis, Failure
from whp.judging.probe import reproducible, start
from whp.judging.settings import Settings
from whp.kinds.common.cases import Point
from whp.kinds.common.parameters import POSITIVE
from whp.kinds.registry import kind_named
from whp.results import Results
from whp.running import Pool, run
from whp.targets import Target
from whp.verdict import FALSE_ALARMS, Status, Verdict

BUDGET, DEEP_BUDGET = 60.0, 600.0
TIMEOUT = 10.0
_SWEEP_SHARE = 0.55  # of the budget, once there is a failure to look into
NOT_REPRODUCIBLE = (
    "The target does not follow the seed. The verdict holds, but cannot be replayed exactly. It "
    "ran in one process, since copies of a generator of its own could repeat each other's draws."
)


def parse_pins(kind: str, raw: Mapping[str, Any]) -> dict[str, Any]:
    known = {**kind_named(kind).parameters, "tolerance": POSITIVE}
    for name in raw:
        if name not in known:
            raise UsageError(f"{kind} has no parameter {name!r}; it has {', '.join(known)}")
    return {name: known[name].parse(name, value) for name, value in raw.items()}


@dataclass(frozen=True)
class Request:
    target: Target
    name: str
    pins: Point  # from `parse_pins`
    replay: Callable[[Point], str]  # the command that runs it again with these pins
    budget: float | None = None
    timeout: float | None = None
    alpha: float = FALSE_ALARMS


def check_target(request: Request, settings: Settings) -> Results:
    return _Run(request, replace(settings, tolerance=request.pins.get("tolerance"))).results()


class _Run:
    def __init__(self, request: Request, settings: Settings) -> None:
        self.request, self.settings = request, settings
        self.started = time.monotonic()
        self.budget = request.budget or (DEEP_BUDGET if settings.deep else BUDGET)
        # A hang must show as one before the budget runs out.
        self.timeout = request.timeout or min(max(self.budget / 2, 2), TIMEOUT)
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
        self.alpha = share_of(request.alpha, [case for _, cases in inputs for case in cases])
        self.checks = [
            check_for(claim, case, settings, self.alpha, trusted=False)
            for claim, cases in settings.shard_of(inputs)
            for case in cases
        ]
        self.failures: dict[Check, Failure] = {}
        self.notes: tuple[str, ...] = ()

    def results(self) -> Results:
        lost, interrupted = None, False
        try:
            self._judge()
        except TargetLost as error:
            lost = error
        except KeyboardInterrupt:
            interrupted = True
        checks = [c for c in self.checks if (c.done or not lost) and not _left_to_sampling(c)]
        if any(str(check.error) == TOO_SLOW for check in self.checks):
            self.notes += (TOO_SLOW,)
        verdicts = list(map(self._verdict, checks))
        if lost and not any(check.error is lost for check in checks):
            verdicts.append(self._lost(lost))
        return Results("check", self.settings.seed, tuple(verdicts), self.request.name, interrupted)

    def _judge(self) -> None:
        target, workers = self.request.target, self.settings.workers
        with ExitStack() as stack:
            pool = stack.enter_context(replace(workers, jobs=0 if workers.jobs == 0 else 1).open())
            seeded = start(target, pool, max(self.timeout, TIMEOUT))
            if not (seeded and reproducible(self.checks, pool, self.timeout, self._until(0.1))):
                self.notes = (NOT_REPRODUCIBLE,)
            elif workers.jobs not in (0, 1):
                stack.close()
                pool = stack.enter_context(workers.open())
                start(target, pool, max(self.timeout, TIMEOUT))
            run(self.checks, pool, timeout=self.timeout, keep_going=self._keep_settling)
            self._diagnose(pool)

    def _diagnose(self, pool: Pool) -> None:
        by_size = sorted(self.checks, key=lambda check: check.cost)
        firsts = {check.claim: check for check in reversed(by_size) if check.status is Status.FAIL}
        failing = [sweep for sweep in self.sweeps if sweep.claim in firsts]
        target, settings = self.request.target, self.settings
        for done, sweep in enumerate(failing):
            left = self.started + self.budget * 0.9 - time.monotonic()
            end = time.monotonic() + max(left / (len(failing) - done), 2)
            diagnosis = Diagnosis(
                sweep, mutants_of(sweep.claim), target, settings, self.alpha, pool, self.timeout
            )
            checks = [check for check in by_size if check.claim == sweep.claim]
            self.failures[firsts[sweep.claim]] = diagnosis.examine(checks, end)

    def _until(self, share: float) -> Callable[[], bool]:
        return lambda: time.monotonic() < self.started + share * self.budget

    def _keep_settling(self) -> bool:
        self.settings.progress(sum(check.done for check in self.checks), len(self.checks))
        if not any(check.trials for check in self.checks if not isinstance(check, ExactCheck)):
            return True  # a target that never answers is in error, however small the budget
        failed = any(check.status is Status.FAIL for check in self.checks)
        return self._until(_SWEEP_SHARE if failed else 1)()

    def _verdict(self, check: Check) -> Verdict:
        failure = self.failures.get(check, Failure())
        point = (failure.smallest or check).case.params
        verdict = check.verdict(self.request.replay({**self.request.pins, **point}))
        verdict = replace(verdict, notes=verdict.notes + self.notes, cause=failure.cause)
        if smallest := failure.smallest:
            finding = smallest.verdict("").finding
            return replace(verdict, smallest=f"{smallest.case.label}, run afresh: {finding}")
        return verdict

    def _lost(self, lost: TargetLost) -> Verdict:
        return Verdict(
            claim=self.sweeps[0].claim,
            case=self.request.name,
            status=Status.ERROR,
            seed=self.settings.seed,
            finding=str(lost),
            replay=self.request.replay(self.request.pins),
        )


def _left_to_sampling(check: Check) -> bool:
    """An exact case is a bonus: the same input is always sampled too."""
    return isinstance(check, ExactCheck) and (
        not check.done or isinstance(check.error, NotEnumerable)
    )
