"""The number t of distinct keys in a stream, from the least hash: one copy, and the mean of q.

Guarantee: the least hash has mean 1/(t + 1), and repeats do not change it. For ε ≤ 1, the estimate
    from the mean of q minima is off by εt or more with probability at most 4/(qε²).
Cost: one number a copy, apart from its hash function. That is truly random, so it remembers every
    key: it serves the proof and saves no memory.
Proof: proofs/streaming/min-hash.md
"""

from collections.abc import Hashable
from random import Random
from statistics import fmean


class MinHash:
    def __init__(self, *, rng: Random) -> None:
        self.rng = rng
        self.hashes: dict[Hashable, float] = {}
        self.x = 1.0

    def hash(self, key: Hashable) -> float:
        if key not in self.hashes:
            self.hashes[key] = 1 - self.rng.random()  # never 0, which `estimate` would divide by
        return self.hashes[key]

    def add(self, key: Hashable) -> None:
        self.x = min(self.x, self.hash(key))

    def estimate(self) -> float:
        return 1 / self.x - 1


class MinHashMean:
    def __init__(self, q: int, *, rng: Random) -> None:
        if q < 1:
            raise ValueError(f"q must be at least 1, got {q}")
        self.copies = [MinHash(rng=rng) for _ in range(q)]

    def add(self, key: Hashable) -> None:
        for copy in self.copies:
            copy.add(key)

    def mean_minimum(self) -> float:
        return fmean(copy.x for copy in self.copies)

    def estimate(self) -> float:
        return 1 / self.mean_minimum() - 1  # the copies' own estimates have an infinite mean
