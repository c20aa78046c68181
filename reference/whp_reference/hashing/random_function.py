"""A truly random hash function: the ideal that analyses assume.

Guarantee: distinct keys get independent, uniform buckets.
Cost: it remembers every key that it has seen, so it serves proofs and saves no memory.
Proof: proofs/hashing/balls-in-bins.md
"""

from collections.abc import Hashable
from random import Random


class RandomFunction:
    def __init__(self, buckets: int, *, rng: Random) -> None:
        if buckets < 1:
            raise ValueError(f"buckets must be at least 1, got {buckets}")
        self.buckets = buckets
        self.rng = rng
        self.values: dict[Hashable, int] = {}

    def __call__(self, key: Hashable) -> int:
        if key not in self.values:
            self.values[key] = self.rng.randrange(self.buckets)
        return self.values[key]
