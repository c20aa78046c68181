"""The frequency moments of a stream: F_k sums the k-th powers of its keys' frequencies.

Guarantee: exact after every item. F₀ counts the distinct keys, and F₁ is the length.
Cost: one pass and F₀ counters, which is the memory that a sketch exists to save.
Proof: proofs/streaming/frequency-moments.md
"""

from collections import Counter
from collections.abc import Hashable


class FrequencyMoments:
    def __init__(self) -> None:
        self.frequencies: Counter[Hashable] = Counter()

    def add(self, key: Hashable) -> None:
        self.frequencies[key] += 1

    def moment(self, k: int) -> int:
        if k < 0:
            raise ValueError(f"k must not be negative, got {k}")
        return sum(frequency**k for frequency in self.frequencies.values())
