"""The Count-Min sketch."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from hashlib import blake2b
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds import count_min
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.kinds.count_min import COUNT_MIN
from whp.statistics import BoundedMean, Probability
from whp.targets import PythonTarget
from whp_reference.hashing.carter_wegman import MERSENNE_61
from whp_reference.streaming.count_min import CountMin, CountMinRow, count_min_size

Factory = Callable[..., Any]


def _excess(make: Callable[..., CountMinRow], counts: Sequence[int], key: int, rng: Random) -> int:
    """Key i has frequency counts[i]. The keys are fixed, so all the chance is in the hash."""
    row = make(rng=rng)
    for added, count in enumerate(counts):
        row.add(added, count)
    return row.estimate(key) - (counts[key] if key < len(counts) else 0)


def _row_mean(row: Factory) -> Iterator[Case]:
    for width, counts in ((2, (1,)), (4, (5, 3, 1))):
        bound = Fraction(sum(counts), width)
        trial = partial(_excess, partial(row, width, 29), counts, len(counts))
        label = f"width {width}, prime 29, counts {counts}"
        yield exact(label, f"mean excess at most {bound}", trial, at_most=bound)
    for stream in ("zipf", "text"):
        many = count_min.frequencies(stream, 0)
        total, trial = sum(many), partial(_excess, partial(row, 16, MERSENNE_61), many, len(many))
        test = BoundedMean(at_most=total / 16, bounds=(0, total), tolerance=total / 80)
        promise = f"mean excess at most {total / 16:g}"
        yield sampled(f"width 16, {stream} stream", promise, trial, test, cost=len(many))


def _row_tail(row: Factory) -> Iterator[Case]:
    def too_high(heavy: int, prime: int, rng: Random) -> bool:
        make = partial(row, count_min_size(1 / heavy, 0.5)[0], prime)
        return _excess(make, [1] * heavy, heavy, rng) >= 1  # ε‖F‖₁ = 1

    promise = "the excess reaches epsilon of the total with probability at most 1/2"
    for heavy in (2, 4):
        label = f"epsilon 1/{heavy}, {heavy} equal keys, prime 29"
        yield exact(label, promise, partial(too_high, heavy, 29), at_most=Fraction(1, 2))
    test = Probability(at_most=0.5, tolerance=0.03)
    trial = partial(too_high, 64, MERSENNE_61)
    yield sampled("epsilon 1/64, 64 equal keys", promise, trial, test, cost=64)


def _never_below(make: Factory) -> Iterator[Case]:
    def trial(rng: Random) -> None:
        sketch = make(0.9, 0.3, rng=rng, prime=5)
        for key, count in ((0, 2), (1, 300), (0, 1), (2, 1)):
            sketch.add(key, count)
        if any(sketch.estimate(key) < count for key, count in enumerate((3, 300, 1))):
            raise Violation("an estimate is below the true count")

    promise = "no estimate is below the true count"
    yield always("width 3, depth 2, prime 5", promise, trial, tolerance=None)
    target = PythonTarget(COUNT_MIN, make)
    yield from (count_min.never_below(target, 0.05, 0.1, s, "int") for s in ("zipf", "text"))


def _error(make: Factory) -> Iterator[Case]:
    def too_high(rng: Random) -> bool:
        return _excess(partial(make, 0.5, 0.25, prime=11), [1, 1], 2, rng) >= 1

    promise = "the excess reaches half of the total with probability at most 1/4"
    yield exact("epsilon 0.5, delta 0.25, prime 11", promise, too_high, at_most=Fraction(1, 4))
    target = PythonTarget(COUNT_MIN, make)
    for at in (
        (0.125, 0.0625, "heavy"),
        (0.17, 0.05, "heavy"),
        (0.05, 0.125, "zipf"),
        (0.02, 0.25, "text"),
    ):
        yield replace(count_min.error(target, *at, "int"), params=count_min.point(*at))


class _OverStrings:
    """The reference takes integers, so a string is first given a 56-bit fingerprint."""

    def __init__(self, sketch: CountMin) -> None:
        self.sketch = sketch

    @staticmethod
    def _number(key: int | str) -> int:
        if isinstance(key, int):
            return key
        return int.from_bytes(blake2b(key.encode(), digest_size=7).digest())

    def add(self, key: int | str, count: int) -> None:
        self.sketch.add(self._number(key), count)

    def estimate(self, key: int | str) -> int:
        return self.sketch.estimate(self._number(key))


def _sizing(kind: type[CountMin] = CountMin, numerator: float = 2) -> Factory:
    """The width is ⌈numerator/ε⌉. Many libraries take e, which is as sound as 2."""

    def make(
        epsilon: float, delta: float, *, rng: Random, prime: int = MERSENNE_61
    ) -> _OverStrings:
        width, depth = count_min_size(epsilon, delta)
        width = width if numerator == 2 else math.ceil(numerator / epsilon)
        return _OverStrings(kind(width, depth, prime, rng=rng))

    return make


class _OneHash(CountMin):
    def __init__(self, width: int, depth: int, prime: int, *, rng: Random) -> None:
        super().__init__(width, depth, prime, rng=rng)
        for row in self.rows:
            row.hash = self.rows[0].hash


class _Masked(CountMin):
    """Sound enough at most widths. At a power of two, a mask only renames the counters."""

    def __init__(self, width: int, depth: int, prime: int, *, rng: Random) -> None:
        super().__init__(width, 1, prime, rng=rng)
        base = self.rows[0].hash
        base.buckets = prime
        rows: list[Any] = [CountMinRow(width, rng=Random(0)) for _ in range(depth)]
        for row in rows:
            row.hash = partial(lambda mask, key: (base(key) ^ mask) % width, rng.randrange(prime))
        self.rows = rows


class _Maximum(CountMin):
    def estimate(self, key: int) -> int:
        return max(row.estimate(key) for row in self.rows)


class _Overwriting(CountMin):
    def add(self, key: int, count: int = 1) -> None:
        for row in self.rows:
            row.counters[row.hash(key)] = count


class _ByteCounters(CountMin):
    def estimate(self, key: int) -> int:
        return min(row.estimate(key) % 256 for row in self.rows)


def _half_width(width: int, prime: int, *, rng: Random) -> CountMinRow:
    return CountMinRow(width // 2, prime, rng=rng)


CLAIMS = [
    Claim(
        "count-min.never-below",
        "an estimate is never below the true frequency",
        _sizing(),
        _never_below,
        mutants={
            "overwrites a counter instead of adding to it": _sizing(_Overwriting),
            "has 8-bit counters that wrap": _sizing(_ByteCounters),
        },
    ),
    Claim(
        "count-min.row-mean",
        "one row overestimates by at most ‖F‖₁/width on average",
        CountMinRow,
        _row_mean,
        mutants={"reaches half of the counters": _half_width},
    ),
    Claim(
        "count-min.row-tail",
        "one row of width ⌈2/ε⌉ overestimates by ε‖F‖₁ or more with probability at most 1/2",
        CountMinRow,
        _row_tail,
        mutants={"has width 1/ε": _half_width},
    ),
    Claim(
        "count-min.error",
        "⌈log₂(1/δ)⌉ such rows overestimate by ε‖F‖₁ or more with probability at most δ",
        _sizing(),
        _error,
        mutants={
            "has one row, or one hash for all rows": _sizing(_OneHash),
            "has rows that differ by an XOR mask": _sizing(_Masked),
            "has one row of width e/ε": _sizing(_OneHash, math.e),
            "has rows of width e/ε that differ by an XOR mask": _sizing(_Masked, math.e),
            "takes the maximum of the rows": _sizing(_Maximum),
            "has width 1/ε": _sizing(numerator=1),
        },
    ),
]

_USE = each("add", (1, 5), (20, 3), (300, 8), (1, 2), (4_000, 1)) + each("estimate", 1, 20, 300, 7)
_LARGE_KEYS = each("add", *((2**60 + i, 2**i) for i in range(4)))

VECTORS = [
    VectorSet(
        CountMinRow,
        "the answers and the counters",
        [
            Example("overwrites a counter instead of adding to it", width=4, operations=_USE),
            Example("lets a·key overflow 64 bits", width=7, operations=_USE),
            Example("rounds a key to a double", width=7, operations=_LARGE_KEYS),
        ],
        replaying_operations(counters=lambda row: row.counters),
    ),
    VectorSet(
        CountMin,
        "the answers, and the counters of each row",
        [
            Example("takes the maximum of the rows", width=3, depth=4, operations=_USE),
            Example("has one hash for all rows", width=8, depth=2, operations=_USE),
        ],
        replaying_operations(counters=lambda sketch: [row.counters for row in sketch.rows]),
    ),
    VectorSet(
        count_min_size,
        "the width and the depth",
        [
            Example("has width 1/ε", epsilon=0.03, delta=0.1),
            Example("takes the natural logarithm of 1/δ", epsilon=0.125, delta=0.001),
        ],
    ),
]
