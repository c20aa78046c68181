"""Counting comparisons from outside, and judging their mean."""

import math
from collections.abc import Callable, Iterable, Sequence
from random import Random
from typing import Any

from whp.claims.costs import Cost
from whp.errors import Violation
from whp.kinds.common.cases import Sampled, sampled
from whp.statistics import VarianceMean
from whp.statistics.base import Number

Log = list[tuple[int, int]]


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


def compares_every_pair(run: Callable[..., Any], values: Sequence[int], rng: Random) -> bool:
    made, most = comparisons(run, values, rng), math.comb(len(values), 2)
    if made > most:
        raise Violation("there were more comparisons than pairs", f"{made:g}, for {most} pairs")
    return made == most


def mean_comparisons(
    label: str, trial: Cost, mean: Number, variance: float, parts: float
) -> Sampled:
    """The tolerance is one of `parts` parts of the standard deviation."""
    test = VarianceMean(equals=mean, variance=variance, tolerance=variance**0.5 / parts)
    promise = f"the comparisons have mean {float(mean):,.1f} and variance at most {variance:,.0f}"
    return sampled(label, promise, trial, test, cost=int(mean))
