"""A sampled case that is fed rows, and looked at once."""

from collections.abc import Sequence
from random import Random
from typing import Any

from whp.kinds.common.cases import Sampled, Tally
from whp.statistics.base import add_counts
from whp.targets.recording import Playback

_STEPS, _LEAST_TRIALS = 2**22, 64  # in one draw, since a case may need memory for each step


class Tallies:
    """A trial of the case takes `length` results from `playback`. The first `skip` are left out."""

    def __init__(
        self, case: Sampled, playback: Playback, rng: Random, length: int = 1, skip: int = 0
    ) -> None:
        self.case, self.playback, self.rng = case, playback, rng
        self._length, self._skip = length, skip
        self._waiting: list[Any] = []
        self.sums: tuple[Sequence[Tally], int] = [{} for _ in case.views], 0  # and their trials

    def add(self, results: Sequence[Any]) -> None:
        waiting = [*self._waiting, *results[self._skip :]]
        self._skip = max(0, self._skip - len(results))
        whole = len(waiting) - len(waiting) % self._length
        self.sums, self._waiting = self.with_more(waiting[:whole]), waiting[whole:]

    def with_more(self, results: Sequence[Any]) -> tuple[Sequence[Tally], int]:
        """New tallies, so that Ctrl-C never finds a block half counted."""
        ours, trials = self.sums
        more, most = len(results) // self._length, max(_LEAST_TRIALS, _STEPS // self.case.cost)
        self.playback.load(results)
        sums: list[dict[Any, Any]] = [dict(tally) for tally in ours]
        for done in range(0, more, most):
            drawn = self.case.draw(self.rng, min(most, more - done))
            for total, tally in zip(sums, drawn, strict=True):
                add_counts(total, tally)
        return sums, trials + more
