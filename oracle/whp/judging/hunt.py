"""The hunt: a fixed amount of work on many more inputs, which can only refute.

proofs/oracle.md derives its error rate.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random

from whp.errors import TargetLost
from whp.judging.checks import Check, SampledCheck
from whp.judging.settings import DEEP, Settings
from whp.kinds.common.cases import Point, Sampled, Tally
from whp.kinds.common.model import Sweep
from whp.running import Pool, run
from whp.running.blocks import largest_block
from whp.targets import Target
from whp.verdict import Status, Verdict

# These four only steer the work. No error rate rests on them.
_SUSPICIOUS = 0.2  # a level at which the evidence earns an input fresh trials
_CLEARED = 1e-3  # a level at which an input is so plainly within its bound that it gets no more
_PATIENCE, _MOST = 3, 40  # a suspect's fresh trials, in screenings: at least, and at most


class Hunted(SampledCheck):
    """One input. It is screened, and a suspect then starts afresh: only those trials can fail."""

    alpha: float
    stage = "hunt"

    def __init__(self, sweep: Sweep, case: Sampled, settings: Settings, screening: int) -> None:
        super().__init__(sweep.claim, case, settings, 0.0, max_trials=(1 + _MOST) * screening)
        self.name += "/hunt"
        self.sweep, self.screening = sweep, screening
        self.screened = 0  # the trials that made it a suspect
        self._next_look = 0.0

    def block_sizes(self) -> Iterator[int]:
        """Fewer and larger blocks than in settling, since most inputs need one look."""
        most, done = min(largest_block(self.cost), max(1, self.screening // 2)), 0
        while left := (1 + _MOST * (done >= self.screening)) * self.screening - done:
            size = min(most, left, max(1, 3 * done))
            yield size
            done += size

    def take(self, result: Sequence[Tally]) -> bool:
        self.absorb(result)
        return self._confirm() if self.screened else self._screen()

    def start_over(self) -> None:
        super().start_over()
        self.screened, self._next_look = 0, 0

    def _screen(self) -> bool:
        finished = self.trials >= self.screening
        if self.trials < self._next_look and not finished:
            return False
        self._next_look = 3 * self.trials
        if self.refuted(_SUSPICIOUS):
            self.screened, self._next_look = self.trials, 0
            for counts in self.counts:
                counts.clear()
            return False
        return finished or all(test.clears(counts, _CLEARED) for _, test, counts in self.tested)

    def _confirm(self) -> bool:
        fresh = self.trials - self.screened
        if fresh < self._next_look:
            return False
        self._next_look = 1.2 * fresh
        if shown := self.refuted(self.alpha):
            self.decision, self.shown, self.trials = Status.FAIL, shown, fresh
            return True
        return fresh >= _PATIENCE * self.screening and not self.refuted(_SUSPICIOUS)

    def verdict(self, replay: str) -> Verdict:
        """It was not judged against a tolerance, and could not have passed."""
        verdict = super().verdict(replay)
        return verdict if self.error else replace(verdict, tolerance=None)


class Hunting:
    """The hunt of one run. Its inputs share `alpha`, before they are cut into shards."""

    def __init__(
        self,
        sweeps: Sequence[Sweep],
        target: Target,
        pins: Point,
        settings: Settings,
        alpha: float,
        settled: Sequence[Check],
    ) -> None:
        done = {(c.claim, c.case.label): c.trials for c in settled if isinstance(c, SampledCheck)}
        inputs = list(_inputs(sweeps, target, pins, settings))
        for check in inputs:
            check.alpha = alpha / len(inputs)
            check.allowance = _time_for_calls(check, settled)
        part, parts = settings.shard
        self.checks = [
            check
            for check in sorted(inputs, key=lambda check: check.cost)[part - 1 :: parts]
            if check.screening > done.get((check.claim, check.case.label), 0)
        ]

    def run(self, pool: Pool, timeout: float, keep_going: Callable[[], bool]) -> None:
        def worth_going_on() -> bool:
            self._drop_costlier()
            return keep_going()

        run(list(self.checks), pool, timeout=timeout, keep_going=worth_going_on)
        self._drop_costlier()

    def _drop_costlier(self) -> None:
        """Past an input that fails, or cannot be finished, costlier ones only use up time."""
        if failure := self.failure:
            place = self.checks.index(failure) + 1
            for check in self.checks[place:]:
                check.done = True
            del self.checks[place:]  # how far they got depends on the scheduling
        lost = (check.cost for check in self.checks if isinstance(check.error, TargetLost))
        cheapest = min(lost, default=math.inf)
        for check in self.checks:
            if check.cost >= cheapest and not check.trials:
                check.done = True

    @property
    def count(self) -> int:
        """The inputs that the target answered."""
        return sum(bool(c.trials) and c.status is not Status.ERROR for c in self.checks)

    @property
    def failure(self) -> Hunted | None:
        """The cheapest, which is the only one that is reported."""
        return next((check for check in self.checks if check.status is Status.FAIL), None)

    @property
    def notes(self) -> Iterator[str]:
        total = len(self.checks)
        if refused := [check for check in self.checks if check.status is Status.ERROR]:
            yield (
                f"The target refused or could not finish {len(refused)} of the hunt's {total} "
                f"inputs, such as {refused[0].case.label}: {refused[0].error}"
            )
        unfinished = [c for c in self.checks if not c.error and not (c.done and c.trials)]
        if unfinished and not self.failure:
            yield f"The hunt was cut short on {len(unfinished)} of its {total} inputs."
        if suspects := [check.case.label for check in unfinished if check.screened]:
            yield f"There was no time to confirm or clear a suspect: {suspects[0]}."


def _time_for_calls(check: Hunted, settled: Sequence[Check]) -> float:
    """Three times what a trial's further calls should take, going by the nearest settled input."""
    timed = [c for c in settled if isinstance(c, SampledCheck) and c.trials]
    if check.case.calls == 1 or not timed:
        return 0
    like = min(timed, key=lambda c: abs(c.cost / c.case.calls - check.cost / check.case.calls))
    return 3 * (check.case.calls - 1) * like.seconds / (like.trials * like.case.calls)


def _inputs(
    sweeps: Sequence[Sweep], target: Target, pins: Point, settings: Settings
) -> Iterator[Hunted]:
    """Pins can make two inputs one, which then has the longer of their screenings."""
    for sweep in sweeps:
        found: dict[str, Hunted] = {}
        for number, hunt in enumerate(sweep.hunts):
            drawn = list(hunt.points(Random(f"{settings.seed}/{sweep.claim}/inputs/{number}")))
            alone = replace(sweep, builders=[hunt.builder], points=drawn)
            for point in alone.pinned(pins):
                for case in alone.cases(target, point):
                    assert isinstance(case, Sampled)
                    trials = hunt.trials(case) * (DEEP if settings.deep else 1)
                    if case.label not in found or found[case.label].screening < trials:
                        found[case.label] = Hunted(alone, case, settings, trials)
        yield from found.values()
