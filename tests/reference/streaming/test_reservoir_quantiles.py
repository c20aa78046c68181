from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.reservoir_quantiles import ReservoirQuantiles


@given(st.lists(st.integers(-3, 3), min_size=1, max_size=20), st.integers(0, 16))
def test_a_short_stream_is_answered_exactly(stream, sixteenths):
    q = sixteenths / 16
    least = min(x for x in stream if sum(y <= x for y in stream) >= q * len(stream))
    assert ReservoirQuantiles(iter(stream), 0.1, 0.01, rng=Random(0)).quantile(q) == least


def test_memory_does_not_grow_with_the_stream():
    assert len(ReservoirQuantiles(range(5_000), 0.1, 0.01, rng=Random(0)).sample) == 265


@pytest.mark.parametrize(
    ("stream", "epsilon", "delta", "q", "cause"),
    [
        ([1], 0, 0.1, 0.5, "got 0 and 0.1"),
        ([1], 0.1, 1, 0.5, "got 0.1 and 1"),
        ([1], 0.1, 0.1, 1.5, "got 1.5"),
        ([], 0.1, 0.1, 0.5, "empty stream"),
    ],
)
def test_bad_arguments_are_refused(stream, epsilon, delta, q, cause):
    with pytest.raises(ValueError, match=cause):
        ReservoirQuantiles(stream, epsilon, delta, rng=Random(0)).quantile(q)
