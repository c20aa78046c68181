"""Quicksort: how many comparisons it makes."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial, reduce
from random import Random
from typing import Any

from whp.claims.costs import Cost, mean_at_most
from whp.claims.model import Claim
from whp.claims.ordering.costs import comparisons, mean_comparisons
from whp.claims.ordering.implementations import Algorithm, each_implementation, ties_go_above
from whp.claims.ordering.moments import median_of_three_mean, quicksort_mean, quicksort_variance
from whp.claims.ordering.quicksort import (
    FIRST_PIVOT,
    MEETS_ITSELF,
    NEVER_LAST,
    RANDOM_PIVOT,
    first_pivot,
    sorting_with,
)
from whp.errors import Violation
from whp.kinds.common.cases import Case, always, exact, sampled
from whp.statistics import Probability
from whp_reference.ordering.partition import compare
from whp_reference.ordering.quicksort import quicksort, quicksort_by, quicksort_median_of_three


def _mean_cases(
    keys: str, trial: Callable[[int], Cost], small: Sequence[int], median_of_three: bool = False
) -> Iterator[Case]:
    mean = median_of_three_mean if median_of_three else quicksort_mean
    for n in small:
        yield exact(f"{n} {keys}", f"the comparisons have mean {mean(n)}", trial(n), equals=mean(n))
    for n, parts in ((40, 2.5), (300, 1)):
        variance = quicksort_variance(n, median_of_three)
        yield mean_comparisons(f"{n} {keys}", trial(n), mean(n), variance, parts)


@each_implementation
def _comparisons(sort: Algorithm) -> Iterator[Case]:
    return _mean_cases("sorted keys", lambda n: partial(comparisons, sort, range(n)), (3, 6))


def _average_case(sort: Algorithm) -> Iterator[Case]:
    def trial(n: int) -> Cost:
        return lambda rng: comparisons(sort, rng.sample(range(n), n), rng)

    return _mean_cases("keys in random order", trial, (3, 6))


def _median_of_three(sort: Algorithm) -> Iterator[Case]:
    return _mean_cases(
        "sorted keys", lambda n: partial(comparisons, sort, range(n)), (3, 4, 5, 6), True
    )


@each_implementation
def _ties(sort: Algorithm) -> Iterator[Case]:
    def cost(n: int, values: int, rng: Random) -> float:
        made, most = comparisons(sort, [i % values for i in range(n)], rng), values * (n - 1)
        if made > most:
            raise Violation("there were more than u(n-1) comparisons", f"{made:,g}, not {most:,}")
        return made

    yield exact("5 equal keys", "there are 4 comparisons", partial(cost, 5, 1), equals=4)
    promise = f"the comparisons have mean at most {quicksort_mean(5)}"
    yield exact("5 keys, 4 values", promise, partial(cost, 5, 4), at_most=quicksort_mean(5))
    promise, trial = "there are at most 3(n-1) comparisons", partial(cost, 300, 3)
    yield always("300 keys, 3 values", promise, trial, tolerance=0.4, cost=900)
    label, trial = "60 keys, 30 values", partial(cost, 60, 30)
    yield mean_at_most(label, "comparisons", trial, quicksort_mean(60), share=0.1, cost=300)


@each_implementation
def _tail(sort: Algorithm) -> Iterator[Case]:
    def reaches(n: int, t: Fraction) -> tuple[str, str, Callable[[Random], bool]]:
        far = t * quicksort_mean(n)
        promise = f"{float(far):,.1f} comparisons or more have probability at most {1 / t}"
        return (
            f"{n} sorted keys, t={t}",
            promise,
            lambda rng: comparisons(sort, range(n), rng) >= far,
        )

    yield exact(*reaches(5, Fraction(4, 3)), at_most=Fraction(3, 4))
    yield sampled(*reaches(100, Fraction(4)), Probability(at_most=1 / 4, tolerance=0.05), cost=650)


def _balanced(sort_by: Algorithm) -> Iterator[Case]:
    def trial(n: int, alpha: Fraction, most: float, rng: Random) -> None:
        def rule(part: Sequence[Any]) -> int:
            """One of the two most lopsided pivots allowed. The parts of sorted keys are sorted."""
            below = math.floor(alpha * len(part))
            return below if alpha == 0.5 or rng.randrange(2) else len(part) - 1 - below

        made = comparisons(lambda keys, rng: sort_by(keys, rule), range(n), rng)
        if made > most:
            raise Violation("there were too many comparisons", f"{made:,g}, not {most:,.0f}")

    for n, alpha, tolerance in (
        (16, Fraction(1, 2), None),
        (200, Fraction(3, 4), 0.4),
        (1_024, Fraction(1, 2), None),
    ):
        most = n * math.log(n, 1 / alpha)
        label, promise = f"{n:,} keys, alpha={alpha}", f"at most {most:,.0f} comparisons"
        yield always(
            label, promise, partial(trial, n, alpha, most), tolerance=tolerance, cost=8 * n
        )


def _least_of_three(items: list[Any], *, rng: Random) -> list[Any]:
    def pivot_index(part: Sequence[Any]) -> int:
        if len(part) < 3:
            return 0
        three = rng.sample(range(len(part)), 3)
        return reduce(lambda i, j: i if compare(part[i], part[j]) <= 0 else j, three)

    return quicksort_by(items, pivot_index)


CLAIMS = [
    Claim(
        "quicksort.comparisons",
        "with random pivots, any n distinct keys take 2(n+1)Hₙ - 4n ≤ 2n ln n comparisons expected",
        RANDOM_PIVOT,
        _comparisons,
        mutants={**FIRST_PIVOT, **NEVER_LAST, **MEETS_ITSELF},
    ),
    Claim(
        "quicksort.average-case",
        "with the first pivot, the n! orders take 2(n+1)Hₙ - 4n comparisons on average",
        first_pivot,
        _average_case,
        mutants=MEETS_ITSELF,
    ),
    Claim(
        "quicksort.ties",
        "repeated keys cost no more on average, and u different values at most u(n-1) comparisons",
        RANDOM_PIVOT,
        _ties,
        mutants={"sends the items that equal the pivot to one side": sorting_with(ties_go_above)},
    ),
    Claim(
        "quicksort.tail",
        "with random pivots, t times the expected cost is reached with probability at most 1/t",
        RANDOM_PIVOT,
        _tail,
        mutants=FIRST_PIVOT,
    ),
    Claim(
        "quicksort.balanced",
        "pivots that leave at most a share α on each side take at most n log_{1/α} n comparisons",
        quicksort_by,
        _balanced,
        mutants={
            "partitions around the first item, not the chosen one": lambda items, rule: (
                quicksort_by(items, lambda part: 0)
            )
        },
    ),
    Claim(
        "quicksort.median-of-three",
        "a median of three takes (n+1)(12Hₙ/7 - 117/49) + 22/21 comparisons expected, for n ≥ 6",
        quicksort_median_of_three,
        _median_of_three,
        mutants={
            "takes the least of the three as the pivot": _least_of_three,
            "takes one random item as the pivot": quicksort,
        },
    ),
]
