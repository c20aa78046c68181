"""The median of g groups, each the mean of q copies: for Morris's counter and for min-hash.

Guarantee: with the sizes of `morris_median_size` or `min_hash_median_size`, the estimate is off by
    ε times the true count or more with probability at most δ.
Cost: q × g = O(log(1/δ)/ε²) copies, each updated for every item.
Proof: proofs/streaming/median-of-means.md
"""

from collections.abc import Hashable
from fractions import Fraction
from math import ceil, log
from random import Random
from statistics import median_low

from whp_reference.streaming.min_hash import MinHashMean
from whp_reference.streaming.morris import MorrisMean


class MorrisMedian:
    def __init__(self, q: int, g: int, *, rng: Random) -> None:
        if g < 1:
            raise ValueError(f"g must be at least 1, got {g}")
        self.groups = [MorrisMean(q, rng=rng) for _ in range(g)]

    def increment(self) -> None:
        for group in self.groups:
            group.increment()

    def estimate(self) -> Fraction:
        return median_low(group.estimate() for group in self.groups)


class MinHashMedian:
    def __init__(self, q: int, g: int, *, rng: Random) -> None:
        if g < 1:
            raise ValueError(f"g must be at least 1, got {g}")
        self.groups = [MinHashMean(q, rng=rng) for _ in range(g)]

    def add(self, key: Hashable) -> None:
        for group in self.groups:
            group.add(key)

    def estimate(self) -> float:
        return median_low(group.estimate() for group in self.groups)


def morris_median_size(epsilon: float, delta: float) -> tuple[int, int]:
    """The q and the g that give the guarantee."""
    return _size(2, epsilon, delta)


def min_hash_median_size(epsilon: float, delta: float) -> tuple[int, int]:
    """The q and the g that give the guarantee."""
    return _size(16, epsilon, delta)


def _size(constant: int, epsilon: float, delta: float) -> tuple[int, int]:
    if not (0 < epsilon < 1 and 0 < delta < 1):
        raise ValueError(f"epsilon and delta must be between 0 and 1, got {epsilon} and {delta}")
    return ceil(constant / Fraction(epsilon) ** 2), ceil(8 * -log(delta))
