from fractions import Fraction
from itertools import cycle
from math import nan
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.streaming.morris import Morris, MorrisBase, MorrisMean

COUNTERS = {
    "plain": Morris,
    "base": lambda rng: MorrisBase(Fraction(1, 3), rng=rng),
    "mean": lambda rng: MorrisMean(3, rng=rng),
}


class Repeating(Random):
    def __init__(self, draws):
        self.draws = cycle(draws)

    def random(self):
        return next(self.draws)


def estimates(counter, n):
    """The estimate after 0, 1, ..., n increments."""
    seen = [counter.estimate()]
    for _ in range(n):
        counter.increment()
        seen.append(counter.estimate())
    return seen


@pytest.mark.parametrize("name", COUNTERS)
@given(seed=st.integers())
def test_it_is_exact_up_to_one_and_never_falls(name, seed):
    seen = estimates(COUNTERS[name](rng=Random(seed)), 20)
    assert seen[:2] == [0, 1]
    assert seen == sorted(seen)


@pytest.mark.parametrize(("draw", "last"), [(0.5, 1), (0.49, 3), (0.25, 3), (0.24, 7), (0, 1023)])
def test_it_climbs_while_the_draw_is_below_two_to_the_minus_x(draw, last):
    assert estimates(Morris(rng=Repeating([draw])), 10)[-1] == last


def test_a_step_in_another_base_adds_the_inverse_of_its_probability():
    counter = MorrisBase(Fraction(1, 2), rng=Repeating([0.4]))
    assert estimates(counter, 4) == [0, 1, Fraction(5, 2), Fraction(19, 4), Fraction(19, 4)]


@given(st.integers())
def test_base_two_and_a_single_copy_are_the_plain_counter(seed):
    plain = estimates(Morris(rng=Random(seed)), 50)
    assert estimates(MorrisBase(1, rng=Random(seed)), 50) == plain
    assert estimates(MorrisMean(1, rng=Random(seed)), 50) == plain


def test_each_copy_tosses_its_own_coin_and_the_mean_is_exact():
    counter = MorrisMean(3, rng=Repeating([0, 0.9, 0.9]))
    assert estimates(counter, 2) == [0, 1, Fraction(3 + 1 + 1, 3)]


def test_ten_thousand_increments_pass_through_each_power_of_two_in_turn():
    counter = Morris(rng=Random(0))
    seen = set(estimates(counter, 10_000))
    assert seen == {2**x - 1 for x in range(counter.x + 1)}


@pytest.mark.parametrize("a", [0, -1, nan])
def test_a_bad_base_is_named(a):
    with pytest.raises(ValueError, match=f"got {a}"):
        MorrisBase(a, rng=Random(0))


@pytest.mark.parametrize("q", [0, -1])
def test_too_few_copies_are_named(q):
    with pytest.raises(ValueError, match=f"got {q}"):
        MorrisMean(q, rng=Random(0))
