"""The multiplicative family."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random

from whp.claims.hashing.dictionary import Factory
from whp.claims.hashing.pairs import collide, worst_pair
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, hashing
from whp.kinds import hash_family
from whp.kinds.common.cases import Case, exact, sampled
from whp.kinds.hash_family import HASH_FAMILY
from whp.statistics import Probability
from whp.targets import PythonTarget
from whp_reference.hashing.carter_wegman import MERSENNE_61
from whp_reference.hashing.multiplicative_hash import MultiplicativeHash


def _collision(family: Factory) -> Iterator[Case | None]:
    for p, m in ((5, 3), (13, 5), (31, 8), (61, 16)):
        bound = Fraction(2 * ((p - 1) // m), p - 1)
        yield worst_pair(f"p={p}, m={m}", partial(family, m, p), p, bound)
    yield hash_family.collisions(PythonTarget(HASH_FAMILY, family), 16, keys="int", universe=2**53)


def _hard_pair(family: Factory) -> Iterator[Case]:
    def setting(p: int, m: int) -> tuple[str, Factory, Fraction]:
        chance = Fraction(2 * (p // (m + 1)), p - 1)
        promise = f"the keys 1 and {m + 1} collide with probability {float(chance):.4g}"
        return promise, partial(collide, partial(family, m, p), 1, m + 1), chance

    for p, m in ((5, 3), (101, 10), (1009, 32)):
        promise, trial, chance = setting(p, m)
        yield exact(f"p={p}, m={m}", promise, trial, equals=chance)
    promise, trial, chance = setting(MERSENNE_61, 16)
    yield sampled("p=2^61-1, m=16", promise, trial, Probability(equals=chance, tolerance=0.02))


class _AnyMultiplier(MultiplicativeHash):
    def __init__(self, buckets: int, prime: int = MERSENNE_61, *, rng: Random) -> None:
        self.buckets, self.prime, self.a = buckets, prime, rng.randrange(prime)


class _NoPrime(MultiplicativeHash):
    def __call__(self, key: int) -> int:
        return self.a * key % self.buckets


_MUTANTS = {"allows a = 0": _AnyMultiplier, "does not reduce modulo the prime": _NoPrime}

CLAIMS = [
    Claim(
        "multiplicative-hash.collision",
        "any two keys below p collide with probability at most 2 floor((p-1)/m) / (p-1) <= 2/m",
        MultiplicativeHash,
        _collision,
        mutants=_MUTANTS,
    ),
    Claim(
        "multiplicative-hash.hard-pair",
        "the keys 1 and m+1 collide with probability 2 floor(p/(m+1)) / (p-1), nearly 2/m",
        MultiplicativeHash,
        _hard_pair,
        mutants=_MUTANTS,
    ),
]

VECTORS = [
    VectorSet(
        MultiplicativeHash,
        "the bucket of each key",
        [
            Example("may draw a = 0", buckets=6, prime=17, keys=[0, 8, 16]),
            Example(
                "lets a·key overflow 64 bits", buckets=1_000, prime=2**61 - 1, keys=[1, 2**60 + 1]
            ),
        ],
        hashing,
    )
]
