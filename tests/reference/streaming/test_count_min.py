from collections import Counter
from math import nan
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from whp_reference.hashing.carter_wegman import MERSENNE_61
from whp_reference.streaming.count_min import CountMin, CountMinRow, count_min_size

keys = st.integers(0, 16)
counts = st.integers(0, 10**20)


class CountMinAgainstACounter(RuleBasedStateMachine):
    @initialize(
        width=st.integers(1, 8),
        depth=st.integers(1, 4),
        prime=st.sampled_from([17, MERSENNE_61]),
        seed=st.integers(),
    )
    def build(self, width, depth, prime, seed):
        self.sketch = CountMin(width, depth, prime, rng=Random(seed))
        self.truth = Counter()
        assert [len(row.counters) for row in self.sketch.rows] == [width] * depth

    @rule(key=keys, count=counts)
    def add(self, key, count):
        self.sketch.add(key, count)
        self.truth[key] += count

    @rule(key=keys)
    def add_one(self, key):
        self.sketch.add(key)
        self.truth[key] += 1

    @rule(key=st.sampled_from([-1, MERSENNE_61]))
    def refuse_a_key_out_of_range(self, key):
        with pytest.raises(ValueError, match=f"key .* got {key}"):
            self.sketch.add(key)
        with pytest.raises(ValueError, match=f"key .* got {key}"):
            self.sketch.estimate(key)

    @rule(key=keys)
    def refuse_a_negative_count(self, key):
        with pytest.raises(ValueError, match=r"count .* got -1"):
            self.sketch.add(key, -1)

    @rule(key=keys)
    def estimate(self, key):
        assert self.sketch.estimate(key) == min(
            sum(count for other, count in self.truth.items() if row.hash(other) == row.hash(key))
            for row in self.sketch.rows
        )

    @invariant()
    def no_estimate_is_too_low(self):
        assert all(self.sketch.estimate(key) >= count for key, count in self.truth.items())

    @invariant()
    def each_row_holds_the_whole_stream(self):
        assert all(sum(row.counters) == self.truth.total() for row in self.sketch.rows)


TestCountMinAgainstACounter = CountMinAgainstACounter.TestCase


@given(st.lists(keys), st.integers())
def test_a_row_as_wide_as_the_prime_is_exact(stream, seed):
    row = CountMinRow(17, 17, rng=Random(seed))
    for key in stream:
        row.add(key)
    assert [row.estimate(key) for key in range(17)] == [stream.count(key) for key in range(17)]


def test_ten_thousand_equal_keys_are_counted_exactly():
    sketch = CountMin(20, 3, rng=Random(0))
    for _ in range(10_000):
        sketch.add(7)
    assert sketch.estimate(7) == 10_000


def test_ten_thousand_sorted_keys_are_all_counted():
    sketch = CountMin(20_000, 2, rng=Random(0))
    for key in range(10_000):
        sketch.add(key)
    assert all(sketch.estimate(key) >= 1 for key in range(10_000))


@pytest.mark.parametrize(
    ("epsilon", "delta", "size"),
    [(0.01, 0.001, (200, 10)), (0.5, 0.25, (4, 2)), (0.3, 0.24, (7, 3)), (0.999, 0.999, (3, 1))],
)
def test_known_sizes(epsilon, delta, size):
    assert count_min_size(epsilon, delta) == size


@pytest.mark.parametrize(("epsilon", "delta"), [(0, 0.5), (1, 0.5), (0.5, 0), (0.5, 1), (nan, 0.5)])
def test_a_bad_guarantee_is_named(epsilon, delta):
    with pytest.raises(ValueError, match=f"got {epsilon} and {delta}"):
        count_min_size(epsilon, delta)


@pytest.mark.parametrize(("width", "depth", "name"), [(0, 1, "width"), (1, 0, "depth")])
def test_a_bad_size_is_named(width, depth, name):
    with pytest.raises(ValueError, match=f"{name} .* got 0"):
        CountMin(width, depth, rng=Random(0))
