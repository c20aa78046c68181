"""The Bloom filter."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds import bloom as bloom_kind
from whp.kinds.bloom import BLOOM
from whp.kinds.bloom.rates import exact_rate, rate
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.statistics import BoundedMean
from whp.targets import PythonTarget
from whp_reference.filters.bloom import BloomFilter, bloom_size
from whp_reference.hashing.random_function import RandomFunction

Factory = Callable[..., Any]
_TINY = ((2, 2, 1), (3, 2, 1), (4, 2, 2), (3, 3, 1))


def _false_positives(make: Factory, m: int, k: int, n: int, queries: int, rng: Random) -> Any:
    """The share of the queries that one fresh filter gets wrong; of one query, a boolean."""
    bloom = make(m, k, rng=rng)
    for key in range(n):
        bloom.add(key)
    return n in bloom if queries == 1 else sum(n + i in bloom for i in range(queries)) / queries


def _at(m: int, k: int, n: int, case: Case) -> Case:
    return replace(case, label=f"m={m}, k={k}, n={n}{case.label}", params={"m": m, "k": k, "n": n})


def _sampled_rate(make: Factory, m: int, k: int, n: int, promise: str, test: BoundedMean) -> Case:
    trial = partial(_false_positives, make, m, k, n, 32)
    return _at(m, k, n, sampled("", promise, trial, test, cost=k * (n + 32)))


def _rate(make: Factory) -> Iterator[Case]:
    for m, k, n in _TINY:
        expected, trial = (
            exact_rate(m, k, n, Fraction(1)),
            partial(_false_positives, make, m, k, n, 1),
        )
        yield _at(m, k, n, exact("", f"false-positive rate {expected}", trial, equals=expected))
    for m, k, n, tolerance in ((16, 3, 4, 0.015), (128, 5, 16, 0.005)):
        test = BoundedMean(equals=rate(m, k, n), bounds=(0, 1), tolerance=tolerance)
        yield _sampled_rate(make, m, k, n, f"false-positive rate {rate(m, k, n):.6f}", test)


def _approximation(make: Factory) -> Iterator[Case]:
    def between(m: int, k: int, n: int) -> tuple[Fraction, Fraction]:
        q = 1 - (1 - Fraction(1, m)) ** (k * n)
        return q**k, math.prod((q + (1 - q) * i / m for i in range(k)), start=Fraction(1))

    below = "the rate is at least q^k, which is at least (1-e^(-kn/m))^k"
    above = "the rate is at most the product of q + (1-q)i/m over i < k"
    for m, k, n in _TINY[:3]:
        (low, high), trial = between(m, k, n), partial(_false_positives, make, m, k, n, 1)
        yield _at(m, k, n, exact(", from below", below, trial, at_least=low))
        yield _at(m, k, n, exact(", from above", above, trial, at_most=high))
    test = BoundedMean(at_most=between(128, 5, 16)[1], bounds=(0, 1), tolerance=0.01)
    yield _sampled_rate(make, 128, 5, 16, above, test)


def _members(make: Factory) -> Iterator[Case]:
    def trial(rng: Random) -> None:
        bloom = make(2, 0.3, rng=rng)
        for key in "ab":
            bloom.add(key)
        if "a" not in bloom or "b" not in bloom:
            raise Violation("a key that was added is missing")

    yield always(
        "capacity 2, rate 0.3", "both keys that were added are found", trial, tolerance=None
    )
    yield bloom_kind.members(PythonTarget(BLOOM, make), 100, 0.01)


def _sized(make: Factory) -> Iterator[Case | None]:
    for capacity, error_rate in ((10, 0.1), (40, 0.05)):
        case = bloom_kind.false_positives(PythonTarget(BLOOM, make), capacity, error_rate)
        yield case and replace(case, params=bloom_kind.point(capacity, error_rate))


class _EqualHashes(BloomFilter):
    def __init__(self, m: int, k: int, *, rng: Random) -> None:
        super().__init__(m, k, rng=rng)
        self.hashes = self.hashes[:1] * k


class _HalfTheBits(BloomFilter):
    def __init__(self, m: int, k: int, *, rng: Random) -> None:
        super().__init__(m, k, rng=rng)
        self.hashes = [RandomFunction((m + 1) // 2, rng=rng) for _ in range(k)]


class _ShortQuery(BloomFilter):
    def __contains__(self, key: Hashable) -> bool:
        return all(self.bits[h(key)] for h in self.hashes[1:])


class _ShortAdd(BloomFilter):
    def add(self, key: Hashable) -> None:
        for h in self.hashes[1:]:
            self.bits[h(key)] = True


class _Toggling(BloomFilter):
    def add(self, key: Hashable) -> None:
        for h in self.hashes:
            self.bits[h(key)] ^= True


def _sizing(kind: type[BloomFilter], bits: float = 1) -> Factory:
    def make(capacity: int, error_rate: float, *, rng: Random) -> BloomFilter:
        m, k = bloom_size(capacity, error_rate)
        return kind(math.ceil(m * bits), k, rng=rng)

    return make


_WEAKER = {
    "uses one hash function k times": _EqualHashes,
    "reaches half of the bits": _HalfTheBits,
    "makes k-1 probes on a query": _ShortQuery,
}

CLAIMS = [
    Claim(
        "bloom.members",
        "a key that was added is always found",
        _sizing(BloomFilter),
        _members,
        mutants={
            "sets k-1 bits": _sizing(_ShortAdd),
            "flips bits instead of setting them": _sizing(_Toggling),
        },
    ),
    Claim(
        "bloom.rate",
        "with m bits, k truly random hashes and n keys, the false-positive rate is R(m, k, n)",
        BloomFilter,
        _rate,
        mutants=_WEAKER,
    ),
    Claim(
        "bloom.approximation",
        "the rate exceeds (1-e^(-kn/m))^k, by a factor of at most exp(k/(m-1) + k(k-1)(1-q)/(2mq))",
        BloomFilter,
        _approximation,
        mutants={"sets k-1 bits": _ShortAdd, "reaches half of the bits": _HalfTheBits},
    ),
    Claim(
        "bloom.sized",
        "a full filter has the error rate that was asked for, within the allowance for rounding",
        _sizing(BloomFilter),
        _sized,
        mutants={
            **{name: _sizing(kind) for name, kind in _WEAKER.items()},
            "divides by ln 2, not by its square, to size the table": _sizing(
                BloomFilter, math.log(2)
            ),
        },
    ),
]

_USE = each("add", "ant", "bee", "cat") + each("contains", "ant", "cat", "dog", "eel", "fox")

VECTORS = [
    VectorSet(
        BloomFilter,
        "the answers, and the indices of the bits that are set",
        [
            Example("uses one hash function k times", m=16, k=3, operations=_USE),
            Example("reaches half of the bits", m=13, k=2, operations=_USE),
            Example(
                "makes k-1 probes on a query",
                first_draws=[0, 1, 0, 2],
                m=4,
                k=2,
                operations=[["add", "ant"], ["contains", "bee"]],
            ),
            Example(
                "flips bits instead of setting them", m=8, k=1, operations=each("add", "ant", "ant")
            ),
            Example("probes on after a clear bit", m=8, k=3, operations=each("contains", "ant")),
        ],
        replaying_operations(
            ones=lambda bloom: [index for index, bit in enumerate(bloom.bits) if bit]
        ),
    ),
    VectorSet(
        bloom_size,
        "m and k",
        [
            Example("divides by ln 2, not by its square", capacity=1_000, error_rate=0.01),
            Example("rounds k down to 0", capacity=100, error_rate=0.9),
        ],
    ),
]
