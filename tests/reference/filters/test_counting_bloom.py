from collections import Counter
from random import Random

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from whp_reference.filters.counting_bloom import CountingBloomFilter, SaturatingBloomFilter

keys = st.integers(0, 9)


class FilterMachine(RuleBasedStateMachine):
    """Both filters, with the same hash functions, against a list of the members."""

    @initialize(m=st.integers(1, 12), k=st.integers(1, 3), bits=st.integers(1, 3), seed=keys)
    def build(self, m, k, bits, seed):
        self.plain = CountingBloomFilter(m, k, rng=Random(seed))
        self.saturating = SaturatingBloomFilter(m, k, bits, rng=Random(seed))
        self.saturating.hashes = self.plain.hashes
        self.limit = 2**bits - 1
        self.members = []
        self.saturated = set()

    def true_counts(self):
        counts = Counter(h(key) for key in self.members for h in self.plain.hashes)
        return [counts[index] for index in range(len(self.plain.counters))]

    @rule(key=keys)
    def add(self, key):
        self.plain.add(key)
        self.saturating.add(key)
        self.members.append(key)
        self.saturated |= {i for i, count in enumerate(self.true_counts()) if count >= self.limit}

    @precondition(lambda self: self.members)
    @rule(position=keys)
    def delete_a_member(self, position):
        key = self.members.pop(position % len(self.members))
        self.plain.delete(key)
        self.saturating.delete(key)

    @rule(key=keys)
    def delete_a_key_reported_absent(self, key):
        for bloom in (self.plain, self.saturating):
            if key not in bloom:
                bloom.delete(key)

    @invariant()
    def has_no_false_negatives(self):
        assert all(key in self.plain and key in self.saturating for key in self.members)

    @invariant()
    def counts_the_members(self):
        counts = self.true_counts()
        assert self.plain.counters == counts
        assert self.saturating.counters == [
            self.limit if i in self.saturated else count for i, count in enumerate(counts)
        ]


TestFilters = FilterMachine.TestCase


@pytest.mark.parametrize("members", [range(10_000), ["same"] * 10_000])
def test_deleting_ten_thousand_members_empties_the_filter(members):
    bloom = CountingBloomFilter(1000, 3, rng=Random(0))
    for key in members:
        bloom.add(key)
    assert sum(bloom.counters) == 30_000
    for key in members:
        bloom.delete(key)
    assert bloom.counters == [0] * 1000
    assert members[0] not in bloom


def test_deleting_a_false_positive_loses_a_member():
    bloom = CountingBloomFilter(1, 1, rng=Random(0))
    bloom.add("member")
    bloom.delete("stranger")
    assert "member" not in bloom


def test_only_a_counter_without_a_limit_goes_negative():
    plain = CountingBloomFilter(2, 2, rng=Random(0))
    saturating = SaturatingBloomFilter(2, 2, 4, rng=Random(0))
    for bloom in (plain, saturating):
        bloom.hashes = [{"member": 0, "stranger": 0}.get, {"member": 1, "stranger": 0}.get]
        bloom.add("member")
        bloom.delete("stranger")
    assert (plain.counters, saturating.counters) == ([-1, 1], [0, 1])


@pytest.mark.parametrize(
    ("m", "k", "bits", "cause"),
    [(0, 1, 4, "got 0 and 1"), (8, 0, 4, "got 8 and 0"), (8, 1, 0, "bits.*got 0")],
)
def test_refuses_bad_sizes(m, k, bits, cause):
    with pytest.raises(ValueError, match=cause):
        SaturatingBloomFilter(m, k, bits, rng=Random(0))
