"""Morris's counter."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from whp.claims.model import Claim
from whp.claims.vectors import Example, VectorSet, counting
from whp.exact import Stream
from whp.kinds.common.cases import Case, Exact, Trial, exact, sampled
from whp.kinds.counter import COUNTER, increments_label, sampled_mean
from whp.statistics import Distribution, Probability, VarianceMean
from whp.targets import PythonTarget
from whp_reference.basics.coin import coin
from whp_reference.streaming.morris import Morris, MorrisBase, MorrisMean

Factory = Callable[..., Any]
Read = Callable[[Any], Hashable]


def law_of_x(n: int, half: Any = Fraction(1, 2), most: int = 100) -> dict[int, Any]:
    """The recurrence of `morris.law`. Values above `most` are counted as `most`."""
    law = [1] + [0] * min(n, most)
    for _ in range(n):
        up = [mass * half**x * (x < most) for x, mass in enumerate(law)]
        law = [mass - out + into for mass, out, into in zip(law, up, [0, *up], strict=False)]
    return {x: mass for x, mass in enumerate(law) if mass}


def _merged(make: Factory, n: int, read: Read) -> Stream:
    return Stream(lambda rng: make(rng=rng), lambda counter, _: counter.increment(), range(n), read)


def _run(make: Factory, n: int, read: Read) -> Trial:
    def trial(rng: Random) -> Hashable:
        counter = make(rng=rng)
        for _ in range(n):
            counter.increment()
        return read(counter)

    return trial


def _estimate(counter: Any) -> Any:
    return counter.estimate()


def _squared_error(n: int) -> Read:
    return lambda counter: (counter.estimate() - n) ** 2


def _unbiased(make: Factory) -> Iterator[Case]:
    for n in (1, 2, 10, 100):
        yield exact(
            increments_label(n), f"the estimate has mean {n}", _merged(make, n, _estimate), equals=n
        )
    yield sampled_mean(PythonTarget(COUNTER, make), 1_000, variance=1_000 * 999 / 2)


def _variance(make: Factory) -> Iterator[Case]:
    for n in (2, 3, 40):
        promise, trial = f"the variance is {n * (n - 1) // 2}", _merged(make, n, _squared_error(n))
        yield exact(increments_label(n), promise, trial, equals=n * (n - 1) // 2)
    n = 200
    fourth = sum(mass * (2**x - 1 - n) ** 4 for x, mass in law_of_x(n, 0.5, 40).items())
    test = VarianceMean(equals=n * (n - 1) / 2, variance=fourth, tolerance=n * n / 5)
    promise = f"the variance is {n * (n - 1) // 2:,}"
    yield sampled(increments_label(n), promise, _run(make, n, _squared_error(n)), test, cost=n)


def _law(make: Factory) -> Iterator[Case]:
    promise = "the distribution of X follows the recurrence"
    for n in (2, 3, 10, 100):
        yield Exact(
            increments_label(n), promise, _merged(make, n, lambda c: c.x), law_of_x(n), "X = {}"
        )
    test = Distribution(expected=law_of_x(1_000, 0.5, 20), tolerance=0.07)
    trial = _run(make, 1_000, lambda counter: min(counter.x, 20))
    yield sampled(increments_label(1_000), promise, trial, test, cost=1_000, cell="X = {}")


def _mean_of_copies(make: Factory) -> Iterator[Case]:
    def off_by_half(n: int) -> Read:
        return lambda counter: abs(counter.estimate() - n) >= Fraction(n, 2)

    def promise(q: int) -> str:
        return f"the mean is off by half or more with probability at most 2/{q}"

    for n, q in ((2, 4), (4, 3)):
        trial = _merged(partial(make, q), n, off_by_half(n))
        yield exact(f"{increments_label(n)}, {q} copies", promise(q), trial, at_most=Fraction(2, q))
    test, run = (
        Probability(at_most=2 / 16, tolerance=0.02),
        _run(partial(make, 16), 200, off_by_half(200)),
    )
    yield sampled(f"{increments_label(200)}, 16 copies", promise(16), run, test, cost=3_200)


def _base(make: Factory) -> Iterator[Case]:
    for a, n in ((Fraction(1, 2), 3), (Fraction(1, 10), 20), (Fraction(3), 20)):
        label, variance, counter = (
            f"a={a}, {increments_label(n)}",
            a * n * (n - 1) / 2,
            partial(make, a),
        )
        yield exact(f"{label}, mean", f"the mean is {n}", _merged(counter, n, _estimate), equals=n)
        trial = _merged(counter, n, _squared_error(n))
        yield exact(f"{label}, variance", f"the variance is {variance}", trial, equals=variance)
    test = VarianceMean(equals=500, variance=0.1 * 500 * 499 / 2, tolerance=20)
    run = _run(partial(make, 0.1), 500, _estimate)
    yield sampled(f"a=0.1, {increments_label(500)}", "the mean is 500", run, test, cost=500)


def _bits(make: Factory) -> Iterator[Case]:
    def large(n: int, delta: Fraction) -> Read:
        return lambda counter: 2**counter.x >= (n + 1) / delta

    promise = "X reaches log2((n+1)/delta) with probability at most delta"
    for n, delta in ((2, Fraction(3, 4)), (31, Fraction(1, 2))):
        trial = _merged(make, n, large(n, delta))
        yield exact(f"{increments_label(n)}, delta {delta}", promise, trial, at_most=delta)
    test, run = (
        Probability(at_most=0.25, tolerance=0.05),
        _run(make, 1_023, large(1_023, Fraction(1, 4))),
    )
    yield sampled(f"{increments_label(1_023)}, delta 1/4", promise, run, test, cost=1_023)


class _NoMinusOne(Morris):
    def estimate(self) -> int:
        return 1 << self.x


def _with_odds(odds: Callable[[int], int]) -> type[Morris]:
    class Mutant(Morris):
        def increment(self) -> None:
            self.x += coin(1, odds(self.x), rng=self.rng)

    return Mutant


class _SharedCoins(MorrisMean):
    def __init__(self, q: int, *, rng: Random) -> None:
        super().__init__(1, rng=rng)  # copies that see the same coins stay equal


class _Undivided(MorrisBase):
    def estimate(self) -> float | Fraction:
        return super().estimate() * self.a


_HALF_AS_OFTEN = {"advances with probability 2^-(X+1)": _with_odds(lambda x: 2 << x)}

CLAIMS = [
    Claim(
        "morris.unbiased",
        "after n increments the estimate 2^X - 1 has mean n",
        Morris,
        _unbiased,
        mutants={"returns 2^X": _NoMinusOne, **_HALF_AS_OFTEN},
    ),
    Claim(
        "morris.variance",
        "after n increments the estimate has variance n(n-1)/2",
        Morris,
        _variance,
        mutants={"counts in base 4": partial(MorrisBase, 3)},
    ),
    Claim(
        "morris.law",
        "the distribution of X follows the recurrence P(x) ← (1-2^-x) P(x) + 2^-(x-1) P(x-1)",
        Morris,
        _law,
        mutants=_HALF_AS_OFTEN,
    ),
    Claim(
        "morris.mean-of-copies",
        "the mean of q copies is off by εn or more with probability at most 1/(2qε²)",
        MorrisMean,
        _mean_of_copies,
        mutants={"gives all copies the same coins": _SharedCoins},
    ),
    Claim(
        "morris.base",
        "in base 1+a the estimate has mean n and variance a·n(n-1)/2",
        MorrisBase,
        _base,
        mutants={"does not divide by a": _Undivided},
    ),
    Claim(
        "morris.bits",
        "X stays below log₂((n+1)/δ), so it fits in O(log log n) bits, except with probability δ",
        Morris,
        _bits,
        mutants={"advances with probability 1/(X+1)": _with_odds(lambda x: x + 1)},
    ),
]

VECTORS = [
    VectorSet(
        Morris,
        "the estimate after each increment",
        [
            Example("returns 2^X", increments=20),
            Example("advances with probability 2^-(X+1)", first_draws=[0.75, 0.375], increments=4),
        ],
        counting,
    ),
    VectorSet(
        MorrisBase,
        "the estimate after each increment",
        [
            Example("does not divide by a", a=0.5, increments=12),
            Example("tosses the coin of base 2", a=0.25, increments=16),
        ],
        counting,
    ),
    VectorSet(
        MorrisMean,
        "the estimate after each increment",
        [
            Example("shares one counter among the copies", q=2, increments=6),
            Example("rounds the mean down", q=3, increments=8),
        ],
        counting,
    ),
]
