"""Counting Bloom filter with m counters and k truly random hash functions.

Guarantee: no false negatives while only members are deleted. After n distinct keys, a counter
    outgrows j bits with probability Pr[Binomial(nk, 1/m) ≥ 2^j].
Cost: m counters besides the hash functions; k probes to add or query, 2k to delete.
Proof: proofs/filters/counting-bloom.md
"""

from collections.abc import Hashable
from random import Random

from whp_reference.hashing.random_function import RandomFunction


class CountingBloomFilter:
    """Counters without a limit. A key that was added twice is a member until deleted twice."""

    def __init__(self, m: int, k: int, *, rng: Random) -> None:
        if m < 1 or k < 1:
            raise ValueError(f"m and k must be at least 1, got {m} and {k}")
        self.counters = [0] * m
        self.hashes = [RandomFunction(m, rng=rng) for _ in range(k)]

    def add(self, key: Hashable) -> None:
        for h in self.hashes:
            self.increment(h(key))

    def __contains__(self, key: Hashable) -> bool:
        return all(self.counters[h(key)] > 0 for h in self.hashes)

    def delete(self, key: Hashable) -> None:
        if key in self:  # true of a false positive too, whose deletion harms the members
            for h in self.hashes:
                self.decrement(h(key))

    def increment(self, index: int) -> None:
        self.counters[index] += 1

    def decrement(self, index: int) -> None:
        self.counters[index] -= 1


class SaturatingBloomFilter(CountingBloomFilter):
    """Counters of `bits` bits. One that reaches its limit has lost count, and stays there."""

    def __init__(self, m: int, k: int, bits: int, *, rng: Random) -> None:
        if bits < 1:
            raise ValueError(f"bits must be at least 1, got {bits}")
        super().__init__(m, k, rng=rng)
        self.limit = 2**bits - 1

    def increment(self, index: int) -> None:
        if self.counters[index] < self.limit:
            self.counters[index] += 1

    def decrement(self, index: int) -> None:
        if 0 < self.counters[index] < self.limit:
            self.counters[index] -= 1
