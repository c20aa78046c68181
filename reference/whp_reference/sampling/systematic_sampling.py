"""Take k distinct items by laying the weights on a line, and k evenly spaced points on them.

Guarantee: position i is in the sample with probability k·wᵢ/W, where W is the sum of the weights.
Cost: one random real and O(n) exact operations.
Proof: proofs/sampling/systematic-sampling.md
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf
from numbers import Integral
from random import Random
from typing import TypeVar

T = TypeVar("T")


def systematic_sample(
    items: Sequence[T], weights: Sequence[float | Fraction], k: int, *, rng: Random
) -> list[T]:
    if len(items) != len(weights):
        raise ValueError(f"need one weight an item, got {len(weights)} for {len(items)} items")
    if not all(0 <= weight < inf for weight in weights) or not any(weights):
        raise ValueError(f"weights must be finite, not negative and not all 0, got {weights}")
    exact = [int(w) if isinstance(w, int | Integral) else Fraction(w) for w in weights]
    total = sum(exact)
    if not 0 <= k * max(exact) <= total:
        raise ValueError(f"k must be from 0 to the total weight over the largest, got {k}")
    start = rng.random()
    sample: list[T] = []
    for item, end in zip(items, accumulate(exact), strict=True):
        if start < Fraction(k * end - len(sample) * total, total):  # the next point is before `end`
            sample.append(item)
    return sample
