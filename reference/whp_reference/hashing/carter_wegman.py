"""The Carter-Wegman family of hash functions: ((a·key + b) mod prime) mod buckets.

Guarantee: two distinct keys below `prime` collide with probability at most 1/buckets.
Cost: two random integers to draw a function, O(1) arithmetic to apply it.
Proof: proofs/hashing/carter-wegman.md
"""

from random import Random

MERSENNE_61 = 2**61 - 1


class CarterWegman:
    """One function drawn from the family. That `prime` is prime is left to the caller."""

    def __init__(self, buckets: int, prime: int = MERSENNE_61, *, rng: Random) -> None:
        if buckets < 1:
            raise ValueError(f"buckets must be at least 1, got {buckets}")
        if prime < 2:
            raise ValueError(f"prime must be at least 2, got {prime}")
        self.buckets = buckets
        self.prime = prime
        self.a = rng.randrange(1, prime)
        self.b = rng.randrange(prime)

    def __call__(self, key: int) -> int:
        if not 0 <= key < self.prime:
            raise ValueError(f"key must be in [0, {self.prime}), got {key}")
        return (self.a * key + self.b) % self.prime % self.buckets
