from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.frequency_moments import FrequencyMoments


def first_moments(stream):
    moments = FrequencyMoments()
    for key in stream:
        moments.add(key)
    return [moments.moment(k) for k in range(4)]


def test_the_worked_example():
    stream = [2, 5, 6, 7, 8, 2, 1, 2, 7, 5, 5, 4, 2, 8, 8, 9, 5, 6, 4, 4, 2, 5, 5]
    assert first_moments(stream)[:3] == [8, 23, 89]


@given(st.lists(st.integers(0, 4) | st.sampled_from("ab"), max_size=12))
def test_a_moment_counts_the_tuples_of_equal_items(stream):
    tuples = [sum(len(set(items)) == 1 for items in product(stream, repeat=k)) for k in (1, 2, 3)]
    assert first_moments(stream) == [len(set(stream)), *tuples]


def test_no_keys_and_ten_thousand_sorted_or_equal_ones():
    assert first_moments([]) == [0] * 4
    assert first_moments(range(10_000)) == [10_000] * 4
    assert first_moments([7] * 10_000) == [1, 10**4, 10**8, 10**12]


def test_a_negative_order():
    with pytest.raises(ValueError, match="got -1"):
        FrequencyMoments().moment(-1)
