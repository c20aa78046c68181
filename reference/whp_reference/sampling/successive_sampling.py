"""Draw k distinct items one by one, each in proportion to its weight among those left.

Guarantee: positions i₁, …, iₖ come in that order with probability ∏ w(iⱼ) / (the weight left).
Cost: k random reals and O(nk) exact additions.
Proof: proofs/sampling/successive-sampling.md
"""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import TypeVar

from whp_reference.sampling.weighted_pick import weighted_pick

T = TypeVar("T")


def successive_sample(
    items: Sequence[T], weights: Sequence[float | Fraction], k: int, *, rng: Random
) -> list[T]:
    if not 0 <= k <= sum(weight > 0 for weight in weights):
        raise ValueError(f"k must be from 0 to the number of positive weights, got {k}")
    left = list(weights)
    sample = []
    for _ in range(k):
        position = weighted_pick(range(len(items)), left, rng=rng)
        sample.append(items[position])
        left[position] = 0
    return sample
