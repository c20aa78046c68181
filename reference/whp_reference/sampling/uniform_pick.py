"""Pick one of n items uniformly.

Guarantee: each position has probability 1/n.
Cost: one random integer.
Proof: proofs/sampling/uniform-pick.md
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


def uniform_pick(items: Sequence[T], *, rng: Random) -> T:
    if len(items) == 0:
        raise ValueError("cannot pick from 0 items")
    return items[rng.randrange(len(items))]
