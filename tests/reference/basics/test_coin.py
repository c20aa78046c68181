from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from whp_reference.basics.coin import coin

LARGEST_DRAW = 1 - 2**-53


class Constant(Random):
    def __init__(self, draw):
        self.draw = draw

    def random(self):
        return self.draw


@given(st.integers(1, 50), st.data())
def test_it_comes_up_on_numerator_of_denominator_equal_steps(denominator, data):
    numerator = data.draw(st.integers(0, denominator))
    draws = [Fraction(step, denominator) for step in range(denominator)]
    assert sum(coin(numerator, denominator, rng=Constant(draw)) for draw in draws) == numerator


@pytest.mark.parametrize("draw", [0.0, 0.5, LARGEST_DRAW])
@given(st.integers(1, 2**53) | st.floats(1e-300, 1e300))
def test_zero_never_comes_up_and_one_always_does(draw, denominator):
    assert not coin(0, denominator, rng=Constant(draw))
    assert coin(denominator, denominator, rng=Constant(draw))


def test_the_quotient_is_not_rounded():
    rounded_down = Fraction(1 / 3)
    assert coin(1, 3, rng=Constant(rounded_down))
    assert not coin(1, 3, rng=Constant(Fraction(1, 3)))


def test_it_takes_one_draw():
    used, twin = Random(0), Random(0)
    coin(1, 2**100, rng=used)
    twin.random()
    assert used.getstate() == twin.getstate()
