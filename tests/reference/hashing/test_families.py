"""The random families: which draws they make, and what they compute from them."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.hashing.carter_wegman import MERSENNE_61, CarterWegman
from whp_reference.hashing.dot_product_hash import DotProductHash
from whp_reference.hashing.multiplicative_hash import MultiplicativeHash
from whp_reference.hashing.random_function import RandomFunction

modular = pytest.mark.parametrize("family", [CarterWegman, MultiplicativeHash])


class Scripted:
    def __init__(self, *draws):
        self.draws = iter(draws)
        self.ranges = []

    def randrange(self, *bounds):
        self.ranges.append(range(*bounds))
        return next(self.draws)


def test_carter_wegman_known_answer():
    rng = Scripted(3, 4)
    assert CarterWegman(6, 17, rng=rng)(8) == 5  # 28 is 11 modulo 17
    assert rng.ranges == [range(1, 17), range(17)]


def test_multiplicative_known_answer():
    rng = Scripted(3)
    assert MultiplicativeHash(6, 17, rng=rng)(8) == 1  # 24 is 7 modulo 17
    assert rng.ranges == [range(1, 17)]


def test_dot_product_known_answer():
    rng = Scripted(2, 0, 5)
    assert DotProductHash(3, 7, rng=rng)((3, 6, 4)) == 5  # 6 + 0 + 20
    assert rng.ranges == [range(7)] * 3


def test_the_empty_key_has_dot_product_zero():
    assert DotProductHash(0, 2, rng=Random(0))(()) == 0


def test_a_random_function_draws_once_for_each_distinct_key():
    rng = Scripted(0, 4, 2)
    h = RandomFunction(5, rng=rng)
    assert [h(key) for key in ["a", 7, "a", (1, 2), 7]] == [0, 4, 0, 2, 4]
    assert rng.ranges == [range(5)] * 3


@modular
@given(prime=st.sampled_from([2, 3, 17, 101]), seed=st.integers())
def test_as_many_buckets_as_the_prime_give_a_permutation(family, prime, seed):
    h = family(prime, prime, rng=Random(seed))
    assert sorted(map(h, range(prime))) == list(range(prime))


@modular
def test_the_default_prime_takes_its_largest_key(family):
    assert family(10, rng=Random(0))(MERSENNE_61 - 1) in range(10)


@modular
@pytest.mark.parametrize("key", [-1, 17])
def test_refuses_a_key_outside_the_field(family, key):
    with pytest.raises(ValueError, match=f"got {key}"):
        family(6, 17, rng=Random(0))(key)


@pytest.mark.parametrize("family", [CarterWegman, MultiplicativeHash, RandomFunction])
def test_refuses_no_buckets(family):
    with pytest.raises(ValueError, match="buckets must be at least 1, got 0"):
        family(0, rng=Random(0))


@pytest.mark.parametrize("family", [CarterWegman, MultiplicativeHash, DotProductHash])
def test_refuses_a_prime_below_two(family):
    with pytest.raises(ValueError, match="prime must be at least 2, got 1"):
        family(3, 1, rng=Random(0))


def test_dot_product_refuses_a_negative_length():
    with pytest.raises(ValueError, match="got -1"):
        DotProductHash(-1, 7, rng=Random(0))


@pytest.mark.parametrize(
    ("key", "cause"),
    [((1,), "2 digits"), ((1, 2, 3), "2 digits"), ((0, 7), "must be in"), ((-1, 0), "must be in")],
)
def test_dot_product_refuses_a_malformed_key(key, cause):
    with pytest.raises(ValueError, match=cause):
        DotProductHash(2, 7, rng=Random(0))(key)
