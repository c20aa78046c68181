"""How the time of a sweep is shared among its stages."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

BUDGET, DEEP_BUDGET = 60.0, 600.0
TIMEOUT = 10.0
# Shares of the budget.
_PROBING = 0.1
_HUNTING = 0.95
_AFTER_FAILURE = 0.55  # settling and hunting end sooner once there is a failure to look into
_DIAGNOSING, _DIAGNOSIS_ENDS = 0.25, 0.9


class Clock:
    """With an infinite budget, settling goes on to its end, and the usual budget starts there."""

    def __init__(self, budget: float | None, timeout: float | None, deep: bool) -> None:
        self.unhurried = budget == math.inf
        usual = DEEP_BUDGET if deep else BUDGET
        self.budget = usual if self.unhurried else budget or usual
        # A hang must show as one before the budget runs out.
        self.timeout = timeout or min(max(self.budget / 2, 2), TIMEOUT)
        self.settling_timeout = timeout or (BUDGET if self.unhurried else self.timeout)
        self.start_timeout = max(self.settling_timeout, TIMEOUT)
        self.restart()

    def restart(self) -> None:
        self._started = time.monotonic()

    @contextmanager
    def stopped(self) -> Iterator[None]:
        before = time.monotonic()
        yield
        self._started += time.monotonic() - before

    def may_probe(self) -> bool:
        return self._before(_PROBING)

    def may_settle(self, failed: bool) -> bool:
        return self._before(_AFTER_FAILURE) if failed else self.unhurried or self._before(1)

    def may_hunt(self, failed: bool) -> bool:
        return self._before(_AFTER_FAILURE if failed else _HUNTING)

    def diagnosis_end(self) -> float:
        latest = self._started + _DIAGNOSIS_ENDS * self.budget
        return min(latest, time.monotonic() + _DIAGNOSING * self.budget)

    def _before(self, share: float) -> bool:
        return time.monotonic() < self._started + share * self.budget
