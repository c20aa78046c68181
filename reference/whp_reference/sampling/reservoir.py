"""Reservoir sampling: uniform samples from a stream whose length is not known in advance.

Guarantee: after i items, each item has probability 1/i, each k-subset 1/C(i, k),
    and each k-tuple drawn with replacement 1/i^k.
Cost: one pass, k items of memory.
Proof: proofs/sampling/reservoir.md
"""

from collections.abc import Iterable
from random import Random
from typing import TypeVar

from whp_reference.basics.coin import coin

T = TypeVar("T")


def reservoir_one(stream: Iterable[T], *, rng: Random) -> T:
    seen = 0
    for seen, item in enumerate(stream, start=1):
        if coin(1, seen, rng=rng):  # certain for the first item
            kept = item
    if seen == 0:
        raise ValueError("cannot sample from an empty stream")
    return kept


def reservoir_sample(stream: Iterable[T], k: int, *, rng: Random) -> list[T]:
    """Return k items, or all of a shorter stream. The set is uniform; its order is not."""
    if k < 0:
        raise ValueError(f"k must not be negative, got {k}")
    kept: list[T] = []
    for seen, item in enumerate(stream, start=1):
        if seen <= k:
            kept.append(item)
        elif coin(k, seen, rng=rng):
            kept[rng.randrange(k)] = item
    return kept


def reservoir_with_replacement(stream: Iterable[T], k: int, *, rng: Random) -> list[T]:
    """Run k independent copies of `reservoir_one` side by side."""
    if k < 0:
        raise ValueError(f"k must not be negative, got {k}")
    kept: dict[int, T] = {}
    for seen, item in enumerate(stream, start=1):
        for copy in range(k):
            if coin(1, seen, rng=rng):
                kept[copy] = item
    if len(kept) < k:
        raise ValueError("cannot sample from an empty stream")
    return [kept[copy] for copy in range(k)]
