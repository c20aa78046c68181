"""The length, sum, mean and variance of a stream. The random draws choose only the stream."""

import statistics
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds.common.cases import Case, always
from whp_reference.streaming.stream_summary import StreamSummary

Factory = Callable[[], Any]
_AWKWARD = (-3, Fraction(1, 3), 0.1, 10**9, 10**9 + 1)


def _exact(make: Factory) -> Iterator[Case]:
    def trial(length: int, every: int, item: Callable[[Random], Any], rng: Random) -> None:
        summary, seen = make(), []
        for m in range(1, length + 1):
            summary.add(added := item(rng))
            seen.append(Fraction(added))
            if m % every:
                continue
            truth = m, sum(seen), statistics.mean(seen), statistics.pvariance(seen)
            answers = summary.length, summary.sum, summary.mean(), summary.variance()
            if answers != truth:
                raise Violation("the summary is not exact", f"{answers} after {m} items")

    promise = "the length, sum, mean and variance are exact"
    awkward = partial(trial, 3, 1, lambda rng: rng.choice(_AWKWARD))
    yield always("every 3 of 5 awkward numbers", promise, awkward, tolerance=None)
    close = partial(trial, 100, 50, lambda rng: 1e9 + rng.random())
    yield always("100 floats near 1e9", promise, close, tolerance=0.1, cost=1_000)


def _bits(state: Any) -> int:
    if isinstance(state, list):
        return sum(map(_bits, state))
    numerator, denominator = state.as_integer_ratio()
    return int(numerator.bit_length() + (denominator - 1).bit_length())


def _space(make: Factory) -> Iterator[Case]:
    def trial(m: int, n: int, least: int, rng: Random) -> None:
        summary = make()
        for _ in range(m):
            summary.add(rng.randint(least, n))
        bits = _bits(list(vars(summary).values()))
        if 2**bits > (2 * m * n) ** 3:
            raise Violation("the state is too large", f"{bits} bits")

    promise = "the state takes at most 3 log2(m) + 3 log2(n) + 3 bits"
    yield always("every 3 items from -2 to 2", promise, partial(trial, 3, 2, -2), tolerance=None)
    yield always("1,024 copies of 256", promise, partial(trial, 1_024, 256, 256), tolerance=None)
    yield always("100 items to 1,000", promise, partial(trial, 100, 1_000, 0), tolerance=0.1)


class _InFloats(StreamSummary):
    def variance(self) -> Fraction:
        return Fraction(float(self.sum_of_squares) / self.length - float(self.mean()) ** 2)


class _OverOneLess(StreamSummary):
    def variance(self) -> Fraction:
        return super().variance() * self.length / max(1, self.length - 1)


class _Keeping(StreamSummary):
    def __init__(self) -> None:
        super().__init__()
        self.items: list[float | Fraction] = []

    def add(self, item: float | Fraction) -> None:
        super().add(item)
        self.items.append(item)


CLAIMS = [
    Claim(
        "stream-summary.exact",
        "in one pass, the length, sum, mean and variance are exact after every item",
        StreamSummary,
        _exact,
        mutants={"subtracts in floating point": _InFloats, "divides by m - 1": _OverOneLess},
    ),
    Claim(
        "stream-summary.space",
        "m integers of size at most n leave a state of at most 3 log₂m + 3 log₂n + 3 bits",
        StreamSummary,
        _space,
        mutants={"keeps the items for a second pass": _Keeping},
    ),
]

_READ = [["mean"], ["variance"]]

VECTORS = [
    VectorSet(
        StreamSummary,
        "the answers, the length and the sum",
        [
            Example("divides the variance by n-1", operations=each("add", 3, -1, 4, 0.5) + _READ),
            Example(
                "sums the squares in doubles", operations=each("add", 10**9, 10**9 + 1) + _READ
            ),
        ],
        replaying_operations(
            length=lambda summary: summary.length, sum=lambda summary: summary.sum
        ),
    )
]
