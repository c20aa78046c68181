"""Counting comparisons from outside, and judging a mean cost."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from random import Random
from typing import Any

from whp.claims.cases import Sampled, sampled
from whp.statistics import BoundedMean, VarianceMean
from whp.statistics.base import Number

Log = list[tuple[int, int]]
Cost = Callable[[Random], float]


class _Key:
    __slots__ = ("log", "position", "value")

    def __init__(self, value: int, position: int, log: Log) -> None:
        self.value, self.position, self.log = value, position, log

    def __lt__(self, other: "_Key") -> bool:
        self.log.append((self.position, other.position))
        return self.value < other.value


def calls_of_less(run: Callable[..., Any], values: Iterable[int], rng: Random) -> Log:
    """The input positions of the operands of each `<` in `run(keys, rng=rng)`."""
    log: Log = []
    run([_Key(value, position, log) for position, value in enumerate(values)], rng=rng)
    return log


def comparisons(run: Callable[..., Any], values: Iterable[int], rng: Random) -> float:
    """A three-way comparison is two calls of `<`."""
    return len(calls_of_less(run, values, rng)) / 2


@cache
def harmonic(n: int) -> Fraction:
    return sum((Fraction(1, d) for d in range(1, n + 1)), Fraction(0))


def mean_comparisons(
    label: str, trial: Cost, mean: Number, variance: float, parts: float
) -> Sampled:
    """The tolerance is one of `parts` parts of the standard deviation."""
    test = VarianceMean(equals=mean, variance=variance, tolerance=variance**0.5 / parts)
    promise = f"the comparisons have mean {float(mean):,.1f} and variance at most {variance:,.0f}"
    return sampled(label, promise, trial, test, cost=int(mean))


def mean_at_most(
    label: str, what: str, trial: Cost, bound: Number, *, share: float, cost: int
) -> Sampled:
    """Cutting the cost off at twice the bound can only lower its mean, so the bound still holds."""
    limit = 2 * float(bound)
    test = BoundedMean(at_most=bound, bounds=(0, limit), tolerance=share * bound)
    promise = f"the {what}, cut off at {limit:,.1f}, average at most {float(bound):,.1f}"
    return sampled(label, promise, lambda rng: min(trial(rng), limit), test, cost=cost)
