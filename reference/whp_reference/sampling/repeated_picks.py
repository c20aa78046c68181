"""Sample with replacement, and a random string.

Guarantee: each of the nᵏ sequences of positions has probability 1/nᵏ.
Cost: k random integers.
Proof: proofs/sampling/repeated-picks.md
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from whp_reference.sampling.uniform_pick import uniform_pick

T = TypeVar("T")


def repeated_picks(items: Sequence[T], k: int, *, rng: Random) -> list[T]:
    if k < 0:
        raise ValueError(f"k must not be negative, got {k}")
    return [uniform_pick(items, rng=rng) for _ in range(k)]


def random_string(alphabet: str, length: int, *, rng: Random) -> str:
    if len(set(alphabet)) < len(alphabet):
        raise ValueError(f"the alphabet repeats a character: {alphabet!r}")
    return "".join(repeated_picks(alphabet, length, rng=rng))
