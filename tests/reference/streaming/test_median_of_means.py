from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.median_of_means import (
    MinHashMedian,
    MorrisMedian,
    min_hash_median_size,
    morris_median_size,
)


@given(st.integers(1, 4), st.integers(1, 6), st.integers(0, 30), st.integers())
def test_the_estimate_is_the_lower_median_of_the_groups(q, g, n, seed):
    counter, distinct = MorrisMedian(q, g, rng=Random(seed)), MinHashMedian(q, g, rng=Random(seed))
    for key in range(n):
        counter.increment()
        distinct.add(key)
    for sketch in (counter, distinct):
        assert [len(group.copies) for group in sketch.groups] == [q] * g
        estimates = sorted(group.estimate() for group in sketch.groups)
        assert sketch.estimate() == estimates[(g - 1) // 2]
        assert all((estimate > 0) == (n > 0) for estimate in estimates)


def test_ten_thousand_equal_keys_count_as_one():
    sketch = MinHashMedian(2, 3, rng=Random(0))
    sketch.add("key")
    once = sketch.estimate()
    for _ in range(10_000):
        sketch.add("key")
    assert sketch.estimate() == once


def test_sizes():
    assert morris_median_size(0.1, 0.01) == (200, 37)  # 8 ln 100 = 36.8
    assert min_hash_median_size(0.5, 0.99) == (64, 1)


@pytest.mark.parametrize("size", [morris_median_size, min_hash_median_size])
@pytest.mark.parametrize("bad", [0, 1, -0.5, float("nan")])
def test_bad_targets(size, bad):
    with pytest.raises(ValueError, match=f"got {bad} and 0.5"):
        size(bad, 0.5)
    with pytest.raises(ValueError, match=f"got 0.5 and {bad}"):
        size(0.5, bad)


@pytest.mark.parametrize("sketch", [MorrisMedian, MinHashMedian])
def test_bad_sizes(sketch):
    with pytest.raises(ValueError, match="q must be at least 1, got 0"):
        sketch(0, 1, rng=Random(0))
    with pytest.raises(ValueError, match="g must be at least 1, got 0"):
        sketch(1, 0, rng=Random(0))
