"""Count-Min sketch of the frequencies F of integer keys.

Guarantee: an estimate is never too low. With the sizes of `count_min_size`, it is
    too high by ε‖F‖₁ or more with probability at most δ.
Cost: width × depth counters, one hash a row for each operation.
Proof: proofs/streaming/count-min.md
"""

from math import ceil, log2
from random import Random

from whp_reference.hashing.carter_wegman import MERSENNE_61, CarterWegman


class CountMinRow:
    def __init__(self, width: int, prime: int = MERSENNE_61, *, rng: Random) -> None:
        if width < 1:
            raise ValueError(f"width must be at least 1, got {width}")
        self.counters = [0] * width
        self.hash = CarterWegman(width, prime, rng=rng)

    def add(self, key: int, count: int = 1) -> None:
        if count < 0:
            raise ValueError(f"count must not be negative, got {count}")
        self.counters[self.hash(key)] += count

    def estimate(self, key: int) -> int:
        return self.counters[self.hash(key)]


class CountMin:
    def __init__(self, width: int, depth: int, prime: int = MERSENNE_61, *, rng: Random) -> None:
        if depth < 1:
            raise ValueError(f"depth must be at least 1, got {depth}")
        self.rows = [CountMinRow(width, prime, rng=rng) for _ in range(depth)]

    def add(self, key: int, count: int = 1) -> None:
        for row in self.rows:
            row.add(key, count)

    def estimate(self, key: int) -> int:
        return min(row.estimate(key) for row in self.rows)


def count_min_size(epsilon: float, delta: float) -> tuple[int, int]:
    """The width and the depth that give the guarantee."""
    if not (0 < epsilon < 1 and 0 < delta < 1):
        raise ValueError(f"epsilon and delta must be between 0 and 1, got {epsilon} and {delta}")
    return ceil(2 / epsilon), ceil(-log2(delta))
