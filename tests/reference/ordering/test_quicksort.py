import sys
from collections import Counter
from itertools import permutations
from math import log2
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.ordering.quicksort import (
    quicksort,
    quicksort_by,
    quicksort_first_pivot,
    quicksort_in_place,
    quicksort_median_of_three,
    quicksort_shuffle_first,
)


def in_place(items, *, rng):
    items = list(items)
    quicksort_in_place(items, rng=rng)
    return items


def first_pivot(items, *, rng):
    return quicksort_first_pivot(items)


RANDOM_PIVOT = [quicksort, in_place, quicksort_shuffle_first]
RANDOMIZED = [*RANDOM_PIVOT, quicksort_median_of_three]


@pytest.mark.parametrize("sort", [*RANDOMIZED, first_pivot])
@given(items=st.lists(st.integers(-9, 9)) | st.lists(st.text(max_size=2)), seed=st.integers())
def test_agrees_with_sorted_and_leaves_the_input(sort, items, seed):
    before = list(items)
    assert sort(items, rng=Random(seed)) == sorted(before)
    assert items == before


@pytest.mark.parametrize("sort", RANDOMIZED)
def test_ten_thousand_sorted_keys(sort):
    assert sort(range(10_000), rng=Random(0)) == list(range(10_000))


@pytest.mark.parametrize("sort", [*RANDOMIZED, first_pivot])
def test_ten_thousand_equal_keys_take_one_round_and_none_is_lost(sort, logged):
    keys, log = logged([7] * 10_000)
    assert Counter(sort(keys, rng=Random(0))) == Counter(keys)
    to_choose_the_pivot = 2 if sort is quicksort_median_of_three else 0
    assert len(log) == 2 * (9_999 + to_choose_the_pivot)


def test_first_pivot_goes_deeper_than_the_call_stack_could():
    items = list(range(sys.getrecursionlimit() + 1))
    assert quicksort_first_pivot(items) == items


@pytest.mark.parametrize("sort", [*RANDOM_PIVOT, first_pivot])
def test_no_pair_is_compared_twice(sort, logged):
    keys, log = logged(Random(0).sample(range(200), 200))
    sort(keys, rng=Random(1))
    assert set(Counter(map(frozenset, log)).values()) == {2}


@pytest.mark.parametrize("values", [range(40), range(40, 0, -1)])
def test_first_pivot_compares_every_pair_of_monotone_input(values, logged):
    keys, log = logged(values)
    quicksort_first_pivot(keys)
    assert len(log) == 40 * 39


@pytest.mark.parametrize("values", list(permutations(range(3))))
def test_median_of_three_partitions_around_the_median(values, logged):
    keys, log = logged(values)
    quicksort_median_of_three(keys, rng=Random(0))
    assert len(log) in (2 * 4, 2 * 5)
    assert all(1 in pair for pair in log[-4:])


def test_the_median_as_pivot_takes_at_most_n_log_n(logged):
    keys, log = logged(range(500))
    assert quicksort_by(keys, lambda part: len(part) // 2) == keys
    assert len(log) / 2 <= 500 * log2(500)
