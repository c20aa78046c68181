"""Morris's approximate counter: plain, in base 1 + a, and as the mean of q copies.

Guarantee: after n increments the estimate has mean n and variance a·n(n - 1)/2, where the plain
    counter has a = 1. The mean of q copies is off by εn or more with probability at most 1/(2qε²).
Cost: O(log log n) bits a copy, with high probability.
Proof: proofs/streaming/morris.md
"""

from fractions import Fraction
from math import inf
from random import Random

from whp_reference.basics.coin import coin


class Morris:
    def __init__(self, *, rng: Random) -> None:
        self.rng = rng
        self.x = 0

    def increment(self) -> None:
        if coin(1, 2**self.x, rng=self.rng):
            self.x += 1

    def estimate(self) -> int:
        return (1 << self.x) - 1


class MorrisBase:
    """A smaller `a` lowers the variance and takes more bits. Give a tiny one as a Fraction."""

    def __init__(self, a: float | Fraction, *, rng: Random) -> None:
        if not 1 < 1 + a < inf:
            raise ValueError(f"a must be positive and finite, with 1 + a above 1, got {a}")
        self.a = a
        self.rng = rng
        self.x = 0

    def increment(self) -> None:
        if coin(1, (1 + self.a) ** self.x, rng=self.rng):
            self.x += 1

    def estimate(self) -> float | Fraction:
        return ((1 + self.a) ** self.x - 1) / self.a


class MorrisMean:
    def __init__(self, q: int, *, rng: Random) -> None:
        if q < 1:
            raise ValueError(f"q must be at least 1, got {q}")
        self.copies = [Morris(rng=rng) for _ in range(q)]

    def increment(self) -> None:
        for copy in self.copies:
            copy.increment()

    def estimate(self) -> Fraction:
        return Fraction(sum(copy.estimate() for copy in self.copies), len(self.copies))
