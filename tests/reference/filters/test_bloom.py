from math import nan
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from whp_reference.filters.bloom import BloomFilter, bloom_size

keys = st.integers(0, 20) | st.text("abé", max_size=2) | st.none()


class BloomAgainstASet(RuleBasedStateMachine):
    @initialize(m=st.integers(1, 40), k=st.integers(1, 4), seed=st.integers())
    def build(self, m, k, seed):
        self.filter = BloomFilter(m, k, rng=Random(seed))
        self.m = m
        self.members = set()
        self.probed = set()
        assert len(self.filter.hashes) == k

    def probes(self, key):
        return {h(key) for h in self.filter.hashes}

    @rule(key=keys)
    def add(self, key):
        self.filter.add(key)
        self.members.add(key)
        self.probed |= self.probes(key)

    @rule(key=keys)
    def query(self, key):
        assert (key in self.filter) == (self.probes(key) <= self.probed)

    @invariant()
    def members_are_found(self):
        assert all(key in self.filter for key in self.members)

    @invariant()
    def only_the_members_probes_are_set(self):
        assert self.filter.bits == [bit in self.probed for bit in range(self.m)]


TestBloomAgainstASet = BloomAgainstASet.TestCase


def test_an_empty_filter_holds_nothing_and_a_full_one_everything():
    bloom = BloomFilter(1, 3, rng=Random(0))
    assert "other" not in bloom
    bloom.add("key")
    assert "other" in bloom


def test_ten_thousand_sorted_keys_are_all_found():
    bloom = BloomFilter(*bloom_size(10_000, 0.1), rng=Random(0))
    for key in range(10_000):
        bloom.add(key)
    assert all(key in bloom for key in range(10_000))


def test_ten_thousand_equal_keys_set_the_bits_of_one():
    bloom = BloomFilter(1000, 3, rng=Random(0))
    for _ in range(10_000):
        bloom.add("key")
    assert 1 <= sum(bloom.bits) <= 3


@pytest.mark.parametrize(
    ("capacity", "error_rate", "size"),
    [(1000, 0.01, (9586, 7)), (10, 1e-6, (288, 20)), (1, 0.5, (2, 1)), (10, 0.999, (1, 1))],
)
def test_known_sizes(capacity, error_rate, size):
    assert bloom_size(capacity, error_rate) == size


@given(st.integers(1, 10**9), st.floats(0, 1, exclude_min=True, exclude_max=True))
def test_sizes_are_usable_and_grow_with_the_capacity(capacity, error_rate):
    m, k = bloom_size(capacity, error_rate)
    assert k >= 1
    assert 1 <= m <= bloom_size(capacity + 1, error_rate)[0]


@pytest.mark.parametrize(("m", "k"), [(0, 1), (1, 0), (-1, 2)])
def test_a_bad_size_is_named(m, k):
    with pytest.raises(ValueError, match=f"got {m} and {k}"):
        BloomFilter(m, k, rng=Random(0))


def test_a_bad_capacity_is_named():
    with pytest.raises(ValueError, match=r"capacity .* got 0"):
        bloom_size(0, 0.1)


@pytest.mark.parametrize("error_rate", [0, 1, -0.5, nan])
def test_a_bad_error_rate_is_named(error_rate):
    with pytest.raises(ValueError, match=f"error_rate .* got {error_rate}"):
        bloom_size(10, error_rate)
