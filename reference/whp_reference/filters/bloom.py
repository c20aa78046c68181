"""Bloom filter with m bits and k truly random hash functions.

Guarantee: no false negatives; after n keys, a false positive has probability
    a little above (1 - e^(-kn/m))^k.
Cost: m bits besides the hash functions, k probes an operation.
Proof: proofs/filters/bloom.md
"""

from collections.abc import Hashable
from math import ceil, log
from random import Random

from whp_reference.hashing.random_function import RandomFunction


class BloomFilter:
    def __init__(self, m: int, k: int, *, rng: Random) -> None:
        if m < 1 or k < 1:
            raise ValueError(f"m and k must be at least 1, got {m} and {k}")
        self.bits = [False] * m
        self.hashes = [RandomFunction(m, rng=rng) for _ in range(k)]

    def add(self, key: Hashable) -> None:
        for h in self.hashes:
            self.bits[h(key)] = True

    def __contains__(self, key: Hashable) -> bool:
        return all(self.bits[h(key)] for h in self.hashes)


def bloom_size(capacity: int, error_rate: float) -> tuple[int, int]:
    """The usual m and k for holding `capacity` keys at about `error_rate`."""
    if capacity < 1:
        raise ValueError(f"capacity must be at least 1, got {capacity}")
    if not 0 < error_rate < 1:
        raise ValueError(f"error_rate must be strictly between 0 and 1, got {error_rate}")
    m = ceil(-capacity * log(error_rate) / log(2) ** 2)
    return m, max(1, round(m / capacity * log(2)))
