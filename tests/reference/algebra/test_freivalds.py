from fractions import Fraction
from itertools import chain, product
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.algebra.freivalds import freivalds, times

entries = st.integers(-3, 3) | st.integers() | st.builds(Fraction, st.integers(), st.integers(1, 9))


def squares(n):
    return st.lists(st.lists(entries, min_size=n, max_size=n), min_size=n, max_size=n)


pairs = st.integers(1, 3).flatmap(lambda n: st.tuples(squares(n), squares(n)))


class Scripted(Random):
    def __init__(self, bits):
        self.bits = iter(bits)

    def randrange(self, stop):
        assert stop == 2
        return next(self.bits)


def multiply(left, right):
    return (np.array(left, dtype=object) @ np.array(right, dtype=object)).tolist()


@given(pairs)
def test_times_agrees_with_numpy(pair):
    matrix, (vector, *_) = pair
    assert times(matrix, vector) == multiply(matrix, vector)


@given(pairs, st.integers(1, 4), st.integers())
def test_a_right_product_is_accepted(pair, rounds, seed):
    assert freivalds(*pair, multiply(*pair), rounds, rng=Random(seed))


@given(pairs, st.data())
def test_a_wrong_entry_is_caught_by_the_vectors_that_select_its_column(pair, data):
    c = multiply(*pair)
    row, column = (data.draw(st.integers(0, len(c) - 1)) for _ in range(2))
    c[row][column] += Fraction(1, 10**30)
    for x in product((0, 1), repeat=len(c)):
        assert freivalds(*pair, c, 1, rng=Scripted(x)) == (x[column] == 0)


def test_each_round_draws_a_fresh_vector_until_one_rejects():
    identity, wrong = [[1, 0], [0, 1]], [[2, -1], [0, 1]]
    vectors = [(1, 1), (0, 0), (1, 0)]
    assert freivalds(identity, identity, wrong, 2, rng=Scripted(chain(*vectors)))
    assert not freivalds(identity, identity, wrong, 99, rng=Scripted(chain(*vectors)))


def test_empty_matrices_multiply_to_an_empty_one():
    assert freivalds([], [], [], 1, rng=Random(0))


@pytest.mark.parametrize("rounds", [0, -1])
def test_too_few_rounds_are_named(rounds):
    with pytest.raises(ValueError, match=f"got {rounds}"):
        freivalds([[1]], [[1]], [[1]], rounds, rng=Random(0))


@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize("misshapen", [[], [[1, 2]], [[1, 2], [3]], [[1, 2, 3], [4, 5, 6]]])
def test_the_matrices_must_be_square_and_of_one_size(position, misshapen):
    matrices = [[[1, 0], [0, 1]]] * 3
    matrices[position] = misshapen
    with pytest.raises(ValueError, match="must all be"):
        freivalds(*matrices, 1, rng=Random(0))
