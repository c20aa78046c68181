"""The variances on which the sampled means rest, against the exact laws of the reference."""

from functools import partial

import pytest

from whp.claims.ordering.costs import comparisons
from whp.claims.ordering.moments import quickselect_variance, quicksort_variance
from whp.exact import explore
from whp_reference.ordering.quickselect import quickselect
from whp_reference.ordering.quicksort import (
    quicksort,
    quicksort_median_of_three,
    quicksort_shuffle_first,
)


def exact_variance(run, n):
    law = explore(partial(comparisons, run, range(n)))
    mean = sum(cost * mass for cost, mass in law.items())
    return pytest.approx(sum((cost - mean) ** 2 * mass for cost, mass in law.items()))


@pytest.mark.parametrize("sort", [quicksort, quicksort_shuffle_first, quicksort_median_of_three])
@pytest.mark.parametrize("n", [2, 3, 6])
def test_the_variance_of_quicksort(sort, n):
    assert quicksort_variance(n, sort is quicksort_median_of_three) == exact_variance(sort, n)


@pytest.mark.parametrize(("n", "k"), [(1, 1), (5, 3), (7, 1), (7, 5)])
def test_the_variance_of_quickselect(n, k):
    assert quickselect_variance(n, k) == exact_variance(partial(quickselect, k=k), n)
