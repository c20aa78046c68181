from fractions import Fraction
from math import inf, nan, nextafter
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.sampling.weighted_pick import weighted_pick


class Fixed(Random):
    def __init__(self, point):
        self.point = point

    def random(self):
        return self.point


def pick(weights, point):
    return weighted_pick(range(len(weights)), weights, rng=Fixed(point))


@given(st.lists(st.integers(0, 5), min_size=1).filter(any))
def test_agrees_with_a_list_that_repeats_each_item_by_its_weight(weights):
    repeated = [index for index, weight in enumerate(weights) for _ in range(weight)]
    assert [pick(weights, Fraction(j, len(repeated))) for j in range(len(repeated))] == repeated


@pytest.mark.parametrize("weight", [1, 0.1, 5e-324, 1e308, 10**30, Fraction(1, 3)])
def test_the_ends_of_each_interval_at_any_scale_avoid_zero_weights(weight):
    points = [0.0, nextafter(0.5, 0), 0.5, nextafter(1, 0)]
    assert [pick([0, weight, 0.0, weight, 0], point) for point in points] == [1, 1, 3, 3]


def test_fixed_width_integers_do_not_overflow():
    weights = np.array([10_001, 20_000, 30_000])
    assert [pick(weights, point) for point in (0.1, 0.3, 0.7)] == [0, 1, 2]


def test_a_tiny_weight_keeps_its_interval():
    assert pick([1.0, 1e-17, 1.0], 0.5) == 1


@pytest.mark.parametrize(
    ("items", "weights", "message"),
    [
        ("ab", [1], "got 1 for 2 items"),
        ("ab", [2, -1], "got -1"),
        ("ab", [1, inf], "got inf"),
        ("ab", [1, nan], "got nan"),
        ("ab", [0, 0.0], "none of the 2 weights"),
        ("", [], "none of the 0 weights"),
    ],
)
def test_bad_weights(items, weights, message):
    with pytest.raises(ValueError, match=message):
        weighted_pick(items, weights, rng=Random(0))
