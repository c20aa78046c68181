"""Expected costs, for any topic: harmonic numbers, and the case for a bound on a mean."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from random import Random

from whp.kinds.common.cases import Sampled, sampled
from whp.statistics import BoundedMean
from whp.statistics.base import Number

Cost = Callable[[Random], float]


@cache
def harmonic(n: int) -> Fraction:
    return sum((Fraction(1, d) for d in range(1, n + 1)), Fraction(0))


def mean_at_most(
    label: str, what: str, trial: Cost, bound: Number, *, share: float, cost: int
) -> Sampled:
    """Cutting the cost off at twice the bound can only lower its mean, so the bound still holds."""
    limit = 2 * float(bound)
    test = BoundedMean(at_most=bound, bounds=(0, limit), tolerance=share * bound)
    promise = f"the {what}, cut off at {limit:,.1f}, average at most {float(bound):,.1f}"
    return sampled(label, promise, lambda rng: min(trial(rng), limit), test, cost=cost)
