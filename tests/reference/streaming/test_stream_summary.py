from fractions import Fraction
from statistics import mean, pvariance

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.stream_summary import StreamSummary

NUMBERS = st.integers() | st.fractions() | st.floats(allow_nan=False, allow_infinity=False)


def summarize(stream):
    summary = StreamSummary()
    for item in stream:
        summary.add(item)
    return summary


@given(st.lists(NUMBERS, min_size=1, max_size=12))
def test_every_prefix_agrees_with_the_statistics_module(stream):
    summary, seen = StreamSummary(), []
    for item in stream:
        summary.add(item)
        seen.append(Fraction(item))
        assert (summary.length, summary.sum) == (len(seen), sum(seen))
        assert (summary.mean(), summary.variance()) == (mean(seen), pvariance(seen))


def test_large_floats_do_not_cancel():
    low, high = 1e9, 1e9 + 1
    assert (low**2 + high**2) / 2 - ((low + high) / 2) ** 2 == 0
    assert summarize([low, high]).variance() == Fraction(1, 4)


def test_ten_thousand_sorted_or_equal_items():
    assert summarize(range(10_000)).variance() == Fraction(10_000**2 - 1, 12)
    assert summarize([0.1] * 10_000).variance() == 0


@pytest.mark.parametrize("query", [StreamSummary.mean, StreamSummary.variance])
def test_an_empty_stream_has_no_mean_or_variance(query):
    with pytest.raises(ValueError, match="at least 1 item"):
        query(StreamSummary())


@pytest.mark.parametrize("item", [float("nan"), float("inf"), float("-inf")])
def test_an_item_that_is_not_finite_changes_nothing(item):
    summary = summarize([1, 2])
    with pytest.raises(ValueError, match=f"finite, got {item}"):
        summary.add(item)
    assert vars(summary) == vars(summarize([1, 2]))


def test_fixed_width_integers_do_not_overflow():
    summary = StreamSummary()
    for item in np.array([0, 2**40]):
        summary.add(item)
    assert summary.variance() == 2**78
