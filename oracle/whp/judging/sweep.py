"""Judging somebody else's code: every claim of its kind, on inputs chosen to find faults."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from typing import Any

from whp.claims.registry import mutants_of
from whp.errors import NotEnumerable, TargetLost, UsageError
from whp.judging.checks import TOO_SLOW, Check, ExactCheck, check_for, share_of
from whp.judging.diagnosis import Diagnosis, Failure
from whp.judging.hunt import Hunting
from whp.judging.probe import calling_notes, reproducible, start
from whp.judging.settings import Settings
from whp.kinds.common.cases import Point
from whp.kinds.common.model import Sweep
from whp.kinds.common.parameters import FLAG, POSITIVE
from whp.kinds.registry import kind_named
from whp.results import Results
from whp.running import Pool, run
from whp.targets import Target
from whp.verdict import FALSE_ALARMS, Status, Trace, Verdict

BUDGET, DEEP_BUDGET = 60.0, 600.0
TIMEOUT = 10.0
_SWEEP_SHARE = 0.55  # of the budget, once there is a failure to look into
_DIAGNOSIS_SHARE = 0.25  # the most that looking into failures takes
_HUNT = replace(FLAG, untried="the hunt (--set hunt=true)")
NOT_REPRODUCIBLE = (
    "The target does not follow the seed. The verdict holds, but cannot be replayed exactly. It "
    "ran in one process, since copies of a generator of its own could repeat each other's draws."
)


def parse_pins(kind: str, raw: Mapping[str, Any]) -> dict[str, Any]:
    known = {**kind_named(kind).parameters, "tolerance": POSITIVE, "hunt": _HUNT}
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
        self.kind = kind_named(request.target.shape.name)
        self.sweeps = self.kind.sweeps
        inputs = [
            (sweep.claim, cases)
            for sweep in self.sweeps
            for point in sweep.pinned(request.pins)
            if (cases := sweep.cases(request.target, point))
        ]
        if not inputs:
            pins = ", ".join(f"{name}={value}" for name, value in request.pins.items())
            raise UsageError(f"there is no input to test with {pins}")
        # Half of the false-alarm budget is for settling, and half for the hunt.
        self.alpha = share_of(request.alpha / 2, [case for _, cases in inputs for case in cases])
        self.checks = [
            check_for(claim, case, settings, self.alpha, trusted=False)
            for claim, cases in settings.shard_of(inputs)
            for case in cases
        ]
        self.hunting: Hunting | None = None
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
        if self.hunting:
            checks += self.hunting.failures
            self.notes += tuple(self.hunting.notes)
        verdicts = list(map(self._verdict, checks))
        if lost and not any(check.error is lost for check in checks):
            verdicts.append(self._lost(lost))
        return Results(
            "check",
            self.settings.seed,
            tuple(verdicts),
            self.request.name,
            interrupted,
            hunted=self.hunting.count if self.hunting else 0,
            not_tried=self._not_tried(),
        )

    def _not_tried(self) -> tuple[str, ...]:
        options, pins = {**self.kind.parameters, "hunt": _HUNT}, {"hunt": True, **self.request.pins}
        return tuple(p.untried for name, p in options.items() if p.untried and not pins.get(name))

    def _judge(self) -> None:
        target, workers = self.request.target, self.settings.workers
        with ExitStack() as stack:
            pool = stack.enter_context(replace(workers, jobs=0 if workers.jobs == 0 else 1).open())
            seeded = start(target, pool, max(self.timeout, TIMEOUT))
            self.notes = calling_notes(target, self.checks, pool, self.timeout)
            if not (seeded and reproducible(self.checks, pool, self.timeout, self._until(0.1))):
                self.notes += (NOT_REPRODUCIBLE,)
            elif workers.jobs not in (0, 1):
                stack.close()
                pool = stack.enter_context(workers.open())
                start(target, pool, max(self.timeout, TIMEOUT))
            run(self.checks, pool, timeout=self.timeout, keep_going=self._keep_settling)
            self._hunt(pool)
            self._diagnose(pool)

    def _hunt(self, pool: Pool) -> None:
        request = self.request
        if (
            not request.pins.get("hunt", True)
            or self._failed()
            or not any(c.status for c in self.checks)
        ):
            return
        self.hunting = Hunting(
            self.sweeps, request.target, request.pins, self.settings, request.alpha / 2, self.checks
        )
        hunted = self.hunting.checks

        def keep_going() -> bool:
            everything = [*self.checks, *hunted]
            self.settings.progress(sum(check.done for check in everything), len(everything))
            return self._until(_SWEEP_SHARE if self._failed() else 0.95)()

        with suppress(TargetLost):
            self.hunting.run(pool, self.timeout, keep_going)

    def _failed(self) -> bool:
        checks = [*self.checks, *(self.hunting.checks if self.hunting else ())]
        return any(check.status is Status.FAIL for check in checks)

    def _diagnose(self, pool: Pool) -> None:
        """Looks into the smallest failure of each claim, by the builders that made its case."""
        by_size = sorted(self.checks, key=lambda check: check.cost)
        groups: list[tuple[Sweep, Sequence[Check]]] = [
            (sweep, [check for check in by_size if check.claim == sweep.claim])
            for sweep in self.sweeps
        ]
        if self.hunting:
            firsts = {check.claim: check for check in reversed(self.hunting.failures)}
            groups = [(check.sweep, [check]) for check in firsts.values()]
        failing = [group for group in groups if any(c.status is Status.FAIL for c in group[1])]
        last = min(
            self.started + 0.9 * self.budget, time.monotonic() + _DIAGNOSIS_SHARE * self.budget
        )
        for done, (sweep, checks) in enumerate(failing):
            end = time.monotonic() + max((last - time.monotonic()) / (len(failing) - done), 2)
            mutants, target = mutants_of(sweep.claim), self.request.target
            diagnosis = Diagnosis(
                sweep, mutants, target, self.settings, self.alpha, pool, self.timeout
            )
            first = next(check for check in checks if check.status is Status.FAIL)
            self.failures[first] = diagnosis.examine(checks, end)

    def _until(self, share: float) -> Callable[[], bool]:
        return lambda: time.monotonic() < self.started + share * self.budget

    def _keep_settling(self) -> bool:
        self.settings.progress(sum(check.done for check in self.checks), len(self.checks))
        if not any(check.trials for check in self.checks if not isinstance(check, ExactCheck)):
            return True  # a target that never answers is in error, however small the budget
        return self._until(_SWEEP_SHARE if self._failed() else 1)()

    def _verdict(self, check: Check) -> Verdict:
        failure = self.failures.get(check, Failure())
        verdict = check.verdict(self._replay(check))
        verdict = replace(verdict, notes=verdict.notes + self.notes, cause=failure.cause)
        if smallest := failure.smallest:
            text = f"{smallest.case.label}, run afresh: {smallest.verdict('').finding}"
            if (replay := self._replay(smallest)) != verdict.replay:
                text += f"\n{replay}"
            return replace(verdict, smallest=text)
        return verdict

    def _replay(self, check: Check) -> str:
        return self.request.replay({**self.request.pins, **check.case.params})

    def _lost(self, lost: TargetLost) -> Verdict:
        return Verdict(
            claim=self.sweeps[0].claim,
            case=self.request.name,
            status=Status.ERROR,
            seed=self.settings.seed,
            finding=str(lost),
            trace=Trace(traceback="".join(getattr(lost, "__notes__", ()))),
            replay=self.request.replay(self.request.pins),
        )


def _left_to_sampling(check: Check) -> bool:
    """An exact case is a bonus: the same input is always sampled too."""
    return isinstance(check, ExactCheck) and (
        not check.done or isinstance(check.error, NotEnumerable)
    )
