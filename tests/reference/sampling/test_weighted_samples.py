from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.sampling.successive_sampling import successive_sample
from whp_reference.sampling.systematic_sampling import systematic_sample

both = pytest.mark.parametrize("sample", [successive_sample, systematic_sample])


class Constant(Random):
    def __init__(self, draw):
        self.draw = draw

    def random(self):
        return self.draw


@both
@given(st.lists(st.integers(0, 4), max_size=8), st.integers(0, 11), st.data())
def test_it_takes_k_distinct_items_of_positive_weight_at_any_real(sample, weights, step, data):
    weights = [*weights, 1]
    given, k = list(weights), data.draw(st.integers(0, sum(weights) // max(weights)))
    taken = sample(range(len(weights)), given, k, rng=Constant(Fraction(step, 12)))
    assert len(taken) == len(set(taken)) == k
    assert all(weights[item] for item in taken)
    assert given == weights


@both
@pytest.mark.parametrize(
    ("weights", "k"), [([1, 0], 2), ([1, 1], -1), ([1], 1), ([2, -1], 1), ([1, float("nan")], 1)]
)
def test_bad_arguments_are_refused(sample, weights, k):
    with pytest.raises(ValueError, match=r"weight"):
        sample("ab", weights, k, rng=Random(0))


def test_systematic_sampling_refuses_a_probability_above_one():
    with pytest.raises(ValueError, match="total weight over the largest, got 2"):
        systematic_sample("abc", [1, 1, 3], 2, rng=Random(0))


def test_systematic_sampling_never_takes_neighbours_of_four_equal_weights():
    samples = {
        "".join(systematic_sample("abcd", [1] * 4, 2, rng=Constant(u / 8))) for u in range(8)
    }
    assert samples == {"ac", "bd"}
