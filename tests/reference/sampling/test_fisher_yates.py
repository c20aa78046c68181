from itertools import permutations, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.sampling.fisher_yates import fisher_yates


class Scripted(Random):
    def __init__(self, draws):
        self.draws = list(draws)

    def randint(self, low, high):
        draw = self.draws.pop()
        assert low <= draw <= high
        return draw


def shuffled(items, rng):
    items = list(items)
    fisher_yates(items, rng=rng)
    return items


@given(st.lists(st.integers(0, 5)), st.integers())
def test_it_keeps_every_item_with_its_multiplicity(items, seed):
    assert sorted(shuffled(items, Random(seed))) == sorted(items)


@pytest.mark.parametrize("n", range(6))
def test_each_order_comes_from_one_sequence_of_draws(n):
    scripts = product(*(range(last + 1) for last in range(1, n)))
    orders = [tuple(shuffled(range(n), Scripted(script))) for script in scripts]
    assert sorted(orders) == list(permutations(range(n)))


@pytest.mark.parametrize("n", [0, 1, 2, 10_000])
def test_it_agrees_with_the_standard_library_draw_for_draw(n):
    expected = list(range(n))
    Random(n).shuffle(expected)
    assert shuffled(range(n), Random(n)) == expected


def test_it_shuffles_any_mutable_sequence_in_place():
    letters = bytearray(b"abc")
    fisher_yates(letters, rng=Scripted([0, 0]))
    assert letters == b"bca"
