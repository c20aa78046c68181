"""The Jaccard index J = |A ∩ B| / |A ∪ B| of two sets, from their least hashes.

Guarantee: under each hash function the two least hashes are equal with probability J. The share of
    k functions under which they are has mean J and variance J(1 - J)/k.
Cost: k numbers a set, apart from the hash functions. Those are truly random, so they remember every
    key: they serve the proof and save no memory.
Proof: proofs/streaming/jaccard.md
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from random import Random

from whp_reference.streaming.min_hash import MinHash

Hash = Callable[[Hashable], float]


class Signature:
    """Two signatures can be compared only if they have the same hash functions."""

    def __init__(self, hashes: Sequence[Hash]) -> None:
        if not hashes:
            raise ValueError("a signature needs at least one hash function")
        self.hashes = hashes
        self.least = [math.inf] * len(hashes)

    def add(self, key: Hashable) -> None:
        self.least = [min(x, h(key)) for x, h in zip(self.least, self.hashes, strict=True)]

    def similarity(self, other: "Signature") -> float:
        equal = sum(x == y for x, y in zip(self.least, other.least, strict=True))
        return equal / len(self.hashes)


def random_hashes(k: int, *, rng: Random) -> list[Hash]:
    return [MinHash(rng=rng).hash for _ in range(k)]


def jaccard_estimate(a: Iterable[Hashable], b: Iterable[Hashable], k: int, *, rng: Random) -> float:
    hashes = random_hashes(k, rng=rng)
    first, second = Signature(hashes), Signature(hashes)
    for key in a:
        first.add(key)
    for key in b:
        second.add(key)
    return first.similarity(second)
