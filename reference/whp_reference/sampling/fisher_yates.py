"""Fisher-Yates shuffle.

Guarantee: each of the n! orders has probability 1/n!.
Cost: n - 1 random integers, in place.
Proof: proofs/sampling/fisher-yates.md
"""

from collections.abc import MutableSequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def fisher_yates(items: MutableSequence[T], *, rng: Random) -> None:
    for last in range(len(items) - 1, 0, -1):
        chosen = rng.randint(0, last)  # may be `last` itself
        items[last], items[chosen] = items[chosen], items[last]
