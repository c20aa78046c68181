from fractions import Fraction
from random import Random

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from whp_reference.ordering.skip_list import SkipList

keys = st.integers(-6, 6)


def level_of(skip_list, level):
    tower = skip_list.head
    while (tower := tower.right[level]) is not None:
        yield tower


class AgainstASet(RuleBasedStateMachine):
    @initialize(p=st.sampled_from([0.1, 0.5, Fraction(4, 5)]), seed=st.integers())
    def start(self, p, seed):
        self.skip_list = SkipList(p, rng=Random(seed))
        self.model = set()

    @rule(key=keys)
    def insert(self, key):
        self.skip_list.insert(key)
        self.model.add(key)

    @rule(key=keys)
    def delete(self, key):
        self.skip_list.delete(key)
        self.model.discard(key)

    @invariant()
    def answers_agree(self):
        assert list(self.skip_list) == sorted(self.model)
        for query in range(-7, 8):
            expected = max((key for key in self.model if key <= query), default=None)
            assert self.skip_list.predecessor(query) == expected

    @invariant()
    def the_heights_fix_the_levels(self):
        towers = list(level_of(self.skip_list, 0))
        levels = max((len(tower.right) for tower in towers), default=1)
        assert len(self.skip_list.head.right) == levels
        for level in range(levels):
            expected = [tower for tower in towers if len(tower.right) > level]
            assert list(level_of(self.skip_list, level)) == expected


TestAgainstASet = AgainstASet.TestCase


@pytest.mark.parametrize("values", [range(10_000), [7] * 10_000], ids=["sorted", "equal"])
def test_ten_thousand_keys(values):
    skip_list = SkipList(rng=Random(0))
    for value in values:
        skip_list.insert(value)
    assert list(skip_list) == sorted(set(values))


def test_a_search_moves_onto_the_keys_that_no_later_key_overtops(logged):
    stored, log = logged(range(100))
    skip_list = SkipList(rng=Random(0))
    for key in stored:
        skip_list.insert(key)
    heights = [len(tower.right) for tower in level_of(skip_list, 0)]
    for i, key in enumerate(stored):
        log.clear()
        assert skip_list.predecessor(key) is key
        passed = [other for query, other in log if not query < other]
        assert passed == [j for j in range(i + 1) if heights[j] == max(heights[j : i + 1])]


@pytest.mark.parametrize("p", [0, 1, -0.5, float("nan")])
def test_p_outside_the_open_interval(p):
    with pytest.raises(ValueError, match=f"got {p}"):
        SkipList(p, rng=Random(0))
