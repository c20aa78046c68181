"""Pick one of n items in proportion to its weight.

Guarantee: position i has probability wᵢ/W, where W is the sum of the weights.
Cost: one random real, n exact additions and a binary search.
Proof: proofs/sampling/weighted-pick.md
"""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf
from numbers import Integral
from random import Random
from typing import TypeVar

T = TypeVar("T")


def weighted_pick(items: Sequence[T], weights: Sequence[float | Fraction], *, rng: Random) -> T:
    if len(items) != len(weights):
        raise ValueError(f"need one weight an item, got {len(weights)} for {len(items)} items")
    for weight in weights:
        if not 0 <= weight < inf:
            raise ValueError(f"a weight must be finite and not negative, got {weight}")
    if not any(weights):
        raise ValueError(f"none of the {len(weights)} weights is positive")
    # Sums of floats would swallow tiny weights; they and fixed-width integers would overflow.
    exact = (int(w) if isinstance(w, int | Integral) else Fraction(w) for w in weights)
    ends = list(accumulate(exact))
    point = rng.random()
    first_past_point = bisect_left(ends, True, key=lambda end: point < Fraction(end, ends[-1]))
    return items[first_past_point]
