"""The quantiles of a stream, read off a uniform sample of it.

Guarantee: the answer never falls as q rises, and for each q its rank is off by more than εn with
    probability at most δ.
Cost: one pass, and k = ⌈ln(2/δ) / (2ε²)⌉ values of memory, whatever the length n.
Proof: proofs/streaming/reservoir-quantiles.md
"""

import math
from collections.abc import Iterable
from random import Random

from whp_reference.sampling.reservoir import reservoir_sample


class ReservoirQuantiles:
    def __init__(
        self, stream: Iterable[float], epsilon: float, delta: float, *, rng: Random
    ) -> None:
        if not (0 < epsilon < 1 and 0 < delta < 1):
            raise ValueError(f"epsilon and delta must be in (0, 1), got {epsilon} and {delta}")
        k = math.ceil(math.log(2 / delta) / (2 * epsilon**2))
        self.sample = sorted(reservoir_sample(stream, k, rng=rng))

    def quantile(self, q: float) -> float:
        if not 0 <= q <= 1:
            raise ValueError(f"q must be in [0, 1], got {q}")
        if not self.sample:
            raise ValueError("an empty stream has no quantiles")
        rank = max(1, math.ceil(q * len(self.sample)))
        return self.sample[rank - 1]
