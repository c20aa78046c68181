"""Fresh streams of numbers, and the answers that are close enough for one."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from random import Random
from typing import Any

import numpy as np

VALUES: dict[str, Callable[[np.random.Generator, int], Any]] = {
    "uniform": lambda draw, n: draw.uniform(1, 1_000, n),
    "signed": lambda draw, n: np.where(draw.random(n) < 0.05, 0, draw.normal(0, 100, n)),
    "negative": lambda draw, n: -draw.lognormal(0, 2, n),
    "skewed": lambda draw, n: 10 ** draw.uniform(-6, 6, n),
    "repeated": lambda draw, n: draw.choice(np.arange(-2, 5), n, p=draw.dirichlet(np.ones(7))),
    "constant": lambda draw, n: np.full(n, draw.uniform(1, 1_000)),
    "integers": lambda draw, n: draw.integers(1, 1_000_000, n),
}
ORDERS = ("random", "ascending", "descending")


def fresh_stream(rng: Random, n: int, values: str, order: str) -> list[float]:
    """Every value is exact in a 32-bit float, which some sketches store."""
    drawn = VALUES[values](np.random.default_rng(rng.getrandbits(64)), n)
    stream: list[float] = (drawn if values == "integers" else drawn.astype(np.float32)).tolist()
    return stream if order == "random" else sorted(stream, reverse=order == "descending")


class Truth:
    """proofs/streaming/reservoir-quantiles.md gives the reasons for the allowances."""

    def __init__(self, stream: list[float]) -> None:
        self.ordered, self.n = sorted(stream), len(stream)
        self._noise = 1e-14 * max(-self.ordered[0], self.ordered[-1])

    def rounding(self, value: float) -> float:
        """How far arithmetic on floats may have moved an answer from `value`."""
        return 1e-6 * abs(value) + self._noise

    def quantile(self, q: float) -> float:
        return self._at(math.ceil(q * self.n))

    def rank(self, value: float, q: float) -> float:
        """As a share. A repeated value has many ranks, of which this is the nearest to q."""
        below, up_to = bisect_left(self.ordered, value), bisect_right(self.ordered, value)
        return min(max(q, below / self.n), up_to / self.n)

    def allowed(self, q: float, epsilon: float, error: str) -> tuple[float, float]:
        if error == "relative":
            low, high = self._around(q, q)
            low, high = low - epsilon * abs(low), high + epsilon * abs(high)
        else:
            low, high = self._around(q - epsilon, q + epsilon)
            low = low if q - epsilon > 0 else -math.inf
            high = high if q + epsilon < 1 else math.inf
        return low - self.rounding(low), high + self.rounding(high)

    def _around(self, low: float, high: float) -> tuple[float, float]:
        """The least quantile at `low` and the greatest at `high`, each taken one rank further."""
        first, last = math.ceil(low * self.n - 1e-9), math.floor(high * self.n + 1e-9) + 1
        return self._at(first - 1), self._at(last + 1)

    def _at(self, rank: int) -> float:
        return self.ordered[min(max(rank, 1), self.n) - 1]
