"""The Carter-Wegman family."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial, reduce
from random import Random
from typing import Any

from whp.claims.hashing.dictionary import Factory
from whp.claims.hashing.pairs import collide, every_pair, worst_pair
from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, hashing
from whp.kinds import hash_family
from whp.kinds.common.cases import Case, sampled
from whp.kinds.hash_family import HASH_FAMILY
from whp.statistics import Probability
from whp.targets import PythonTarget
from whp_reference.hashing.carter_wegman import MERSENNE_61, CarterWegman

_MERSENNE_1279 = 2**1279 - 1  # a prime above the number of any text of 159 bytes


def _chance(m: int, p: int) -> Fraction:
    q, t = divmod(p, m)
    return Fraction(q * (p + t - m), p * (p - 1))


def _exact_collision(family: Factory) -> Iterator[Case]:
    for p, m in ((3, 2), (5, 5), (7, 2), (11, 4), (17, 6)):
        yield every_pair(f"p={p}, m={m}", partial(family, m, p), range(p), _chance(m, p))
    chance, trial = _chance(6, MERSENNE_61), partial(collide, partial(family, 6), 1, 7)
    promise = f"the keys 1 and 7 collide with probability {float(chance):.6f}"
    yield sampled("p=2^61-1, m=6", promise, trial, Probability(equals=chance, tolerance=0.02))


def _collision(family: Factory) -> Iterator[Case | None]:
    for p, m in ((5, 3), (13, 4), (23, 2)):
        yield worst_pair(f"p={p}, m={m}", partial(family, m, p), p, Fraction(1, m))
    on_words = PythonTarget(HASH_FAMILY, partial(family, prime=MERSENNE_61))
    yield hash_family.collisions(on_words, 4, factor=1, keys="int", universe=2**53)
    yield hash_family.collisions(PythonTarget(HASH_FAMILY, family), 4, factor=1)


def _number(key: int | str) -> int:
    """The leading 1 keeps texts of different lengths apart."""
    return key if isinstance(key, int) else int.from_bytes(b"\1" + key.encode())


def _on_any_key(family: Factory, number: Callable[[Any], int] = _number) -> Factory:
    def draw(buckets: int, prime: int = _MERSENNE_1279, *, rng: Random) -> Any:
        h = family(buckets, prime, rng=rng)
        return lambda key: h(number(key))

    return draw


def _base_31(key: int | str) -> int:
    return key if isinstance(key, int) else reduce(lambda n, c: 31 * n + c, key.encode(), 0)


class _AnyMultiplier(CarterWegman):
    def __init__(self, buckets: int, prime: int = MERSENNE_61, *, rng: Random) -> None:
        self.buckets, self.prime = buckets, prime
        self.a, self.b = rng.randrange(prime), rng.randrange(prime)


class _NoOffset(CarterWegman):
    def __call__(self, key: int) -> int:
        return self.a * key % self.prime % self.buckets


class _NoMultiplier(CarterWegman):
    def __call__(self, key: int) -> int:
        return (key + self.b) % self.prime % self.buckets


class _NoPrime(CarterWegman):
    def __call__(self, key: int) -> int:
        return (self.a * key + self.b) % self.buckets


CLAIMS = [
    Claim(
        "carter-wegman.exact-collision",
        "with p = qm + t, any two keys below p collide with probability q(p+t-m) / (p(p-1))",
        CarterWegman,
        _exact_collision,
        mutants={"allows a = 0": _AnyMultiplier, "leaves out b": _NoOffset},
    ),
    Claim(
        "carter-wegman.collision",
        "any two distinct keys collide with probability at most 1/m",
        _on_any_key(CarterWegman),
        _collision,
        mutants={
            "does not reduce modulo a prime": _on_any_key(_NoPrime),
            "only adds a random offset to the key": _on_any_key(_NoMultiplier),
            "folds the keys into a range smaller than theirs": _on_any_key(
                CarterWegman, lambda key: _number(key) % 2**16
            ),
            "turns text into a number with a fixed hash": _on_any_key(CarterWegman, _base_31),
        },
    ),
]

VECTORS = [
    VectorSet(
        CarterWegman,
        "the bucket of each key",
        [
            Example("may draw a = 0", buckets=6, prime=17, keys=[0, 8, 16]),
            Example(
                "does not reduce modulo the prime", buckets=10, prime=101, keys=[1, 50, 75, 100]
            ),
            Example(
                "lets a·key overflow 64 bits", buckets=1_000, prime=2**61 - 1, keys=[1, 2**60 + 1]
            ),
        ],
        hashing,
    )
]
