from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.sampling.reservoir import (
    reservoir_one,
    reservoir_sample,
    reservoir_with_replacement,
)

streams = st.lists(st.integers(0, 5) | st.none(), min_size=1)
sizes = st.integers(0, 8)
rngs = st.integers().map(Random)


@given(streams, rngs)
def test_one_item_comes_from_the_stream(stream, rng):
    assert reservoir_one(iter(stream), rng=rng) in stream


@given(streams, sizes, rngs)
def test_a_sample_uses_no_item_twice(stream, k, rng):
    sample = reservoir_sample(iter(stream), k, rng=rng)
    assert len(sample) == min(k, len(stream))
    assert Counter(sample) <= Counter(stream)


@given(st.lists(st.integers()), sizes, rngs)
def test_a_stream_of_at_most_k_items_is_kept_whole(stream, spare, rng):
    assert reservoir_sample(stream, len(stream) + spare, rng=rng) == stream


@given(st.integers(1, 30), sizes, st.integers())
def test_one_more_item_changes_at_most_one_slot(n, k, seed):
    before = reservoir_sample(range(k + n - 1), k, rng=Random(seed))
    after = reservoir_sample(range(k + n), k, rng=Random(seed))
    changed = [new for old, new in zip(before, after, strict=True) if old != new]
    assert changed in ([], [k + n - 1])


@given(streams, sizes, rngs)
def test_replacement_gives_k_items_however_short_the_stream(stream, k, rng):
    sample = reservoir_with_replacement(iter(stream), k, rng=rng)
    assert len(sample) == k
    assert set(sample) <= set(stream)


@given(st.integers(1, 50), st.integers())
def test_one_copy_is_the_one_item_algorithm(n, seed):
    expected = [reservoir_one(range(n), rng=Random(seed))]
    assert reservoir_with_replacement(range(n), 1, rng=Random(seed)) == expected


def test_long_streams_of_sorted_and_of_equal_items():
    assert len(set(reservoir_sample(range(10_000), 100, rng=Random(0)))) == 100
    assert reservoir_with_replacement([7] * 10_000, 3, rng=Random(0)) == [7, 7, 7]
    assert reservoir_one([7] * 10_000, rng=Random(0)) == 7


def test_an_empty_stream_has_no_item_to_give():
    with pytest.raises(ValueError, match="empty stream"):
        reservoir_one([], rng=Random(0))
    with pytest.raises(ValueError, match="empty stream"):
        reservoir_with_replacement([], 1, rng=Random(0))
    assert reservoir_with_replacement([], 0, rng=Random(0)) == []


@pytest.mark.parametrize("sample", [reservoir_sample, reservoir_with_replacement])
def test_a_negative_size_is_named(sample):
    with pytest.raises(ValueError, match="got -1"):
        sample([1, 2], -1, rng=Random(0))
