"""Counting distinct keys by the least hash."""

import math
from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from statistics import fmean
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, each, replaying_operations
from whp.errors import Violation
from whp.kinds import distinct
from whp.kinds.common.cases import Case, Exact, always, sampled
from whp.kinds.distinct import DISTINCT
from whp.statistics import BoundedMean, Distribution, Probability, VarianceMean
from whp.targets import PythonTarget
from whp_reference.streaming.min_hash import MinHash, MinHashMean

Factory = Callable[..., Any]
_PARTS = 4


def fed(make: Factory, t: int, rng: Any) -> Any:
    """A fresh sketch that has seen t distinct keys, the first of them twice."""
    sketch = make(rng=rng)
    for key in (*range(t), *range(min(t, 1))):
        sketch.add(key)
    return sketch


class _Quarters:
    """Draws only which quarter a real is in, and gives the middle of it. That can be enumerated."""

    def __init__(self, rng: Random) -> None:
        self.rng, self.draws = rng, 0

    def random(self) -> float:
        self.draws += 1
        return (self.rng.randrange(_PARTS) + 0.5) / _PARTS


def _label(t: int, q: int = 1) -> str:
    return f"{t:,} key{'s' * (t != 1)}" + (f", {q} copies" if q > 1 else "")


def _repeats(make: Factory) -> Iterator[Case | None]:
    def trial(rng: Random) -> None:
        sketch = make(0.1, rng=(reals := _Quarters(rng)))
        for key in (0, 1, 2):
            sketch.add(key)
        before = sketch.estimate(), reals.draws
        sketch.add(rng.randrange(3))
        if (sketch.estimate(), reals.draws) != before:
            raise Violation("a repeated key changed the estimate, or drew a real")

    yield always(_label(3), "a repeated key changes nothing", trial, tolerance=None)
    yield distinct.repeats(PythonTarget(DISTINCT, make), 0.1, 200)


def _law(make: Factory) -> Iterator[Case]:
    def quarter(t: int, rng: Random) -> int:
        return int(fed(make, t, _Quarters(rng)).x * _PARTS) + 1

    def eighth(rng: Random) -> int:
        """Under the claim, (1 - X)^t is uniform."""
        return min(int((1 - fed(make, 100, rng).x) ** 100 * 8), 7) + 1

    promise = "X exceeds y with probability (1-y)^t"
    for t in (1, 2, 5):
        above = [(1 - Fraction(j, _PARTS)) ** t for j in range(_PARTS + 1)]
        law = {j: above[j - 1] - above[j] for j in range(1, _PARTS + 1)}
        yield Exact(_label(t), promise, partial(quarter, t), law, "X in quarter {}")
    test = Distribution(expected=dict.fromkeys(range(1, 9), 1 / 8), tolerance=0.07)
    yield sampled(_label(100), promise, eighth, test, cost=100, cell="(1-X)^t in eighth {}")


def _moment(power: int, make: Factory) -> Iterator[Case]:
    def trial(t: int, rng: Random) -> Any:
        return fed(make, t, rng).x ** power

    for t, precision in ((1, 0.05), (3, 0.1), (100, 0.2 * power)):
        mean = Fraction(1, math.comb(t + power, power))
        variance = math.factorial(2 * power) / t ** (2 * power)  # at least E[X^(2·power)]
        test = (
            BoundedMean(equals=mean, bounds=(0, 1), tolerance=precision * mean)
            if t < 100
            else VarianceMean(equals=mean, variance=variance, tolerance=precision * mean)
        )
        promise = f"{'X' if power == 1 else 'X^2'} has mean {mean}"
        yield sampled(_label(t), promise, partial(trial, t), test, cost=t)


def _tail(label: str, what: str, off: Callable[[Random], Any], bound: float, cost: int) -> Case:
    promise = f"{what} with probability at most {bound:.3g}"
    return sampled(label, promise, off, Probability(at_most=bound, tolerance=0.05), cost=cost)


def _mean_of_minima(make: Factory) -> Iterator[Case]:
    def off(t: int, q: int, rng: Random) -> Any:
        return abs(fed(partial(make, q), t, rng).mean_minimum() * (t + 1) - 1) >= 0.5

    for t, q in ((1, 4), (50, 16)):
        what, bound = "the mean of the minima is off by half or more", 4 * t / ((t + 2) * q)
        yield _tail(_label(t, q), what, partial(off, t, q), bound, t * q)


def _estimate(make: Factory) -> Iterator[Case]:
    def off(t: int, q: int, rng: Random) -> Any:
        return abs(fed(partial(make, q), t, rng).estimate() - t) >= t / 2

    for t, q in ((1, 32), (30, 64)):
        what, bound = "the estimate is off by half or more", (3 * t + 2) ** 2 / (t * (t + 2) * q)
        yield _tail(_label(t, q), what, partial(off, t, q), bound, t * q)


def _standard_error(make: Factory) -> Iterator[Case]:
    def squared_error(t: int, rng: Random) -> Any:
        return min(abs(fed(partial(make, 0.3), t, rng).estimate() / t - 1), 1) ** 2

    promise = "the squared relative error, capped at 1, has mean at most 0.3^2"
    test = BoundedMean(at_most=0.09, bounds=(0, 1), tolerance=0.03)
    for t in (1, 40):
        trial = partial(squared_error, t)
        yield sampled(
            f"epsilon 0.3, {_label(t)}",
            promise,
            trial,
            test,
            cost=45 * t,
            mean="capped mean square",
        )


def _sized(epsilon: float, *, rng: Random) -> MinHashMean:
    return MinHashMean(math.ceil(4 / epsilon**2), rng=rng)


def _one_copy(copy: type[MinHash]) -> Factory:
    return lambda epsilon, rng: copy(rng=rng)


class _Forgetful(MinHash):
    def add(self, key: Hashable) -> None:
        super().add(key)
        self.hashes.clear()


class _Latest(MinHash):
    def add(self, key: Hashable) -> None:
        self.x = self.hash(key)


class _SixteenValues(MinHash):
    def hash(self, key: Hashable) -> float:
        return math.ceil(super().hash(key) * 16) / 16


class _OneHash(MinHashMean):
    def __init__(self, q: int, *, rng: Random) -> None:
        super().__init__(1, rng=rng)  # copies with the same hash function stay equal


class _MeanOfEstimates(MinHashMean):
    def estimate(self) -> float:
        return fmean(copy.estimate() for copy in self.copies)


class _NoMinusOne(MinHashMean):
    def estimate(self) -> float:
        return 1 / self.mean_minimum()


_FORGETS, _LATEST = "draws a new hash for a repeated key", "keeps the latest hash, not the least"
_SHARES = "gives all copies one hash function"
_WRONG_LAW = {_FORGETS: _Forgetful, _LATEST: _Latest, "hashes to 16 values": _SixteenValues}

CLAIMS = [
    Claim(
        "min-hash.repeats",
        "a key that has arrived before changes nothing",
        _one_copy(MinHash),
        _repeats,
        mutants={_FORGETS: _one_copy(_Forgetful), _LATEST: _one_copy(_Latest)},
    ),
    Claim(
        "min-hash.law",
        "the least hash X of t distinct keys exceeds y with probability (1-y)^t",
        MinHash,
        _law,
        mutants=_WRONG_LAW,
    ),
    Claim("min-hash.mean", "X has mean 1/(t+1)", MinHash, partial(_moment, 1), _WRONG_LAW),
    Claim(
        "min-hash.second-moment",
        "X² has mean 2/((t+1)(t+2))",
        MinHash,
        partial(_moment, 2),
        mutants=_WRONG_LAW,
    ),
    Claim(
        "min-hash.mean-of-minima",
        "the mean of q minima is off by ε/(t+1) or more with probability below 1/(qε²)",
        MinHashMean,
        _mean_of_minima,
        mutants={_SHARES: _OneHash},
    ),
    Claim(
        "min-hash.estimate",
        "for ε ≤ 1, its estimate of t is off by εt or more with probability at most 4/(qε²)",
        MinHashMean,
        _estimate,
        mutants={
            _SHARES: _OneHash,
            "averages the estimates, not the minima": _MeanOfEstimates,
            "does not subtract 1": _NoMinusOne,
        },
    ),
    Claim(
        "min-hash.standard-error",
        "with q = ⌈4/ε²⌉, the relative error, capped at 1, has a root mean square of at most ε",
        _sized,
        _standard_error,
        # A mutant is also run at the size of a library's failure, where q copies would not fit.
        mutants={_SHARES: _one_copy(MinHash)},
    ),
]

_USE = [*each("add", "ant", "bee", "ant", "cat", "dog"), ["estimate"]]

VECTORS = [
    VectorSet(
        MinHash,
        "the answers and the least hash",
        [
            Example("hashes a repeated key afresh", operations=_USE),
            Example("can hash a key to 0", first_draws=[0], operations=_USE),
        ],
        replaying_operations(x=lambda sketch: sketch.x),
    ),
    VectorSet(
        MinHashMean,
        "the answers, and the least hash of each copy",
        [Example("averages the estimates of the copies", q=3, operations=_USE)],
        replaying_operations(x=lambda sketch: [copy.x for copy in sketch.copies]),
    ),
]
