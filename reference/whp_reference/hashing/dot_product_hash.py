"""The dot-product family, for keys of `length` digits below `prime`: Σ cᵢ·keyᵢ mod prime.

Guarantee: two distinct keys collide with probability exactly 1/prime.
Cost: `length` random integers to draw a function, `length` multiplications to apply it.
Proof: proofs/hashing/dot-product-hash.md
"""

from collections.abc import Sequence
from random import Random


class DotProductHash:
    """One function drawn from the family. That `prime` is prime is left to the caller."""

    def __init__(self, length: int, prime: int, *, rng: Random) -> None:
        if length < 0:
            raise ValueError(f"length must not be negative, got {length}")
        if prime < 2:
            raise ValueError(f"prime must be at least 2, got {prime}")
        self.buckets = prime
        self.coefficients = [rng.randrange(prime) for _ in range(length)]

    def __call__(self, key: Sequence[int]) -> int:
        if len(key) != len(self.coefficients):
            raise ValueError(f"key must have {len(self.coefficients)} digits, got {key}")
        if not all(0 <= digit < self.buckets for digit in key):
            raise ValueError(f"digits must be in [0, {self.buckets}), got {key}")
        return sum(c * x for c, x in zip(self.coefficients, key, strict=True)) % self.buckets
