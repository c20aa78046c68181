"""The length, sum, mean and variance of a stream of numbers.

Guarantee: all four are exact after every item. A float counts as the fraction that it stores.
Cost: one pass and three numbers: O(log m + log n) bits for m integers of size at most n.
Proof: proofs/streaming/stream-summary.md
"""

from fractions import Fraction
from math import isfinite
from numbers import Integral


class StreamSummary:
    def __init__(self) -> None:
        self.length = 0
        self.sum = Fraction(0)
        self.sum_of_squares = Fraction(0)

    def add(self, item: float | Fraction) -> None:
        if isinstance(item, float) and not isfinite(item):
            raise ValueError(f"item must be finite, got {item}")
        # Floats would cancel in `variance`, and a fixed-width integer would overflow when squared.
        exact = Fraction(int(item) if isinstance(item, Integral) else item)
        self.length += 1
        self.sum += exact
        self.sum_of_squares += exact**2

    def mean(self) -> Fraction:
        if self.length == 0:
            raise ValueError("the mean and the variance need at least 1 item, got 0")
        return self.sum / self.length

    def variance(self) -> Fraction:
        mean = self.mean()
        return self.sum_of_squares / self.length - mean**2
