from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.ordering.quickselect import quickselect, quickselect_in_place

both = pytest.mark.parametrize("select", [quickselect, quickselect_in_place])
lists = st.lists(st.integers(-9, 9), min_size=1)


@given(lists, st.integers())
def test_agrees_with_sorted_and_leaves_the_input(items, seed):
    before, rng = list(items), Random(seed)
    assert [quickselect(items, k + 1, rng=rng) for k in range(len(items))] == sorted(before)
    assert items == before


@given(lists, st.integers())
def test_in_place_splits_the_array_at_the_answer(before, seed):
    for k, expected in enumerate(sorted(before), start=1):
        items = list(before)
        assert quickselect_in_place(items, k, rng=Random(seed)) == expected
        assert max(items[:k]) == expected == min(items[k - 1 :])
        assert sorted(items) == sorted(before)


@both
@pytest.mark.parametrize("k", [1, 5_000, 10_000])
def test_ten_thousand_sorted_keys(select, k):
    assert select(list(range(1, 10_001)), k, rng=Random(0)) == k


@both
def test_ten_thousand_equal_keys_take_one_round(select, logged):
    keys, log = logged([7] * 10_000)
    assert select(keys, 1, rng=Random(0)).value == 7
    assert len(log) == 2 * 9_999


@both
def test_no_pair_is_compared_twice(select, logged):
    keys, log = logged(range(200))
    select(keys, 100, rng=Random(0))
    assert set(Counter(map(frozenset, log)).values()) == {2}


@both
@pytest.mark.parametrize(
    ("items", "k"), [([], 1), ([5, 6], 0), ([5, 6], 3), ([5, 6], 1.5), ([5, 6], 2.0)]
)
def test_a_rank_that_does_not_exist(select, items, k):
    with pytest.raises(ValueError, match=f"got {k}"):
        select(items, k, rng=Random(0))
