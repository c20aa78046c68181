"""Looking into a failure: the smallest input that shows it, and a known mistake that looks like it.

The failure is established before this starts, so nothing here can cause a false alarm.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from whp.claims.cases import Point
from whp.claims.model import Claim, Sweep
from whp.judging.checks import Check, ExactCheck, check_for
from whp.judging.likeness import likeness
from whp.judging.settings import Settings
from whp.running import Pool, run
from whp.targets import PythonTarget, Target
from whp.verdict import Status

_ALIKE = 1e-3  # the p-value above which two sets of counts are taken to match


@dataclass(frozen=True)
class Failure:
    smallest: Check | None = None  # failed on fresh trials
    cause: str | None = None


@dataclass(frozen=True)
class Diagnosis:
    target: Target
    settings: Settings
    alpha: float
    pool: Pool
    timeout: float

    def examine(self, claim: Claim, sweep: Sweep, failed: Sequence[Check], end: float) -> Failure:
        """`failed` is in order of size. Shrinking has half of the time until `end`."""
        middle = (time.monotonic() + end) / 2
        trials = max(check.trials for check in failed if check.cost == failed[0].cost)

        def fails(point: Point, until: float = middle, salt: str = "") -> Check | None:
            checks = self._checks(claim, sweep, self.target, point)
            for check in checks:
                check.name += salt
                if not (salt or isinstance(check, ExactCheck)):
                    check.max_trials = max(8 * trials, 50_000 // check.cost)
            self._run(checks, until)
            return next((check for check in checks if check.status is Status.FAIL), None)

        point = _shrink(sweep, failed[0].case.params, lambda point: fails(point) is not None)
        smallest = fails(point, end, "/confirm")
        # At the smallest sizes many mistakes coincide, so larger failures have a say too.
        witnesses = {c.case.label: c for c in reversed([*filter(None, [smallest]), *failed])}
        chosen = sorted(witnesses.values(), key=lambda check: check.cost)[:3]
        return Failure(smallest, self._cause(claim, sweep, chosen, end))

    def _checks(self, claim: Claim, sweep: Sweep, target: Target, point: Point) -> list[Check]:
        return [
            check_for(claim.id, case, self.settings, self.alpha, trusted=False)
            for case in sweep.cases(target, point)
        ]

    def _run(self, checks: Sequence[Check], until: float) -> None:
        run(checks, self.pool, timeout=self.timeout, go_on=lambda: time.monotonic() < until)

    def _cause(self, claim: Claim, sweep: Sweep, witnesses: list[Check], end: float) -> str | None:
        suspects = {
            name: PythonTarget(sweep.kind, mutant) for name, mutant in claim.mutants.items()
        }
        for witness in witnesses:
            ours = self._survey(claim, sweep, self.target, witness, "/target")
            theirs = {
                name: self._survey(claim, sweep, mutant, witness, "/mutant")
                for name, mutant in suspects.items()
            }
            self._run([ours, *theirs.values()], end)
            suspects = {
                name: suspects[name]
                for name, check in theirs.items()
                if check.done and check.status is Status.FAIL and likeness(ours, check) > _ALIKE
            }
            if not suspects:
                return None
        return "it behaves like code that " + ", or that ".join(list(suspects)[:2])

    def _survey(self, claim: Claim, sweep: Sweep, target: Target, like: Check, salt: str) -> Check:
        """The case of `like` again, for a fixed number of fresh trials."""
        cases = sweep.cases(target, like.case.params)
        (case,) = (case for case in cases if type(case) is type(like.case))
        trials = max(4 * like.trials, 5_000 // like.cost)
        check = check_for(
            claim.id, case, self.settings, self.alpha, trusted=False, max_trials=trials, stops_on=()
        )
        check.name += salt
        return check


def _shrink(sweep: Sweep, point: Point, fails: Callable[[Point], bool]) -> Point:
    """Lower one integer at a time, by doubling steps from its least value and then bisection."""
    sound: list[Point] = []

    def still_fails(candidate: Point) -> bool:
        if candidate not in sound and not fails(candidate):
            sound.append(candidate)
        return candidate not in sound

    before = None
    while point != before:
        before = point
        for name, parameter in sweep.parameters.items():
            if parameter.least is None or name not in point:
                continue
            good, bad, step = parameter.least - 1, point[name], 1
            while bad - good > max(1, bad // 16):  # at large sizes, each try is dear
                value = min(good + step, (good + bad) // 2)
                if still_fails({**point, name: value}):
                    bad = value
                else:
                    good, step = value, step if value < 6 else 4 * step
            point = {**point, name: bad}
    return point
